"""The frames, axioms and facts of a text as the axioms of OWL 2."""

from typing import Any, Final

from owlk_store.formats.abstract.descriptions import Descriptions, intersection, within_limit
from owlk_store.formats.abstract.grammar import Node
from owlk_store.formats.abstract.vocabulary import FRAMES, LITERALS, Vocabulary
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation
from owlk_store.owl.vocabulary import OWL, THING, XSD

DEPRECATED: Final = m.AnnotationProperty(OWL + "deprecated"), m.Literal("true", XSD + "boolean")

_CHARACTERISTICS: Final[dict[str, type]] = {
    "functional": m.FunctionalObjectProperty,
    "inversefunctional": m.InverseFunctionalObjectProperty,
    "symmetric": m.SymmetricObjectProperty,
    "transitive": m.TransitiveObjectProperty,
}


def build(nodes: list[Node], vocabulary: Vocabulary) -> AnnotatedOntology:
    """Raises `Fault`."""
    directives = [node for node in nodes if node.kind != "namespace"]
    for node in nodes[: len(nodes) - len(directives)]:
        vocabulary.declare_namespace(node)
    iri = None
    if directives[0].kind == "ontology":
        directives = list(directives[0].parts)
        if directives and directives[0].kind == "name":
            iri = vocabulary.name_ontology(directives.pop(0))
    for node in directives:
        if node.kind in FRAMES:
            vocabulary.declared[FRAMES[node.kind]].add(vocabulary.iri(node.parts[0]))
    return _Builder(vocabulary, iri).run(directives)


class _Builder:
    def __init__(self, vocabulary: Vocabulary, iri: str | None) -> None:
        self._vocabulary = vocabulary
        self._read = Descriptions(vocabulary)
        self._ontology = AnnotatedOntology(iri, None, [], ())
        self._add = self._ontology.axioms.append
        self._annotations: list[Annotation] = []
        #: For each name of a key, its place and its meaning.
        self._keys: dict[str, tuple[int, object]] = {}

    def run(self, directives: list[Node]) -> AnnotatedOntology:
        for node in directives:
            if node.kind in FRAMES:
                self._frame(node)
            elif node.kind == "individual":
                one = self._individual(node, 1)
                if not node.parts:  # or it would leave no triple
                    self._add(m.ClassAssertion(m.Class(THING), one))
            elif node.kind == "annotation":
                self._header(node)
            elif node.kind == "icassertion":
                self._key(node)
            else:
                self._add(self._axiom(node))
        for name, (offset, _) in self._keys.items():
            if name in self._read.individuals:
                raise Fault(f"<{name}> names both a key and an individual", offset)
        self._ontology.annotations = tuple(self._annotations)
        return self._ontology

    def _header(self, node: Node) -> None:
        annotation, ontology = self._annotation(node, 0), self._ontology
        if annotation.property.iri not in (OWL + "imports", OWL + "versionIRI"):
            self._annotations.append(annotation)
        elif not isinstance(annotation.value, str):
            raise Fault("expected the IRI of an ontology", node.parts[1].offset)
        elif annotation.property.iri == OWL + "imports":
            ontology.imports.append(annotation.value)
        elif ontology.version_iri in (None, annotation.value):
            ontology.version_iri = annotation.value
        else:
            raise Fault("expected one owl:versionIRI, found a second", node.offset)

    def _annotation(self, node: Node, depth: int) -> Annotation:
        name, written = node.parts
        value: Any
        if written.kind in LITERALS:
            value = self._read.literal(written)
        elif written.kind == "name":
            value = self._vocabulary.iri(written)
        else:
            value = self._someone(written, depth)
            value = getattr(value, "iri", value)
        return Annotation((), m.AnnotationProperty(self._vocabulary.iri(name)), value)

    def _annotate(self, subject: str | m.AnonymousIndividual, node: Node, depth: int) -> None:
        annotation = self._annotation(node, depth)
        self._add(m.AnnotationAssertion(annotation.property, subject, annotation.value))

    def _axiom(self, node: Node) -> m.Axiom:
        read = self._read
        if node.kind in ("sameindividual", "differentindividuals"):
            individuals = tuple(map(read.individual, node.parts))
            return (m.SameIndividual if node.kind == "sameindividual" else m.DifferentIndividuals)(
                individuals
            )
        if node.kind in ("subpropertyof", "equivalentproperties"):
            kind = next(filter(None, map(read.kind, node.parts)), None)
            properties = tuple([self._property(part, kind) for part in node.parts])
            data = kind is m.DataProperty
            if node.kind == "subpropertyof":
                return (m.SubDataPropertyOf if data else m.SubObjectPropertyOf)(*properties)
            return (m.EquivalentDataProperties if data else m.EquivalentObjectProperties)(properties)
        operands = tuple(map(read.description, node.parts))
        if node.kind == "subclassof":
            return m.SubClassOf(*operands)
        if len(operands) == 1:  # which only mentions it
            return m.SubClassOf(operands[0], m.Class(THING))
        return (m.DisjointClasses if node.kind == "disjointclasses" else m.EquivalentClasses)(operands)

    def _property(self, node: Node, kind: type | None) -> Any:
        """A property that is set beside one of this kind."""
        if self._read.kind(node, kind) is not kind:
            wanted = "a DatatypeProperty" if kind is m.DataProperty else "an ObjectProperty"
            raise Fault(f"expected {wanted}, like the property that it is related to", node.offset)
        return self._read.property(node, kind)

    def _frame(self, node: Node) -> None:
        iri = self._vocabulary.iri(node.parts[0])
        entity = FRAMES[node.kind](iri)
        self._add(m.Declaration(entity))
        parts = []
        for part in node.parts[1:]:
            if part.kind == "annotation":
                self._annotate(iri, part, 0)
            elif part.kind == "deprecated":
                self._add(m.AnnotationAssertion(DEPRECATED[0], iri, DEPRECATED[1]))
            else:
                parts.append(part)
        if node.kind == "enumeratedclass":
            self._add(m.EquivalentClasses((entity, self._read.enumeration(tuple(parts)))))
        elif node.kind == "class":
            self._class(entity, parts)
        else:
            clause = self._object_clause if node.kind == "objectproperty" else self._data_clause
            for part in parts:
                self._add(clause(entity, part))

    def _class(self, entity: m.Class, parts: list[Node]) -> None:
        if parts and parts[0].kind not in ("partial", "complete"):
            raise Fault("expected partial or complete", parts[0].offset)
        descriptions = list(map(self._read.description, parts[1:]))
        if parts and parts[0].kind == "complete":
            self._add(m.EquivalentClasses((entity, intersection(descriptions))))
        else:
            self._ontology.axioms += [m.SubClassOf(entity, one) for one in descriptions]

    def _object_clause(self, entity: Any, node: Node) -> Any:
        if node.kind in _CHARACTERISTICS:
            return _CHARACTERISTICS[node.kind](entity)
        if node.kind in ("domain", "range"):
            side = m.ObjectPropertyDomain if node.kind == "domain" else m.ObjectPropertyRange
            return side(entity, self._read.description(node.parts[0]))
        link = m.SubObjectPropertyOf if node.kind == "super" else m.InverseObjectProperties
        return link(entity, self._property(node.parts[0], m.ObjectProperty))

    def _data_clause(self, entity: Any, node: Node) -> Any:
        if node.kind == "functional":
            return m.FunctionalDataProperty(entity)
        if node.kind == "domain":
            return m.DataPropertyDomain(entity, self._read.description(node.parts[0]))
        if node.kind == "range":
            return m.DataPropertyRange(entity, self._read.data_range(node.parts[0]))
        return m.SubDataPropertyOf(entity, self._property(node.parts[0], m.DataProperty))

    def _someone(self, node: Node, depth: int) -> m.Individual:
        return self._individual(node, depth + 1) if node.kind == "individual" else self._read.individual(node)

    def _individual(self, node: Node, depth: int) -> m.Individual:
        within_limit(depth, node)
        facts = node.parts
        one: m.Individual = m.AnonymousIndividual(f"({node.offset})")  # no label has brackets
        if facts and facts[0].kind in ("name", "blank"):
            one, facts = self._read.individual(facts[0]), facts[1:]
        if isinstance(one, m.NamedIndividual):
            self._add(m.Declaration(one))
        for fact in facts:
            if fact.kind == "type":
                self._add(m.ClassAssertion(self._read.description(fact.parts[0]), one))
            elif fact.kind == "annotation" or self._is_remark(fact.parts[0]):
                self._annotate(one.iri if isinstance(one, m.NamedIndividual) else one, fact, depth)
            else:
                kind = self._read.kind_with_value(*fact.parts)
                prop, value = self._read.property(fact.parts[0], kind), fact.parts[1]
                if kind is m.DataProperty:
                    self._add(m.DataPropertyAssertion(prop, one, self._read.literal(value)))
                else:
                    self._add(m.ObjectPropertyAssertion(prop, one, self._someone(value, depth)))
        return one

    def _is_remark(self, node: Node) -> bool:
        vocabulary = self._vocabulary
        return (
            not vocabulary.kinds(node) and vocabulary.iri(node) in vocabulary.declared[m.AnnotationProperty]
        )

    def _key(self, node: Node) -> None:
        read = self._read
        label, on_class, *parts = node.parts
        annotations = tuple([self._annotation(part, 0) for part in parts if part.kind == "annotation"])
        properties = tuple([read.property(one, read.kind(one)) for one in parts if one.kind != "annotation"])
        if not properties:
            raise Fault("expected a property", parts[0].offset)
        name = self._vocabulary.iri(label) if label.kind == "name" else None
        key = m.ICAssertion(read.description(on_class), properties, name)
        # The name is the subject of the key's triples, where two meanings would run together.
        meaning = key.on_class, frozenset(properties)
        if name and self._keys.setdefault(name, (label.offset, meaning))[1] != meaning:
            raise Fault(f"two different keys are named <{name}>", label.offset)
        if on_class.kind == "name" and read.kind(on_class) and not self._is_class(on_class):
            raise Fault("expected the class of the key, after its name, found a property", on_class.offset)
        if annotations:
            self._ontology.axiom_annotations[len(self._ontology.axioms)] = annotations
        self._add(key)

    def _is_class(self, node: Node) -> bool:
        return self._vocabulary.iri(node) in self._vocabulary.declared[m.Class]
