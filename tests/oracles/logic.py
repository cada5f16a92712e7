"""Two ways to write a formula in SMT-LIB: with quantifiers, or spelt out over a small domain."""

import itertools

from . import signature as s

OBJECT, DATA = "Object", "Data"
_CELLS = [*s.CONSTANTS, *s.ENDLESS]


def every(formulas):
    formulas = [formula for formula in formulas if formula != "true"]
    return "false" if "false" in formulas else f"(and {' '.join(formulas)})" if formulas else "true"


def any_of(formulas):
    formulas = [formula for formula in formulas if formula != "false"]
    return "true" if "true" in formulas else f"(or {' '.join(formulas)})" if formulas else "false"


def negation(formula):
    return {"true": "false", "false": "true"}.get(formula) or f"(not {formula})"


def implies(premises, conclusion):
    return any_of([negation(every(premises)), conclusion])


def _symbol(entity):
    return entity.node_id if entity == s.ANONYMOUS else entity.iri.removeprefix(s.NAMESPACE)


class FirstOrder:
    """Domains of any size, so that what has no model here has none at all.

    Every data value lies in a cell: that of one constant, or one of the endless ones.
    """

    def __init__(self):
        self._variables = itertools.count()
        cells = " ".join(f"(cell{number})" for number in range(len(_CELLS)))
        self.preamble = [
            f"(declare-sort {OBJECT} 0) (declare-sort {DATA} 0) (declare-datatype Cell ({cells}))",
            f"(declare-fun cell ({DATA}) Cell)",
            *(f"(declare-const {_symbol(name)} {OBJECT})" for name in [*s.INDIVIDUALS, s.ANONYMOUS]),
            *(f"(declare-fun {_symbol(name)} ({OBJECT}) Bool)" for name in s.CLASSES),
            *(f"(declare-fun {_symbol(name)} ({OBJECT} {OBJECT}) Bool)" for name in s.ROLES),
            *(f"(declare-fun {_symbol(name)} ({OBJECT} {DATA}) Bool)" for name in s.DATA_PROPERTIES),
        ]
        for number in range(len(s.CONSTANTS)):
            self.preamble += [
                f"(declare-const value{number} {DATA}) (assert (= (cell value{number}) cell{number}))",
                f"(assert (forall ((v {DATA})) (=> (= (cell v) cell{number}) (= v value{number}))))",
            ]

    def atom(self, entity, *terms):
        return f"({_symbol(entity)} {' '.join(terms)})"

    def denotes(self, individual, x):
        return self.equal(x, _symbol(individual))

    def equal(self, x, y):
        return f"(= {x} {y})"

    def in_range(self, range, x):
        return any_of(
            f"(= {x} value{number})" if value in s.CONSTANTS else f"(= (cell {x}) cell{number})"
            for number, value in enumerate(_CELLS)
            if s.in_range(value, range)
        )

    def for_all(self, sorts, body):
        names = [f"v{next(self._variables)}" for _ in sorts]
        bound = " ".join(f"({name} {sort})" for name, sort in zip(names, sorts, strict=True))
        return f"(forall ({bound}) {body(*names)})"

    def at_least(self, number, sort, body):
        def witnesses(*terms):
            apart = [negation(self.equal(x, y)) for x, y in itertools.combinations(terms, 2)]
            return negation(every([*apart, *map(body, terms)]))

        return negation(self.for_all([sort] * number, witnesses)) if number else "true"

    def shared(self, key, make):
        return make()


class Bounded:
    """At most `size` objects, and a few values from each endless cell. A model here is a real model."""

    def __init__(self, size, values_per_cell=3):
        self._values = [*s.CONSTANTS, *s.ENDLESS * values_per_cell]
        self._domains = {OBJECT: range(size), DATA: range(len(self._values))}
        self._names = {}
        self.preamble = []
        for x in range(1, size):
            self.preamble.append(f"(assert (=> {self._exists(OBJECT, x)} {self._exists(OBJECT, x - 1)}))")
        # The objects can be numbered so that the nth individual is among the first n of them.
        for place, individual in enumerate([*s.INDIVIDUALS, s.ANONYMOUS]):
            choices = [self.denotes(individual, x) for x in range(size)]
            real = any_of(every([choices[x], self._exists(OBJECT, x)]) for x in range(min(size, place + 1)))
            self.preamble.append(f"(assert (and {real} ((_ at-most 1) {' '.join(choices)})))")

    def _flag(self, name):
        if name not in self._names:
            self._names[name] = name
            self.preamble.append(f"(declare-const {name} Bool)")
        return name

    def _exists(self, sort, x):
        return self._flag(f"exists_{x}") if sort == OBJECT and x else "true"

    def atom(self, entity, *terms):
        return self._flag("_".join([_symbol(entity), *map(str, terms)]))

    denotes = atom

    def equal(self, x, y):
        return "true" if x == y else "false"

    def in_range(self, range, x):
        return "true" if s.in_range(self._values[x], range) else "false"

    def for_all(self, sorts, body):
        cases = itertools.product(*(self._domains[sort] for sort in sorts))
        return every(implies(map(self._exists, sorts, terms), body(*terms)) for terms in cases)

    def at_least(self, number, sort, body):
        cases = [every([self._exists(sort, x), body(x)]) for x in self._domains[sort]]
        return any_of(cases) if number == 1 else f"((_ at-least {number}) {' '.join(cases)})"

    def shared(self, key, make):
        """A name for a formula, so that it is spelt out only once."""
        if key not in self._names:
            formula = make()
            self._names[key] = self._flag(f"shared_{len(self._names)}")
            self.preamble.append(f"(assert (= {self._names[key]} {formula}))")
        return self._names[key]
