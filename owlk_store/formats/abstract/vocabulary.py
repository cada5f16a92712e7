"""What the names and literals of one text stand for, and what it declares them to be."""

import re
from collections.abc import Collection
from typing import Final

from owlk_store.formats.abstract.grammar import SCHEME, Node
from owlk_store.formats.document import Source
from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.functional.tokens import QUOTED
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE
from owlk_store.owl.vocabulary import PREFIXES, XSD

LITERALS: Final = frozenset(("literal", "count", "number", "true", "false"))
#: What each frame declares.
FRAMES: Final[dict[str, type]] = {
    "class": m.Class,
    "enumeratedclass": m.Class,
    "datatype": m.Datatype,
    "objectproperty": m.ObjectProperty,
    "datatypeproperty": m.DataProperty,
    "annotationproperty": m.AnnotationProperty,
    "ontologyproperty": m.AnnotationProperty,
}
#: The names that need no frame.
BUILT_IN: Final[dict[type, Collection[str]]] = {
    m.Class: t.CLASSES,
    m.Datatype: t.DATATYPES,
    m.ObjectProperty: t.OBJECT_PROPERTIES,
    m.DataProperty: t.DATA_PROPERTIES,
    m.AnnotationProperty: t.ANNOTATION_PROPERTIES,
}

_SCHEME: Final = re.compile(SCHEME)
_TYPED: Final = re.compile(rf"({QUOTED}|[^\"^]++)\s*+\^\^\s*+(.*)")


class Vocabulary:
    def __init__(self, source: Source) -> None:
        self.terms = Terms(source.base, source.lenient)
        self._iris: dict[str, str] = {}
        #: The namespace of a name with no prefix, unless the text declares one.
        self._home = "#"
        self.declared = {kind: set(iris) for kind, iris in BUILT_IN.items()}

    def declare_namespace(self, node: Node) -> None:
        prefix, namespace = node.parts
        iri = self.iri(namespace._replace(text=f"<{namespace.text.strip('<>')}>"))
        try:
            self.terms.declare(prefix.text.rstrip("=").rstrip().rstrip(":"), iri)
        except Fault as fault:
            raise fault.at(node.offset) from None

    def name_ontology(self, node: Node) -> str:
        iri = self.iri(node)
        if len(iri) > MAX_NAMESPACE:
            raise Fault(LONG_NAMESPACE, node.offset, limit=True)
        self._home = iri if iri.endswith("/") else iri.partition("#")[0] + "#"
        return iri

    def iri(self, node: Node) -> str:
        iri = self._iris.get(node.text)
        if iri is None:
            try:
                iri = self._iris[node.text] = self.terms.iri(self._full(node.text))
            except Fault as fault:
                raise fault.at(node.offset) from None
        return iri

    def _full(self, written: str) -> str:
        if written[0] == "<":
            return written
        prefixes = self.terms.prefixes
        prefix, colon, local = written.partition(":")
        if not colon or not prefix:
            if "" not in prefixes:  # so that messages and exports have the short names too
                if self._home == "#" and not self._has_base():
                    raise Fault(
                        f"{written} has no namespace. Name the ontology, add Namespace(= <...>), or give a "
                        "base with --base (base= in Python)."
                    )
                prefixes[""] = self.terms.iri(f"<{self._home}>")
            return f"<{prefixes['']}{local if colon else written}>"
        namespace = None if local.startswith("//") else prefixes.get(prefix) or PREFIXES.get(prefix)
        if namespace is not None:
            return f"<{namespace}{local}>"
        if _SCHEME.match(written):
            return f"<{written}>"
        raise Fault(f"the prefix {prefix}: is not declared. Add Namespace({prefix} = <...>) at the top.")

    def _has_base(self) -> bool:
        try:
            self.terms.iri("<#>")
        except Fault:
            return False
        return True

    def literal(self, node: Node) -> m.Literal:
        text = node.text or node.kind
        if text in ("true", "false"):
            return m.Literal(text, XSD + "boolean")
        if node.kind != "literal":
            datatype = "double" if "e" in text.lower() else "decimal" if "." in text else "integer"
            return m.Literal(text, XSD + datatype)
        if typed := _TYPED.fullmatch(text):
            lexical = typed[1] if text[0] == '"' else f'"{typed[1]}"'
            text = f"{lexical}^^<{self.iri(node._replace(text=typed[2]))}>"
        try:
            return self.terms.literal(text)
        except Fault as fault:
            raise fault.at(node.offset) from None

    def sign(self, node: Node) -> type | None:
        """The kind of property that takes this as a value or a filler, if that can be told."""
        if node.kind in LITERALS:
            return m.DataProperty
        if node.kind == "oneof" and not node.parts:
            return None
        if node.kind == "oneof":
            return m.DataProperty if node.parts[0].kind in LITERALS else m.ObjectProperty
        if node.kind != "name":
            return m.ObjectProperty
        iri = self.iri(node)
        data = iri in self.declared[m.Datatype] or t.is_built_in_datatype(iri)
        if data == (iri in self.declared[m.Class]):
            return None
        return m.DataProperty if data else m.ObjectProperty

    def kinds(self, node: Node) -> list[type]:
        """What the property may be, by its form or its declarations."""
        if node.kind != "name":
            return [m.ObjectProperty]
        iri = self.iri(node)
        return [kind for kind in (m.ObjectProperty, m.DataProperty) if iri in self.declared[kind]]
