"""A local store and some sites as one store, which fetches only the triples that it is asked for.

The work runs in rounds. A look-up gives what is known so far, and is noted if a site may know more. Between
two rounds the noted look-ups go to the sites that hold their predicates, in batches and in parallel. Work
that got through a round with nothing noted has had whole answers throughout, so its result is the one that a
single store would give, whatever it did with them: joined, counted or negated.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Final, TypeVar

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Store

from owlk_store.constraints.sites import lookups
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.site import Site
from owlk_store.constraints.terms import Term, canonical
from owlk_store.monitor import Monitor

Result = TypeVar("Result")
#: A predicate, whether the term is the object, and the term. With no term, all triples of the predicate.
Question = tuple[NamedNode, bool, Term | None]

_REQUESTS_PER_SITE: Final = 3
#: A predicate that is followed step by step for this many rounds is then read whole.
_LONGEST_CHASE: Final = 24


class Federation:
    """It stands in for an Oxigraph store under `Facts`. It lasts for one check or one commit."""

    def __init__(self, local: Store, addresses: Iterable[Address], monitor: Monitor) -> None:
        distinct = {address.identity: address for address in addresses}.values()
        self.sites = [Site(address, number, monitor) for number, address in enumerate(distinct, 1)]
        self.local, self.fetched, self.monitor = local, Store(), monitor
        #: How often work has gone on with less than a whole answer.
        self.doubts = 0
        #: Goes up whenever the blank nodes of a site get new labels.
        self.labelling = 0
        self._holders: dict[NamedNode, list[Site]] = {}
        self._whole: set[NamedNode] = set()
        self._answered: set[Question] = set()
        self._open: set[Question] = set()
        self._rounds: Counter[NamedNode] = Counter()
        self._homes: dict[Term, Site] = {}
        self._spellings: dict[Term, set[Term]] = {}

    def quads_for_pattern(
        self, subject: Any, predicate: NamedNode, value: Any, graph: Any = None
    ) -> Iterator[Quad]:
        """A reader that finds what it wants among the known quads, and stops, causes no request."""
        yield from self.local.quads_for_pattern(subject, predicate, value, graph)
        if graph is not None:
            return
        yield from self.fetched.quads_for_pattern(subject, predicate, value)
        if subject is None:
            self._ask((predicate, value is not None, value))
        elif value is None or (predicate, True, value) not in self._answered:
            self._ask((predicate, False, subject))

    def spellings(self, value: Literal, predicate: NamedNode) -> set[Term]:
        """The ways in which the sites may spell a canonical literal as the object of a predicate."""
        self._ask((predicate, True, value))
        return self._spellings.get(value, set())

    def is_held(self, predicate: NamedNode) -> bool:
        """Whether any site has a predicate that has been surveyed."""
        return bool(self._holders[predicate])

    def survey(self, predicates: Iterable[NamedNode]) -> None:
        """Find out which sites hold these predicates."""
        if new := sorted(set(predicates) - self._holders.keys(), key=str):
            self.in_parallel([(site, partial(site.survey, new)) for site in self.sites])
            for predicate in new:
                self._holders[predicate] = [site for site in self.sites if predicate in site.held]
                if not self._holders[predicate]:
                    self._whole.add(predicate)

    def fetch(self, questions: Iterable[Question] = ()) -> None:
        """Put these questions, and those that have been noted, to the sites."""
        for question in questions:
            self._ask(question)
        asked, self._open = self._open, set()
        self.survey(predicate for predicate, _, _ in asked)
        grouped: dict[NamedNode, list[Question]] = {}
        for question in asked:
            if question[0] not in self._whole:
                grouped.setdefault(question[0], []).append(question)
        requests = [
            (site, partial(site.triples, predicate, pattern))
            for predicate, group in grouped.items()
            for pattern in self._patterns(predicate, group)
            for site in self._holders[predicate]
        ]
        for quads in self.in_parallel(requests):
            self._keep(quads)
        self._answered |= asked
        self._fetch_blanks()

    def settle(self, plan: Callable[[], Sequence[Callable[[], Result]]]) -> list[Result]:
        """Run each task until it has had whole answers. No task may keep what it read from run to run.

        The tasks are planned again whenever blank nodes get new labels, since axioms have some.
        """
        while True:
            tasks, labelling = plan(), self.labelling
            results: dict[int, Result] = {}
            while labelling == self.labelling:
                self.monitor.report("asking the sites", len(results), len(tasks))
                for place, task in enumerate(tasks):
                    if place not in results:
                        doubts, result = self.doubts, task()
                        if doubts == self.doubts:
                            results[place] = result
                if len(results) == len(tasks):
                    return [results[place] for place in range(len(tasks))]
                self.fetch()

    def in_parallel(self, requests: Sequence[tuple[Site, Callable[[], Result]]]) -> list[Result]:
        """The first failure ends them all."""
        pools = {site: ThreadPoolExecutor(_REQUESTS_PER_SITE) for site, _ in requests}
        try:
            futures = [pools[site].submit(request) for site, request in requests]
            done, _ = wait(futures, return_when=FIRST_EXCEPTION)
            for future in futures:
                if future in done:
                    future.result()
            return [future.result() for future in futures]
        except BaseException:
            for site in pools:
                site.endpoint.abandon()
            raise
        finally:
            for pool in pools.values():
                pool.shutdown(wait=False, cancel_futures=True)

    def _ask(self, question: Question) -> None:
        predicate, backwards, term = question
        if predicate in self._whole:
            return
        if type(term) is BlankNode:
            # No query can name it. It is at one site at most, and known by that site's blank triples.
            home = self._homes.get(term)
            if home is None or predicate in home.blank_held:
                return
            if predicate in self._holders and predicate not in home.held:
                return
            home.blank_wanted.add(predicate)
        else:
            if type(term) is Literal:
                question = predicate, backwards, canonical(term)
            elif term is not None and type(term) is not NamedNode:
                return
            if question in self._answered:
                return
        self.doubts += 1
        self._open.add(question)

    def _patterns(self, predicate: NamedNode, questions: list[Question]) -> Iterator[str]:
        self._rounds[predicate] += 1
        if self._rounds[predicate] > _LONGEST_CHASE or any(term is None for _, _, term in questions):
            self._whole.add(predicate)
            yield f"?s {predicate} ?o ."
            return
        for side, variable in ((False, "s"), (True, "o")):
            names = (t for _, backwards, t in questions if backwards == side and type(t) is NamedNode)
            yield from lookups.by_names(variable, names, predicate)
        yield from lookups.by_values((t for _, _, t in questions if type(t) is Literal), predicate)

    def _fetch_blanks(self) -> None:
        sites = [site for site in self.sites if (site.blank_wanted & site.held) - site.blank_held]
        for site in sites:
            site.blank_held |= site.blank_wanted & site.held
        requests = [(site, partial(site.blank_triples, site.blank_held)) for site in sites]
        for site, quads in zip(sites, self.in_parallel(requests), strict=True):
            self.labelling += 1
            self.fetched.remove_graph(site.blank_graph)
            self._keep(quads)
            ends = (term for quad in quads for term in (quad.subject, quad.object))
            self._homes.update((term, site) for term in ends if type(term) is BlankNode)

    def _keep(self, quads: list[Quad]) -> None:
        stored = Store()  # which spells literals as any store of ours does
        stored.extend(quads)
        for quad in stored:
            if type(value := quad.object) is Literal:
                self._spellings.setdefault(canonical(value), set()).add(value)
        self.fetched.extend(quads)
