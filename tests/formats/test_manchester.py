import random
import re

import pytest

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.manchester import plain, quick
from owlk_store.formats.reading import read
from owlk_store.formats.scanning import Fault
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf import ontology_quads
from tests.formats.ontologies import EX, PREFIXES, random_ontology, same_axioms, statements, written

HEADER = f"Prefix: : <{EX}>\nOntology: <{EX}o>\n"
DECLARED = "Class: A Class: B ObjectProperty: p ObjectProperty: q DataProperty: d\n"
SWRLB = "http://www.w3.org/2003/11/swrlb#"
X, Y = "Variable(<urn:swrl:var#x>)", "Variable(<urn:swrl:var#y>)"


def functional(axioms):
    return read(data=f"Prefix(:=<{EX}>) Ontology(<{EX}o> {axioms})").quads


def manchester(body):
    return read(data=HEADER + body).quads


@pytest.mark.parametrize(
    ("body", "twin"),
    [
        ("Class: A SubClassOf: not p some B and A or B",
         "SubClassOf(:A ObjectUnionOf(ObjectIntersectionOf("
         "ObjectComplementOf(ObjectSomeValuesFrom(:p :B)) :A) :B))"),
        ("Class: A SubClassOf: B that p max 1 AND inverse (q) some Self # why",
         "SubClassOf(:A ObjectIntersectionOf(:B ObjectMaxCardinality(1 :p) "
         "ObjectHasSelf(ObjectInverseOf(:q))))"),
        ("Class: p some A SubClassOf: B SuperClassOf: Nothing",
         "SubClassOf(ObjectSomeValuesFrom(:p :A) :B) SubClassOf(owl:Nothing ObjectSomeValuesFrom(:p :A))"),
        ("DataProperty: d Range: integer[<5,>1], {1.5, 2.5f, true}",
         'DataPropertyRange(:d DatatypeRestriction(xsd:integer xsd:maxExclusive "5"^^xsd:integer '
         'xsd:minExclusive "1"^^xsd:integer)) '
         'DataPropertyRange(:d DataOneOf("1.5"^^xsd:decimal "2.5"^^xsd:float "true"^^xsd:boolean))'),
        ("Class: A HasKey: inverse p d HasKey: q, d",
         "HasKey(:A (ObjectInverseOf(:p)) (:d)) HasKey(:A (:q) (:d))"),
        ("ICAssertion: k OnClass: A or B ByProperty: p, d", "ICAssertion(:k ObjectUnionOf(:A :B) (:p) (:d))"),
        ('ICAssertion: Annotations: rdfs:label "k" OnClass: A ByProperty: d',
         'ICAssertion(Annotation(rdfs:label "k") :A () (:d))'),
        ('Class: A SubClassOf: Annotations: Annotations: rdfs:label "i" rdfs:comment "o"@en B, p Self',
         'SubClassOf(Annotation(Annotation(rdfs:label "i") rdfs:comment "o"@en) :A :B) '
         "SubClassOf(:A ObjectHasSelf(:p))"),
        ("DataProperty: value Class: 007 SubClassOf: value value 1, p value 1",
         'SubClassOf(:007 DataHasValue(:value "1"^^xsd:integer)) SubClassOf(:007 ObjectHasValue(:p :1))'),
        ("Class: A SubClassOf: r min 1, s only T, t some U "
         "Individual: i Facts: r 1, s j DisjointProperties: t, d",
         "SubClassOf(:A DataMinCardinality(1 :r)) SubClassOf(:A ObjectAllValuesFrom(:s :T)) "
         'SubClassOf(:A DataSomeValuesFrom(:t :U)) DataPropertyAssertion(:r :i "1"^^xsd:integer) '
         "ObjectPropertyAssertion(:s :i :j) DisjointDataProperties(:t :d)"),
        ("Class: A SubClassOf: 'big one' Class: C1 Annotations: rdfs:label \"big one\"",
         'SubClassOf(:A :C1) AnnotationAssertion(rdfs:label :C1 "big one")'),
        ("Rule: (p some A)(?x), d(?x, ?y), greaterThan(?y, 1), <a:f>(?y, 2) -> SameAs (?x, i)",
         f"DLSafeRule(Body(ClassAtom(ObjectSomeValuesFrom(:p :A) {X}) DataPropertyAtom(:d {X} {Y}) "
         f'BuiltInAtom(<{SWRLB}greaterThan> {Y} "1"^^xsd:integer) BuiltInAtom(<a:f> {Y} "2"^^xsd:integer)) '
         f"Head(SameIndividualAtom({X} :i)))"),
    ],
)  # fmt: skip
def test_means_what_its_twin_means(body, twin):
    assert same_axioms(manchester(body + "\n" + DECLARED), functional(twin), declarations=False)
    assert plain.parse(body) == quick.Parser(body).document()


@pytest.mark.parametrize(
    ("body", "column", "message"),
    [
        ("Class: A SubClassOf: (B and A Class: C", 31, "expected 'and', 'or' or ')', found 'Class:'"),
        ("Class: A SubclassOf: B", 10, "did you mean SubClassOf:"),
        ("Class: A SubClassOf: p som B", 24, "did you mean some?"),
        ("Class: A SubClassOf:B", 10, "put a space after SubClassOf:"),
        ("Class: A SubClassOf: p min many", 28, "expected a non-negative integer"),
        ('Class: A Annotations: rdfs:label "x', 34, "a string that is never closed"),
        ("Class: A Domain: B", 10, "or a section of this one (Annotations:, EquivalentTo:"),
        ("Class: ex:A", 8, "the prefix ex: is not declared"),
        ("Class: A SubClassOf: r some C", 22, f"nothing tells whether <{EX}r> is an object property or"),
        ("Class: A SubClassOf: p some xsd:int", 29, "expected a class, found xsd:int, which is a datatype"),
        ("Individual: i Facts: d j", 24, "expected a literal, found 'j'"),
        ("Individual: i Facts: r j, r 1", 22, "used both as an object property and as a data property"),
        ("DataProperty: d Characteristics: Transitive", 34, "expected a characteristic (Functional)"),
        ("ICAssertion: k OnClass: A", 1, "expected one OnClass: and a ByProperty:"),
        ("Rule: A(?x) B(?x)", 13, "expected ',' or '->'"),
        ("DisjointClasses: A", 18, "expected at least two"),
    ],
)
def test_an_error_has_its_place(body, column, message):
    with pytest.raises(InputError, match=f"line 4, column {column}: .*{re.escape(message)}"):
        manchester(DECLARED + body)


@pytest.mark.parametrize(("opening", "closing"), [("p some (", ")"), ("not ", ""), ("(B or ", ")")])
def test_nesting(opening, closing):
    def nested(depth, core="A"):
        return manchester(f"{DECLARED}Class: A SubClassOf: {opening * depth}{core}{closing * depth}")

    quads = nested(200)
    text, left_out = written(quads, "manchester")
    assert (len(read(data=text).quads), left_out) == (len(quads), [])
    for depth in (201, 5000):
        with pytest.raises(LimitError, match="nested more than 200 deep"):
            nested(depth)
    with pytest.raises(InputError, match=r"expected .*, found 'B'"):
        nested(150, "(A B)")


def test_an_empty_file_is_no_ontology(tmp_path):
    (path := tmp_path / "empty.omn").write_text("# nothing\n")
    assert read(path).warnings == [f"{path} holds no triples"]


def test_an_import_tells_the_kinds(tmp_path, owlk):
    main = tmp_path / "main.omn"
    main.write_text(f"{HEADER}Import: <{EX}terms>\nClass: A SubClassOf: r some T HasKey: s")
    with pytest.raises(InputError, match=r"line 4, column 22: nothing tells .* --import"):
        read(main)
    (tmp_path / "terms.ttl").write_text(
        f"@prefix owl: <http://www.w3.org/2002/07/owl#> . <{EX}terms> a owl:Ontology ."
        f"<{EX}r> a owl:DatatypeProperty . <{EX}s> a owl:ObjectProperty ."
    )
    owlk("convert", main, tmp_path / "out.nt")
    for quads in (read(main).quads, read(data=(tmp_path / "out.nt").read_text()).quads):
        axioms, named = structure_of(quads)[0].axioms, m.Class(EX + "A")
        assert m.HasKey(named, (m.ObjectProperty(EX + "s"),)) in axioms
        assert (
            m.SubClassOf(named, m.DataSomeValuesFrom(m.DataProperty(EX + "r"), m.Datatype(EX + "T")))
            in axioms
        )


@pytest.mark.parametrize("seed", range(25))
def test_round_trip(seed):
    quads = ontology_quads(random_ontology(seed, imports=seed % 5 == 0))[0]
    text, left_out = written(quads, "manchester", PREFIXES if seed % 3 else {"Class": EX})
    assert left_out == []
    assert same_axioms(quads, read(data=text).quads)


def test_the_writer_lists_what_it_cannot_say():
    quads = functional(
        "SubClassOf(:A DataSomeValuesFrom(:d :e xsd:int)) SubClassOf(:A :B) "
        f"DLSafeRule(Body(BuiltInAtom(:f {X})) Head())"
    )
    text, left_out = written(quads, "manchester")
    assert len(left_out) == 2
    assert any("could not be told from" in one.reason for one in left_out)
    assert same_axioms(read(data=text).quads, functional("SubClassOf(:A :B)"), declarations=False)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 9))])
def test_the_two_parsers_agree_on_whole_and_damaged_texts(seed):
    generator = random.Random(seed)
    text = written(ontology_quads(random_ontology(seed))[0], "manchester")[0]
    assert plain.parse(text) == quick.Parser(text).document()
    frames = [frame for frame in text.split("\n\n") if "\n" in frame]
    noise = (
        "( ) [ ] { } , -> not NOT inverse some min 1 o and value Self never onlysome > Class: Annotations:"
    )
    for _ in range(120):
        tokens = re.findall(r"[\w:]+\s*|\S\s*", generator.choice(frames))[:60]
        at = generator.randrange(len(tokens))
        tokens[at : at + generator.randrange(2)] = [f" {generator.choice([*noise.split(), ''])} "]
        damaged = "".join(tokens)
        try:
            ours = quick.Parser(damaged).document()
        except quick.Mismatch as mismatch:
            with pytest.raises(Fault) as caught:
                plain.parse(damaged)
            assert caught.value.offset == mismatch.offset, damaged
        else:
            assert plain.parse(damaged) == ours, damaged


@pytest.mark.parametrize("end", ["ofn", "owx", "rdf"])
def test_the_four_families_agree(shared, end):
    ours, theirs = (
        statements(read(shared / f"formats/owl/families.{one}").quads, declarations=False, annotations=False)
        for one in ("omn", end)
    )
    assert len(ours) > 65
    # The Manchester file says the one general class axiom through a class of its own, X.
    assert len(ours - theirs) == 2
    assert all("families/X'" in line for line in ours - theirs)
    (general,) = theirs - ours
    assert general.startswith("SubClassOf(ObjectIntersectionOf")


def test_the_open_energy_ontology(shared):
    document = read(shared / "formats/owl/oeo-shared-axioms.omn")
    ontology, left_out = structure_of(document.quads)
    kinds = [type(axiom.entity if isinstance(axiom, m.Declaration) else axiom) for axiom in ontology.axioms]
    wanted = {
        m.Class: 139,
        m.ObjectProperty: 84,
        m.NamedIndividual: 22,
        m.AnnotationProperty: 20,
        m.Datatype: 3,
    }
    assert {kind: kinds.count(kind) for kind in wanted} == wanted
    assert (kinds.count(m.SubPropertyChainOf), len(ontology.imports), left_out) == (3, 4, [])
    assert same_axioms(
        document.quads, read(data=written(document.quads, "manchester", document.prefixes)[0]).quads
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["pizza.owl", "wine.owl", "gist.ttl", "time.ttl", "owl2-primer.owl", "sio.owl.gz"]
)
def test_real_ontologies_round_trip(shared, name):
    document = read(shared / "ontologies" / name)
    ontology, not_owl = structure_of(document.quads, document.prefixes)
    text, left_out = written(document.quads, "manchester", document.prefixes)
    assert left_out == not_owl
    before, after = statements(ontology), statements(read(data=text).quads)
    assert before - after == set()
    assert all(line.startswith("Declaration(NamedIndividual") for line in after - before)
