"""A whole document: its header, then its statements, and the place of an error."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Final, NamedTuple

from owlk_store.errors import InputError
from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, Source
from owlk_store.formats.scanning import Fault, place
from owlk_store.formats.sof import vocabulary as v
from owlk_store.formats.sof.frames import Statement, Term, collection_statements, frame_statements
from owlk_store.formats.sof.indentation import aligned
from owlk_store.formats.sof.json_tree import json_tree
from owlk_store.formats.sof.terms import Annotations, Terms
from owlk_store.formats.sof.tree import (
    Map,
    Node,
    Text,
    bindings_of,
    is_null,
    items_of,
    keyword_of,
    text_of,
    unexpected,
)
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

_ASSERTIONS: Final = (m.ObjectPropertyAssertion, m.NegativeObjectPropertyAssertion)
#: A warning names this many places.
_NAMED: Final = 10

_Parser = Callable[[str, list[Text], Callable[[int], None]], Node]


class _Parsed(NamedTuple):
    text: str
    root: Node
    #: The keys that their maps have twice.
    repeated: list[Text]


def read_json(source: Source) -> Document:
    return _document(source, _parsed(source, source.content.decode(), json_tree))


def read_yaml(source: Source) -> Document:
    from owlk_store.formats.sof.yaml_tree import yaml_tree

    text, parsed, moved = source.content.decode(), None, list[int]()
    if re.match(r'\s*\{\s*"', text):  # not all JSON is YAML to PyYAML
        with suppress(InputError):
            parsed = _parsed(source, text, json_tree)
    try:
        parsed = parsed or _parsed(source, text, yaml_tree)
    except InputError as error:
        text, moved = aligned(text)
        with suppress(InputError):
            parsed = _parsed(source, text, yaml_tree) if moved else None
        if parsed is None:
            raise error from None
    document = _document(source, parsed)
    if moved:
        lines = ", ".join(map(str, moved[:_NAMED])) + " and more" * (len(moved) > _NAMED)
        problem = "this is not valid YAML. It was read with these lines moved by one column, to line up"
        document.warnings.append(f"{source.name}: {problem}: {lines}")
    return document


def _parsed(source: Source, text: str, parser: _Parser) -> _Parsed:
    def report(offset: int) -> None:
        source.monitor.report(f"reading {source.name}", offset, len(text))

    repeated: list[Text] = []
    try:
        with collector_paused():
            return _Parsed(text, parser(text, repeated, report), repeated)
    except Fault as fault:
        raise fault.placed_in(source.name, text) from None


def _document(source: Source, parsed: _Parsed) -> Document:
    text, root, repeated = parsed
    terms = Terms(text, source.base, source.lenient)

    def parse() -> AnnotatedOntology:
        try:
            return _Builder(terms, source.monitor).ontology(root)
        except Fault as fault:
            raise fault.placed_in(source.name, text) from None

    document = axiom_document(source, parse, terms.words.prefixes, terms.words.mended)
    # The report allows this, but other readers of YAML and JSON keep only the last binding.
    for key in sorted(repeated, key=lambda one: one.start)[:_NAMED]:
        warning = f"the key {key.value[:60]!r} is repeated in its map; all its values were read"
        document.warnings.append(str(source.error(warning, *place(text, key.start))))
    if len(repeated) > _NAMED:
        document.warnings.append(f"{source.name}: {len(repeated) - _NAMED:,} more keys are repeated")
    return document


class _Builder:
    def __init__(self, terms: Terms, monitor: Monitor) -> None:
        self._terms = terms
        self._monitor = monitor
        self._parts: dict[str, list[Node]] = {key: [] for key in v.DOCUMENT}
        #: For the key of each frame, what it declares.
        self._entities: dict[tuple[str, str], m.Entity | None] = {}
        self._keys: dict[str, tuple[object, int]] = {}

    def ontology(self, root: Node) -> AnnotatedOntology:
        if not isinstance(root, Map):
            raise unexpected("an ontology, which is a map with keys such as 'namespaces' and 'classes'", root)
        for key, value in root.pairs:
            name = keyword_of(key, v.DOCUMENT, "a key of the Structured Ontology Format")
            self._parts[name] += [] if is_null(value) else [value]
        self._namespaces()
        ontology = self._header()
        statements = list(self._statements())
        for statement in statements:
            self._observe(statement)
        for node in self._parts["annotations"]:
            ontology.annotations += self._terms.annotations(node)
        for count, statement in enumerate(statements):
            if not count & 0x3FF:
                self._monitor.check()
            for axiom, annotations in self._axioms(statement):
                if annotations:
                    ontology.axiom_annotations[len(ontology.axioms)] = annotations
                ontology.axioms.append(axiom)
        for name, (_, offset) in self._keys.items():
            if name in self._terms.individuals:
                raise Fault(f"<{name}> names both a key and an individual", offset)
        return ontology

    def _bindings(self, name: str) -> Iterator[tuple[Node, Node]]:
        for node in self._parts[name]:
            yield from bindings_of(node)

    def _namespaces(self) -> None:
        prefixes, null = self._terms.words.prefixes, False
        for key, value in self._bindings("namespaces"):
            if not isinstance(key, Text) or not re.fullmatch(r"~|(?:[^\W\d][\w.-]*)?:?", key.value):
                raise unexpected("a prefix", key)
            prefix, iri = key.value.strip("~:"), self._terms.iri(value)
            if len(iri) > MAX_NAMESPACE:
                raise Fault(LONG_NAMESPACE, key.start, limit=True)
            if prefixes.setdefault(prefix, iri) != iri:
                raise Fault(
                    f"the prefix {prefix!r} is bound twice, to <{prefixes[prefix]}> and <{iri}>", key.start
                )
            null = null or (prefix == "null" and key.bare)
        if null:  # the report lets the default namespace have "a null or empty prefix"
            prefixes.setdefault("", prefixes["null"])

    def _header(self) -> AnnotatedOntology:
        iris: list[str | None] = []
        for name in ("ontology iri", "version iri"):
            nodes = self._parts[name]
            if len(nodes) > 1:
                raise Fault(f"the key {name!r} is given twice", nodes[1].start)
            iris.append(self._terms.iri(nodes[0]) if nodes else None)
        if iris[1] and not iris[0]:
            raise Fault("a 'version iri' needs an 'ontology iri'", self._parts["version iri"][0].start)
        self._terms.home = iris[0] or self._terms.home
        imports = [self._terms.iri(item) for node in self._parts["imports"] for item in items_of(node)]
        return AnnotatedOntology(iris[0], iris[1], imports, ())

    def _statements(self) -> Iterator[Statement]:
        for name, section in v.SECTIONS.items():
            for key, frame in self._bindings(name):
                self._monitor.check()
                subject = text_of(key, section.sort)
                self._entities[subject.value, section.sort] = self._terms.declare(subject, section.entity)
                yield from frame_statements(section, subject, frame)
        for name, collection in v.COLLECTIONS.items():
            for node in self._parts[name]:
                yield from collection_statements(collection, node)
        for key, annotations in self._bindings("annotated"):
            yield Statement(m.AnnotationAssertion, (key,), annotations)

    def _observe(self, statement: Statement) -> None:
        self._monitor.check()
        for part in statement.parts:
            for one in part if isinstance(part, list) else [part]:
                if isinstance(one, Term):
                    self._terms.observe(*one)

    def _axioms(self, statement: Statement) -> Iterator[tuple[m.Axiom, Annotations]]:
        terms, kind = self._terms, statement.axiom
        written: tuple[Any, ...] = statement.parts
        annotations = terms.annotations(statement.annotations)
        if kind is m.AnnotationAssertion:
            subject = terms.thing(written[0])
            for one in annotations:
                yield m.AnnotationAssertion(one.property, subject, one.value), one.annotations
            return
        parts: list[Any]
        if kind in _ASSERTIONS:
            prop, value, own = terms.fact(written[0].text, written[0].sort, written[2])
            parts, annotations = [prop, terms.build(*written[1]), value], annotations + own
        else:
            parts = [
                tuple([terms.build(*one) for one in part]) if isinstance(part, list) else terms.build(*part)
                for part in written
            ]
        if kind is m.Declaration:
            parts = [self._entities[written[0].text.value, written[0].sort]]
            if parts[0] is None and annotations:
                raise Fault("only a name has a declaration", written[0].text.start)
            if parts[0] is None:
                return
        elif kind is m.ICAssertion and len(parts) == 3:
            meaning, offset = (parts[0], frozenset(parts[1])), written[2].text.start
            if self._keys.setdefault(parts[2], (meaning, offset))[0] != meaning:
                raise Fault(f"two different keys are named <{parts[2]}>", offset)
        elif isinstance(parts[0], m.DataProperty):
            kind = v.ON_DATA.get(kind, kind)
        yield kind(*parts), annotations
