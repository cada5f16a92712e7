"""What a store knows of itself, and how that is kept in a hidden graph."""

import os
from collections.abc import Mapping
from types import MappingProxyType
from typing import Final, NamedTuple

import pyoxigraph
from pyoxigraph import Literal, NamedNode, Quad

from owlk_store.store.folder import StoreError
from owlk_store.store.graphs import RESERVED

#: Raised whenever an older release would misread a store.
FORMAT: Final = 1

#: The values of each setting, the default first.
SETTINGS: Final[Mapping[str, tuple[str, ...]]] = {
    "guard": ("enforce", "warn", "off"),
    "missing": ("warn", "error", "off"),
    "reasoning": ("off", "on-query", "on-commit"),
    "unsupported": ("error", "ignore"),
    "sync": ("on-close", "on-commit"),
}

RECORD_GRAPH: Final = NamedNode(RESERVED + "settings")
_STORE: Final = NamedNode(RESERVED + "store")
_INCONSISTENT: Final = "inconsistent"
_INCOMPLETE: Final = "incomplete"


class Record(NamedTuple):
    """Immutable: a commit writes the difference between two records."""

    guard: str = "enforce"
    missing: str = "warn"
    reasoning: str = "off"
    unsupported: str = "error"
    prefixes: Mapping[str, str] = MappingProxyType({})
    #: Present exactly while the inferred graph is current. No two runs make the same mark.
    mark: Quad | None = None
    #: Whether another program wrote the data, and the guard has not yet seen it.
    foreign: bool = False
    #: Whether the store holds this record at all.
    written: bool = True
    #: The URLs of the endpoints whose data the keys and rules cover too.
    sites: tuple[str, ...] = ()
    #: The IRIs of the classes and properties that bear on a constraint, by the sites' axioms as last read.
    watched: frozenset[str] | None = None
    sync: str = "on-close"

    @property
    def inconsistent(self) -> bool:
        """Whether the reasoner has found that the store, as it is, has no model."""
        return self.mark is not None and str(self.mark.object).startswith('"' + _INCONSISTENT)

    @property
    def incomplete(self) -> bool:
        """Whether the inferences were made without some axioms that the reasoner cannot use."""
        return self.mark is not None and str(self.mark.object).startswith('"' + _INCOMPLETE)

    @property
    def guard_reasons(self) -> bool:
        """Whether the guard sees what the reasoner infers."""
        return self.reasoning == "on-commit" and self.guard != "off"

    def marked(self, consistent: bool, complete: bool) -> "Record":
        """This record after a run of the reasoner."""
        if self.mark is not None and (self.inconsistent, self.incomplete) == (not consistent, not complete):
            return self
        state = _INCONSISTENT if not consistent else "current" if complete else _INCOMPLETE
        return self._replace(mark=_quad("inferences", f"{state} {os.urandom(8).hex()}"))

    def quads(self) -> set[Quad]:
        """The content of the hidden graph."""
        if not self.written:
            return set()
        quads = {_quad("format", FORMAT), *(_quad(name, getattr(self, name)) for name in SETTINGS)}
        quads.discard(_quad("sync", SETTINGS["sync"][0]))
        quads.update(_quad("prefix", f"{prefix}: {iri}") for prefix, iri in self.prefixes.items())
        quads.update(_quad("site", url) for url in self.sites)
        if self.watched is not None:
            quads.add(_quad("watched", " ".join(sorted(self.watched))))
        if self.foreign:
            quads.add(_quad("foreign", True))
        if self.mark is not None:
            quads.add(self.mark)
        return quads


def read_record(oxigraph: pyoxigraph.Store, path: str) -> Record:
    """Read the record, and refuse a store that this release would misread."""
    values: dict[str, str] = {}
    prefixes: dict[str, str] = {}
    sites: list[str] = []
    for quad in oxigraph.quads_for_pattern(_STORE, None, None, RECORD_GRAPH):
        name = quad.predicate.value.removeprefix(RESERVED)
        values[name] = str(getattr(quad.object, "value", ""))
        if name == "prefix":
            prefix, _, prefixes[prefix] = values[name].partition(": ")
        elif name == "site":
            sites.append(values[name])
    if not values:
        return Record(foreign=next(iter(oxigraph), None) is not None, written=False)
    values.setdefault("sync", SETTINGS["sync"][0])
    version = values.get("format", "")
    if version.isdecimal() and int(version) > FORMAT:
        raise StoreError(
            f"the store {path} has format {version}, which is newer than this release can read "
            f"(format {FORMAT}). Upgrade owlk-store."
        )
    if version != str(FORMAT) or any(values.get(name) not in SETTINGS[name] for name in SETTINGS):
        raise StoreError(f"the store {path} is damaged: its format version or its settings cannot be read")
    mark = _quad("inferences", values["inferences"]) if "inferences" in values else None
    guard, missing, reasoning, unsupported, sync = (values[name] for name in SETTINGS)
    prefixes = dict(sorted(prefixes.items()))
    record = Record(guard, missing, reasoning, unsupported, prefixes, mark, "foreign" in values)
    watched = frozenset(filter(None, values["watched"].split(" "))) if "watched" in values else None
    return record._replace(sites=tuple(sorted(sites)), watched=watched, sync=sync)


def _quad(name: str, value: str | int) -> Quad:
    return Quad(_STORE, NamedNode(RESERVED + name), Literal(value), RECORD_GRAPH)
