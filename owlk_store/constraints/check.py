"""The check of a whole store. The compiled queries find who is involved, and the findings are then worded.

The queries are those that users see, fitted to the store: without owl:sameAs where there is none, and with
OWL's own value equality where literals have several spellings. A key that SPARQL cannot express exactly, or
one that is checked with inferences, is evaluated from the same rules directly. For a key with many instances
the parts of the queries are run one by one, and joined in `columns`.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, Final

from pyoxigraph import (
    BlankNode,
    DefaultGraph,
    Literal,
    NamedNode,
    QueryResultsFormat,
    QuerySolution,
    QuerySolutions,
    Store,
)

from owlk_store.constraints import columns
from owlk_store.constraints.findings import duplicates, own_faults, rows_of
from owlk_store.constraints.implied.facts import Facts, is_own
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.notices import notices
from owlk_store.constraints.reasoned import Inferred, with_inferences
from owlk_store.constraints.report import Report
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.sparql.patterns import VALUE_FUNCTION, Style
from owlk_store.constraints.sparql.queries import LABEL_FUNCTION, KeyQueries
from owlk_store.constraints.terms import INFERRED_GRAPH, OWN, Role, Term, canonical, why_ill_typed
from owlk_store.monitor import Monitor
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.names import Names
from owlk_store.owl.rules import read_program
from owlk_store.owl.vocabulary import XSD

#: Beyond this many suspects, reading whole properties beats probing.
MANY: Final = 20_000
#: From this many instances on, scans that are joined here beat the queries that group.
SCANNED = 500
_UNUSUAL_LITERALS: Final = f"""
    SELECT DISTINCT ?value WHERE {{{{
      ?individual {{}} ?value .
      FILTER(isLiteral(?value) && !(isNumeric(?value) && DATATYPE(?value) = <{XSD}integer>)
             && DATATYPE(?value) != <{XSD}string>)
    }}}}"""


def check(
    store: Store,
    schema: Schema,
    missing: str,
    first: bool,
    names: Names | None,
    inferences: Inferred | None,
    monitor: Monitor,
) -> Report:
    facts = Facts(store)
    report = Report(notices=notices(schema, facts, names))
    if not schema.keys:
        return report
    search = Search(store, schema, facts, monitor) if inferences is None else None
    whole = View(facts.whole() if inferences is None else with_inferences(facts, inferences), schema.rules)
    probing = View(facts, schema.rules)
    plain = None if inferences is None else probing
    for key in schema.keys:
        suspects = None if search is None else search.suspects(key, missing != "off")
        view = whole if suspects is None or len(suspects) > MANY else probing
        rows = rows_of(view, key, suspects, monitor)
        findings = [*duplicates(key, rows), *own_faults(key, rows, missing != "off")]
        report.violations += violations_of(
            findings, key, view, missing=missing, names=names, monitor=monitor, plain=plain
        )
        if first and not report.conforms:
            break
    report.violations = errors_first(report.violations)[: 1 if first else None]
    return report


def add_rules(
    report: Report,
    facts: Facts,
    known: Callable[[Facts], Facts] | None,
    closed: Iterable[str],
    first: bool,
    names: Names | None,
    monitor: Monitor,
) -> None:
    """Add the violations of rules to those of keys."""
    program = read_program(facts.matching, closed)
    report.notices += program.unread
    if program:
        from owlk_store.constraints.rules.check import check_rules

        inferred = facts if known is None else known(facts)
        with collector_paused():
            found = check_rules(program, facts, inferred, first, names, monitor)
        merged = errors_first(report.violations + found) if report.violations else found
        report.violations = merged[:1] if first else merged


class Search:
    def __init__(self, store: Store, schema: Schema, facts: Facts, monitor: Monitor) -> None:
        self.store, self.facts, self.monitor = store, facts, monitor
        self.words = Wording(schema.rules, None)
        self.dataset = _asserted(store)
        self.unusual: dict[NamedNode, list[Literal]] = {}
        ends = {
            type(each.object) for name in schema.rules.same_as() for each in facts.matching(predicate=name)
        }
        self.style = Style(aliases=bool(ends), portable=False)
        # A path would join two individuals that are both said to be the same as a literal.
        self.paths_mislead = bool(ends - {NamedNode, BlankNode})

    def suspects(self, key: CompiledKey, missing: bool) -> set[Term] | None:
        """Everyone who has a part in a violation, or None if SPARQL cannot tell."""
        with suppress(SyntaxError):
            if (joined := self.joined(key, missing)) is not None:
                return joined.suspects()
        return self.by_grouping(key, missing)

    def joined(self, key: CompiledKey, missing: bool) -> columns.Joined | None:
        """None if the key has few instances, or scans cannot tell."""
        if self.style.aliases:
            return None
        queries = KeyQueries(key, self.facts, self.words, self.style, ())
        if queries.caveats:
            return None
        tables = map(self.table, queries.scans())
        instances = columns.cells(next(tables), 1)
        if len(instances) < SCANNED:
            return None
        return columns.Joined(instances, tables, missing and key.is_owlk)

    def by_grouping(self, key: CompiledKey, missing: bool) -> set[Term] | None:
        literals = {role: list(self.literals(key, role)) for role in key.roles}
        spelt = [role for role in key.roles if any(canonical(each) != each for each in literals[role])]
        queries = KeyQueries(key, self.facts, self.words, self.style, spelt)
        if queries.caveats or self.paths_mislead:
            return None
        found: set[Term] = set()
        rows, most, incomplete = (
            int(term.value) if term else 0 for term in next(self.run(queries.summary()))
        )
        if most > 1:
            for row in self.run(queries.duplicate()):
                labels = row["individuals"].value.split(" ")
                found.update(BlankNode(each[2:]) if each[:2] == "_:" else NamedNode(each) for each in labels)
        if key.is_owlk and rows > int(next(self.run(queries.instance_count()))[0].value):
            found.update(row["individual"] for row in self.run(queries.multiple()))
        if missing and incomplete:
            found.update(row["individual"] for row in self.run(queries.missing()))
        view = View(self.facts, key.rules)
        for role in key.roles:
            for literal in literals[role]:
                if why_ill_typed(literal) is not None:
                    found.update(self.holders(view, role, literal))
        return found

    def literals(self, key: CompiledKey, role: Role) -> Iterator[Literal]:
        """The values of a role that may be ill-typed, or have another spelling."""
        sources = key.rules.sources(role)
        yield from (supply.value for supply in sources.given if isinstance(supply.value, Literal))
        for name, backwards in sources.stated:
            if not backwards:
                if name not in self.unusual:
                    self.unusual[name] = [row[0] for row in self.run(_UNUSUAL_LITERALS.format(name))]
                yield from self.unusual[name]

    def holders(self, view: View, role: Role, literal: Literal) -> Iterator[Term]:
        sources = view.rules.sources(role)
        for name, backwards in sources.stated:
            yield from () if backwards else self.facts.neighbours(literal, name, True)
        for supply in sources.given:
            yield from view.members(supply.concept) if supply.value == literal else ()

    def run(self, query: str) -> Iterator[QuerySolution]:
        for solution in self.solutions(query):
            self.monitor.check()
            yield solution

    def table(self, query: str) -> bytes:
        return self.solutions(query).serialize(format=QueryResultsFormat.TSV) or b""

    def solutions(self, query: str) -> QuerySolutions:
        self.monitor.check()
        functions: dict[NamedNode, Any] = {
            VALUE_FUNCTION: canonical,
            LABEL_FUNCTION: lambda node: Literal(str(node)) if isinstance(node, BlankNode) else Literal(OWN),
        }
        solutions = self.store.query(query, custom_functions=functions, **self.dataset)
        assert isinstance(solutions, QuerySolutions)
        return solutions


def _asserted(store: Store) -> dict[str, Any]:
    """The arguments that make Oxigraph query all asserted graphs as one."""
    graphs = [graph for graph in store.named_graphs() if not is_own(graph)]
    if not graphs:
        return {}
    if next(store.quads_for_pattern(None, None, None, INFERRED_GRAPH), None) is None:
        return {"use_default_graph_as_union": True}  # the other hidden graphs have predicates of their own
    return {"default_graph": [DefaultGraph(), *graphs]}
