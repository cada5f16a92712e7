"""The forms whose parts are not simply the fields of a type of the model."""

from dataclasses import dataclass
from typing import Any

from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation, NaryDataRestriction

Properties = tuple[m.PropertyExpression, ...]


@dataclass(slots=True)
class Annotated:
    axiom: "m.Axiom | Key"
    annotations: tuple[Annotation, ...]


@dataclass(slots=True)
class Key:
    """An `ICAssertion` as written. Its meaning may depend on declarations further down."""

    offset: int
    first: m.ClassExpression
    second: m.ClassExpression | None
    objects: Properties | None
    data: Properties | None
    flat: tuple[str | m.ObjectInverseOf, ...]


def sub_object_property(sub: Any, sup: m.ObjectPropertyExpression) -> m.Axiom:
    return m.SubPropertyChainOf(sub, sup) if isinstance(sub, tuple) else m.SubObjectPropertyOf(sub, sup)


def data_restriction(universal: bool, first: m.DataProperty, rest: tuple[m.DataRange, ...]) -> object:
    """Only the closing bracket tells that a name was the data range and not one more property."""
    *others, filler = rest
    if not others:
        return m.DataAllValuesFrom(first, filler) if universal else m.DataSomeValuesFrom(first, filler)
    more = [m.DataProperty(other.iri) for other in others if isinstance(other, m.Datatype)]
    if len(more) < len(others):
        raise Fault("expected data properties and then one data range")
    return NaryDataRestriction(universal, (first, *more), filler)


def datatype_restriction(datatype: m.Datatype, parts: tuple[Any, ...]) -> m.DatatypeRestriction:
    if [type(part) for part in parts] != [str, m.Literal] * (len(parts) // 2):
        raise Fault("expected a datatype and then pairs of a facet and a literal")
    return m.DatatypeRestriction(datatype, tuple(zip(parts[::2], parts[1::2], strict=True)))


def has_key(on_class: m.ClassExpression, objects: Properties, data: Properties) -> m.HasKey:
    if not objects and not data:
        raise Fault("the key has no property")
    return m.HasKey(on_class, objects + data)


def ontology(
    terms: Terms,
    iri: str | None,
    version: str | None,
    imports: tuple[str, ...],
    annotations: tuple[Annotation, ...],
    statements: tuple[Any, ...],
) -> AnnotatedOntology:
    whole = AnnotatedOntology(iri, version, list(imports), annotations)
    named: dict[str, tuple[object, ...]] = {}
    for index, statement in enumerate(statements):
        axiom = statement
        if type(statement) is Annotated:
            axiom, whole.axiom_annotations[index] = statement.axiom, statement.annotations
        whole.axioms.append(_identification(terms, axiom, named) if type(axiom) is Key else axiom)
    return whole


def _identification(terms: Terms, key: Key, named: dict[str, tuple[object, ...]]) -> m.ICAssertion:
    first, second, flat = key.first, key.second, key.flat
    if key.objects is None:
        if isinstance(second, m.Class) and _readings(terms, second.iri):  # a flat key with no name
            flat, second = (second.iri, *flat), None
        properties = tuple([_flat_property(terms, one, key.offset) for one in flat])
    elif key.data is None or flat:
        raise Fault("expected ICAssertion(name Class (object properties) (data properties))", key.offset)
    else:
        properties = key.objects + key.data
    if not properties:
        raise Fault("the key has no property", key.offset)
    if second is None:
        return m.ICAssertion(first, properties)
    if not isinstance(first, m.Class):
        raise Fault("expected an IRI as the name of the key, before its class", key.offset)
    # The name is the subject of the key's triples, where two meanings would run together.
    meaning = second, frozenset(properties)
    if named.setdefault(first.iri, meaning) != meaning:
        raise Fault(f"two different keys are named <{first.iri}>", key.offset)
    if first.iri in terms.used[m.NamedIndividual]:
        raise Fault(f"<{first.iri}> names both a key and an individual", key.offset)
    return m.ICAssertion(second, properties, first.iri)


def _readings(terms: Terms, iri: str) -> list[m.PropertyExpression]:
    return [kind(iri) for kind in (m.ObjectProperty, m.DataProperty) if iri in terms.used[kind]]


def _flat_property(terms: Terms, written: str | m.ObjectInverseOf, offset: int) -> m.PropertyExpression:
    if not isinstance(written, str):
        return written
    readings = _readings(terms, written)
    if len(readings) != 1:
        raise Fault(
            f"this file does not tell whether <{written}> is an object property or a data property. Declare "
            "it, or write ICAssertion(name Class (object properties) (data properties)).",
            offset,
        )
    return readings[0]
