"""An ORM model, as both readers build it. Its parts compare by identity."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple

from owlk_store.formats.document import LeftOut

Kind = Literal[
    "uniqueness",
    "frequency",
    "mandatory",
    "subset",
    "equality",
    "exclusion",
    "ring",
    "value",
    "cardinality",
    "comparison",
]
#: The elementary ring constraints. A name comes before any that it is the end of.
RINGS: Final = (
    "purely reflexive",
    "irreflexive",
    "reflexive",
    "antisymmetric",
    "asymmetric",
    "symmetric",
    "strongly intransitive",
    "intransitive",
    "transitive",
    "acyclic",
)

# Reasons for leaving something out that both readers give.
DERIVED: Final = "derivation rules are not translated, so what they derive has to be stated"
NO_PLAYER: Final = "it has a role with no player"
LOST_ROLE: Final = "it is on a fact type that was left out"


@dataclass(eq=False, repr=False)
class ObjectType:
    id: str
    name: str
    is_value: bool = False
    #: The local name of an XML Schema datatype, if one is known.
    datatype: str = ""
    length: int = 0
    supertypes: list[ObjectType] = field(default_factory=list)
    #: The roles of its preferred identifier.
    identifier: list[Role] = field(default_factory=list)
    #: Whether it objectifies a fact type though the modeller never asked for that.
    is_implied: bool = False
    notes: list[str] = field(default_factory=list)

    def lineage(self) -> list[ObjectType]:
        """This type and all above it, the nearest first."""
        found = [self]
        for each in found:
            found += [above for above in each.supertypes if above not in found]
        return found

    def data_type(self) -> str:
        return next((each.datatype for each in self.lineage() if each.datatype), "")

    def is_compatible(self, other: ObjectType) -> bool:
        return not set(self.lineage()).isdisjoint(other.lineage())


@dataclass(eq=False, repr=False)
class Role:
    id: str
    fact: FactType
    player: ObjectType
    name: str = ""


class Reading(NamedTuple):
    """`text` has `{0}`, `{1}` and so on for the roles, in this order."""

    roles: tuple[Role, ...]
    text: str


@dataclass(eq=False, repr=False)
class FactType:
    id: str
    roles: list[Role] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    #: Whether it only says that the player of its first role is a subtype of that of its second.
    is_subtyping: bool = False
    #: If it is objectified, a role beside `roles` in which each fact stands for itself.
    itself: Role | None = None
    notes: list[str] = field(default_factory=list)

    def add_role(self, id: str, player: ObjectType, name: str = "") -> Role:
        self.roles.append(Role(id, self, player, name))
        return self.roles[-1]

    def objectify(self, as_type: ObjectType) -> None:
        self.itself = Role(self.id, self, as_type)

    def other(self, role: Role) -> Role:
        """The opposite role of a binary."""
        return self.roles[self.roles[0] is role]


@dataclass
class Join:
    """A conjunctive query. Each use of a fact type binds some of its roles to numbered variables."""

    uses: list[dict[Role, int]]
    columns: list[int]
    types: list[tuple[ObjectType, int]] = field(default_factory=list)


@dataclass(eq=False)
class RoleSequence:
    roles: list[Role]
    #: The alternatives of its join path, if the model gives one.
    joins: list[Join] = field(default_factory=list)


class Range(NamedTuple):
    """Values as they were typed. An empty end is unbounded, and equal ends are one value."""

    low: str
    high: str
    low_open: bool = False
    high_open: bool = False


@dataclass(eq=False)
class Constraint:
    name: str
    kind: Kind
    sequences: list[RoleSequence] = field(default_factory=list)
    #: What a value or cardinality constraint is on, if not a role.
    on_type: ObjectType | None = None
    is_preferred: bool = False
    least: int = 1
    #: 0 is unbounded.
    most: int = 1
    rings: tuple[str, ...] = ()
    #: Of a comparison of two values, as a rule writes it.
    operator: str = ""
    ranges: list[Range] = field(default_factory=list)

    @property
    def roles(self) -> list[Role]:
        return [role for sequence in self.sequences for role in sequence.roles]


@dataclass(eq=False, repr=False)
class Instance:
    type: ObjectType
    #: The text of a value.
    value: str | None = None
    identified_by: list[Instance] = field(default_factory=list)
    #: The instance of a supertype that it is.
    same_as: Instance | None = None


@dataclass(eq=False, repr=False)
class SampleFact:
    fact: FactType
    players: dict[Role, Instance]


@dataclass(eq=False, repr=False)
class Model:
    name: str
    #: Whether ids are short numbers, which the thesis's mapper puts into names.
    is_numbered: bool = False
    object_types: list[ObjectType] = field(default_factory=list)
    fact_types: list[FactType] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    instances: list[Instance] = field(default_factory=list)
    samples: list[SampleFact] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    #: For each binding constraint that could not be read, its name and its roles.
    unread: list[tuple[str, list[Role]]] = field(default_factory=list)

    def add_subtyping(self, id: str, sub: ObjectType, sup: ObjectType) -> FactType:
        fact = FactType(id, is_subtyping=True)
        fact.readings.append(
            Reading((fact.add_role(id, sub), fact.add_role(id, sup)), "{0} is a subtype of {1}")
        )
        sub.supertypes.append(sup)
        self.fact_types.append(fact)
        return fact


class Unmappable(Exception):
    """Why one part of a model has to be left out."""


class Malformed(Unmappable):
    """An unfinished constraint, which says nothing."""


def ring_parts(name: str) -> tuple[str, ...]:
    """The elementary constraints in a name such as `AcyclicIntransitive`."""
    rest, found = "".join(filter(str.isalpha, name.lower())), []
    while rest:
        part = next((ring for ring in RINGS if rest.startswith(ring.replace(" ", ""))), None)
        if part is None:
            break
        found.append(part)
        rest = rest[len(part.replace(" ", "")) :].removeprefix("and")
    if rest or not found:
        raise Malformed(f"its kind, {name!r}, is no ring constraint")
    return tuple(found)
