import pyoxigraph
import pytest

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.names import Names
from owlk_store.owl.rendering import render

NAMES = Names({"": "http://example.org/", "swrl": "http://www.w3.org/2003/11/swrl#"})
HEADER = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in NAMES.prefixes.items())


@pytest.fixture
def read():
    """Reads TriG, with the usual prefixes."""

    def read(text, **options):
        return read_ontology(
            pyoxigraph.parse(HEADER + text, pyoxigraph.RdfFormat.TRIG), names=NAMES, **options
        )

    return read


@pytest.fixture
def lines():
    """The axioms of a reading but its declarations, each as its type and its text."""

    def lines(reading):
        axioms = [axiom for axiom in reading.ontology.axioms if not isinstance(axiom, m.Declaration)]
        return sorted(f"{type(axiom).__name__}| {render(axiom, NAMES)}" for axiom in axioms)

    return lines
