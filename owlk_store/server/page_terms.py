"""Terms, rows and violations in the JSON that the page draws."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, Final

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, QueryBoolean, QuerySolutions, Triple

from owlk_store.constraints import Violation
from owlk_store.errors import InconsistentError, InputError
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import RDFS
from owlk_store.store import Store
from owlk_store.store.graphs import DEFAULT, INFERRED
from owlk_store.store.results import Result

Json = dict[str, Any]

#: The page is sent at most this many rows of a result, triples of a thing, or violations.
MOST_ROWS: Final = 5000
LABEL: Final = NamedNode(RDFS + "label")
TRIPLE_COLUMNS: Final = ("subject", "predicate", "object")

_SCRIPT_SCHEMES: Final = ("javascript:", "vbscript:", "data:")


def term(value: object, names: Names) -> Json | None:
    """`text` is what is shown. A term with an `id` is a link to its triples."""
    if value is None:
        return None
    shown = {"text": names.term(value), "kind": "literal" if isinstance(value, Literal) else "node"}
    if isinstance(value, BlankNode):
        shown["id"] = str(value)
    elif isinstance(value, NamedNode) and not value.value.lower().startswith(_SCRIPT_SCHEMES):
        shown["id"] = value.value
    return shown


def violations(found: Sequence[Violation], names: Names) -> Json:
    """Errors come first, so that warnings never crowd them out."""
    listed = [
        each.to_json() | {"advice": each.advice, "individuals": [term(i, names) for i in each.individuals]}
        for each in sorted(found, key=lambda each: each.severity != "error")[:MOST_ROWS]
    ]
    return {"violations": listed, "total": len(found)}


def table(store: Store, result: Result, *, mark: bool) -> Json:
    """The first rows of a result. With `mark`, a row that is an inferred triple says so, and which."""
    if isinstance(result, QueryBoolean):
        return {"kind": "boolean", "value": bool(result)}
    kind, columns = "triples", list(TRIPLE_COLUMNS)
    if isinstance(result, QuerySolutions):
        kind, columns = "solutions", [variable.value for variable in result.variables]
    found: list[Any] = list(islice(result, MOST_ROWS + 1))
    names = Names(store.prefixes)
    rows: list[Json] = [{"cells": [term(cell, names) for cell in row]} for row in found[:MOST_ROWS]]
    parts = next((parts for parts in (TRIPLE_COLUMNS, "spo") if set(parts) <= set(columns)), None)
    if mark and parts and store.settings.reasoning != "off":
        places = [columns.index(part) for part in parts]
        for row, cells in zip(rows, found, strict=False):
            triple = [cells[place] for place in places]
            row["inferred"] = _is_inferred(store, *triple)
            if row["inferred"]:
                row["triple"] = str(Triple(*triple))
    return {"kind": kind, "columns": columns, "rows": rows, "more": len(found) > MOST_ROWS}


def thing(store: Store, identifier: str) -> Json:
    """The triples of every graph in which an IRI or a blank node is the subject, predicate or object."""
    try:
        node = BlankNode(identifier[2:]) if identifier.startswith("_:") else NamedNode(identifier)
    except ValueError as error:
        raise InputError(f"{identifier!r} is neither an IRI nor a blank node: {error}") from None
    names = Names(store.prefixes)
    label = next((q.object.value for q in store.quads(node, LABEL) if isinstance(q.object, Literal)), None)
    answer: Json = {"term": term(node, names), "label": label}
    inferred = True
    try:
        store.quads(node, inferred=True)
    except InconsistentError:
        inferred = False
        answer["warnings"] = ["the store is inconsistent, so only asserted triples are shown"]
    for place, role in enumerate(TRIPLE_COLUMNS):
        pattern: list[Any] = [node if other == role else None for other in TRIPLE_COLUMNS]
        possible = role != "predicate" or isinstance(node, NamedNode)
        answer[role] = _quads(store.quads(*pattern, inferred=inferred) if possible else (), place, names)
    return answer


def _quads(quads: Iterable[Quad], left_out: int, names: Names) -> Json:
    found = list(islice(quads, MOST_ROWS + 1))
    rows = [
        {
            "cells": [term(cell, names) for place, cell in enumerate(quad.triple) if place != left_out],
            "inferred": quad.graph_name == INFERRED,
            **({"triple": str(quad.triple)} if quad.graph_name == INFERRED else {}),
            "graph": None if quad.graph_name in (DEFAULT, INFERRED) else term(quad.graph_name, names),
        }
        for quad in sorted(found[:MOST_ROWS], key=str)
    ]
    return {"rows": rows, "more": len(found) > MOST_ROWS}


def _is_inferred(store: Store, subject: Any, predicate: Any, value: Any) -> bool:
    if not (isinstance(subject, NamedNode) and isinstance(predicate, NamedNode)) or value is None:
        return False
    try:
        return any(True for _ in store.quads(subject, predicate, value, INFERRED))
    except InconsistentError:  # The query read asserted graphs alone.
        return False
