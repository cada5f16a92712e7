"""Small models for the tests, written as NORMA writes them."""

import re
from xml.sax.saxutils import escape, quoteattr

DATATYPES = {"text": "VariableLengthText", "integer": "SignedIntegerNumeric", "date": "DateTemporal"}


def tag(element, *children, **attributes):
    given = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    if not children:
        return f"<orm:{element}{given} />"
    inside = "\n".join(children).replace("\n", "\n  ")
    return f"<orm:{element}{given}>\n  {inside}\n</orm:{element}>"


def text(element, content):
    return f"<orm:{element}>{escape(content)}</orm:{element}>"


def values(element, name, allowed):
    ends = [each if isinstance(each, tuple) else (each, each) for each in allowed]
    ranges = tag("ValueRanges", *(tag("ValueRange", MinValue=low, MaxValue=high) for low, high in ends))
    return tag("ValueRestriction", tag(element, ranges, Name=name))


class Norma:
    """An object type's id is its name. Methods that add roles return their ids."""

    def __init__(self, *entities, name="Test"):
        self.name = name
        self.objects = {each: ("EntityType", []) for each in entities}
        self.facts = []
        self.constraints = []

    def value(self, name, datatype="text", allowed=()):
        parts = [tag("ConceptualDataType", ref=datatype)]
        parts += [values("ValueConstraint", f"{name}Values", allowed)] if allowed else []
        self.objects[name] = ("ValueType", parts)

    def entity(self, name, mode, datatype="text", allowed=()):
        """An entity type with a reference mode."""
        self.objects[name] = ("EntityType", [])
        self.value(name + mode, datatype, allowed)
        own, value = self.fact(f"<{name}> has <{name}{mode}>")
        self.unique(own).mandatory(own).unique(value, identifies=name)

    def fact(self, reading, objectified=None, implied=False, inside=None, extra=()):
        """`reading` has the players in angle brackets. `inside` adds XML to the role at each place."""
        id, players = f"f{len(self.facts) + 1}", re.findall("<(.*?)>", reading)
        ids = [f"{id}r{place + 1}" for place in range(len(players))]
        places = iter(range(len(players)))
        data = text("Data", re.sub("<.*?>", lambda _: f"{{{next(places)}}}", reading))
        order = tag("RoleSequence", *(tag("Role", ref=each) for each in ids))
        roles = [
            tag("Role", tag("RolePlayer", ref=player), *(inside or {}).get(place, ()), id=ids[place])
            for place, player in enumerate(players)
        ]
        readings = tag("ReadingOrders", tag("ReadingOrder", tag("Readings", tag("Reading", data)), order))
        self.facts.append(tag("Fact", tag("FactRoles", *roles), readings, *extra, id=id))
        if objectified:
            nested = tag("NestedPredicate", ref=id, IsImplied=str(implied).lower())
            self.objects[objectified] = ("ObjectifiedType", [nested])
        return ids

    def subtype(self, sub, sup):
        """Returns the supertype's role, which constraints between subtypes are on."""
        id = f"f{len(self.facts) + 1}"
        self.objects.setdefault(sub, ("EntityType", []))
        below = tag("SubtypeMetaRole", tag("RolePlayer", ref=sub), id=f"{id}r1")
        above = tag("SupertypeMetaRole", tag("RolePlayer", ref=sup), id=f"{id}r2")
        self.facts.append(tag("SubtypeFact", tag("FactRoles", below, above), id=id))
        return f"{id}r2"

    def add(self, kind, *children, **attributes):
        name = f"{kind}{len(self.constraints) + 1}"
        self.constraints.append(tag(f"{kind}Constraint", *children, id=name, Name=name, **attributes))
        return self

    def unique(self, *roles, identifies=None, **attributes):
        preferred = [tag("PreferredIdentifierFor", ref=identifies)] if identifies else []
        return self.add("Uniqueness", sequence(roles), *preferred, **attributes)

    def mandatory(self, *roles):
        return self.add("Mandatory", sequence(roles))

    def frequency(self, least, most, *roles):
        return self.add("Frequency", sequence(roles), MinFrequency=least, MaxFrequency=most)

    def ring(self, kind, *roles):
        return self.add("Ring", sequence(roles), Type=kind)

    def compare(self, kind, *sequences):
        return self.add(kind, tag("RoleSequences", *map(sequence, sequences)))

    def __str__(self):
        objects = (tag(kind, *parts, id=name, Name=name) for name, (kind, parts) in self.objects.items())
        model = tag(
            "ORMModel",
            tag("Objects", *objects),
            tag("Facts", *self.facts),
            tag("Constraints", *self.constraints),
            tag("DataTypes", *(tag(f"{kind}DataType", id=id) for id, kind in DATATYPES.items())),
            Name=self.name,
        )
        root = "http://schemas.neumont.edu/ORM/2006-04/"
        return (
            f'<?xml version="1.0" encoding="utf-8"?>\n<ormRoot:ORM2 xmlns:orm="{root}ORMCore"\n'
            f'  xmlns:ormRoot="{root}ORMRoot">\n{model}\n</ormRoot:ORM2>\n'
        )


def sequence(roles):
    """From one role, some roles, or the XML itself."""
    if isinstance(roles, str):
        return roles if roles.startswith("<") else sequence([roles])
    return tag("RoleSequence", *(tag("Role", ref=role) for role in roles))


def path(root, *uses, columns, **attributes):
    """A sequence with a join path that enters each fact type by the first role of a pair."""
    steps = [
        tag("PathedRole", id=f"p{role}", ref=role, Purpose=purpose, **attributes)
        for use in uses
        for role, purpose in zip(use, ("PostInnerJoin", "SameFactType"), strict=False)
    ]
    lead = tag("RolePath", tag("RootObjectType", id="root", ref=root), tag("PathedRoles", *steps), id="path")
    projected = (
        tag(
            "ConstraintRoleProjection",
            tag("ProjectedFrom", tag("PathedRole", ref=f"p{role}")),
            ref=f"c{role}",
        )
        for role in columns
    )
    projections = tag("JoinPathProjections", tag("JoinPathProjection", *projected, ref="path"))
    join = tag("JoinRule", tag("JoinPath", tag("PathComponents", lead), projections))
    return tag("RoleSequence", *(tag("Role", id=f"c{role}", ref=role) for role in columns), join)
