"""The schema as Horn rules about one individual and its neighbours.

A concept is the RDF node of a class, a class expression or a data range. Each rule is one way into its head.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.constraints.terms import SAME_AS, Node, Role, Term
from owlk_store.owl.immutable import immutable

if TYPE_CHECKING:
    from owlk_store.owl.model import DataRange


T = TypeVar("T", covariant=True)


class Members(tuple[T, ...]):
    """A tuple that is searched and hashed as quickly as a set."""

    @cached_property
    def _set(self) -> frozenset[T]:
        return frozenset(self)

    def __contains__(self, term: object) -> bool:
        return term in self._set

    def __hash__(self) -> int:
        return hash(self._set)


class All(NamedTuple):
    """x : A    x : B
    ──────────────
      x : A ⊓ B
    """

    head: Node
    operands: Members[Node]


class Some(NamedTuple):
    """R(x, y)    y : F        R(x, v)          R(x, y)
    ────────────────     ───────────     ───────────────
        x : ∃R.F         x : ∃R.{v}      x : domain of R
    """

    head: Node
    role: Role
    filler: Node | None = None
    value: Term | None = None
    axiom: Triple | None = None


class OneOf(NamedTuple):
    """The members of an enumeration are in it. Literals are canonical."""

    head: Node
    members: Members[Term]


class Typed(NamedTuple):
    """An instance of any class is an owl:Thing."""

    head: Node


class InRange:
    """A literal is in a datatype, or a restriction of one, if its value is."""

    def __init__(self, head: Node, range: "DataRange", contains: Callable[[Literal], bool]) -> None:
        self.head, self.range, self.contains = head, range, contains

    def __eq__(self, other: object) -> bool:
        return isinstance(other, InRange) and (self.head, self.range) == (other.head, other.range)

    def __hash__(self) -> int:
        return hash((self.head, self.range))

    def __repr__(self) -> str:
        return f"InRange(head={self.head!r}, range={self.range!r})"


Rule = All | Some | OneOf | Typed | InRange


class Supply(NamedTuple):
    """x : ∃R.{v}
    ──────────
     R(x, v)
    """

    concept: Node
    role: Role
    value: Term


class Gap(NamedTuple):
    """An axiom that bears on a concept or property, and that only the reasoner can use.

    `text` has a `{}` for each of `terms`.
    """

    text: str
    terms: tuple[Term, ...]


class Expression(NamedTuple):
    """How to write a blank node. `text` has a `{}` for each of `terms`, of which `parts` are concepts."""

    text: str
    terms: tuple[Term, ...] = ()
    parts: tuple[Term, ...] = ()


@immutable
class Definition:
    """Every way into a concept. `classes` maps each concept below it to the next one up."""

    classes: dict[Node, Node | None]
    rules: list[Rule]


@immutable
class Sources:
    """Every way to have a value for a role.

    `stated` are the named properties below it. A `given` supply gives each member of its concept the value;
    a `received` one gives its value each member of the concept.
    """

    stated: list[tuple[NamedNode, bool]]
    given: list[Supply]
    received: list[Supply]


class Reach:
    """All that some concepts and roles depend on."""

    def __init__(self) -> None:
        self.concepts: set[Node] = set()
        self.roles: set[Role] = set()
        self.rules: list[Rule] = []
        self.supplies: set[Supply] = set()


class Rules:
    """Filled by the compiler, then only read."""

    def __init__(self) -> None:
        #: For each concept, those directly below it, with the axiom if one says so.
        self.below: dict[Node, dict[Node, Triple | None]] = {}
        self.into: dict[Node, list[Rule]] = {}
        #: For each forward role, all those below or equal to it, with the axioms on the way.
        self.sub_roles: dict[Node, dict[Role, tuple[Triple, ...]]] = {}
        self.supplies: dict[Node, list[Supply]] = {}
        #: Enumerations of one individual that others may be put into, which makes them that individual.
        self.singletons: list[tuple[Node, Node]] = []
        self.gaps: dict[Node, list[Gap]] = {}
        self.wording: dict[Term, Expression] = {}
        self._definitions: dict[Node, Definition] = {}
        self._sources: dict[Role, Sources] = {}
        self._same_as: list[NamedNode] | None = None

    def roles_below(self, role: Role) -> dict[Role, tuple[Triple, ...]]:
        forward = self.sub_roles[role.property]
        return {sub.inverse(): why for sub, why in forward.items()} if role.backwards else forward

    def same_as(self) -> list[NamedNode]:
        """owl:sameAs and the properties below it."""
        if self._same_as is None:
            self._same_as = list(dict.fromkeys(name for name, _ in self.sources(Role(SAME_AS)).stated))
        return self._same_as

    def sources(self, role: Role) -> Sources:
        sources = self._sources.get(role)
        if sources is None:
            below = self.roles_below(role)
            properties = dict.fromkeys(sub.property for sub in below)
            supplies = [supply for each in properties for supply in self.supplies.get(each, ())]
            sources = self._sources[role] = Sources(
                [(name, backwards) for name, backwards in below if isinstance(name, NamedNode)],
                [supply for supply in supplies if supply.role in below],
                [
                    supply
                    for supply in supplies
                    if supply.role.inverse() in below and isinstance(supply.value, NamedNode | BlankNode)
                ],
            )
        return sources

    def definition(self, concept: Node) -> Definition:
        definition = self._definitions.get(concept)
        if definition is None:
            classes: dict[Node, Node | None] = {concept: None}
            queue = [concept]
            for upper in queue:
                for lower in self.below.get(upper, ()):
                    if lower not in classes:
                        classes[lower] = upper
                        queue.append(lower)
            rules = [rule for each in classes for rule in self.into.get(each, ())]
            definition = self._definitions[concept] = Definition(classes, self._needed(rules, classes))
        return definition

    def reach(self, concepts: Iterable[Node], roles: Iterable[Role]) -> Reach:
        reach = Reach()
        pending: list[Node | Role] = [*concepts, *roles, *(concept for concept, _ in self.singletons)]
        while pending:
            item = pending.pop()
            if isinstance(item, Role):
                if item not in reach.roles:
                    reach.roles.add(item)
                    sources = self.sources(item)
                    reach.supplies.update(sources.given, sources.received)
                    pending.extend(supply.concept for supply in sources.given + sources.received)
            elif item not in reach.concepts:
                reach.concepts.add(item)
                pending.extend(self.below.get(item, ()))
                for rule in self.into.get(item, ()):
                    reach.rules.append(rule)
                    if isinstance(rule, All):
                        pending.extend(rule.operands)
                    elif isinstance(rule, Some):
                        pending.extend([rule.role] if rule.filler is None else [rule.role, rule.filler])
        return reach

    def _needed(self, rules: list[Rule], classes: dict[Node, Node | None]) -> list[Rule]:
        """Leave out the rules that can add nothing to the others."""
        any_value = {
            sub
            for rule in rules
            if isinstance(rule, Some) and rule.filler is None and rule.value is None
            for sub in self.roles_below(rule.role)
        }

        def is_needed(rule: Rule) -> bool:
            if isinstance(rule, All):
                few, many = sorted((rule.operands, classes), key=len)
                return not any(concept in many for concept in few)
            if isinstance(rule, Some) and (rule.filler is not None or rule.value is not None):
                return rule.role not in any_value
            return True

        unique = {(r.role, r.filler, r.value) if isinstance(r, Some) else r: r for r in reversed(rules)}
        return [rule for rule in reversed(unique.values()) if is_needed(rule)]
