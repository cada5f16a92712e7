"""Keys on unnamed individuals, where blocking could hide a collision."""

import pytest

from owlk_store.reasoner import UnsupportedAxioms


def some(role, filler):
    return f"[ owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def integers(last):
    facets = f"[ xsd:minInclusive 1 ] [ xsd:maxInclusive {last} ]"
    return f"[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( {facets} ) ]"


def chain(values):
    return f"""
        :id a owl:DatatypeProperty . :next a owl:ObjectProperty .
        :key a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id .
        :C rdfs:subClassOf {some(":id", values)}, {some(":next", ":C")} .
        :first a :C .
    """


CANNOT_CLOSE = """
    :next a owl:InverseFunctionalProperty .
    :first a [ owl:onProperty [ owl:inverseOf :next ] ; owl:allValuesFrom owl:Nothing ] .
"""


def test_a_cyclic_class_keyed_by_a_huge_finite_range_has_a_finite_model(reason):
    assert reason(chain("xsd:int")).is_consistent()
    assert reason(chain("xsd:int") + ":next a owl:AsymmetricProperty .").is_consistent()


def test_an_endless_chain_runs_out_of_values(reason):
    assert not reason(chain(integers(30)) + CANNOT_CLOSE).is_consistent()
    assert reason(chain("xsd:integer") + CANNOT_CLOSE).is_consistent()


@pytest.mark.slow
def test_an_endless_chain_over_a_huge_range_is_not_guessed_at(reason):
    with pytest.raises(UnsupportedAxioms, match="more and more unnamed instances"):
        reason(chain("xsd:int") + CANNOT_CLOSE).is_consistent()


def test_neighbours_across_a_blocked_node_are_not_guessed_at(reason):
    ontology = f"""
        :bit a owl:DatatypeProperty . :next a owl:ObjectProperty . :mate a owl:ObjectProperty .
        :key a owlk:ICAssertion ; owlk:onClass [ owl:unionOf ( :Left :Right ) ] ;
            owlk:byProperty :mate, :bit .
        :Left rdfs:subClassOf {some(":bit", "xsd:boolean")}, {some(":mate", ":Pair")} ;
            owl:disjointWith :Right .
        :Pair rdfs:subClassOf {some("[ owl:inverseOf :mate ]", ":Right")} .
        :Right rdfs:subClassOf {some(":bit", "xsd:boolean")} .
    """
    assert reason(ontology + ":a a :Left .").is_consistent()
    with pytest.raises(UnsupportedAxioms, match="neighbours share a key value"):
        reason(ontology + ":a a :Left . :b a :Left .").is_consistent()


def test_a_key_can_make_one_class_a_subclass_of_another(reason):
    taxonomy = reason("""
        :id a owl:DatatypeProperty .
        :key a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id .
        :Five rdfs:subClassOf :C, [ owl:onProperty :id ; owl:hasValue 5 ] .
        :a a :C, :Special ; :id 5.0 .
    """).classify()
    assert sorted(taxonomy.supers["urn:x:Five"]) == ["urn:x:C", "urn:x:Special"]


def test_a_key_can_leave_an_individual_one_value(reason):
    facts = reason(f"""
        :id a owl:DatatypeProperty .
        :key a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id .
        :C rdfs:subClassOf {some(":id", integers(2))} .
        :a a :C ; :id 1 ; owl:differentFrom :b . :b a :C .
    """).realise()
    values = {facts.individuals[subject].iri: value for subject, value in facts.values["urn:x:id"]}
    assert values == {"urn:x:a": 1, "urn:x:b": 2}


def test_has_key_follows_a_transitive_property(reason):
    facts = reason("""
        :in a owl:TransitiveProperty . :C owl:hasKey ( :in ) .
        :a a :C ; :in :room . :room :in :house . :b a :C ; :in :house .
    """).realise()
    assert [sorted(facts.individuals[each].iri for each in group) for group in facts.same] == [
        ["urn:x:a", "urn:x:b"]
    ]


def test_two_parents_each_fit_into_a_huge_finite_range(reason):
    ancestors = ":C rdfs:subClassOf [ owl:onProperty :next ; owl:qualifiedCardinality 2 ; owl:onClass :C ] ."
    assert reason(chain("xsd:int") + ancestors).is_consistent()


def test_all_values_of_a_range_that_is_used_up_are_entailed(reason):
    facts = reason(
        """
        :id a owl:DatatypeProperty ; rdfs:range xsd:byte , xsd:unsignedInt .
        :a a [ owl:onProperty :id ; owl:minCardinality 128 ] .
        """
    ).realise()
    assert sorted(value for _, value in facts.values["urn:x:id"]) == list(range(128))
