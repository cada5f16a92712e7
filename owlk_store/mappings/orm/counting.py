"""Uniqueness, frequency and cardinality: the rules IUC, PIUC, FC, RS, RM, EUC and PEUC."""

from collections.abc import Sequence
from typing import Final

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.expressions import NOTHING, all_of, at_least, at_most, functional, some
from owlk_store.mappings.orm.queries import Query, Spoke, queries_of, role_query
from owlk_store.mappings.orm.translation import COMMENT, Statement, Translation, statement_of
from owlk_store.mappings.orm.vocabulary import inverse
from owlk_store.mappings.orm.wording import fact_text
from owlk_store.owl import model as m

#: The largest cardinality that the reasoner is given as a list of individuals.
_MOST_LISTED: Final = 20


def add_key(
    out: Translation, on: m.ClassExpression, by: Sequence[m.PropertyExpression], name: str, *why: Statement
) -> str:
    iri = out.vocabulary.namer.fresh(name)
    out.add(m.ICAssertion(on, tuple(by), iri), *why)
    out.annotate(iri, COMMENT, [why[0].text])
    return iri


def limit_by_rule(
    out: Translation, query: Query, counted: list[int], least: int, most: int, why: Statement
) -> None:
    """For each row of the columns, each variable of `counted` has from `least` to `most` values."""
    head, helpers = query.head(), []
    for number, variable in enumerate(counted, 1):
        helpers.append(f"K group{number}({head}, <{query.name(variable)}>) :- {query.body(out.names)}.")
        for test in [f"N < {least}"] * (least > 1) + [f"N > {most}"] * (most > 0):
            helpers.append(
                f"K miscounted({head}) :- K group{number}({head}, S), K cardinality(S, N), {test}."
            )
    out.rule(why, helpers, f"K miscounted({head})", map(query.name, query.columns))


def map_count(out: Translation, constraint: orm.Constraint) -> None:
    roles, least, most = constraint.roles, constraint.least, constraint.most
    fact, why = roles[0].fact, statement_of(constraint)
    if least <= 1 and not most:
        return
    is_inner = all(role.fact is fact for role in roles) and not constraint.sequences[0].joins
    is_whole = is_inner and (fact.is_subtyping or fact.itself in roles or set(roles) == set(fact.roles))
    if least > 1 and is_inner:
        _never_twice(out, constraint, is_whole)
    if is_whole and (most != 1 or fact not in out.vocabulary.reified or fact.itself in roles):
        return  # No fact occurs twice (IUC3).
    query, *others = queries_of(constraint.sequences[0], out.vocabulary)
    if others:
        raise orm.Unmappable("it counts over a union of join paths")
    if not is_inner:  # A unary among the roles only picks out those who play it.
        unary = [len(role.fact.roles) == 1 and role.fact not in out.vocabulary.reified for role in roles]
        query.columns = [each for each, skip in zip(query.columns, unary, strict=True) if not skip]
        if not query.columns:
            raise orm.Unmappable("it is on unary fact types alone")
    hub = query.hub()
    if least <= 1 == most and hub is not None:
        _identify(out, constraint, query, hub)
    elif is_inner and len(roles) == 1 and not query.is_literal(query.columns[0]):
        outward = query.spokes(query.columns[0])[0].property
        if least > 1:
            out.add(m.SubClassOf(some(outward), at_least(least, outward)), why)
        if most:
            player = out.vocabulary.classes[roles[0].player]
            out.add(functional(outward) if most == 1 else m.SubClassOf(player, at_most(most, outward)), why)
            if most > 1 or roles[0] not in _ends_of_keys(out, fact):
                limit_by_rule(out, query, query.counted(), 1, most, why)
    elif counted := query.counted():
        if len(counted) > 1 and (least > 1 or most > 1):
            raise orm.Unmappable("it counts combinations along a join path, and a rule counts single things")
        limit_by_rule(out, query, counted, least, most, why)
        _approximate(out, constraint, query, hub)


def _never_twice(out: Translation, constraint: orm.Constraint, is_whole: bool) -> None:
    """Roles that are unique together cannot occur twice, however many more are counted with them."""
    roles, fact = set(constraint.roles), constraint.roles[0].fact
    causes = [
        statement_of(other)
        for other in out.model.constraints
        if other.kind == "uniqueness" and other.roles and set(other.roles) <= roles
    ]
    causes += [Statement("implicit", f'no fact of "{fact_text(fact)}" occurs twice')] * is_whole
    if causes and (len(roles) > 1 or is_whole or constraint.roles[0].player.is_value):
        out.add(m.SubClassOf(population(out, fact), NOTHING), statement_of(constraint), causes[0])


def population(out: Translation, fact: orm.FactType) -> m.ClassExpression:
    """A class that is empty just if the fact type is."""
    vocabulary = out.vocabulary
    if fact.is_subtyping:
        return vocabulary.classes.get(fact.roles[0].player, NOTHING)
    if fact in vocabulary.reified:
        return vocabulary.classes[vocabulary.reified[fact]]
    return some(vocabulary.properties[fact][1])


def _ends_of_keys(out: Translation, fact: orm.FactType) -> list[orm.Role]:
    """Both roles of a one-to-one fact type: one key says that it is functional and that it identifies."""
    return fact.roles if all(map(out.vocabulary.is_single, fact.roles)) else []


def _identify(out: Translation, constraint: orm.Constraint, query: Query, hub: int) -> None:
    """The columns determine the hub."""
    vocabulary, why, roles = out.vocabulary, statement_of(constraint), constraint.roles
    owner = query.types[hub]
    spokes = sorted(query.spokes(hub), key=lambda spoke: query.columns.index(spoke.end))
    by = [spoke.property for spoke in spokes]
    conditions = [each for each, _ in query.classes]
    on = all_of([vocabulary.classes[owner], *conditions])
    is_simple = len(roles) == 1 and not conditions
    if is_simple and (backward := inverse(by[0])):
        out.add(functional(backward), why)
    if not all(spoke.is_single for spoke in spokes):
        if is_simple and isinstance(by[0], m.DataProperty):
            out.add(m.HasKey(on, tuple(by)), why)
            return
        limit_by_rule(out, query, [hub], 1, 1, why)
        if not is_simple:
            _dependency(out, query, on, spokes, why)
        return
    if is_simple and not _has_the_key(out, constraint):
        return
    if not vocabulary.namer.is_numbered:
        name = f"{owner.name} key" if constraint.is_preferred else f"{owner.name} key {constraint.name}"
    elif constraint.is_preferred or len(roles[0].fact.roles) != 2:
        name = f"{owner.name} {owner.id}"
    else:
        name = f"{owner.name} {roles[0].fact.other(roles[0]).id}"
    # On an optional role the key is only for those who play it, so that the others miss nothing.
    on = all_of([on, *(some(spoke.property) for spoke in spokes if not spoke.is_total)])
    key = add_key(out, on, by, name, why)
    if constraint.is_preferred:
        out.annotate(key, COMMENT, [f"the preferred identifier of {owner.name}"])


def _has_the_key(out: Translation, constraint: orm.Constraint) -> bool:
    """Of the two constraints of a one-to-one fact type, one is enough."""
    role, vocabulary = constraint.roles[0], out.vocabulary
    if role.fact in vocabulary.reified or role.player in vocabulary.datatypes or constraint.is_preferred:
        return True
    other = role.fact.other(role)
    return role.player.identifier != [other] and other is vocabulary.properties[role.fact][0]


def _dependency(
    out: Translation, query: Query, on: m.ClassExpression, spokes: list[Spoke], why: Statement
) -> None:
    """EUC2. A key allows one value for each property, so it binds only those who have no more."""
    namer = out.vocabulary.namer
    name = " ".join(query.types[column].name for column in query.columns)
    number = f" {_next_id(out.model)}" if namer.is_numbered else ""
    narrow = m.Class(namer.fresh(name + number))
    many = [spoke.property for spoke in spokes if not spoke.is_single]
    out.declare(narrow, name, [f"those with just one ({name}), which then identifies them"])
    parts = [on, *(some(spoke.property) for spoke in spokes), *(at_most(1, each) for each in many)]
    out.add(m.EquivalentClasses((narrow, all_of(parts))), why)
    add_key(out, narrow, [spoke.property for spoke in spokes], name + number + (number or " key"), why)
    out.suffice((m.SubClassOf(all_of(parts[: 1 + len(spokes)]), at_most(1, each)) for each in many), why)


def _next_id(model: orm.Model) -> int:
    ids = [each.id for each in model.object_types] + [each.id for each in model.fact_types]
    ids += [each.name for each in model.constraints]
    ids += [role.id for fact in model.fact_types for role in fact.roles]
    return 1 + max(int("".join(filter(str.isdecimal, id))[:18] or 0) for id in ids)


def _approximate(out: Translation, constraint: orm.Constraint, query: Query, hub: int | None) -> None:
    """What axioms can say of a count that is a rule."""
    least, most, why = constraint.least, constraint.most, statement_of(constraint)
    classes = {variable: query.as_class(variable) for variable in query.types}
    middle = None if hub is None else classes[hub]
    counts = []
    for column in query.columns if middle is not None else []:
        if (players := classes[column]) is not None and middle is not None:
            counts.append((players, query.spokes(column)[0].property, middle))
    if least > 1:
        out.add((m.SubClassOf(each, at_least(least, over, filler)) for each, over, filler in counts), why)
    if not out.for_reasoning:
        return
    if len(counts) == len(query.columns):
        (players, over, filler), *rest = counts
        out.suffice([m.SubClassOf(players, at_most(most, over, filler))] * (most > 0), why)
        out.suffice((m.SubClassOf(each, out.someone()) for each, _, _ in rest if least > 1), why)
    elif least <= 1 and all(classes[variable] for variable in query.counted()):
        out.suffice((m.SubClassOf(classes[each] or NOTHING, out.someone()) for each in query.counted()), why)
    else:
        out.suffice([m.SubClassOf(population(out, constraint.roles[0].fact), NOTHING)], why)


def map_cardinality(out: Translation, constraint: orm.Constraint) -> None:
    """The number of instances of a type, or of players of a unary. Having none is never a violation."""
    vocabulary, why = out.vocabulary, statement_of(constraint)
    if constraint.on_type is None:
        query = role_query(constraint.roles[0], vocabulary)
    elif constraint.on_type in vocabulary.classes:
        query = Query(orm.Join([], [0], [(constraint.on_type, 0)]), vocabulary)
    else:
        raise orm.Unmappable("it counts the values of a value type, which is a datatype")
    bounds = [(int(each.low), int(each.high) if each.high else None) for each in constraint.ranges]
    if not any(low == 0 for low, _ in bounds):
        reason = "a store starts empty, so only a count above zero is checked"
        out.leave_out(f"the demand of the constraint {constraint.name} for at least one instance", reason)
    helpers = [f"K members(<{query.head()}>) :- {query.body(out.names)}."]
    counting = "K members(S), K cardinality(S, N)"
    for low, high in bounds:
        helpers.append(
            f"K allowed(N) :- {counting}, N >= {low}" + ("." if high is None else f", N <= {high}.")
        )
    out.rule(why, helpers, f"{counting}, not allowed(N)", ["N"])
    members = query.as_class(0)
    if not out.for_reasoning or members is None:
        return
    largest = max(_MOST_LISTED + 1 if high is None else high for _, high in bounds)
    if largest <= _MOST_LISTED:
        out.add(m.SubClassOf(members, out.someone(largest) if largest else NOTHING), why)
    first = [high for low, high in bounds if low <= 1 and high != 0]
    if None not in first:
        size = min(max((high or 0 for high in first), default=0), _MOST_LISTED)
        if size < largest:
            out.suffice([m.SubClassOf(members, out.someone(size) if size else NOTHING)], why)
