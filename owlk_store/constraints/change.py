"""What the guard is asked about, and what it answers."""

from dataclasses import dataclass, field

from pyoxigraph import Quad

from owlk_store.constraints.report import Violation


@dataclass(slots=True)
class Change:
    """A net change: `added` quads are absent before it, and `removed` quads are present.

    Literals are spelt as Oxigraph stores them, and blank nodes carry the labels they have in the store.
    """

    added: set[Quad] = field(default_factory=set)
    removed: set[Quad] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.added) + len(self.removed)


@dataclass(slots=True)
class Verdict:
    """The violations that a change would bring, errors first.

    `bookkeeping` holds quads of the guard's hidden graph. They must be committed with the change.
    """

    violations: list[Violation] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    bookkeeping: Change = field(default_factory=Change)
    #: What the guard remembers once the change is committed.
    memory: object = field(default=None, repr=False, compare=False)

    @property
    def errors(self) -> list[Violation]:
        return [violation for violation in self.violations if violation.severity == "error"]

    @property
    def warnings(self) -> list[Violation]:
        return [violation for violation in self.violations if violation.severity != "error"]
