"""Reads schema triples, and remembers what it asked: only a change to an answer is a change of schema."""

from typing import Final

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.implied.facts import EVERYTHING, OBJECT, SUBJECT, ByPredicate, Facts
from owlk_store.constraints.terms import FIRST, INVERSE_OF, NIL, REST, TYPE, Node, Role, Term

#: After so many questions, a predicate with at most so many triples is read whole. Probes serve the rest.
_TABLE_SIZES: Final = {1_000: 1_000, 20_000: 10_000, 100_000: EVERYTHING}


class Questions:
    """The patterns that were looked up, by predicate."""

    def __init__(self) -> None:
        self.whole: set[NamedNode] = set()
        self.subjects: dict[NamedNode, set[Term]] = {}
        self.objects: dict[NamedNode, set[Term]] = {}

    def concern(self, changed: ByPredicate) -> bool:
        if not self.whole.isdisjoint(changed):
            return True
        for predicate, statements in changed.items():
            subjects, objects = self.subjects.get(predicate), self.objects.get(predicate)
            if subjects and not subjects.isdisjoint(map(SUBJECT, statements)):
                return True
            if objects and not objects.isdisjoint(map(OBJECT, statements)):
                return True
        return False


class SchemaReader:
    """Answers come without repeats and in a fixed order, so that equal schemas compile alike."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._tables: Facts | None = None
        self._asked = 0
        #: One object for each term, since sets compare those that are identical at no cost.
        self._terms: dict[Term, Term] = {}
        self._unused: set[NamedNode] = set()
        self._objects: dict[tuple[Term, NamedNode], list[Term]] = {}
        self._subjects: dict[tuple[NamedNode, Term], list[Node]] = {}
        self._items: dict[Term, list[Term] | None] = {}
        self._owners: dict[NamedNode, dict[Node, list[Node]]] = {}
        self.questions = Questions()

    def objects(self, subject: Term, predicate: NamedNode) -> list[Term]:
        if predicate in self._unused:
            return []
        found = self._objects.get((subject, predicate))
        if found is None:
            self.questions.subjects.setdefault(predicate, set()).add(subject)
            found = self._look_up(subject, predicate, False)
            self._objects[subject, predicate] = found
        return found

    def nodes(self, subject: Term, predicate: NamedNode) -> list[Node]:
        """The objects that are not literals."""
        return [term for term in self.objects(subject, predicate) if isinstance(term, NamedNode | BlankNode)]

    def subjects(self, predicate: NamedNode, value: Term) -> list[Node]:
        if predicate in self._unused:
            return []
        found = self._subjects.get((predicate, value))
        if found is None:
            self.questions.objects.setdefault(predicate, set()).add(value)
            terms = self._look_up(value, predicate, True)
            found = [term for term in terms if isinstance(term, NamedNode | BlankNode)]
            self._subjects[predicate, value] = found
        return found

    def _look_up(self, term: Term, predicate: NamedNode, backwards: bool) -> list[Term]:
        facts = self._facts
        self._asked += 1
        if self._asked in _TABLE_SIZES:
            self._tables = (self._tables or facts).whole(_TABLE_SIZES[self._asked])
        if self._tables is not None and predicate != TYPE:  # most rdf:type triples are data
            facts = self._tables
            if facts.is_known_unused(predicate):
                self.questions.whole.add(predicate)
                self._unused.add(predicate)
        if predicate == TYPE and not backwards:
            found = list(facts.objects_once(term, predicate))
        else:
            found = list(facts.neighbours(term, predicate, backwards))
        if found:
            found = list(map(self._terms.setdefault, found, found))
        return sorted(set(found), key=str) if len(found) > 1 else found

    def all_subjects(self, predicate: NamedNode) -> list[Node]:
        self.questions.whole.add(predicate)
        terms = sorted({each.subject for each in self._facts.matching(predicate=predicate)}, key=str)
        return [term for term in terms if isinstance(term, NamedNode | BlankNode)]

    def items(self, head: Term) -> list[Term] | None:
        """The members of an RDF list, or None if it forks, loops or stops short."""
        if head not in self._items:
            self._items[head] = self._walk(head)
        return self._items[head]

    def _walk(self, head: Term) -> list[Term] | None:
        members, seen = [], set()
        while head != NIL:
            first, rest = self.objects(head, FIRST), self.objects(head, REST)
            if len(first) != 1 or len(rest) != 1 or head in seen:
                return None
            seen.add(head)
            members.append(first[0])
            head = rest[0]
        return members

    def owners(self, predicate: NamedNode, member: Term) -> list[Node]:
        """The subjects whose value for the predicate is a sound list with this member."""
        cells = self.subjects(FIRST, member)
        return list(dict.fromkeys(owner for cell in cells for owner in self._owners_from(predicate, cell)))

    def _owners_from(self, predicate: NamedNode, start: Node) -> list[Node]:
        """Of the lists that reach a cell. Those of each cell passed are kept, so a list is walked once."""
        known = self._owners.setdefault(predicate, {})
        entered, stack = {start}, [start]
        while start not in known:
            earlier = self.subjects(REST, cell := stack[-1])
            if fresh := [each for each in earlier if each not in known and each not in entered]:
                entered.add(fresh[0])
                stack.append(fresh[0])
                continue
            owners = self.subjects(predicate, stack.pop())
            # A cell that is entered and not known is on a loop, and no sound list has one.
            found = [known[each] for each in earlier if each in known]
            if owners and self.items(cell) is not None:
                found.insert(0, owners)
            known[cell] = found[0] if len(found) == 1 else [owner for part in found for owner in part]
        return known[start]

    def role(self, term: Term) -> Role | None:
        """The named property and direction that a property expression stands for."""
        backwards, seen = False, set()
        while isinstance(term, BlankNode) and term not in seen:
            seen.add(term)
            inverses = self.objects(term, INVERSE_OF)
            if len(inverses) != 1:
                return None
            term, backwards = inverses[0], not backwards
        return Role(term, backwards) if isinstance(term, NamedNode) else None
