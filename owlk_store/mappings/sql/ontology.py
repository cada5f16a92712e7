"""The axioms of a table: its class, its properties and its keys."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pyoxigraph import BlankNode, NamedNode, Quad

from owlk_store.mappings.sql.catalogue import Catalogue, Column, Table
from owlk_store.mappings.sql.names import Iris
from owlk_store.mappings.sql.values import DATATYPES
from owlk_store.owl.vocabulary import PREFIXES


def _term(name: str) -> NamedNode:
    prefix, _, local = name.partition(":")
    return NamedNode(PREFIXES[prefix] + local)


def _about(subject: NamedNode | BlankNode, *pairs: tuple[str, str | NamedNode | BlankNode]) -> Iterator[Quad]:
    for predicate, value in pairs:
        yield Quad(subject, _term(predicate), _term(value) if isinstance(value, str) else value)


def header(iris: Iris) -> Iterator[Quad]:
    return _about(NamedNode(iris.base), ("rdf:type", "owl:Ontology"))


def axioms(table: Table, catalogue: Catalogue, iris: Iris) -> Iterator[Quad]:
    kind = iris.table(table)
    yield from _about(kind, ("rdf:type", "owl:Class"))
    for name in table.columns:
        yield from _about(
            iris.column(table, name), ("rdf:type", "owl:DatatypeProperty"), ("rdfs:domain", kind)
        )
    uses = Counter(key.columns for key in table.foreign)
    for columns, parent in {key.columns: key.parent for key in table.foreign}.items():
        link = iris.reference(table, columns)
        yield from _about(link, ("rdf:type", "owl:ObjectProperty"), ("rdfs:domain", kind))
        if uses[columns] == 1:
            yield from _about(link, ("rdfs:range", iris.table(catalogue.tables[parent])))
    for columns in table.keys:
        yield from _key(table, columns, iris)


def column_range(table: Table, column: Column, iris: Iris) -> Iterator[Quad]:
    return _about(iris.column(table, column.name), ("rdfs:range", DATATYPES[column.datatype]))


def _key(table: Table, columns: Sequence[str], iris: Iris) -> Iterator[Quad]:
    """Where a column may be NULL, the key is on the rows that have a value there, so none is `missing`."""
    optional = [iris.column(table, name) for name in columns if not table.columns[name].required]
    rows = BlankNode() if optional else iris.table(table)
    properties = [("owlk:byProperty", iris.column(table, name)) for name in columns]
    yield from _about(
        iris.key(table, columns), ("rdf:type", "owlk:ICAssertion"), ("owlk:onClass", rows), *properties
    )
    if not optional:
        return
    restrictions = [BlankNode() for _ in optional]
    members: list[NamedNode | BlankNode] = [iris.table(table), *restrictions]
    cells = [BlankNode() for _ in members]
    rests: list[BlankNode | str] = [*cells[1:], "rdf:nil"]
    yield from _about(rows, ("rdf:type", "owl:Class"), ("owl:intersectionOf", cells[0]))
    for cell, member, rest in zip(cells, members, rests, strict=True):
        yield from _about(cell, ("rdf:first", member), ("rdf:rest", rest))
    for node, column in zip(restrictions, optional, strict=True):
        yield from _about(
            node,
            ("rdf:type", "owl:Restriction"),
            ("owl:onProperty", column),
            ("owl:someValuesFrom", "rdfs:Literal"),
        )
