from collections import Counter

import pytest

from owlk_store.errors import InputError, LimitError
from owlk_store.formats import read
from owlk_store.formats.functional import MAX_NESTING, parse_functional, plain
from owlk_store.formats.functional.terms import Terms
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology

E = "http://e/"


def text(body):
    return f"Prefix(:=<{E}>)\nOntology(<{E}o> <{E}v>\n{body}\n)"


def parsed(source):
    ontology = parse_functional(source)[0]
    assert plain.parse(source, Terms(None, False)) == ontology
    return ontology


def reading(body):
    parsed(text(body))
    return read_ontology(read(data=text(body)).quads)


def kinds(axioms):
    return Counter(type(axiom) for axiom in axioms)


def test_families(shared):
    path = shared / "formats/owl/families.ofn"
    axioms = parsed(path.read_text()).axioms
    counts = kinds(set(axioms))
    assert (len(axioms), counts.total(), counts[m.Declaration], counts[m.SubClassOf]) == (120, 117, 51, 8)
    assert set(axioms) <= set(read_ontology(read([path]).quads, annotations=True).ontology.axioms)


def test_bfo_is_its_rdf_twin(shared):
    ontology = parsed((shared / "formats/owl/bfo-core.ofn").read_text(encoding="utf-8"))
    assert (len(ontology.axioms), len(ontology.annotations)) == (602, 34)
    ours, twin = (read([shared / f"formats/owl/bfo-core.{end}"]).quads for end in ("ofn", "rdf.gz"))
    assert Counter(quad.predicate for quad in ours) == Counter(quad.predicate for quad in twin)
    assert set(read_ontology(ours).ontology.axioms) == set(read_ontology(twin).ontology.axioms)


@pytest.mark.slow
def test_w3c_files_come_back(shared):
    paths = list(shared.glob("w3c-owl2/*/*.ofn"))
    assert len(paths) == 13
    for path in paths:
        assert set(parsed(path.read_text()).axioms) <= set(read_ontology(read([path]).quads).ontology.axioms)


@pytest.mark.parametrize(
    ("key", "name"), [(":k :C (:p) (:q)", E + "k"), (":C (:p) (:q)", None), (":k :C :p :q", E + "k")]
)
def test_keys(key, name):
    found = reading(f"ICAssertion({key}) Declaration(ObjectProperty(:p)) Declaration(DataProperty(:q))")
    properties = m.ObjectProperty(E + "p"), m.DataProperty(E + "q")
    assert m.ICAssertion(m.Class(E + "C"), properties, name) in found.ontology.axioms


def test_what_is_outside_owl_dl_is_named():
    rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ObjectPropertyAtom(:p Variable(:x) :a)))"
    several, swrl = reading(rule + "SubClassOf(:A DataSomeValuesFrom(:d :e xsd:int))").unsupported
    assert "several properties" in several.reason
    assert "SWRL rule" in swrl.reason


def test_nested_annotations_and_escapes():
    body = r"SubClassOf # (" + "\n" + r'(Annotation(Annotation(:by _:x) :note "a\"#\\\d"@EN) :A :B)'
    assert not reading(body).unused
    values = Counter(quad.object.value for quad in read(data=text(body)).quads)
    assert values['a"#\\\\d'] == 2


def test_imports_are_followed(tmp_path):
    (tmp_path / "a.ofn").write_text(f"Ontology(Import(<{E}v>))")
    (tmp_path / "b.ofn").write_text(text("SubClassOf(:A :B)"))
    assert kinds(read_ontology(read([tmp_path / "a.ofn"]).quads).ontology.axioms)[m.SubClassOf] == 1


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("SubClassOf(:A)", "14: expected a class expression"),
        ("SubclassOf(:A :B)", "1: expected an axiom.*did you mean SubClassOf"),
        ("SubClassOf(:A x:B)", "15: the prefix x: is not declared"),
        ('DataPropertyAssertion(:p :a "x)', "29: expected a literal, found a string that is never closed"),
        ("ICAssertion(:k :C :p)", "1: this file does not tell"),
        ("ICAssertion(:k :C (:p) ()) ICAssertion(:k :C (:q) ())", "28: two different keys"),
    ],
)
def test_errors(body, words):
    with pytest.raises(InputError, match="line 3, column " + words):
        read(data=text(body))


def test_nesting():
    def nested(depth, inner):
        return read(data=text("SubClassOf(:A " + "ObjectComplementOf(" * depth + inner + ")" * (depth + 1)))

    assert kinds(read_ontology(nested(MAX_NESTING, ":B").quads).ontology.axioms)[m.SubClassOf] == 1
    with pytest.raises(InputError, match="found '1'"):
        nested(MAX_NESTING, "1")
    with pytest.raises(LimitError, match="nested more than 200 deep"):
        nested(MAX_NESTING + 1, ":B")
