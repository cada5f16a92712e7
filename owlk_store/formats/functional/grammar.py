"""The grammar of the OWL 2 Structural Specification, as a table.

A *form* is a keyword with slots in brackets. A slot takes one *sort* of thing, which is a choice among forms
and terminals. After the sort, `?` is at most one, `*` any number, `+` at least one and `++` at least two. The
next token always decides: it goes to the first slot that can take it.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Final, NamedTuple

from owlk_store.formats.functional import building
from owlk_store.formats.functional.terms import Terms
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import Annotation, Atom, Rule, Variable
from owlk_store.owl.vocabulary import LITERAL, THING

#: Makes the value of a token.
Leaf = Callable[[Terms, str], object]
#: Makes the value of a form from its offset and a value for each slot: a tuple if it repeats.
Build = Callable[[Terms, int, list[Any]], object]


class Slot(NamedTuple):
    sort: str
    least: int
    repeats: bool


class Form(NamedTuple):
    keyword: str
    slots: tuple[Slot, ...]
    build: Build


class Sort(NamedTuple):
    #: For "expected ...".
    title: str
    #: By the name of the terminal.
    leaves: dict[str, Leaf]
    forms: tuple[Form, ...] = ()


def _slots(text: str) -> tuple[Slot, ...]:
    counts = {"": (1, False), "?": (0, False), "*": (0, True), "+": (1, True), "++": (2, True)}
    return tuple(
        Slot(sort, *counts[word.removeprefix(sort)]) for word in text.split() for sort in [word.rstrip("?*+")]
    )


def _form(keyword: str, slots: str, make: Callable[..., object] | None = None) -> Form:
    """Without `make`, the model's type of the same name takes the values."""
    call = make or getattr(m, keyword)
    return Form(keyword, _slots(slots), lambda terms, offset, values: call(*values))


def _forms(keywords: str, slots: str) -> list[Form]:
    return [_form(keyword, slots) for keyword in keywords.split()]


def _axiom(form: Form) -> Form:
    """The form with annotations in front."""
    inner = form.build

    def build(terms: Terms, offset: int, values: list[Any]) -> object:
        annotations = values.pop(0)
        axiom: Any = inner(terms, offset, values)
        return building.Annotated(axiom, annotations) if annotations else axiom

    return Form(form.keyword, _slots("annotation*") + form.slots, build)


def _cardinalities(family: str, slots: str, anything: object) -> list[Form]:
    def make(kind: type, count: int, property: object, filler: object) -> object:
        return kind(count, property, anything if filler is None else filler)

    keywords = [f"{family}{bound}Cardinality" for bound in ("Min", "Max", "Exact")]
    return [_form(keyword, slots, partial(make, getattr(m, keyword))) for keyword in keywords]


def _atom(keyword: str, slots: str, kind: str | None = None) -> Form:
    return _form(keyword, slots, lambda predicate, *arguments: Atom(kind or keyword, predicate, arguments))


def _equality(keyword: str) -> Form:
    return _form(keyword, "someone someone", lambda *arguments: Atom(keyword, None, arguments))


def _same(value: object) -> object:
    return value


def _named(kind: type) -> dict[str, Leaf]:
    return dict.fromkeys(("full", "short"), lambda terms, token: terms.entity(token, kind))


_IRI: Final[dict[str, Leaf]] = {"full": Terms.iri, "short": Terms.iri}
_LITERAL: Final[dict[str, Leaf]] = {"literal": Terms.literal}
_BLANK: Final[dict[str, Leaf]] = {"blank": Terms.anonymous}
_INDIVIDUAL: Final = _named(m.NamedIndividual) | _BLANK
_INVERSE: Final = _form("ObjectInverseOf", "roleName")
_VARIABLE: Final = _form("Variable", "iri", Variable)

_CLASS_EXPRESSIONS: Final = (
    *_forms("ObjectIntersectionOf ObjectUnionOf", "class+"),
    _form("ObjectComplementOf", "class"),
    _form("ObjectOneOf", "individual+"),
    *_forms("ObjectSomeValuesFrom ObjectAllValuesFrom", "role class"),
    _form("ObjectHasValue", "role individual"),
    _form("ObjectHasSelf", "role"),
    *_cardinalities("Object", "count role class?", m.Class(THING)),
    _form("DataSomeValuesFrom", "attribute range+", partial(building.data_restriction, False)),
    _form("DataAllValuesFrom", "attribute range+", partial(building.data_restriction, True)),
    _form("DataHasValue", "attribute literal"),
    *_cardinalities("Data", "count attribute range?", m.Datatype(LITERAL)),
)
_DATA_RANGES: Final = (
    *_forms("DataIntersectionOf DataUnionOf", "range+"),
    _form("DataComplementOf", "range"),
    _form("DataOneOf", "literal+"),
    _form("DatatypeRestriction", "datatype facet++", building.datatype_restriction),
)
_ENTITIES: Final = (
    _form("Class", "className", _same),
    _form("Datatype", "datatype", _same),
    _form("ObjectProperty", "roleName", _same),
    _form("DataProperty", "attribute", _same),
    _form("AnnotationProperty", "remark", _same),
    _form("NamedIndividual", "individualName", _same),
)
_AXIOMS: Final = (
    _form("Declaration", "entity"),
    _form("SubClassOf", "class class"),
    *_forms("EquivalentClasses DisjointClasses", "class++"),
    _form("DisjointUnion", "className class++"),
    _form("SubObjectPropertyOf", "subRole role", building.sub_object_property),
    *_forms("EquivalentObjectProperties DisjointObjectProperties", "role++"),
    _form("InverseObjectProperties", "role role"),
    *_forms("ObjectPropertyDomain ObjectPropertyRange", "role class"),
    *_forms("FunctionalObjectProperty InverseFunctionalObjectProperty TransitiveObjectProperty", "role"),
    *_forms("ReflexiveObjectProperty IrreflexiveObjectProperty", "role"),
    *_forms("SymmetricObjectProperty AsymmetricObjectProperty", "role"),
    _form("SubDataPropertyOf", "attribute attribute"),
    *_forms("EquivalentDataProperties DisjointDataProperties", "attribute++"),
    _form("DataPropertyDomain", "attribute class"),
    _form("DataPropertyRange", "attribute range"),
    _form("FunctionalDataProperty", "attribute"),
    _form("DatatypeDefinition", "datatype range"),
    _form("HasKey", "class roles attributes", building.has_key),
    Form(
        "ICAssertion",
        _slots("class class? roles? attributes? property*"),
        lambda terms, offset, values: building.Key(offset, *values),
    ),
    *_forms("SameIndividual DifferentIndividuals", "individual++"),
    _form("ClassAssertion", "class individual"),
    *_forms("ObjectPropertyAssertion NegativeObjectPropertyAssertion", "role individual individual"),
    *_forms("DataPropertyAssertion NegativeDataPropertyAssertion", "attribute individual literal"),
    _form("AnnotationAssertion", "remark subject value"),
    _form("SubAnnotationPropertyOf", "remark remark"),
    *_forms("AnnotationPropertyDomain AnnotationPropertyRange", "remark iri"),
    _form("DLSafeRule", "body head", Rule),
)
_ATOMS: Final = (
    _atom("ClassAtom", "class someone"),
    _atom("DataRangeAtom", "range something"),
    _atom("ObjectPropertyAtom", "role someone someone", "IndividualPropertyAtom"),
    _atom("DataPropertyAtom", "attribute someone something", "DatavaluedPropertyAtom"),
    _form("BuiltInAtom", "iri something+", partial(Atom, "BuiltinAtom")),
    _equality("SameIndividualAtom"),
    _equality("DifferentIndividualsAtom"),
)
_PREFIX: Final = Form(
    "Prefix", _slots("prefixName namespace"), lambda terms, _, values: terms.declare(*values)
)
ONTOLOGY: Final = Form(
    "Ontology",
    _slots("iri? iri? import* annotation* axiom*"),
    lambda terms, _, values: building.ontology(terms, *values),
)
#: A whole text. It has no brackets.
DOCUMENT: Final = _form("", "prefix* ontology", lambda prefixes, ontology: ontology)

SORTS: Final = {
    "prefix": Sort("Prefix(...)", {}, (_PREFIX,)),
    "prefixName": Sort("a prefix and '=', as in ex:=", {"prefix": Terms.prefix}),
    "namespace": Sort("an IRI in <...>", {"full": Terms.iri}),
    "ontology": Sort("Ontology(...)", {}, (ONTOLOGY,)),
    "import": Sort("Import(...)", {}, (_form("Import", "iri", _same),)),
    "annotation": Sort("Annotation(...)", {}, (_form("Annotation", "annotation* remark value", Annotation),)),
    "axiom": Sort("an axiom", {}, tuple(map(_axiom, _AXIOMS))),
    "entity": Sort("an entity such as Class(...)", {}, _ENTITIES),
    "iri": Sort("an IRI", _IRI),
    "literal": Sort("a literal", _LITERAL),
    "count": Sort("a non-negative integer", {"integer": Terms.integer}),
    "className": Sort("the name of a class", _named(m.Class)),
    "class": Sort("a class expression", _named(m.Class), _CLASS_EXPRESSIONS),
    "datatype": Sort("the name of a datatype", _named(m.Datatype)),
    "range": Sort("a data range", _named(m.Datatype), _DATA_RANGES),
    "facet": Sort("a facet with its literal", _IRI | _LITERAL),
    "roleName": Sort("the name of an object property", _named(m.ObjectProperty)),
    "role": Sort("an object property", _named(m.ObjectProperty), (_INVERSE,)),
    "subRole": Sort(
        "an object property or a chain",
        _named(m.ObjectProperty),
        (_INVERSE, _form("ObjectPropertyChain", "role++", _same)),
    ),
    "roles": Sort("object properties in brackets", {}, (_form("", "role*", _same),)),
    "attribute": Sort("a data property", _named(m.DataProperty)),
    "attributes": Sort("data properties in brackets", {}, (_form("", "attribute*", _same),)),
    "property": Sort("a property", _IRI, (_INVERSE,)),
    "individualName": Sort("the name of an individual", _named(m.NamedIndividual)),
    "individual": Sort("an individual", _INDIVIDUAL),
    "remark": Sort("an annotation property", _named(m.AnnotationProperty)),
    "subject": Sort("an IRI or an anonymous individual", _IRI | _BLANK),
    "value": Sort("an IRI, an anonymous individual or a literal", _IRI | _BLANK | _LITERAL),
    "body": Sort("Body(...)", {}, (_form("Body", "atom*", _same),)),
    "head": Sort("Head(...)", {}, (_form("Head", "atom*", _same),)),
    "atom": Sort("an atom", {}, _ATOMS),
    "someone": Sort("an individual or a variable", _INDIVIDUAL, (_VARIABLE,)),
    "something": Sort("a literal or a variable", _LITERAL, (_VARIABLE,)),
}
