"""The error for axioms that are outside what the reasoner decides."""

from owlk_store.errors import UndecidedError
from owlk_store.owl.model import Axiom

SHOWN = 10


class UnsupportedAxioms(UndecidedError):
    """`axioms` pairs each such axiom with the reason."""

    def __init__(self, axioms: list[tuple[Axiom, str]]) -> None:
        super().__init__(axioms)
        self.axioms = axioms

    def __str__(self) -> str:
        from owlk_store.owl.rendering import render

        lines = [f"  {render(axiom)}: {reason}" for axiom, reason in self.axioms[:SHOWN]]
        if len(self.axioms) > SHOWN:
            lines.append(f"  and {len(self.axioms) - SHOWN} more")
        return "\n".join(["these axioms are outside what the reasoner can decide:", *lines])
