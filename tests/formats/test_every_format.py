"""What holds for each row of the table of syntaxes that can be written, and for each pair of them."""

import gzip
import io
from itertools import product

import pytest

from owlk_store import Store, convert, formats
from owlk_store.cli.commands import convert as convert_command
from owlk_store.cli.commands import export as export_command
from owlk_store.cli.commands import load as load_command
from owlk_store.formats.syntaxes import SYNTAXES, by_name
from tests.formats.ontologies import statements

NAMES = [syntax.names[0] for syntax in SYNTAXES if syntax.write]
HEAD = """@prefix : <http://example.org/zoo#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> . """
ZOO = (
    HEAD
    + """<http://example.org/zoo> a owl:Ontology .
:Animal a owl:Class ; rdfs:label "bête \\"noire\\""@fr . :Cage a owl:Class .
:Cat a owl:Class ; rdfs:subClassOf :Animal ,
  [ a owl:Restriction ; owl:onProperty :in ; owl:someValuesFrom :Cage ] .
:in a owl:ObjectProperty ; rdfs:range :Cage . :name a owl:DatatypeProperty ; rdfs:range xsd:string .
:number a owl:DatatypeProperty . :CageKey a owlk:ICAssertion ; owlk:onClass :Cage ; owlk:byProperty :number .
:AnimalKey a owlk:ICAssertion ; owlk:onClass :Animal ; owlk:byProperty :name , :in .
:one a owl:NamedIndividual , :Cage ; :number 1 . :two a owl:NamedIndividual , :Cage ; :number 1 .
:tom a owl:NamedIndividual , :Cat ; :name "Tom" ; :in :one .
:thomas a owl:NamedIndividual , :Animal ; :name "Tom" ; :in :one ."""
)


def converted(text, format):
    output = io.BytesIO()
    assert convert(io.BytesIO(text), output, format) == []
    return output.getvalue()


@pytest.fixture(scope="module")
def written():
    return {name: converted(ZOO.encode(), name) for name in NAMES}


def quads(text, format=None):
    return formats.read(data=text, format=format).quads


@pytest.mark.parametrize(("first", "second"), list(product(NAMES, repeat=2)))
def test_an_ontology_with_keys_goes_through_each_pair(written, first, second):
    found = statements(quads(converted(written[first], second), second))
    if "obo" in (first, second):  # whose reader notes each id, and the version of the format
        found = {line for line in found if "oboInOwl#" not in line}
    assert found == statements(quads(ZOO))


@pytest.mark.parametrize("name", NAMES)
def test_the_keys_are_guarded_whatever_the_format(written, name):
    with Store() as store:
        store.settings.guard = "off"
        store.load(data=written[name])
        found = {
            " ".join(sorted(each.value[23:] for each in v.individuals)) for v in store.check().violations
        }
    assert found == {"one two", "thomas tom"}


@pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
@pytest.mark.parametrize("name", NAMES)
def test_has_key_and_rules_are_kept_or_listed(name):
    given = formats.read(data=ZOO + ":Cage owl:hasKey (:number) .").quads
    given += formats.read(data=HEAD + "[caged] :- K :Cat(X), not :in(X, _).", format="rules").quads
    source, output = io.BytesIO(), io.BytesIO()
    formats.write(given, source, "trig")
    listed = " ".join(map(str, convert(io.BytesIO(source.getvalue()), output, name)))
    kept = " ".join(quad.predicate.value for quad in quads(output.getvalue()))
    assert ("#hasKey" in kept, "HasKey" in listed) == (name != "abstract", name == "abstract")
    assert ("#rule" in kept) == by_name(name).holds_triples != ("caged" in listed)


@pytest.mark.parametrize("name", NAMES)
def test_the_content_tells_the_format_under_a_wrong_extension(written, name, tmp_path):
    text = written[name]
    windows = text.decode().replace("\n", "\r\n").encode("utf-16")
    files = {f"zoo.{each}": text for each in {"txt", *(s.extensions[0] for s in SYNTAXES if s.write)}}
    files |= {"zoo.owl": windows, "zoo.xml.gz": gzip.compress(b"\xef\xbb\xbf" + text), "zoo": text}
    expected = len(quads(text, name))
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
        assert len(formats.read(tmp_path / file).quads) == expected, file


@pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("text", ["", "<urn:a> a owl:Class ."], ids=["empty", "no header"])
def test_the_smallest_outputs_are_told_too(name, text):
    output = converted((HEAD + text).encode(), name)
    assert len(quads(output)) == len(quads(output, name))


def test_the_help_and_the_docs_name_every_format(checkout):
    table = (checkout / "docs/formats.md").read_text()
    for syntax in (syntax for syntax in SYNTAXES if syntax.names):
        assert f"`{syntax.names[0]}`" in table
        assert f"`.{syntax.extensions[0]}`" in table
        assert syntax.names[0] in load_command.__doc__
        if syntax.write:
            assert f".{syntax.extensions[0]}" in convert_command.__doc__
            assert syntax.names[0] in export_command.__doc__
