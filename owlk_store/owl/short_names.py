"""Short names for IRIs and literals given as text, which is how the model and the reasoner have them."""

import re
from collections.abc import Mapping
from functools import cache

from owlk_store.owl.vocabulary import PREFIXES, RDF, XSD

# Local names that Turtle and SPARQL both read back without escapes.
_LOCAL_NAME = r"(?:[A-Za-z0-9_À-ÖØ-öø-˿Ͱ-ͽͿ-\u1fff\u3001-\ud7ff][-.]*)*(?<!\.)"
_BARE_LITERALS = {
    XSD + "integer": re.compile(r"[+-]?[0-9]+"),
    XSD + "decimal": re.compile(r"[+-]?[0-9]*\.[0-9]+"),
    XSD + "boolean": re.compile(r"true|false"),
}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})


@cache
def _local_name() -> re.Pattern[str]:
    """Compiled on first use: its ranges take milliseconds."""
    return re.compile(_LOCAL_NAME)


class ShortNames:
    """Writes IRIs and literals as Turtle does, with the given prefixes and the standard ones.

    `prefixes` maps a prefix, without its colon, to a namespace. `labels` maps IRIs to the text that
    `label` prefers.
    """

    def __init__(
        self, prefixes: Mapping[str, str] | None = None, labels: Mapping[str, str] | None = None
    ) -> None:
        given = dict(prefixes or {})
        self.prefixes = given | {prefix: iri for prefix, iri in PREFIXES.items() if prefix not in given}
        self._labels = labels or {}
        self._longest_first = sorted(self.prefixes.items(), key=lambda item: (-len(item[1]), len(item[0])))

    def short(self, iri: str) -> str:
        """`prefix:name` where a prefix fits, else `<iri>`."""
        for prefix, namespace in self._longest_first:
            if namespace and iri.startswith(namespace) and _local_name().fullmatch(iri[len(namespace) :]):
                return f"{prefix}:{iri[len(namespace) :]}"
        return f"<{iri}>"

    def label(self, iri: str) -> str:
        """The label of an IRI in single quotes if it has one, else its short name."""
        label = self._labels.get(iri)
        if label is None:
            return self.short(iri)
        return "'" + label.replace("\\", "\\\\").replace("'", "\\'").replace("\n", " ") + "'"

    def literal(self, lexical: str, datatype: str, language: str = "") -> str:
        """A literal, bare if Turtle allows that."""
        bare = _BARE_LITERALS.get(datatype)
        if bare is not None and bare.fullmatch(lexical):
            return lexical
        quoted = '"' + lexical.translate(_ESCAPES) + '"'
        if language:
            return f"{quoted}@{language}"
        if datatype in (XSD + "string", RDF + "langString"):
            return quoted
        return f"{quoted}^^{self.short(datatype)}"
