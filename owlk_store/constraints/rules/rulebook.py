"""The rules of one state of the store, compiled with the part of the schema that they depend on."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Triple

from owlk_store.constraints.implied.facts import ByPredicate, Facts
from owlk_store.constraints.implied.impact import Impact
from owlk_store.constraints.implied.reader import Questions
from owlk_store.constraints.implied.rules import Reach as Support
from owlk_store.constraints.implied.rules import Typed
from owlk_store.constraints.rules.clauses import Clause, Clauses
from owlk_store.constraints.rules.known import Hierarchy, sources_of
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.source import Relation
from owlk_store.constraints.sparql.literals import is_data_range
from owlk_store.constraints.terms import TYPE, Node, Role, Term
from owlk_store.owl.rules import read_program

#: Helper predicates that nest deeper than this are solved bottom up, which takes no stack.
DEEPEST: Final = 40


class Rulebook:
    """`known` is `asserted` with the inferences, if any. A malformed rule raises `InputError`."""

    def __init__(self, asserted: Facts, known: Facts, closed: Iterable[str] = ()) -> None:
        reader = _Reader(asserted)
        self.program = read_program(reader.matching, closed)
        self.reach = Reach(self.program, known)
        self.rules, self.classes = self.reach.rules, tuple(self.reach.classes)
        self.clauses = Clauses(self.program, lambda concept: is_data_range(self.rules, concept))
        self.constraints = {each.rule.name: each for each in self.clauses.constraints}
        self._questions, self._reads_any = reader.questions, reader.reads_any
        self._supports: dict[Relation, Support] = {}
        self._impacts: dict[tuple[Node, ...], Impact] = {}

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.rules, self.classes)

    def is_outdated_by(self, changed: ByPredicate) -> bool:
        """Whether these triples, coming or going, may alter the rules or their part of the schema."""
        return self._reads_any or self._questions.concern(changed) or self.reach.questions.concern(changed)

    def impact(self, concepts: tuple[Node, ...]) -> Impact:
        if concepts not in self._impacts:
            self._impacts[concepts] = Impact(self.rules, self.rules.reach(concepts, ()), ())
        return self._impacts[concepts]

    def affected(self, changes: Iterable[ByPredicate]) -> set[str]:
        """The names of the constraints that depend on any of these triples."""
        by_predicate, by_class = self._triggers
        found: set[str] = set()
        for changed in changes:
            for predicate in changed:
                found.update(by_predicate.get(predicate, ()))
            for kind in {each.object for each in changed.get(TYPE, ())}:
                found.update(by_class.get(kind, ()))
        return found

    @cached_property
    def _triggers(self) -> tuple[dict[NamedNode, set[str]], dict[Term, set[str]]]:
        by_predicate: dict[NamedNode, set[str]] = {
            name: set(self.constraints) for name in self.rules.same_as()
        }
        by_class: dict[Term, set[str]] = {}
        for name, constraint in self.constraints.items():
            for relation in self.clauses.relations(constraint):
                support = self._support(relation)
                predicates = [each for role in support.roles for each, _ in self.rules.sources(role).stated]
                predicates += [TYPE for rule in support.rules if isinstance(rule, Typed)]
                if relation.concept is None:
                    predicates.append(relation.predicate)
                else:
                    by_class.setdefault(relation.concept, set()).add(name)
                for predicate in predicates:
                    by_predicate.setdefault(predicate, set()).add(name)
                for concept in support.concepts:
                    by_class.setdefault(concept, set()).add(name)
        return by_predicate, by_class

    def _support(self, relation: Relation) -> Support:
        if relation not in self._supports:
            concepts: Iterable[Node] = ()
            roles: list[Role] = []
            if not relation.asserted:
                if relation.predicate != TYPE:
                    roles.append(Role(relation.predicate))
                else:
                    concepts = self.classes if relation.concept is None else [relation.concept]
            self._supports[relation] = self.rules.reach(concepts, roles)
        return self._supports[relation]

    def searched(self) -> set[NamedNode]:
        """The predicates whose triples may have to be found by their objects."""
        relations = {
            goal.predicate
            for clause in chain(self.clauses.constraints, *self.clauses.helpers.values())
            for goal in clause.goals
            if isinstance(goal.predicate, Relation) and goal.predicate.predicate != TYPE
            if isinstance(goal.slots[1], Literal) or goal.slots[1] in goal.needs
        }
        return {name for relation in relations for name, _ in sources_of(self.rules, relation).stated}

    def axioms(self, name: str) -> set[object]:
        """All in the schema that bears on a constraint, in a form that compares with another book's."""
        rules = self.rules
        found: set[object] = {*rules.same_as(), frozenset(rules.singletons)}
        for relation in self.clauses.relations(self.constraints[name]):
            support = self._support(relation)
            found.update((lower, upper) for upper in support.concepts for lower in rules.below.get(upper, ()))
            found.update((role, each) for role in support.roles for each in rules.sources(role).stated)
            found.update((type(each), each) for each in (*support.rules, *support.supplies))
            if relation == Relation(TYPE):
                found.add(frozenset(self.classes))
        return found

    def has_alike(self, name: str, other: "Rulebook") -> bool:
        """Whether this book has that constraint of the other, whatever its message and its helpers' names."""
        if name not in self.constraints:
            return False
        source = self.program.sources.get(name)
        if source is not None and source == other.program.sources.get(name):
            return True
        return self._meaning(name) == other._meaning(name)

    def has_forerunner(self, name: str, other: "Rulebook") -> bool:
        """Whether a switch makes that constraint for both books, though from different axioms."""
        if name not in self.program.generated or name not in other.program.generated:
            return False
        return self.constraints[name].head == other.constraints[name].head

    def _meaning(self, name: str) -> list[object]:
        clauses = [self.constraints[name]]
        numbers: dict[str, int] = {}
        parts: list[object] = [clauses[0].rule.severity]
        for clause in clauses:
            head = clause.rule.head
            parts.append((head and numbers[str(head.predicate)], clause.head, clause.rule.group))
            parts += clause.steps[: len(clause.steps) - len(clause.goals)]
            for goal in clause.goals:
                helper = goal.predicate
                if isinstance(helper, str) and helper not in numbers:
                    numbers[helper] = len(numbers)
                    clauses += self.clauses.helpers[helper]
                parts.append((numbers[helper] if isinstance(helper, str) else helper, *goal[1:]))
        return parts

    def can_probe(self, constraint: Clause) -> bool:
        """Whether a constraint can be solved from a binding down."""
        return constraint.rule.name in self._probed

    @cached_property
    def _probed(self) -> set[str]:
        depths: dict[str, int] = {}

        def depth(clauses: Iterable[Clause]) -> int:
            below = [0]
            for clause in clauses:
                below += (depths.get(g.predicate, 0) for g in clause.goals if isinstance(g.predicate, str))
                below += [DEEPEST] * self.clauses.lists_a_range(clause)
            return max(below) + 1

        for stratum in self.program.strata:
            own = depth(clause for name in stratum for clause in self.clauses.helpers[name])
            depths.update(dict.fromkeys(stratum, own))
        return {name for name, constraint in self.constraints.items() if depth([constraint]) <= DEEPEST}


class _Reader:
    """Gives triples to `read_program`, and remembers what it was asked."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self.questions, self.reads_any = facts, Questions(), False

    def matching(self, subject: Any, predicate: NamedNode | None, value: Any) -> Iterator[Any]:
        facts, questions = self._facts, self.questions
        if predicate is None:
            self.reads_any = True
        elif subject is not None:
            questions.subjects.setdefault(predicate, set()).add(subject)
            found = facts.neighbours(subject, predicate)
            return (Triple(subject, predicate, each) for each in found if value is None or each == value)
        elif value is not None:
            questions.objects.setdefault(predicate, set()).add(value)
        else:
            questions.whole.add(predicate)
        return facts.matching(subject, predicate, value)
