"""Axioms as closed-world constraints."""

import pytest

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store
from owlk_store.owl.rules import SWITCHES
from owlk_store.owl.rules.closed import types
from owlk_store.owl.rules.quick import read_text
from owlk_store.owl.vocabulary import PREFIXES

HEAD = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {"": "urn:x:", **PREFIXES}.items())
CHAIN = ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C ."
MANY = " ".join(f":S{n} rdfs:subClassOf :A ." for n in range(30))
AGE = "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 0 ]) ]"


def on(restriction):
    return f":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; {restriction} ] ."


#: A switch, axioms, data that passes, and more data with which :x, and no one else, fails.
CASES = [
    ("domain", f":p rdfs:domain :C . {CHAIN}", ":a a :A ; :p 1 .", ":x :p 1 , 2 ."),
    ("domain", f":p rdfs:domain :A . {MANY}", ":a a :S7 ; :p 1 .", ":x a :B ; :p 1 ."),
    ("domain", ":p rdfs:domain :A . :q owl:inverseOf :p .", ":b :q :a . :a a :A .", ":b :q :x ."),
    ("domain", ":p rdfs:domain [ owl:unionOf (:A :B) ] .", ":a a :B ; :p 1 .", ":x a :C ; :p 1 ."),
    ("domain", ":p rdfs:domain :A .", ":a :p 1 ; owl:sameAs :b . :b a :A .", ":x :p 1 ."),
    (
        "domain",
        ":p rdfs:domain :A . :A owl:equivalentClass [ owl:intersectionOf (:B :C) ] .",
        ":a a :B , :C ; :p 1 .",
        ":x a :B ; :p 1 .",
    ),
    ("range", f":p rdfs:range :B . {CHAIN}", ":a :p :b . :b a :A .", ":x :p :c . :c a :C ."),
    ("range", ":p rdfs:range :B .", ":a :p :b . :b a :B .", ':x :p "b" .'),
    ("range", ":p rdfs:range xsd:nonNegativeInteger .", ':a :p 0 , "7"^^xsd:int .', ":x :p -1 ."),
    ("range", ":p rdfs:range xsd:string .", ':a :p "a" .', ":x :p :a ."),
    ("range", f":p rdfs:range {AGE} .", ":a :p 0 .", ":x :p 0.5 ."),
    (
        "range",
        f":p rdfs:range :N . :N a rdfs:Datatype ; owl:equivalentClass {AGE} .",
        ":a :p 0 .",
        ":x :p -1 .",
    ),
    ("range", ':p rdfs:range [ owl:oneOf ("m" 1) ] .', ':a :p "m" , 1.0 .', ':x :p "n" .'),
    ("range", ":p rdfs:range [ owl:oneOf (:m :n) ] .", ":a :p :n .", ":x :p :o ."),
    ("cardinality", on("owl:minCardinality 1"), ":a a :A ; :p 1 .", ":x a :A ."),
    ("cardinality", on("owl:minCardinality 2"), ":a a :A ; :p 1 , 2 .", ":x a :A ."),
    ("cardinality", on("owl:minCardinality 2"), ":a a :A ; :p 1 , 2 .", ":x a :A ; :p 1 , 1.0 ."),
    ("cardinality", on("owl:maxCardinality 0"), ":a a :A . :b :p 1 .", ":x a :A ; :p 1 ."),
    ("cardinality", on("owl:cardinality 1"), ":a a :A ; :p :b .", ":x a :A ; :p :b , :c ."),
    ("cardinality", on("owl:cardinality 1"), ":a a :A ; :p :b .", ":x a :A ."),
    (
        "cardinality",
        on("owl:maxQualifiedCardinality 1 ; owl:onClass :B"),
        ":a a :A ; :p :b , :c . :b a :B . :d a :B .",
        ":x a :A ; :p :b , :d .",
    ),
    (
        "cardinality",
        on("owl:minQualifiedCardinality 2 ; owl:onDataRange xsd:integer"),
        ":a a :A ; :p 1 , 2 .",
        ':x a :A ; :p 1 , "2" .',
    ),
    ("cardinality", ":p a owl:FunctionalProperty .", ":a :p :b , :c . :b owl:sameAs :c .", ":x :p :b , :d ."),
    ("cardinality", ":p a owl:InverseFunctionalProperty .", ":a :p :b , :c .", ":a :p :x . :b :p :x ."),
    ("cardinality", on("owl:someValuesFrom :B"), ":a a :A ; :p :b . :b a :B .", ":x a :A ; :p :c ."),
    ("subclass", CHAIN, ":a a :A , :B , :C . :c a :C .", ":x a :A , :B ."),
    ("subclass", on("owl:someValuesFrom :B"), ":a a :A ; :p :b . :b a :B .", ":x a :A ."),
    ("subclass", on("owl:allValuesFrom :B"), ":a a :A . :c a :A ; :p :b . :b a :B .", ":x a :A ; :p :a ."),
    (
        "subclass",
        on('owl:hasValue "{Q}"') + ":q rdfs:subPropertyOf :p .",
        ':a a :A ; :q "{Q}" .',
        ":x a :A .",
    ),
    ("subclass", on("owl:hasSelf true"), ":a a :A ; :p :a .", ":x a :A ; :p :a ."),
    ("subclass", ":A rdfs:subClassOf [ owl:unionOf (:B :C) ] .", ":a a :A , :C .", ":x a :A ."),
    ("subclass", ":A rdfs:subClassOf [ owl:complementOf :B ] .", ":a a :A .", ":x a :A , :B ."),
    ("subclass", ":A owl:intersectionOf (:B :C) .", ":a a :B , :C .", ":x a :A , :B ."),
    ("domain", ":p rdfs:domain [ owl:complementOf :A ] .", ":a :p 1 .", ":x a :A ; :p 1 ."),
    (
        "subclass",
        on("owl:allValuesFrom [ owl:onProperty :q ; owl:allValuesFrom :B ]"),
        ":a a :A ; :p :b , :c . :c :q :d . :d a :B . :e :q :a .",
        ":x a :A ; :p :c , :e .",
    ),
    (
        "subclass",
        ":A rdfs:subClassOf [ owl:unionOf ([ owl:onProperty :p ; owl:cardinality 1 ] :B) ] .",
        ":a a :A ; :p 1 . :b a :A , :B .",
        ":x a :A ; :p 1 , 2 .",
    ),
]
TYPE_CASES = [
    ("redundant-type", CHAIN, ":a a :A , :D , owl:Thing . :c a :C .", ":x a :A , :C ."),
    ("redundant-type", CHAIN + ":A owl:equivalentClass :D .", ":a a :A , :D .", ":x a :D , :B ."),
    ("redundant-type", CHAIN + ":p rdfs:domain :A .", ":a a :B ; :p 1 .", ":x a :A , :B ."),
    (
        "redundant-type",
        ":A rdfs:subClassOf [ owl:intersectionOf (:B :C) ] .",
        ":a a :B , :C .",
        ":x a :A , :C .",
    ),
    ("specific-type", CHAIN, ":a a :A . :b a :B . :c a :C .", ":x a :A , :B ."),
    ("specific-type", CHAIN + ":p rdfs:domain :A .", ":a a :A ; :p 1 . :b :p 1 .", ":x a :B ; :p 1 ."),
]


def passes_and_fails(switch, axioms, good, bad):
    with Store() as store:
        store.load(data=HEAD + axioms + good)
        report = store.check(closed=[switch])
        assert (report.violations, report.notices) == ([], [])
        store.set_switches(switch)
        with pytest.raises(ConstraintViolation) as refusal:
            store.load(data=HEAD + bad)
        for rule in store.rules():
            declared = read_text(HEAD + rule.text, "f")
            assert [each.name for each in declared.constraints] == [rule.name]
        store.set_switches("off")
        store.load(data=HEAD + bad)
        assert store.check().conforms
        (violation,) = store.check(closed=[switch]).violations
    assert [each.message for each in refusal.value.violations] == [violation.message]
    assert violation.constraint.partition(":")[0] == switch
    assert violation.individuals[0].value == "urn:x:x"


@pytest.mark.parametrize(("switch", "axioms", "good", "bad"), CASES + TYPE_CASES)
def test_the_check_and_the_guard(switch, axioms, good, bad):
    passes_and_fails(switch, axioms, good, bad)


@pytest.mark.parametrize(("switch", "axioms", "good", "bad"), TYPE_CASES)
def test_a_large_hierarchy_is_read_as_data_to_the_same_effect(monkeypatch, switch, axioms, good, bad):
    monkeypatch.setattr(types, "MAX_PAIRS", 0)
    passes_and_fails(switch, axioms, good, bad)


@pytest.mark.parametrize("alias", ["", ":a owl:sameAs :b ."])
def test_the_sparql_of_a_type_switch_lists_the_hierarchy_as_values(alias):
    with Store() as store:
        store.load(data=HEAD + MANY + ":b a :S5 , :A . :c a :S6 ." + alias)
        query = store.rules(closed=["redundant-type"])[0].sparql
        assert "(:S5 :A)" in query
        assert [[term.value[6:] for term in row] for row in store.query(query)] == [["b", "A", "S5"]]


def test_a_switch_or_an_axiom_is_checked_over_the_old_data():
    with Store() as store:
        store.load(data=HEAD + ":p rdfs:range :A . :a :p :b .")
        with pytest.raises(ConstraintViolation, match="is not stated to be in its range A"):
            store.set_switches(["domain", "range"])
        assert store.switches() == ()
        store.load(data="@closed domain .")
        with pytest.raises(ConstraintViolation, match="is not stated to be in its domain A"):
            store.update("INSERT DATA { :p rdfs:domain :A }")
        with pytest.raises(InputError, match="there is no switch 'rnage'"):
            store.set_switches("rnage")
        assert store.switches() == ("domain",)


def test_inferred_types_do_not_satisfy_a_range():
    with Store() as store:
        store.load(data=HEAD + ":p rdfs:range :A . :a :p :b .")
        assert [v.constraint for v in store.check(closed=["range"], reason=True).violations] == ["range:p:A"]


@pytest.mark.parametrize(
    ("switch", "axiom", "reason"),
    [
        ("subclass", "[ owl:complementOf :A ] rdfs:subClassOf :B .", "`not` on the left of an axiom"),
        ("range", ":p rdfs:range _:a . _:a owl:intersectionOf (:A _:a) .", "contains itself"),
        ("range", ":p rdfs:range [ owl:unionOf [ rdf:first :A ] ] .", "stops short"),
        ("range", ":p rdfs:range " + AGE.replace("minInclusive", "length") + ".", "has no name"),
        ("cardinality", on("owl:minCardinality -1"), "not a whole number"),
        (
            "cardinality",
            on("owl:allValuesFrom [ owl:onProperty :q ; owl:cardinality 1 ]"),
            "needs the switch",
        ),
        ("subclass", on("owl:hasValue []"), "no IRI"),
        ("subclass", ":A rdfs:subClassOf [] .", "no class expression"),
    ],
)
def test_an_axiom_that_a_switch_cannot_cover_is_reported(switch, axiom, reason):
    with Store() as store:
        store.load(data=HEAD + axiom)
        (notice,) = store.check(closed=[switch]).notices
        assert notice.startswith(f"the switch {switch} does not check")
        assert reason in notice
        with pytest.warns(OwlkWarning, match=reason):
            store.set_switches(switch)


def test_names_are_kept_apart():
    with Store() as store:
        store.load(data=HEAD + ":p rdfs:domain :A . <urn:y:p> rdfs:domain :A . :q rdfs:domain :A .")
        store.load(data=HEAD + "[domain:q:A] :- :B(X).")
        assert len({rule.name for rule in store.rules(closed=["domain"])}) == 4


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")
@pytest.mark.parametrize("name", ["wine.owl", "pizza.owl", "time.ttl", "owl2-primer.owl"])
def test_real_ontologies(shared, name):
    with Store() as store:
        store.settings.guard = "off"
        store.load(shared / "ontologies" / name)
        rules = {rule.name for rule in store.rules(closed=SWITCHES)}
        broken = {v.constraint for v in store.check(closed=SWITCHES).violations if v.kind == "rule"}
    assert broken
    assert broken < rules
