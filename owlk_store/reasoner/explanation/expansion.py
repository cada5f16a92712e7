"""Growing guesses at the part of an ontology that a conclusion rests on."""

from collections.abc import Iterator, Sequence
from itertools import islice

from owlk_store.owl import model as m
from owlk_store.reasoner.explanation.locality import Schema
from owlk_store.reasoner.explanation.neighbourhood import Neighbourhood
from owlk_store.reasoner.explanation.signature import ASSERTIONS, individuals, symbol, symbols

_FIRST = 8
_GROWTH = 4


class Expansion:
    def __init__(
        self, axioms: Sequence[m.Axiom], conclusions: Sequence[m.Axiom], focus: Sequence[str]
    ) -> None:
        self._conclusions = tuple(conclusions)
        self._focus = focus
        self._schema = [axiom for axiom in axioms if not isinstance(axiom, ASSERTIONS)]
        # A declaration says nothing, except that owl:hasKey binds the individuals that have names.
        declared = any(isinstance(axiom, m.HasKey) for axiom in self._schema)
        assertions = [
            axiom
            for axiom in axioms
            if isinstance(axiom, ASSERTIONS) and not isinstance(axiom, m.Declaration)
        ]
        self._declarations = [axiom for axiom in axioms if declared and isinstance(axiom, m.Declaration)]
        self._size = len(assertions) + len(self._schema)
        self._index = Schema(self._schema)
        self._graph = Neighbourhood(assertions, self._schema)

    def guesses(self) -> Iterator[list[m.Axiom]]:
        """Ever larger sets of axioms, the most relevant first in each."""
        seeds = [*map(symbol, individuals(self._conclusions)), *self._focus]
        if not self._conclusions and not seeds:
            seeds = self._graph.suspects()
        limit = _FIRST
        last: list[m.Axiom] = []
        while limit < self._size * _GROWTH:
            nominals = [] if seeds else individuals(tuple(self.module([], limit)))
            starts = seeds[: limit // 2] or [symbol(one) for one in nominals]
            near = list(islice(self._graph.around(starts), limit))
            guess = near + self.module(near, limit)
            if guess != last:
                yield guess
            limit, last = limit * _GROWTH, guess
            if len(near) * _GROWTH > self._size > 1000:
                return  # the next would be about as dear as everything

    def module(self, assertions: Sequence[m.Axiom], limit: int | None = None) -> list[m.Axiom]:
        """The part of the schema that can matter to the conclusions, given these assertions."""
        return self._index.module(symbols((*self._conclusions, *assertions)), limit)

    def everything(self) -> list[m.Axiom]:
        return [*self._graph.by_individual(), *self._schema, *self._declarations]
