"""Past a limit there is a refusal, through every door, and below it things work."""

import gzip
import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from owlk_store import InputError, LimitError, Store, UndecidedError, convert
from owlk_store.formats import read
from owlk_store.formats.growth import MAX_TRIPLE_DEPTH
from tests.limits import cases, doors
from tests.limits.cases import names, nest
from tests.server.conftest import serve, server  # noqa: F401

QUICK = re.compile(r"false|quoted|terms\.|deep\.|tenfold\.|aliases|subject|million")
SAMPLE = [("query", "braces"), ("update", "braces"), ("file", "terms.ttl"), ("file", "bomb.ttl.gz")]

#: For each row of the table in the docs, by its first words: the constants that it states, in order.
STATED = {
    "Brackets": "store.sparql.limits.MAX_DEPTH",
    "Patterns": "store.sparql.limits.MAX_LINKS",
    "Triple terms": "formats.growth.MAX_TRIPLE_DEPTH",
    "Nesting inside": "formats.functional.MAX_NESTING",
    "Nesting of JSON-LD": "formats.jsonld.MAX_DEPTH formats.jsonld_contexts.MAX_CHAIN",
    "Nesting of SOF": "formats.sof.tree.MAX_NESTING formats.sof.vocabulary.MAX_REMARKS",
    "Nesting of XML": "formats.rdfxml.MAX_ELEMENT_DEPTH formats.xml_tree.DEEPEST "
    "formats.safe_xml.MAX_ENTITY_DEPTH",
    "Arithmetic": "owl.rules.building.MAX_DEPTH",
    "Expansion of gzip": "formats.decoding.GZIP_ALLOWANCE formats.decoding.GZIP_FACTOR",
    "Expansion by XML": "formats.safe_xml.ENTITY_ALLOWANCE formats.safe_xml.ENTITY_FACTOR",
    "Expansion by YAML": "formats.sof.yaml_tree._EXPANSION formats.sof.yaml_tree._GROWTH",
    "Expansion by long": "formats.growth.LONG_STATEMENT formats.growth.GROWTH_ALLOWANCE "
    "formats.growth.GROWTH_FACTOR",
    "A namespace": "owl.sizes.MAX_NAMESPACE",
    "One literal": "owl.sizes.MAX_TOKEN",
    "A cardinality": "owl.sizes.MAX_DIGITS",
    "A number that a key": "owl.sizes.MAX_NUMBER",
    "The class of a key": "owl.sizes.MAX_KEY_DEPTH",
    "A class expression": "owl.from_rdf.MAX_DEPTH owl.from_rdf.MAX_SIZE",
    "What a rule": "constraints.rules.joins.MOST_ROWS constraints.rules.operators._MOST_DIGITS",
    "A header": "server.uploads._LONGEST_HEADER",
    "An answer": "constraints.sites.transport._MOST_BYTES",
}


def test_the_table_agrees_with_the_constants():
    page = (Path(__file__).parents[2] / "docs/guarantees.md").read_text()
    section = page.partition("\n## Limits\n")[2].partition("\n## ")[0]
    rows = dict(re.findall(r"(?m)^\| (.*?) \| (.*?) \| .* \|$", section)[2:])
    assert len(rows) == len(STATED)
    for start, constants in STATED.items():
        [limit] = [limit for what, limit in rows.items() if what.startswith(start)]
        found = re.findall(r"(\d[\d,]*)( MB)?", limit)
        places = [constant.rpartition(".") for constant in constants.split()]
        assert [int(number.replace(",", "")) << (20 if unit else 0) for number, unit in found] == [
            getattr(import_module(f"owlk_store.{module}"), name) for module, _, name in places
        ], start


def written(folder, kind, name):
    file, content = doors.made(kind, name)
    (folder / file).write_bytes(content)
    return folder / file


@pytest.mark.parametrize(
    ("kind", "name"),
    [pytest.param(*case, marks=() if QUICK.search(case[1]) else pytest.mark.slow) for case in doors.CASES],
)
def test_past_a_limit(tmp_path, kind, name):
    message = doors.python(kind, written(tmp_path, kind, name))
    assert "which is the limit" in message
    assert len(message) < 500
    if kind != "key":
        assert message.startswith(str(tmp_path / name) if kind == "file" else "the request, line ")


@pytest.mark.slow
def test_every_door_refuses_and_the_server_lives_on(tmp_path, server):  # noqa: F811
    pytest.importorskip("rdflib")
    for kind, name in SAMPLE:
        path = written(tmp_path, kind, name)
        assert str(path) in doors.command(kind, path)
        assert "limit" in doors.plugin(kind, path)
        assert "limit" in doors.http(server, kind, path)
    headers = {"Content-Type": "application/sparql-query", "Accept": "application/json"}
    fields = server.request("POST", "/query", "ASK\n" + "{" * 300, headers).json()
    assert (fields["line"], fields["column"]) == (2, 201)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize(
    "name", ["deep", "shared", "cyclic", "cyclic list", "long bound", "long cardinality"]
)
def test_an_expression_that_cannot_be_used_is_named(tmp_path, name):
    (path := tmp_path / "in.ttl").write_text(cases.ontology(name))
    store = Store()
    store.settings.guard = "off"
    store.load(path)
    with pytest.raises(UndecidedError, match="cannot use") as raised:
        store.reason()
    assert len(str(raised.value)) < 2000
    if name == "cyclic list":
        with pytest.raises(InputError, match="malformed"):
            store.check()
    elif name != "deep":
        assert store.check().conforms
    if name != "long bound":
        assert convert(path, tmp_path / "out.ofn")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_running_out_of_memory_is_no_answer(tmp_path):
    import resource

    with (path := tmp_path / "huge.nt").open("wb") as file:
        file.truncate(5 << 30)
    done = subprocess.run(
        [sys.executable, "-m", "owlk_store", "check", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (3, "undecided: out of memory\n")


@pytest.mark.parametrize(
    "query",
    [
        "ASK { VALUES (?a ?b) {" + names("(<x:a#%> <x:b#'>)\n", 5000) + "} }",
        "ASK { FILTER(-1 IN (1" + names(", -%", 5000) + ")) }",
        "ASK { BIND(1 AS ?a) " + "FILTER(?a<(2)&&(?a>0)) " * 300 + "}",
        "ASK { MINUS { " + "{ ?s ?p ?o } UNION " * 300 + "{ ?s ?p (1 <x:a#b>) } } }",
        "CONSTRUCT { " + names("<x:a> <x:p> % . ", 5000) + "} {}",
    ],
    ids=["values", "in", "comparisons", "unions", "template"],
)
def test_generated_queries_are_below_the_limits(query):
    assert Store().query(query)


def test_files_below_the_limits():
    deepest = nest(cases.TERM, '"<<"', ")>>", MAX_TRIPLE_DEPTH)
    assert Store().load(data=f"<x:a> <x:p> {deepest} . <x:b> <x:p> {deepest} .").asserted == 2
    assert len(read(data=f"<x:s> <x:p> {nest('[ <x:p> (', '1', ')]', 5000)} .").quads) == 15_001
    assert len(read(data=cases.rdfxml(nest("<e:p><e:A>", "", "</e:A></e:p>", 2000))).quads) == 4001
    picture = f"<x:a> <x:p> <data:,{'a' * 10**6}>, {'9' * 10**6}, '{'9' * 10**6}'^^xsd:int ."
    assert Store().load(data=cases.PREFIXES + picture).asserted == 3
    context = {f"t{n}": f"e:t{n}" for n in range(1000)} | {"e": "http://e/", "@vocab": "http://e/"}
    assert len(read(data=json.dumps([{"@context": context, "t1": n} for n in range(5)])).quads) == 5
    declared = names('<!ENTITY e% "http://example.org/a/long/namespace/%#">', 2000)
    used = names('<e:p rdf:resource="&e%;a"/>', 2000)
    assert len(read(data=cases.rdfxml(used, f"<!DOCTYPE r [{declared}]>")).quads) == 2001


@pytest.mark.slow
def test_a_large_file_may_shrink_well():
    namespace = "http://example.org/" + "long/" * 60
    text = names(f"<{namespace}%> <{namespace}p> <{namespace}o> .\n", 100_000).encode()
    packed = gzip.compress(text)
    assert len(text) > max(64 << 20, 100 * len(packed))
    assert len(read(data=packed).quads) == 100_000


def test_a_limit_is_no_bad_input():
    assert issubclass(LimitError, UndecidedError) and not issubclass(LimitError, InputError)
