"""The sample population of a NORMA file."""

from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.norma_constraints import culture_free
from owlk_store.mappings.orm.norma_index import Index


def read_samples(index: Index, top: Element) -> None:
    instances: dict[str, orm.Instance] = {}
    entities: list[tuple[Element, orm.Instance]] = []
    for owner in top.find_all("Objects/*"):
        for element in owner.find_all("Instances/*"):
            instance = orm.Instance(index.target(owner, "id", index.types, "an object type"))
            index.enter(element, "id", instances, instance)
            if instance.type.is_value:
                invariant, typed = element.find("InvariantValue"), element.find("Value")
                instance.value = culture_free(invariant.text if invariant else "") or (
                    typed.text if typed else ""
                )
            else:
                entities.append((element, instance))
            if instance.type not in index.booleans:
                index.model.instances.append(instance)

    # A role lists who plays it, and both entities and facts refer to the entries of that list.
    entries: dict[str, tuple[orm.Role | None, orm.Instance]] = {}
    for owner in top.find_all("Facts/*/FactRoles/*"):
        for element in owner.find_all("RoleInstances/*"):
            player = index.target(element, "ref", instances, "an instance")
            entries[element.get("id")] = (index.roles.get(owner.get("id")), player)

    def parts(element: Element, name: str) -> list[tuple[orm.Role, orm.Instance]]:
        found = (index.target(each, "ref", entries, "a role instance") for each in element.find_all(name))
        return [(role, player) for role, player in found if role is not None]

    samples: dict[str, orm.SampleFact] = {}
    for owner in top.find_all("Facts/*"):
        if fact := index.facts.get(owner.get("id")):
            for element in owner.find_all("Instances/*"):
                players = parts(element, "RoleInstances/*")
                sample = orm.SampleFact(fact, {r: p for r, p in players if p.type not in index.booleans})
                samples[element.get("id")] = sample
                index.model.samples.append(sample)

    for element, instance in entities:
        for each in element.find_all("SupertypeInstance"):
            instance.same_as = index.target(each, "ref", instances, "an instance")
        for role, player in parts(element, "RoleInstances/EntityTypeRoleInstance"):
            instance.identified_by.append(player)
            _identify(index.model, instance, role, player)
        for each in element.find_all("RoleInstances/EntityTypeUnaryRoleInstance"):
            if unary := index.roles.get(each.get("ref")):
                index.model.samples.append(orm.SampleFact(unary.fact, {unary: instance}))
        for each in element.find_all("ObjectifiedInstance"):
            objectified = samples.get(each.get("ref"))
            if objectified is not None and objectified.fact.itself is not None:
                instance.identified_by = instance.identified_by or list(objectified.players.values())
                objectified.players[objectified.fact.itself] = instance


def _identify(model: orm.Model, instance: orm.Instance, role: orm.Role, player: orm.Instance) -> None:
    """Add the fact that a part of an identifier stands for."""
    fact = role.fact
    if fact.itself is not None and fact.itself.player is instance.type:
        return  # The fact that it objectifies says this.
    if len(fact.roles) == 1:
        if (player.value or "true").lower() == "true":
            model.samples.append(orm.SampleFact(fact, {role: instance}))
    else:
        model.samples.append(orm.SampleFact(fact, {fact.other(role): instance, role: player}))
