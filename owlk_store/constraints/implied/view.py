"""What holds of one individual under the rules: its other names, its classes and its values."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.constraints.implied.facts import Facts, Statement
from owlk_store.constraints.implied.rules import All, InRange, OneOf, Rule, Rules, Some, Typed
from owlk_store.constraints.terms import SAME_AS, TYPE, VOCABULARIES, Node, Role, Term, canonical

#: The claim that an individual or a value is in a concept.
Goal = tuple[Term, Node]


class Step(NamedTuple):
    """One way for a goal to hold: by a rule, if the premises do. `witness` is the value that it goes by."""

    rule: Rule
    premises: tuple[Goal, ...] = ()
    witness: Term | None = None


class View:
    """Answers questions about one state of the data, at a cost that follows the question.

    Of the names that owl:sameAs joins, one stands for all, and of the literals with one value, one.
    `identify` gives that term; the other methods take and give such terms.
    """

    def __init__(self, facts: Facts, rules: Rules) -> None:
        self.rules = rules
        #: The owl:sameAs triples that the rules add to the facts.
        self.joins: list[Statement] = []
        self._start(facts)
        while rules.singletons and (joins := list(self._new_joins())):
            self.joins += joins
            self._start(self.facts.changed({SAME_AS: joins}))

    def _new_joins(self) -> Iterator[Statement]:
        """x : {a}
        ───────
         x = a
        """
        for concept, only in self.rules.singletons:
            yield from (Triple(x, SAME_AS, only) for x in self.members(concept) if x != self.identify(only))

    def _start(self, facts: Facts) -> None:
        self.facts = facts
        self.proofs: dict[Goal, Step] = {}
        self._refuted: set[Goal] = set()
        self._same_as = [name for name in self.rules.same_as() if not facts.is_known_unused(name)]
        self._names: dict[Term, Sequence[Term]] = {}

    @property
    def has_aliases(self) -> bool:
        """False only if every individual has one name."""
        return bool(self._same_as)

    def identify(self, term: Term) -> Term:
        if type(term) is Literal:
            return canonical(term)
        return self.names(term)[0] if self._same_as else term

    def names(self, term: Term) -> Sequence[Term]:
        """All the names of an individual. The first stands for it: its last IRI, if it has one."""
        if not self._same_as or not isinstance(term, NamedNode | BlankNode):
            return (term,)
        known = self._names.get(term)
        if known is not None:
            return known
        names, seen = [term], {term}
        for name in names:
            for predicate in self._same_as:
                for backwards in (False, True):
                    for other in self.facts.neighbours(name, predicate, backwards):
                        if isinstance(other, NamedNode | BlankNode) and other not in seen:
                            seen.add(other)
                            names.append(other)
        names.sort(key=lambda name: (type(name) is NamedNode, name.value), reverse=True)
        self._names.update(dict.fromkeys(names, names))
        return names

    def values(self, individual: Term, role: Role) -> dict[Term, Term]:
        """The values of a role, each with the term that it is written as."""
        sources = self.rules.sources(role)
        found: dict[Term, Term] = {}
        for name in self.names(individual):
            for predicate, backwards in sources.stated:
                for term in self.facts.neighbours(name, predicate, backwards):
                    found[self.identify(term)] = term
        for supply in sources.given:
            if self.holds(individual, supply.concept):
                found.setdefault(self.identify(supply.value), supply.value)
        for supply in sources.received:
            if self.identify(supply.value) == individual:
                found.update((member, member) for member in self.members(supply.concept))
        return found

    def members(self, concept: Node) -> Iterator[Node]:
        """The individuals in a concept, each once."""
        return (each for each in self._candidates(concept) if self.holds(each, concept))

    def holds(self, term: Term, concept: Node) -> bool:
        if self.stated_class(term, concept) is not None:
            return True
        if not self.rules.definition(concept).rules:
            return False
        goal = (term, concept)
        return goal in self.proofs or (goal not in self._refuted and self._prove(goal))

    def stated_class(self, term: Term, concept: Node) -> Term | None:
        """A class below the concept that the individual is said to have."""
        classes = self.rules.definition(concept).classes
        for name in self.names(term):
            for stated in self.facts.neighbours(name, TYPE):
                if stated in classes:
                    return stated
        return None

    def _prove(self, root: Goal) -> bool:
        """Search depth first for the least fixpoint, and stop as soon as the root is proved.

        A step waits on its first unproved premise, and goes on when that is proved. So a goal that is met
        again is not searched again, and a cycle proves nothing.
        """
        proofs, refuted = self.proofs, self._refuted
        waiting: dict[Goal, list[tuple[Goal, Step]]] = {root: []}
        stack = [(root, self._steps(root))]
        ready: list[tuple[Goal, Step]] = []
        while ready or stack:
            if not ready:
                goal, steps = stack[-1]
                following = None if goal in proofs else next(steps, None)
                if following is None:
                    stack.pop()
                    continue
                ready.append((goal, following))
            goal, step = ready.pop()
            if goal in proofs:
                continue
            for premise in step.premises:
                if premise in proofs or self.stated_class(*premise) is not None:
                    continue
                if premise in waiting:
                    waiting[premise].append((goal, step))
                elif premise not in refuted:
                    waiting[premise] = [(goal, step)]
                    stack.append((premise, self._steps(premise)))
                break
            else:
                proofs[goal] = step
                if goal == root:
                    return True
                ready.extend(waiting.pop(goal))
        refuted.update(waiting)
        return False

    def _steps(self, goal: Goal) -> Iterator[Step]:
        term, concept = goal
        is_individual = isinstance(term, NamedNode | BlankNode)
        for rule in self.rules.definition(concept).rules:
            if isinstance(rule, Some):
                if is_individual:
                    yield from self._steps_by_role(term, rule)
            elif isinstance(rule, All):
                yield Step(rule, tuple((term, operand) for operand in rule.operands))
            elif isinstance(rule, OneOf):
                if any(name in rule.members for name in self.names(term)):
                    yield Step(rule)
            elif isinstance(rule, InRange):
                if isinstance(term, Literal) and rule.contains(term):
                    yield Step(rule)
            elif any(_is_class(c) for name in self.names(term) for c in self.facts.neighbours(name, TYPE)):
                yield Step(rule)

    def _steps_by_role(self, individual: Term, rule: Some) -> Iterator[Step]:
        wanted = None if rule.value is None else self.identify(rule.value)
        for value, premises in self._edges(individual, rule.role, wanted):
            if wanted is None or value == wanted:
                yield Step(
                    rule, premises if rule.filler is None else (*premises, (value, rule.filler)), value
                )

    def _edges(
        self, individual: Term, role: Role, wanted: Term | None
    ) -> Iterator[tuple[Term, tuple[Goal, ...]]]:
        """Possible values, each with the goals that it depends on. Only `wanted` is sure to be included."""
        sources = self.rules.sources(role)
        by_name = isinstance(wanted, NamedNode | BlankNode)
        for name in self.names(individual):
            for predicate, backwards in sources.stated:
                if wanted is not None and by_name:
                    ends = [(other, name) if backwards else (name, other) for other in self.names(wanted)]
                    if any(self.facts.has(subject, predicate, value) for subject, value in ends):
                        yield wanted, ()
                else:
                    for term in self.facts.neighbours(name, predicate, backwards):
                        yield self.identify(term), ()
        for supply in sources.given:
            yield self.identify(supply.value), ((individual, supply.concept),)
        for supply in sources.received:
            if self.identify(supply.value) == individual:
                for member in self._candidates(supply.concept) if wanted is None else [wanted]:
                    yield member, ((member, supply.concept),)

    def _candidates(self, concept: Node) -> Iterator[Node]:
        """The members of a concept, and perhaps more."""
        seen: set[Term] = set()
        concepts = [concept]
        for each in concepts:
            more: list[Node] = []
            for name in self._starting_points(each, more):
                individual = self.names(name)[0]
                if individual not in seen and isinstance(individual, NamedNode | BlankNode):
                    seen.add(individual)
                    yield individual
            concepts.extend(other for other in dict.fromkeys(more) if other not in concepts)

    def _starting_points(self, concept: Node, more: list[Node]) -> Iterator[Term]:
        """Names that may be in the concept. Those of the concepts added to `more` may be too."""
        definition = self.rules.definition(concept)
        for stated in definition.classes:
            yield from self.facts.neighbours(stated, TYPE, True)
        for rule in definition.rules:
            if isinstance(rule, All):
                more.append(rule.operands[0])
            elif isinstance(rule, OneOf):
                yield from rule.members
            elif isinstance(rule, Typed):
                yield from (each.subject for each in self.facts.matching(predicate=TYPE))
            elif isinstance(rule, Some):
                sources = self.rules.sources(rule.role)
                more.extend(supply.concept for supply in sources.given)
                yield from (supply.value for supply in sources.received)
                for predicate, backwards in sources.stated:
                    yield from self._with_value(predicate, backwards, rule.value)

    def _with_value(self, predicate: NamedNode, backwards: bool, value: Term | None) -> Iterable[Term]:
        if isinstance(value, NamedNode | BlankNode):
            names = self.names(value)
            return (each for name in names for each in self.facts.neighbours(name, predicate, not backwards))
        statements = self.facts.matching(predicate=predicate)
        return (each.object if backwards else each.subject for each in statements)


def _is_class(term: Term) -> bool:
    return isinstance(term, BlankNode) or (
        isinstance(term, NamedNode) and not term.value.startswith(VOCABULARIES)
    )
