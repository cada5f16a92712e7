"""Helper predicates that say who is in a class or a data range, by the data as it stands.

Every domain and range axiom is known to hold, so `K C(X)` cannot test one. These go by stated types.
"""

import re
from contextlib import suppress
from typing import Final, NamedTuple

from pyoxigraph import Literal, NamedNode

from owlk_store.owl.rules.closed.axioms import (
    LITERAL,
    MAX_DEPTH,
    THING,
    Axioms,
    Form,
    Role,
    Term,
    UnreadableError,
)
from owlk_store.owl.rules.tree import TYPE, Atom, Cardinality, Comparison, Condition, Constant, Rule, Variable
from owlk_store.owl.values import is_known_datatype
from owlk_store.owl.vocabulary import RDFS, XSD

X: Final = Variable("X")
Y: Final = Variable("Y")
ANY: Final = Variable("_1")
_S: Final = Variable("S")
_N: Final = Variable("N")
#: With more subclasses than this, a table of them beats a rule for each.
_FEW: Final = 16
_FACETS: Final = {"minInclusive": ">=", "minExclusive": ">", "maxInclusive": "<=", "maxExclusive": "<"}

Body = list[Condition]


class Scope(NamedTuple):
    """`among` binds X to those who are asked about. Without it a form must find its own instances, and
    only those that more facts cannot undo are taken, which keeps recursive definitions stratified.
    """

    among: Atom | None = None
    depth: int = 0

    def beyond(self, role: Role) -> "Scope":
        return Scope(self.among and role.atom(ANY, X), self.depth)


def negated(atom: Atom) -> Atom:
    return Atom(atom.predicate, atom.arguments, True, atom.asserted)


class Members:
    def __init__(self, axioms: Axioms) -> None:
        self.axioms = axioms
        self._rules: list[Rule] = []
        self._taken: dict[str, int] = {}
        self._made: dict[object, str] = {}
        self._classes: dict[NamedNode, str] = {}
        self._waiting: list[NamedNode] = []
        self._datatypes = set(axioms.instances(RDFS + "Datatype"))

    def rules(self) -> list[Rule]:
        """Those of all the predicates that were handed out."""
        while self._waiting:
            self._define_class(self._waiting.pop())
        return self._rules

    def helper(
        self, words: str, bodies: list[Body], head: tuple[Variable, ...] = (X,), group: int | None = None
    ) -> str:
        """A predicate that holds if one of the bodies does."""
        meaning = (tuple(map(tuple, bodies)), head, group)
        if meaning not in self._made:
            name = self._made[meaning] = self._fresh(words)
            never: Body = [Comparison("=", X, Literal(0)), Comparison("!=", X, X)]
            self._rules += [Rule(Atom(name, head), tuple(body), group) for body in bodies or [never]]
        return self._made[meaning]

    def _fresh(self, words: str) -> str:
        name = "_".join(re.findall(r"[^\W_]+", words))[:60].rstrip("_")
        count = self._taken[name] = self._taken.get(name, 0) + 1
        return name if count == 1 else f"{name}__{count}"

    def stated(self, concept: Term, who: Variable, scope: Scope) -> Atom:
        """It has a stated type that is, or is under, the class; or else it fits the class's definition."""
        if isinstance(concept, NamedNode):
            if concept not in self._classes:
                self._classes[concept] = self._fresh("is " + self.axioms.words(concept))
                self._waiting.append(concept)
            return Atom(self._classes[concept], (who,))
        key = (concept, scope.among)
        if key not in self._made:
            if scope.depth > MAX_DEPTH:
                raise UnreadableError(f"it is nested more than {MAX_DEPTH} deep, or contains itself")
            inner = Scope(scope.among, scope.depth + 1)
            body = [self.fitting(form, inner) for form in self.axioms.forms(concept)]
            self._made[key] = str(body[0].predicate) if len(body) == 1 else self.helper("is all", [[*body]])
        return Atom(self._made[key], (who,))

    def known(self, concept: Term, who: Variable, scope: Scope) -> Atom:
        return Atom(concept, (who,)) if isinstance(concept, NamedNode) else self.stated(concept, who, scope)

    def fitting(self, form: Form, scope: Scope) -> Atom:
        """X is what a form describes."""
        bodies: list[Body]
        if form.kind == "and":
            parts = [part for part in form.parts if part != THING] or [THING]
            bodies = [[self.stated(part, X, scope) for part in parts]]
        elif form.kind == "or":
            bodies = [[self.stated(part, X, scope)] for part in form.parts]
        elif form.kind == "one of":
            bodies = [[Comparison("=", X, _constant(part))] for part in form.parts]
        elif form.role and form.kind in ("value", "self"):
            value = X if form.kind == "self" else _constant(form.parts[0])
            bodies = [[role.atom(X, value, asserted=True)] for role in self.axioms.roles_below(form.role)]
        elif form.role and (form.kind == "some" or (form.kind, form.number) == ("min", 1)):
            bodies = self.values(form.role, form.parts[0], scope, stated=True)
        elif form.kind == "facets":
            raise UnreadableError("a data range stands where a class should")
        elif scope.among is None:
            raise UnreadableError(f"`{form.kind}` on the left of an axiom does not say who its instances are")
        else:
            bodies = [[scope.among, *self._tests(form, scope)]]
        return Atom(self.helper("is " + self.axioms.form_words(form), bodies), (X,))

    def _tests(self, form: Form, scope: Scope) -> Body:
        """What X, which is bound, must pass to fit a complement, `only` or a cardinality."""
        role, (filler,), number = form.role, form.parts, form.number
        if role is None:
            return [negated(self.known(filler, X, scope))]
        if form.kind == "only":
            strays = [] if filler in (THING, LITERAL) else [self.outsiders(role, filler, scope)]
            return [Atom(self.helper(f"has stray {role}", strays), (X,), negated=True)]
        tests: Body = [self.at_least(number, role, filler, scope)] if form.kind != "max" and number else []
        if form.kind != "min":
            tests.append(negated(self.at_least(number + 1, role, filler, scope)))
        return tests

    def values(self, role: Role, filler: Term, scope: Scope, stated: bool = False) -> list[Body]:
        """The ways for Y to be a value of X that is in the filler."""
        link = role.atom(X, Y)
        if filler in (THING, LITERAL):
            return [[link]]
        if self.is_data_range(filler):
            return [[link, *tests] for tests in self._data_tests(filler)]
        return [[link, (self.stated if stated else self.known)(filler, Y, scope.beyond(role))]]

    def outsiders(self, role: Role, filler: Term, scope: Scope) -> Body:
        """Y is a value of X, and not in the filler."""
        if isinstance(filler, NamedNode) and self.is_data_range(filler):
            return [role.atom(X, Y), Atom(filler, (Y,), negated=True)]
        if self.is_data_range(filler):
            inside = self.helper(f"fits {role}", self.values(role, filler, scope), (X, Y))
            return [role.atom(X, Y), Atom(inside, (X, Y), negated=True)]
        return [role.atom(X, Y), negated(self.stated(filler, Y, scope.beyond(role)))]

    def at_least(self, number: int, role: Role, filler: Term, scope: Scope) -> Atom:
        """X has so many values, which is 1 or more."""
        bodies = self.values(role, filler, scope)
        if number > 1:
            if len(bodies) != 1:
                bodies = [[Atom(self.helper(f"value {role}", bodies, (X, Y)), (X, Y))]]
            group = Atom(self.helper(f"values {role}", bodies, (X, Y), group=1), (X, _S))
            bodies = [[group, Cardinality(_S, _N), Comparison(">=", _N, Literal(number))]]
        return Atom(self.helper(f"has {number} {role}", bodies), (X,))

    def is_data_range(self, term: Term) -> bool:
        waiting, seen = [term], set()
        for node in waiting:
            if node in self._datatypes or isinstance(node, Literal):
                return True
            if isinstance(node, NamedNode):
                if node.value.startswith(XSD) or is_known_datatype(node.value):
                    return True
            elif node not in seen:
                seen.add(node)
                waiting += [
                    part for form in self.axioms.forms(node) if not form.role for part in form.parts[:1]
                ]
        return False

    def _data_tests(self, data_range: Term, inner: bool = False) -> list[Body]:
        """The ways for Y, which is bound, to be in it."""
        if isinstance(data_range, NamedNode):
            return [[Atom(data_range, (Y,))]]
        form, *others = self.axioms.forms(data_range)
        first = form.parts[0] if form.parts else None
        if others:
            raise UnreadableError("its data range is several things at once")
        if form.kind == "one of":
            return [[Comparison("=", Y, _constant(part))] for part in form.parts]
        if form.kind == "or" and not inner:
            return [tests for part in form.parts for tests in self._data_tests(part, True)]
        if form.kind == "facets" and isinstance(first, NamedNode):
            found = [self.axioms.facet(node, list(_FACETS)) for node in form.parts[1:]]
            if all(found):
                return [[Atom(first, (Y,)), *(Comparison(_FACETS[f[0]], Y, f[1]) for f in found if f)]]
        raise UnreadableError(
            "its data range has no name, and is not a list of values, a union or a pair of bounds. "
            "Name it with rdfs:Datatype and owl:equivalentClass"
        )

    def _define_class(self, concept: NamedNode) -> None:
        below = self.axioms.below(concept)
        named = [each for each in below if isinstance(each, NamedNode)]
        bodies: list[Body] = [[Atom(each, (X,), asserted=each != THING)] for each in named]
        if len(named) > _FEW and THING not in named:
            table = self._fresh("under " + self.axioms.words(concept))
            self._rules += [Rule(Atom(table, (each,)), ()) for each in named]
            bodies = [[Atom(TYPE, (X, Y), asserted=True), Atom(table, (Y,))]]
        for node in below:
            # A definition that cannot be tested is no way in: the type has to be stated.
            with suppress(UnreadableError):
                bodies += [[self.fitting(f, Scope())] for f in self.axioms.forms(node) if f.kind != "or"]
        head = Atom(self._classes[concept], (X,))
        self._rules += [Rule(head, tuple(body)) for body in bodies]


def _constant(term: Term) -> Constant:
    if not isinstance(term, NamedNode | Literal):
        raise UnreadableError("it names an individual that has no IRI")
    return term
