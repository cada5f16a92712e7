"""The SPARQL 1.1 Service Description."""

from pyoxigraph import BlankNode, NamedNode, Triple, serialize
from starlette.requests import Request
from starlette.responses import Response

from owlk_store.owl.vocabulary import RDF
from owlk_store.server.negotiation import GRAPHS, RESULTS, negotiate
from owlk_store.server.requests import own_url
from owlk_store.server.service import Service

SD = "http://www.w3.org/ns/sparql-service-description#"


def describe(service: Service, request: Request) -> Response:
    """One service for queries and, unless the server is read-only, one for updates."""
    chosen = negotiate(request, GRAPHS)
    graphs = [syntax.iri for syntax in dict.fromkeys(GRAPHS.values())]
    results = [syntax.iri for syntax in dict.fromkeys(RESULTS.values())]
    access = service.store.access
    features = [SD + "EmptyGraphs"] + [SD + "BasicFederatedQuery"] * access.service
    services = {
        "/query": {
            "supportedLanguage": [SD + "SPARQL10Query", SD + "SPARQL11Query"],
            "resultFormat": results + graphs,
        }
    }
    if not service.read_only:
        services["/update"] = {"supportedLanguage": [SD + "SPARQL11Update"], "inputFormat": graphs}
    triples = []
    for path, facts in services.items():
        node = BlankNode()
        triples.append(Triple(node, NamedNode(RDF + "type"), NamedNode(SD + "Service")))
        for name, values in {"endpoint": [own_url(request, path)], **facts, "feature": features}.items():
            triples += (Triple(node, NamedNode(SD + name), NamedNode(value)) for value in values)
    text = serialize(triples, format=GRAPHS[chosen], prefixes={"sd": SD})
    return Response(text, headers={"Vary": "Accept"}, media_type=chosen)
