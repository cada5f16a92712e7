"""All that an accepted change brings with it into the same transaction."""

from owlk_store.constraints import Change, Verdict, Violation
from owlk_store.store.record import Record


class Decision:
    """`bookkeeping` changes the key index, `inferences` the inferred graph, and `derived` the rest."""

    __slots__ = ("bookkeeping", "derived", "inferences", "notices", "record", "verdict", "violations")

    def __init__(self, record: Record) -> None:
        self.record = record
        self.bookkeeping = Change()
        self.inferences = Change()
        self.derived: list[Change] = []
        self.verdict: Verdict | None = None
        self.violations: list[Violation] = []
        self.notices: list[str] = []
