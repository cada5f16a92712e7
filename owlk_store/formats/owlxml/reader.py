"""Reading OWL/XML, an axiom at a time."""

import re
from typing import Any, Final

from owlk_store.errors import InputError
from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, LeftOut, Source
from owlk_store.formats.functional import MAX_NESTING, building
from owlk_store.formats.functional.grammar import Form
from owlk_store.formats.owlxml.elements import FORMS, KNOWN, MEMBERS, NAMED, OTHER_SPELLINGS, TITLES
from owlk_store.formats.owlxml.references import References
from owlk_store.formats.scanning import Fault
from owlk_store.formats.xml_tree import XML, XMLNS, Element, parse_xml
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation
from owlk_store.owl.vocabulary import OWL, OWLK, RDF, XSD

_BASE: Final = XML + "base"
_STRINGS: Final = (XSD + "string", RDF + "PlainLiteral", RDF + "langString")
#: Around the expressions are the ontology and the axiom, and inside them a facet and its literal.
_DEEPEST: Final = MAX_NESTING + 5
_OLDER: Final = {
    "http://www.w3.org/2003/05/owl-xml": "the XML presentation syntax of OWL 1",
    "http://www.w3.org/2006/12/owl11-xml": "a draft of OWL/XML for OWL 1.1",
    "http://www.w3.org/2006/12/owl2-xml": "a draft of OWL/XML from 2008",
}


def read_owlxml(source: Source) -> Document:
    references = References(source)
    reader = _Reader(source, references)
    document = axiom_document(source, reader.run, references.terms.prefixes, references.terms.mended)
    document.left_out += reader.left_out
    if references.doubtful:
        written, iri = references.doubtful
        document.warnings.append(
            f'{source.name}: read the relative IRI "{written}" as <{iri}>, as the standard has it. '
            "Protégé would append it to xml:base."
        )
    return document


class _Reader:
    """An attribute is removed from its element once it is read, so that those left can be reported."""

    def __init__(self, source: Source, references: References) -> None:
        self._source = source
        self._references = references
        self._terms = references.terms
        self._header: tuple[str | None, str | None] | None = None
        self._base: str | None = None
        self._imports: list[str] = []
        self._annotations: list[Annotation] = []
        self._statements: list[object] = []
        self._keys: list[Element] = []
        self.left_out: list[LeftOut] = []

    def run(self) -> AnnotatedOntology:
        root = parse_xml(self._source, self._take, _DEEPEST)
        iri, version = self._header or self._open(root)
        self._close(root)
        parts = tuple(self._imports), tuple(self._annotations), tuple(self._statements)
        self._statements.clear()
        try:
            return building.ontology(self._terms, iri, version, *parts)
        except Fault as fault:
            raise self._error(str(fault), self._keys[fault.offset]) from None

    def _open(self, root: Element) -> tuple[str | None, str | None]:
        if older := _OLDER.get(root.namespace.rstrip("#")):
            raise self._error(f"this is {older}, which cannot be read. Save it again with Protégé.", root)
        if self._name(root) != "Ontology":
            raise self._misfit(f'<Ontology xmlns="{OWL}">', root)
        self._references.namespaces = {
            key.removeprefix(XMLNS): iri for key, iri in root.attributes.items() if key.startswith(XMLNS)
        }
        try:
            self._base = self._base_of(root, None)
            iri, version = [
                self._references.standard(root.attributes.pop(key), self._base)
                if key in root.attributes
                else None
                for key in ("ontologyIRI", "versionIRI")
            ]
        except Fault as fault:
            raise self._error(str(fault), root) from None
        return iri, version

    def _take(self, root: Element, element: Element) -> None:
        self._header = self._header or self._open(root)
        name = self._name(element)
        if name not in ("Prefix", "Import", "Annotation") and name not in MEMBERS["axiom"]:
            raise self._misfit("an axiom, <Prefix>, <Import> or <Annotation>", element)
        value = self._value(element, name, self._base)
        if name == "Import":
            self._imports.append(value)
        elif name == "Annotation":
            self._annotations.append(value)
        elif name != "Prefix":
            self._statements.append(value)

    def _name(self, element: Element) -> str:
        """Empty for an element of another vocabulary."""
        if element.namespace in (OWL, "") or (element.namespace, element.name) == (OWLK, "ICAssertion"):
            return OTHER_SPELLINGS.get(element.name, element.name)
        return ""

    def _base_of(self, element: Element, outer: str | None) -> str | None:
        written = element.attributes.pop(_BASE, None)
        return outer if written is None else self._references.standard(written.strip(), outer)

    def _value(self, element: Element, name: str, base: str | None) -> Any:
        try:
            base = self._base_of(element, base)
            form = FORMS.get(name)
            if form is None:
                if element.children:
                    raise self._misfit(f"</{element.name}>", element.children[0])
                value = self._terminal(element, name, base)
            else:
                values = self._attributes(element, name, base) + self._slots(element, form, base)
                if name == "ICAssertion":
                    self._keys.append(element)
                value = form.build(self._terms, len(self._keys) - 1, values)
        except Fault as fault:
            raise fault.placed(self._source.name, element.line, element.column) from None
        if element.attributes or element.text:
            self._close(element)
        return value

    def _slots(self, element: Element, form: Form, base: str | None) -> list[Any]:
        children, position = element.children, 0
        names = [self._name(child) for child in children] + [""]
        values: list[Any] = []
        possible: list[str] = []  # the sorts that the next child could have had
        for sort, least, repeats in form.slots:
            members, found = MEMBERS[sort], list[object]()
            while names[position] in members and (repeats or not found):
                found.append(self._value(children[position], names[position], base))
                position += 1
                possible.clear()
            if len(found) < least:
                if position < len(children):
                    raise self._misfit(f"{TITLES[sort]} in <{element.name}>", children[position])
                raise Fault(f"expected {TITLES[sort]} before the end of <{element.name}>")
            if repeats or not found:
                possible.append(sort)
            values.append(tuple(found) if repeats else found[0] if found else None)
        if position < len(children):
            expected = [*(TITLES[sort] for sort in possible), f"</{element.name}>"]
            raise self._misfit(" or ".join(expected), children[position])
        return values

    def _attributes(self, element: Element, name: str, base: str | None) -> list[Any]:
        if name.endswith("Cardinality"):
            count = _required(element, "cardinality").strip()
            if not re.fullmatch(r"\+?[0-9]+", count):
                raise Fault(f"expected a non-negative integer as the cardinality, found {count[:60]!r}")
            return [self._terms.integer(count)]
        if name == "FacetRestriction":
            return [self._references.iri(_required(element, "facet"), base)]
        if name == "ICAssertion" and not {"IRI", "abbreviatedIRI"} & element.attributes.keys():
            return [None]
        return [self._named(element, base)] if name in ("ICAssertion", "BuiltInAtom") else []

    def _named(self, element: Element, base: str | None) -> str:
        full, short = element.attributes.pop("IRI", None), element.attributes.pop("abbreviatedIRI", None)
        if full is not None and short is None:
            return self._references.iri(full, base)
        if short is not None and full is None:
            return self._references.expanded(short, base)
        raise Fault(f"expected one of the attributes IRI and abbreviatedIRI on <{element.name}>")

    def _terminal(self, element: Element, name: str, base: str | None) -> object:
        kind = NAMED.get(name)
        if kind is not None:
            iri = self._named(element, base)
            if kind in self._terms.used:
                self._terms.used[kind].add(iri)
            return kind(iri)
        if name == "AnonymousIndividual":
            return m.AnonymousIndividual(_required(element, "nodeID").strip().removeprefix("_:"))
        if name == "Prefix":
            prefix = _required(element, "name").removesuffix(":")
            self._terms.declare(prefix, self._references.iri(_required(element, "IRI"), base))
            return None
        text, element.text = element.text, ""
        if name == "Literal":
            return self._literal(element, text, base)
        return (self._references.expanded if name == "AbbreviatedIRI" else self._references.iri)(text, base)

    def _literal(self, element: Element, text: str, base: str | None) -> m.Literal:
        written, language = element.attributes.pop("datatypeIRI", None), element.get(XML + "lang")
        datatype = _STRINGS[0] if written is None else self._references.iri(written, base)
        if datatype not in _STRINGS:
            if language:
                what = f'xml:lang="{language}" in line {element.line}'
                self.left_out.append(LeftOut(what, "only a string can have a language"))
            return m.Literal(text, datatype)
        if not language:
            return m.Literal(text, _STRINGS[0])
        if not re.fullmatch(r"[\w-]+", language):
            raise Fault(f"invalid language tag {language!r}")
        return m.Literal(text, RDF + "langString", self._terms.literal(f'""@{language}').language)

    def _close(self, element: Element) -> None:
        if text := element.text.strip():
            raise self._stray(text.splitlines()[0].rstrip(), element)
        for key in element.attributes:
            if not key.startswith((XML, XMLNS, "http://www.w3.org/2001/XMLSchema-instance}")):
                what = f"the attribute {key.rpartition('}')[2]} of <{element.name}> in line {element.line}"
                self.left_out.append(LeftOut(what, "OWL/XML has no such attribute"))

    def _stray(self, text: str, element: Element) -> InputError:
        """At the text, unless it was written with entities or lies in pieces."""
        message = f"expected no text inside <{element.name}>, found {text[:60]!r}"
        lines = re.split(r"\r\n?|\n", self._source.content.decode())
        between_tags = re.compile(rf"(?:^|>)\s*+({re.escape(text)})\s*+(?:<|$)")
        for number, line in enumerate(lines[element.line - 1 :], element.line):
            if found := between_tags.search(line):
                return self._source.error(message, number, found.start(1) + 1)
        return self._error(message, element)

    def _misfit(self, expected: str, element: Element) -> InputError:
        name, found = self._name(element), f"<{element.name}>"
        if not name:
            found += f" of the namespace {element.namespace}"
        elif name not in KNOWN:
            from difflib import get_close_matches

            found += "".join(f"; did you mean <{near}>?" for near in get_close_matches(name, KNOWN, 1, 0.8))
        return self._error(f"expected {expected}, found {found}", element)

    def _error(self, message: str, element: Element) -> InputError:
        return self._source.error(message, element.line, element.column)


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attributes:
        raise Fault(f"expected the attribute {attribute} on <{element.name}>")
    return element.attributes.pop(attribute)
