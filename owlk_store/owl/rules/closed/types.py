"""The switches on stated types. Each is one constraint, over the pairs of a class and a class above it."""

from collections.abc import Collection
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.owl.rules.closed.axioms import THING, Axioms
from owlk_store.owl.rules.quick import read_text
from owlk_store.owl.rules.tree import Rule

#: Up to this many pairs are listed as facts. A larger hierarchy is read as data, by recursive rules.
MAX_PAIRS = 2_000

_HIERARCHY: Final = """
K later(L, M) :- asserted rdf:rest(L, M).
K later(L, N) :- K later(L, M), asserted rdf:rest(M, N).
K item(L, C) :- asserted rdf:first(L, C).
K item(L, C) :- K later(L, M), asserted rdf:first(M, C).
K parent(C, D) :- asserted rdfs:subClassOf(C, D).
K parent(C, D) :- asserted owl:equivalentClass(C, D).
K parent(C, D) :- asserted owl:equivalentClass(D, C).
K parent(C, D) :- asserted owl:intersectionOf(C, L), K item(L, D).
K parent(C, D) :- asserted owl:unionOf(D, L), K item(L, C).
K parent(C, D) :- asserted owl:disjointUnionOf(D, L), K item(L, C).
K ancestor(C, D) :- K parent(C, D).
K ancestor(C, E) :- K ancestor(C, D), K parent(D, E).
"""
_ABOVE: Final = "K ancestor(Specific, General), not ancestor(General, Specific), General != owl:Thing."
_CONSTRAINTS: Final = {
    "specific-type": """
[specific-type, "{X} has the stated type {General}, but is known to be in its subclass {Specific}"]
:- asserted rdf:type(X, General), K rdf:type(X, Specific), """,
    "redundant-type": """
[redundant-type, "{X} has the stated type {Specific}, so its stated type {General} is redundant"]
:- asserted rdf:type(X, General), asserted rdf:type(X, Specific), """,
}


def type_rules(axioms: Axioms, switches: Collection[str]) -> list[Rule]:
    """A constraint for each of these switches that is on, named after it, and their helper rules."""
    chosen = [text for name, text in _CONSTRAINTS.items() if name in switches]
    pairs = _pairs(axioms) if chosen else []
    if pairs is None:
        text = _HIERARCHY + "".join(start + _ABOVE for start in chosen)
    elif pairs:
        text = "".join(f"strictly_under({lower}, {upper}).\n" for lower, upper in pairs)
        text += "".join(start + "K strictly_under(Specific, General)." for start in chosen)
    else:
        return []
    # Without its text, a fact is shown with the reader's prefixes.
    return [rule if rule.body else rule.changed(text="") for rule in read_text(text, "the switches").rules]


def _pairs(axioms: Axioms) -> list[tuple[NamedNode, NamedNode]] | None:
    """Each class with each one that is above it and not equivalent to it. None if there are too many."""
    pairs: set[tuple[NamedNode, NamedNode]] = set()
    for upper in axioms.uppers():
        if isinstance(upper, NamedNode):
            pairs.update((each, upper) for each in axioms.below(upper)[1:] if isinstance(each, NamedNode))
            if len(pairs) > MAX_PAIRS:
                return None
    strict = [(lower, upper) for lower, upper in pairs if (upper, lower) not in pairs and upper != THING]
    return sorted(strict, key=lambda pair: (pair[0].value, pair[1].value))
