"""What the strings of one document stand for: names, expressions, literals and annotations."""

import re
from typing import Any, Final

from owlk_store.formats.escapes import in_quotes
from owlk_store.formats.functional.terms import check_namespace
from owlk_store.formats.manchester import tree as syntax
from owlk_store.formats.manchester.expressions import Expressions
from owlk_store.formats.manchester.kinds import DATA, OBJECT
from owlk_store.formats.manchester.parsing import parse_expression
from owlk_store.formats.manchester.words import Words, bare_literal, expected
from owlk_store.formats.scanning import Fault
from owlk_store.formats.sof import vocabulary as v
from owlk_store.formats.sof.tree import (
    Map,
    Node,
    Text,
    bindings_of,
    fields_of,
    is_null,
    items_of,
    text_of,
    unexpected,
)
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import Annotation
from owlk_store.owl.vocabulary import XSD

#: The values that are no strings unless they have quotes.
TYPED: Final = re.compile(r"(?:[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|(?i:true|false))\Z")
_FIELDS: Final = ("value", "language", "datatype", "annotations")
_SIDES: Final = {v.CONCEPT: OBJECT, v.ROLE: OBJECT, v.RANGE: DATA, v.ATTRIBUTE: DATA}
_NAMED: Final[dict[str, type]] = {v.CLASS: m.Class, v.DATATYPE: m.Datatype}

Annotations = tuple[Annotation, ...]


class Terms:
    """First `declare` every frame, then `observe` every expression, then `build`."""

    def __init__(self, source: str, base: str | None, lenient: bool) -> None:
        self._source = source
        #: What gives names their namespace if the document has no default one.
        self.home = base
        self.words = Words(base, lenient, self._unbound)
        self._expressions = Expressions(self.words, older=True)
        self._parsed: dict[str, syntax.Node] = {}
        self._observed: set[tuple[str, str]] = set()
        self._built: dict[tuple[str, str], Any] = {}
        #: The IRIs that have been read as individuals.
        self.individuals: set[str] = set()

    def _unbound(self, prefix: str) -> str:
        if prefix:
            raise Fault(f"the prefix {prefix}: is not declared. Add it under 'namespaces'.")
        if self.home is None:
            raise Fault("there is no default namespace. Add one under 'namespaces', with the key \"\".")
        namespace = self.home if self.home[-1] in "#/" else self.home.partition("#")[0] + "#"
        check_namespace(namespace)
        self.words.prefixes[""] = namespace
        return namespace

    def _placed(self, fault: Fault, text: Text) -> Fault:
        offset = max(fault.offset, 0)
        start = self._source.find(text.value, text.start, text.end)
        if start >= 0 or not offset:
            return Fault(str(fault), max(start, text.start) + offset, limit=fault.limit)
        return Fault(f"at character {offset + 1} of this string: {fault}", text.start, limit=fault.limit)

    def _parse(self, text: Text) -> syntax.Node:
        node = self._parsed.get(text.value)
        if node is None:
            node = self._parsed[text.value] = parse_expression(text.value)
        return node

    def iri(self, node: Node) -> str:
        """An IRI in full, with or without its angle brackets."""
        text = text_of(node, "an IRI")
        bracketed = text.value[:1] + text.value[-1:] == "<>"
        try:
            return self.words.iri(syntax.Node("word", 0, text.value if bracketed else f"<{text.value}>"))
        except Fault as fault:
            raise self._placed(fault, text) from None

    def declare(self, text: Text, kind: type) -> m.Entity | None:
        """The entity that a frame is about, if its key is a name."""
        try:
            node = self._parse(text)
            inverse = kind is m.ObjectProperty and node.text.endswith("-")
            if node.kind != "word" or inverse or node.text.startswith(("_:", "<_:")):
                return None
            entity: m.Entity = kind(self.words.iri(node))
        except Fault as fault:
            raise self._placed(fault, text) from None
        self._expressions.kinds.declare(kind, entity.iri)
        return entity

    def observe(self, text: Text, sort: v.Sort) -> None:
        """Learn which of the names that have no frame are data properties and datatypes."""
        if sort not in _SIDES or (text.value, sort) in self._observed:
            return
        self._observed.add((text.value, sort))
        expressions = self._expressions
        try:
            if sort in (v.CONCEPT, v.RANGE):
                expressions.observe(self._parse(text), _SIDES[sort])
            else:
                expressions.kinds.link([*expressions.property_clues(self._parse(text)), _SIDES[sort]])
        except Fault as fault:
            raise self._placed(fault, text) from None

    def build(self, node: Node, sort: v.Sort) -> Any:
        text = text_of(node, sort)
        built = self._built.get((text.value, sort))
        if built is None:
            try:
                built = self._built[text.value, sort] = self._build(self._parse(text), sort)
            except Fault as fault:
                raise self._placed(fault, text) from None
        return built

    def _build(self, node: syntax.Node, sort: v.Sort) -> object:
        if sort in (v.CONCEPT, v.RANGE):
            return self._expressions.build(node, _SIDES[sort])
        if sort in (v.ROLE, v.ATTRIBUTE, v.PROPERTY):
            return self._expressions.property(node, _SIDES.get(sort))
        if sort in _NAMED:
            if node.kind != "word":
                raise expected(f"the name of {sort}", node)
            return self._expressions.build(node, OBJECT if sort == v.CLASS else DATA)
        if sort == v.INDIVIDUAL:
            someone = self.words.individual(node)
            self.individuals.add(getattr(someone, "iri", ""))
            return someone
        iri = self.words.iri(node, sort)
        return m.AnnotationProperty(iri) if sort == v.REMARK else iri

    def thing(self, node: Node) -> str | m.AnonymousIndividual:
        """What an annotation may be about, or refer to."""
        if text_of(node, v.NAME).value.startswith("_:"):
            someone: m.AnonymousIndividual = self.build(node, v.INDIVIDUAL)
            return someone
        iri: str = self.build(node, v.NAME)
        return iri

    def fact(self, prop: Node, sort: v.Sort, value: Node) -> tuple[Any, object, Annotations]:
        """The property and the value of an assertion, with its annotations."""
        fields = fields_of(value, _FIELDS, "value") if isinstance(value, Map) else {"value": value}
        annotations = self.annotations(fields.get("annotations"))
        spelt_out = "language" in fields or "datatype" in fields
        built = self.build(prop, v.ATTRIBUTE if spelt_out and sort == v.PROPERTY else sort)
        if isinstance(built, m.DataProperty):
            return built, self._literal(fields), annotations
        if spelt_out:
            raise Fault("expected an individual, found a literal", value.start)
        try:
            return built, self.build(fields["value"], v.INDIVIDUAL), annotations
        except Fault as fault:
            advice = "If it is a data value, list the property under 'data properties'."
            raise Fault(f"{str(fault).rstrip('.')}. {advice}", fault.offset, limit=fault.limit) from None

    def _literal(self, fields: dict[str, Node]) -> m.Literal:
        text = fields["value"]
        if not isinstance(text, Text) or is_null(text):
            raise unexpected("a string, a number, true or false", text)
        if "language" in fields and "datatype" in fields:
            raise Fault("expected a language or a datatype, found both", fields["datatype"].start)
        if "language" in fields:
            mark = text_of(fields["language"], "a language tag")
            if not re.fullmatch(r"[\w-]+", mark.value):
                raise unexpected("a language tag", mark)
            suffix = "@" + mark.value
        elif "datatype" in fields:
            mark = text_of(fields["datatype"], v.DATATYPE)
            suffix = f"^^<{self.build(mark, v.DATATYPE).iri}>"
        else:
            typed = bare_literal(_spelt(text.value)) if text.bare and TYPED.match(text.value) else None
            return typed or m.Literal(text.value, XSD + "string")
        try:
            return self.words.literal(syntax.Node("string", 0, in_quotes(text.value) + suffix))
        except Fault as fault:
            raise Fault(str(fault), mark.start) from None

    def annotations(self, node: Node | None, depth: int = 0) -> Annotations:
        """A map from annotation properties to their values."""
        if node is None:
            return ()
        if depth > v.MAX_REMARKS:
            raise Fault(
                f"annotations are nested more than {v.MAX_REMARKS} deep, which is the limit",
                node.start,
                limit=True,
            )
        found = []
        for key, values in bindings_of(node):
            prop = self.build(key, v.REMARK)
            for value in items_of(values) if not isinstance(values, Text) else [values]:
                fields = {"value": value}
                if isinstance(value, Map):
                    refers = any(isinstance(one, Text) and one.value == "iri" for one, _ in value.pairs)
                    known = ("iri", "annotations") if refers else (*_FIELDS, "iri")
                    fields = fields_of(value, known, known[0])
                said = self.thing(fields["iri"]) if "iri" in fields else self._literal(fields)
                found.append(Annotation(self.annotations(fields.get("annotations"), depth + 1), prop, said))
        return tuple(found)


def _spelt(text: str) -> str:
    """YAML has `True` and `TRUE` as well."""
    return text.lower() if text.isalpha() else text
