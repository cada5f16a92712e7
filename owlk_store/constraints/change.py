"""What the guard is asked about, and what it answers."""

from collections.abc import Collection

from pyoxigraph import Quad

from owlk_store.constraints.report import Violation


class Change:
    """A net change: `added` quads are absent before it, and `removed` quads are present.

    Literals are spelt as Oxigraph stores them, and blank nodes carry the labels they have in the store.
    """

    __slots__ = ("_ordered", "added", "removed", "strangers")

    def __init__(
        self,
        added: set[Quad] | None = None,
        removed: set[Quad] | None = None,
        ordered: Collection[Quad] | None = None,
        strangers: Collection[object] = (),
    ) -> None:
        self.added = set() if added is None else added
        self.removed = set() if removed is None else removed
        self._ordered = ordered
        #: Subjects that are known to have no quad before the change.
        self.strangers = strangers

    @property
    def in_order(self) -> Collection[Quad]:
        """`added`, in the order in which they were made if that is known. It is twice as fast to walk."""
        return self.added if self._ordered is None else self._ordered

    def __len__(self) -> int:
        return len(self.added) + len(self.removed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Change) and (self.added, self.removed) == (other.added, other.removed)

    def __repr__(self) -> str:
        return f"Change({self.added!r}, {self.removed!r})"


class Verdict:
    """The violations that a change would bring, errors first.

    `bookkeeping` holds quads of the guard's hidden graph. They must be committed with the change.
    """

    __slots__ = ("bookkeeping", "had_rules", "has_rules", "memory", "notices", "rulebook", "violations")

    def __init__(self) -> None:
        self.violations: list[Violation] = []
        self.notices: list[str] = []
        self.bookkeeping = Change()
        #: What the guard remembers once the change is committed.
        self.memory: object = None
        #: Whether there are rules before and after the change. They are judged apart, once that is known.
        self.had_rules = self.has_rules = False
        #: The compiled rules, if they are at hand: those before the change, until it has been judged by them.
        self.rulebook: object = None

    @property
    def errors(self) -> list[Violation]:
        return [violation for violation in self.violations if violation.severity == "error"]

    @property
    def warnings(self) -> list[Violation]:
        return [violation for violation in self.violations if violation.severity != "error"]
