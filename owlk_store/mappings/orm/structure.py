"""Object types, subtypes and fact types: the rules VL, EN, ST, R0 to R2, IR, NUP and NBP."""

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.counting import add_key, limit_by_rule
from owlk_store.mappings.orm.expressions import NOTHING, THING, functional, some
from owlk_store.mappings.orm.naming import reading_from
from owlk_store.mappings.orm.queries import Query
from owlk_store.mappings.orm.translation import COMMENT, Statement, Translation, statement_of
from owlk_store.mappings.orm.values import base_range, data_range
from owlk_store.mappings.orm.vocabulary import Property
from owlk_store.mappings.orm.wording import fact_text, player_text, reading_text, role_text
from owlk_store.owl import model as m


def map_structure(out: Translation) -> None:
    vocabulary = out.vocabulary
    for each in (*vocabulary.classes, *vocabulary.datatypes):
        out.declare(vocabulary.range_of(each), each.name, each.notes)
        if each.is_value:
            _value_type(out, each)
    for fact in out.model.fact_types:
        if fact.is_subtyping:
            _subtype(out, fact)
        elif fact in vocabulary.reified:
            _reified(out, fact)
        if fact in vocabulary.properties:
            _property(out, fact)
    tops = [of for each, of in vocabulary.classes.items() if not each.supertypes and not each.is_value]
    if len(tops) > 1:
        why = Statement("implicit", "entity types with no common supertype exclude each other")
        out.add(m.DisjointClasses(tuple(tops)), why)


def _value_type(out: Translation, each: orm.ObjectType) -> None:
    """Its value constraints are part of its definition (VC2)."""
    vocabulary = out.vocabulary
    datatype = each.data_type()
    parts: list[m.DataRange] = []
    why: list[Statement] = []
    for constraint in out.model.constraints:
        if constraint.kind == "value" and constraint.on_type is each and constraint.ranges:
            try:
                parts.append(data_range(constraint.ranges, datatype))
                why.append(statement_of(constraint))
            except orm.Unmappable as reason:
                out.leave_out(f"the constraint {constraint.name} on the values of {each.name}", reason)
    if not parts:
        parts.append(base_range(datatype))
        why.append(Statement("data type", f"{each.name} has the data type {datatype or 'unspecified'}"))
    if datatype == "string" and each.length:  # ORM tools do not hold sample values to it either
        out.annotate(vocabulary.range_of(each).iri, COMMENT, [f"stored in {each.length} characters"])
    for above in each.supertypes:
        if above in vocabulary.datatypes and each not in above.lineage():
            parts.append(vocabulary.datatypes[above])
            why.append(Statement("subtype", f"{each.name} is a subtype of {above.name}"))
    values = parts[0] if len(parts) == 1 else m.DataIntersectionOf(tuple(parts))
    if each in vocabulary.datatypes:
        out.add(m.DatatypeDefinition(vocabulary.datatypes[each], values), *why)
        return
    lifted, holder = vocabulary.classes[each], vocabulary.holders[each]
    out.add(m.SubClassOf(lifted, some(holder, values)), *why)
    if not each.supertypes:
        same = Statement("implicit", f"each {each.name} is one value")
        out.declare(holder, f"the value of {each.name}")
        out.add([m.DataPropertyDomain(holder, lifted), functional(holder)], same)
        add_key(out, lifted, [holder], f"{each.name} key", same)


def _subtype(out: Translation, fact: orm.FactType) -> None:
    sub, sup = (role.player for role in fact.roles)
    classes, why = out.vocabulary.classes, Statement("subtype", fact_text(fact))
    if sub in classes and sup in classes:
        out.add(m.SubClassOf(classes[sub], classes[sup]), why)
        if sub in sup.lineage():
            loop = Statement("implicit", f"subtypes are proper, but {sub.name} is thus a subtype of itself")
            out.add(m.SubClassOf(classes[sub], NOTHING), why, loop)
    elif sub.is_value != sup.is_value:
        out.leave_out(f'"{why.text}"', "one is an entity type and the other a value type")


def _ends(out: Translation, of: Property, start: m.Class, end: orm.Role | None, why: Statement) -> None:
    filler = THING if end is None else out.vocabulary.range_of(end.player)
    if isinstance(of, m.DataProperty) and isinstance(filler, m.Datatype):
        out.add([m.DataPropertyDomain(of, start), m.DataPropertyRange(of, filler)], why)
    elif isinstance(of, m.ObjectProperty) and isinstance(filler, m.Class):
        out.add([m.ObjectPropertyDomain(of, start), m.ObjectPropertyRange(of, filler)], why)


def _fact_statement(fact: orm.FactType) -> Statement:
    return Statement("fact type", f'there is the fact type "{fact_text(fact)}"')


def _property(out: Translation, fact: orm.FactType) -> None:
    vocabulary, why = out.vocabulary, _fact_statement(fact)
    start, forward = vocabulary.properties[fact]
    end = fact.other(start) if len(fact.roles) == 2 else None
    reading = reading_from(start)
    out.declare(forward, reading_text(reading) if reading else fact_text(fact), fact.notes)
    _ends(out, forward, vocabulary.classes[start.player], end, why)
    if isinstance(forward, m.ObjectProperty) and end is not None and fact in vocabulary.inverses:
        backward = vocabulary.inverses[fact]
        out.declare(backward, reading_text(reading_from(end) or fact.readings[0]))
        out.add(m.InverseObjectProperties(backward, forward), why)
    if fact in vocabulary.players:
        out.declare(vocabulary.players[fact], role_text(start))
        out.add(m.EquivalentClasses((vocabulary.players[fact], some(forward))), why)
    if fact in vocabulary.reified and isinstance(forward, m.ObjectProperty):
        _shortcut(out, fact, forward, start, end)


def _shortcut(
    out: Translation, fact: orm.FactType, forward: m.ObjectProperty, start: orm.Role, end: orm.Role | None
) -> None:
    """The property of an objectified fact type follows from the objects, and needs them."""
    vocabulary = out.vocabulary
    why = Statement("objectification", f'{vocabulary.reified[fact].name} objectifies "{fact_text(fact)}"')
    first, second = vocabulary.links[start], vocabulary.links[end or start]
    assert isinstance(first, m.ObjectProperty) and isinstance(second, m.ObjectProperty)
    if end is None:
        out.add(m.EquivalentClasses((some(forward), some(m.ObjectInverseOf(first)))), why)
    elif not out.for_reasoning:
        out.add(m.SubPropertyChainOf((m.ObjectInverseOf(first), second), forward), why)
        query = Query(orm.Join([{start: 0, end: 1}], [0, 1]), vocabulary)
        out.rule(
            why._replace(name=vocabulary.reified[fact].name),
            [f"K objectified({query.head()}) :- {query.body(out.names)}."],
            f"K {out.names.short(forward.iri)}({query.head()}), not objectified({query.head()})",
            map(query.name, query.columns),
        )


def _reified(out: Translation, fact: orm.FactType) -> None:
    vocabulary, why = out.vocabulary, _fact_statement(fact)
    name = vocabulary.reified[fact].name
    whole = vocabulary.classes[vocabulary.reified[fact]]
    out.declare(whole, name, [fact_text(fact), *fact.notes])
    inner = [
        constraint.roles
        for constraint in out.model.constraints
        if constraint.kind == "uniqueness" and constraint.roles and set(constraint.roles) <= set(fact.roles)
    ]
    if not inner:
        once = Statement("implicit", f'no fact of "{fact_text(fact)}" occurs twice')
        add_key(out, whole, [vocabulary.links[role] for role in fact.roles], f"{name} key", once)
    for role in fact.roles:
        link = vocabulary.links[role]
        out.declare(link, role_text(role))
        _ends(out, link, whole, role, why)
        out.add([m.SubClassOf(whole, some(link, vocabulary.range_of(role.player))), functional(link)], why)
        if inner and not any(role in roles for roles in inner):  # or else a key sees to this
            query = Query(orm.Join([{role: 0}], [0]), vocabulary)
            query.columns = [query.edges[0].start]
            text = f"each {name} has one {player_text(role)}"
            limit_by_rule(out, query, [0], 1, 1, Statement("fact type", text, out.names.short(link.iri)[1:]))
