"""Reads the XML that Orthogonal Toolbox exports from Visio."""

import re
from typing import Final

from owlk_store.formats.document import LeftOut, Source
from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.elements import Attributes, flag
from owlk_store.mappings.orm.values import datatype_named
from owlk_store.mappings.orm.wording import fact_text

_KINDS: Final[dict[str, orm.Kind]] = {
    "uniqueness": "uniqueness",
    "mandatory": "mandatory",
    "frequency": "frequency",
    "subset": "subset",
    "equality": "equality",
    "exclusion": "exclusion",
    "ring": "ring",
}
_READ: Final = {"Roles", "Objects", "Facts", "Constraints", "PlayedRoles", "Supertypes", "Subtypes"} | {
    "ObjectNotes",
    "FactRoles",
    "FactReadings",
    "FactConstraints",
    "FactNotes",
}
_VALUE: Final = r"""'(?:[^']|'')*'|"[^"]*"|(?:(?!\.\.)[^,])*"""
_RANGE: Final = re.compile(rf"\s*({_VALUE})\s*(?:(\.\.)\s*({_VALUE})\s*)?(?:,|\Z)")


def read_orthogonal(source: Source, root: Element) -> orm.Model:
    parts = root.find_all("ORMSourceModels/ORMSourceModel")
    if not parts:
        message = "expected an <ORMSourceModel> in <ORMSourceModels>: this export has no ORM model"
        raise source.error(message, root.line, root.column)
    model = orm.Model(re.split(r"[\\/]", parts[0].get("FileName"))[-1].removesuffix(".vsd"), is_numbered=True)
    earlier: dict[str, orm.ObjectType] = {}
    for part in parts:
        _Reader(source, model, earlier).read(part)
        earlier = {each.name: each for each in model.object_types}
    for other in root.children:
        if other.name != "ORMSourceModels" and other.children:
            model.left_out.append(LeftOut(f"<{other.name}> at line {other.line}", "it is no ORM model"))
    return model


class _Reader(Attributes):
    """Ids belong to one source model. Object types of one name in several are one."""

    def __init__(self, source: Source, model: orm.Model, earlier: dict[str, orm.ObjectType]) -> None:
        super().__init__(source)
        self._model = model
        self._earlier = earlier
        self._types: dict[str, orm.ObjectType] = {}
        self._facts: dict[str, orm.FactType | None] = {}
        self._role_elements: dict[str, Element] = {}
        self._roles: dict[str, orm.Role] = {}

    def read(self, part: Element) -> None:
        self._list_unread(part, "the model")
        for element in part.find_all("Roles/Role"):
            self.enter(element, "RoleID", self._role_elements, element)
        objects = part.find_all("Objects/Object")
        for element in objects:
            self._object_type(element)
        for element in part.find_all("Facts/Fact"):
            self.enter(element, "FactID", self._facts, self._fact_type(element))
        for element in objects:
            self._links(element)
        for element in part.find_all("Constraints/Constraint"):
            name = f"{element.get('ConstraintType')}{self.required(element, 'ConstraintID')}"
            try:
                self._model.constraints.append(self._constraint(element, name))
            except orm.Unmappable as reason:
                self._model.left_out.append(LeftOut(f"the constraint {name}", str(reason)))

    def _list_unread(self, element: Element, owner: str) -> None:
        for child in element.children:
            if child.name not in _READ and (child.children or child.text.strip()):
                self._model.left_out.append(LeftOut(f"<{child.name}> of {owner}", "this element is not read"))

    def _object_type(self, element: Element) -> None:
        name = self.required(element, "ObjectName")
        made = self._earlier.get(name)
        if made is None:
            made = orm.ObjectType(element.get("ObjectID"), name, "value" in element.get("ObjectKind").lower())
            self._model.object_types.append(made)
        self.enter(element, "ObjectID", self._types, made)
        made.datatype = made.datatype or datatype_named(element.get("ConceptualDatatype"))
        if length := re.search(r"\((\d{1,9})\)", element.get("ConceptualDatatype")):
            made.length = int(length[1])
        made.notes += [note.text.strip() for note in element.find_all("ObjectNotes") if note.text.strip()]
        if values := element.get("AllowableValues").strip():
            constraint = orm.Constraint(f"Values{made.id}", "value", on_type=made)
            try:
                constraint.ranges = _ranges(values)
                self._model.constraints.append(constraint)
            except orm.Unmappable as reason:
                self._model.left_out.append(LeftOut(f"the values of {name}", str(reason)))
        self._list_unread(element, name)
        self._list_derivation(element, name)

    def _list_derivation(self, element: Element, owner: str) -> None:
        rules = (text for key, text in element.attributes.items() if re.search("Derivation|Definition", key))
        if any(text.strip() not in ("", "None") for text in rules) or "Derived" in element.get("Storage"):
            self._model.left_out.append(LeftOut(f"the derivation rule of {owner}", orm.DERIVED))

    def _links(self, element: Element) -> None:
        made = self._types[element.get("ObjectID").strip()]
        for above in element.find_all("Supertypes/Supertype"):
            supertype = self.target(above, "SupertypeObjectID", self._types, "an object type")
            if supertype not in made.supertypes:
                self._model.add_subtyping(made.id, made, supertype)
        if element.get("NestedPredicateFactID") and (
            fact := self.target(element, "NestedPredicateFactID", self._facts, "a fact type")
        ):
            fact.objectify(made)

    def _fact_type(self, element: Element) -> orm.FactType | None:
        fact = orm.FactType(self.required(element, "FactID"))
        roles = [
            self.target(each, "FactRoleID", self._role_elements, "a role")
            for each in element.find_all("FactRoles/FactRole")
        ]
        roles.sort(key=lambda role: self.number(role, "PredicatePosition", 0))
        if not roles or any(role.get("RolePlayerObjectID", "0").strip() in ("", "0") for role in roles):
            self._model.left_out.append(LeftOut(f"the fact type at line {element.line}", orm.NO_PLAYER))
            return None
        for role in roles:
            player = self.target(role, "RolePlayerObjectID", self._types, "an object type")
            id = role.get("RoleID").strip()
            self._roles[id] = fact.add_role(id, player, role.get("RoleName"))
        for place, role in enumerate(roles):
            if text := role.get("RoleReading").strip():
                order = fact.roles[::-1] if place else fact.roles
                if not place or len(roles) == 2:
                    fact.readings.append(orm.Reading(tuple(order), _with_places(text, len(roles))))
        fact.notes += [note.text.strip() for note in element.find_all("FactNotes") if note.text.strip()]
        self._model.fact_types.append(fact)
        self._list_unread(element, f'"{fact_text(fact)}"')
        self._list_derivation(element, f'"{fact_text(fact)}"')
        return fact

    def _constraint(self, element: Element, name: str) -> orm.Constraint:
        kind = _KINDS.get(element.get("ConstraintType").lower().removeprefix("disjunctive").strip())
        if kind is None:
            raise orm.Unmappable("this kind of constraint has no mapping")
        sequences = []
        given = element.find_all("RoleSequences/RoleSequence")
        for sequence in sorted(given, key=lambda each: self.number(each, "SequenceNumber", 0)):
            items = sequence.find_all("RoleSequenceItems/RoleSequenceItem")
            items.sort(key=lambda item: self.number(item, "SequencePositionNumber", 0))
            roles = [self.target(i, "RoleSequenceItemRoleID", self._role_elements, "a role") for i in items]
            if any(role.get("RoleID").strip() not in self._roles for role in roles):
                raise orm.Unmappable(orm.LOST_ROLE)
            sequences.append(orm.RoleSequence([self._roles[role.get("RoleID").strip()] for role in roles]))
        constraint = orm.Constraint(name, kind, sequences, is_preferred=flag(element, "IsPrimaryReference"))
        if kind not in ("subset", "equality", "exclusion"):
            constraint.sequences = [orm.RoleSequence(constraint.roles)]
        if kind == "ring":
            constraint.rings = orm.ring_parts(element.get("RingConstraintType"))
        elif kind == "frequency":
            constraint.least = self.number(element, "MinimumFrequency", 1)
            unbounded = element.get("MaximumFrequency").strip().startswith("-")
            constraint.most = 0 if unbounded else self.number(element, "MaximumFrequency", 0)
        elif constraint.is_preferred and constraint.roles:
            first = constraint.roles[0]
            if first.fact.itself is not None and all(role.fact is first.fact for role in constraint.roles):
                first.fact.itself.player.identifier = constraint.roles
            elif len(first.fact.roles) == 2 and first.fact.other(first) not in constraint.roles:
                first.fact.other(first).player.identifier = constraint.roles
        return constraint


def _with_places(text: str, arity: int) -> str:
    """Visio writes `...` for each role, but may leave out the first and the last."""
    pieces = text.replace("…", "...").split("...")
    if len(pieces) <= arity and pieces[0].strip():
        pieces.insert(0, "")
    pieces += [""] * (arity + 1 - len(pieces))
    return pieces[0] + "".join(f" {{{place}}} {piece}" for place, piece in enumerate(pieces[1:]))


def _ranges(text: str) -> list[orm.Range]:
    """A list such as `'A', 'B'` or `1 .. 7, 9`."""

    def unquoted(value: str) -> str:
        value = value.strip()
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        return value[1:-1].replace("''", "'") if quoted else value

    text = text[1:-1].strip() if text[0] + text[-1] == "{}" else text
    ranges, offset = [], 0
    while offset < len(text):
        found = _RANGE.match(text, offset)
        if found is None:
            raise orm.Unmappable(f"{text!r} is no list of values and ranges")
        ranges.append(orm.Range(unquoted(found[1]), unquoted(found[3] if found[2] else found[1])))
        offset = found.end()
    return ranges
