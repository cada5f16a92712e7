"""What a converted model means: the data that a store then refuses, and what follows from it."""

import pytest

from owlk_store import ConstraintViolation, Store
from owlk_store.formats import read
from tests.mappings.orm_models import Norma, path, sequence, tag, text, values

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
BASE = "http://example.org/m"


def store_of(model, data=""):
    store = Store()
    store.load(data=str(model), base=BASE)
    add(store, data)
    return store


def add(store, data):
    store.update(f"PREFIX : <{BASE}#> INSERT DATA {{ {data} }}")


def refusal(model, good, bad):
    """The kinds of violation that `bad` brings, once `good` is in."""
    with store_of(model, good) as store:
        assert store.check().violations == []
        with pytest.raises(ConstraintViolation) as refused:
            add(store, bad)
    return {each.kind for each in refused.value.violations}


def clashes(model, good, bad):
    with store_of(model, good) as store:
        assert store.reason().consistent
        store.settings.guard = "off"
        add(store, bad)
        return not store.reason().consistent


def follows(model, data, triple):
    with store_of(model, data) as store:
        store.reason()
        return bool(store.query(f"PREFIX : <{BASE}#> ASK {{ {triple} }}"))


def left_out(model):
    return dict(read(data=str(model)).left_out)


@pytest.fixture
def m():
    model = Norma("A", "B")
    model.value("V", "integer")
    return model


def test_a_reference_mode_is_a_key(m):
    m.entity("A", "Nr", "integer")
    assert refusal(m, ":a :has 1 . :b :has 2", ":c :has 1") == {"duplicate"}
    assert refusal(m, ":a :has 1", ":a :has 2") == {"multiple"}


@pytest.mark.parametrize(
    ("other", "unique", "good", "bad", "kind"),
    [
        ("B", [0], ":a :p :b . :a2 :p :b", ":a :p :b2", "rule"),
        ("B", [1], ":a :p :b, :b2", ":a2 :p :b", "rule"),
        ("B", [0, 1], ":a :p :b . :a2 a :A", ":a2 :p :b", "duplicate"),
        ("B", [0, 1], ":a :p :b", ":a :p :b2", "multiple"),
        ("V", [0], ":a :p 1 . :a2 :p 1", ":a :p 2", "rule"),
        ("V", [1], ":a :p 1, 2", ":a2 :p 1", "duplicate"),
    ],
)
def test_uniqueness_in_a_binary(m, other, unique, good, bad, kind):
    roles = m.fact(f"<A> p <{other}>")
    for place in unique:
        m.unique(roles[place])
    assert refusal(m, good, bad) == {kind}


def test_a_ternary_is_a_class_with_a_key(m):
    m.unique(*m.fact("<A> rates <B> as <V>")[:2])
    fact = ":{} :ARatesBAsV_A :a ; :ARatesBAsV_B :{} ; :ARatesBAsV_V 5 .".format
    assert refusal(m, fact("f", "b") + fact("g", "b2"), fact("h", "b")) == {"duplicate"}
    assert refusal(m, fact("f", "b"), ":f :ARatesBAsV_V 6") == {"rule"}


def test_external_uniqueness_takes_in_an_objectified_role(m):
    _, b = m.fact("<A> visits <B>", objectified="Visit")
    visit, number = m.fact("<Visit> is number <V>")
    m.unique(visit).unique(b, number)
    fact = ":{} :Visit_A :{} ; :Visit_B :b ; :is_number {} .".format
    assert refusal(m, fact("f", "a", 1) + fact("g", "a2", 2), fact("h", "a3", 1)) == {"duplicate"}
    assert refusal(m, fact("f", "a", 1) + ":a :visits :b", ":a2 :visits :b") == {"rule"}
    assert follows(m, fact("f", "a", 1), ":a :visits :b")


def test_an_objectified_unary(m):
    m.fact("<A> quits", objectified="Quitting")
    assert refusal(m, ":q :Quitting_A :a", ":q2 :Quitting_A :a") == {"duplicate"}


def test_a_fact_type_between_values_makes_one_of_them_a_class(m):
    m.value("Word")
    m.unique(m.fact("<Word> scores <V>")[0])
    assert refusal(m, ":w :Word_value 'x' ; :scores 1", ":w2 :Word_value 'x'") == {"duplicate"}


def test_frequency_binds_only_those_who_play_the_role(m):
    owner, value = m.fact("<A> p <V>")
    m.frequency(2, 3, owner).frequency(1, 2, value)
    assert refusal(m, ":a :p 1, 2, 3 . :idle a :A", ":a :p 4") == {"rule"}
    assert refusal(m, ":a :p 1, 2 . :a2 :p 1, 2", ":a3 :p 1, 3") == {"rule"}


def test_exhaustive_subtypes_are_a_union(m):
    m.mandatory(m.subtype("X", "A"), m.subtype("Y", "A"))
    not_x = "[ <http://www.w3.org/2002/07/owl#complementOf> :X ]"
    assert follows(m, f":a a :A, {not_x}", ":a a :Y")
    assert not follows(m, ":a a :A", ":a a :Y")


def test_exclusion_is_between_each_two_roles(m):
    m.compare("Exclusion", *(m.fact(f"<A> {verb}") for verb in ("runs", "sits", "lies")))
    assert clashes(m, ":a :runs :a . :b a :A_lies_role", ":a :sits :a")


def test_pairs_are_compared_as_properties(m):
    m.compare("Subset", m.fact("<A> chairs <B>"), m.fact("<B> includes <A>")[::-1])
    m.compare("Equality", m.fact("<A> pays <V>"), m.fact("<A> owes <V>"))
    assert follows(m, ":a :chairs :b ; :owes 3", ":b :includes :a . :a :pays 3")


def test_a_mandatory_role_of_a_value_type(m):
    m.mandatory(m.fact("<A> issues <V>")[1]).fact("<B> quotes <V>")
    assert refusal(m, ":a :issues 1 . :b :quotes 1", ":b :quotes 2") == {"rule"}


@pytest.mark.parametrize(
    ("datatype", "allowed", "good", "bad"),
    [
        ("integer", [(1, 7), 9], "1, 7, 9", "8"),
        ("text", [("A", "C"), "PW"], "'B', 'PW'", "'D'"),
        ("date", [("1900/1/2", "")], "'1900-01-02'^^xsd:date", "'1900-01-01'^^xsd:date"),
    ],
)
def test_value_constraints(m, datatype, allowed, good, bad):
    m.value("W", datatype, allowed)
    m.fact("<A> p <W>")
    full = "<http://www.w3.org/2001/XMLSchema#date>"
    assert clashes(m, f":a :p {good}".replace("xsd:date", full), f":a :p {bad}".replace("xsd:date", full))


def test_the_values_of_a_role_are_those_of_its_players_identifier(m):
    m.entity("Year", "Nr", "integer")
    m.fact("<A> began in <Year>", inside={1: [values("RoleValueConstraint", "Late", [(1990, "")])]})
    assert clashes(m, ":a :began_in :y . :y :has 1990 . :early :has 1800", ":a :began_in :early")


@pytest.mark.parametrize(
    ("kind", "good", "bad"),
    [
        ("Acyclic", ":a :p :b, :c . :b :p :c", ":c :p :a"),
        ("Intransitive", ":a :p :b . :b :p :c . :c :p :d . :a :p :d", ":a :p :c"),
        ("AcyclicStronglyIntransitive", ":a :p :b . :b :p :c . :c :p :d", ":a :p :d"),
        ("Antisymmetric", ":a :p :a, :b", ":b :p :a"),
        ("TransitiveIrreflexive", ":a :p :b", ":b :p :a"),
    ],
)
def test_rings_that_are_rules(m, kind, good, bad):
    m.ring(kind, *m.fact("<A> p <A>"))
    assert refusal(m, good, bad) == {"rule"}


def test_rings_that_are_axioms(m):
    m.ring("SymmetricTransitive", *m.fact("<A> p <A>")).ring("Reflexive", *m.fact("<A> q <A>"))
    m.ring("Asymmetric", *m.fact("<A> r <A>"))
    assert follows(m, ":a :p :b ; :q :b . :c :p :b", ":a :p :c ; :q :a")
    assert clashes(m, ":a :r :b", ":b :r :a")


@pytest.mark.parametrize("explicit", [True, False])
def test_a_subset_over_a_join_is_a_rule(m, explicit):
    works, uses, knows = m.fact("<A> works for <B>"), m.fact("<B> uses <V>"), m.fact("<A> knows <V>")
    ends = [works[0], uses[1]]
    m.compare("Subset", path("A", works, uses, columns=ends) if explicit else ends, knows)
    assert refusal(m, ":a :works_for :b ; :knows 1 . :b :uses 1", ":b :uses 2") == {"rule"}


def test_uniqueness_over_a_long_join_is_a_rule(m):
    sits, lies, has = m.fact("<A> sits in <B>"), m.fact("<B> lies on <V>"), m.fact("<A> has <V>")
    m.add("Uniqueness", path("A", has[:1], sits, lies, columns=[lies[1]]))
    assert refusal(m, ":a :sits_in :b ; :has 7 . :b :lies_on 1", ":a2 :sits_in :b ; :has 8") == {"rule"}


def test_a_join_path_that_splits_with_or(m):
    (lent, _), (sold, _), (known,) = m.fact("<A> lends <B>"), m.fact("<A> sells <B>"), m.fact("<A> is known")
    steps = (
        tag("PathedRoles", tag("PathedRole", ref=role, Purpose="PostInnerJoin")) for role in (lent, sold)
    )
    branches = tag("SubPaths", *(tag("SubPath", step) for step in steps))
    lead = tag("RolePath", tag("RootObjectType", id="root", ref="A"), branches, SplitCombinationOperator="Or")
    role = tag("Role", tag("ProjectedFrom", tag("PathRoot", ref="root")), ref=lent)
    m.compare(
        "Subset",
        tag("RoleSequence", role, tag("JoinRule", tag("JoinPath", tag("PathComponents", lead)))),
        known,
    )
    assert follows(m, ":a :lends :b . :a2 :sells :b", ":a a :A_is_known_role . :a2 a :A_is_known_role")


def test_a_comparison_of_values_is_a_rule(m):
    m.entity("Day", "Date", "date")
    m.add(
        "ValueComparison",
        sequence([m.fact("<A> begins <Day>")[1], m.fact("<A> ends <Day>")[1]]),
        Operator="LessThan",
    )
    day = ":{} :has '2020-01-0{}'^^<http://www.w3.org/2001/XMLSchema#date> .".format
    good = day("x", 1) + day("y", 2) + ":a :begins :x ; :ends :y . :a2 :begins :y"
    assert refusal(m, good, ":a2 :ends :x") == {"rule"}


def test_a_cardinality_is_a_rule(m):
    ranges = tag("Ranges", tag("CardinalityRange", From=0, To=2))
    m.objects["A"][1].append(tag("CardinalityRestriction", tag("CardinalityConstraint", ranges, Name="Two")))
    assert refusal(m, ":a a :A . :b a :A", ":c a :A") == {"rule"}


def test_what_is_left_out_is_listed(m):
    derived = tag("DerivationRule", tag("DerivationExpression", text("Body", "by some sum")))
    first, second = m.fact("<A> p <B>", extra=[derived]), m.fact("<A> q <B>")
    m.unique(first[0], Modality="Deontic").compare("Subset", first, second[0]).ring("Undefined", *first)
    m.add("ValueComparison", sequence(first)).value("W", "date", [("1/2/2000", "")])
    found = left_out(m)
    assert "deontic" in found["the constraint Uniqueness1"]
    assert "differ in length" in found["the constraint Subset2"]
    assert "either way round" in found["the constraint WValues on the values of W"]
    assert {"the constraint Ring3", "the constraint ValueComparison4"} < set(found)
    assert 'the derivation rule of "A p B"' in found
    store_of(m, ":a :p :b, :b2").close()


def test_samples_become_individuals(m):
    def instance(kind, id, *parts):
        return tag("Instances", tag(kind, *parts, id=id))

    def entry(kind, id, player):
        return [tag("RoleInstances", tag(kind, id=id, ref=player))]

    m.objects["V"][1].append(instance("ValueTypeInstance", "seven", text("Value", "7")))
    m.fact("<A> has <V>", inside={1: entry("EntityTypeRoleInstance", "e1", "seven")})
    (rests,) = m.fact("<A> rests")
    parts = tag("EntityTypeRoleInstance", ref="e1"), tag("EntityTypeUnaryRoleInstance", ref=rests)
    m.objects["A"][1].append(instance("EntityTypeInstance", "a", tag("RoleInstances", *parts)))
    m.subtype("S", "A")
    m.objects["S"][1].append(instance("EntityTypeSubtypeInstance", "s", tag("SupertypeInstance", ref="a")))
    both = tag("RoleInstances", tag("FactTypeRoleInstance", ref="e2"), tag("FactTypeRoleInstance", ref="e3"))
    inside = {0: entry("FactTypeRoleInstance", "e2", "s"), 1: entry("FactTypeRoleInstance", "e3", "seven")}
    m.fact("<S> bids <V>", objectified="Bid", inside=inside, extra=[instance("FactTypeInstance", "f", both)])
    assert follows(m, "", ":A_7 a :S, :A_rests_role ; :has 7 . :Bid_7_7 :Bid_S :A_7 ; :Bid_V 7")
    assert left_out(m) == {}
