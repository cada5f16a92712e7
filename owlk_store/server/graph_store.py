"""The SPARQL 1.1 Graph Store HTTP Protocol: `/store`."""

import uuid
from collections.abc import Callable, Iterable
from itertools import chain, islice
from typing import IO
from urllib.parse import quote

from pyoxigraph import DefaultGraph, NamedNode, Quad
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from owlk_store import formats
from owlk_store.errors import InputError
from owlk_store.server import jobs, requests, uploads
from owlk_store.server.negotiation import DATASETS, GRAPHS, negotiate
from owlk_store.server.responses import wants_json, written
from owlk_store.server.service import Service
from owlk_store.server.streaming import Streamed
from owlk_store.store import Outcome, Store, Transaction
from owlk_store.store.door import add_document
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph, as_graph, require_writable
from owlk_store.store.terms import as_exported


async def graph_store(service: Service, request: Request) -> Response:
    if request.method in ("GET", "HEAD"):
        return _get(service, request, _target(request))
    service.authorise(request)
    graph = _target(request)
    if graph is not None:
        require_writable(graph)
    elif request.method != "POST":
        raise InputError(f"{request.method} needs a graph: add ?default or ?graph=IRI")
    if request.method == "DELETE":
        assert graph is not None
        return await _write(service, request, lambda transaction: _delete(transaction, graph))
    uploads.check_type(request)
    body = await requests.body(request)
    return await _write(service, request, lambda t: _put(t, request, graph, body, service.policy.max_body))


def _target(request: Request) -> Graph | None:
    """None stands for the store as a whole."""
    given = requests.parameters(request)
    name = requests.single(given, "graph")
    if name is not None and "default" in given:
        raise InputError("give either ?default or ?graph=IRI, not both")
    if name is not None:
        return as_graph(name)
    return DEFAULT if "default" in given else None


def _get(service: Service, request: Request, graph: Graph | None) -> Response:
    chosen = negotiate(request, DATASETS if graph is None else GRAPHS)

    def produce(start: Callable[[str], IO[bytes]]) -> None:
        store = service.store
        if graph is None:
            formats.write(as_exported(store.quads()), start(chosen), GRAPHS[chosen], dict(store.prefixes))
        else:
            triples = (quad.triple for quad in as_exported(_content(store, graph)))
            formats.write(triples, start(chosen), GRAPHS[chosen], dict(store.prefixes))

    return Streamed(service, produce, None)


def _content(store: Store, graph: Graph) -> Iterable[Quad]:
    def exists() -> bool:
        if graph == INFERRED:
            return store.settings.reasoning != "off"
        return graph == DEFAULT or graph in store.graphs()

    # Asked before and after, so that a graph that is made or dropped meanwhile does not pass for empty.
    existed = exists()
    quads = store.quads(graph=graph)
    if not (first := list(islice(quads, 1))) and not (existed and exists()):
        raise _no_graph(graph)
    return chain(first, quads)


async def _write(
    service: Service, request: Request, work: Callable[[Transaction], NamedNode | None]
) -> Response:
    """`work` returns the graph that it made, if any."""

    def respond(made: NamedNode | None, outcome: Outcome) -> Response:
        warnings = jobs.notices()
        if made is None and not (warnings or outcome.violations or wants_json(request)):
            return Response(status_code=204)
        response = written(request, outcome, warnings, 200 if made is None else 201)
        if made is not None:
            response.headers["Location"] = requests.own_url(request, f"/store?graph={quote(made.value, '')}")
        return response

    response: Response = await service.transact(work, service.policy.update_timeout, respond)
    return response


def _delete(transaction: Transaction, graph: Graph) -> None:
    if graph != DEFAULT and graph not in transaction.graphs():
        raise _no_graph(graph)
    transaction.remove_graph(graph)


def _put(
    transaction: Transaction, request: Request, graph: Graph | None, body: bytes, limit: int
) -> NamedNode | None:
    """PUT or POST. With no target, a dataset keeps its graphs, and a graph gets a new name."""
    base = graph.value if isinstance(graph, NamedNode) else requests.own_url(request, "/store")
    document = uploads.read_upload(request, body, base, limit, transaction)
    named = {q.graph_name for q in document.quads if not isinstance(q.graph_name, DefaultGraph)}
    if graph is None:
        if not named and document.quads and requests.content_type(request)[0] not in DATASETS[:2]:
            graph = NamedNode(uuid.uuid4().urn)
    elif others := named - {graph}:
        raise InputError(
            f"the body holds the graph {min(map(str, others))}, but the request is for one graph. "
            "POST a dataset to /store, with no parameter."
        )
    made = graph if isinstance(graph, NamedNode) and graph not in transaction.graphs() else None
    if request.method == "PUT" and graph is not None:
        transaction.remove_graph(graph)
    if isinstance(graph, NamedNode):
        transaction.add_graph(graph)
        document.quads = [Quad(q.subject, q.predicate, q.object, graph) for q in document.quads]
    add_document(transaction, document)
    return made


def _no_graph(graph: Graph) -> HTTPException:
    return HTTPException(404, f"there is no graph {graph}")
