"""The explanation that comes with a verdict of "inconsistent", and that must never cost the verdict."""

from time import monotonic
from typing import TYPE_CHECKING, Final

from pyoxigraph import NamedNode

from owlk_store.constraints import Violation
from owlk_store.errors import UndecidedError

if TYPE_CHECKING:
    from owlk_store.store.inferring import State

#: An explanation that nobody asked for may take this long, and this many times what the verdict took.
SECONDS: Final = 5.0
FACTOR: Final = 3

UNEXPLAINED: Final = "No explanation was found in the time allowed for it. `owlk explain` keeps looking."


def allowance(spent: float, left: float | None) -> float:
    """The seconds to explain a verdict that took `spent`. Half of those `left` are kept for what follows."""
    seconds = SECONDS + FACTOR * spent
    return seconds if left is None else min(seconds, left / 2)


def inconsistency(claim: str, state: "State") -> Violation:
    """The violation that stands for a state with no model, with the axioms and individuals behind it."""
    seconds = allowance(monotonic() - state.begun, state.monitor.remaining())
    try:
        explanation = state.explain(None, monitor=state.monitor.limited(seconds))
    except (UndecidedError, MemoryError):
        message = f"{claim}: it has no model"
        return Violation("inconsistent", "error", "consistency", (), (), f"{message}\n  {UNEXPLAINED}")
    clash = "this axiom cannot hold" if len(explanation.lines) == 1 else "these axioms cannot all hold"
    message = "\n  ".join([f"{claim}: {clash}", *explanation.lines, *explanation.notes])
    individuals = tuple(map(NamedNode, explanation.individuals))
    return Violation("inconsistent", "error", "consistency", individuals, (), message)
