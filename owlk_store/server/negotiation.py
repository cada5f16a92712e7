"""Choosing a media type by the Accept header (RFC 9110, section 12.5.1)."""

from collections.abc import Iterable, Mapping
from typing import Final

from pyoxigraph import QueryResultsFormat, RdfFormat
from starlette.exceptions import HTTPException
from starlette.requests import Request

# In each table the earlier type wins a tie.
RESULTS: Final[Mapping[str, QueryResultsFormat]] = {
    "application/sparql-results+json": QueryResultsFormat.JSON,
    "application/sparql-results+xml": QueryResultsFormat.XML,
    "text/csv": QueryResultsFormat.CSV,
    "text/tab-separated-values": QueryResultsFormat.TSV,
    "application/json": QueryResultsFormat.JSON,
    "application/xml": QueryResultsFormat.XML,
    "text/xml": QueryResultsFormat.XML,
}
GRAPHS: Final[Mapping[str, RdfFormat]] = {
    "text/turtle": RdfFormat.TURTLE,
    "application/n-triples": RdfFormat.N_TRIPLES,
    "application/rdf+xml": RdfFormat.RDF_XML,
    "application/ld+json": RdfFormat.JSON_LD,
    "application/trig": RdfFormat.TRIG,
    "application/n-quads": RdfFormat.N_QUADS,
    "application/x-turtle": RdfFormat.TURTLE,
    "text/n3": RdfFormat.TURTLE,
    "application/json": RdfFormat.JSON_LD,
    "application/xml": RdfFormat.RDF_XML,
    "text/xml": RdfFormat.RDF_XML,
    "text/plain": RdfFormat.N_TRIPLES,
}
DATASETS: Final = ("application/trig", "application/n-quads", "application/ld+json", "application/json")
#: The types that can mean nothing but RDF.
RDF_TYPES: Final = tuple(GRAPHS)[:8]


def preferred(request: Request, offers: Iterable[str]) -> str | None:
    """The offer that the client likes best, or None if it accepts none. The narrowest range decides."""
    weights = _weights(",".join(request.headers.getlist("accept")))
    best, best_rank = None, (0.0, 0)
    for offer in offers:
        for breadth, pattern in enumerate((offer, offer.partition("/")[0] + "/*", "*/*")):
            if pattern in weights:
                if (rank := (weights[pattern], -breadth)) > best_rank and rank[0] > 0:
                    best, best_rank = offer, rank
                break
    return best


def negotiate(request: Request, offers: Iterable[str]) -> str:
    """Like `preferred`, but with no match it is an error."""
    if (chosen := preferred(request, offers)) is None:
        raise HTTPException(406, f"no type in Accept fits this answer. It comes as {', '.join(offers)}.")
    return chosen


def _weights(header: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in header.lower().split(","):
        name, *parameters = (part.strip() for part in item.split(";"))
        try:
            weight = next((float(p[2:]) for p in parameters if p.startswith("q=")), 1.0)
        except ValueError:
            continue
        if name:
            name = "*/*" if name == "*" else name  # as Java sends it
            weights[name] = max(weight, weights.get(name, 0))
    return weights or {"*/*": 1.0}
