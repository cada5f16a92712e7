"""A whole document: an axiom a line, sorted and grouped by what it is about."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import IO, Any, Final

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.functional.rendering import Renderer
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation, Rule

#: The parts of a document in order, with their headings. OWL-K's keys come last, after all that is standard.
SECTIONS: Final[dict[type, str]] = {
    m.Declaration: "Declarations",
    m.AnnotationProperty: "Annotation properties",
    m.ObjectProperty: "Object properties",
    m.DataProperty: "Data properties",
    m.Datatype: "Datatypes",
    m.Class: "Classes",
    m.NamedIndividual: "Individuals",
    m.Axiom: "Other axioms",
    Rule: "Rules",
    m.ICAssertion: "Keys of OWL-K",
}
_RANKS: Final = {kind: rank for rank, kind in enumerate(SECTIONS)}


def write_functional(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        output.writelines(f"{line}\n".encode() for line in functional_lines(ontology, prefixes))
    return left_out


def functional_lines(ontology: AnnotatedOntology, prefixes: dict[str, str]) -> Iterator[str]:
    """The same axioms give the same lines, in whatever order they come."""
    renderer = Renderer(prefixes)
    rows = sorted_rows(ontology, renderer.text)
    annotations = sorted(map(renderer.text, ontology.annotations))
    declared = [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in renderer.prefixes().items()]
    yield from [*declared, ""] if declared else []
    names = [ontology.iri, ontology.version_iri] if ontology.iri else []
    yield "Ontology(" + " ".join(f"<{iri}>" for iri in names if iri)
    yield from (f"Import(<{iri}>)" for iri in ontology.imports)
    yield from annotations
    for rank, section in groupby(rows, lambda row: row[0]):
        yield from ("", f"# {list(SECTIONS.values())[rank]}")
        for _, group in groupby(section, lambda row: row[1]):
            yield ""
            yield from (row[-1] for row in group)
    yield ")"


def sorted_rows(
    ontology: AnnotatedOntology, render: Callable[[m.Axiom, tuple[Annotation, ...]], str]
) -> list[tuple[int, str, str, str]]:
    """For each axiom its section, its group, its place in the group and its text."""
    kinds = _kinds(ontology.axioms)
    return sorted(
        (*_place(axiom, kinds), render(axiom, ontology.axiom_annotations.get(index, ())))
        for index, axiom in enumerate(ontology.axioms)
    )


def _kinds(axioms: list[m.Axiom]) -> dict[str, int]:
    """For each declared name, the section that has its annotations."""
    kinds: dict[str, int] = {}
    for axiom in axioms:
        if isinstance(axiom, m.Declaration):
            rank = _RANKS[type(axiom.entity)]
            kinds[axiom.entity.iri] = min(rank, kinds.get(axiom.entity.iri, rank))
    return kinds


def _place(axiom: m.Axiom, kinds: dict[str, int]) -> tuple[int, str, str]:
    """The section of an axiom, its group there, and what comes before its text in sorting that."""
    keyword = type(axiom).__name__
    if isinstance(axiom, m.Declaration):
        return _RANKS[m.Declaration], str(_RANKS[type(axiom.entity)]), axiom.entity.iri
    if isinstance(axiom, Rule | m.ICAssertion):
        return _RANKS[type(axiom)], "", ""
    about: Any = parts_of(axiom)[0]
    for field in ("subject", "individual"):
        about = getattr(axiom, field, about)
    if isinstance(axiom, m.SubPropertyChainOf):
        about = axiom.sup
    elif isinstance(about, tuple):
        about = about[0]
    if isinstance(about, str):
        return kinds.get(about, _RANKS[m.NamedIndividual]), about, keyword
    if isinstance(about, m.AnonymousIndividual):
        return _RANKS[m.NamedIndividual], "~" + about.node_id, keyword
    if isinstance(about, m.Entity):
        return _RANKS[type(about)], about.iri, keyword
    return _RANKS[m.Axiom], "", keyword
