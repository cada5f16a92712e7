import pytest

from owlk_store.formats import read
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.reasoner import Reasoner

HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {**PREFIXES, "": "urn:x:"}.items())


@pytest.fixture(params=[False, True], ids=["fast", "plain"])
def reason(request):
    """A reasoner over some Turtle, in which the empty prefix is urn:x:."""

    def make(turtle):
        reading = read_ontology(read(data=HEADER + turtle, format="ttl").quads)
        assert not reading.unused and not reading.unsupported
        return Reasoner(reading.ontology.axioms, Monitor(60), plain=request.param)

    return make
