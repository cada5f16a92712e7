import io

import pytest

from owlk_store.formats.obo.vocabulary import OBO
from owlk_store.formats.obo.writer import write_obo
from owlk_store.formats.reading import read
from owlk_store.owl.to_rdf import ontology_quads
from tests.formats.ontologies import PREFIXES, random_ontology, statements

ADDED = ("oboInOwl#id'", "oboInOwl#hasOBOFormatVersion'")


def written(quads, prefixes):
    output = io.BytesIO()
    assert write_obo(quads, output, prefixes) == []
    return output.getvalue().decode()


def assert_round_trip(quads, prefixes):
    """All comes back, and nothing more but the ids and the version of the format."""
    text = written(quads, prefixes)
    document = read(data=text, known=lambda _: True)
    before, after = statements(quads), statements(document.quads)
    assert document.warnings == []
    assert {line for line in before - after if not line.startswith("Declaration(AnnotationProperty")} == set()
    assert {line for line in after - before if not any(name in line for name in ADDED)} == set()
    return text


@pytest.mark.parametrize(
    "seed", [*range(25), *(pytest.param(n, marks=pytest.mark.slow) for n in range(25, 250))]
)
def test_random_ontologies_with_keys(seed):
    quads, _ = ontology_quads(random_ontology(seed, 60, imports=seed % 3 == 0))
    assert_round_trip(quads, PREFIXES | ({"ex": PREFIXES[""]} if seed % 2 else {}))


@pytest.mark.parametrize("name", ["bspo-base.obo", "bspo-base.owl.gz", "ro-core.owl.gz", "nlm-publisher.obo"])
def test_releases(shared, name):
    document = read(shared / "formats/obo" / name)
    text = assert_round_trip(document.quads, document.prefixes)
    assert ("owl-axioms" in text) == ("owl" in name)


TIDY = r"""format-version: 1.4
data-version: releases/2020-01-01
subsetdef: slim "a few"
synonymtypedef: old "no longer used" EXACT
default-namespace: things
idspace: P http://people.example/
treat-xrefs-as-is_a: Z
remark: made up
ontology: x
property_value: P:licence P:free

[Term]
id: X:1
name: one \{1}\!
alt_id: X:9
def: "The \"first\".\nOf all." [A:1 "a book", B:2\,3] {comment="c"}
subset: slim
synonym: "un" EXACT old [] {xml:lang="fr"}
xref: Z:1 "zed"
property_value: P:rank "1" xsd:integer
is_a: X:2 {source="s"} ! two
is_a: Z:1
intersection_of: X:2 ! two
intersection_of: part_of X:3 {cardinality="2"}
relationship: part_of X:2 {all_only="true", all_some="true"} ! two
relationship: part_of X:2 {gci_filler="X:4", gci_relation="part_of"} ! two

[Term]
id: X:2
name: two
namespace: others
union_of: X:3
union_of: X:4
disjoint_from: X:5
relationship: like X:5

[Typedef]
id: like
is_class_level: true

[Typedef]
id: note
is_a: rdfs:comment
is_metadata_tag: true

[Typedef]
id: part_of
xref: BFO:0000050
domain: X:2 ! two
holds_over_chain: like part_of
is_transitive: true
transitive_over: like
equivalent_to_chain: like like

[Instance]
id: P:ann
instance_of: X:2 ! two
relationship: part_of P:bob
"""


def test_a_tidy_file_is_written_as_it_was_read():
    document = read(data=TIDY)
    assert written(document.quads, document.prefixes) == TIDY
    assert written(document.quads[::-1], document.prefixes) == TIDY


def test_what_a_line_cannot_hold_is_in_owl_axioms_and_the_line_stays():
    document = read(
        data=f"""Prefix(:=<{OBO}X_>) Ontology(<{OBO}x.owl>
        Annotation(<http://www.geneontology.org/formats/oboInOwl#treat-xrefs-as-is_a> "Z")
        AnnotationAssertion(<http://www.geneontology.org/formats/oboInOwl#hasDbXref> :1 "Z:1")
        AnnotationAssertion(rdfs:label :1 "eins"@de) AnnotationAssertion(rdfs:label :1 "one")
        SubClassOf(Annotation(rdfs:seeAlso :3) Annotation(rdfs:comment "c") :1 ObjectSomeValuesFrom(:r :2))
        ICAssertion(:1 (:r) ()))"""
    )
    lines = assert_round_trip(document.quads, document.prefixes).splitlines()
    assert 'relationship: X:r X:2 {comment="c"}' in lines
    assert [line for line in lines if line.startswith("name:")] == ["name: one"]
    assert any(line.startswith("owl-axioms:") and "ICAssertion(:1 (:r) ())" in line for line in lines)


def test_commands_read_and_write_obo(owlk, tmp_path):
    (tmp_path / "a.obo").write_text("[Term]\nid: X:1\nis_a: X:2\n")
    owlk("convert", "a.obo", "b.obo")
    assert f"{OBO}X_1\t{OBO}X_2" in owlk("classify", "b.obo", "--format", "tsv").stdout
