"""The constraints of a NORMA file."""

import re
from typing import Final

from owlk_store.formats.document import LeftOut
from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.elements import flag
from owlk_store.mappings.orm.norma_index import Index
from owlk_store.mappings.orm.norma_paths import read_joins

#: By the end of an element's name: the schema of January 2006 has `ExternalUniquenessConstraint`.
_KINDS: Final[dict[str, orm.Kind]] = {
    "UniquenessConstraint": "uniqueness",
    "MandatoryConstraint": "mandatory",
    "FrequencyConstraint": "frequency",
    "SubsetConstraint": "subset",
    "EqualityConstraint": "equality",
    "ExclusionConstraint": "exclusion",
    "RingConstraint": "ring",
    "ValueComparisonConstraint": "comparison",
}
_OPERATORS: Final = {
    "Equal": "=",
    "NotEqual": "!=",
    "LessThan": "<",
    "LessThanOrEqual": "<=",
    "GreaterThan": ">",
    "GreaterThanOrEqual": ">=",
}
_DEONTIC: Final = "it is deontic: it says what ought to hold, and data may break it"
_IMPLIED: Final = "an object type is a class whose instances need play no role, whether independent or not"


def read_constraints(index: Index, top: Element) -> None:
    model = index.model
    identifies: dict[str, orm.ObjectType] = {}
    for element in top.find_all("Objects/*"):
        made = index.target(element, "id", index.types, "an object type")
        if made not in index.booleans:
            _restrictions(index, element, made)
        identifies |= {each.get("ref"): made for each in element.find_all("PreferredIdentifier")}
    for element in top.find_all("Facts/Fact/FactRoles/*"):
        if (role := index.roles.get(element.get("id"))) and element.get("id") not in index.hidden_roles:
            _restrictions(index, element, role)
    inside = [each for each in top.find_all("Facts/*/InternalConstraints/*") if each.children]
    implied = 0
    for element in inside + top.find_all("Constraints/*") + top.find_all("ExternalConstraints/*"):
        if flag(element, "IsImplied") and element.name == "MandatoryConstraint":
            implied += 1
            continue
        name = element.get("Name") or f"{element.name}{element.line}"
        try:
            constraint = _constraint(index, element, name)
        except orm.Unmappable as reason:
            model.left_out.append(LeftOut(f"the constraint {name}", str(reason)))
            if str(reason) != _DEONTIC and not isinstance(reason, orm.Malformed):
                roles = (index.roles.get(each.get("ref")) for each in element.walk() if each.name == "Role")
                model.unread.append((name, [role for role in roles if role is not None]))
            continue
        for each in element.find_all("PreferredIdentifierFor"):
            identifies[element.get("id")] = index.target(each, "ref", index.types, "an object type")
        if constraint.kind == "uniqueness" and element.get("id") in identifies:
            constraint.is_preferred = True
            identifies[element.get("id")].identifier = constraint.roles
        model.constraints.append(constraint)
    if implied:
        what = f"{implied} mandatory constraint{'s' * (implied > 1)} that NORMA implies"
        model.left_out.append(LeftOut(what, _IMPLIED))


def _constraint(index: Index, element: Element, name: str) -> orm.Constraint:
    if element.get("Modality") == "Deontic":
        raise orm.Unmappable(_DEONTIC)
    kind = next((kind for ending, kind in _KINDS.items() if element.name.endswith(ending)), None)
    if kind is None:
        raise orm.Unmappable(f"a <{element.name}> has no mapping")
    constraint = orm.Constraint(name, kind)
    for sequence in element.find_all("RoleSequence") + element.find_all("RoleSequences/*"):
        references = [each for each in sequence.children if each.get("ref")]
        roles = [index.role(each) for each in references]
        constraint.sequences.append(orm.RoleSequence(roles, read_joins(index, sequence, references)))
    if kind == "ring":
        constraint.rings = orm.ring_parts(element.get("Type"))
    elif kind == "comparison":
        if element.get("Operator") not in _OPERATORS:
            raise orm.Malformed(f"its operator, {element.get('Operator')!r}, is no comparison")
        constraint.operator = _OPERATORS[element.get("Operator")]
    elif kind == "frequency":
        constraint.least = index.number(element, "MinFrequency", 1)
        constraint.most = index.number(element, "MaxFrequency", 0)
    return constraint


def _restrictions(index: Index, element: Element, owner: orm.ObjectType | orm.Role) -> None:
    """The value and cardinality constraints, which are inside what they are on."""
    holders = ("ValueRestriction", "ValueConstraint", "CardinalityRestriction")
    for given in (each for holder in holders for each in element.find_all(f"{holder}/*")):
        name = given.get("Name") or f"{given.name}{given.line}"
        if given.get("Modality") == "Deontic":
            index.model.left_out.append(LeftOut(f"the constraint {name}", _DEONTIC))
            continue
        constraint = orm.Constraint(name, "cardinality" if "Cardinality" in given.name else "value")
        for each in given.walk():
            if each.name == "ValueRange" and constraint.kind == "value":
                low_open, high_open = (each.get(f"{end}Inclusion") == "Open" for end in ("Min", "Max"))
                constraint.ranges.append(orm.Range(_end(each, "Min"), _end(each, "Max"), low_open, high_open))
            elif each.name == "CardinalityRange" and constraint.kind == "cardinality":
                unbounded = each.get("To", "-1").strip().startswith("-")
                high = "" if unbounded else str(index.number(each, "To", 0))
                constraint.ranges.append(orm.Range(str(index.number(each, "From", 0)), high))
        if isinstance(owner, orm.Role):
            constraint.sequences.append(orm.RoleSequence([owner]))
        else:
            constraint.on_type = owner
        index.model.constraints.append(constraint)


def _end(element: Element, end: str) -> str:
    return culture_free(element.get(f"Invariant{end}Value")) or element.get(f"{end}Value")


def culture_free(invariant: str) -> str:
    """A value in .NET's invariant culture, whose dates have the month first."""
    return re.sub(r"^(\d\d)/(\d\d)/(\d{4})(?= \d\d:\d\d:\d\d$)", r"\3-\1-\2", invariant)
