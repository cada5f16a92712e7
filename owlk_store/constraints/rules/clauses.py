"""Rules in the form that the evaluator runs. A set can only be counted, so its size stands for it."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.rules.operators import as_integer
from owlk_store.constraints.rules.source import Relation
from owlk_store.constraints.terms import TYPE, Node, Term
from owlk_store.owl.rules import (
    Argument,
    Arithmetic,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Expression,
    Program,
    Rule,
    Variable,
    variables_of,
)

#: The name of a variable, or a constant.
Slot = str | NamedNode | Literal
#: A helper predicate, or a class or property.
Predicate = str | Relation
Binding = dict[str, Term]


class Goal(NamedTuple):
    """An atom. `needs` are the variables whose values matter: any value will do for the others."""

    predicate: Predicate
    slots: tuple[Slot, ...]
    needs: frozenset[str]
    negated: bool
    #: If it groups: the rule fails for a set larger than this.
    largest: int | None = None


class Test(NamedTuple):
    """A comparison or, if there is a `target`, the assignment of `right` to it."""

    operator: str
    left: Expression
    right: Expression
    needs: frozenset[str]
    target: str | None = None


Step = Goal | Test
Steps = tuple[Step, ...]


class Clause:
    """`head` is that of a helper's rule, or the variables of a constraint."""

    def __init__(self, rule: Rule, program: Program) -> None:
        self.rule = rule
        self.head = rule.variables if rule.head is None else tuple(map(_slot, rule.head.arguments))
        self.outputs = frozenset(slot for slot in self.head if isinstance(slot, str))
        uses = Counter(each.name for part in rule.body for each in variables_of(part))
        shared = self.outputs.union(name for name in uses if uses[name] > 1)
        tests = [_test(part) for part in rule.body if not isinstance(part, Atom)]
        self.goals = [_goal(atom, shared, rule, program) for atom in rule.atoms]
        self.steps: tuple[Step, ...] = (*tests, *self.goals)
        self._terms = [*self.head, *(slot for goal in self.goals for slot in goal.slots)]
        self._terms += (term for test in tests for term in _leaves(test.left, test.right))

    @property
    def individuals(self) -> set[Term]:
        """The IRIs among its constants."""
        return {term for term in self._terms if isinstance(term, NamedNode)}


class Clauses:
    """A whole program. `is_range` tells the classes that literals can be in."""

    def __init__(self, program: Program, is_range: Callable[[Node], bool] = lambda _: False) -> None:
        self.program = program
        self.constraints = [Clause(rule, program) for rule in program.constraints]
        self.helpers = {
            name: [Clause(rule, program) for rule in rules] for name, rules in program.helpers.items()
        }
        self.groups = program.groups
        #: For each recursive predicate, those that it is solved with.
        self.cycles = {
            name: frozenset(stratum)
            for stratum in program.strata
            for name in stratum
            if name in program.recursive
        }
        every = [*self.constraints, *(clause for clauses in self.helpers.values() for clause in clauses)]
        named = {g.predicate for clause in every for g in clause.goals if isinstance(g.predicate, Relation)}
        #: These can test a value, but not list theirs.
        self.ranges = {
            each for each in named if each.concept and not each.asserted and is_range(each.concept)
        }

    def lists_a_range(self, clause: Clause) -> bool:
        """Whether only a data range gives some variable its values."""
        goals = [goal for goal in clause.goals if not goal.negated]
        bound = {slot for goal in goals if goal.predicate not in self.ranges for slot in goal.slots}
        return any(isinstance(slot, str) and slot not in bound for goal in goals for slot in goal.slots)

    def with_helpers(self, constraint: Clause) -> list[Clause]:
        """A constraint and all the rules that it depends on."""
        names = self.program.needed_by(constraint.rule)
        return [constraint, *(clause for name in names for clause in self.helpers[name])]

    def relations(self, constraint: Clause) -> set[Relation]:
        """The classes and properties that a constraint depends on."""
        goals = (goal for clause in self.with_helpers(constraint) for goal in clause.goals)
        return {goal.predicate for goal in goals if isinstance(goal.predicate, Relation)}


def _slot(argument: Argument) -> Slot:
    return argument.name if isinstance(argument, Variable) else argument


def _goal(atom: Atom, shared: frozenset[str], rule: Rule, program: Program) -> Goal:
    slots, largest = tuple(map(_slot, atom.arguments)), None
    predicate: Predicate
    if isinstance(atom.predicate, str):
        predicate = atom.predicate
        if predicate in program.groups:
            largest = _largest(atom.arguments[program.groups[predicate]], rule)
    else:
        _, name, value = atom.triple
        concept = value if name == TYPE and isinstance(value, NamedNode) else None
        predicate = Relation(name, concept, atom.asserted)
        slots = slots if concept is None else slots[:1]
    return Goal(predicate, slots, shared.intersection(slots), atom.negated, largest)


def _largest(holder: Argument, rule: Rule) -> int | None:
    counts = [part.count for part in rule.body if isinstance(part, Cardinality) and part.set == holder]
    bounds = []
    for part in rule.body:
        if isinstance(part, Comparison):
            for count, limit, operators in ((part.left, part.right, "<="), (part.right, part.left, ">=")):
                number = as_integer(limit) if count in counts and part.operator in operators else None
                if number is not None:
                    bounds.append(max(number, 0))
    return min(bounds, default=None)


def _test(part: Comparison | Assignment | Cardinality) -> Test:
    if isinstance(part, Comparison):
        return Test(part.operator, part.left, part.right, frozenset(v.name for v in variables_of(part)))
    target, value = (
        (part.count, part.set) if isinstance(part, Cardinality) else (part.variable, part.expression)
    )
    return Test("=", target, value, frozenset(each.name for each in variables_of(value)), target.name)


def _leaves(*expressions: Expression) -> Iterator[Slot]:
    waiting = list(expressions)
    for expression in waiting:
        if isinstance(expression, Arithmetic):
            waiting += expression.left, expression.right
        else:
            yield _slot(expression)
