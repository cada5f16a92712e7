"""Whole classes and properties as sets of rows, each read once, for the check of a whole store."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, filterfalse, repeat, starmap
from typing import Any, Final

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.rules import All, Rule, Some
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.scans import Cell, Column, Scans, Terms, cell_of
from owlk_store.constraints.sparql.literals import is_data_range
from owlk_store.constraints.terms import TYPE, Node, Role, Term, canonical
from owlk_store.monitor import Monitor
from owlk_store.owl.rules import Atom

Row = tuple[Any, ...]
#: A set that keeps the order of the scans, in which the cells lie in memory. That is much faster to walk.
Rows = dict[Row, None]
#: Beyond this many candidates, reading whole properties beats probing.
_MANY: Final = 2_000
_NODES: Final = frozenset({str, BlankNode})


class Extents:
    """`known` is `asserted` with the inferences, if any. One cell stands for each individual and value."""

    def __init__(self, asserted: Facts, known: Facts, reach: Reach, monitor: Monitor) -> None:
        self._known, self._monitor = Scans(known), monitor
        self._asserted = self._known if asserted is known else Scans(asserted)
        #: The properties that are read whole in any case. Of others, a domain or a range needs one end only.
        self._paired = {name for role in reach.roles for name, _ in reach.rules.sources(role).stated}
        self._rules, self._classes = reach.rules, reach.classes
        self._whole = View(known.whole(), reach.rules)
        joins = [each for name in reach.rules.same_as() for each in self._whole.facts.statements(name)]
        self._standing: dict[Cell, Cell] = {
            cell_of(name): cell_of(self._whole.identify(name))
            for each in joins
            for name in (each.subject, each.object)
            if isinstance(name, NamedNode | BlankNode)
        }
        self.terms = Terms(known)
        self._probing = self._whole if reach.rules.singletons else View(known, reach.rules)
        self._read: dict[tuple[NamedNode, bool], tuple[Column, Column]] = {}
        self._ends: dict[tuple[NamedNode, bool], Column] = {}
        self._members: dict[Node, Collection[Cell]] = {}
        self._rows: dict[object, Rows] = {}

    def identify(self, term: Term) -> Cell:
        return self._identified([cell_of(term)])[0]

    def range_of(self, atom: Atom) -> NamedNode | None:
        """The class of an atom, if literals can be in it. No list of rows could have them all."""
        if atom.is_helper or atom.asserted:
            return None
        _, name, kind = atom.triple
        return (
            kind
            if name == TYPE and isinstance(kind, NamedNode) and is_data_range(self._rules, kind)
            else None
        )

    def holds(self, cell: Cell, concept: Node) -> bool:
        return self._probing.holds(self.terms[cell], concept)

    def rows(self, atom: Atom) -> Rows:
        """The members of a named class, or else pairs. They must not be changed."""
        _, name, value = atom.triple
        kind = value if name == TYPE and isinstance(value, NamedNode) else None
        key = (name, kind, atom.asserted)
        if key not in self._rows:
            self._monitor.check()
            if kind is not None:
                found = self._stated(self._asserted, [kind]) if atom.asserted else self.members(kind)
                rows: Iterable[Row] = zip(found)
            elif atom.asserted:
                rows = zip(*self._columns(name, True), strict=True)
            else:
                rows = chain.from_iterable(self._types() if name == TYPE else self._pairs(Role(name)))
            self._rows[key] = dict.fromkeys(rows)
        return self._rows[key]

    def members(self, concept: Node) -> Collection[Cell]:
        if concept not in self._members:
            definition = self._rules.definition(concept)
            stated = self._stated(self._known, definition.classes)
            sure = (self._candidates(rule) for rule in definition.rules if self._is_plain(rule))
            found = dict.fromkeys(chain(stated, *sure))
            for rule in filterfalse(self._is_plain, definition.rules):
                open_cases = set(self._candidates(rule)).difference(found)
                view = self._whole if len(open_cases) > _MANY else self._probing
                for each in open_cases:
                    self._monitor.check()
                    if view.holds(self.terms[each], concept):
                        found[each] = None
            self._members[concept] = _nodes(found)
        return self._members[concept]

    def _is_plain(self, rule: Rule) -> bool:
        """Whether any stated value of a role puts its holder in the concept, and nothing else does."""
        if not isinstance(rule, Some) or rule.filler is not None or rule.value is not None:
            return False
        sources = self._rules.sources(rule.role)
        return not sources.given and not sources.received

    def _candidates(self, rule: Rule) -> Iterable[Cell]:
        """At least those that the rule puts in its concept."""
        if isinstance(rule, All):
            definitions = {each: self._rules.definition(each) for each in rule.operands}
            simplest = min(definitions.values(), key=lambda each: len(each.classes) + len(each.rules))
            if all(isinstance(each, Some) for each in simplest.rules):
                stated = self._stated(self._known, simplest.classes)
                return [*stated, *(x for each in simplest.rules for x in self._candidates(each))]
        elif isinstance(rule, Some):
            sources = self._rules.sources(rule.role)
            if not sources.given and not sources.received:
                return chain.from_iterable(starmap(self._end, sources.stated))
        return map(cell_of, self._whole.members(rule.head))

    def _stated(self, scans: Scans, classes: Collection[Node]) -> Column:
        return self._identified(scans.instances(classes))

    def _pairs(self, role: Role) -> Iterator[Iterable[Row]]:
        sources = self._rules.sources(role)
        for name, backwards in sources.stated:
            subjects, objects = self._columns(name, False)
            if backwards:
                yield [pair for pair in zip(objects, subjects, strict=True) if type(pair[0]) in _NODES]
            else:
                yield zip(subjects, objects, strict=True)
        for supply in sources.given:
            yield zip(self.members(supply.concept), repeat(self.identify(supply.value)))
        for supply in sources.received:
            yield zip(repeat(self.identify(supply.value)), self.members(supply.concept))

    def _types(self) -> Iterator[Iterable[Row]]:
        yield zip(*self._columns(TYPE, False), strict=True)
        for concept in self._classes:
            yield zip(self.members(concept), repeat(self.identify(concept)))

    def _columns(self, name: NamedNode, asserted: bool) -> tuple[Column, Column]:
        """The subjects and the objects of a predicate, in step."""
        key = (name, asserted and self._asserted is not self._known)
        if key not in self._read:
            self._monitor.check()
            subjects, objects = (self._asserted if asserted else self._known).pairs(name)
            self._read[key] = self._identified(subjects), self._identified(objects)
        return self._read[key]

    def _end(self, name: NamedNode, objects: bool) -> Column:
        if name in self._paired:
            return self._columns(name, False)[objects]
        if (name, objects) not in self._ends:
            self._ends[name, objects] = self._identified(self._known.ends(name, objects))
        return self._ends[name, objects]

    def _identified(self, cells: Column) -> Column:
        if Literal in set(map(type, cells)):
            cells = [canonical(cell) if type(cell) is Literal else cell for cell in cells]
        return list(map(self._standing.get, cells, cells)) if self._standing else cells


def _nodes(cells: Collection[Cell]) -> Collection[Cell]:
    if _NODES.issuperset(map(type, cells)):
        return cells
    return [cell for cell in cells if type(cell) in _NODES]
