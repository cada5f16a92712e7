"""A whole document: a frame for each entity, then the axioms that belong to none, then the keys."""

from collections.abc import Iterable, Iterator
from typing import IO, Any, Final

from pyoxigraph import Quad, Triple

from owlk_store.formats.abstract.building import DEPRECATED
from owlk_store.formats.abstract.lowering import Lowering, Unsayable
from owlk_store.formats.abstract.rendering import Words
from owlk_store.formats.abstract.vocabulary import BUILT_IN
from owlk_store.formats.document import LeftOut
from owlk_store.formats.functional.rendering import Renderer
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation
from owlk_store.owl.vocabulary import OWL

#: In the order of the document.
_FRAMES: Final[dict[type, str]] = {
    m.AnnotationProperty: "AnnotationProperty",
    m.ObjectProperty: "ObjectProperty",
    m.DataProperty: "DatatypeProperty",
    m.Datatype: "Datatype",
    m.Class: "Class",
    m.NamedIndividual: "Individual",
    m.AnonymousIndividual: "Individual",
}
#: The axioms that go in the frame of their first part, in the order that the grammar has them.
_CLAUSES: Final[dict[type, str]] = {
    m.SubClassOf: "{}",
    m.SubObjectPropertyOf: "super({})",
    m.SubDataPropertyOf: "super({})",
    m.InverseObjectProperties: "inverseOf({})",
    m.SymmetricObjectProperty: "Symmetric",
    m.FunctionalObjectProperty: "Functional",
    m.FunctionalDataProperty: "Functional",
    m.InverseFunctionalObjectProperty: "InverseFunctional",
    m.TransitiveObjectProperty: "Transitive",
    m.ObjectPropertyDomain: "domain({})",
    m.DataPropertyDomain: "domain({})",
    m.ObjectPropertyRange: "range({})",
    m.DataPropertyRange: "range({})",
}
_RANKS: Final = {
    kind: rank
    for rank, kind in enumerate(
        (
            m.AnnotationAssertion,
            *_CLAUSES,
            m.ClassAssertion,
            m.ObjectPropertyAssertion,
            m.DataPropertyAssertion,
        )
    )
}
#: A frame has at most one of each of these groups, so any more go in frames of their own.
_SINGLE: Final = {
    _RANKS[m.InverseObjectProperties]: "inverse",
    _RANKS[m.FunctionalObjectProperty]: "characteristic",
    _RANKS[m.InverseFunctionalObjectProperty]: "characteristic",
    _RANKS[m.TransitiveObjectProperty]: "characteristic",
}
_KEYWORDS: Final[dict[type, str]] = {
    m.SubObjectPropertyOf: "SubPropertyOf",
    m.EquivalentObjectProperties: "EquivalentProperties",
    m.EquivalentDataProperties: "EquivalentProperties",
}
_UNANNOTATED: Final = "the abstract syntax annotates only ontologies, entities and keys"
#: Anonymous individuals are written inside each other no deeper than this.
_DEEPEST: Final = 20
_WIDTH: Final = 100


def write_abstract(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        output.writelines(f"{line}\n".encode() for line in _Writer(ontology, prefixes, left_out).lines())
    return left_out


class _Frame:
    __slots__ = ("clauses", "definitions", "deprecated")

    def __init__(self) -> None:
        self.deprecated = False
        #: Each with its rank. Where one ends in an anonymous individual, it lacks that and its bracket.
        self.clauses: list[tuple[int, str, m.AnonymousIndividual | None]] = []
        #: Whole frames that say what the class is equivalent to.
        self.definitions: list[str] = []


class _Writer:
    def __init__(
        self, ontology: AnnotatedOntology, prefixes: dict[str, str], left_out: list[LeftOut]
    ) -> None:
        self._ontology = ontology
        self._left_out = left_out
        self._words = Words(prefixes)
        self._text = self._words.text
        self._shown = Renderer(prefixes).text
        self._frames: dict[type, dict[Any, _Frame]] = {kind: {} for kind in _FRAMES}
        self._entities = {iri: kind(iri) for kind, iris in BUILT_IN.items() for iri in iris}
        self._axioms: set[str] = set()
        self._keys: list[tuple[str, str]] = []
        #: The anonymous individuals that are a value in some frame, and those that have been written.
        self._values: set[m.AnonymousIndividual] = set()
        self._written: set[m.AnonymousIndividual] = set()

    def lines(self) -> Iterator[str]:
        ontology = self._ontology
        header = [(OWL + "versionIRI", ontology.version_iri)] if ontology.version_iri else []
        header += [(OWL + "imports", iri) for iri in ontology.imports]
        sections = [[f"  Annotation({self._text(pair)})" for pair in header]]
        sections[0] += [f"  Annotation({one})" for one in self._remarks(ontology.annotations)]
        self._collect()
        for kind in _FRAMES:
            sections.append(list(self._section(kind)))
        sections.append([f"  {line}" for line in sorted(self._axioms)])
        keys = enumerate(sorted(self._keys), 1)
        sections.append(
            [f"  ICAssertion({name or f'_:key{number}'} {rest})" for number, (name, rest) in keys]
        )
        # With a Namespace in front, the text cannot be taken for the functional syntax.
        for prefix, iri in (self._words.names.prefixes() or {"owl": OWL}).items():
            yield f"Namespace({prefix} = <{iri}>)" if prefix else f"Namespace(= <{iri}>)"
        yield f"\nOntology(<{ontology.iri}>" if ontology.iri else "\nOntology("
        for section in filter(None, sections):
            yield from ("", *section)
        yield ")"

    def _collect(self) -> None:
        ontology = self._ontology
        lowering = Lowering(ontology.axioms)
        lowered: dict[m.Axiom, None] = {}
        for index, axiom in enumerate(ontology.axioms):
            annotations = ontology.axiom_annotations.get(index, ())
            try:
                forms = lowering.axioms(axiom)
            except Unsayable as lack:
                self._left_out.append(LeftOut(self._shown(axiom, annotations), str(lack)))
                continue
            if isinstance(key := forms[0], m.ICAssertion):
                parts = [self._text((key.on_class, key.properties))]
                parts += [f"annotation({one})" for one in self._remarks(annotations)]
                self._keys.append((self._text(key.name) if key.name else "", " ".join(parts)))
                continue
            for annotation in annotations:
                what = f"{self._shown(annotation)} on {self._shown(axiom)}"
                self._left_out.append(LeftOut(what, _UNANNOTATED))
            lowered |= dict.fromkeys(forms)
        for axiom in lowered:  # declarations come first
            self._place(axiom)

    def _remarks(self, annotations: tuple[Annotation, ...]) -> list[str]:
        for outer in annotations:
            for inner in outer.annotations:
                on = self._shown(Annotation((), outer.property, outer.value))
                self._left_out.append(LeftOut(f"{self._shown(inner)} on {on}", _UNANNOTATED))
        return sorted({self._text((one.property, one.value)) for one in annotations})

    def _frame(self, entity: Any) -> _Frame:
        frames = self._frames[type(entity)]
        return frames.get(entity) or frames.setdefault(entity, _Frame())

    def _place(self, axiom: Any) -> None:
        kind, parts = type(axiom), parts_of(axiom)
        if kind is m.Declaration:
            self._frame(axiom.entity)
            self._entities.setdefault(axiom.entity.iri, axiom.entity)
        elif kind is m.AnnotationAssertion:
            self._annotate(axiom)
        elif kind is m.ClassAssertion:
            self._frame(axiom.individual).clauses.append(
                (_RANKS[kind], f"type({self._text(axiom.type)})", None)
            )
        elif kind is m.ObjectPropertyAssertion or kind is m.DataPropertyAssertion:
            self._value(axiom.subject, "value", axiom)
        elif kind in _CLAUSES and self._may_head(parts[0]) and type(parts[-1]) is not m.ObjectInverseOf:
            clause = _CLAUSES[kind].format(self._text(parts[1:]))
            self._frame(parts[0]).clauses.append((_RANKS[kind], clause, None))
        elif kind is m.EquivalentClasses and len(parts[0]) == 2 and self._may_head(parts[0][0]):
            self._define(*axiom.operands)
        else:
            self._axioms.add(f"{_KEYWORDS.get(kind, kind.__name__)}({self._text(parts)})")

    def _may_head(self, thing: Any) -> bool:
        """Whether a frame may be about it. One about `owl:Thing` would declare that."""
        return type(thing) in _FRAMES and thing.iri not in BUILT_IN[m.Class]

    def _annotate(self, axiom: m.AnnotationAssertion) -> None:
        """What is annotated and is no entity can only be an individual."""
        subject: Any = axiom.subject
        if isinstance(subject, str):
            subject = self._entities.get(subject) or m.NamedIndividual(subject)
        flagged = isinstance(subject, m.Class | m.Datatype | m.ObjectProperty | m.DataProperty)
        if flagged and (axiom.property, axiom.value) == DEPRECATED:
            self._frame(subject).deprecated = True
        else:
            self._value(subject, "annotation", axiom)

    def _value(self, subject: object, keyword: str, axiom: m.Axiom) -> None:
        prop, _, value = parts_of(axiom)
        text, rank = f"{keyword}({self._text(prop)} ", _RANKS[type(axiom)]
        if isinstance(value, m.AnonymousIndividual):
            self._values.add(value)
            self._words.mentions[value] += 1
            self._frame(subject).clauses.append((rank, text, value))
        else:
            self._frame(subject).clauses.append((rank, f"{text}{self._text(value)})", None))

    def _define(self, named: m.Class, definition: m.ClassExpression) -> None:
        name = self._text(named)
        if isinstance(definition, m.ObjectOneOf):
            text = _laid_out(f"EnumeratedClass({name}", list(map(self._text, definition.individuals)), 1)
        else:
            parts = definition.operands if isinstance(definition, m.ObjectIntersectionOf) else (definition,)
            text = _laid_out(f"Class({name} complete", list(map(self._text, parts)), 1)
        self._frame(named).definitions.append("  " + text)

    def _section(self, kind: type) -> Iterator[str]:
        frames = self._frames[kind]
        if kind is m.AnonymousIndividual:
            # Those left after the roots are in a cycle, or too deep.
            for one in sorted(frames, key=lambda one: (self._nests(one), one.node_id)):
                if one not in self._written:
                    yield "  " + self._anonymous(one, 1, labelled=self._words.mentions[one] > 0)
            return
        for entity in sorted(frames, key=lambda entity: entity.iri):
            frame = frames[entity]
            opening = f"{_FRAMES[kind]}({self._text(entity)}"
            flags = " Deprecated" * frame.deprecated + " partial" * (kind is m.Class)
            clauses, more = self._clauses(frame, 1)
            if clauses or frame.deprecated or not frame.definitions:
                yield "  " + _laid_out(opening + flags, clauses, 1)
            yield from (f"  {opening} {clause})" for clause in more)
            yield from sorted(frame.definitions)

    def _clauses(self, frame: _Frame, depth: int) -> tuple[list[str], list[str]]:
        """Those of the frame, and those that it has no room for."""
        clauses, more, taken = list[str](), list[str](), set()
        for rank, text, value in sorted(frame.clauses, key=lambda c: (*c[:2], c[2].node_id if c[2] else "")):
            if value is not None:
                nested = self._nests(value) and value not in self._written and depth < _DEEPEST
                text += (self._anonymous(value, depth + 1, False) if nested else f"_:{value.node_id}") + ")"
            (more if _SINGLE.get(rank) in taken else clauses).append(text)
            if rank in _SINGLE:
                taken.add(_SINGLE[rank])
        return clauses, more

    def _nests(self, one: m.AnonymousIndividual) -> bool:
        return one in self._values and self._words.mentions[one] == 1

    def _anonymous(self, one: m.AnonymousIndividual, depth: int, labelled: bool) -> str:
        self._written.add(one)
        frame = self._frames[m.AnonymousIndividual].get(one) or _Frame()
        opening = f"Individual(_:{one.node_id}" if labelled else "Individual("
        return _laid_out(opening, self._clauses(frame, depth)[0], depth)


def _laid_out(opening: str, clauses: list[str], depth: int) -> str:
    """On one line if it fits, else with a line for each clause."""
    line = " ".join([opening, *clauses]) if opening[-1] != "(" else opening + " ".join(clauses)
    if len(line) + 2 * depth > _WIDTH:
        line = ("\n" + "  " * (depth + 1)).join([opening, *clauses])
    return line + ")"
