"""Keeping the inferences current: by following a change where that is safe, and else by a fresh run."""

from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Final

import pyoxigraph
from pyoxigraph import Triple

from owlk_store.constraints import REASONED_GRAPH, Change, Guard
from owlk_store.inference.incremental import NEW, Changes, NotLocal
from owlk_store.inference.incremental.triage import RDF_TYPE, Triage
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import OWL
from owlk_store.store.decision import Decision
from owlk_store.store.derived import JOURNAL, Derived, in_graph, replacing
from owlk_store.store.graphs import INFERRED
from owlk_store.store.inferring import State, asserted
from owlk_store.store.notices import tell
from owlk_store.store.terms import as_stored

if TYPE_CHECKING:
    from owlk_store.inference.incremental import Aspect, Difference, Follower

#: Following a change may read this many triples, or this share of those that a fresh run would read.
FREE_BUDGET = 2000
SHARE: Final = 4


class Keeper:
    """What is worth keeping from one change to the next, for as long as the schema stays the same."""

    def __init__(self) -> None:
        self.triage = Triage()
        self.followers: dict[Aspect | None, Follower] = {}

    def forget(self) -> None:
        self.triage, self.followers = Triage(), {}


class Upkeep:
    """The reasoning for one commit. It writes nothing: all goes into the `decision`."""

    def __init__(
        self,
        keeper: Keeper,
        oxigraph: pyoxigraph.Store,
        decision: Decision,
        change: Change,
        names: Names,
        monitor: Monitor,
    ) -> None:
        self._keeper = keeper
        self._oxigraph = oxigraph
        self._decision = decision
        self._change = change
        self._names = names
        self._monitor = monitor
        self._main = Derived(oxigraph, INFERRED)
        self._ignores = decision.record.unsupported == "ignore"
        self.is_complete = self._main.complete
        #: Why there must be a fresh run, if that is known from the start.
        self.afresh = "another program wrote the data" if decision.record.foreign else ""

    @cached_property
    def state(self) -> State:
        """All the triples, as the change would leave them."""
        return self._state_of(asserted(self._oxigraph, self._change, self._monitor))

    def _state_of(self, quads: list[Any]) -> State:
        options: dict[str, Any] = {"ignore_unsupported": self._ignores, "footing": True}
        return State(quads, self._names, self._monitor, added=self._change.added, **options)

    @cached_property
    def _budget(self) -> int:
        return max(FREE_BUDGET, (self._main.size or 0) // SHARE)

    def _data(self) -> Changes:
        """The change, less its annotations."""
        if self.afresh or self._main.size is None:
            raise NotLocal(self.afresh or "there are no inferences to start from")
        if len(self._change) > self._budget:
            raise NotLocal("the change is large")
        return self._keeper.triage.data_of(self._main.net(self._change), self._main, self._names)

    def defer(self) -> None:
        """Under on-query: note the change for later. One to annotations leaves the inferences current."""
        decision = self._decision
        try:
            changes = self._data()
            decision.derived.append(self._main.journalled(changes))
            if not changes:
                return
        except NotLocal as reason:
            if self._main.size is not None:
                tell(f"the next query will reason afresh: {reason}")
            self._keeper.forget()
            decision.derived.append(self._main.unsettled())
        if decision.record.mark is not None:
            decision.record = decision.record._replace(mark=None)

    def materialise(self, *, refusable: bool = False) -> State | None:
        """Bring the inferred graph up to date with the change or, if there is none, with the journal.

        If there is no model, return triples that have none. A `refusable` decision is then left unfinished.
        """
        decision, main = self._decision, self._main
        try:
            changes, difference = self._follow(main, None)
        except NotLocal as reason:
            tell(f"reasoning afresh: {reason}")
            return self._materialise_afresh(refusable)
        decision.notices += difference.warnings if difference else ()
        if difference is not None and difference.clash is not None:
            if not refusable:
                self._abandon()
            return self._state_of(difference.clash)
        if difference is not None:
            count = difference.individuals
            tell(f"followed the change: reasoned about {count:,} individual{'s' * (count != 1)}")
            decision.inferences = self._applied(main, changes, difference)
        else:
            tell("no reasoning was needed")
        if not self._change:
            done = (
                in_graph([t for t in changes if changes[t] == state], graph)
                for state, graph in JOURNAL.items()
            )
            decision.derived.append(Change(removed=set(chain.from_iterable(done))))
        decision.record = decision.record.marked(True, main.complete)
        return None

    def _materialise_afresh(self, refusable: bool) -> State | None:
        decision, main, state = self._decision, self._main, self.state
        reasoning = state.reason()
        decision.notices += state.warnings
        if not reasoning.consistent:
            if not refusable:
                self._abandon()
            return state
        decision.inferences = replacing(main.held(), set(in_graph(reasoning.triples, INFERRED)))
        decision.derived.append(main.settled(state.footing, reasoning.complete))
        decision.record = decision.record.marked(True, reasoning.complete)
        return None

    def _abandon(self) -> None:
        """What has no model has no inferences."""
        self.clear()
        self._decision.record = self._decision.record.marked(False, True)

    def for_guard(self, guard: Guard) -> Change:
        """The change to the guard's graph of inferences, which goes into the decision too."""
        classes, properties = guard.reasoned_terms(self._change)
        derived = Derived(self._oxigraph, REASONED_GRAPH)
        if not classes:
            return self.clear_for_guard()
        from owlk_store.inference.incremental import Aspect

        try:
            changes, difference = self._follow(derived, Aspect(tuple(classes), frozenset(properties)))
        except NotLocal:
            change = self._for_guard_afresh(derived, classes, {*properties, OWL + "sameAs"})
        else:
            change = Change()
            if difference is not None and difference.clash is not None:
                self._decision.derived.append(derived.unsettled())
            elif difference is not None:
                change = self._applied(derived, changes, difference)
        self._decision.derived.append(change)
        return change

    def _for_guard_afresh(self, derived: Derived, classes: list[Any], properties: set[str]) -> Change:
        found = self.state.for_guard(classes)
        if found is None:
            self._decision.derived.append(derived.unsettled())
            return Change()
        self._decision.derived.append(derived.settled(found.footing))
        typed = {
            Triple(each, RDF_TYPE, concept) for concept, members in found.members.items() for each in members
        }
        typed.difference_update(quad.triple for quad in self.state.quads if quad.predicate == RDF_TYPE)
        linked = [triple for triple in found.triples if triple.predicate.value in properties]
        return replacing(derived.held(), set(as_stored(in_graph([*typed, *linked], REASONED_GRAPH))))

    def clear_for_guard(self) -> Change:
        derived = Derived(self._oxigraph, REASONED_GRAPH)
        change = Change(removed=set(derived.held()))
        self._decision.derived += change, derived.settled(None)
        return change

    def clear(self) -> None:
        """Remove the inferences. The guard's graph is left to `clear_for_guard`."""
        self._keeper.forget()
        self._decision.inferences = Change(removed=set(self._main.held()))
        self._decision.derived.append(self._main.settled(None))
        self._decision.record = self._decision.record._replace(mark=None)

    def _follow(self, derived: Derived, aspect: "Aspect | None") -> "tuple[Changes, Difference | None]":
        """The changed triples, and what they do to the inferences. None if they assert nothing."""
        keeper = self._keeper
        try:
            if derived.size is None and not self.afresh:
                raise NotLocal("there are no inferences to start from")
            if self._change and self._decision.record.mark is None:
                raise NotLocal("the inferences were not current")
            changes = self._data()
            if not self._change:
                changes = self._main.journal(self._budget)
            if not changes:
                return changes, None
            follower = keeper.followers.pop(aspect, None)  # It goes back unless something breaks it.
            if follower is None or follower.is_worn():
                from owlk_store.inference.incremental import Follower

                follower = Follower(derived, aspect, self._ignores, self._names, self._monitor)
            assertions = follower.assertions(changes, derived)
        except NotLocal:
            keeper.forget()
            raise
        try:
            if assertions and derived.obstacle:
                raise NotLocal(derived.obstacle)
            difference = (
                follower.follow(assertions, derived, self._budget, self._monitor) if assertions else None
            )
        except NotLocal:
            keeper.followers[aspect] = follower
            raise
        keeper.followers[aspect] = follower
        return changes, difference

    def _applied(self, derived: Derived, changes: Changes, difference: "Difference") -> Change:
        """The change to a graph of inferences. That to its ties goes into the decision."""
        ties = Change(derived.tie_quads(difference.new_ties), derived.tie_quads(difference.old_ties))
        self._decision.derived.append(ties)
        graph, oxigraph = derived.graph, self._oxigraph
        gained = {
            quad
            for quad in as_stored(in_graph(difference.gained, graph))
            if not _is_asserted(quad, changes, derived)
        }
        lost = as_stored(
            in_graph([*difference.lost, *(each for each in changes if changes[each] == NEW)], graph)
        )
        return Change(
            {quad for quad in gained if quad not in oxigraph},
            {quad for quad in lost if quad not in gained and quad in oxigraph},
        )


def _is_asserted(quad: Any, changes: Changes, derived: Derived) -> bool:
    state = changes.get(quad.triple)
    if state is not None:
        return state == NEW
    return next(derived.matching(quad.subject, quad.predicate, quad.object), None) is not None
