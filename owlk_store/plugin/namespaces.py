"""rdflib's namespace bindings, kept among the prefixes of the store."""

from collections.abc import MutableMapping
from functools import cache

import rdflib

from owlk_store.store.settings import is_prefix


@cache
def default_bindings() -> dict[str, rdflib.URIRef]:
    """Those that rdflib makes for each new graph, and that each of its queries may use."""
    return dict(rdflib.Graph().namespaces())


class Namespaces:
    """One prefix for each namespace, as rdflib has it. One that SPARQL would refuse is not kept on disk."""

    def __init__(self, kept: MutableMapping[str, str]) -> None:
        self._kept = kept
        self.by_prefix = {prefix: rdflib.URIRef(namespace) for prefix, namespace in kept.items()}
        self.by_namespace = {namespace: prefix for prefix, namespace in self.by_prefix.items()}
        self._from_disk = set(self.by_namespace)

    def bind(self, prefix: str, namespace: rdflib.URIRef, override: bool) -> None:
        old_namespace, old_prefix = self.by_prefix.get(prefix), self.by_namespace.get(namespace)
        if old_namespace == namespace or (
            not override and (old_namespace is not None or old_prefix is not None)
        ):
            return
        if namespace in self._from_disk and default_bindings().get(prefix) == namespace:
            return  # rdflib offers its defaults anew each time, and they are not to replace the user's.
        if old_namespace is not None:
            self.by_namespace.pop(old_namespace, None)
        if old_prefix is not None:
            del self.by_prefix[old_prefix]
            self._kept.pop(old_prefix, None)
        self.by_prefix[prefix] = namespace
        self.by_namespace[namespace] = prefix
        if is_prefix(prefix, namespace):
            self._kept[prefix] = namespace
