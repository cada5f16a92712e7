"""The triples that are being written, and the nodes of names and literals.

A node is its text in N-Triples. Oxigraph parses that faster than Python can make its terms one by one.
"""

import re
from collections.abc import Sequence
from os import urandom
from typing import Final

import pyoxigraph

from owlk_store.errors import InputError
from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import PREFIXES, XSD

_NAMESPACES: Final = PREFIXES | {"swrl": "http://www.w3.org/2003/11/swrl#"}
_LABEL: Final = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_-]*")
_STRING: Final = XSD + "string"


class _Vocabulary(dict[str, str]):
    def __missing__(self, name: str) -> str:
        prefix, _, local = name.partition(":")
        node = self[name] = f"<{_NAMESPACES[prefix]}{local}>"
        return node


#: The node of a built-in name such as "owl:Class".
V: Final = _Vocabulary()
TYPE: Final = V["rdf:type"]


class Graph:
    def __init__(self) -> None:
        #: A set that keeps its order.
        self.lines: dict[str, None] = {}
        self._iris: dict[str, str] = {}
        self._anonymous: dict[str, str] = {}
        self._languages: set[str] = set()
        self._stem = "_:n" + urandom(8).hex()
        self._blanks = 0

    def add(self, subject: str, predicate: str, target: str) -> None:
        self.lines[f"{subject} {predicate} {target} .\n"] = None

    def blank(self) -> str:
        self._blanks += 1
        return f"{self._stem}x{self._blanks}"

    def typed_blank(self, kind: str) -> str:
        node = self.blank()
        self.add(node, TYPE, V[kind])
        return node

    def sequence(self, members: Sequence[str], cell_type: str | None = None) -> str:
        """The head of a new list."""
        cells = [self.typed_blank(cell_type) if cell_type else self.blank() for _ in members]
        cells.append(V["rdf:nil"])
        for index, member in enumerate(members):
            self.add(cells[index], V["rdf:first"], member)
            self.add(cells[index], V["rdf:rest"], cells[index + 1])
        return cells[0]

    def iri(self, iri: str) -> str:
        node = self._iris.get(iri)
        if node is None:
            try:
                node = self._iris[iri] = str(pyoxigraph.NamedNode(iri))
            except ValueError as error:
                raise InputError(f"<{iri}> is not an absolute IRI: {error}") from None
        return node

    def anonymous(self, individual: m.AnonymousIndividual) -> str:
        label = individual.node_id
        if label not in self._anonymous:
            self._anonymous[label] = "_:" + label if _LABEL.fullmatch(label) else self.blank()
        return self._anonymous[label]

    def literal(self, literal: m.Literal) -> str:
        text = literal.lexical.replace("\\", "\\\\").replace('"', '\\"')
        text = text.replace("\n", "\\n").replace("\r", "\\r")
        if literal.language:
            return f'"{text}"@{self._language(literal.language)}'
        return f'"{text}"' if literal.datatype == _STRING else f'"{text}"^^{self.iri(literal.datatype)}'

    def _language(self, tag: str) -> str:
        if tag not in self._languages:
            try:
                pyoxigraph.Literal("", language=tag)
            except ValueError:
                raise InputError(f"invalid language tag {tag!r}") from None
            self._languages.add(tag)
        return tag.lower()
