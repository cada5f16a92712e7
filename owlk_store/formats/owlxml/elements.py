"""The elements that may stand inside each other: the functional grammar, and where OWL/XML departs from it.

A terminal of that grammar is an element here, and a cardinality or the name of a built-in is an attribute.
"""

from functools import partial
from typing import Any, Final

from owlk_store.formats.functional import building
from owlk_store.formats.functional.grammar import SORTS, Build, Form, Slot
from owlk_store.formats.functional.terms import Terms
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import NaryDataRestriction, Variable

#: The elements that name something by an attribute, `IRI` or `abbreviatedIRI`.
NAMED: Final[dict[str, type]] = {
    kind.__name__: kind
    for kind in (m.Class, m.Datatype, m.ObjectProperty, m.DataProperty, m.AnnotationProperty)
} | {"NamedIndividual": m.NamedIndividual, "Variable": Variable}
#: What drafts and some tools write.
OTHER_SPELLINGS: Final = {"Individual": "NamedIndividual", "BuiltinAtom": "BuiltInAtom", "Imports": "Import"}

_IRI: Final = "IRI AbbreviatedIRI"
_TERMINALS: Final = {
    "className": "Class",
    "class": "Class",
    "datatype": "Datatype",
    "range": "Datatype",
    "roleName": "ObjectProperty",
    "role": "ObjectProperty",
    "subRole": "ObjectProperty",
    "attribute": "DataProperty",
    "property": "ObjectProperty DataProperty",
    "remark": "AnnotationProperty",
    "individual": "NamedIndividual AnonymousIndividual",
    "someone": "NamedIndividual AnonymousIndividual",
    "literal": "Literal",
    "something": "Literal",
    "facet": "FacetRestriction",
    "iri": _IRI,
    "subject": f"{_IRI} AnonymousIndividual",
    "value": f"{_IRI} AnonymousIndividual Literal",
}
#: The names of the elements of each sort.
MEMBERS: Final = {
    name: frozenset(_TERMINALS.get(name, "").split()) | {form.keyword for form in sort.forms}
    for name, sort in SORTS.items()
}
#: For "expected ...".
TITLES: Final = {name: sort.title for name, sort in SORTS.items()} | {
    "entity": "an entity such as <Class>",
    "iri": "<IRI> or <AbbreviatedIRI>",
    "facet": "<FacetRestriction>",
    "annotation": "<Annotation>",
    "body": "<Body>",
    "head": "<Head>",
}


def _data_restriction(universal: bool, terms: Terms, place: int, values: list[Any]) -> object:
    properties, filler = values
    if len(properties) > 1:
        return NaryDataRestriction(universal, properties, filler)
    return (m.DataAllValuesFrom if universal else m.DataSomeValuesFrom)(properties[0], filler)


def _annotated(axiom: Any, values: list[Any]) -> object:
    return building.Annotated(axiom, values[0]) if values[0] else axiom


def _has_key(terms: Terms, place: int, values: list[Any]) -> object:
    return _annotated(m.HasKey(*values[1:]), values)


def _identification(terms: Terms, place: int, values: list[Any]) -> object:
    name, _, on_class, properties = values
    first, second = (m.Class(name), on_class) if name else (on_class, None)
    return _annotated(building.Key(place, first, second, properties, (), ()), values[1:])


def _form(keyword: str, build: Build, *slots: Slot) -> dict[str, Form]:
    return {keyword: Form(keyword, slots, build)}


_ANNOTATIONS: Final = Slot("annotation", 0, True)
_KEY: Final = _ANNOTATIONS, Slot("class", 1, False), Slot("property", 1, True)
_DATA: Final = Slot("attribute", 1, True), Slot("range", 1, False)
_FUNCTIONAL: Final = {form.keyword: form for sort in SORTS.values() for form in sort.forms}

#: The elements that hold others. The value of an attribute comes before those of the slots.
FORMS: Final = (
    {
        keyword: form._replace(slots=tuple(slot for slot in form.slots if slot.sort != "count"))
        for keyword, form in _FUNCTIONAL.items()
        if keyword not in ("", "Prefix", "Import", "Ontology", *NAMED)
    }
    | _form("DataSomeValuesFrom", partial(_data_restriction, False), *_DATA)
    | _form("DataAllValuesFrom", partial(_data_restriction, True), *_DATA)
    | _form(
        "DatatypeRestriction",
        lambda terms, place, values: m.DatatypeRestriction(*values),
        Slot("datatype", 1, False),
        Slot("facet", 1, True),
    )
    | _form("FacetRestriction", lambda terms, place, values: tuple(values), Slot("literal", 1, False))
    | _form("BuiltInAtom", _FUNCTIONAL["BuiltInAtom"].build, Slot("something", 1, True))
    | _form("HasKey", _has_key, *_KEY)
    | _form("ICAssertion", _identification, *_KEY)
)
KNOWN: Final = frozenset(FORMS).union(NAMED, _IRI.split(), ("Literal", "AnonymousIndividual"))
