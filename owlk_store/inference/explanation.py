"""Why a triple holds, or why a set of triples is inconsistent."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pyoxigraph

from owlk_store.errors import InputError
from owlk_store.inference.premises import Premises
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import Reading, read_ontology
from owlk_store.owl.from_rdf.graph import BLANK, LITERAL, Graph
from owlk_store.owl.from_rdf.terms import is_reserved
from owlk_store.owl.names import Names
from owlk_store.owl.rendering import render
from owlk_store.owl.vocabulary import NOTHING, RDFS
from owlk_store.reasoner.explanation import Justification, justify
from owlk_store.reasoner.explanation.members import members
from owlk_store.reasoner.explanation.signature import individuals, mentioned, symbol


@dataclass(slots=True)
class Explanation:
    """The result of `explain`. It is true if there is something to explain, and prints as text."""

    holds: bool
    #: One sentence: what holds or does not.
    summary: str
    #: Axioms that together entail it, in the order of an argument.
    axioms: list[m.Axiom] = field(default_factory=list, repr=False)
    #: The axioms as text. An asserted triple that states no axiom has a line all the same.
    lines: list[str] = field(default_factory=list)
    #: The IRIs of the named individuals in the axioms, in order of appearance.
    individuals: list[str] = field(default_factory=list)
    #: The source has no model, and that is what the axioms explain.
    inconsistent: bool = False
    #: No axiom can go. If false, `notes` says why some might.
    minimal: bool = True
    #: The triple is in the source, and explains itself.
    asserted: bool = False
    #: The lines of text that follow the axioms.
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return "\n".join([self.summary, *(f"  {line}" for line in self.lines), *self.notes])

    def to_json(self) -> dict[str, Any]:
        return {
            "holds": self.holds,
            "inconsistent": self.inconsistent,
            "asserted": self.asserted,
            "minimal": self.minimal,
            "summary": self.summary,
            "axioms": list(self.lines),
            "individuals": list(self.individuals),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }


def explain(
    triples: Iterable[pyoxigraph.Triple | pyoxigraph.Quad],
    triple: pyoxigraph.Triple | None = None,
    *,
    keys: bool = True,
    ignore_unsupported: bool = False,
    names: Names | None = None,
    labels: bool = False,
    focus: Iterable[str | pyoxigraph.NamedNode | pyoxigraph.BlankNode] = (),
    monitor: Monitor | None = None,
) -> Explanation:
    """A minimal set of axioms from which `triple` follows, or with no triple, one that has no model.

    If the triples are inconsistent, that is what is explained, whatever `triple` is. `labels` writes things
    by their rdfs:label. `focus` are individuals to look near first, such as those that an update touched.
    The other options are those of `infer`.
    """
    monitor, names = monitor or Monitor(), names or Names()
    reading = read_ontology(triples, names=names, monitor=monitor)
    conclusions = [] if triple is None else _conclusions(reading, triple)
    premises = Premises(reading, keys=keys, ignore_unsupported=ignore_unsupported, monitor=monitor)
    consistent = premises.reasoner.is_consistent()
    axioms, warnings = premises.axioms, premises.warnings()
    del premises
    near = [
        str(one) if isinstance(one, pyoxigraph.BlankNode) else getattr(one, "value", str(one))
        for one in focus
    ]
    writer = _Writer(reading.graph, labels, warnings)
    if not consistent:
        found = justify(axioms, focus=near, certain=True, monitor=monitor)
        assert found is not None
        return writer.inconsistency(found, triple is not None)
    if triple is None:
        return Explanation(False, "The source is consistent: there is nothing to explain.", warnings=warnings)
    if _is_asserted(reading.graph, triple):
        return writer.assertion(triple, conclusions)
    if not conclusions:
        return writer.refusal(triple, "is not asserted, and states no axiom that could be inferred")
    found = justify(axioms, conclusions, focus=near, monitor=monitor)
    if found is None:
        return writer.refusal(triple, "does not follow from the source")
    return writer.inference(triple, conclusions, found)


def _is_asserted(graph: Graph, triple: pyoxigraph.Triple) -> bool:
    return (graph.node(triple.subject), graph.node(triple.object)) in graph.pairs(triple.predicate.value)


def _conclusions(reading: Reading, triple: pyoxigraph.Triple) -> list[m.Axiom]:
    """The axioms that a triple states, where its names and blank nodes mean what they do in the source."""
    graph = reading.graph
    blanks = []
    for term in (triple.subject, triple.object):
        if isinstance(term, pyoxigraph.BlankNode):
            if term.value not in graph.blanks:
                raise InputError(f"cannot explain a triple about {term}: the source has no such blank node")
            blanks.append(graph.blanks[term.value])
    triples, seen = [pyoxigraph.Triple(triple.subject, triple.predicate, triple.object)], set(blanks)
    for node in blanks:
        for predicate, targets in graph.parts(node).items():
            for target in targets:
                triples.append(graph.triple(node, predicate, target))
                if graph.shapes[target] == BLANK and target not in seen:
                    seen.add(target)
                    blanks.append(target)
    iris = {term.value for one in triples for term in one if isinstance(term, pyoxigraph.NamedNode)}
    known = [entity for entity in reading.entities if entity.iri in iris]
    stated = read_ontology(triples, known=known, names=graph.names)
    if stated.unsupported and not _is_asserted(graph, triple):
        raise InputError(f"cannot explain {stated.unsupported[0].describe(graph.names)}")
    return [axiom for axiom in stated.ontology.axioms if not isinstance(axiom, m.Declaration)]


class _Writer:
    """Puts the verdicts into words."""

    def __init__(self, graph: Graph, labels: bool, warnings: list[str]) -> None:
        self._graph = graph
        self._labels = labels
        self._warnings = warnings

    def inconsistency(self, found: Justification, asked: bool) -> Explanation:
        summary = "The source is inconsistent" + (", so every triple follows from it." if asked else ".")
        clash = "This axiom cannot hold:" if len(found.axioms) == 1 else "These axioms cannot all hold:"
        explanation = self._explanation(f"{summary} {clash}", found, self._names(found.axioms))
        explanation.inconsistent = True
        return explanation

    def inference(
        self, triple: pyoxigraph.Triple, stated: list[m.Axiom], found: Justification
    ) -> Explanation:
        names = self._names(found.axioms, triple)
        claim = f"{_written(triple, stated, names)} holds"
        if isinstance(stated[0], m.SubClassOf) and stated[0].sup == m.Class(NOTHING):
            claim = f"{render(stated[0].sub, names)} is unsatisfiable (it can have no instance)"
        reason = " because:" if found.axioms else " in every ontology: it needs no axiom."
        return self._explanation(claim + reason, found, names)

    def assertion(self, triple: pyoxigraph.Triple, stated: list[m.Axiom]) -> Explanation:
        names = self._names(stated, triple)
        claim = _written(triple, stated, names)
        explanation = self._explanation(f"{claim} is asserted:", Justification(stated), names)
        explanation.lines = explanation.lines or [claim]
        explanation.asserted = True
        return explanation

    def refusal(self, triple: pyoxigraph.Triple, verdict: str) -> Explanation:
        graph = self._graph
        used = {node for pairs in graph.by_predicate.values() for pair in pairs for node in pair}
        notes = [
            f"The source never mentions {graph.names.short(term.value)}."
            for term in dict.fromkeys(triple)
            if isinstance(term, pyoxigraph.NamedNode)
            and not is_reserved(term.value)
            and graph.iris.get(term.value) not in used
            and term.value not in graph.by_predicate
        ]
        summary = f"{_written(triple, [], self._names([], triple))} {verdict}."
        return Explanation(False, summary, notes=notes, warnings=self._warnings)

    def _explanation(self, summary: str, found: Justification, names: Names) -> Explanation:
        lines = [render(axiom, names) for axiom in found.axioms]
        involved = list(dict.fromkeys(one for axiom in found.axioms for one in individuals(axiom)))
        notes = [
            f"Axiom {place} has {len(members(found.wholes[axiom])):,} members in the source; "
            f"these {len(members(axiom)):,} are enough."
            for place, axiom in enumerate(found.axioms, 1)
            if axiom in found.wholes
        ]
        if involved:
            notes.append("Individuals involved: " + ", ".join(render(one, names) for one in involved))
        if found.doubt:
            notes.append(f"Some of these axioms may not be needed: {found.doubt}.")
        iris = [one.iri for one in involved if isinstance(one, m.NamedIndividual)]
        return Explanation(
            True,
            summary,
            found.axioms,
            lines,
            iris,
            minimal=not found.doubt,
            notes=notes,
            warnings=self._warnings,
        )

    def _names(self, axioms: list[m.Axiom], triple: Iterable[object] = ()) -> Names:
        """With labels, if they are wanted. Things that share one keep their names, to be told apart."""
        graph = self._graph
        if not self._labels:
            return graph.names
        shown = {symbol(one) for one in mentioned(tuple(axioms))}
        shown |= {term.value for term in triple if isinstance(term, pyoxigraph.NamedNode)}
        shown |= {axiom.name for axiom in axioms if isinstance(axiom, m.ICAssertion) and axiom.name}
        choices: dict[str, list[tuple[bool, str, str]]] = {}
        for subject, target in graph.pairs(RDFS + "label"):
            if graph.iri(subject) in shown and graph.shapes[target] == LITERAL:
                label = graph.terms[target]
                language = label.language or "en"
                if label.value.strip():
                    choice = (language.split("-")[0] != "en", language, label.value)
                    choices.setdefault(graph.iri(subject), []).append(choice)
        chosen = {iri: min(options)[2] for iri, options in choices.items()}
        uses = Counter(chosen.values())
        return Names(graph.names.prefixes, {iri: text for iri, text in chosen.items() if uses[text] == 1})


def _written(triple: pyoxigraph.Triple, stated: list[m.Axiom], names: Names) -> str:
    """As a triple, unless a blank node in it stands for an expression."""
    if stated and any(isinstance(term, pyoxigraph.BlankNode) for term in triple):
        return render(stated[0], names)
    terms = (triple.subject, triple.predicate, triple.object)
    return " ".join(
        names.label(term.value) if isinstance(term, pyoxigraph.NamedNode) else names.term(term)
        for term in terms
    )
