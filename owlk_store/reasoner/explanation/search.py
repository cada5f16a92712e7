"""Finds one justification: expand until the conclusion follows, then contract until nothing can go."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.reasoner.entailment import Consequences
from owlk_store.reasoner.explanation import chains
from owlk_store.reasoner.explanation.contraction import contract
from owlk_store.reasoner.explanation.expansion import Expansion
from owlk_store.reasoner.explanation.members import members, with_members
from owlk_store.reasoner.explanation.ordering import as_argument
from owlk_store.reasoner.explanation.signature import ASSERTIONS, mentioned
from owlk_store.reasoner.reasoner import Reasoner

#: The most axioms that are worth showing when they are not known to be minimal.
READABLE = 50
#: An axiom with more members than this is cut down early, since it makes every question slow.
_WIDE = 16
#: The search ends after so many questions in a row that let nothing go, each about so many axioms or more.
_FRUITLESS_QUESTIONS = 64
_FRUITLESS_AXIOMS = 2_000


class _Fruitless(Exception):
    """Thousands of axioms seem all to be needed, and to show that would take as many questions."""


@dataclass(slots=True)
class Justification:
    """Axioms that entail a conclusion, in the order of an argument."""

    axioms: list[m.Axiom]
    #: Why some of the axioms may not be needed. Empty if all are.
    doubt: str = ""
    #: For each axiom that is cut down to the members that matter, the axiom as it was given.
    wholes: dict[m.Axiom, m.Axiom] = field(default_factory=dict)


def justify(
    axioms: Sequence[m.Axiom],
    conclusions: Sequence[m.Axiom] = (),
    *,
    focus: Sequence[str] = (),
    certain: bool = False,
    monitor: Monitor | None = None,
) -> Justification | None:
    """A minimal set of the axioms that entails all the conclusions, or None if they do not follow.

    With no conclusions it is a minimal set without a model. An anonymous individual in a conclusion
    is the one of that name in the axioms. `focus` are the IRIs of individuals to look
    near first. `certain` says that the conclusions are known to follow, which saves asking.
    """
    search = _Search(conclusions, monitor or Monitor())
    with collector_paused():
        logical = [axiom for axiom in axioms if _is_logical(axiom)]
        expansion = Expansion(logical, conclusions, focus)
    if not any(search.suffices(guess) for guess in expansion.guesses()):
        search.best = expansion.everything()
        if not certain and not search.entails(search.best):
            return None
    try:
        search.minimise(expansion)
    except _Fruitless:
        search.doubt = "there are too many to try without each"
    except TimeLimitError as error:
        if len(search.best) > READABLE:
            verdict = "it holds" if conclusions else "the source is inconsistent"
            raise TimeLimitError(
                f"{error}: {verdict}, but the explanation still had {len(search.best):,} axioms"
            ) from None
        search.doubt = "the time limit ended the search"
    wholes = {part: search.wholes[part] for part in search.best if part in search.wholes}
    return Justification(as_argument(search.best, conclusions), search.doubt, wholes)


class _Search:
    def __init__(self, conclusions: Sequence[m.Axiom], monitor: Monitor) -> None:
        self._conclusions = conclusions
        self._monitor = monitor
        self._quiet = _Quiet(monitor)
        self._questions = 0
        self._fruitless = 0
        #: The last set that was enough.
        self.best: list[m.Axiom] = []
        self.doubt = ""
        self.wholes: dict[m.Axiom, m.Axiom] = {}

    def entails(self, axioms: list[m.Axiom]) -> bool:
        self._questions += 1
        self._monitor.report("explaining", self._questions)
        if len(axioms) > chains.DEEP and chains.is_deep(axioms):
            axioms = chains.shortened(axioms, self._conclusions)
        if not self._conclusions:
            return not Reasoner(axioms, self._quiet).is_consistent()
        return all(map(Consequences(axioms, self._quiet).follows, self._conclusions))

    def suffices(self, axioms: list[m.Axiom]) -> bool:
        """A part may be undecided where the whole is not, such as a chain without its equivalence."""
        try:
            if not self.entails(axioms):
                self._note_failure(len(axioms))
                return False
        except TimeLimitError:
            raise
        except UndecidedError:
            self.doubt = "the reasoner cannot decide some smaller sets"
            return False
        self.best = axioms
        self._fruitless = 0
        return True

    def _note_failure(self, size: int) -> None:
        if self.best and size >= _FRUITLESS_AXIOMS:
            self._fruitless += 1
            if self._fruitless == _FRUITLESS_QUESTIONS:
                raise _Fruitless

    def minimise(self, expansion: Expansion) -> None:
        self._drop_unmentioned_members()
        assertions: list[m.Axiom] = [axiom for axiom in self.best if isinstance(axiom, ASSERTIONS)]
        if len(assertions) > READABLE:
            schema = [axiom for axiom in self.best if not isinstance(axiom, ASSERTIONS)]
            allowed = set(map(id, schema))

            def with_schema(part: list[m.Axiom]) -> list[m.Axiom]:
                if len(part) > len(schema):
                    return part + schema
                return part + [axiom for axiom in expansion.module(part) if id(axiom) in allowed]

            contract(assertions, lambda part: self.suffices(with_schema(part)))
            self._drop_unmentioned_members()
        elif len(self.best) > READABLE:
            allowed = set(map(id, self.best))
            module = [axiom for axiom in expansion.module(assertions) if id(axiom) in allowed]
            if len(assertions) + len(module) < len(self.best):
                self.suffices(assertions + module)
        self.doubt = ""
        if chains.is_deep(self.best):
            self._contract_chains()
        else:
            contract(self.best, self.suffices)
        while self.doubt:  # an undecided part may have hidden an axiom that can go
            self.doubt, best = "", self.best
            if not any(self.suffices(best[:place] + best[place + 1 :]) for place in range(len(best))):
                break
            self.doubt = "unchecked"
        for place in range(len(self.best)):
            self._narrow(place)

    def _contract_chains(self) -> None:
        """What hangs on the chains goes first. Then each is one item, and costs one question however long."""
        links = list(filter(chains.is_link, self.best))
        others = [axiom for axiom in self.best if not chains.is_link(axiom)]
        contract(others, lambda part: self.suffices(part + links))
        runs = contract(
            chains.runs(self.best, self._conclusions),
            lambda part: self.suffices([axiom for run in part for axiom in run]),
        )
        self.best = [axiom for run in runs for axiom in run]

    def _narrow(self, place: int) -> None:
        axiom = self.best[place]
        if len(members(axiom)) > 2:
            before, after = self.best[:place], self.best[place + 1 :]
            contract(
                members(axiom),
                lambda part: len(part) > 1 and self.suffices([*before, self._part(axiom, part), *after]),
            )

    def _drop_unmentioned_members(self) -> None:
        wide = {id(axiom) for axiom in self.best if len(members(axiom)) > _WIDE}
        if wide:
            used = set(mentioned((*self._conclusions, *(one for one in self.best if id(one) not in wide))))
            trimmed = []
            for axiom in self.best:
                if id(axiom) not in wide:
                    trimmed.append(axiom)
                elif len(part := [one for one in members(axiom) if used.issuperset(mentioned(one))]) > 1:
                    trimmed.append(self._part(axiom, part) if len(part) < len(members(axiom)) else axiom)
            self.suffices(trimmed)

    def _part(self, axiom: m.Axiom, chosen: Sequence[object]) -> m.Axiom:
        part = with_members(axiom, chosen)
        self.wholes[part] = self.wholes.get(axiom, axiom)
        return part


class _Quiet(Monitor):
    """Keeps the time limit, and keeps the stages of hundreds of small reasoners out of the progress."""

    def __init__(self, outer: Monitor) -> None:
        super().__init__()
        self._outer = outer

    def check(self) -> None:
        self._outer.check()


def _is_logical(axiom: m.Axiom) -> bool:
    if isinstance(axiom, m.Declaration):
        return isinstance(axiom.entity, m.NamedIndividual)
    return not isinstance(
        axiom,
        (
            m.AnnotationAssertion,
            m.SubAnnotationPropertyOf,
            m.AnnotationPropertyDomain,
            m.AnnotationPropertyRange,
        ),
    )
