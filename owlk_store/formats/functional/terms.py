"""What the terminals of one text stand for."""

import re
from typing import Final

import pyoxigraph

from owlk_store.formats.functional.tokens import GAP, NAME, QUOTED
from owlk_store.formats.iris import LENIENT_HINT, encoded, is_iri
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.sizes import LONG_CARDINALITY, LONG_NAMESPACE, MAX_DIGITS, MAX_NAMESPACE
from owlk_store.owl.vocabulary import PREFIXES, RDF, XSD

_LITERAL: Final = re.compile(rf"({QUOTED}){GAP}(?:\^\^{GAP}({NAME})|@(.*))?")
_STRING: Final = XSD + "string"


def check_namespace(iri: str) -> None:
    if len(iri) > MAX_NAMESPACE:
        raise Fault(LONG_NAMESPACE, limit=True)


class Terms:
    def __init__(self, base: str | None, lenient: bool) -> None:
        self._base = base
        self._lenient = lenient
        self._iris: dict[str, str] = {}
        self._languages: dict[str, str] = {}
        #: The prefixes that the text declares.
        self.prefixes: dict[str, str] = {}
        #: Each invalid IRI that was let through, and what it became.
        self.mended: dict[str, str] = {}
        #: The IRIs that have been used as properties and as individuals, by kind.
        self.used: dict[type, set[str]] = {
            kind: set() for kind in (m.ObjectProperty, m.DataProperty, m.NamedIndividual)
        }

    def declare(self, prefix: str, iri: str) -> None:
        check_namespace(iri)
        if self.prefixes.setdefault(prefix, iri) != iri:
            raise Fault(f"the prefix {prefix}: is declared twice, as <{self.prefixes[prefix]}> and <{iri}>")

    def entity(self, token: str, kind: type) -> object:
        iri = self.iri(token)
        if kind in self.used:
            self.used[kind].add(iri)
        return kind(iri)

    def iri(self, token: str) -> str:
        iri = self._iris.get(token)
        if iri is None:
            iri = token[1:-1] if token[0] == "<" else self._expanded(token)
            iri = self._iris[token] = iri if is_iri(iri) else self._resolved(iri)
        return iri

    def _expanded(self, token: str) -> str:
        prefix, _, local = token.partition(":")
        namespace = self.prefixes.get(prefix) or PREFIXES.get(prefix)
        if namespace is None:
            raise Fault(f"the prefix {prefix}: is not declared. Add Prefix({prefix}:=<...>) at the top.")
        return namespace + local.replace("\\", "")

    def _resolved(self, written: str) -> str:
        """An IRI that is relative, or invalid."""
        iri = encoded(written)
        check_namespace(self._base or "")
        if iri != written and not self._lenient:
            raise Fault(
                f"invalid IRI <{written}>. Correct it, or have it percent-encoded with {LENIENT_HINT}."
            )
        if self._base is None and not re.match(r"[A-Za-z][A-Za-z0-9+.-]*:", iri):
            raise Fault(f"<{written}> is relative. Give a base with --base (base= in Python).")
        try:
            quads = pyoxigraph.parse(f"<{iri}> a <a:a> .", pyoxigraph.RdfFormat.TURTLE, base_iri=self._base)
            resolved = str(next(quads).subject)[1:-1]
        except SyntaxError:
            raise Fault(f"invalid IRI <{written}>") from None
        if iri != written:
            self.mended[written] = resolved
        return resolved

    def literal(self, token: str) -> m.Literal:
        quoted, datatype, language = token, None, None
        if token[-1] != '"' and (match := _LITERAL.fullmatch(token)):
            quoted, datatype, language = match.groups()
        text = quoted[1:-1]
        if "\\" in text:
            text = re.sub(r'\\(["\\])', r"\1", text)
        datatype = _STRING if datatype is None else self.iri(datatype)
        if datatype == RDF + "PlainLiteral" and "@" in text:
            text, _, language = text.rpartition("@")
            datatype = _STRING
        if language:
            return m.Literal(text, RDF + "langString", self._language(language))
        if datatype in (RDF + "langString", RDF + "dirLangString"):
            raise Fault('a string with a language is written "text"@en, with no datatype')
        return m.Literal(text, datatype)

    def _language(self, tag: str) -> str:
        if tag not in self._languages:
            spelt = tag.replace("_", "-") if self._lenient else tag
            try:
                pyoxigraph.Literal("", language=spelt)
            except ValueError:
                raise Fault(f"invalid language tag {tag!r}") from None
            self._languages[tag] = spelt.lower()
        return self._languages[tag]

    def anonymous(self, token: str) -> m.AnonymousIndividual:
        return m.AnonymousIndividual(token[2:])

    def integer(self, token: str) -> int:
        if len(token) > MAX_DIGITS:
            raise Fault(LONG_CARDINALITY, limit=True)
        return int(token)

    def prefix(self, token: str) -> str:
        return token.partition(":")[0]
