"""Answers that take more than one model, or more than the named part of one."""

import pytest

from owlk_store.reasoner import Taxonomy, UnsupportedAxioms


def links(reasoner, name):
    facts = reasoner.realise()
    names = [individual.iri.removeprefix("urn:x:") for individual in facts.individuals]
    return {names[subject] + names[target] for subject, target in facts.links.get("urn:x:" + name, [])}


def test_a_link_that_holds_by_cases(reason):
    reasoner = reason("""
        :r a owl:ObjectProperty . :s rdfs:subPropertyOf :r . :t rdfs:subPropertyOf :r .
        :a a [ owl:unionOf ( [ owl:onProperty :s ; owl:hasValue :b ]
                             [ owl:onProperty :t ; owl:hasValue :b ] ) ] .
    """)
    assert [links(reasoner, name) for name in "rst"] == [{"ab"}, set(), set()]


def test_a_chain_through_unnamed_ancestors_does_not_join_strangers(reason):
    reasoner = reason("""
        :Person rdfs:subClassOf [ owl:onProperty :parent ; owl:someValuesFrom :Person ] ,
            [ owl:unionOf ( :M :F ) ] .
        :child owl:inverseOf :parent .
        :cousin owl:propertyChainAxiom ( :parent :parent :parent :child :child :child ) .
        :a a :Person ; :parent :c . :b a :Person ; :parent :c . :c a :Person . :d a :Person .
    """)
    assert links(reasoner, "cousin") == {"aa", "ab", "ba", "bb", "cc", "dd"}


def test_a_path_to_a_nominal_below_a_blocked_node(reason):
    reasoner = reason("""
        :r a owl:TransitiveProperty .
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] .
        :B rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :C ] .
        :C rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue :o ] .
        :a a :A . :b a :A .
    """)
    assert links(reasoner, "r") == {"ao", "bo"}


def test_a_long_list_of_disjoint_classes(reason):
    disjoint = f"[] a owl:AllDisjointClasses ; owl:members ( {' '.join(f':C{n}' for n in range(200))} ) ."
    taxonomy = reason(disjoint + ":Both rdfs:subClassOf :C7, :C135 . :One rdfs:subClassOf :C7 .").classify()
    assert taxonomy.unsatisfiable == ["urn:x:Both"]


def test_a_deep_chain_of_definitions(reason):
    chain = "".join(
        f":C{n} owl:equivalentClass [ owl:onProperty :r ; owl:someValuesFrom :C{n + 1} ] ."
        for n in range(2000)
    )
    assert not reason(
        ":r a owl:ObjectProperty . :a a :C0 . :C2000 rdfs:subClassOf owl:Nothing ." + chain
    ).is_consistent()


def test_a_cardinality_of_a_million(reason):
    bounds = ":r a owl:ObjectProperty . :a a [ owl:onProperty :r ; owl:minCardinality 1000000 ], "
    assert reason(bounds + "[ owl:onProperty :r ; owl:maxCardinality 1000000 ] .").is_consistent()
    assert not reason(bounds + "[ owl:onProperty :r ; owl:maxCardinality 999999 ] .").is_consistent()


@pytest.mark.parametrize(
    ("turtle", "words"),
    [
        (":r a owl:TransitiveProperty, owl:FunctionalProperty .", "must be simple"),
        (":r a owl:TransitiveProperty, owl:AsymmetricProperty .", "must be simple"),
        (":r owl:propertyChainAxiom ( :s :r :s ) .", "not regular"),
        (":r owl:propertyChainAxiom ( :s :t ) . :s owl:propertyChainAxiom ( :r :t ) .", "not regular"),
        ("owl:topDataProperty rdfs:range xsd:integer .", "only as a super-property"),
    ],
)
def test_what_is_outside_owl_2_dl_is_named(reason, turtle, words):
    with pytest.raises(UnsupportedAxioms, match=words):
        reason(turtle)


def test_a_date_written_as_a_string_is_unknown_in_the_schema_but_wrong_in_data(reason):
    schema = ":month a owl:DatatypeProperty ; rdfs:range xsd:gMonth ."
    reasoner = reason(
        schema
        + ':January rdfs:subClassOf [ owl:onProperty :month ; owl:hasValue "--01" ] .'
        + ':Never rdfs:subClassOf [ owl:onProperty :month ; owl:hasValue "soon" ] .'
    )
    assert reasoner.classify().unsatisfiable == ["urn:x:Never"]
    assert ['Write "--01"^^xsd:gMonth' in warning for warning in reasoner.warnings] == [True]
    assert not reason(schema + ':a :month "--01" .').is_consistent()


def test_direct_edges():
    supers = {"a": ["b", "c", "d"], "b": ["c", "d"], "c": ["b", "d"], "d": []}
    assert {sub + sup for sub, sup in Taxonomy(supers, []).edges()} == {"ab", "ac", "bc", "cb", "bd", "cd"}


@pytest.mark.parametrize(
    ("axiom", "consistent"),
    [
        ("[] a owl:AllDisjointClasses ; owl:members ( :A :A :B ) .", True),
        (":C owl:disjointUnionOf ( :A :B :A ) .", True),
        ("[] a owl:AllDifferent ; owl:members ( :x :y :x ) .", True),
        ("[] a owl:AllDisjointProperties ; owl:members ( :p :p :q ) .", True),
        ("[] a owl:AllDifferent ; owl:members ( :x :x ) .", False),
    ],
)
def test_a_repeated_operand_counts_once(reason, axiom, consistent):
    assert reason(":x a :A ; :p :y ." + axiom).is_consistent() == consistent
