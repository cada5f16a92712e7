"""What a SPARQL request may reach outside the store."""

from dataclasses import dataclass

import pyoxigraph
from pyoxigraph import NamedNode, Quad

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.store.graphs import DEFAULT, Graph
from owlk_store.store.notices import warn
from owlk_store.store.sparql.queries import Query


class AccessError(InputError):
    """A LOAD or a SERVICE that the store's `Access` does not allow."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Access:
    """Whether LOAD may read local `files` and fetch from the `network`, and a query may call a `service`."""

    files: bool = True
    network: bool = False
    service: bool = True

    def check(self, query: Query) -> None:
        """Raise `AccessError` if the query would call a service that it may not."""
        if not self.service and query.calls_a_service():
            raise AccessError("SERVICE is not allowed on this store")

    def load(self, source: NamedNode, target: Graph, monitor: Monitor) -> list[Quad]:
        """The quads that `LOAD source` adds to `target`. Imports are not followed."""
        if source.value[:5].lower() == "file:":
            if not self.files:
                raise AccessError(f"LOAD {source}: reading files is not allowed on this store")
            return _read_file(source, target, monitor)
        if not self.network:
            raise AccessError(
                f"LOAD {source}: nothing is fetched from the network unless that is allowed. "
                "Download the file and load it."
            )
        scratch = pyoxigraph.Store()
        try:
            scratch.update(f"LOAD {source}" if target == DEFAULT else f"LOAD {source} INTO GRAPH {target}")
        except (OSError, RuntimeError, SyntaxError, ValueError) as error:
            raise InputError(f"LOAD {source} failed: {error}") from None
        return list(scratch)


def _read_file(source: NamedNode, target: Graph, monitor: Monitor) -> list[Quad]:
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    from owlk_store.formats import read

    parts = urlsplit(source.value)
    if parts.netloc not in ("", "localhost"):
        raise InputError(f"LOAD {source}: the file is on another host. A local one is <file:///path>.")
    document = read([url2pathname(parts.path)], graph=target, known=lambda iri: True, monitor=monitor)
    warn(document.warnings)
    return document.quads
