"""The small parts of a query: indented blocks, variable names, and the terms that it mentions."""

import re
from collections.abc import Iterable

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.terms import Term
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import PREFIXES

Lines = list[str]
_WIDTH = 100


def block(opening: str, body: Lines, closing: str = "}") -> Lines:
    if len(body) == 1 and len(opening) + len(body[0]) < _WIDTH:
        return [f"{opening} {body[0]} {closing}"]
    return [opening, *("  " + line for line in body), closing]


def union(alternatives: list[Lines]) -> Lines:
    if len(alternatives) == 1:
        return alternatives[0]
    return [line for i, each in enumerate(alternatives) for line in block("UNION {" if i else "{", each)]


def values(variable: str, terms: Iterable[str]) -> Lines:
    lines = [""]
    for term in terms:
        if lines[-1] and len(lines[-1]) + len(term) > _WIDTH - 20:
            lines.append("")
        lines[-1] = f"{lines[-1]} {term}".lstrip()
    return block(f"VALUES {variable} {{", lines)


class Vocabulary:
    """Hands out variable names, and writes terms with the prefixes that the query then declares."""

    def __init__(self, names: Names) -> None:
        usable = {
            p: iri for p, iri in names.prefixes.items() if re.fullmatch(r"([A-Za-z][\w-]*)?", p, re.ASCII)
        }
        self._names = Names(usable | PREFIXES)
        self._variables: set[str] = set()
        self._counts: dict[str, int] = {}

    def variable(self, hint: str) -> str:
        stem = re.sub(r"\W+", "_", hint, flags=re.ASCII).strip("_") or "value"
        name = stem
        while name in self._variables:
            self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem}{self._counts[stem]}"
        self._variables.add(name)
        return "?" + name

    def term(self, term: Term) -> str:
        if isinstance(term, Literal) and "\\" in term.value:
            # Some engines expand \u before they parse, even after an escaped backslash.
            return self._names.term(term).replace("\\\\u", "\\\\\\u0075").replace("\\\\U", "\\\\\\u0055")
        return self._names.term(term)

    def declarations(self, body: Lines) -> Lines:
        used = set(re.findall(r"(?<![\w<:/#-])([A-Za-z][\w-]*)?:", "\n".join(body), re.ASCII))
        return [f"PREFIX {p}: <{iri}>" for p, iri in sorted(self._names.prefixes.items()) if p in used]


def local_name(node: Term) -> str:
    return re.split(r"[#/:]", node.value)[-1] if isinstance(node, NamedNode) else "value"
