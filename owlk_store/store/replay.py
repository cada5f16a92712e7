"""Reading a draft without writing it, and without copying the store.

One Oxigraph update applies the draft, evaluates the query as a WHERE clause whose rows a custom function
reports, and then fails on purpose. Nothing is committed, so no reader and no crash can see any of it.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Final

import pyoxigraph
from pyoxigraph import NamedNode, QueryResultsFormat, QuerySolutions

from owlk_store.store.draft import Draft
from owlk_store.store.graphs import DEFAULT, RESERVED, Term, is_reserved
from owlk_store.store.results import Result
from owlk_store.store.sparql.lexing import block_end, tokens
from owlk_store.store.sparql.queries import Dataset, Query, keywords_apart
from owlk_store.store.sparql.templates import Row, Template
from owlk_store.store.terms import written
from owlk_store.store.writing import Write

_REPORT: Final = NamedNode(RESERVED + "function:report")
_UNBOUND: Final = NamedNode(RESERVED + "unbound")
_ABORT: Final = f"CREATE GRAPH <{RESERVED}abort>; CREATE GRAPH <{RESERVED}abort>"


class _Unsuited(Exception):
    """The query cannot be put as the WHERE clause of an update."""


def replay(draft: Draft, query: Query, dataset: Dataset) -> Result | None:
    """The answer on the asserted quads as the draft leaves them, or None if it takes a copy to find it."""
    if "service" in query.body.lower() or not all(isinstance(g, NamedNode) for g in draft.dropped):
        return None
    try:
        empty = pyoxigraph.Store().query(query.body, base_iri=query.prologue.base, prefixes=query.prefixes)
    except SyntaxError as error:
        raise query.placed(error) from None
    with suppress(_Unsuited):
        body = _hiding_our_graphs(query)
        if isinstance(empty, QuerySolutions):
            return _solutions(*_select(draft, query, dataset, body))
        if body[:3].upper() == "ASK":
            rows = _select(draft, query, dataset, f"SELECT * {{ SELECT * {body[3:]}\n}} LIMIT 1")[1]
            return pyoxigraph.Store().query("ASK {}" if rows else "ASK { FILTER(false) }")
        _, opening, *_ = tokens(body)
        if body[:9].upper() == "CONSTRUCT" and opening.text == "{":
            end = block_end(body, opening.start)
            template = Template(body[opening.start : end], query.prologue)
            triples = pyoxigraph.Store()
            triples.extend(template.fill(*_select(draft, query, dataset, "SELECT * " + body[end:])))
            return triples.query("CONSTRUCT WHERE { ?s ?p ?o }")
    return None


def _select(draft: Draft, query: Query, dataset: Dataset, select: str) -> tuple[list[str], list[Row]]:
    base, prefixes = query.prologue.base, query.prefixes
    try:
        empty = pyoxigraph.Store().query(select, base_iri=base, prefixes=prefixes)
    except SyntaxError:
        raise _Unsuited from None
    assert isinstance(empty, QuerySolutions)
    variables = [variable.value for variable in empty.variables]
    rows: list[Row] = []

    def report(*terms: Term) -> None:
        rows.append([None if term == _UNBOUND else term for term in terms])

    with_, using = _dataset_clauses(dataset)
    arguments = ", ".join(f"COALESCE(?{variable}, {_UNBOUND})" for variable in variables)
    unused = "?" + "_" * (1 + max(map(len, variables), default=0))
    operations, functions = Write([draft.added], [draft.removed], draft.created, draft.dropped).as_update()
    operations.append(
        f"{with_} INSERT {{ {unused} {unused} {unused} }} {using} "
        f"WHERE {{ {{ {select}\n}} BIND({_REPORT}({arguments}) AS {unused}) }}"
    )
    try:
        draft.base.update(
            ";\n".join([*operations, _ABORT]),
            base_iri=base,
            prefixes=prefixes,
            custom_functions={**functions, _REPORT: report},
        )
    except SyntaxError:
        raise _Unsuited from None
    except RuntimeError as error:
        if f"<{RESERVED}abort>" not in str(error):
            raise
    return variables, rows


def _dataset_clauses(dataset: Dataset) -> tuple[str, str]:
    """The WITH and the USING clauses that give this dataset."""
    default = (DEFAULT,) if dataset.default is None else dataset.default
    if default == (DEFAULT,) and dataset.named is None:
        return "", ""
    graphs = (*default, *(dataset.named or ()))
    if len(default) > 1 or not graphs or not all(type(g) is NamedNode and not is_reserved(g) for g in graphs):
        raise _Unsuited
    if dataset.named is None:
        return f"WITH {default[0]}", ""
    named = dict.fromkeys(dataset.named)
    return "", " ".join([*(f"USING {g}" for g in default), *(f"USING NAMED {g}" for g in named)])


def _hiding_our_graphs(query: Query) -> str:
    """The body without its FROM clauses, and with a filter round each `GRAPH ?g { … }`."""
    body = query.body
    edits = [(start, end, " ") for start, end in query.clauses]
    if "graph" in body.lower():
        edits.extend(_graph_filters(query))
    for start, end, text in sorted(edits, reverse=True):
        body = body[:start] + text + body[end:]
    return body


def _graph_filters(query: Query) -> Iterator[tuple[int, int, str]]:
    stream = keywords_apart(query.body, query.prologue)
    for token in stream:
        if token.text != "GRAPH":
            continue
        name, opening = next(stream), next(stream)
        if name.kind != "variable":
            if is_reserved(query.prologue.resolve(name.text)):
                raise _Unsuited
            continue
        end = block_end(query.body, opening.start)
        if "select" in query.body[opening.start : end].lower():
            raise _Unsuited  # A subquery would read the graph before the filter applies.
        ours = f'COALESCE(STRSTARTS(STR({name.text}), "{RESERVED}"), false)'
        yield token.start, token.start + 1, "{ G"
        yield end - 1, end, f"}} FILTER(!{ours}) }}"


def _solutions(variables: list[str], rows: list[Row]) -> Result:
    lines = ["\t".join("?" + variable for variable in variables)]
    lines += ["\t".join("" if term is None else written(term) for term in row) for row in rows]
    return pyoxigraph.parse_query_results("\n".join(lines) + "\n", QueryResultsFormat.TSV)
