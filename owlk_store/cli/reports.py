"""Printing what a write did."""

from typing import TYPE_CHECKING, Any

from owlk_store.cli import terminal

if TYPE_CHECKING:
    from owlk_store.store import Outcome

#: A write spells out this many of the violations that did not stop it.
_SHOWN = 10


def print_json(value: Any) -> None:
    import json

    terminal.clear_progress()
    print(json.dumps(value, indent=2, ensure_ascii=False))


def print_violations(outcome: "Outcome") -> None:
    for violation in outcome.violations[:_SHOWN]:
        terminal.warn(violation.to_text())
    if len(outcome.violations) > _SHOWN:
        terminal.warn(f"... and {len(outcome.violations) - _SHOWN:,} more. `owlk check` lists them all.")


def print_outcome(outcome: "Outcome") -> None:
    print_violations(outcome)
    counts = {
        "asserted": outcome.asserted,
        "retracted": outcome.retracted,
        "inferred": outcome.inferred,
        "withdrawn": outcome.withdrawn,
    }
    changes = [f"{terminal.count(number, 'triple')} {verb}" for verb, number in counts.items() if number]
    terminal.show(", ".join(changes) or "no triple changed")
