"""The whole answer of a site to a SELECT query, although the server may cut it short without a word."""

import json
from collections.abc import Sequence
from typing import Any, Final

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.transport import Transport
from owlk_store.constraints.terms import Term
from owlk_store.monitor import Monitor

Row = tuple[Term | None, ...]
#: Virtuoso's labels are the nodes' own identifiers, which hold from one request to the next.
_LASTING: Final = "nodeID://"


class Endpoint(Transport):
    """A blank node that it gives means something only within that one answer."""

    def __init__(self, address: Address, monitor: Monitor) -> None:
        super().__init__(address, monitor)
        #: The most rows that the server has given at once. A shorter answer has met no row limit.
        self._longest = 0

    def any(self, pattern: str) -> bool:
        """Whether a pattern matches. Not an ASK, to which Virtuoso gives a table."""
        return bool(self._rows(f"SELECT (1 AS ?found) WHERE {{ {pattern} }} LIMIT 1", ["found"]))

    def select(
        self,
        variables: Sequence[str],
        pattern: str,
        *,
        prologue: str = "",
        dataset: str = "",
        literals: Sequence[str] = (),
        linked: bool = False,
    ) -> list[Row]:
        """The distinct rows. `literals` are the variables that may be numbers, which must come unrounded.

        `linked`: the blank nodes of the rows must be told apart, which is not possible across pages.
        """
        columns = [f"?{name}" for name in variables] or ["(1 AS ?found)"]
        # Virtuoso rounds a double to six digits unless it is asked for as text, and takes true for 1.
        columns += [
            f'(IF(isNumeric(?{v}), CONCAT(STR(?{v}), " ", STR(DATATYPE(?{v}))), "") AS ?{v}_exactly)'
            for v in literals
        ]
        head, body = f"SELECT DISTINCT {' '.join(columns)}", f"WHERE {{\n{pattern}\n}}"
        query = f"{head} {body}"
        variables = variables or ["found"]
        rows = self._rows(f"{prologue}{head} {dataset}{body}", variables)
        longest, self._longest = self._longest, max(self._longest, len(rows))
        if rows and len(rows) >= longest and (total := self._count(prologue, dataset, query)) > len(rows):
            order = " ".join(f"?{name}" for name in [*variables, *(f"{v}_exactly" for v in literals)])
            # The sort is in a subquery, since Virtuoso refuses a deep offset into a sorted answer.
            ordered = f"{prologue}SELECT {order} {dataset}WHERE {{ {{ {query} ORDER BY {order} }} }}"
            rows = self._pages(ordered, variables, len(rows), total, linked)
        return self._terms(rows, variables)

    def _pages(self, query: str, variables: Sequence[str], size: int, total: int, linked: bool) -> list[Any]:
        found: dict[str, Any] = {}
        offset = 0
        while offset < total:
            page = self._rows(f"{query} LIMIT {size} OFFSET {offset}", variables)
            before = len(found)
            for row in page:
                labels = [str(cell.get("value")) for cell in row.values() if cell.get("type") == "bnode"]
                passing = any(not label.startswith(_LASTING) for label in labels)
                if passing and linked:
                    raise self.failure(
                        f"cuts its answers at {size:,} rows, and has {total:,} triples with blank nodes that"
                        " matter here. They must come in one answer, since their labels hold only within"
                        " it. Raise the server's row limit, or give those nodes IRIs."
                    )
                found[json.dumps([row, passing and offset], sort_keys=True)] = row
            offset += len(page)
            if not page or len(found) - before < len(page):
                break
        if len(found) != total:
            raise self.failure(
                f"counts {total:,} rows in an answer, but gave {len(found):,} in pages of {size:,}. Either"
                " its data changed meanwhile, or it cannot page: try again, or raise its row limit."
            )
        return list(found.values())

    def _count(self, prologue: str, dataset: str, query: str) -> int:
        counting = f"{prologue}SELECT (COUNT(*) AS ?rows) {dataset}WHERE {{ {{ {query} }} }}"
        rows = self._rows(counting, ["rows"])
        try:
            (row,) = rows
            return int(row["rows"]["value"])
        except (ValueError, KeyError, TypeError):
            raise self.failure("did not answer a count with a number") from None

    def _rows(self, query: str, variables: Sequence[str]) -> list[Any]:
        body = self.post(query)
        try:
            answer = json.loads(body)
            rows = answer["results"]["bindings"]
            asked = type(rows) is list and set(variables) <= set(answer["head"]["vars"])
            if asked and all(type(cell) is dict for row in rows for cell in row.values()):
                return list(rows)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            pass
        raise self.failure("answered with something other than the query's results, as SPARQL JSON")

    def _terms(self, rows: list[Any], variables: Sequence[str]) -> list[Row]:
        blanks: dict[str, BlankNode] = {}
        try:
            return [tuple(_term(row, name, blanks) for name in variables) for row in rows]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise self.failure(
                f"answered with a term that is not RDF 1.1: {self._quoted(str(error))}"
            ) from None


def _term(row: dict[str, Any], name: str, blanks: dict[str, BlankNode]) -> Term | None:
    cell = row.get(name)
    if cell is None:
        return None
    kind, value = cell["type"], cell["value"]
    if kind == "uri":
        return NamedNode(value)
    if kind == "bnode":
        return blanks.setdefault(value, BlankNode())
    if kind not in ("literal", "typed-literal"):
        raise ValueError(f"one of the type {kind}")
    if cell.get("xml:lang"):
        return Literal(value, language=cell["xml:lang"])
    if "datatype" not in cell:
        return Literal(value)
    if cell["datatype"].endswith(("#double", "#decimal")):
        value = row.get(name + "_exactly", {}).get("value", "").partition(" ")[0] or value
    return Literal(value, datatype=NamedNode(cell["datatype"]))
