"""Handing a whole constraint to the one site that it involves. The answer is whom to look into."""

import re
from collections.abc import Collection, Sequence
from functools import partial

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.rules.clauses import Clause, Test
from owlk_store.constraints.rules.sparql import compile_query
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.sites.endpoint import Row
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.fitness import Fitness
from owlk_store.constraints.sites.footprint import Footprint
from owlk_store.constraints.sites.globe import Constraints
from owlk_store.constraints.sites.site import Site
from owlk_store.constraints.sites.transport import QueryRefused
from owlk_store.constraints.sparql.literals import VALUE_CAVEAT
from owlk_store.constraints.sparql.patterns import Style
from owlk_store.constraints.sparql.queries import KeyQueries
from owlk_store.constraints.terms import STRING, TYPE, Term, owl
from owlk_store.owl.rules import Arithmetic

#: For each possible violation of a rule, those of its variables that are bound to IRIs.
Seeds = set[frozenset[tuple[str, Term]]]


class Delegation:
    """Each method gives None if the constraint must be evaluated here, from look-ups."""

    def __init__(self, federation: Federation, constraints: Constraints) -> None:
        self._federation, self._constraints = federation, constraints
        self._fitness = {site: Fitness(site) for site in federation.sites}

    def only_site(self, footprint: Footprint) -> Site | None:
        """The site that has all the data of a constraint, if one has."""
        sites = self._federation.sites
        if len(sites) > 1:
            others = [site for site in sites if site.held.isdisjoint(footprint.predicates)]
            if len(others) < len(sites) - 1:
                return None
            typed = self._federation.in_parallel(
                [(site, partial(site.has_instances, footprint.classes)) for site in others]
            )
            idle = [site for site, has in zip(others, typed, strict=True) if not has]
            sites = [site for site in sites if site not in idle]
        return sites[0] if len(sites) == 1 else None

    def key(self, site: Site, key: CompiledKey, footprint: Footprint, missing: bool) -> set[Term] | None:
        """Everyone who has a part in a violation."""
        aliases = self._has_aliases(site)
        style, words = Style(aliases=aliases, spellings=not site.is_virtuoso), Wording(key.rules, None)
        queries = KeyQueries(key, self._constraints.axioms, words, style)
        duplicate = queries.duplicate()
        dataset = self._dataset(site, footprint, duplicate, queries.caveats)
        if dataset is None:
            return None
        found: set[Term] = set()
        try:
            values = re.findall(r"\?(\w+)", duplicate.rpartition("GROUP BY")[2].partition("\n")[0])
            for *_, count, listed in _run(site, duplicate, [*values, "count", "individuals"], dataset):
                names = listed.value.split(" ") if isinstance(listed, Literal) else []
                if not isinstance(count, Literal) or count.value != str(len(names)):
                    return None
                found.update(map(NamedNode, names))
            others = [queries.multiple(), *[queries.missing()] * missing] if key.is_owlk else []
            for query in others:
                for (individual,) in _run(site, query, ["individual"], dataset):
                    if type(individual) is not NamedNode:
                        return None
                    found.add(individual)
        except (QueryRefused, ValueError):  # The second is for a blank node, which no look-up can name.
            return None
        return found

    def rule(self, site: Site, clause: Clause, footprint: Footprint) -> Seeds | None:
        constraints, aliases = self._constraints, self._has_aliases(site)
        if site.is_virtuoso and not _suits_virtuoso(clause):
            return None
        query = compile_query(
            constraints.book.program,
            clause.rule,
            constraints.axioms,
            aliases=aliases,
            reach=constraints.book.reach,
            spellings=not site.is_virtuoso,
        )
        dataset = self._dataset(site, footprint, query.text, query.caveats)
        if dataset is None:
            return None
        try:
            rows = _run(site, query.text, list(query.columns.values()), dataset)
        except QueryRefused:
            return None
        pairs = (zip(query.columns, row, strict=False) for row in rows)
        return {frozenset((name, term) for name, term in row if type(term) is NamedNode) for row in pairs}

    def _has_aliases(self, site: Site) -> bool:
        return not site.held.isdisjoint(self._constraints.schema.rules.same_as())

    def _dataset(self, site: Site, footprint: Footprint, query: str, caveats: Collection[str]) -> str | None:
        fitness, constraints = self._fitness[site], self._constraints
        if set(caveats) - {VALUE_CAVEAT}:
            return None
        # Virtuoso cannot follow owl:sameAs from everywhere, and loses rows of a union in a subquery.
        if site.is_virtuoso and (self._has_aliases(site) or "UNION {" in query):
            return None
        things = {p for p in footprint.predicates if constraints.axioms.has(p, TYPE, owl("ObjectProperty"))}
        things.update(constraints.schema.rules.same_as(), [TYPE])
        return fitness.dataset(footprint) if fitness.sees_everything(footprint, things) else None


def _suits_virtuoso(clause: Clause) -> bool:
    """It divides integers without a remainder, and loses rows in nested queries and in some negations.

    It also misorders texts, and does not find one that goes beyond ASCII.
    """
    if any(isinstance(goal.predicate, str) or (goal.negated and not goal.needs) for goal in clause.goals):
        return False
    tests = [step for step in clause.steps if isinstance(step, Test)]
    sides = [side for test in tests for side in (test.left, test.right)]
    terms = [*sides, *(slot for goal in clause.goals for slot in goal.slots)]
    return not (
        any(isinstance(side, Arithmetic) for side in sides)
        or any(isinstance(term, Literal) and not term.value.isascii() for term in terms)
        or any(map(_may_order_texts, tests))
    )


def _may_order_texts(test: Test) -> bool:
    constants = (side for side in (test.left, test.right) if isinstance(side, Literal))
    return test.operator[0] in "<>" and all(each.datatype == STRING or each.language for each in constants)


def _run(site: Site, query: str, variables: Sequence[str], dataset: str) -> list[Row]:
    lines = [line for line in query.split("\n") if not line.lstrip().startswith("#")]
    prologue = "".join(line + "\n" for line in lines if line.startswith("PREFIX "))
    body = "\n".join(line for line in lines if not line.startswith("PREFIX "))
    return site.endpoint.select(variables, f"{{ {body} }}", prologue=prologue, dataset=dataset)
