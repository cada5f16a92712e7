import random
import re
from collections import Counter

import pyparsing
import pytest

from owlk_store.errors import InputError
from owlk_store.formats.functional.rendering import Renderer
from owlk_store.formats.obo import grammar
from owlk_store.formats.obo.lines import pattern_of
from owlk_store.formats.obo.plain import parser_of
from owlk_store.formats.obo.vocabulary import OBO, OBO_IN_OWL
from owlk_store.formats.reading import read
from owlk_store.formats.structure import structure_of
from tests.formats.ontologies import statements

HEADER = "format-version: 1.4\nontology: x\n"
PREFIXES = {"": OBO + "x#", "obo": OBO, "o": OBO_IN_OWL}


def said(text):
    """The axioms in the functional syntax, but for declarations and ids."""
    ontology, left_out = structure_of(read(data=HEADER + text).quads)
    assert left_out == []
    show = Renderer(PREFIXES).text
    lines = [show(one, ontology.axiom_annotations.get(n, ())) for n, one in enumerate(ontology.axioms)]
    return {line for line in lines if not line.startswith(("Declaration", "AnnotationAssertion(o:id "))}


SOME = "ObjectSomeValuesFrom(:r :B)"
TERM_CLAUSES = {
    "is_a: B ! a comment": "SubClassOf(:A :B)",
    'is_a: B {source="s", note=a b}': 'SubClassOf(Annotation(o:note "a b") Annotation(o:source "s") :A :B)',
    "is_a:\xa0B\xa0! pasted": "SubClassOf(:A :B)",
    "relationship: r xsd:int\n[Typedef]\nid: r": "SubClassOf(:A DataSomeValuesFrom(:r xsd:int))",
    "is_a: GO:1": "SubClassOf(:A obo:GO_1)",
    "is_a: GO:a_b": f"SubClassOf(:A <{OBO}GO#_a_b>)",
    "is_a: a\\ b": f"SubClassOf(:A <{OBO}x#a%20b>)",
    "is_a: https://a.example/b": "SubClassOf(:A <https://a.example/b>)",
    "is_a: owl:Thing": "SubClassOf(:A owl:Thing)",
    "equivalent_to: B": "EquivalentClasses(:A :B)",
    "disjoint_from: B": "DisjointClasses(:A :B)",
    "relationship: r B": f"SubClassOf(:A {SOME})",
    'relationship: r B {cardinality="2"}': "SubClassOf(:A ObjectExactCardinality(2 :r :B))",
    "relationship: r B {maxCardinality=0}": "SubClassOf(:A ObjectAllValuesFrom(:r ObjectComplementOf(:B)))",
    "relationship: r B {minCardinality=1, maxCardinality=2}": (
        "SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(1 :r :B) ObjectMaxCardinality(2 :r :B)))"
    ),
    "relationship: r B {all_only=true}": "SubClassOf(:A ObjectAllValuesFrom(:r :B))",
    "relationship: r B {all_only=true, all_some=true}": (
        f"SubClassOf(:A ObjectIntersectionOf({SOME} ObjectAllValuesFrom(:r :B)))"
    ),
    'is_a: C {gci_relation="r", gci_filler="B"}': f"SubClassOf(ObjectIntersectionOf(:A {SOME}) :C)",
    "intersection_of: C\nintersection_of: r B": f"EquivalentClasses(:A ObjectIntersectionOf(:C {SOME}))",
    "union_of: B\n\n[Term]\nid: A\nunion_of: C": "EquivalentClasses(:A ObjectUnionOf(:B :C))",
    "name: N-{2-[x]}y \\! \\W ! comment": 'AnnotationAssertion(rdfs:label :A "N-{2-[x]}y !  ")',
    "name: one \\\ntwo": 'AnnotationAssertion(rdfs:label :A "one two")',
    'name: un {xml:lang="fr"}': 'AnnotationAssertion(rdfs:label :A "un"@fr)',
    'def: "a \\"b\\" ! c" [PMID: 1 "d"]': (
        'AnnotationAssertion(Annotation(Annotation(rdfs:label "d") o:hasDbXref "PMID: 1") '
        'obo:IAO_0000115 :A "a \\"b\\" ! c")'
    ),
    'synonym: "" EXACT t []': 'AnnotationAssertion(Annotation(o:hasSynonymType :t) o:hasExactSynonym :A "")',
    'synonym: "s"': 'AnnotationAssertion(o:hasRelatedSynonym :A "s")',
    'narrow_synonym: "s" []': 'AnnotationAssertion(o:hasNarrowSynonym :A "s")',
    'xref_analog: EC:1 "e"': 'AnnotationAssertion(Annotation(rdfs:label "e") o:hasDbXref :A "EC:1")',
    "subset: slim": "AnnotationAssertion(o:inSubset :A :slim)",
    "is_obsolete: true": 'AnnotationAssertion(owl:deprecated :A "true"^^xsd:boolean)',
    "replaced_by: B": "AnnotationAssertion(obo:IAO_0100001 :A :B)",
    'property_value: p "1" xsd:int': 'AnnotationAssertion(:p :A "1"^^xsd:int)',
    "property_value: seeAlso B": "AnnotationAssertion(rdfs:seeAlso :A :B)",
}
TYPEDEF_CLAUSES = {
    "is_a: s": "SubObjectPropertyOf(:r :s)",
    "domain: A": "ObjectPropertyDomain(:r :A)",
    "range: A": "ObjectPropertyRange(:r :A)",
    "range: xsd:date": "DataPropertyRange(:r xsd:date)",
    "inverse_of: s": "InverseObjectProperties(:r :s)",
    "disjoint_from: s": "DisjointObjectProperties(:r :s)",
    "equivalent_to: s": "EquivalentObjectProperties(:r :s)",
    "transitive_over: s": "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)",
    "holds_over_chain: s t": "SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r)",
    "equivalent_to_chain: s t": (
        'SubObjectPropertyOf(Annotation(o:isReversiblePropertyChain "true") ObjectPropertyChain(:s :t) :r)'
    ),
    "is_asymmetric: true": "AsymmetricObjectProperty(:r)",
    "is_inverse_functional: true": "InverseFunctionalObjectProperty(:r)",
    "is_transitive: false": 'AnnotationAssertion(o:is_transitive :r "false"^^xsd:boolean)',
    "is_anti_symmetric: true": 'AnnotationAssertion(obo:IAO_0000427 :r "true"^^xsd:boolean)',
}


@pytest.mark.parametrize(("clause", "axiom"), TERM_CLAUSES.items())
def test_clause_of_a_term(clause, axiom):
    assert said(f"[Term]\nid: A\n{clause}\n") == {axiom}


@pytest.mark.parametrize(("clause", "axiom"), TYPEDEF_CLAUSES.items())
def test_clause_of_a_typedef(clause, axiom):
    assert said(f"[Typedef]\nid: r\n{clause}") == {axiom}


@pytest.mark.parametrize(
    ("typedef", "axiom"),
    [
        ("xref: OBO_REL:r\nxref: RO:1", "SubClassOf(:A ObjectSomeValuesFrom(obo:RO_1 :B))"),
        ("is_metadata_tag: true", "AnnotationAssertion(:r :A :B)"),
        ("is_class_level: true", "SubClassOf(:A ObjectHasValue(:r :B))"),
    ],
)
def test_a_typedef_decides_what_a_relationship_means(typedef, axiom):
    assert axiom in said(f"[Term]\nid: A\nrelationship: r B\n[Typedef]\nid: r\n{typedef}")


def test_instances():
    text = """idspace: P http://people.example/
        [Instance]
        id: P:a_1
        instance_of: A
        relationship: knows b
        property_value: likes b
        property_value: size "8" xsd:int
        property_value: height "1.5" xsd:decimal
        property_value: note "n" xsd:string
        [Typedef]
        id: likes
        [Typedef]
        id: size
        [Typedef]
        id: height
        is_a: size"""
    assert {line.replace("<http://people.example/a_1>", "a") for line in said(text)} == {
        "ClassAssertion(:A a)",
        "ObjectPropertyAssertion(:knows a :b)",
        "ObjectPropertyAssertion(:likes a :b)",
        'DataPropertyAssertion(:size a "8"^^xsd:int)',
        'DataPropertyAssertion(:height a "1.5"^^xsd:decimal)',
        "SubDataPropertyOf(:height :size)",
        'AnnotationAssertion(:note a "n")',
    }


def test_what_the_header_and_an_alt_id_add():
    header = 'default-namespace: n\nsynonymtypedef: t "d" BROAD\n'
    assert said(header + '[Term]\nid: A\nalt_id: B\nsynonym: "s" t []') >= {
        'AnnotationAssertion(o:hasOBONamespace :A "n")',
        "SubAnnotationPropertyOf(:t o:SynonymTypeProperty)",
        'AnnotationAssertion(Annotation(o:hasSynonymType :t) o:hasBroadSynonym :A "s")',
        "AnnotationAssertion(obo:IAO_0100001 :B :A)",
        'AnnotationAssertion(owl:deprecated :B "true"^^xsd:boolean)',
    }


@pytest.mark.parametrize(
    ("macro", "axiom"),
    [
        ("equivalent: Z", "EquivalentClasses(:A obo:Z_1)"),
        ("is_a: Z", "SubClassOf(:A obo:Z_1)"),
        ("has-subclass: Z", "SubClassOf(obo:Z_1 :A)"),
        ("relationship: Z r", "SubClassOf(:A ObjectSomeValuesFrom(:r obo:Z_1))"),
        ("genus-differentia: Z r B", f"EquivalentClasses(:A ObjectIntersectionOf(obo:Z_1 {SOME}))"),
        ("reverse-genus-differentia: Z r B", f"EquivalentClasses(obo:Z_1 ObjectIntersectionOf(:A {SOME}))"),
    ],
)
def test_macros(macro, axiom):
    found = said(f"treat-xrefs-as-{macro}\n[Term]\nid: A\nxref: Z:1\nxref: Y:1")
    assert {line for line in found if "hasDbXref" not in line} == {axiom}


def test_nothing_is_dropped_in_silence():
    text = "[Term]\nid: A\nisa: B\nintersection_of: C\n[Annotation]\nx y\n[Typedef]\nid: r\nunion_of: s"
    document = read(data=HEADER + text)
    assert [one.what for one in document.left_out] == ["the [Annotation] at line 7", "`union_of: s` of r"]
    assert "isa (line 5)" in document.warnings[0]
    assert "the intersection_of of A" in document.warnings[1]
    assert said(text) == {'AnnotationAssertion(o:isa :A "B")', "EquivalentClasses(:A :C)"}


def test_the_first_of_two_names_is_kept():
    document = read(data=HEADER + "ontology: y\n")
    assert [one.what for one in document.left_out] == ["`ontology: y`"]
    assert structure_of(document.quads)[0].iri == OBO + "x.owl"


def test_imports_by_path_id_and_iri_from_a_file_with_no_header(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.obo").write_text(f"ontology: {name}\n[Term]\nid: {name}:1\n")
    (tmp_path / "main.txt").write_text(
        f"! a comment\nimport: a.obo\nimport: b\nimport: {OBO}c.owl\n[Term]\nid: A"
    )
    document = read(tmp_path / "main.txt")
    assert document.warnings == []
    assert {quad.subject.value for quad in document.quads} >= {f"{OBO}{name}_1" for name in "abc"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[Term]\nname: a", "line 3, column 1: expected a line `id: ...`"),
        ("[Term]\nid: A\nid: B", "line 5, column 1: expected a line such as [Term] before the second id"),
        ("[Term\nid: A", "line 3, column 1: expected the name of a stanza"),
        ("[Term]\nid: A\n  words", "line 5, column 3: expected a tag and a colon"),
        ("[Term]\nid: A\nis_a: B C", "line 5, column 9: in is_a, expected the end of the line, found 'C'"),
        ("[Term]\nid: A\nrelationship: r", "line 5, column 16: in relationship, expected an identifier"),
        ('[Term]\nid: A\ndef: "a', "column 6: in def, expected a text in double quotes, found a text whose"),
        ('[Term]\nid: A\ndef: "a" [b', "column 12: in def, expected a cross-reference or ']'"),
        ("[Term]\nid: A\nis_a: B {a}", "column 11: in is_a, expected '='"),
        ("[Term]\nid: A\nis_obsolete: yes", "column 14: in is_obsolete, expected true or false, found 'yes'"),
        ("[Term]\nid: A\nrelationship: r B {cardinality=x}", "column 20: expected a whole number"),
        ("[Term]\nid: A\nis_a: B {gci_filler=C}", "column 10: expected gci_relation together with"),
        ("[Term]\nid: http://a:b/", "line 4, column 5: expected an identifier"),
        ("owl-axioms: Ontology(\\nSubClassOf(owl:Thing))", "line 3, column 44: in owl-axioms, expected"),
    ],
)
def test_errors_have_a_place(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(data=HEADER + text)


def test_the_patterns_agree_with_pyparsing():
    generator = random.Random(0)
    pieces = [
        *' \xa0\t"[]{},=!\\',
        "a",
        " b:1",
        ' "c"',
        " EXACT",
        "true",
        ' [x:1 "y", z]',
        ' {q="v"}',
        " ! c",
    ]
    shapes = sorted({*grammar.HEADER.values(), *grammar.STANZAS["Typedef"].values()})
    outcomes = Counter()
    for shape in shapes:
        for _ in range(250):
            text = "".join(
                generator.choices(pieces, [1] * 12 + [4] * (len(pieces) - 12), k=generator.randrange(6))
            )
            match = pattern_of(shape).match(text)
            try:
                plain = [word.strip() for word in parser_of(shape).parse_string(text)]
            except pyparsing.ParseBaseException:
                plain = None
            assert (match and [word.strip() for word in match.groups("")]) == plain, (text, shape)
            outcomes[plain is None] += 1
    assert min(outcomes.values()) > 500


@pytest.mark.parametrize(
    ("name", "only_in_owl"),
    [
        ("bspo-base", {"Rule": 3}),
        ("nlm-publisher", {}),
        (
            "ro-core",
            {"Rule": 4, "DisjointClasses": 2, "IrreflexiveObjectProperty": 1}
            | {"ObjectPropertyDomain": 2, "ObjectPropertyRange": 2},
        ),
    ],
)
def test_a_release_has_the_logical_axioms_of_its_owl(shared, name, only_in_owl):
    def logical(suffix):
        document = read(shared / "formats/obo" / (name + suffix))
        assert document.warnings == []
        lines = statements(document.quads, annotations=False)
        # Nothing in the OBO file gives the IRI of this relation.
        lines = {line.replace("bspo/bspo-base#has_start_point", "BSPO_0020002") for line in lines}
        return {line for line in lines if not line.startswith(("header", "Declaration(Annotation"))}

    obo, owl = logical(".obo"), logical(".owl.gz")
    assert obo - owl == set()
    assert Counter(line.partition("(")[0] for line in owl - obo) == only_in_owl
