"""Inputs on which the reasoner takes a shortcut, or would run on without one."""

import pytest

from owlk_store.monitor import Monitor
from owlk_store.owl import model
from owlk_store.reasoner import Reasoner, UnsupportedAxioms, saturation
from owlk_store.reasoner.individuals.folding import fold
from owlk_store.reasoner.individuals.web import Shape, Web
from owlk_store.reasoner.normal.normalisation import normalise
from owlk_store.reasoner.normal.symbols import Role


def above(taxonomy, name):
    return {each.removeprefix("urn:x:") for each in taxonomy.supers["urn:x:" + name]}


def test_a_malformed_pattern_is_one_unsupported_axiom(reason):
    with pytest.raises(UnsupportedAxioms, match="malformed at character") as refusal:
        reason(r"""
            :A rdfs:subClassOf :B .
            :code a owl:DatatypeProperty ; rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:string ;
                owl:withRestrictions ( [ xsd:pattern "[\\x21]+" ] ) ] .
        """)
    assert [type(axiom) for axiom, _ in refusal.value.axioms] == [model.DataPropertyRange]


def test_the_saturation_gives_up_on_exponentially_many_cores():
    """Each step along r or s shifts a bit into a register of 30."""
    node, r, s = model.Class("urn:x:N"), model.ObjectProperty("urn:x:r"), model.ObjectProperty("urn:x:s")
    bits = [model.Class(f"urn:x:B{place}") for place in range(30)]
    axioms = [model.SubClassOf(node, model.ObjectAllValuesFrom(r, bits[0]))]
    for role in (r, s):
        axioms.append(model.SubClassOf(node, model.ObjectSomeValuesFrom(role, node)))
        for place in range(29):
            axioms.append(model.SubClassOf(bits[place], model.ObjectAllValuesFrom(role, bits[place + 1])))
    knowledge = normalise(axioms, Monitor())
    context = saturation.Saturation(knowledge, Monitor(20)).context([knowledge.classes[node.iri]])
    assert context.critical and not context.unsatisfiable


def test_the_tableau_finds_what_a_spent_saturation_leaves(reason, monkeypatch):
    monkeypatch.setattr(saturation, "FREE_CONTEXTS", 0)
    monkeypatch.setattr(saturation, "CONTEXTS_PER_CONCEPT", 0)
    reasoner = reason("""
        :r a owl:ObjectProperty .
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] ,
            [ owl:onProperty :r ; owl:allValuesFrom :C ] .
        :D owl:equivalentClass [ owl:onProperty :r ; owl:someValuesFrom [ owl:intersectionOf ( :B :C ) ] ] .
        :a a :A .
    """)
    assert above(reasoner.classify(), "A") == {"D"}
    assert sorted(reasoner.realise().types[0]) == ["urn:x:A", "urn:x:D"]


def test_a_property_is_under_a_chain_only_if_every_case_has_the_path(reason):
    taxonomy = reason("""
        :t owl:propertyChainAxiom ( :p :r ) , ( :q :r ) .
        :u owl:propertyChainAxiom ( :p :r ) .
        :p a owl:ObjectProperty . :q a owl:ObjectProperty .
        :r a owl:ObjectProperty ; rdfs:domain [ owl:unionOf ( [ owl:onProperty :p ; owl:hasSelf true ]
                                                              [ owl:onProperty :q ; owl:hasSelf true ] ) ] .
    """).classify_object_properties()
    assert above(taxonomy, "r") == {"t"}


@pytest.mark.parametrize("rivals", [False, True])
def test_classes_that_share_a_model_lend_each_other_nothing(reason, rivals):
    """Each Cᵢ is the one individual, which is a P or a Q. Were there an X, it would be a P."""
    text = """
        :r a owl:ObjectProperty .
        :o a [ owl:unionOf ( :P :Q ) ] .
        :X rdfs:subClassOf [ owl:oneOf ( :o ) ] , [ owl:complementOf :Q ] .
    """
    text += "".join(f":C{index} rdfs:subClassOf [ owl:oneOf ( :o ) ] ." for index in range(8))
    text += ":P rdfs:subClassOf :S . :Q rdfs:subClassOf :S ."
    if rivals:
        text += ":C0 owl:disjointWith :C1 ."
    taxonomy = reason(text).classify()
    assert [above(taxonomy, f"C{index}") for index in range(8)] == [{"S"}] * 8
    assert above(taxonomy, "X") == {"P", "S"}


def test_folding_joins_only_trees_with_the_same_edges():
    role = Role(0, "urn:x:r", False)
    web = Web()
    loop, first, second, stem, leaf = (Shape() for _ in range(5))
    for shape, child in ((loop, loop), (first, second), (second, first), (stem, leaf)):
        shape.below = [([role], child)]
    web.trees = {0: loop, 1: first, 2: stem}
    fold(web, Monitor())
    assert web.trees[0] is web.trees[1] is web.trees[0].below[0][1]
    assert web.trees[2] is stem


def test_inverse_properties_have_mirrored_links():
    r, s = model.ObjectProperty("urn:x:r"), model.ObjectProperty("urn:x:s")
    a, b, c = (model.NamedIndividual("urn:x:" + name) for name in "abc")
    cases = tuple(model.ObjectHasValue(role, c) for role in (r, model.ObjectInverseOf(s)))
    facts = Reasoner(
        [
            model.InverseObjectProperties(r, s),
            model.TransitiveObjectProperty(r),
            model.ObjectPropertyAssertion(property=r, subject=a, object=b),
            model.ClassAssertion(model.ObjectUnionOf(cases), b),
        ]
    ).realise()
    names = [individual.iri[-1] for individual in facts.individuals]
    links = {iri[-1]: {names[x] + names[y] for x, y in pairs} for iri, pairs in facts.links.items()}
    assert links == {"r": {"ab", "bc", "ac"}, "s": {"ba", "cb", "ca"}}
