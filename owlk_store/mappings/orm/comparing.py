"""Mandatory, subset, equality and exclusion constraints: rules MC, DMC, ME, CE, SC, EQ, EC."""

from itertools import combinations, permutations

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.counting import population
from owlk_store.mappings.orm.expressions import NOTHING, any_of, disjoint
from owlk_store.mappings.orm.projections import Projection, Projections
from owlk_store.mappings.orm.queries import role_query
from owlk_store.mappings.orm.translation import Statement, Translation, statement_of
from owlk_store.owl import model as m


def map_mandatory(out: Translation, constraint: orm.Constraint) -> None:
    vocabulary, roles, why = out.vocabulary, constraint.roles, statement_of(constraint)
    first = roles[0]
    if any(role is role.fact.itself for role in roles) or (
        first.fact.is_subtyping and roles == first.fact.roles[:1]
    ):
        return  # This holds by the nature of objectification and subtyping.
    shared = [each for each in first.player.lineage() if all(each in role.player.lineage() for role in roles)]
    if not shared:
        raise orm.Unmappable("the players of its roles have no common supertype")
    queries = [role_query(role, vocabulary) for role in roles]
    if shared[0] in vocabulary.classes:
        options = (query.as_class(0, typed=True) or NOTHING for query in queries)
        out.add(m.SubClassOf(vocabulary.classes[shared[0]], any_of(options)), why)
        return
    # The instances of a value type are the values that play any of its roles.
    others = [
        role_query(role, vocabulary)
        for fact in vocabulary.facts
        for role in fact.roles
        if shared[0] in role.player.lineage() and role not in roles
    ]
    if others:
        helpers = Projection(others).helpers("used", out.names) + Projection(queries).helpers(
            "plays", out.names
        )
        out.rule(why, helpers, "K used(Value), not plays(Value)", ["Value"])


def map_comparison(out: Translation, constraint: orm.Constraint, projections: Projections) -> None:
    kind, why = constraint.kind, statement_of(constraint)
    widths = {len(sequence.roles) for sequence in constraint.sequences}
    if len(constraint.sequences) < 2 or (kind == "subset" and len(constraint.sequences) > 2):
        raise orm.Malformed("it does not have the right number of role sequences")
    if len(widths) > 1:
        raise orm.Malformed("its role sequences differ in length")
    sides = [projections.of(sequence) for sequence in constraint.sequences]
    columns = [[side.column(place) for side in sides] for place in range(widths.pop())]
    classes = [[each for each in column if each is not None] for column in columns if None not in column]
    if len(columns) == len(classes) == 1:
        out.add(_between_classes(kind, classes[0]), why)
        return
    if axioms := _between_properties(kind, [side.as_property() for side in sides]):
        out.add(axioms, why)
        return
    _by_rule(out, kind, sides, why)
    if kind != "exclusion":
        out.add((axiom for column in classes for axiom in _between_classes(kind, column)), why)
    if not out.for_reasoning:
        return
    if len(classes) < len(columns):
        emptied = constraint.sequences[:1] if kind == "subset" else constraint.sequences
        out.suffice((m.SubClassOf(population(out, each.roles[0].fact), NOTHING) for each in emptied), why)
        return
    out.add(_between_properties(kind, [projections.stand_in(each) for each in constraint.sequences]), why)
    if kind == "exclusion":
        out.suffice(disjoint(classes[0]), why)
    else:  # With one individual in each later column, the first column decides.
        out.suffice((m.SubClassOf(any_of(column), out.someone()) for column in classes[1:]), why)


def _between_classes(kind: str, classes: list[m.ClassExpression]) -> list[m.Axiom]:
    if kind == "exclusion":
        return disjoint(classes)
    if len(set(classes)) == 1:
        return []
    return [
        m.SubClassOf(*classes) if kind == "subset" else m.EquivalentClasses(tuple(dict.fromkeys(classes)))
    ]


def _between_properties(kind: str, found: list[tuple[m.PropertyExpression, bool] | None]) -> list[m.Axiom]:
    """Each is a property, and whether the sequence is in its order. No axioms if they cannot be compared."""
    given = [each for each in found if each is not None]
    if len(given) < len(found) or len(set(given)) < len(given):
        return []
    data = tuple(each for each, _ in given if isinstance(each, m.DataProperty))
    objects = tuple(
        each if forward == given[0][1] else m.ObjectInverseOf(each)
        for each, forward in given
        if isinstance(each, m.ObjectProperty)
    )
    if len(data) == len(given) and len({forward for _, forward in given}) == 1:
        if kind == "subset":
            return [m.SubDataPropertyOf(*data)]
        return [m.EquivalentDataProperties(data) if kind == "equality" else m.DisjointDataProperties(data)]
    if len(objects) < len(given):
        return []
    if kind == "subset":
        return [m.SubObjectPropertyOf(*objects)]
    return [
        m.EquivalentObjectProperties(objects) if kind == "equality" else m.DisjointObjectProperties(objects)
    ]


def _by_rule(out: Translation, kind: str, sides: list[Projection], why: Statement) -> None:
    variables = [f"X{place + 1}" for place in range(len(sides[0].queries[0].columns))]
    row = ", ".join(variables)
    helpers = [rule for n, side in enumerate(sides, 1) for rule in side.helpers(f"side{n}", out.names)]
    numbers = range(1, len(sides) + 1)
    pairs = permutations(numbers, 2) if kind == "equality" else combinations(numbers, 2)
    second = "K" if kind == "exclusion" else "not"
    helpers += [f"K broken({row}) :- K side{a}({row}), {second} side{b}({row})." for a, b in pairs]
    out.rule(why, helpers, f"K broken({row})", variables)
