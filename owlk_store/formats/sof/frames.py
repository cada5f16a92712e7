"""Frames and collections of axioms as statements: axioms whose parts are still strings."""

from collections.abc import Iterator
from typing import NamedTuple

from owlk_store.formats.scanning import Fault
from owlk_store.formats.sof import vocabulary as v
from owlk_store.formats.sof.tree import (
    Map,
    Node,
    Sequence,
    Text,
    bindings_of,
    fields_of,
    is_null,
    items_of,
    keyword_of,
    text_of,
    unexpected,
)
from owlk_store.owl import model as m


class Term(NamedTuple):
    text: Text
    sort: v.Sort


class Statement(NamedTuple):
    """The parts are those of the axiom, in order. An assertion's value is a node, and so are annotations."""

    axiom: type
    parts: tuple[Term | list[Term] | Node, ...]
    annotations: Node | None = None


def term(node: Node, sort: v.Sort) -> Term:
    return Term(text_of(node, sort), sort)


def frame_statements(section: v.Section, subject: Text, frame: Node) -> Iterator[Statement]:
    """A frame with no `declaration` gives one that is plain."""
    about, declared = Term(subject, section.sort), False
    known = (*section.entries, "annotations", "declaration")
    for key, value in bindings_of(frame):
        name = keyword_of(key, known, f"a key of the frame of {subject.value[:60]}")
        if name == "annotations":
            yield Statement(m.AnnotationAssertion, (subject,), value)
        elif name == "declaration":
            declared = True
            yield from _flags(m.Declaration, about, value)
        else:
            yield from _entry(section.entries[name], about, value)
    if not declared:
        yield Statement(m.Declaration, (about,))


def _entry(entry: v.Entry, about: Term, value: Node) -> Iterator[Statement]:
    axiom, shape, sort = entry
    if shape == "flag":
        yield from _flags(axiom, about, value)
    elif shape in ("group", "key"):
        flat = isinstance(value, Sequence) and value.items and isinstance(value.items[0], Text)
        for item in [value] if flat else items_of(value):
            yield _group(entry, about, item)
    elif shape in ("links", "facts"):
        for other, values in bindings_of(value):
            for one in [values] if isinstance(values, Text) else items_of(values):
                if shape == "links":
                    yield Statement(axiom, (about, term(other, v.INDIVIDUAL), one))
                else:
                    yield Statement(axiom, (term(other, v.PROPERTY), about, one))
    else:
        for item, annotations in _contents(value):
            if shape == "backward" and axiom is m.SubObjectPropertyOf and isinstance(item, Sequence):
                yield Statement(m.SubPropertyChainOf, (_terms(item, sort, 1), about), annotations)
            else:
                yield Statement(axiom, _parts(shape, about, term(item, sort)), annotations)


def _parts(shape: str, about: Term, other: Term) -> tuple[Term | list[Term], ...]:
    return ([about, other],) if shape == "pair" else (about, other) if shape == "forward" else (other, about)


def _contents(node: Node) -> Iterator[tuple[Node, Node | None]]:
    """Items with their annotations. A map contains its keys, if it binds them to nothing."""
    for item in items_of(node):
        if isinstance(item, Map) and item.pairs and all(is_null(value) for _, value in item.pairs):
            yield from ((key, None) for key, _ in item.pairs)
        elif isinstance(item, Map):
            fields = fields_of(item, ("value", "annotations"), "value")
            yield fields["value"], fields.get("annotations")
        else:
            yield item, None


def _flags(axiom: type, about: Term, node: Node) -> Iterator[Statement]:
    for item in node.items if isinstance(node, Sequence) and node.items else [node]:
        word = item.value.lower() if isinstance(item, Text) else None
        if isinstance(item, Map) and item.pairs:
            yield Statement(axiom, (about,), fields_of(item, ("annotations",), "annotations")["annotations"])
        elif word in ("", "true", "yes") or is_null(item) or not items_of(item):
            yield Statement(axiom, (about,))
        elif word not in ("false", "no"):
            raise unexpected("true, false or nothing", item)


def _terms(node: Node, sort: v.Sort, least: int) -> list[Term]:
    terms = [term(item, sort) for item in items_of(node)]
    if len(terms) < least:
        raise Fault(f"expected a collection of {least} or more, found {len(terms)}", node.start)
    return terms


def _group(entry: v.Entry, about: Term, item: Node) -> Statement:
    members = "properties" if entry.shape == "key" else "value"
    known = (members, "annotations", "name") if entry.axiom is m.ICAssertion else (members, "annotations")
    fields = fields_of(item, known, members) if isinstance(item, Map) else {members: item}
    whole = about if entry.shape == "key" else Term(about.text, v.CLASS)
    name = [term(fields["name"], v.NAME)] if "name" in fields else []
    parts: tuple[Term | list[Term], ...] = (whole, _terms(fields[members], entry.sort, 1), *name)
    return Statement(entry.axiom, parts, fields.get("annotations"))


def collection_statements(collection: v.Axioms, node: Node) -> Iterator[Statement]:
    for item in () if is_null(node) else items_of(node):
        annotations = None
        if isinstance(item, Map):
            keys = [key.value if isinstance(key, Text) else "" for key, _ in item.pairs]
            if "annotations" in keys:
                fields = fields_of(item, ("value", "annotations"), "value")
                item, annotations = fields["value"], fields["annotations"]
        for key, value in _pairs(item, "an axiom, which is a map"):
            for statement in _axiom(collection, key, value):
                yield statement if annotations is None else _annotated(statement, annotations)


def _annotated(statement: Statement, annotations: Node) -> Statement:
    own = [] if statement.annotations is None else items_of(statement.annotations)
    return statement._replace(annotations=Sequence([*own, *items_of(annotations)], annotations.start))


def _pairs(node: Node, what: str) -> list[tuple[Node, Node]]:
    if not isinstance(node, Map) or not node.pairs:
        raise unexpected(what, node)
    return node.pairs


def _axiom(collection: v.Axioms, key: Node, value: Node) -> Iterator[Statement]:
    section = v.SECTIONS[collection.section]
    sort = section.sort
    if isinstance(key, Map) and sort == v.INDIVIDUAL:
        yield from _links(m.ObjectPropertyAssertion, key, value)
    elif isinstance(key, Sequence) and sort == v.ROLE:
        yield Statement(m.SubPropertyChainOf, (_terms(key, sort, 1), term(value, sort)))
    elif isinstance(key, Text) and key.value in collection.keys:
        yield from _keyed(section.entries[collection.keys[key.value]], sort, value)
    else:
        if not isinstance(value, Text):  # most likely a slip in a key, which would pass for a name
            keyword_of(key, collection.keys, "a key of an axiom, or a name that is bound to one string")
        axiom, shape, other = section.entries[collection.otherwise]
        yield Statement(axiom, _parts(shape, term(key, sort), term(value, other)))


def _keyed(entry: v.Entry, sort: v.Sort, value: Node) -> Iterator[Statement]:
    if entry.shape == "pair":
        yield Statement(entry.axiom, (_terms(value, sort, 2),))
    elif entry.shape == "flag":
        yield from (Statement(entry.axiom, (one,)) for one in _terms(value, sort, 1))
    elif entry.shape == "facts":
        for pair, prop in _pairs(value, "{{individual: individual}: property}"):
            yield from _links(entry.axiom, pair, prop)
    else:
        for subject, items in _pairs(value, f"a map whose key is {sort}"):
            yield from _entry(entry, term(subject, sort), items)


def _links(axiom: type, pair: Node, prop: Node) -> Iterator[Statement]:
    for subject, value in _pairs(pair, "{individual: individual}"):
        yield Statement(axiom, (term(prop, v.PROPERTY), term(subject, v.INDIVIDUAL), value))
