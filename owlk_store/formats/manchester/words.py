"""What the names and literals of one text stand for."""

import re
from collections.abc import Callable
from typing import Final
from urllib.parse import quote

from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.functional.tokens import GAP, QUOTED
from owlk_store.formats.manchester.tree import Node
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import PREFIXES, XSD

_TYPED: Final = re.compile(rf"({QUOTED}){GAP}\^\^{GAP}(.*)", re.DOTALL)
_DIGITS: Final = r"[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
_BARE: Final = re.compile(
    r"(?P<integer>[+-]?[0-9]+)|(?P<boolean>true|false)"
    rf"|(?P<decimal>{_DIGITS})|(?P<double>{_DIGITS}[eE][+-]?[0-9]+)"
    rf"|(?P<float>{_DIGITS}(?:[eE][+-]?[0-9]+)?|-?INF|NaN)[fF]"
)
#: The datatypes that the specification lets go without a prefix.
SHORT_DATATYPES: Final = {name: XSD + name for name in ("integer", "decimal", "float", "string")}


def bare_literal(text: str) -> m.Literal | None:
    """A number or a truth value, written without quotes."""
    match = _BARE.fullmatch(text)
    return m.Literal(match[match.lastgroup], XSD + match.lastgroup) if match and match.lastgroup else None


def expected(what: str, node: Node) -> Fault:
    if node.parts:
        found = {"set": "a list in {...}", "facets": "facets"}.get(
            node.kind, f"an expression with '{node.kind}'"
        )
    else:
        found = repr(node.text[:60])
    return Fault(f"expected {what}, found {found}", node.offset)


class Words:
    """`unbound` gives the namespace of a prefix that is not declared, or raises `Fault`."""

    def __init__(
        self, base: str | None = None, lenient: bool = False, unbound: Callable[[str], str] | None = None
    ) -> None:
        self._terms = Terms(base, lenient)
        self._unbound = unbound
        self._iris: dict[str, str] = {}
        #: To be filled in before the first name is read. The empty prefix is that of bare names.
        self.prefixes = self._terms.prefixes
        #: Each invalid IRI that was let through, and what it became.
        self.mended = self._terms.mended
        #: The IRIs that have each label, for names in single quotes.
        self.labels: dict[str, set[str]] = {}

    def declare(self, prefix: Node, namespace: Node) -> None:
        if prefix.text.count(":") != 1 or prefix.text[-1] != ":":
            raise expected("a prefix with its colon, as in ex:", prefix)
        if namespace.text[0] != "<":
            raise expected("an IRI in <...>", namespace)
        try:
            self._terms.declare(prefix.text[:-1], self.iri(namespace))
        except Fault as fault:
            raise fault.at(prefix.offset) from None

    def iri(self, node: Node, what: str = "a name") -> str:
        iri = self._iris.get(node.text) if node.kind == "word" else None
        if iri is None:
            if node.kind != "word" or node.text.startswith(("?", "_:", "<_:")):
                raise expected(what, node)
            try:
                iri = self._iris[node.text] = self._terms.iri(self._full(node.text))
            except Fault as fault:
                raise fault.at(node.offset) from None
        return iri

    def _full(self, text: str) -> str:
        if text[0] in "<'" and text[-1] == "-":
            raise Fault(f"expected a name, found {text!r}")
        if text[0] == "<":
            return text
        if text[0] == "'":
            text = re.sub(r"\\(.)", r"\1", text[1:-1])
            labelled = sorted(self.labels.get(text, ()))
            if len(labelled) > 1:
                raise Fault(f"'{text}' is the label of both <{labelled[0]}> and <{labelled[1]}>")
            if labelled:
                return f"<{labelled[0]}>"
            text = re.sub(r'[\s<>"{}|\\^`\[\]]', lambda match: quote(match[0]), text)
            if text.partition(":")[0] not in self.prefixes.keys() | PREFIXES.keys() or ":" not in text:
                text = ":" + text
        prefix, _, local = text.partition(":") if ":" in text else ("", "", text)
        namespace = self.prefixes.get(prefix) or PREFIXES.get(prefix)
        if namespace is None and self._unbound is None:
            what = f"the prefix {prefix}:" if prefix else f"{local!r} has no prefix, and the default one"
            raise Fault(f"{what} is not declared. Add Prefix: {prefix}: <...> at the top.")
        if namespace is None and self._unbound is not None:
            namespace = self._unbound(prefix)
        return "<{}{}>".format(namespace, local.replace("\\", ""))

    def individual(self, node: Node) -> m.Individual:
        if node.kind == "word" and node.text.startswith(("_:", "<_:")):
            return m.AnonymousIndividual(node.text.strip("<>")[2:])
        return m.NamedIndividual(self.iri(node, "an individual"))

    def literal(self, node: Node) -> m.Literal:
        if node.kind != "string":
            literal = None if node.parts else bare_literal(node.text)
            if literal is None:
                raise expected("a literal", node)
            return literal
        token = node.text
        if token[-1] != '"' and (typed := _TYPED.fullmatch(token)):
            datatype = SHORT_DATATYPES.get(typed[2]) or self.iri(
                Node("word", node.offset + typed.start(2), typed[2]), "a datatype"
            )
            token = f"{typed[1]}^^<{datatype}>"
        try:
            return self._terms.literal(token)
        except Fault as fault:
            raise fault.at(node.offset) from None

    def annotation_value(self, node: Node) -> str | m.AnonymousIndividual | m.Literal:
        if node.kind == "string" or bare_literal(node.text):
            return self.literal(node)
        someone = self.individual(node)
        return someone.iri if isinstance(someone, m.NamedIndividual) else someone
