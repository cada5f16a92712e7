"""Hands the axioms that were read to the reasoner, and answers for those that it cannot have."""

from collections.abc import Iterable

from owlk_store.errors import UnsupportedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import Reading, Skipped
from owlk_store.owl.names import Names
from owlk_store.reasoner import Reasoner, UnsupportedAxioms

#: How many items a message lists, and how long an axiom in it may be.
_LISTED = 10
_WIDTH = 400


class Premises:
    """A reasoner over what was read, and the warnings that its answers come with."""

    def __init__(
        self,
        reading: Reading,
        extra: Iterable[m.Axiom] = (),
        *,
        keys: bool,
        ignore_unsupported: bool,
        monitor: Monitor,
    ) -> None:
        names = reading.graph.names
        self._warnings = list(reading.warnings)
        if reading.unused:
            self._warnings.append(_summary(reading.unused, names))
        left_out = [one.describe(names) for one in reading.unsupported if keys or not one.is_key]
        if left_out and not ignore_unsupported:
            raise _undecided(left_out)
        axioms = [*reading.ontology.axioms, *extra]
        if not keys:
            axioms = [axiom for axiom in axioms if not isinstance(axiom, m.HasKey | m.ICAssertion)]
        while True:
            try:
                self.reasoner = Reasoner(axioms, monitor)
                break
            except UnsupportedAxioms as error:
                from owlk_store.owl.rendering import render

                left_out += [f"{_clipped(render(axiom, names))}: {reason}" for axiom, reason in error.axioms]
                if not ignore_unsupported:
                    raise _undecided(left_out) from error
                refused = {axiom for axiom, _ in error.axioms}
                rest = [axiom for axiom in axioms if axiom not in refused]
                if len(rest) == len(axioms):
                    raise
                axioms = rest
        #: Those that the reasoner has.
        self.axioms = axioms
        self.complete = not left_out
        if left_out:
            count = _counted(len(left_out), "axiom")
            self._warnings.append(
                f"the result may be incomplete, since it leaves out {count}:{_listed(left_out)}"
            )

    def warnings(self) -> list[str]:
        return [*self._warnings, *self.reasoner.warnings]


def _undecided(axioms: list[str]) -> UnsupportedError:
    return UnsupportedError(
        f"no answer, since the reasoner cannot use {_counted(len(axioms), 'axiom')}:{_listed(axioms)}"
    )


def _summary(unused: list[Skipped], names: Names) -> str:
    """One line for each reason, with an example."""
    by_reason: dict[str, list[Skipped]] = {}
    for skipped in unused:
        by_reason.setdefault(skipped.reason, []).append(skipped)
    lines = [
        _clipped(names.triple(group[0].triple))
        + (f" and {len(group) - 1:,} more" if group[1:] else "")
        + f": {reason}"
        for reason, group in by_reason.items()
    ]
    return f"the reasoner has no use for {_counted(len(unused), 'triple')}:{_listed(lines)}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _listed(lines: list[str]) -> str:
    rest = [f"and {len(lines) - _LISTED:,} more"] if len(lines) > _LISTED else []
    # The reason is at the end of a line, and a literal before it may be of any length.
    shown = [line if len(line) < 600 else f"{line[:200]}…{line[-300:]}" for line in lines[:_LISTED]]
    return "".join(f"\n  {line}" for line in shown + rest)


def _clipped(text: str) -> str:
    return text if len(text) <= _WIDTH else text[:_WIDTH] + "…"
