"""`owlk convert`, and `owlk_store.convert`, which does its work."""

import gzip
import io
import os

import pytest

from owlk_store import Store, convert, formats
from owlk_store.errors import InputError, OwlkWarning, TimeLimitError
from tests.formats.ontologies import canonical

TRIPLE = "<urn:a> <urn:p> <urn:b> .\n"
GRAPHS = TRIPLE + "<urn:g> { <urn:a> <urn:p> <urn:b> , <urn:c> }"
#: RDF/XML needs a predicate that ends in an XML name.
NOT_FOR_XML = "".join(f"<urn:a> <http://example.org/{number}> <urn:b> .\n" for number in range(5))
OWL = "@prefix owl: <http://www.w3.org/2002/07/owl#> . "


def graph(path):
    return canonical(formats.read(path).quads)


@pytest.fixture
def file(tmp_path):
    def make(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return make


@pytest.mark.parametrize("name", ["a.ttl", "a.nt", "a.nq", "a.trig", "a.rdf", "a.jsonld", "A.OWL.GZ"])
def test_the_extension_chooses_the_format(name, examples, tmp_path):
    assert convert(examples / "flights.ttl", tmp_path / name) == []
    assert graph(tmp_path / name) == graph(examples / "flights.ttl")


def test_a_pipeline_with_gzip(owlk, tmp_path):
    assert owlk("convert", "-", "out.nt.gz", input=TRIPLE).stderr == ""
    assert gzip.decompress((tmp_path / "out.nt.gz").read_bytes()).decode() == TRIPLE
    assert owlk("convert", "out.nt.gz", "-", "--format", "nq").stdout == TRIPLE


def test_streams_a_format_and_a_base():
    output = io.BytesIO()
    given = io.BytesIO(gzip.compress(b"<a> <p> <b> ."))
    convert(given, output, "ntriples", source_format="ttl", base="http://example.org/")
    assert output.getvalue() == b"<http://example.org/a> <http://example.org/p> <http://example.org/b> .\n"


def test_the_command_lists_all_that_is_left_out_and_python_sums_it_up(owlk, file, tmp_path):
    given = file("in.nt", TRIPLE + NOT_FOR_XML)
    lines = owlk("convert", given, "out.rdf").stderr.splitlines()
    with pytest.warns(OwlkWarning, match="and 2 more"):
        left_out = convert(given, tmp_path / "out.rdf")
    assert lines == [f"left out {each.what}: {each.reason}" for each in left_out]
    assert all(f"example.org/{n}>" in line and "XML" in line for n, line in zip(range(5), lines, strict=True))
    assert len(graph(tmp_path / "out.rdf")) == 1


def test_named_graphs_are_kept_or_merged_and_listed(file, tmp_path):
    given = file("in.trig", GRAPHS)
    assert convert(given, tmp_path / "out.nq") == []
    assert graph(tmp_path / "out.nq") == graph(given)
    with pytest.warns(OwlkWarning, match="the name of the graph <urn:g>"):
        convert(given, tmp_path / "out.nt")
    assert (tmp_path / "out.nt").read_text() == TRIPLE + "<urn:a> <urn:p> <urn:c> .\n"


def test_a_store_gives_what_is_asserted(flights, examples, tmp_path):
    with Store(flights) as store:
        store.reason()
    assert convert(flights, tmp_path / "out.trig") == []
    assert len(graph(tmp_path / "out.trig")) == len(graph(examples / "flights.ttl"))
    assert "@prefix : <http://example.org/flights#>" in (tmp_path / "out.trig").read_text()


def test_imports_stay_imports_unless_merged(file, tmp_path):
    file("part.ttl", OWL + "<urn:part> a owl:Ontology . " + TRIPLE)
    given = file("whole.ttl", OWL + "<urn:whole> a owl:Ontology ; owl:imports <urn:part> .")
    convert(given, tmp_path / "out.nt")
    kept = (tmp_path / "out.nt").read_text()
    assert "imports> <urn:part>" in kept
    assert TRIPLE not in kept
    convert(given, tmp_path / "out.nt", merge_imports=True)
    merged = (tmp_path / "out.nt").read_text()
    assert TRIPLE in merged
    assert "imports" not in merged


def test_a_good_file_outlives_bad_input_a_time_limit_and_an_interruption(file, tmp_path):
    good, many = file("good.nt", TRIPLE), "".join(f"<urn:a> <urn:p> {n} .\n" for n in range(12_000))
    with pytest.raises(InputError, match=r"bad\.ttl, line 12001"):
        convert(file("bad.ttl", many + "<urn:a> ."), good)
    with pytest.raises(TimeLimitError):
        convert(file("many.ttl", many), good, timeout=1e-9)

    def interrupt(stage, done, total):
        if stage == "converting" and done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        convert(tmp_path / "many.ttl", good, progress=interrupt)
    assert good.read_text() == TRIPLE
    assert sorted(os.listdir(tmp_path)) == ["bad.ttl", "good.nt", "many.ttl"]


def test_a_file_replaces_itself_only_if_nothing_is_lost(file):
    given = file("in.trig", GRAPHS)
    for format in ("turtle", "shacl"):
        with pytest.raises(InputError, match="is the input too"):
            convert(given, given, format)
    assert given.read_text() == GRAPHS
    before = graph(given)
    assert convert(given, given) == []
    assert graph(given) == before


@pytest.mark.parametrize(
    ("source", "output", "options", "message"),
    [
        ("none.ttl", "out.nt", {}, "none.ttl"),
        ("in.nt", "out.docx", {}, r"the extension tells no format.*turtle \(\.ttl\)"),
        ("in.nt", "out.nt", {"format": "docx"}, "unknown format 'docx'"),
        ("in.nt", "out.nt", {"source_format": "docx"}, "unknown format 'docx'"),
        ("in.nt", "out.rules", {}, "cannot be written"),
        ("in.nt", "folder", {}, "is a folder"),
        ("in.nt", "nowhere/out.nt", {}, "cannot be written"),
        ("in.nt", "out.nt", {"schema_only": True}, "is for a SQLite file"),
        ("in.nt", "out.nt", {"base": "relative"}, "not an absolute IRI"),
        ("folder", "out.nt", {}, "store"),
    ],
)
def test_bad_usage_writes_nothing(source, output, options, message, file, tmp_path):
    file("in.nt", TRIPLE)
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match=message):
        convert(tmp_path / source, tmp_path / output, **options)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["folder", "in.nt"]


def test_the_command_exits_2_with_the_place_of_an_error(owlk):
    done = owlk("convert", "-", "-", input=TRIPLE + "<urn:a> <urn:p> .", status=2)
    assert "line 2" in done.stderr
    assert done.stdout == ""
