"""What a SPARQL request may reach outside the store."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Final

import pyoxigraph
from pyoxigraph import NamedNode, Quad

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.store.graphs import Graph
from owlk_store.store.notices import warn
from owlk_store.store.sparql.queries import Query

if TYPE_CHECKING:
    from owlk_store.formats import Document

_ACCEPTED = "text/turtle, application/n-triples, application/rdf+xml, application/ld+json;q=0.5, */*;q=0.1"
#: The seconds for which a host may stay silent.
_PATIENCE = 60


class AccessError(InputError):
    """A LOAD or a SERVICE that the store's `Access` does not allow."""


class Access:
    """Whether LOAD may read local `files` and fetch from the `network`, and a query may call a `service`."""

    __slots__ = ("files", "network", "service")

    def __init__(self, *, files: bool = True, network: bool = False, service: bool = True) -> None:
        self.files: Final = files
        self.network: Final = network
        self.service: Final = service

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Access) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"Access(files={self.files}, network={self.network}, service={self.service})"


def check_service(access: Access, query: Query) -> None:
    """Raise `AccessError` if the query would call a service that it may not."""
    if not access.service and query.calls_a_service():
        raise AccessError("SERVICE is not allowed on this store")


def load_quads(access: Access, source: NamedNode, target: Graph, monitor: Monitor) -> list[Quad]:
    """The quads that `LOAD source` adds to `target`. Imports are not followed."""
    if source.value[:5].lower() == "file:":
        if not access.files:
            raise AccessError(f"LOAD {source}: reading files is not allowed on this store")
        return _read_file(source, target, monitor)
    if not access.network:
        raise AccessError(
            f"LOAD {source}: nothing is fetched from the network unless that is allowed. "
            "Download the file and load it."
        )
    return _fetch(source, target, monitor)


def _fetch(source: NamedNode, target: Graph, monitor: Monitor) -> list[Quad]:
    """Oxigraph's own client takes a response with no Content-Length for an empty one, so it is not used."""
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    from owlk_store.formats import read

    if source.value.partition(":")[0].lower() not in ("http", "https"):
        raise InputError(f"LOAD {source}: only file, http and https addresses can be loaded")
    try:
        with urlopen(Request(source.value, headers={"Accept": _ACCEPTED}), timeout=_PATIENCE) as response:
            data, base = response.read(), response.url
            syntax = pyoxigraph.RdfFormat.from_media_type(response.headers.get_content_type())
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(f"LOAD {source} failed: {error}") from None
    return _quads(
        lambda: read(data=data, format=syntax, base=base, graph=target, known=_any, monitor=monitor)
    )


def _read_file(source: NamedNode, target: Graph, monitor: Monitor) -> list[Quad]:
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    from owlk_store.formats import read

    parts = urlsplit(source.value)
    if parts.netloc not in ("", "localhost"):
        raise InputError(f"LOAD {source}: the file is on another host. A local one is <file:///path>.")
    path = os.path.abspath(url2pathname(parts.path))  # which no longer looks like a database URL
    return _quads(lambda: read([path], graph=target, known=_any, monitor=monitor))


def _any(iri: str) -> bool:
    return True


def _quads(reading: "Callable[[], Document]") -> list[Quad]:
    try:
        document = reading()
    except InputError as error:
        if " in Python)" not in str(error):
            raise
        raise InputError(f"{error} LOAD takes no options, so use `owlk load` (load() in Python).") from None
    warn(document.warnings)
    return document.quads
