"""Axioms and expressions as text for people, in the style of the Manchester syntax."""

from collections.abc import Iterable
from string import Formatter

from owlk_store.owl import model as m
from owlk_store.owl.short_names import ShortNames
from owlk_store.owl.vocabulary import LITERAL, RDF, THING, XSD

# How each type is written. A field in braces is written in turn: bare, or with `!o` as an operand, which
# brackets it unless it is atomic. After a colon comes the separator of a field that is a tuple.
_TEMPLATES: dict[type, str] = {
    m.ObjectInverseOf: "inverse {property}",
    m.DataIntersectionOf: "{operands!o: and }",
    m.DataUnionOf: "{operands!o: or }",
    m.DataComplementOf: "not {operand!o}",
    m.DataOneOf: "{{{literals:, }}}",
    m.ObjectIntersectionOf: "{operands!o: and }",
    m.ObjectUnionOf: "{operands!o: or }",
    m.ObjectComplementOf: "not {operand!o}",
    m.ObjectOneOf: "{{{individuals:, }}}",
    m.ObjectSomeValuesFrom: "{property} some {filler!o}",
    m.ObjectAllValuesFrom: "{property} only {filler!o}",
    m.ObjectHasValue: "{property} value {value}",
    m.ObjectHasSelf: "{property} Self",
    m.ObjectMinCardinality: "{property} min {cardinality} {filler!o}",
    m.ObjectMaxCardinality: "{property} max {cardinality} {filler!o}",
    m.ObjectExactCardinality: "{property} exactly {cardinality} {filler!o}",
    m.DataSomeValuesFrom: "{property} some {filler!o}",
    m.DataAllValuesFrom: "{property} only {filler!o}",
    m.DataHasValue: "{property} value {value}",
    m.DataMinCardinality: "{property} min {cardinality} {filler!o}",
    m.DataMaxCardinality: "{property} max {cardinality} {filler!o}",
    m.DataExactCardinality: "{property} exactly {cardinality} {filler!o}",
    m.SubClassOf: "{sub} SubClassOf {sup}",
    m.EquivalentClasses: "EquivalentClasses: {operands:, }",
    m.DisjointClasses: "DisjointClasses: {operands:, }",
    m.DisjointUnion: "{whole} DisjointUnionOf {operands:, }",
    m.SubObjectPropertyOf: "{sub} SubPropertyOf {sup}",
    m.SubPropertyChainOf: "{chain: o } SubPropertyOf {sup}",
    m.EquivalentObjectProperties: "EquivalentProperties: {operands:, }",
    m.DisjointObjectProperties: "DisjointProperties: {operands:, }",
    m.InverseObjectProperties: "{first} InverseOf {second}",
    m.ObjectPropertyDomain: "{property} Domain {domain}",
    m.ObjectPropertyRange: "{property} Range {range}",
    m.FunctionalObjectProperty: "Functional: {property}",
    m.InverseFunctionalObjectProperty: "InverseFunctional: {property}",
    m.ReflexiveObjectProperty: "Reflexive: {property}",
    m.IrreflexiveObjectProperty: "Irreflexive: {property}",
    m.SymmetricObjectProperty: "Symmetric: {property}",
    m.AsymmetricObjectProperty: "Asymmetric: {property}",
    m.TransitiveObjectProperty: "Transitive: {property}",
    m.SubDataPropertyOf: "{sub} SubPropertyOf {sup}",
    m.EquivalentDataProperties: "EquivalentProperties: {operands:, }",
    m.DisjointDataProperties: "DisjointProperties: {operands:, }",
    m.DataPropertyDomain: "{property} Domain {domain}",
    m.DataPropertyRange: "{property} Range {range}",
    m.FunctionalDataProperty: "Functional: {property}",
    m.DatatypeDefinition: "{datatype} EquivalentTo {range}",
    m.HasKey: "{on_class} HasKey {properties:, }",
    m.ICAssertion: "{on_class} IdentifiedBy {properties:, }",
    m.SameIndividual: "SameIndividual: {individuals:, }",
    m.DifferentIndividuals: "DifferentIndividuals: {individuals:, }",
    m.ClassAssertion: "{individual} Type {type}",
    m.ObjectPropertyAssertion: "{subject} {property} {object}",
    m.DataPropertyAssertion: "{subject} {property} {value}",
    m.NegativeObjectPropertyAssertion: "not ({subject} {property} {object})",
    m.NegativeDataPropertyAssertion: "not ({subject} {property} {value})",
    m.AnnotationAssertion: "{subject} Annotation {property} {value}",
    m.SubAnnotationPropertyOf: "{sub} SubPropertyOf {sup}",
    m.AnnotationPropertyDomain: "{property} Domain {domain}",
    m.AnnotationPropertyRange: "{property} Range {range}",
}
# An axiom with just two operands reads better with a verb between them.
_PAIRS: dict[type, str] = {
    m.EquivalentClasses: "{operands: EquivalentTo }",
    m.DisjointClasses: "{operands: DisjointWith }",
    m.EquivalentObjectProperties: "{operands: EquivalentTo }",
    m.DisjointObjectProperties: "{operands: DisjointWith }",
    m.EquivalentDataProperties: "{operands: EquivalentTo }",
    m.DisjointDataProperties: "{operands: DisjointWith }",
    m.SameIndividual: "{individuals: SameAs }",
    m.DifferentIndividuals: "{individuals: DifferentFrom }",
}
_FRAMES: dict[type, str] = {
    m.Class: "Class",
    m.Datatype: "Datatype",
    m.ObjectProperty: "ObjectProperty",
    m.DataProperty: "DataProperty",
    m.AnnotationProperty: "AnnotationProperty",
    m.NamedIndividual: "Individual",
}
_FACETS = {
    XSD + "minInclusive": ">=",
    XSD + "minExclusive": ">",
    XSD + "maxInclusive": "<=",
    XSD + "maxExclusive": "<",
    RDF + "langRange": "langRange",
    **{XSD + name: name for name in ("length", "minLength", "maxLength", "pattern")},
}
_ATOMIC = (m.Class, m.Datatype, m.ObjectOneOf, m.DataOneOf, m.DatatypeRestriction)
_ANYTHING = (m.Class(THING), m.Datatype(LITERAL))

Renderable = (
    m.Axiom
    | m.ClassExpression
    | m.DataRange
    | m.Entity
    | m.ObjectInverseOf
    | m.AnonymousIndividual
    | m.Literal
)


def render(item: Renderable, names: ShortNames | None = None) -> str:
    """One line of text, such as `:Parent EquivalentTo :Person and (:hasChild some :Person)`.

    Entities go by their labels where `names` has some, else by prefix.
    """
    names = names or ShortNames()
    text: list[str] = []
    stack: list[object] = [item]
    while stack:
        top = stack.pop()
        if isinstance(top, str):
            text.append(top)
        else:
            stack += reversed(_pieces(top, names))
    return "".join(text)


def _pieces(item: object, names: ShortNames) -> list[object]:
    """Finished text, and parts that are still to be written."""
    if isinstance(item, m.Entity):
        return [names.label(item.iri)]
    if isinstance(item, m.AnonymousIndividual):
        return [f"_:{item.node_id}"]
    if isinstance(item, m.Literal):
        return [names.literal(item.lexical, item.datatype, item.language)]
    if isinstance(item, m.Declaration):
        return [_FRAMES[type(item.entity)] + ": ", item.entity]
    if isinstance(item, m.DatatypeRestriction):
        facets = [
            f"{_FACETS.get(iri) or names.short(iri)} {render(value, names)}" for iri, value in item.facets
        ]
        return [item.datatype, f"[{', '.join(facets)}]"]
    if type(item) not in _TEMPLATES:
        raise TypeError(f"{type(item).__name__} is not a part of the OWL model")
    template = _TEMPLATES[type(item)]
    if type(item) in _PAIRS and len(getattr(item, "operands", None) or getattr(item, "individuals", ())) == 2:
        template = _PAIRS[type(item)]
    elif hasattr(item, "cardinality") and getattr(item, "filler", None) in _ANYTHING:
        template = template.removesuffix(" {filler!o}")
    pieces = _fill(template, item, names)
    if isinstance(item, m.ICAssertion) and item.name:
        return [f"Key {names.label(item.name)}: ", *pieces]
    return pieces


def _fill(template: str, item: object, names: ShortNames) -> list[object]:
    pieces: list[object] = []
    for text, field, separator, as_operand in Formatter().parse(template):
        pieces.append(text)
        if field:
            value = getattr(item, field)
            parts: Iterable[object] = value if isinstance(value, tuple) else [value]
            for position, part in enumerate(parts):
                if position:
                    pieces.append(separator)
                if isinstance(part, str | int):
                    pieces.append(names.label(part) if isinstance(part, str) else str(part))
                elif as_operand and not isinstance(part, _ATOMIC):
                    pieces += ["(", part, ")"]
                else:
                    pieces.append(part)
    return pieces
