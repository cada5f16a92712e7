"""The W3C's Direct Mapping cases, Chinook and Northwind."""

import re

import pytest

CASES = [f"D{number:03}" for number in range(26) if number not in (19, 20)]


def for_sqlite(script):
    """SQLite wants a table's constraints after its columns, and cannot add one later."""
    added = re.findall(r'ALTER TABLE ("\w+") ADD (.*);', script)
    script = re.sub(r"ALTER TABLE .*;|--.*", "", script)

    def reordered(found):
        lines = [line.strip().rstrip(",") for line in found[2].strip().splitlines() if line.strip()]
        lines += [constraint for table, constraint in added if table == found[1]]
        lines.sort(key=lambda line: not line.startswith('"'))
        return f"CREATE TABLE {found[1]} ({', '.join(lines)});"

    return re.sub(r'(?s)CREATE TABLE ("\w+") \((.*?)\n\);', reordered, script)


def case(shared, name):
    folder = shared / "formats/sql/rdb2rdf" / name
    return (folder / "create.sql").read_text("utf-8"), (folder / "directGraph.ttl").read_text("utf-8")


@pytest.mark.parametrize("name", CASES)
def test_direct_mapping_on_sqlite(shared, sqlite, converted, loaded, name):
    script, expected = case(shared, name)
    path = sqlite(for_sqlite(script) if name > "D020" else script)
    assert converted(path).is_direct_graph(expected)
    assert loaded(path).check().violations == []


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_direct_mapping_on_postgresql(shared, postgresql, converted, loaded, name):
    script, expected = case(shared, name)
    script = re.sub(r"X'(\w+)'", r"'\\x\1'", re.sub(r"VARBINARY\(\d+\)", "BYTEA", script))
    url = postgresql(script)
    assert converted(url).is_direct_graph(expected)
    assert loaded(url).check().violations == []


@pytest.mark.slow
@pytest.mark.parametrize(("name", "keys", "triples"), [("chinook", 11, 113_952), ("northwind", 13, 34_700)])
def test_samples_convert_and_conform(shared, converted, owlk, name, keys, triples):
    path = shared / f"formats/sql/{name}.sqlite"
    database = converted(path)
    assert (len(database.keys), len(database.direct)) == (keys, triples)
    owlk("convert", path, "out.ttl")
    assert "no violations" in owlk("check", "out.ttl").stdout
    assert "no violations" in owlk("check", path).stdout


@pytest.mark.slow
def test_a_store_with_northwind_refuses_what_it_would(shared, owlk):
    owlk("load", "store", shared / "formats/sql/northwind.sqlite")
    product = (
        'INSERT DATA {{ :new a :Products ; Products:ProductName "Tea" ; Products:Discontinued "0" ; {} }}'
    )
    for rest, complaint in [
        ("Products:ProductID 1", "key Products:key-ProductID"),
        ("Products:ProductID 99 ; Products:SupplierID 999", "foreign key Products(SupplierID)"),
        ("Products:ProductID 99 ; Products:UnitPrice -1", "CHECK ([UnitPrice]>=(0))"),
    ]:
        assert complaint in owlk("update", "store", product.format(rest), status=1).stderr
    owlk("update", "store", product.format("Products:ProductID 99 ; Products:SupplierID 1"))
