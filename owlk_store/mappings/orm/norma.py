"""Reads NORMA's `.orm` files. Elements go by their local names, so the version of the schema is no matter."""

from typing import Final

from owlk_store.formats.document import LeftOut, Source
from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.elements import flag
from owlk_store.mappings.orm.norma_constraints import read_constraints
from owlk_store.mappings.orm.norma_index import Index
from owlk_store.mappings.orm.norma_samples import read_samples
from owlk_store.mappings.orm.values import datatype_named
from owlk_store.mappings.orm.wording import fact_text

_NOTES: Final = ("Definitions", "Descriptions", "Notes", "ModelNotes")
#: The parts of a model that are read, or that only serve other parts.
_KNOWN: Final = {"Objects", "Facts", "Constraints", "ExternalConstraints", "DataTypes", "Functions"} | {
    "CustomReferenceModes",
    "ReferenceModeKinds",
    "ModelErrors",
    *_NOTES,
}


def read_norma(source: Source, root: Element) -> orm.Model:
    top = root if root.name == "ORMModel" else root.find("ORMModel")
    if top is None:
        raise source.error(f"expected an <ORMModel> in <{root.name}>", root.line, root.column)
    index = Index(source, orm.Model(top.get("Name"), notes=_notes(top)))
    datatypes = {each.get("id"): each.name for each in top.find_all("DataTypes/*")}
    objects, facts = top.find_all("Objects/*"), top.find_all("Facts/*")
    for element in objects:
        _object_type(index, element, datatypes)
    for element in facts:
        if element.name != "ImpliedFact":
            _fact_type(index, element)
    for element in objects:
        for nested in element.find_all("NestedPredicate"):
            made = index.target(element, "id", index.types, "an object type")
            made.is_implied = flag(nested, "IsImplied")
            if fact := index.target(nested, "ref", index.facts, "a fact type"):
                fact.objectify(made)
    for element in facts:
        if element.name == "ImpliedFact":
            _link(index, element)
    read_constraints(index, top)
    read_samples(index, top)
    others = [each for each in top.children if each.name not in _KNOWN]
    others += [each for each in root.children if each is not top and root is not top]
    if names := dict.fromkeys(f"<{each.name}>" for each in others):
        reason = "diagrams, settings and generated schemas are no part of the conceptual model"
        index.model.left_out.append(LeftOut(", ".join(names), reason))
    return index.model


def _notes(element: Element) -> list[str]:
    texts = (text.text.strip() for name in _NOTES for text in element.find_all(f"{name}/*/Text"))
    return [text for text in texts if text]


def _object_type(index: Index, element: Element, datatypes: dict[str, str]) -> None:
    name = element.get("Name").strip() or "Unnamed"
    made = orm.ObjectType(element.get("id"), name, element.name == "ValueType", notes=_notes(element))
    index.enter(element, "id", index.types, made)
    if flag(element, "IsImplicitBooleanValue"):
        index.booleans.add(made)
        return
    index.model.object_types.append(made)
    for datatype in element.find_all("ConceptualDataType"):
        made.datatype = datatype_named(datatypes.get(datatype.get("ref"), ""))
        if made.datatype == "string" and not datatype.get("Length").startswith("-"):
            made.length = index.number(datatype, "Length", 0)
    if any("Derivation" in child.name for child in element.children):
        index.model.left_out.append(LeftOut(f"the derivation rule of {name}", orm.DERIVED))


def _fact_type(index: Index, element: Element) -> None:
    roles = element.find_all("FactRoles/*")
    found = [role.find("RolePlayer") for role in roles]
    players = [index.target(each, "ref", index.types, "an object type") for each in found if each is not None]
    is_subtyping = element.name == "SubtypeFact"
    if len(players) < len(roles) or index.booleans.issuperset(players) or (is_subtyping and len(roles) != 2):
        name = element.get("_Name") or element.get("Name") or f"at line {element.line}"
        index.model.left_out.append(LeftOut(f"the fact type {name}", orm.NO_PLAYER))
        index.enter(element, "id", index.facts, None)
        for role in roles:
            index.enter(role, "id", index.roles, None)
        return
    if is_subtyping:
        if roles[0].name == "SupertypeMetaRole":
            roles, players = roles[::-1], players[::-1]
        fact = index.model.add_subtyping(element.get("id"), *players)
        for role, made in zip(roles, fact.roles, strict=True):
            index.enter(role, "id", index.roles, made)
    else:
        fact = orm.FactType(element.get("id"), notes=_notes(element))
        index.model.fact_types.append(fact)
        for role, player in zip(roles, players, strict=True):
            if player not in index.booleans:
                index.enter(role, "id", index.roles, fact.add_role(role.get("id"), player, role.get("Name")))
        # Older versions store a unary as a binary with a hidden boolean, whose role stands for the real one.
        for role, player in zip(roles, players, strict=True):
            if player in index.booleans:
                index.enter(role, "id", index.roles, fact.roles[0])
                index.hidden_roles.add(role.get("id"))
        _readings(index, element, fact)
    index.enter(element, "id", index.facts, fact)
    if any("Derivation" in child.name for child in element.children):
        index.model.left_out.append(LeftOut(f'the derivation rule of "{fact_text(fact)}"', orm.DERIVED))


def _readings(index: Index, element: Element, fact: orm.FactType) -> None:
    for order in element.find_all("ReadingOrders/ReadingOrder"):
        given = [index.target(ref, "ref", index.roles, "a role") for ref in order.find_all("RoleSequence/*")]
        roles = tuple(dict.fromkeys(role for role in given if role is not None))
        if set(roles) == set(fact.roles):
            texts = order.find_all("Readings/Reading/Data")
            fact.readings += [orm.Reading(roles, text.text) for text in texts if text.text.strip()]


def _link(index: Index, element: Element) -> None:
    """A fact type that NORMA adds between an objectified type and the player of one of its roles."""
    roles = element.find_all("FactRoles/*")
    far = {each: each.find("Role") or each.find("UnaryRole") for each in roles}
    reals = [index.target(ref, "ref", index.roles, "a role") for ref in far.values() if ref is not None]
    real = reals[0] if reals else None
    for each in roles:
        if far[each] is None and real is not None:
            index.enter(each, "id", index.roles, real.fact.itself)
        else:
            index.enter(each, "id", index.roles, real)
