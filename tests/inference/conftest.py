import pyoxigraph
import pytest

from owlk_store.owl.names import Names

NAMES = Names({"": "http://example.org/", "swrl": "http://www.w3.org/2003/11/swrl#"})
HEADER = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in NAMES.prefixes.items())


@pytest.fixture
def names():
    return NAMES


@pytest.fixture
def turtle():
    """Parses Turtle, with the usual prefixes."""
    return lambda text: list(pyoxigraph.parse(HEADER + text, pyoxigraph.RdfFormat.TURTLE))
