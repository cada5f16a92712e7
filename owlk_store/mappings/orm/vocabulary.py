"""The class, datatype or property that stands for each part of a model."""

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.naming import Namer, reading_from
from owlk_store.mappings.orm.wording import fact_text
from owlk_store.owl import model as m

Property = m.ObjectProperty | m.DataProperty


class Vocabulary:
    """A fact type is a property, unless it is reified: a class with a property for each role.

    A value type is a datatype, unless it is lifted: a class whose instances each hold one value. That is
    for what OWL cannot say of a literal. `for_reasoning` also lifts those that rules could do without.
    """

    def __init__(self, model: orm.Model, namespace: str, for_reasoning: bool) -> None:
        self.namer = namer = Namer(namespace, model.is_numbered)
        self.facts = [fact for fact in model.fact_types if not fact.is_subtyping]
        self.reified = _reified(model, self.facts)
        self._unique = {c.roles[0] for c in model.constraints if c.most == 1 and _is_on_one_role(c)}
        self.mandatory = {
            c.roles[0] for c in model.constraints if c.kind == "mandatory" and len(c.roles) == 1
        }
        lifted = self._lifted(model, for_reasoning)

        hidden = {fact.itself.player for fact in self.facts if fact.itself and fact not in self.reified}
        self.classes: dict[orm.ObjectType, m.Class] = {}
        self.datatypes: dict[orm.ObjectType, m.Datatype] = {}
        for each in dict.fromkeys([*model.object_types, *self.reified.values()]):
            if each.is_value and each not in lifted:
                self.datatypes[each] = m.Datatype(namer.fresh(each.name))
            elif each not in hidden:
                self.classes[each] = m.Class(namer.fresh(each.name))

        #: For each lifted value type, the property that holds the value. Subtypes share it.
        self.holders: dict[orm.ObjectType, m.DataProperty] = {}
        for each in (each for each in model.object_types if each in lifted):
            top = each.lineage()[-1]
            if top not in self.holders:
                self.holders[top] = m.DataProperty(namer.fresh(f"{top.name} value"))
            self.holders[each] = self.holders[top]

        #: For each unary or binary that has a property, the role that it starts from, and the property.
        self.properties: dict[orm.FactType, tuple[orm.Role, Property]] = {}
        self.inverses: dict[orm.FactType, m.ObjectProperty] = {}
        self.links: dict[orm.Role, Property] = {}
        #: The class of those who play the first role, where no class of an object type is just that.
        self.players: dict[orm.FactType, m.Class] = {}
        namer.expect(self.facts)
        for fact in self.facts:
            self._name(fact)

    def _name(self, fact: orm.FactType) -> None:
        namer, roles = self.namer, fact.roles
        if fact in self.reified:
            for role in roles:
                name = f"{self.reified[fact].name} {role.name or role.player.name}"
                self.links[role] = self._property(namer.fresh(name), role)
            if len(roles) > 2 or any(role.player in self.datatypes for role in roles):
                return
        order = fact.readings[0].roles if fact.readings else roles
        start = next(role for role in order if role.player in self.classes)
        end = fact.other(start) if len(roles) == 2 else start
        self.properties[fact] = start, self._property(namer.property_from(start), end)
        if end is not start and end.player in self.classes and reading_from(end):
            self.inverses[fact] = m.ObjectProperty(namer.property_from(end))
        if fact not in self.reified and (end is start or self.mandatory.isdisjoint(roles)):
            self.players[fact] = m.Class(namer.fresh(f"{fact_text(fact)} role"))

    def _property(self, iri: str, end: orm.Role) -> Property:
        return m.DataProperty(iri) if end.player in self.datatypes else m.ObjectProperty(iri)

    def _lifted(self, model: orm.Model, for_reasoning: bool) -> set[orm.ObjectType]:
        wanted = {
            (fact.readings[0].roles if fact.readings else fact.roles)[0].player
            for fact in self.facts
            if fact not in self.reified and all(role.player.is_value for role in fact.roles)
        }
        for constraint in model.constraints:
            on_subtypes = len(constraint.roles) > 1 and any(r.fact.is_subtyping for r in constraint.roles)
            if constraint.kind == "uniqueness":
                needs = [role for role in constraint.roles if not self.is_single(role)]
            else:
                needs = [] if constraint.kind == "value" else constraint.roles
            if on_subtypes or for_reasoning:
                wanted.update(role.player for role in needs)
            if for_reasoning:
                joins = (join for sequence in constraint.sequences for join in sequence.joins)
                if constraint.kind == "cardinality" and constraint.on_type:
                    wanted.add(constraint.on_type)
                elif constraint.kind != "uniqueness":
                    wanted.update(role.player for join in joins for use in join.uses for role in use)
        tops = {above for each in wanted for above in each.lineage()}
        return {each for each in model.object_types if each.is_value and tops.intersection(each.lineage())}

    def is_single(self, role: orm.Role) -> bool:
        """Whether the property that leads to this role has at most one value."""
        fact = role.fact
        return fact in self.reified or len(fact.roles) == 1 or fact.other(role) in self._unique

    def leading_to(self, role: orm.Role) -> m.PropertyExpression | None:
        """From the fact if it is reified, or else from the opposite role. None is from a literal."""
        if role.fact in self.reified:
            return self.links[role]
        start, forward = self.properties[role.fact]
        return inverse(forward) if role is start else forward

    def range_of(self, of: orm.ObjectType) -> m.Class | m.Datatype:
        return self.classes.get(of) or self.datatypes[of]


def inverse(expression: m.PropertyExpression) -> m.ObjectPropertyExpression | None:
    if isinstance(expression, m.DataProperty):
        return None
    return expression.property if isinstance(expression, m.ObjectInverseOf) else m.ObjectInverseOf(expression)


def _is_on_one_role(constraint: orm.Constraint) -> bool:
    return constraint.kind in ("uniqueness", "frequency") and len(constraint.roles) == 1


def _reified(model: orm.Model, facts: list[orm.FactType]) -> dict[orm.FactType, orm.ObjectType]:
    """An objectification that a tool only implies counts if the model makes use of it."""
    used = {role.player for fact in model.fact_types for role in fact.roles}
    for constraint in model.constraints:
        if len(constraint.roles) > 1:
            used.update(role.player for role in constraint.roles)
        for join in (join for sequence in constraint.sequences for join in sequence.joins):
            used.update(role.player for use in join.uses for role in use)
            used.update(each for each, _ in join.types)
        if constraint.on_type is not None:
            used.add(constraint.on_type)
    reified = {}
    for fact in facts:
        whole = fact.itself.player if fact.itself else None
        if whole is not None and (len(fact.roles) > 2 or not whole.is_implied or whole in used):
            reified[fact] = whole
        elif len(fact.roles) > 2:
            name = "".join(word[0].upper() + word[1:] for word in fact_text(fact).replace("…", "").split())
            reified[fact] = orm.ObjectType(fact.id, name, is_implied=True)
    return reified
