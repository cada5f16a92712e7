"""Whether one set of triples entails another."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pyoxigraph

from owlk_store.errors import UndecidedError
from owlk_store.inference.premises import Premises
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import Reading, read_ontology
from owlk_store.owl.from_rdf.terms import is_syntax
from owlk_store.owl.names import Names
from owlk_store.owl.rendering import render
from owlk_store.reasoner import UnsupportedAxioms
from owlk_store.reasoner.entailment import Consequences

Statement = pyoxigraph.Triple | pyoxigraph.Quad

_LISTED = 10


@dataclass(slots=True)
class Entailment:
    """The result of `entails`. It is true if the conclusion follows."""

    entailed: bool
    #: Whether the premise has a model. One that has none entails everything.
    consistent: bool
    #: The axioms of the conclusion that do not follow, rendered.
    missing: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.entailed

    def to_json(self) -> dict[str, object]:
        return {
            "entailed": self.entailed,
            "consistent": self.consistent,
            "missing": self.missing,
            "warnings": self.warnings,
        }


def entails(
    triples: Iterable[Statement],
    conclusion_triples: Iterable[Statement],
    *,
    keys: bool = True,
    ignore_unsupported: bool = False,
    names: Names | None = None,
    monitor: Monitor | None = None,
) -> Entailment:
    """Is every axiom of the conclusion true in every model of the triples?

    A blank node of the conclusion means "some individual". Its annotations and declarations always follow.
    `keys` and `ignore_unsupported` are as for `infer`, and apply to the premise alone: a part of the
    conclusion that cannot be read or decided always raises `UndecidedError`.
    """
    monitor, names = monitor or Monitor(), names or Names()
    premise, conclusion = _read(list(triples), list(conclusion_triples), names, monitor)
    premises = Premises(premise, keys=keys, ignore_unsupported=ignore_unsupported, monitor=monitor)
    unread = [*conclusion.unsupported, *[one for one in conclusion.unused if not one.trivial]]
    if unread:
        raise _undecided("read", [one.describe(names) for one in unread])
    if not premises.reasoner.is_consistent():
        return Entailment(True, False, warnings=premises.warnings())
    consequences = Consequences(premises.axioms, monitor, premises.reasoner)
    try:
        missing = consequences.missing(conclusion.ontology.axioms)
    except UnsupportedAxioms as error:
        lines = [f"{render(axiom, names)}: {reason}" for axiom, reason in error.axioms]
        raise _undecided("decided", lines) from error
    warnings = [*premises.warnings(), *conclusion.warnings, *consequences.warnings]
    rendered = [render(axiom, names) for axiom in missing]
    return Entailment(not missing, True, rendered, list(dict.fromkeys(warnings)))


def _read(
    premise: list[Statement], conclusion: list[Statement], names: Names, monitor: Monitor
) -> tuple[Reading, Reading]:
    """Each is read with the kinds of names that the other settles. The premise has the first word."""

    def read(triples: list[Statement], known: Iterable[m.Entity] = ()) -> Reading:
        return read_ontology(triples, known=known, names=names, monitor=monitor)

    given = read(premise)
    conclusion = [triple for triple in conclusion if not _is_repeated(triple, given)]
    asked = read(conclusion, _settled(given))
    news = [
        entity
        for entity in _settled(asked)
        if entity.iri in given.guessed and not isinstance(entity, m.NamedIndividual | m.AnnotationProperty)
    ]
    if news:
        given = read(premise, news)
    if given.guessed or news:
        logical = [entity for entity in given.entities if not isinstance(entity, m.AnnotationProperty)]
        asked = read(conclusion, [*_settled(given), *logical])
    return given, asked


def _settled(reading: Reading) -> list[m.Entity]:
    return [entity for entity in reading.entities if entity.iri not in reading.guessed]


def _is_repeated(triple: Statement, premise: Reading) -> bool:
    """A plain statement of the premise follows, be it an annotation there or an assertion."""
    graph, subject, target = premise.graph, triple.subject, triple.object
    if is_syntax(triple.predicate.value) or not isinstance(subject, pyoxigraph.NamedNode):
        return False
    if not isinstance(target, pyoxigraph.NamedNode | pyoxigraph.Literal):
        return False
    return (graph.find(subject), graph.find(target)) in graph.pairs(triple.predicate.value)


def _undecided(verb: str, lines: list[str]) -> UndecidedError:
    rest = [f"and {len(lines) - _LISTED:,} more"] if len(lines) > _LISTED else []
    listed = "".join(f"\n  {line}" for line in lines[:_LISTED] + rest)
    return UndecidedError(f"no answer, since part of the conclusion cannot be {verb}:{listed}")
