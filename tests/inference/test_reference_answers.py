"""The verdicts on keys, and the classifications that other reasoners agree on."""

import gzip
import json
from collections import Counter

import pyoxigraph
import pytest

from owlk_store import formats
from owlk_store.inference import infer
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import NOTHING, OWL, RDF, RDFS, THING

QUICK = ["koala", "people-pets", "pizza", "org", "time", "owl2-primer", "gist"]
SLOW = ["wine", "roberts-family", "sio", "galen", "go"]


@pytest.mark.parametrize("number", range(28))
def test_keys(shared, number):
    cases = json.loads((shared / "keys/reasoning/manifest.json").read_text("utf-8"))
    assert len(cases) == 28
    case = cases[number]
    quads = formats.read([shared / "keys/reasoning" / case["file"]]).quads
    assert infer(quads, monitor=Monitor(timeout=60)).consistent == case["consistent"], case["file"]


def expected(folder, entry):
    if entry is None:
        return set()
    lines = gzip.decompress((folder / entry["file"]).read_bytes()).decode().splitlines()
    return {tuple(line.split("\t")) for line in lines}


def named_pairs(triples, predicate):
    return {
        (triple.subject.value, triple.object.value)
        for triple in triples
        if triple.predicate.value == predicate
        and isinstance(triple.subject, pyoxigraph.NamedNode)
        and isinstance(triple.object, pyoxigraph.NamedNode)
    }


def people_with_many_siblings(quads):
    """The expected types of roberts-family, from a single reasoner, have only one of these 60.

    The class is of people with four direct siblings or more, and all individuals are asserted different.
    Each property here is the symmetric directSiblingOf, is under it, or is the inverse of one that is.
    """
    family = "http://www.co-ode.org/roberts/family-tree.owl#"
    links = set()
    for name in ("directSiblingOf", "brotherOf", "sisterOf", "hasBrother", "hasSister"):
        links |= named_pairs(quads, family + name)
    siblings = Counter(person for person, _ in links | {(second, first) for first, second in links})
    return {(person, family + "PersonWithManySibling") for person, count in siblings.items() if count >= 4}


@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW)])
def test_ontologies(shared, name):
    folder = shared / "ontologies"
    [entry] = [
        one for one in json.loads((folder / "manifest.json").read_text("utf-8")) if one["name"] == name
    ]
    quads = formats.read([folder / entry["file"]]).quads
    inferences = infer(quads, monitor=Monitor(timeout=300))
    assert len(inferences.unsatisfiable) == entry["unsatisfiable_classes"]
    assert len(set(inferences.triples) - {quad.triple for quad in quads}) == len(inferences.triples)

    triples = [*quads, *inferences.triples]
    subsumptions = {
        (sub, sup)
        for sub, sup in named_pairs(triples, RDFS + "subClassOf")
        if sub != sup and THING not in (sub, sup) and (sup == NOTHING or sub not in inferences.unsatisfiable)
    }
    assert subsumptions == expected(folder, entry["subsumptions"])
    types = {pair for pair in named_pairs(triples, RDF + "type") if not pair[1].startswith((RDF, RDFS, OWL))}
    overlooked = people_with_many_siblings(quads) if name == "roberts-family" else set()
    assert types == expected(folder, entry.get("types")) | overlooked
