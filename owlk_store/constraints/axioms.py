"""Finds the keys among the triples, in all three spellings, and says what is wrong with malformed ones."""

from collections.abc import Iterator
from typing import NamedTuple

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Gap
from owlk_store.constraints.terms import (
    BY_PROPERTY,
    FIRST,
    HAS_KEY,
    KEY_TYPES,
    NIL,
    ON_CLASS,
    TYPE,
    Node,
    Role,
    Term,
)


class KeyAxiom(NamedTuple):
    """`node` is the ICAssertion, or None for an owl:hasKey."""

    node: Node | None
    on_class: Node
    roles: tuple[Role, ...]

    @property
    def is_owlk(self) -> bool:
        return self.node is not None


class MalformedKey(Exception):
    def __init__(self, text: str, *terms: Term) -> None:
        super().__init__(text)
        self.reason = Gap(text, terms)


class Declared(NamedTuple):
    keys: list[KeyAxiom]
    faults: list[Gap]
    #: Nodes that have parts of a key, but not its type.
    untyped: list[Node]


def read_keys(read: SchemaReader) -> Declared:
    keys, faults = [], []
    nodes = dict.fromkeys(node for kind in KEY_TYPES for node in read.subjects(TYPE, kind))
    for node in nodes:
        try:
            keys.append(_identification(read, node))
        except MalformedKey as fault:
            faults.append(Gap("key {} is malformed: " + fault.reason.text, (node, *fault.reason.terms)))
    for on_class in read.all_subjects(HAS_KEY):
        for head in read.objects(on_class, HAS_KEY):
            try:
                keys.append(_has_key(read, on_class, head))
            except MalformedKey as fault:
                text = "the owl:hasKey of {} is malformed: " + fault.reason.text
                faults.append(Gap(text, (on_class, *fault.reason.terms)))
    parts = dict.fromkeys(node for predicate in BY_PROPERTY for node in read.all_subjects(predicate))
    return Declared(list(dict.fromkeys(keys)), faults, [node for node in parts if node not in nodes])


def _identification(read: SchemaReader, node: Node) -> KeyAxiom:
    classes = list(dict.fromkeys(term for predicate in ON_CLASS for term in read.objects(node, predicate)))
    if not classes:
        raise MalformedKey("it has no class. Give it one with owlk:onClass")
    if len(classes) > 1:
        raise MalformedKey(
            "it has more than one class: {} and {}. Write a key for each, or one on their owl:unionOf",
            *classes[:2],
        )
    if not isinstance(classes[0], NamedNode | BlankNode):
        raise MalformedKey("its class is the literal {}", classes[0])
    properties = [term for predicate in BY_PROPERTY for term in read.objects(node, predicate)]
    if not properties:
        raise MalformedKey("it has no property. Give it one or more with owlk:byProperty")
    if any(term == NIL or read.objects(term, FIRST) for term in properties):
        raise MalformedKey("owlk:byProperty takes properties with commas between them, not a list")
    return KeyAxiom(node, classes[0], tuple(sorted(set(_roles(read, properties)), key=str)))


def _has_key(read: SchemaReader, on_class: Node, head: Term) -> KeyAxiom:
    properties = read.items(head)
    if properties is None:
        if isinstance(head, BlankNode):
            raise MalformedKey(
                "its list is broken: each cell needs one rdf:first and one rdf:rest, to rdf:nil"
            )
        raise MalformedKey("it takes a list of properties in brackets, not {}", head)
    if not properties:
        raise MalformedKey("it has no property")
    return KeyAxiom(None, on_class, tuple(dict.fromkeys(_roles(read, properties))))


def _roles(read: SchemaReader, properties: list[Term]) -> Iterator[Role]:
    for term in properties:
        role = read.role(term)
        if role is not None:
            yield role
        elif isinstance(term, BlankNode):
            raise MalformedKey(
                "one of its properties is a blank node that is not the owl:inverseOf a property"
            )
        else:
            raise MalformedKey("one of its properties is the literal {}", term)
