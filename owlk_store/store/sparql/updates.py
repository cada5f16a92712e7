"""An update request as a list of operations, none of which has touched a store."""

import re
from typing import Final, Literal, TypeAlias

import pyoxigraph
from pyoxigraph import NamedNode, Quad

from owlk_store.owl.immutable import immutable
from owlk_store.store.graphs import DEFAULT, Graph
from owlk_store.store.sparql.errors import STOP, SparqlSyntaxError
from owlk_store.store.sparql.lexing import IRI, NAME, SPACE, block_end, operation_end, tokens
from owlk_store.store.sparql.limits import check_shape
from owlk_store.store.sparql.prologue import Prologue
from owlk_store.store.sparql.queries import Dataset, Query, checked_text, read_query
from owlk_store.store.sparql.templates import Template


@immutable
class Data:
    """INSERT DATA or DELETE DATA."""

    insert: bool
    quads: list[Quad]


@immutable
class Modify:
    """DELETE … INSERT … WHERE. `plain` says that inferences cannot matter."""

    delete: Template | None
    insert: Template | None
    where: Query
    dataset: Dataset
    plain: bool = False


@immutable
class Load:
    source: NamedNode
    target: Graph
    silent: bool


@immutable
class Create:
    graph: NamedNode
    silent: bool


@immutable
class Clear:
    """CLEAR, or with `drop` DROP."""

    target: Graph | Literal["NAMED", "ALL"]
    drop: bool
    silent: bool


@immutable
class Transfer:
    verb: str  # ADD, COPY or MOVE
    source: Graph
    target: Graph
    silent: bool


Operation: TypeAlias = Data | Modify | Load | Create | Clear | Transfer

_DATA: Final = re.compile(rf"(?i:(INSERT)|DELETE){SPACE}(?i:DATA)")
_SPACE: Final = re.compile(SPACE)
_GRAPH_NAME: Final = f"{IRI}|{NAME}"


def read_update(text: str, prologue: Prologue) -> tuple[list[Operation], Prologue]:
    """Parse a whole request. Return its operations, and the prologue in force at its end."""
    text = checked_text(text)
    operations: list[Operation] = []
    labels: set[str] = set()
    offset = 0
    while offset < len(text):
        prologue, start = prologue.read(text, offset)
        if start == len(text):
            break
        end = operation_end(text, start)
        if end == start:
            raise SparqlSyntaxError("expected an operation before the semicolon", text, start)
        operation = _read_operation(text, start, end, prologue)
        if isinstance(operation, Data) and (operations or end < len(text)):
            _claim_labels(text, start, end, labels)
        operations.append(operation)
        offset = end + 1
    return operations, prologue


def _read_operation(text: str, start: int, end: int, prologue: Prologue) -> Operation:
    body = text[start:end]
    prefixes = prologue.used_in(body)
    scratch = pyoxigraph.Store()
    data = _DATA.match(body)
    lead = "" if data and data[1] else STOP
    if data is None or "<'" in body:  # Data has no expression, so `check_nesting` has seen all other kinds.
        check_shape(text, start, end)
    try:
        scratch.update(lead + body, base_iri=prologue.base, prefixes=prefixes)
    except RuntimeError:
        pass
    except SyntaxError as error:
        raise prologue.placed(error, text[:end], start, update=True) from None
    if data is None:
        return _Reader(body, prologue).operation()
    if lead:
        scratch.update("INSERT" + body[len("DELETE") :], base_iri=prologue.base, prefixes=prefixes)
    return Data(not lead, list(scratch))


def _claim_labels(text: str, start: int, end: int, claimed: set[str]) -> None:
    if text.find("_:", start, end) < 0:
        return
    labels = {t.text: t.start for t in tokens(text[start:end]) if t.text.startswith("_:")}
    for label, offset in labels.items():
        if label in claimed:
            raise SparqlSyntaxError(f"two operations share the blank node {label}", text, start + offset)
    claimed.update(labels)


class _Reader:
    """Takes apart one operation that Oxigraph has found to be valid."""

    def __init__(self, text: str, prologue: Prologue) -> None:
        self._text = text
        self._prologue = prologue
        self._offset = 0

    def operation(self) -> Operation:
        verb = self._take("LOAD", "CREATE", "CLEAR", "DROP", "ADD", "COPY", "MOVE")
        if not verb:
            return self._modify()
        silent = bool(self._take("SILENT"))
        if verb == "LOAD":
            source = self._iri()
            return Load(source, self._graph() if self._take("INTO") else DEFAULT, silent)
        if verb == "CREATE":
            self._take("GRAPH")
            return Create(self._iri(), silent)
        if verb in ("CLEAR", "DROP"):
            if self._take("NAMED"):
                return Clear("NAMED", verb == "DROP", silent)
            return Clear("ALL" if self._take("ALL") else self._graph(), verb == "DROP", silent)
        origin = self._graph()
        self._take("TO")
        return Transfer(verb, origin, self._graph(), silent)

    def _modify(self) -> Modify:
        graph: Graph = self._iri() if self._take("WITH") else DEFAULT
        delete = insert = None
        if self._take("DELETE"):
            if self._take("WHERE"):
                block = self._block()
                delete = Template(block, self._prologue)
                # With one pattern, a match on an inference deletes nothing.
                return Modify(delete, None, self._where(block), Dataset(), plain=len(delete) == 1)
            delete = Template(self._block(), self._prologue, graph)
        if self._take("INSERT"):
            insert = Template(self._block(), self._prologue, graph)
        default: list[NamedNode] = []
        named: list[NamedNode] = []
        while self._take("USING"):
            (named if self._take("NAMED") else default).append(self._iri())
        self._take("WHERE")
        if default or named:
            dataset = Dataset(tuple(default), tuple(named))
        else:
            dataset = Dataset() if graph == DEFAULT else Dataset((graph,))
        return Modify(delete, insert, self._where(self._block()), dataset)

    def _where(self, block: str) -> Query:
        return read_query("SELECT * " + block, self._prologue)

    def _skip(self) -> int:
        space = _SPACE.match(self._text, self._offset)
        assert space is not None
        self._offset = space.end()
        return self._offset

    def _take(self, *keywords: str) -> str:
        """Read one of the keywords if it is next. Like Oxigraph, ask for no space after it."""
        start = self._skip()
        name = re.compile(_GRAPH_NAME).match(self._text, start)
        if name and name[0].partition(":")[0] in self._prologue.prefixes:
            return ""
        for keyword in keywords:
            if self._text[start : start + len(keyword)].upper() == keyword:
                self._offset += len(keyword)
                return keyword
        return ""

    def _iri(self) -> NamedNode:
        name = re.compile(_GRAPH_NAME).match(self._text, self._skip())
        if name is None:
            raise SparqlSyntaxError("expected an IRI", self._text, self._offset)
        self._offset = name.end()
        return self._prologue.resolve(name[0])

    def _graph(self) -> Graph:
        if self._take("DEFAULT"):
            return DEFAULT
        self._take("GRAPH")
        return self._iri()

    def _block(self) -> str:
        start = self._skip()
        self._offset = block_end(self._text, start)
        return self._text[start : self._offset]
