"""A whole document: a frame for each entity, sorted, and then what belongs to none."""

from collections.abc import Iterable, Iterator
from typing import IO, Any, Final

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.functional.rendering import Renderer as FunctionalRenderer
from owlk_store.formats.manchester.entries import Entry, entry_of
from owlk_store.formats.manchester.frames import is_built_in
from owlk_store.formats.manchester.rendering import Renderer, Unwritable
from owlk_store.formats.manchester.sections import FRAMES
from owlk_store.formats.manchester.tree import SHAPES
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation

_KEYWORDS: Final = {kind: keyword for keyword, kind in FRAMES.items()}
_RANKS: Final = {kind: rank for rank, kind in enumerate(_KEYWORDS)}
_ORDER: Final = {keyword: rank for rank, keyword in enumerate(SHAPES)}
#: In these, commas part the members of one axiom, so each axiom has a section of its own.
_SINGLE: Final = ("DisjointUnionOf", "HasKey", "SubPropertyChain")
_BUILT_IN: Final[dict[str, type]] = {
    **dict.fromkeys(t.CLASSES, m.Class),
    **dict.fromkeys(t.OBJECT_PROPERTIES, m.ObjectProperty),
    **dict.fromkeys(t.DATA_PROPERTIES, m.DataProperty),
    **dict.fromkeys(t.ANNOTATION_PROPERTIES, m.AnnotationProperty),
}
_INDENT: Final = "    "

Annotations = tuple[Annotation, ...]


def write_manchester(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        writer = _Writer(ontology, prefixes)
        output.writelines(f"{line}\n".encode() for line in writer.lines())
    return left_out + writer.left_out


class _Frame:
    def __init__(self, subject: object) -> None:
        self.subject = subject
        #: The annotations of each declaration of the subject, as text.
        self.declarations: list[str] = []
        self.sections: dict[str, list[tuple[str, str]]] = {}


class _Writer:
    """The same axioms give the same lines, in whatever order they come."""

    def __init__(self, ontology: AnnotatedOntology, prefixes: dict[str, str]) -> None:
        self._ontology = ontology
        self._renderer = Renderer(prefixes, fillers=True)
        self._frames: dict[tuple[int, bool, str], _Frame] = {}
        self._alone: list[tuple[int, str]] = []
        self._kinds: dict[str, type] = {}
        self.left_out: list[LeftOut] = []
        entities = [axiom.entity for axiom in ontology.axioms if isinstance(axiom, m.Declaration)]
        for entity in sorted(entities, key=lambda entity: _RANKS[type(entity)]):
            self._kinds.setdefault(entity.iri, type(entity))
        for index, axiom in enumerate(ontology.axioms):
            try:
                self._add(axiom, ontology.axiom_annotations.get(index, ()))
            except Unwritable as reason:
                self.left_out.append(LeftOut(FunctionalRenderer(prefixes).text(axiom), str(reason)))

    def _frame(self, kind: type, subject: object) -> _Frame:
        key = _RANKS[kind], not isinstance(subject, m.Entity), self._renderer.text(subject)
        return self._frames.get(key) or self._frames.setdefault(key, _Frame(subject))

    def _add(self, axiom: Any, annotations: Annotations) -> None:
        if isinstance(axiom, m.Declaration):
            self._frame(type(axiom.entity), axiom.entity).declarations.append(self._before(annotations, 1))
        elif isinstance(axiom, m.ICAssertion):
            self._alone.append((len(_ORDER), self._key(axiom, annotations)))
        else:
            is_remark = isinstance(axiom, m.AnnotationAssertion)
            kind, subject, keyword, text = (
                self._remark(axiom) if is_remark else entry_of(axiom, self._renderer)
            )
            if kind is None:
                self._alone.append(
                    (_ORDER[keyword], f"{keyword}:\n{_INDENT}{self._before(annotations, 1)}{text}")
                )
            else:
                entries = self._frame(kind, subject).sections.setdefault(keyword, [])
                entries.append((text, self._before(annotations, 2)))

    def _remark(self, axiom: m.AnnotationAssertion) -> Entry:
        """Annotations go in a frame, so an IRI that names no entity becomes an individual."""
        kind: type = m.NamedIndividual
        subject: object = axiom.subject
        if isinstance(subject, str):
            built_in = _BUILT_IN.get(subject, m.Datatype) if is_built_in(subject) else None
            kind = self._kinds.get(subject) or built_in or kind
            subject = kind(subject)
        text = self._renderer.text
        return Entry(kind, subject, "Annotations", f"{text(axiom.property)} {text(axiom.value)}")

    def _before(self, annotations: Annotations, level: int) -> str:
        """What comes before something that has annotations and stands at this level."""
        return f"{self._section(annotations, level)}\n{_INDENT * level}" if annotations else ""

    def _section(self, annotations: Annotations, level: int) -> str:
        text, gap = self._renderer.text, "\n" + _INDENT * (level + 1)
        entries = [
            f"{self._before(one.annotations, level + 1)}{text(one.property)} {text(one.value)}"
            for one in annotations
        ]
        return "Annotations:" + gap + f",{gap}".join(sorted(entries))

    def _key(self, key: m.ICAssertion, annotations: Annotations) -> str:
        text = self._renderer.text
        lines = [f"ICAssertion: {text(key.name)}" if key.name else "ICAssertion:"]
        lines += [self._section(annotations, 1)] if annotations else []
        lines += (
            f"OnClass: {text(key.on_class)}",
            f"ByProperty: {', '.join(sorted(map(text, key.properties)))}",
        )
        return f"\n{_INDENT}".join(lines)

    def lines(self) -> Iterator[str]:
        ontology = self._ontology
        annotations = [self._section(ontology.annotations, 0)] if ontology.annotations else []
        declared = [f"Prefix: {prefix}: <{iri}>" for prefix, iri in self._renderer.prefixes().items()]
        yield from [*declared, ""] if declared else []
        names = [ontology.iri, ontology.version_iri] if ontology.iri else []
        yield " ".join(["Ontology:", *(f"<{iri}>" for iri in names if iri)])
        yield from (f"Import: <{iri}>" for iri in ontology.imports)
        yield from annotations
        keywords = list(_KEYWORDS.values())
        for (rank, _, name), frame in sorted(self._frames.items()):
            yield from _frame_lines(keywords[rank], name, frame)
        for _, text in sorted(self._alone):
            yield from ("", text)


def _frame_lines(keyword: str, name: str, frame: _Frame) -> Iterator[str]:
    heads = sorted(frame.declarations) or [""]
    # Only a bare frame declares a built-in name.
    if frame.sections and frame.declarations == [""] and is_built_in(getattr(frame.subject, "iri", "")):
        heads.append("")
    for annotations in heads:
        yield from ("", f"{keyword}:\n{_INDENT}{annotations}{name}" if annotations else f"{keyword}: {name}")
    gap = "\n" + _INDENT * 2
    for section in sorted(frame.sections, key=_ORDER.__getitem__):
        entries = [annotations + text for text, annotations in sorted(frame.sections[section])]
        for group in [[entry] for entry in entries] if section in _SINGLE else [entries]:
            one_line = len(group) == 1 and "\n" not in group[0]
            yield f"{_INDENT}{section}:{' ' if one_line else gap}" + f",{gap}".join(group)
