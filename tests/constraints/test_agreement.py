"""On random schemas, data and changes, the guard, the check, the printed SPARQL and a naive twin agree."""

import random
from collections import Counter
from itertools import count, product

import pytest
from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints import Change, index, judgement
from owlk_store.owl.values import value_of
from owlk_store.owl.vocabulary import OWL, OWLK, RDF, RDFS

CLASSES = [":A", ":B", ":C", ":D"]
LINKS = [":r", ":s", ":t"]
ATTRIBUTES = [":u", ":v"]
NAMES = [":a", ":b", ":c", ":d", ":e"]
LITERALS = ["1", "1.0", '"01"^^xsd:int', "2", "1e0", '"1"', '"1"^^xsd:token', "2.50"]


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.numbers = count()
        self.individuals = NAMES[: self.pick([3, 5])] + self.pick([[], ["_:x", "_:y"]])
        self.extra = []

    def node(self, body):
        """A labelled blank node, so that the triples can be removed again."""
        label = f"_:n{next(self.numbers)}"
        self.extra.append(f"{label} {body} .")
        return label

    def listed(self, items):
        rest = "rdf:nil"
        for item in reversed(items):
            rest = self.node(f"rdf:first {item} ; rdf:rest {rest}")
        return rest

    def link(self):
        name = self.pick(LINKS)
        return self.node(f"owl:inverseOf {name}") if self.random.random() < 0.25 else name

    def expression(self, depth=2):
        if depth == 0 or self.random.random() < 0.55:
            return self.pick(CLASSES)

        def inner():
            return self.expression(depth - 1)

        forms = [
            lambda: f"owl:intersectionOf {self.listed([inner(), inner()])}",
            lambda: f"owl:unionOf {self.listed([inner(), inner()])}",
            lambda: f"owl:oneOf {self.listed(self.random.sample(NAMES, self.pick([1, 2, 2, 3])))}",
            lambda: f"owl:onProperty {self.link()} ; owl:someValuesFrom {inner()}",
            lambda: f"owl:onProperty {self.link()} ; owl:someValuesFrom {self.pick([*CLASSES, 'owl:Thing'])}",
            lambda: f"owl:onProperty {self.link()} ; owl:hasValue {self.pick(NAMES)}",
            lambda: f"owl:onProperty {self.pick(ATTRIBUTES)} ; owl:hasValue {self.pick(LITERALS)}",
        ]
        return self.node(self.pick(forms)())

    def finish(self, text):
        extra, self.extra = self.extra, []
        return " ".join([text, ".", *extra])

    def axiom(self):
        forms = [
            lambda: f"{self.expression()} rdfs:subClassOf {self.expression()}",
            lambda: f"{self.expression()} rdfs:subClassOf {self.pick(CLASSES)}",
            lambda: f"{self.pick(CLASSES)} owl:equivalentClass {self.expression()}",
            lambda: f"{self.pick(LINKS + ATTRIBUTES)} rdfs:domain {self.expression(1)}",
            lambda: f"{self.pick(LINKS)} rdfs:range {self.expression(1)}",
            lambda: self.pick(
                [
                    f"{self.pick(LINKS)} rdfs:subPropertyOf {self.pick(LINKS)}",
                    f"{self.pick(LINKS)} owl:equivalentProperty {self.pick(LINKS)}",
                    f"{self.pick(LINKS)} owl:inverseOf {self.pick(LINKS)}",
                    f"{self.pick(LINKS)} a owl:SymmetricProperty",
                    ":u rdfs:subPropertyOf :v",
                ]
            ),
            lambda: f"{self.pick(NAMES)} a {self.expression(1)}",
        ]
        return self.finish(self.pick(forms)())

    def key(self):
        properties = [self.pick([self.link(), self.pick(ATTRIBUTES)]) for _ in range(self.pick([1, 1, 2]))]
        on_class = "owl:Thing" if self.random.random() < 0.07 else self.expression(1)
        if self.random.random() < 0.3:
            return self.finish(f"{on_class} owl:hasKey {self.listed(properties)}")
        parts = f"owlk:onClass {on_class} ; owlk:byProperty {', '.join(properties)}"
        return self.finish(f":K{next(self.numbers)} a owlk:ICAssertion ; {parts}")

    def fact(self):
        who, other = self.pick(self.individuals), self.pick(self.individuals)
        facts = [
            f"{who} a {self.pick(CLASSES)}",
            f"{who} {self.pick(LINKS)} {other}",
            f"{who} {self.pick(ATTRIBUTES)} {self.pick(LITERALS)}",
        ]
        text = f"{who} owl:sameAs {other}" if self.random.random() < 0.07 else self.pick(facts)
        return f"GRAPH :g {{ {text} }}" if self.random.random() < 0.2 else text + " ."


class Twin:
    """Applies every rule to everything until nothing changes."""

    def __init__(self, quads):
        self.triples = {(q.subject, q.predicate.value, q.object) for q in quads}
        self.cluster = {}
        while self.chase():
            pass

    def chase(self):
        """True if it finds that two individuals are one, and so has to start again."""
        for a, b in self.pairs(OWL + "sameAs"):
            joined = self.cluster.get(a, {a}) | self.cluster.get(b, {b})
            self.cluster.update(dict.fromkeys(joined, joined))
        self.read_properties()
        self.read_classes()
        while self.reason_about_classes():
            pass
        self.types = {(self.id(x), c) for x, c in self.pairs(RDF + "type")}
        self.types |= {(self.id(x), c) for c, members in self.enumerations for x in members}
        self.edges = {((p, False), self.id(s), self.id(o)) for s, p, o in self.triples if "example" in p}
        while self.reason_about_individuals():
            pass
        only = {c: members[0] for c, members in self.enumerations if len(members) == 1}
        joins = {(name, OWL + "sameAs", only[c]) for x, c in self.types if c in only for name in x}
        self.triples |= joins
        return any(self.id(a) != self.id(b) for a, _, b in joins)

    def pairs(self, predicate):
        return [(s, o) for s, p, o in self.triples if p == predicate]

    def one(self, subject, predicate):
        return dict(self.pairs(predicate)).get(subject)

    def items(self, cell):
        first = self.one(cell, RDF + "first")
        return [] if first is None else [first, *self.items(self.one(cell, RDF + "rest"))]

    def role(self, node):
        return (
            (node.value, False)
            if isinstance(node, NamedNode)
            else (self.one(node, OWL + "inverseOf").value, True)
        )

    def id(self, term):
        if isinstance(term, Literal):
            return ("value", value_of(term.value, term.datatype.value))
        return frozenset(self.cluster.get(term, {term}))

    def read_properties(self):
        def named(predicate):
            return [(a.value, b.value) for a, b in self.pairs(predicate) if isinstance(a, NamedNode)]

        same, inverse = named(OWL + "equivalentProperty"), named(OWL + "inverseOf")
        inverse += [(p, p) for p, kind in named(RDF + "type") if kind == OWL + "SymmetricProperty"]
        steps = [(a, b, False) for a, b in named(RDFS + "subPropertyOf") + same + [(b, a) for a, b in same]]
        steps += [(a, b, True) for a, b in inverse + [(b, a) for a, b in inverse]]
        self.steps = steps

    def above(self, role):
        found = [role]
        for name, backwards in found:
            found += {(b, backwards != flip) for a, b, flip in self.steps if a == name} - set(found)
        return found

    def read_classes(self):
        def lists(name):
            return [(c, self.items(head)) for c, head in self.pairs(OWL + name)]

        self.intersections, self.unions, self.enumerations = map(
            lists, ["intersectionOf", "unionOf", "oneOf"]
        )
        equivalent = self.pairs(OWL + "equivalentClass")
        self.subs = {*self.pairs(RDFS + "subClassOf"), *equivalent, *((b, a) for a, b in equivalent)}
        self.subs |= {(c, part) for c, parts in self.intersections for part in parts}
        self.subs |= {(part, c) for c, parts in self.unions for part in parts}
        self.restrictions = [
            (c, self.role(p), self.one(c, OWL + "someValuesFrom"), self.one(c, OWL + "hasValue"))
            for c, p in self.pairs(OWL + "onProperty")
        ]
        only = {c: members[0] for c, members in self.enumerations if len(members) == 1}
        self.restrictions += [(c, role, None, only[f]) for c, role, f, _ in self.restrictions if f in only]
        self.tests = list(self.restrictions)
        self.tests += [(c, (p.value, False), THING, None) for p, c in self.pairs(RDFS + "domain")]
        self.tests += [(c, (p.value, True), THING, None) for p, c in self.pairs(RDFS + "range")]

    def closure(self, concepts):
        found = {THING, *concepts}
        while True:
            more = {b for a, b in self.subs if a in found}
            more |= {c for c, parts in self.intersections if found.issuperset(parts)}
            if more <= found:
                return found
            found |= more

    def reason_about_classes(self):
        size = len(self.subs)
        for c, parts in self.unions:
            self.subs |= {(c, d) for d in set.intersection(*(self.closure([part]) for part in parts))}
        for c, members in self.enumerations:
            each = (self.closure(d for d, others in self.enumerations if x in others) for x in members)
            self.subs |= {(c, d) for d in set.intersection(*each)}
        for c, role, filler, value in self.restrictions:
            back = self.above((role[0], not role[1]))
            seeds = [filler, *(d for d, r, f, _ in self.tests if f == THING and r in back)]
            successor = self.closure(seeds + [d for d, members in self.enumerations if value in members])
            for d, r, f, v in self.tests:
                equal = v is not None and (
                    v == value or (isinstance(v, Literal) and value and self.id(v) == self.id(value))
                )
                if r in self.above(role) and (equal or (f is not None and f in successor)):
                    self.subs.add((c, d))
        return len(self.subs) > size

    def reason_about_individuals(self):
        size = len(self.types) + len(self.edges)
        self.edges |= {((p, not back), y, x) for (p, back), x, y in self.edges if isinstance(y, frozenset)}
        self.edges |= {(upper, x, y) for role, x, y in self.edges for upper in self.above(role)}
        for x in {x for x, _ in self.types} | {x for _, x, _ in self.edges}:
            self.types |= {(x, c) for c in self.closure(c for y, c in self.types if y == x)}
        for c, role, _, value in self.restrictions:
            if value is not None:
                self.edges |= {(role, x, self.id(value)) for x, d in self.types if d == c}
        for (c, role, filler, value), (r, x, y) in product(self.tests, self.edges):
            if r == role and (
                filler == THING or (y, filler) in self.types or (value and y == self.id(value))
            ):
                self.types.add((x, c))
        return len(self.types) + len(self.edges) > size

    def violations(self):
        keys = [
            (k, c, [p for j, p in self.pairs(OWLK + "byProperty") if j == k])
            for k, c in self.pairs(OWLK + "onClass")
        ]
        keys += [(None, c, self.items(head)) for c, head in self.pairs(OWL + "hasKey")]
        found = set()
        for key, on_class, properties in keys:
            name = bare(key or on_class)
            sharers = {}
            for x in [x for x, c in self.types if c == on_class and (key or is_named(x))]:
                row = [
                    {y for r, z, y in self.edges if (r, z) == (self.role(p), x) and (key or is_named(y))}
                    for p in properties
                ]
                for values in product(*row):
                    sharers.setdefault(values, set()).add(x)
                if key and not all(row) and on_class != THING:
                    found.add(("missing", name, frozenset([x])))
                if key and all(row) and any(len(values) > 1 for values in row):
                    found.add(("multiple", name, frozenset([x])))
            found |= {("duplicate", name, frozenset(group)) for group in sharers.values() if len(group) > 1}
        return found

    def summarise(self, violations):
        return {(v.kind, v.constraint, frozenset(map(self.id, v.individuals))) for v in violations}


THING = NamedNode(OWL + "Thing")


def bare(node):
    return node.value if isinstance(node, NamedNode) else str(node)


def is_named(identity):
    return isinstance(identity, tuple) or any(isinstance(name, NamedNode) for name in identity)


def by_sparql(db, run):
    """What the printed queries find, and the keys for which they say that they fall short."""
    found, inexact = set(), set()
    for key in db.listed():
        if "recursive" in key.sparql or "with one member" in key.sparql:
            inexact.add(key.name)
        for kind, query in key.queries.items():
            for row in run(query):
                if kind == "duplicate":
                    labels = str(getattr(row["individuals"], "value", row["individuals"])).split()
                    found.add((kind, key.name, frozenset(each for each in labels if ":" in each)))
                else:
                    label = str(getattr(row["individual"], "value", row["individual"]))
                    found.add((kind, key.name, frozenset([label] if ":" in label else [])))
    return found, inexact


def assert_sparql_agrees(db, violations, run):
    found, inexact = by_sparql(db, run)
    expected = {
        (v.kind, v.constraint, frozenset(x.value for x in v.individuals if isinstance(x, NamedNode)))
        for v in violations
    }
    assert {each for each in found if each[1] not in inexact} == {
        each for each in expected if each[1] not in inexact
    }


def entries(store):
    return set(store.quads_for_pattern(None, None, None, NamedNode("urn:owlk:keys")))


def play(guarded, seed, steps, seen):
    make, db = Generator(seed), guarded()
    present = [make.key(), *(make.axiom() for _ in range(make.pick([1, 3, 6])))]
    present += [make.fact() for _ in range(make.pick([5, 12]))]
    state, old = set(), set()
    for _ in range(steps):
        quads = db.quads("\n".join(present))
        change = Change(quads - state, state - quads)
        state = quads
        if make.random.random() < 0.05:
            db.write(change, db.guard.unguarded(change))
            verdict = None
        else:
            verdict = db.commit_change(change)
        twin, report = Twin(quads), db.check()
        now = twin.summarise(report.violations)
        on_thing = {k.value for k, c in twin.pairs(OWLK + "onClass") if c == THING}
        assert {v for v in now if v[0] != "missing" or v[1] not in on_thing} == twin.violations()
        seen.update(kind for kind, _, _ in now)

        if verdict is not None:
            reported = twin.summarise(verdict.violations)
            assert reported <= now
            for kind, name, group in now - reported:  # each of these must be an old one
                assert any(
                    (k, n) == (kind, name) and all(any(x & y for y in g) for x in group) for k, n, g in old
                )
            seen["new"] += len(reported) if old else 0
            fresh = guarded()
            fresh.commit_change(Change(quads))
            assert entries(db.store) == entries(fresh.store)
        old = now

        for _ in range(make.pick([1, 1, 2, 4])):
            roll = make.random.random()
            if roll < 0.35 and len(present) > 1:
                present.pop(make.random.randrange(1, len(present)))
            else:
                present.append(make.key() if roll > 0.97 else make.axiom() if roll > 0.9 else make.fact())
    return db, report


def agree(guarded, monkeypatch, seeds):
    seen = Counter()
    for seed in seeds:
        print("seed", seed)
        monkeypatch.setattr(judgement, "BULK", 1 if seed % 4 == 0 else 256)
        monkeypatch.setattr(index, "MOST_TUPLES", 1 if seed % 5 == 0 else 10_000)
        db, report = play(guarded, seed, 12, seen)
        assert_sparql_agrees(
            db, report.violations, lambda q, db=db: db.store.query(q, use_default_graph_as_union=True)
        )
    assert min(seen[kind] for kind in ("duplicate", "multiple", "missing", "new")) > len(seeds) // 4


def agree_in_rdflib(guarded, seeds):
    rdflib = pytest.importorskip("rdflib")
    for seed in seeds:
        print("seed", seed)
        db, report = play(guarded, seed, 2, Counter())
        if any(isinstance(q.subject, BlankNode) and q.predicate.value == OWL + "sameAs" for q in db.store):
            continue  # rdflib's MAX turns a blank node into a string
        graph = rdflib.Graph().parse(data="".join(f"{quad.triple} .\n" for quad in db.store), format="nt")
        assert_sparql_agrees(db, report.violations, graph.query)


def test_guard_check_sparql_and_twin_agree(guarded, monkeypatch):
    agree(guarded, monkeypatch, range(40))


@pytest.mark.slow
def test_the_printed_queries_give_the_same_rows_in_rdflib(guarded):
    agree_in_rdflib(guarded, range(3))


@pytest.mark.slow
def test_they_agree_on_many_more(guarded, monkeypatch):
    agree(guarded, monkeypatch, range(40, 700))


@pytest.mark.slow
def test_rdflib_agrees_on_many_more(guarded):
    agree_in_rdflib(guarded, range(3, 60))
