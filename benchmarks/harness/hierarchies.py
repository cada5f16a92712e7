"""Each reasoner's class hierarchy, brought to one form so that they can be compared."""

import re
from collections import defaultdict
from itertools import pairwise
from urllib.parse import urljoin
from xml.etree import ElementTree

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = OWL + "Thing", OWL + "Nothing"


def from_tsv(text):
    return [tuple(line.split("\t")) for line in text.splitlines()]


def edges_of(kind, classes):
    if kind == "SubClassOf":
        return [tuple(classes)]
    return list(pairwise([*classes, classes[0]])) if kind == "EquivalentClasses" else []


def from_functional(text):
    axioms = re.findall(r"(?m)^(\w+)\((.*)\)", text)
    return [edge for kind, inner in axioms for edge in edges_of(kind, re.findall("<(.*?)>", inner))]


def from_owl_xml(text):
    root = ElementTree.fromstring(text)
    base = root.get("{http://www.w3.org/XML/1998/namespace}base", "")
    prefixes = {prefix.get("name"): prefix.get("IRI") for prefix in root.iter(f"{{{OWL}}}Prefix")}

    def iri(element):
        if short := element.get("abbreviatedIRI"):
            prefix, _, name = short.partition(":")
            return prefixes[prefix] + name
        written = element.get("IRI")
        return written if ":" in written else urljoin(base, written)

    return [
        edge
        for axiom in root
        for edge in edges_of(axiom.tag.partition("}")[2], [*map(iri, axiom.iter(f"{{{OWL}}}Class"))])
    ]


def closure(edges):
    """Every strict subsumption between named classes. An unsatisfiable class has one, to owl:Nothing."""
    parents = defaultdict(set)
    for sub, parent in edges:
        parents[sub].add(parent)
        parents[parent].add(THING)
    pairs = set()
    for start in parents.keys() - {THING, NOTHING}:
        above, pending = {start, THING}, [start, THING]
        while pending:
            new = parents[pending.pop()] - above
            above |= new
            pending += new
        above = {NOTHING} if NOTHING in above else above - {start, THING}
        pairs.update((start, parent) for parent in above)
    return pairs
