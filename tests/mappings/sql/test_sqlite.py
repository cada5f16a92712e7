import gzip
import sqlite3
import sys
from contextlib import closing

import pytest

from owlk_store import InputError, Store
from owlk_store.errors import TimeLimitError
from owlk_store.mappings.sql import database_quads, is_database, rows
from owlk_store.monitor import Monitor
from owlk_store.store.converting import convert

SHOP = """
CREATE TABLE maker (id INTEGER PRIMARY KEY, code TEXT UNIQUE);
CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT NOT NULL, maker INT REFERENCES maker);
INSERT INTO maker VALUES (1, NULL), (2, NULL), (3, 'c');
INSERT INTO item VALUES (7, 'pen', 1);
"""


@pytest.mark.parametrize(
    ("declared", "value", "expected", "fits"),
    [
        ("BIGINT", "-9223372036854775808", '"-9223372036854775808"^^<integer>', True),
        ("INT", "'n/a'", '"n/a"', False),
        ("INT", "1.5", '"1.5E0"^^<double>', False),
        ("NUMERIC(10,2)", "0.10", '"0.1"^^<decimal>', True),
        ("DECIMAL", "1e25", '"10000000000000000000000000"^^<decimal>', True),
        ("DECIMAL", "9e999", '"INF"^^<double>', False),
        ("DOUBLE", "-9e999", '"-INF"^^<double>', True),
        ("BOOLEAN", "'TRUE'", '"true"^^<boolean>', True),
        ("BOOLEAN", "2", '"2"^^<integer>', False),
        ("DATE", "'2021-02-30'", '"2021-02-30"', False),
        ("DATE", "'2021-02-03 04:05'", '"2021-02-03T04:05:00"^^<dateTime>', False),
        ("DATETIME", "'2021-02-03 04:05:06.500+0100'", '"2021-02-03T04:05:06.5+01:00"^^<dateTime>', True),
        ("DATETIME", "1612325106", '"1612325106"^^<integer>', False),
        ("TIME", "'04:05'", '"04:05:00"^^<time>', True),
        ("CHAR(3)", "'a'", '"a  "', True),
        ("TEXT", "x'00ff'", '"00FF"^^<hexBinary>', False),
        ("TEXT", "CAST(x'e9' AS TEXT)", '"E9"^^<hexBinary>', False),
        ("BLOB", "x''", '""^^<hexBinary>', True),
        ("", "2.5", '"2.5E0"^^<double>', True),
    ],
)
def test_a_value_has_the_declared_type_or_else_its_own(sqlite, converted, declared, value, expected, fits):
    database = converted(sqlite(f"CREATE TABLE t (v {declared}); INSERT INTO t VALUES ({value})"))
    assert database.values("t#v") == [expected]
    assert (database.left_out == []) == fits
    assert any(quad.predicate.value.endswith("#range") for quad in database.quads) == (
        fits and bool(declared)
    )


def test_odd_names(sqlite, converted, loaded):
    path = sqlite(
        """CREATE TABLE "a ""b"" 5% {X}, [é]" ("k;=/#\n" TEXT PRIMARY KEY, "ref-p" INT NOT NULL, "key-p" INT,
               p TEXT UNIQUE REFERENCES "A ""B"" 5% {x}, [é]", "\u3000" INT NOT NULL CHECK ("\u3000" > 0));
           INSERT INTO "a ""b"" 5% {X}, [é]" VALUES ('x y%', 1, 2, 'x y%', 3)"""
    )
    table = "a%20%22b%22%205%25%20%7BX%7D%2C%20%5Bé%5D"
    database = converted(path)
    assert database.values(f"{table}#ref-p") == [f"<{table}/k%3B%3D%2F%23%0A=x%20y%25>"]
    assert database.values(f"{table}#ref%2Dp") == ['"1"^^<integer>']
    assert database.values(f"{table}#key%2Dp") == ['"2"^^<integer>']
    assert loaded(path).check().violations == []


def test_each_plain_unique_constraint_is_one_key_and_the_rest_is_listed(sqlite, converted):
    database = converted(
        sqlite(
            """CREATE TABLE t (a INT, b INT, c TEXT COLLATE NOCASE UNIQUE, d INT DEFAULT 1, e AS (d + 1),
                   PRIMARY KEY (b, a), UNIQUE (a, b), CHECK (length(c) > 1), -- CHECK (comment)
                   FOREIGN KEY (a) REFERENCES gone, FOREIGN KEY (b) REFERENCES t(a),
                   FOREIGN KEY (d) REFERENCES t(D) ON DELETE CASCADE) WITHOUT ROWID;
               CREATE UNIQUE INDEX plain ON t(d DESC); CREATE INDEX quick ON t(a);
               CREATE UNIQUE INDEX some ON t(a) WHERE b > 0; CREATE UNIQUE INDEX sum ON t(a + b);
               CREATE VIEW v AS SELECT 1; CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; END;
               CREATE VIRTUAL TABLE box USING rtree(id, low, high)"""
        )
    )
    assert database.keys == ["t#key-b;a", "t#key-c", "t#key-d"]
    assert {what for what in database.left_out if "box_" not in what} == {
        "the defaults or formulas of t(d, e)",
        "the collation of t(c)",
        "the unique index some of t",
        "the unique index sum of t",
        "the view v",
        "the trigger g",
        "the virtual table box",
        "the ON DELETE or ON UPDATE action of t(d)",
        "the foreign key t(a) to gone",
        "the foreign key t(b) to t",
        "CHECK (length(c) > 1) of t",
    }


LOOSE = """
CREATE TABLE p (k TEXT COLLATE NOCASE PRIMARY KEY, n INT UNIQUE);
CREATE TABLE c (id INTEGER PRIMARY KEY, k TEXT REFERENCES p, n TEXT REFERENCES p(n));
INSERT INTO p VALUES ('Ab', 1), (NULL, 2), (NULL, NULL);
INSERT INTO c VALUES (1, 'aB', '1'), (2, NULL, '2');
"""


@pytest.mark.parametrize("joins", [50, 0])
def test_references_are_those_of_the_database(sqlite, converted, loaded, monkeypatch, joins):
    monkeypatch.setattr(rows, "MOST_JOINS", joins)
    path = sqlite(LOOSE)
    assert converted(path).is_direct_graph(
        """<p/k=Ab> a <p> ; <p#k> "Ab" ; <p#n> 1 . _:two a <p> ; <p#n> 2 . [] a <p> .
           <c/id=1> a <c> ; <c#id> 1 ; <c#k> "aB" ; <c#n> "1" ; <c#ref-k> <p/k=Ab> ; <c#ref-n> <p/k=Ab> .
           <c/id=2> a <c> ; <c#id> 2 ; <c#n> "2" ; <c#ref-n> _:two ."""
    )
    assert loaded(path).check().violations == []


def test_more_foreign_keys_than_sqlite_joins(sqlite, converted):
    columns = ", ".join(f"c{number} INT DEFAULT 1 REFERENCES t" for number in range(70))
    path = sqlite(f"CREATE TABLE t (id INTEGER PRIMARY KEY, {columns}); INSERT INTO t (id) VALUES (1)")
    assert converted(path).values("t#ref-c69") == ["<t/id=1>"]


def test_generated_columns_and_an_applications_own_collation(tmp_path, converted):
    with closing(sqlite3.connect(tmp_path / "app.db")) as connection:
        connection.create_collation("LOCALIZED", lambda a, b: (a > b) - (a < b))
        connection.executescript(
            """CREATE TABLE t (k TEXT COLLATE LOCALIZED PRIMARY KEY, up TEXT REFERENCES t,
                               j TEXT, g AS (json_extract(j, '$.a')));
               INSERT INTO t VALUES ('a', 'a', '{"a": 1}')"""
        )
    database = converted(tmp_path / "app.db")
    assert database.values("t#ref-up") + database.values("t#g") == ["<t/k=a>", '"1"^^<integer>']
    assert "the collation of t(k)" in database.left_out


def test_a_url_is_no_store_and_no_output(sqlite, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    url = f"postgresql://user:secret@/shop?host={tmp_path}"
    for attempt in (lambda: Store(url), lambda: convert(sqlite(SHOP), url, "turtle")):
        with pytest.raises(InputError, match="database URL") as error:
            attempt()
        assert "secret" not in str(error.value)


def test_a_dangling_row_converts_and_is_reported(sqlite, converted, loaded):
    path = sqlite(SHOP + "INSERT INTO item VALUES (8, 'ink', 99)")
    assert converted(path).values("item#ref-maker") == ["<maker/id=1>"]
    (violation,) = loaded(path, guard="off").check().violations
    assert "maker(id) has no 99" in violation.message


def test_every_way_in(sqlite, owlk, tmp_path):
    path = sqlite(SHOP, "my shop?.owl")
    before = path.read_bytes()
    (tmp_path / "shop.gz").write_bytes(gzip.compress(before))
    for source in (path, "shop.gz", "sqlite:///my%20shop%3F.owl"):
        assert "pen" in owlk("query", source, "SELECT ?n { ?x item:name ?n }").stdout
    schema = owlk("convert", path, "-", "--schema-only").stdout
    assert "ICAssertion" in schema and '"pen"' not in schema
    with Store() as store:
        store.load(data=before)
        assert store.reason().consistent
        assert len(store.keys()) == 3
    assert path.read_bytes() == before


def test_one_snapshot(sqlite):
    path = sqlite("PRAGMA journal_mode = WAL;" + SHOP)
    with closing(sqlite3.connect(path)) as writer, database_quads(str(path)) as database:
        writer.executescript("INSERT INTO item VALUES (8, 'ink', 1)")
        assert not any(quad.object.value == "ink" for quad in database.quads)


def test_bad_input(sqlite, converted, tmp_path, monkeypatch):
    path = sqlite(SHOP)
    (tmp_path / "cut").write_bytes(path.read_bytes()[:5000])
    (tmp_path / "cut.gz").write_bytes(gzip.compress(path.read_bytes())[:-20])
    monkeypatch.setitem(sys.modules, "sqlalchemy", None)
    for source, message in [
        (tmp_path / "cut", "cut: the SQLite database cannot be read"),
        (tmp_path / "cut.gz", "gzip data is damaged"),
        (f"sqlite:///{tmp_path}/absent", "absent: no such file"),
        ("sqlite://", "names a file"),
        (f"postgresql:///shop?host={tmp_path}", r"pip install 'owlk-store\[sql\]'"),
    ]:
        with pytest.raises(InputError, match=message):
            converted(source)
    assert not (tmp_path / "absent").exists()
    assert not is_database("https://example.org/shop.sqlite")
    with pytest.raises(InputError, match="has a #"):
        Store().load(path, base="http://example.org/shop#")
    with pytest.raises(TimeLimitError):
        converted(path, monitor=Monitor(0))


def test_load_in_sparql_takes_no_url(sqlite):
    with pytest.raises(InputError, match="no such file"):
        Store().update(f"LOAD <file:sqlite:///{sqlite(SHOP)}>")
