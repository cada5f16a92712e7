"""Sets of data values, closed under intersection, union and complement."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Final, TypeAlias

from owlk_store.owl.values import Value, is_opaque
from owlk_store.reasoner.datatypes import spaces
from owlk_store.reasoner.datatypes.regions import Operation, Region, both, either, only_first, total

#: The size given for every finite set that is at least this large. No count of individuals comes near it.
HUGE: Final = 2**256

#: What a set has of each kind that it has anything of. None is the whole kind.
Parts: TypeAlias = Mapping[str, Region | None]
_NO_VALUES: Final[frozenset[Value]] = frozenset()


class ValueSet(ABC):
    """An immutable set of data values.

    An opaque value may really be any value. Where one is involved the answers err on the side of a model:
    `contains` says that it may be there, `is_empty` that it surely is, and `size` is an upper bound.
    """

    @staticmethod
    def everything() -> ValueSet:
        return _EVERYTHING

    @staticmethod
    def of(values: Iterable[Value]) -> ValueSet:
        members = frozenset(values)
        if not any(map(is_opaque, members)):
            return ExactSet({}, members)
        opaque = frozenset(filter(is_opaque, members))
        return _VagueSet(ExactSet({}, members - opaque), _EVERYTHING, opaque, _NO_VALUES, members)

    @abstractmethod
    def intersect(self, other: ValueSet) -> ValueSet: ...

    @abstractmethod
    def union(self, other: ValueSet) -> ValueSet: ...

    @abstractmethod
    def complement(self) -> ValueSet:
        """Every other data value, of whatever datatype."""

    @abstractmethod
    def is_empty(self) -> bool: ...

    @abstractmethod
    def contains(self, value: Value) -> bool: ...

    @abstractmethod
    def size(self) -> int | None:
        """The number of values, at most `HUGE`, or None if they are infinite."""

    @abstractmethod
    def sample(self, n: int) -> list[Value]:
        """`n` different values, or all if there are fewer. Those with no literal, like π, are left out."""

    @abstractmethod
    def _vague(self) -> _VagueSet: ...


class ExactSet(ValueSet):
    """Regions of kinds, with single values added from outside them and removed from inside them."""

    def __init__(
        self, parts: Parts, added: frozenset[Value] = _NO_VALUES, removed: frozenset[Value] = _NO_VALUES
    ) -> None:
        self.parts = parts
        self._added = added
        self._removed = removed
        self._complement: ExactSet | None = None
        self._size: int | None = -1 if parts else len(added)

    @staticmethod
    def of_parts(parts: Parts) -> ExactSet:
        return ExactSet({kind: part for kind, part in parts.items() if part is None or not part.is_empty()})

    def _in_parts(self, value: Value) -> bool:
        kind = spaces.kind_of(value)
        if kind not in self.parts:
            return False
        part = self.parts[kind]
        return part is None or part.contains(spaces.key_of(value))

    def _has(self, value: Value) -> bool:
        return value in self._added or (self._in_parts(value) and value not in self._removed)

    def contains(self, value: Value) -> bool:
        return self._has(value) or (is_opaque(value) and not self.is_empty())

    def intersect(self, other: ValueSet) -> ValueSet:
        if self is other or other is _EVERYTHING:
            return self
        if self is _EVERYTHING:
            return other
        return self.meet(other) if isinstance(other, ExactSet) else other.intersect(self)

    def meet(self, other: ExactSet) -> ExactSet:
        if self.parts and other.parts:
            return self._combine(other, both)
        if self.parts or (not other.parts and len(other._added) < len(self._added)):
            return other.meet(self)
        kept = [value for value in self._added if other._has(value)]
        return self if len(kept) == len(self._added) else ExactSet({}, frozenset(kept))

    def union(self, other: ValueSet) -> ValueSet:
        return self.join(other) if isinstance(other, ExactSet) else other.union(self)

    def join(self, other: ExactSet) -> ExactSet:
        if self.parts or other.parts:
            return self._combine(other, either)
        return ExactSet({}, self._added | other._added)

    def _combine(self, other: ExactSet, keep: Operation) -> ExactSet:
        parts = {**self.parts, **other.parts} if keep is either else {}
        for kind, mine in self.parts.items():
            if kind in other.parts:
                theirs = other.parts[kind]
                if mine is None or theirs is None:
                    parts[kind] = None if keep is either else mine or theirs
                else:
                    parts[kind] = mine.combine(theirs, keep)
        regions = ExactSet.of_parts(parts)
        singles = self._added | self._removed | other._added | other._removed
        if not singles:
            return regions
        members = frozenset(value for value in singles if keep(self._has(value), other._has(value)))
        covered = frozenset(filter(regions._in_parts, singles))
        return ExactSet(regions.parts, members - covered, covered - members)

    def complement(self) -> ExactSet:
        if self._complement is None:
            parts: dict[str, Region | None] = {kind: None for kind in spaces.KINDS if kind not in self.parts}
            for kind, part in self.parts.items():
                if part is not None:
                    parts[kind] = spaces.universe(kind).combine(part, only_first)
            self._complement = ExactSet(ExactSet.of_parts(parts).parts, self._removed, self._added)
            self._complement._complement = self
        return self._complement

    def is_empty(self) -> bool:
        if self._added:
            return False
        if not self._removed:
            return not self.parts
        return self._count(len(self._removed) + 1) == len(self._removed)

    def _count(self, cap: int) -> int | None:
        if any(part is None and kind not in spaces.FINITE for kind, part in self.parts.items()):
            return None
        return total((part or spaces.universe(kind)).count(cap) for kind, part in self.parts.items())

    def size(self) -> int | None:
        if self._size == -1:
            count = self._count(2 * HUGE)
            self._size = None if count is None else min(HUGE, count + len(self._added) - len(self._removed))
        return self._size

    def sample(self, n: int) -> list[Value]:
        return list(islice(self._values(), n))

    def _values(self) -> Iterator[Value]:
        yield from _in_order(self._added)
        for kind, part in self.parts.items():
            if kind not in spaces.NAMELESS:
                for key in (part or spaces.universe(kind)).members():
                    value = spaces.value_at(kind, key)
                    if value not in self._removed:
                        yield value

    def _vague(self) -> _VagueSet:
        return _VagueSet(self, self, _NO_VALUES, _NO_VALUES, None if self.parts else self._added)


def _in_order(values: frozenset[Value]) -> Iterable[Value]:
    """In an order that is the same in every run."""
    return values if len(values) < 2 else sorted(values, key=lambda value: (spaces.kind_of(value), value))


class _VagueSet(ValueSet):
    """A set that depends on what opaque values really are.

    Whatever they are, it holds `lower`, lies within `upper`, has the opaque values `inside`, lacks those
    `outside`, and has only values that `cover` names, if there is a cover.
    """

    def __init__(
        self,
        lower: ExactSet,
        upper: ExactSet,
        inside: frozenset[Value],
        outside: frozenset[Value],
        cover: frozenset[Value] | None,
    ) -> None:
        self._lower = lower
        self._upper = upper
        self._inside = inside
        self._outside = outside
        self._cover = None if cover is None else frozenset(filter(self._allows, cover))
        self._complement: _VagueSet | None = None

    def _allows(self, value: Value) -> bool:
        return value not in self._outside and self._upper.contains(value)

    def _vague(self) -> _VagueSet:
        return self

    def intersect(self, other: ValueSet) -> _VagueSet:
        that = other._vague()
        if that._lower.complement().is_empty():
            return self
        covers = [cover for cover in (self._cover, that._cover) if cover is not None]
        return _VagueSet(
            self._lower.meet(that._lower),
            self._upper.meet(that._upper),
            self._inside & that._inside,
            self._outside | that._outside,
            min(covers, key=len) if covers else None,
        )

    def union(self, other: ValueSet) -> ValueSet:
        that = other._vague()
        if that.is_empty():
            return self
        return _VagueSet(
            self._lower.join(that._lower),
            self._upper.join(that._upper),
            self._inside | that._inside,
            self._outside & that._outside,
            None if self._cover is None or that._cover is None else self._cover | that._cover,
        )

    def complement(self) -> ValueSet:
        if self._complement is None:
            lower, upper = self._upper.complement(), self._lower.complement()
            self._complement = _VagueSet(lower, upper, self._outside, self._inside, None)
            self._complement._complement = self
        return self._complement

    def is_empty(self) -> bool:
        return self._cover == _NO_VALUES or self._upper.is_empty()

    def contains(self, value: Value) -> bool:
        return self._allows(value) and not self.is_empty()

    def _smaller_cover(self) -> frozenset[Value] | None:
        size = self._upper.size()
        return self._cover if self._cover is not None and (size is None or len(self._cover) < size) else None

    def size(self) -> int | None:
        cover = self._smaller_cover()
        return self._upper.size() if cover is None else len(cover)

    def sample(self, n: int) -> list[Value]:
        cover = self._smaller_cover()
        return self._upper.sample(n) if cover is None else list(islice(_in_order(cover), n))


_EVERYTHING: Final = ExactSet(dict.fromkeys(spaces.KINDS))
