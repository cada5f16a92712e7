"""Puts the same questions to the reasoner and to HermiT."""

import traceback
from itertools import permutations

from owlk_store.errors import TimeLimitError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.reasoner import Reasoner
from tests.oracles import generator as small
from tests.oracles import signature as s

from . import generator as large
from .process import NoAnswer
from .rewordings import AUXILIARY, attempts

OWL = "http://www.w3.org/2002/07/owl#"
INCONSISTENT = ("inconsistent",)
BOTTOM = {"class": s.NOTHING.iri, "role": s.BOTTOM_ROLE.iri, "attribute": s.BOTTOM_DATA_PROPERTY.iri}


def ontology(seed):
    """Even seeds are small and dense, odd seeds larger."""
    return large.ontology(seed) if seed % 2 else small.ontology(seed, set(small.FEATURES) - {"keys"})


def declared(axioms):
    entities, pending = {}, list(axioms)
    while pending:
        node = pending.pop()
        if isinstance(node, m.Entity):
            if node.iri.startswith(s.NAMESPACE):
                entities[node] = None
        elif isinstance(node, tuple):
            pending += node
        elif parts_of(node):
            pending += parts_of(node)
    return [*map(m.Declaration, entities), *axioms]


def _essential(facts):
    """Without tautologies, built-in names (emptiness aside), and the supers of what is empty."""
    empty = {
        fact[:2] for fact in facts if fact[-1] == BOTTOM.get(fact[0]) and fact[1].startswith(s.NAMESPACE)
    }
    return {(*start, BOTTOM[start[0]]) for start in empty} | {
        fact
        for fact in facts
        if fact[:2] not in empty
        and not any(word.startswith((OWL, AUXILIARY, "internal:")) for word in fact)
        and (fact[0] in ("link", "inconsistent") or fact[1] != fact[2])
    }


def ours(axioms, timeout=10):
    reasoner = Reasoner(declared(axioms), Monitor(timeout))
    if not reasoner.is_consistent():
        return {INCONSISTENT}
    facts = set()
    taxonomies = (
        reasoner.classify(),
        reasoner.classify_object_properties(),
        reasoner.classify_data_properties(),
    )
    for kind, taxonomy in zip(BOTTOM, taxonomies, strict=True):
        facts |= {(kind, name, BOTTOM[kind]) for name in taxonomy.unsatisfiable}
        facts |= {(kind, name, other) for name, supers in taxonomy.supers.items() for other in supers}
    found = reasoner.realise()
    named = {x: one.iri for x, one in enumerate(found.individuals) if isinstance(one, m.NamedIndividual)}
    facts |= {("type", named[x], name) for x in named for name in found.types[x]}
    for group in found.same:
        facts |= {("same", *pair) for pair in permutations([named[x] for x in group if x in named], 2)}
    for name, pairs in found.links.items():
        facts |= {("link", name, named[x], named[y]) for x, y in pairs if x in named and y in named}
    return _essential(facts)


def denial(fact):
    """Axioms that are consistent with an ontology iff the fact does not follow from it."""
    one, role, fresh = m.NamedIndividual, m.ObjectProperty, s.NAMESPACE + "fresh"

    def exists(*concepts):
        return [m.ClassAssertion(concept, m.AnonymousIndividual("witness")) for concept in concepts]

    match fact:
        case ("class", sub, sup):
            return exists(m.Class(sub), m.ObjectComplementOf(m.Class(sup)))
        case ("role", sub, sup):
            mark = m.Class(fresh)
            avoids = m.ObjectAllValuesFrom(role(sup), m.ObjectComplementOf(mark))
            return exists(m.ObjectSomeValuesFrom(role(sub), mark), avoids)
        case ("attribute", sub, sup):
            part = m.DataProperty(fresh)
            return [
                m.SubDataPropertyOf(part, m.DataProperty(sub)),
                m.DisjointDataProperties((part, m.DataProperty(sup))),
                *exists(m.DataSomeValuesFrom(part, s.ANY_VALUE)),
            ]
        case ("type", x, name):
            return [m.ClassAssertion(m.ObjectComplementOf(m.Class(name)), one(x))]
        case ("same", x, y):
            return [m.DifferentIndividuals((one(x), one(y)))]
        case ("link", name, x, y):
            avoids = m.ObjectAllValuesFrom(role(name), m.ObjectComplementOf(m.Class(fresh)))
            return [m.ClassAssertion(m.Class(fresh), one(y)), m.ClassAssertion(avoids, one(x))]
    return []


def compare(hermit, axioms, timeout=10):
    """A verdict and its detail.

    `agree when asked`: HermiT's lists differ from ours, but its consistency test sides with us on each fact.
    `agree when reworded`: HermiT contradicts us or throws, but agrees when given equivalent axioms.
    """
    try:
        claimed = ours(axioms, timeout)
    except TimeLimitError as error:
        return "our timeout", str(error)
    except Exception:
        return "our crash", traceback.format_exc(limit=-3)
    verdict, detail = _against(hermit, declared(axioms), claimed)
    if verdict.startswith(("only", "HermiT crash")):
        for names, equivalent in attempts(declared(axioms)):
            second, about = _against(hermit, equivalent, claimed)
            if second.startswith("agree"):
                return "agree when reworded", (verdict, *names)
            if second == "HermiT timeout":
                return second, f"when reworded, after {verdict}"
            if second.startswith("only") and verdict == "HermiT crash":
                verdict, detail = second, about
    return verdict, detail


def is_fault(verdict):
    """Whether the verdict counts against the reasoner until someone shows otherwise."""
    return verdict.startswith(("only", "our crash"))


def _against(hermit, axioms, claimed):
    fact = None
    try:
        listed = _essential(hermit.ask(axioms))
        differences = {INCONSISTENT} if INCONSISTENT in claimed ^ listed else claimed ^ listed
        for fact in sorted(differences):
            follows = fact in claimed or (fact[0] in BOTTOM and (*fact[:2], BOTTOM[fact[0]]) in claimed)
            if hermit.is_consistent(declared([*axioms, *denial(fact)])) == follows:
                return "only we infer" if follows else "only HermiT infers", fact
    except NoAnswer as error:
        return f"HermiT {error.args[0]}", f"when asked about {fact}" if fact else error.args[1]
    if differences:
        return "agree when asked", sorted(
            {("missed " if f in claimed else "extra ") + f[0] for f in differences}
        )
    return "agree", "inconsistent" if INCONSISTENT in claimed else ""
