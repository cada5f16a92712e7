"""What rules mean, worked out the slow and obvious way, and random rules, schemas and data to try it on.

    case = random_case(seed)
    store.load(data=case.turtle, format="ttl"); store.load(data=case.rules, format="rules")
    assert reported(store.check().violations) == expected(case.rules, case.turtle)

Only the parser is shared with the package. The schema that is understood is that of `random_axiom`.
"""

import operator
import random
from collections import Counter
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from owlk_store.formats.rules import parse_rules
from owlk_store.owl.rules import Arithmetic, Assignment, Atom, Cardinality, Variable
from owlk_store.owl.vocabulary import OWL, RDF, RDFS, XSD

NAMESPACES = {"": "http://example.org/", "owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
#: Declarations that Turtle, SPARQL and rules all read.
PREFIXES = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in NAMESPACES.items())
TYPE, SAME_AS = NamedNode(RDF + "type"), NamedNode(OWL + "sameAs")
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SUMS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Double(NamedTuple):
    """Equal to no integer or decimal. Its text lets NaN equal itself, and tells 0 from -0."""

    text: str


def value(term):
    """A Fraction, a Double or a str for a literal of such a type. Any other term stands for itself."""
    kind = term.datatype.value.removeprefix(XSD) if isinstance(term, Literal) else None
    if kind in ("integer", "int", "decimal"):
        return Fraction(term.value)
    if kind == "double":
        return Double(repr(float(term.value)))
    return term.value if kind in ("string", "token") else term


def _numbers(left, right):
    if not all(isinstance(each, Fraction | Double) for each in (left, right)):
        return None
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return left, right
    return tuple(float(each.text if isinstance(each, Double) else each) for each in (left, right))


def _calculate(sign, left, right):
    numbers = _numbers(left, right)
    if numbers is None or (sign == "/" and isinstance(numbers[1], Fraction) and not numbers[1]):
        return None
    if sign == "/" and not numbers[1]:
        return Double(repr(numbers[0] * float(repr(numbers[1]).replace("0.0", "inf"))))
    result = SUMS[sign](*numbers)
    return Double(repr(result)) if isinstance(result, float) else result


def _compare(sign, left, right):
    if left is None or right is None:
        return False
    if sign in ("=", "!="):
        return (left == right) == (sign == "=")
    both = (left, right) if type(left) is type(right) is str else _numbers(left, right)
    return both is not None and ORDERS[sign](*both)


def _consequences(facts):
    """One round of what the schema plainly implies."""

    def pairs(predicate):
        return [(s, o) for s, p, o in facts if p == predicate]

    def members(kind):
        return {s for s, o in pairs(TYPE) if o == kind}

    def objects(subject, iri):
        return [o for s, o in pairs(NamedNode(iri)) if s == subject]

    def items(cell):
        while objects(cell, RDF + "first"):
            yield from objects(cell, RDF + "first")
            (cell,) = objects(cell, RDF + "rest")

    for s, p, o in facts:
        name = p.value.partition("#")[2]
        if name in ("subClassOf", "equivalentClass"):
            yield from ((x, TYPE, o) for x in members(s))
        if name == "equivalentClass":
            yield from ((x, TYPE, s) for x in members(o))
        if name == "subPropertyOf":
            yield from ((x, o, y) for x, y in pairs(s))
        if name == "inverseOf":
            yield from ((y, q, x) for r, q in ((s, o), (o, s)) for x, y in pairs(r))
        if p == TYPE and o == NamedNode(OWL + "SymmetricProperty"):
            yield from ((y, s, x) for x, y in pairs(s))
        if name in ("domain", "range"):
            yield from ((pair[name == "range"], TYPE, o) for pair in pairs(s))
        if name == "unionOf":
            yield from ((x, TYPE, s) for part in items(o) for x in members(part))
        if name == "intersectionOf":
            yield from ((x, TYPE, s) for x in set.intersection(*map(members, items(o))))
            yield from ((x, TYPE, part) for part in items(o) for x in members(s))
        for role in objects(s, OWL + "onProperty") if name in ("someValuesFrom", "hasValue") else ():
            fillers = members(o) if name == "someValuesFrom" else {o}
            yield from ((x, TYPE, s) for x, y in pairs(role) if y in fillers)
            if name == "hasValue":
                yield from ((x, role, o) for x in members(s))


class World:
    """`asserted` and `known` are triples over one term for each individual and value."""

    def __init__(self, triples):
        self.names = {}
        for s, _, o in (each for each in triples if each[1] == SAME_AS):
            joined = self.names.get(s, {s}) | self.names.get(o, {o})
            self.names.update(dict.fromkeys(joined, joined))
        self.asserted = {(self.identify(s), p, self.identify(o)) for s, p, o in triples}
        self.known = set(self.asserted)
        while fresh := set(_consequences(self.known)) - self.known:
            self.known |= fresh
        self.helpers = {}

    def identify(self, term):
        if term not in self.names:
            return value(term)
        return max(self.names[term], key=lambda name: (isinstance(name, NamedNode), name.value))

    def evaluate(self, expression, binding):
        if isinstance(expression, Arithmetic):
            sides = (self.evaluate(side, binding) for side in (expression.left, expression.right))
            return _calculate(expression.operator, *sides)
        return binding[expression.name] if isinstance(expression, Variable) else self.identify(expression)

    def matches(self, atom, binding):
        if atom.is_helper:
            pattern, rows = atom.arguments, self.helpers.get(atom.predicate, ())
        else:
            pattern, facts = atom.triple[::2], self.asserted if atom.asserted else self.known
            rows = [(s, o) for s, p, o in facts if p == atom.triple[1]]
        for row in rows:
            wider = dict(binding)
            if all(
                term == (wider.setdefault(a.name, term) if isinstance(a, Variable) else self.identify(a))
                for a, term in zip(pattern, row, strict=True)
            ):
                yield wider

    def extensions(self, part, binding):
        if isinstance(part, Atom):
            found = list(self.matches(part, binding))
            return [binding] * (not found) if part.negated else found
        if isinstance(part, Cardinality):
            return [binding | {part.count.name: Fraction(len(binding[part.set.name]))}]
        if isinstance(part, Assignment):
            result = self.evaluate(part.expression, binding)
            return [] if result is None else [binding | {part.variable.name: result}]
        sides = (self.evaluate(side, binding) for side in (part.left, part.right))
        return [binding] * _compare(part.operator, *sides)

    def solve(self, rule, head):
        bindings = [{}]
        for part in rule.body:
            bindings = [wider for binding in bindings for wider in self.extensions(part, binding)]
        rows = {tuple(self.evaluate(each, binding) for each in head) for binding in bindings}
        if (at := rule.group) is None:
            return rows
        groups = {}
        for row in rows:
            groups.setdefault((row[:at], row[at + 1 :]), set()).add(row[at])
        return {(*before, frozenset(group), *after) for (before, after), group in groups.items()}


def bindings(rules, turtle):
    """For the name of each constraint, a set of violations: each a frozenset of (variable, `value`).

    `rules` is a text. `turtle` is a text, or pyoxigraph's triples or quads.
    """
    statements = parse(turtle, RdfFormat.TURTLE) if isinstance(turtle, str) else turtle
    world, program = World([tuple(each)[:3] for each in statements]), parse_rules(rules)
    for stratum in program.strata:
        before = None
        while before != world.helpers:
            before = dict(world.helpers)
            for name in stratum:
                found = (world.solve(rule, rule.head.arguments) for rule in program.helpers[name])
                world.helpers[name] = set().union(*found)
    return {
        rule.name: {
            frozenset(zip(rule.variables, row, strict=True))
            for row in world.solve(rule, [Variable(name) for name in rule.variables])
        }
        for rule in program.constraints
    }


def expected(rules, turtle):
    """The violations, in the form of `reported`."""
    found = bindings(rules, turtle)
    return Counter((name, frozenset(term for _, term in each)) for name in found for each in found[name])


def reported(violations):
    """How many violations of rules there are with each name and set of terms."""
    return Counter(
        (each.constraint, frozenset(map(value, [*each.individuals, *each.values])))
        for each in violations
        if each.kind == "rule"
    )


CLASSES, LINKS, FIELDS = [":A", ":B", ":C", ":D"], [":p", ":q", ":r"], [":m", ":n"]
THINGS = [":a", ":b", ":c", ":d", ":e"]
INITIALS = {"thing": "X", "value": "N", "set": "S"}
LITERALS = ["0", "1", "1.0", '"01"^^xsd:int', "2", "2.0", "2.5", "3", "2e0", '"x"', '"x"^^xsd:token', '"y"']


class Case(NamedTuple):
    """`schema` and `data` are lists of statements in Turtle, without prefixes. `data` has no blank node."""

    rules: str
    schema: list
    data: list

    @property
    def turtle(self):
        return PREFIXES + "\n".join([*self.schema, *self.data])


def random_case(seed, same_as=True, recursion=True):
    rng = random.Random(seed)
    schema = [random_axiom(rng) for _ in range(rng.randint(0, 4))]
    same_as = same_as and rng.random() < 0.4
    data = [random_fact(rng, same_as) for _ in range(rng.randint(8, 26))]
    return Case(random_rules(rng, recursion=recursion), schema, list(dict.fromkeys(data)))


def random_fact(rng, same_as=True):
    kinds = {"a": CLASSES, rng.choice(LINKS): THINGS, rng.choice(FIELDS): LITERALS, "owl:sameAs": THINGS}
    (predicate,) = rng.choices(list(kinds), [4, 6, 4, same_as])
    return f"{rng.choice(THINGS)} {predicate} {rng.choice(kinds[predicate])} ."


def random_axiom(rng):
    (a, b, c), (p, q), (m, n) = rng.sample(CLASSES, 3), rng.sample(LINKS, 2), rng.sample(FIELDS, 2)
    restriction = f"[ a owl:Restriction ; owl:onProperty {p} ;"
    return rng.choice(
        [
            *[f"{a} rdfs:subClassOf {b} ."] * 3,
            f"{a} owl:equivalentClass {b} .",
            f"{p} rdfs:subPropertyOf {q} .",
            f"{m} rdfs:subPropertyOf {n} .",
            f"{p} owl:inverseOf {q} .",
            f"{p} a owl:SymmetricProperty .",
            f"{rng.choice([p, m])} rdfs:domain {a} .",
            f"{p} rdfs:range {a} .",
            f"{a} owl:equivalentClass [ a owl:Class ; owl:intersectionOf ({b} {c}) ] .",
            f"[ a owl:Class ; owl:unionOf ({b} {c}) ] rdfs:subClassOf {a} .",
            f"{restriction} owl:someValuesFrom {b} ] rdfs:subClassOf {a} .",
            f"{a} owl:equivalentClass {restriction} owl:hasValue {rng.choice(THINGS)} ] .",
        ]
    )


class _Body:
    """A safe body. A sort is "thing" or "value"; `helpers` has the sorts of each one's arguments."""

    def __init__(self, rng, helpers):
        self.rng, self.helpers = rng, helpers
        self.bound = {"thing": [], "value": [], "set": []}
        self.parts = [self.atom(False) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
        for each in self.bound["set"]:
            self.parts.append(f"K cardinality({each}, {self.fresh('value') if rng.random() < 0.8 else 1})")
        if self.bound["value"] and rng.random() < 0.25:
            computed = self.sum()
            self.parts.append(f"{self.fresh('value')} = {computed}")
        if self.bound["value"] and rng.random() < 0.5:
            left = self.sum() if rng.random() < 0.3 else rng.choice(self.bound["value"])
            self.parts.append(f"{left} {rng.choice([*ORDERS, '=', '!='])} {self.old('value', 0.6)}")
        if self.bound["thing"] and rng.random() < 0.25:
            sign = rng.choice(["=", "!=", "!="])
            self.parts.append(f"{rng.choice(self.bound['thing'])} {sign} {self.old('thing', 0.3)}")
        self.parts += [self.atom(True) for _ in range(rng.choice([0, 0, 1, 1, 2]))]
        rng.shuffle(self.parts)

    def fresh(self, sort):
        self.bound[sort].append(f"{INITIALS[sort]}{len(self.bound[sort])}")
        return self.bound[sort][-1]

    def old(self, sort, constants):
        if self.bound[sort] and self.rng.random() > constants:
            return self.rng.choice(self.bound[sort])
        return self.rng.choice(THINGS if sort == "thing" else LITERALS)

    def sum(self):
        sign = self.rng.choice(list(SUMS))
        right = self.rng.choice(["2", "0"]) if sign == "/" else self.old("value", 0.6)
        return f"{self.rng.choice(self.bound['value'])} {sign} {right}"

    def atom(self, negated):
        rng = self.rng
        kinds = [(rng.choice(CLASSES), ["thing"]), (rng.choice(FIELDS), ["thing", "value"])]
        kinds += [(rng.choice(LINKS), ["thing", "thing"])] * 2
        name, sorts = rng.choice(list(self.helpers.items()) if self.helpers and rng.random() < 0.5 else kinds)
        earlier, arguments = {sort: list(names) for sort, names in self.bound.items()}, []
        for sort in sorts:
            if sort == "set":
                arguments.append("_" if negated else self.fresh(sort))
            elif rng.random() < (0.25 if negated else 0.1):
                arguments.append("_")
            elif negated or rng.random() < (0.6 if earlier[sort] and not arguments else 0.15):
                arguments.append(self.old(sort, 0.15))
            else:
                arguments.append(self.fresh(sort))
        asserted = name.startswith(":") and rng.random() < 0.2
        mark = "not " * negated + ("asserted " if asserted else "" if negated else rng.choice(["K ", ""]))
        return f"{mark}{name}({', '.join(arguments)})"

    def __str__(self):
        return ", ".join(self.parts)


def _recursive(rng, name, helpers):
    (p, q), a = rng.choices(LINKS, k=2), rng.choice(CLASSES)
    steps = [
        f"{name}(X, Z) :- {name}(X, Y), {q}(Y, Z).",
        f"{name}(X, Z) :- {q}(X, Y), {name}(Y, Z).",
        f"{name}(X, Z) :- {name}(X, Y), {name}(Y, Z).",
        f"{name}(X, Z) :- {name}(X, Y), {q}(Z, Y).",
        f"{name}(X, Z) :- {name}(X, Y), {q}(Y, Z), not {a}(Y).",
        f"{name}(Y, X) :- {name}(X, Y).",
        f"{name}(X, Z) :- {name}b(X, Y), {q}(Y, Z).\n{name}b(X, Z) :- {name}(X, Y), {p}(Y, Z).",
    ]
    helpers[name] = ["thing", "thing"]
    if rng.random() < 0.25:
        helpers[name] = ["thing"]
        return [f"{name}(X) :- {a}(X).", f"{name}(Y) :- {name}(X), {p}(X, Y)."]
    return [f"{name}(X, Y) :- {p}(X, Y).", *rng.sample(steps, rng.choice([1, 1, 2]))]


def _helper(rng, name, helpers):
    sorts = rng.choice([["thing"], *map(list, product(["thing"], ["thing", "value"])), ["value"]])
    groups, lines = rng.random() < 0.45, []
    for _ in range(1 if groups else rng.choice([1, 1, 2])):
        body = _Body(rng, helpers)
        head = [body.old(sort, 0.05) for sort in sorts]
        if groups and head[-1] in body.bound[sorts[-1]]:
            head[-1], sorts = f"<{head[-1]}>", [*sorts[:-1], "set"]
        lines.append(f"K {name}({', '.join(head)}) :- {body}.")
    helpers[name] = sorts
    return lines


def random_rules(rng, constraints=3, recursion=True, name="c"):
    """A file of rules, whose constraints are c0, c1 and so on. Every helper predicate in it is used."""
    helpers, lines = {}, []
    for number in range(rng.randint(0, 3)):
        make = _recursive if recursion and rng.random() < 0.3 else _helper
        lines += make(rng, f"h{number}", helpers)
    for number in range(constraints):
        lines.append(f"[{name}{number}{', warning' * (rng.random() < 0.15)}] :- {_Body(rng, helpers)}.")
    program = parse_rules(PREFIXES + "\n".join(lines))
    used = {each for rule in program.constraints for each in program.needed_by(rule)}
    kept = [line for line in lines if line[0] == "[" or line.removeprefix("K ").partition("(")[0] in used]
    return PREFIXES + "\n".join(kept) + "\n"
