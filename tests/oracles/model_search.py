"""Asks z3 what follows from an ontology. A model says no, a refutation says yes, and None is neither."""

from itertools import combinations, permutations, product

import z3

from owlk_store.owl import model as m

from . import signature as s
from .logic import Bounded, FirstOrder
from .semantics import Semantics

INCONSISTENT = m.SubClassOf(s.THING, s.NOTHING)
#: Everything that the reasoner is asked about.
QUESTIONS = [
    INCONSISTENT,
    *(m.SubClassOf(name, s.NOTHING) for name in s.CLASSES),
    *(m.SubClassOf(*pair) for pair in permutations(s.CLASSES, 2)),
    *(m.SubObjectPropertyOf(role, s.BOTTOM_ROLE) for role in s.ROLES),
    *(m.SubObjectPropertyOf(*pair) for pair in permutations(s.ROLES, 2)),
    *(m.SubDataPropertyOf(name, s.BOTTOM_DATA_PROPERTY) for name in s.DATA_PROPERTIES),
    *(m.SubDataPropertyOf(*pair) for pair in permutations(s.DATA_PROPERTIES, 2)),
    *(m.SameIndividual(pair) for pair in combinations(s.INDIVIDUALS, 2)),
    *(m.ClassAssertion(*pair) for pair in product(s.CLASSES, s.INDIVIDUALS)),
    *(m.ObjectPropertyAssertion(*link) for link in product(s.ROLES, s.INDIVIDUALS, s.INDIVIDUALS)),
    *(
        m.DataPropertyAssertion(property, subject, spellings[0])
        for property, subject, spellings in product(s.DATA_PROPERTIES, s.INDIVIDUALS, s.CONSTANTS.values())
    ),
]

# z3's own measure of work, which unlike time gives the same answers on every machine.
_EFFORT = 1_500_000
# The objects in a second search, when the first found no model and there is no refutation either.
_LARGER = 10


def _solver(logic, formulas):
    solver = z3.SimpleSolver() if isinstance(logic, FirstOrder) else z3.SolverFor("QF_FD")
    solver.set(rlimit=_EFFORT // 3 if isinstance(logic, FirstOrder) else _EFFORT, timeout=5000)
    solver.from_string("\n".join([*logic.preamble, *(f"(assert {formula})" for formula in formulas)]))
    return solver


def small_models_refute(axioms, questions, size=6):
    """The questions that fail in some model of a few objects."""
    logic = Bounded(size)
    semantics = Semantics(logic)
    formulas = list(map(semantics.holds, axioms))
    flags = {q: z3.Bool(logic.shared(q, lambda q=q: semantics.holds(q))) for q in questions}
    solver = _solver(logic, formulas)
    while flags:
        solver.add(z3.Not(z3.And(*flags.values())))
        if solver.check() != z3.sat:
            break
        model = solver.model()
        flags = {q: flag for q, flag in flags.items() if z3.is_true(model.eval(flag, model_completion=True))}
    return set(questions) - set(flags)


def first_order_entails(axioms, questions):
    """Whether all the questions follow, or None if z3 gives up."""
    logic = FirstOrder()
    semantics = Semantics(logic)
    denial = f"(not (and {' '.join(map(semantics.holds, questions))}))"
    formulas = [*map(semantics.holds, axioms), denial]
    # Instantiating by patterns runs away down endless chains, and instantiating by models misses long proofs.
    for by_patterns in (False, True):
        solver = _solver(logic, formulas)
        solver.set(ematching=by_patterns)
        if (result := solver.check()) != z3.unknown:
            return result == z3.unsat
    return None


def entailments(axioms, questions=QUESTIONS):
    """For each question True, False or None. Without a model, there is only the answer to INCONSISTENT."""
    refuted = small_models_refute(axioms, dict.fromkeys([INCONSISTENT, *questions]))
    if not refuted:
        inconsistent = first_order_entails(axioms, [INCONSISTENT])
        if inconsistent or (
            inconsistent is None and not small_models_refute(axioms, [INCONSISTENT], _LARGER)
        ):
            return {INCONSISTENT: inconsistent}
    answers = dict.fromkeys(
        [INCONSISTENT, *(question for question in questions if question in refuted)], False
    )
    rest = [question for question in questions if question not in answers]
    if not rest or first_order_entails(axioms, rest):
        return answers | dict.fromkeys(rest, True)
    refuted = small_models_refute(axioms, rest, _LARGER)
    return answers | {q: q not in refuted and first_order_entails(axioms, [q]) for q in rest}
