"""Saturation: the consequences of a set of concepts that follow without any choice.

A *context* stands for every individual that has the concepts of its core. All of its label is
entailed. Unless it is *critical*, the label is also complete, and the context with its links is a
model: no tableau is needed. The rules are those of Kazakov, "Consequence-Driven Reasoning for Horn
SHIQ Ontologies" (2009).
"""

from __future__ import annotations

from typing import Final, final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.contexts import Context, Link, is_critical
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import are_disjoint
from owlk_store.reasoner.normal.symbols import (
    ALL,
    ATOM,
    BOTTOM,
    DATA,
    MOST,
    NOMINAL,
    OR,
    SELF,
    SOME,
    Concept,
    Role,
)

#: Cores are sets, so there can be exponentially many. One run makes at most so many, and so many more
#: for each concept of the ontology. What it leaves undone is critical.
FREE_CONTEXTS: Final = 200
CONTEXTS_PER_CONCEPT: Final = 2


@final
class Saturation:
    def __init__(self, knowledge: Knowledge, monitor: Monitor) -> None:
        self._knowledge = knowledge
        self._concepts = knowledge.concepts
        self._unfolding = knowledge.unfolding
        self._monitor = monitor
        self._contexts: dict[frozenset[Concept], Context] = {}
        self._homes: dict[Concept, Context] = {}  # those whose core is one concept
        self._active: list[Context] = []
        self._unfinished: list[Context] = []
        self._steps = 0
        self._budget = FREE_CONTEXTS + CONTEXTS_PER_CONCEPT * knowledge.concepts.size()

    def context(self, core: list[Concept], is_data: bool = False) -> Context:
        """The saturated context of a core."""
        context = self._open(core, is_data)
        if not context.finished:
            self._run()
        return context

    def _open(self, core: list[Concept], is_data: bool) -> Context:
        anything = self._concepts.literal if is_data else self._concepts.top
        if len(core) == 1 and not is_data:
            context = self._homes.get(core[0])
            if context is None:
                context = self._homes[core[0]] = self._new(anything, core)
            return context
        key = frozenset([anything, *core] if is_data else core)
        context = self._contexts.get(key)
        if context is None:
            context = self._contexts[key] = self._new(anything, core)
        return context

    def _new(self, anything: Concept, core: list[Concept]) -> Context:
        context = Context()
        self._unfinished.append(context)
        base = self._base(core) if anything is self._concepts.top else None
        if base is not None:
            context.inherit(base)
        self._add(context, anything)
        for concept in core:
            self._add(context, concept)
        return context

    def _base(self, core: list[Concept]) -> Context | None:
        """The largest finished context of one concept that is in the core, or told of it."""
        best: Context | None = None
        for concept in core:
            home = self._homes.get(concept)
            if home is not None and home.finished:
                best = _larger(best, home)
            else:
                for implied in concept.implies:
                    best = _larger(best, self._homes.get(implied))
        return best

    def _add(self, context: Context, concept: Concept) -> None:
        if concept not in context.label and not context.unsatisfiable:
            context.label[concept] = None
            context.todo.append(concept)
            self._wake(context)

    def _wake(self, context: Context) -> None:
        if not context.active:
            context.active = True
            self._active.append(context)

    def _run(self) -> None:
        while self._active:
            while self._active:
                self._steps += 1
                if self._steps & 255 == 0:
                    self._monitor.check()
                self._work_on(self._active.pop())
            # Merging depends on the labels at both ends of a link, so it waits until they are quiet.
            for context in self._unfinished:
                if not context.unsatisfiable:
                    self._merge_with_source(context)
                    if self._merge_links(context):
                        self._wake(context)
        self._finish()

    def _work_on(self, context: Context) -> None:
        while not context.unsatisfiable:
            while context.todo and not context.unsatisfiable:
                self._apply(context, context.todo.pop())
            for disjunction in context.ors:
                self._resolve(context, disjunction)
            if not context.todo:
                self._merge_links(context)
                self._connect_all(context)
                if not context.todo:
                    break
        context.active = False

    def _apply(self, context: Context, concept: Concept) -> None:
        label = context.label
        if not concept.ready:
            self._unfolding.prepare(concept)
        kind = concept.kind
        if kind == BOTTOM or concept.neg in label:
            self._refute(context)
            return
        for implied in concept.implies:
            self._add(context, implied)
        partners = concept.partners
        if partners is not None:
            if len(partners) <= len(label):
                found = [partner for partner in partners if partner in label]
            else:
                found = [partner for partner in label if partner in partners]
            for partner in found:
                for implied in partners[partner]:
                    self._add(context, implied)
        if kind == ATOM:
            if concept.key >= 0:
                context.pinned = True
        elif kind == ALL:
            self._universal(context, concept)
        elif kind == SOME:
            context.links.append(Link(concept, context))
        elif kind == MOST:
            context.mosts.append(concept)
        elif kind == OR:
            if not concept.passive:
                context.ors.append(concept)
        elif kind == SELF:
            self._loop(context, concept.role)
        elif kind == NOMINAL:
            context.pinned = True
        elif kind == DATA:
            values = context.values
            values = concept.value_set() if values is None else values.intersect(concept.value_set())
            context.values = values
            if values.is_empty():
                self._refute(context)

    def _refute(self, context: Context) -> None:
        """K ─R→ K′    K′ : ⊥
        ──────────────────
              K : ⊥
        """
        todo = [context]
        while todo:
            context = todo.pop()
            if not context.unsatisfiable:
                context.unsatisfiable = True
                for sources in context.sources.values():
                    todo.extend(sources)

    def _universal(self, context: Context, concept: Concept) -> None:
        """K ─R→ K′    K′ : ∀R⁻.C
        ──────────────────────
                K : C
        """
        context.alls.append(concept)
        for role, sources in context.sources.items():
            if concept.role in role.supers:
                for source in sources:
                    self._add(source, concept.filler)
        for role in context.loops:
            if concept.role in role.supers:
                self._add(context, concept.filler)

    def _loop(self, context: Context, role: Role) -> None:
        for direction in (role, role.inverse):
            for earlier in context.loops:
                if are_disjoint(direction, earlier):
                    self._refute(context)
            if are_disjoint(direction, direction):
                self._refute(context)
            context.loops.append(direction)
            for universal in context.alls:
                if universal.role in direction.supers:
                    self._add(context, universal.filler)

    def _resolve(self, context: Context, disjunction: Concept) -> None:
        """Add the one disjunct that is not refuted, if there is just one."""
        values = context.values
        possible: list[Concept] = []
        for disjunct in disjunction.operands:
            if disjunct in context.label:
                return
            if disjunct.neg not in context.label and not (
                values is not None
                and disjunct.kind == DATA
                and values.intersect(disjunct.value_set()).is_empty()
            ):
                possible.append(disjunct)
                if len(possible) > 1:
                    return
        self._add(context, possible[0] if possible else self._concepts.bottom)

    def _connect_all(self, context: Context) -> None:
        alls, start = context.alls, context.passed
        context.passed = len(alls)
        for link in context.links:
            target = link.target
            if link.stale or target is None:
                self._connect(context, link)
                continue
            for index in range(start, len(alls)):
                universal = alls[index]
                if universal.role in link.role.supers and universal.filler not in target.label:
                    self._connect(context, context.own(link))
                    break

    def _connect(self, context: Context, link: Link) -> None:
        """K : ∃R.C    K : ∀R.D₁ … ∀R.Dₙ
        ─────────────────────────────
           K ─R→ C ⊓ D₁ ⊓ … ⊓ Dₙ
        """
        role = link.role
        core = link.seeds + role.ranges
        for universal in context.alls:
            if universal.role in role.supers:
                core.append(universal.filler)
        link.stale = False
        link.partial = False
        if (
            len(self._unfinished) > self._budget
            and not role.is_data
            and frozenset(core) not in self._contexts
        ):
            bare = link.seeds + role.ranges
            link.partial = len(bare) < len(core)
            core = bare
        target = link.target = self._open(core, role.is_data)
        if target.unsatisfiable or are_disjoint(role, role):
            self._refute(context)
            return
        back = role.inverse
        if not target.finished:
            target.sources.setdefault(back, []).append(context)
        for universal in target.alls:
            if universal.role in back.supers:
                self._add(context, universal.filler)

    def _merge_links(self, context: Context) -> bool:
        """K : ≤1 R    K ─S₁→ C₁    K ─S₂→ C₂    S₁, S₂ ⊑ R
        ───────────────────────────────────────────────
                    K ─S₁⊓S₂→ C₁ ⊓ C₂
        """
        changed = False
        for most in context.mosts:
            counted = [link for link in context.links if link.counts_for(most)]
            for link in counted:
                if link.count > most.count:
                    self._refute(context)
            if most.count == 1 and len(counted) > 1:
                changed = True
                kept = context.own(counted[0])
                for link in counted[1:]:
                    self._widen(context, kept, link.role)
                    kept.seeds = list(dict.fromkeys(kept.seeds + link.seeds))
                    kept.somes = kept.somes + link.somes
                    context.links.remove(link)
        return changed

    def _merge_with_source(self, context: Context) -> None:
        """K ─S₁→ K′    K′ : ≤1 R    K′ ─S₂→ C    S₁⁻, S₂ ⊑ R
        ─────────────────────────────────────────────────
                    K : C    K ─S₁⊓S₂⁻→ K′
        """
        for link in context.links:
            target = link.target
            if target is None:
                continue
            for most in target.mosts:
                if most.count == 1 and most.role in link.role.inverse.supers and most.filler in context.label:
                    for onward in target.links:
                        if onward.counts_for(most):
                            for seed in onward.seeds:
                                self._add(context, seed)
                            if onward.role.inverse not in link.role.supers:
                                link = context.own(link)
                                self._widen(context, link, onward.role.inverse)
                                self._wake(context)

    def _widen(self, context: Context, link: Link, role: Role) -> None:
        link.role = self._knowledge.roles.conjoin(link.role, role)
        link.stale = True
        for domain in role.inverse.ranges:
            self._add(context, domain)

    def _finish(self) -> None:
        """Mark the contexts whose label may be incomplete, and those that lead to one."""
        batch = self._unfinished
        self._unfinished = []
        if len(batch) > self._budget:
            self._budget //= 2  # The next run would most likely spend it in the same way.
        for context in batch:
            context.finished = True
            context.critical = context.pinned or (not context.unsatisfiable and is_critical(context))
        todo = [context for context in batch if context.critical]
        while todo:
            critical = todo.pop()
            for sources in critical.sources.values():
                for source in sources:
                    if not source.critical and any(link.target is critical for link in source.links):
                        source.critical = True
                        todo.append(source)
        for context in batch:
            context.sources.clear()


def _larger(best: Context | None, other: Context | None) -> Context | None:
    if other is None or not other.finished or (best is not None and len(best.label) >= len(other.label)):
        return best
    return other
