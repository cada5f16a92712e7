"""The hierarchies of classes and of properties."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY
from owlk_store.reasoner.normal.concepts import Concepts
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import in_order
from owlk_store.reasoner.normal.symbols import SOME, Concept, Role
from owlk_store.reasoner.prover import Prover, Question
from owlk_store.reasoner.saturation import Saturation
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.taxonomy import Taxonomy


def classes_of(node: Node) -> list[Concept]:
    """The named classes that the node may belong to in this model. It belongs to no other."""
    found: list[Concept] = []
    for concept in node.label:
        if concept.named:
            found.append(concept)
        if concept.hints:
            found.extend(concept.hints)
    return found


def classify_classes(
    knowledge: Knowledge, saturation: Saturation | None, prover: Callable[[], Prover], monitor: Monitor
) -> Taxonomy:
    """The saturation settles what it can, and the tableau starts from there for the rest."""
    above: dict[Concept, list[Concept]] = {}
    questions: dict[Concept, Question] = {}
    total = len(knowledge.names)
    for done, concept in enumerate(_general_first(knowledge)):
        if done & 255 == 0:
            monitor.report("saturating classes", done, total)
        if saturation is None:
            questions[concept] = Question([concept], classes_of, [])
            continue
        context = saturation.context([concept])
        if context.unsatisfiable:
            continue
        known: list[Concept] = []
        claims: list[Concept] = []
        for each in context.label:
            if each.named:
                known.append(each)
            if each.hints:
                claims.extend([hint for hint in each.hints if hint not in context.label])
        if context.critical or claims:
            questions[concept] = Question(list(context.label), classes_of, claims)
        else:
            above[concept] = known
    _answer_top_down(questions, prover, monitor)
    for concept, question in questions.items():
        if question.satisfiable:
            above[concept] = question.entailed

    names = knowledge.names
    supers: dict[str, list[str]] = {}
    unsatisfiable: list[str] = []
    for iri, concept in knowledge.classes.items():
        found = above.get(concept)
        if found is None:
            unsatisfiable.append(iri)
        else:
            supers[iri] = upper = [name for name in names[concept] if name != iri]
            for sup in found:
                if sup is not concept:
                    upper.extend(names[sup])
    return Taxonomy(supers, unsatisfiable)


def _general_first(knowledge: Knowledge) -> list[Concept]:
    """The named classes, each after those that it is told to be under or to lead to, but for cycles."""
    order: list[Concept] = []
    placed: dict[Concept, bool] = {}
    todo = list(knowledge.names)
    todo.reverse()
    while todo:
        concept = todo[-1]
        if concept in placed:
            todo.pop()
            if not placed[concept]:
                placed[concept] = True
                order.append(concept)
            continue
        placed[concept] = False
        for implied in concept.implies:
            if implied.kind == SOME and implied.filler.named and implied.filler not in placed:
                todo.append(implied.filler)
        for implied in concept.implies:
            if implied.named and implied not in placed:
                todo.append(implied)
    return order


def _answer_top_down(
    questions: dict[Concept, Question], prover: Callable[[], Prover], monitor: Monitor
) -> None:
    """A class inherits what was found for those above it, so the general ones go first."""
    ordered = sorted(questions.values(), key=_size)
    for done, question in enumerate(ordered):
        monitor.report("classifying", done, len(ordered))
        inherited: dict[Concept, None] = {}
        for concept in question.given:
            upper = questions.get(concept)
            if upper is not None and upper is not question:
                if upper.satisfiable is False:
                    question.satisfiable = False
                    question.claims = []
                inherited.update(dict.fromkeys(upper.entailed))
        question.entailed = list(inherited)
        question.claims = [claim for claim in question.claims if claim not in inherited]
        prover().answer_quickly(question)
    if ordered:
        prover().refute_together(ordered)
    for question in ordered:
        prover().answer(question)
        question.entailed = list(dict.fromkeys(question.entailed))


def _size(question: Question) -> int:
    return len(question.given)


def classify_properties(knowledge: Knowledge, is_data: bool, prover: Prover, monitor: Monitor) -> Taxonomy:
    """R ⊑ S if ∃R.B ⊑ ∃S.B, for a class B that nothing else mentions."""
    concepts = knowledge.concepts
    table = knowledge.roles.data if is_data else knowledge.roles.objects
    roles = [role for iri, role in table.items() if iri not in (BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY)]
    marker = concepts.atom()
    # B ⊑ ∀S⁻.Mₛ puts Mₛ wherever ∃S.B holds, so that no path has to be ruled out by a search.
    by_paths = {concepts.atom(): role for role in roles if not role.simple}
    for reached, role in by_paths.items():
        marker.imply(concepts.only(role.inverse, reached))

    questions: dict[Role, Question] = {}
    for done, role in enumerate(roles):
        monitor.report("classifying properties", done, len(roles))
        suggest = partial(_roles_to_marker, concepts, role, marker, by_paths)
        questions[role] = Question([concepts.some(role, marker)], suggest, [])
        prover.answer_quickly(questions[role])
    supers: dict[str, list[str]] = {}
    unsatisfiable: list[str] = []
    for role, question in questions.items():
        prover.answer(question)
        if question.satisfiable:
            found = role.supers | {by_paths.get(claim) or claim.role for claim in question.entailed}
            supers[role.name] = [sup.name for sup in in_order(found) if sup.name and sup is not role]
        else:
            unsatisfiable.append(role.name)
    return Taxonomy(supers, unsatisfiable)


def _roles_to_marker(
    concepts: Concepts, asked: Role, marker: Concept, by_paths: dict[Concept, Role], node: Node
) -> list[Concept]:
    found: set[Role] = set()
    for role, targets in node.edges.items():
        # Two data nodes may have to take one value, so any of them may be the marked one.
        if role.is_data == asked.is_data and any(role.is_data or marker in each.label for each in targets):
            found |= role.supers
    claims = [
        concepts.some(role, marker) for role in in_order(found - asked.supers) if role.name and role.simple
    ]
    return claims + [each for each in node.label if each in by_paths and by_paths[each] not in asked.supers]
