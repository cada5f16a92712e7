"""A triplestore that guards keys, reasons over OWL 2 DL, and answers SPARQL."""

from importlib import import_module

TYPE_CHECKING = False  # Importing `typing` costs more than all the rest of this module.
if TYPE_CHECKING:
    from owlk_store.constraints import ConstraintViolation, Report, Violation
    from owlk_store.errors import (
        InconsistentError,
        InputError,
        LimitError,
        OwlkError,
        OwlkWarning,
        TimeLimitError,
        UndecidedError,
    )
    from owlk_store.inference import Entailment, Explanation
    from owlk_store.store import Access, Outcome, Reasoning, Store, StoreError, Transaction
    from owlk_store.store.converting import convert

__all__ = [
    "Access",
    "ConstraintViolation",
    "Entailment",
    "Explanation",
    "InconsistentError",
    "InputError",
    "LimitError",
    "Outcome",
    "OwlkError",
    "OwlkWarning",
    "Reasoning",
    "Report",
    "Store",
    "StoreError",
    "TimeLimitError",
    "Transaction",
    "UndecidedError",
    "Violation",
    "convert",
]


if not TYPE_CHECKING:  # A type checker would take it to supply any name, however misspelt.

    def __getattr__(name: str) -> object:
        """Import on first use, so that a command pays only for what it runs."""
        if name in __all__:
            homes = (
                ["store.converting"] if name == "convert" else ["errors", "constraints", "store", "inference"]
            )
            for home in homes:
                if (value := getattr(import_module(f"{__name__}.{home}"), name, None)) is not None:
                    globals()[name] = value
                    return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
