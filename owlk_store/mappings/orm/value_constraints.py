"""The values that a role or an entity type may have (VC1, VC2), and comparisons between two values."""

from typing import Final

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.counting import population
from owlk_store.mappings.orm.expressions import NOTHING, some
from owlk_store.mappings.orm.queries import queries_of, role_query
from owlk_store.mappings.orm.translation import Translation, statement_of
from owlk_store.mappings.orm.values import INTEGERS, data_range
from owlk_store.owl import model as m

_OPPOSITES: Final = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
#: Two values of each data type, in order.
_SAMPLES: Final = dict.fromkeys(
    ("", "string", "decimal", "double", "float", "integer", *INTEGERS), ("1", "2")
) | {
    "date": ("2000-01-01", "2000-01-02"),
    "dateTime": ("2000-01-01", "2000-01-02"),
    "time": ("01:00", "02:00"),
}


def map_values(out: Translation, constraint: orm.Constraint) -> None:
    vocabulary, why, on = out.vocabulary, statement_of(constraint), constraint.on_type
    if on is not None and on.is_value:
        return  # It is in the definition of the type.
    if on is not None:
        players: m.ClassExpression | None = vocabulary.classes[on]
    else:
        role = constraint.roles[0]
        on, players = role.player, role_query(role, vocabulary).as_class(0)
        if isinstance(leading := players is None and vocabulary.leading_to(role), m.DataProperty):
            out.add(m.DataPropertyRange(leading, data_range(constraint.ranges, on.data_type())), why)
            return
    assert players is not None
    if not any(each.identifier or each.is_value for each in on.lineage()):
        if any(each.low != each.high for each in constraint.ranges):
            raise orm.Unmappable(f"it has a range, and no value identifies {on.name}")
        names = (vocabulary.namer.individual(on, [each.low]) for each in constraint.ranges)
        out.add(m.SubClassOf(players, m.ObjectOneOf(tuple(map(m.NamedIndividual, names)))), why)
        return
    path, on = _to_value(out, on)
    filler: m.ClassExpression | m.DataRange = data_range(constraint.ranges, on.data_type())
    for step in reversed(path):
        filler = some(step, filler)
    assert isinstance(filler, m.ClassExpression)
    out.add(m.SubClassOf(players, filler), why)


def _to_value(out: Translation, start: orm.ObjectType) -> tuple[list[m.PropertyExpression], orm.ObjectType]:
    """The properties that lead from an instance to the literal that identifies it, and the value type."""
    vocabulary, at = out.vocabulary, start
    path: list[m.PropertyExpression] = []
    while not at.is_value:
        roles = next((each.identifier for each in at.lineage() if each.identifier), [])
        is_simple = len(roles) == 1 and not roles[0].fact.is_subtyping
        step = vocabulary.leading_to(roles[0]) if is_simple else None
        if step is None or step in path:
            raise orm.Unmappable(f"no single value identifies {at.name}")
        path.append(step)
        at = roles[0].player
    return path + ([vocabulary.holders[at]] if at in vocabulary.holders else []), at


def map_value_comparison(out: Translation, constraint: orm.Constraint) -> None:
    """Entities are ordered as the values that identify them."""
    if len(constraint.roles) != 2 or len(constraint.sequences) != 1:
        raise orm.Malformed("it is not on two roles")
    why, queries = statement_of(constraint), queries_of(constraint.sequences[0], out.vocabulary)
    atoms, ends = ["K compared(First, Second)"], ["First", "Second"]
    for place, role in enumerate(constraint.roles if constraint.operator not in ("=", "!=") else ()):
        for step in _to_value(out, role.player)[0]:
            pair = [ends[place], ends[place] + "Id"]
            ends[place] = pair[1]
            named, pair = (step.property, pair[::-1]) if isinstance(step, m.ObjectInverseOf) else (step, pair)
            atoms.append(f"K {out.names.short(named.iri)}({', '.join(pair)})")
    helpers = [f"K compared({query.head()}) :- {query.body(out.names)}." for query in queries]
    context = [*atoms, f"{ends[0]} {_OPPOSITES[constraint.operator]} {ends[1]}"]
    out.rule(why, helpers, ", ".join(context), ends)
    if out.for_reasoning:
        out.suffice(_witnesses(out, constraint), why)


def _witnesses(out: Translation, constraint: orm.Constraint) -> list[m.Axiom]:
    """Fix the two values so that the comparison holds, if their data type has such a pair."""
    try:
        ways = [_to_value(out, role.player) for role in constraint.roles]
        small, large = _SAMPLES[ways[0][1].data_type()]
    except (orm.Unmappable, KeyError):
        return [m.SubClassOf(population(out, constraint.roles[0].fact), NOTHING)]
    pair = (small, small) if constraint.operator == "=" else (small, large)
    axioms: list[m.Axiom] = []
    for role, (path, _), text in zip(
        constraint.roles, ways, pair[:: -1 if ">" in constraint.operator else 1], strict=True
    ):
        filler: m.ClassExpression | m.DataRange = data_range([orm.Range(text, text)], ways[0][1].data_type())
        for step in reversed(path):
            filler = some(step, filler)
        players = role_query(role, out.vocabulary).as_class(0)
        assert players is not None and isinstance(filler, m.ClassExpression)
        axioms.append(m.SubClassOf(players, filler))
    return axioms
