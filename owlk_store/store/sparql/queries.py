"""What the store must know of a query before Oxigraph runs it: its form, its dataset, its graphs."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Final

import pyoxigraph
from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.owl.immutable import immutable
from owlk_store.store.graphs import Graph, GraphName
from owlk_store.store.sparql.errors import SparqlSyntaxError
from owlk_store.store.sparql.lexing import Token, tokens
from owlk_store.store.sparql.limits import check_nesting, check_shape
from owlk_store.store.sparql.prologue import Prologue

_SERVICE: Final = re.compile(r"(?i)(?<=servic)e")
_GLUED: Final = re.compile(r"(?i)(?:true|false|distinct|reduced)?(FROM|NAMED|GRAPH)(.*)")
_CACHED_LENGTH: Final = 10_000


@immutable
class Dataset:
    """The graphs to merge into the default graph, and those that GRAPH may read. None means the usual."""

    default: tuple[Graph, ...] | None = None
    named: tuple[GraphName, ...] | None = None


@immutable
class Query:
    """`body` is `text` after its prologue. The offsets in `clauses` are into `body`."""

    text: str
    body: str
    prologue: Prologue
    prefixes: dict[str, str]
    dataset: Dataset = Dataset()
    #: The spans of the FROM clauses.
    clauses: tuple[tuple[int, int], ...] = ()
    #: The graphs that follow GRAPH, or None if a variable does.
    graphs: tuple[NamedNode, ...] | None = ()

    def placed(self, error: SyntaxError) -> SparqlSyntaxError:
        """The error that Oxigraph raised on `body`."""
        return self.prologue.placed(error, self.text, len(self.text) - len(self.body))

    def calls_a_service(self) -> bool:
        """Whether it has a SERVICE clause. Misspell that word everywhere: only the keyword will not parse."""
        misspelt, count = _SERVICE.subn("\u00e9", self.body)
        if not count:
            return False
        prefixes = {_SERVICE.sub("\u00e9", prefix): iri for prefix, iri in self.prefixes.items()}
        try:
            with suppress(RuntimeError):
                pyoxigraph.Store().query(misspelt, base_iri=self.prologue.base, prefixes=prefixes)
        except SyntaxError:
            return True
        return False


def checked_text(text: str) -> str:
    """The text of a request without a byte-order mark, if Oxigraph can take it."""
    if not isinstance(text, str):
        raise TypeError(f"a SPARQL request is a str, not {type(text).__name__}")
    if not text.isascii():
        try:
            text.encode()
        except UnicodeEncodeError as error:
            raise InputError(f"the request is not valid Unicode at character {error.start + 1}") from None
        text = text.removeprefix("\ufeff")
    check_nesting(text)
    return text


def read_query(text: str, prologue: Prologue) -> Query:
    """Outline a query. Its syntax is checked only when it runs."""
    return _cached(text, prologue) if len(text) < _CACHED_LENGTH else _read(text, prologue)


def _read(text: str, prologue: Prologue) -> Query:
    text = checked_text(text)
    prologue, start = prologue.read(text)
    body = text[start:]
    check_shape(text, start, len(text))
    prefixes = prologue.used_in(body)
    lowered = body.lower()
    if "from" not in lowered and "graph" not in lowered:
        return Query(text, body, prologue, prefixes)
    default: list[Graph] = []
    named: list[GraphName] = []
    clauses = []
    graphs: dict[NamedNode, None] = {}
    any_graph = False
    stream = keywords_apart(body, prologue)
    # A name that is missing or does not resolve is a syntax error, which Oxigraph will report.
    with suppress(SyntaxError, StopIteration):
        for token in stream:
            if token.text == "FROM":
                name = next(stream)
                if is_named := name.text == "NAMED":
                    name = next(stream)
                if name.kind in ("iri", "name"):
                    (named if is_named else default).append(prologue.resolve(name.text))
                    clauses.append((token.start, name.end))
            elif token.text == "GRAPH":
                name = next(stream)
                if name.kind in ("iri", "name"):
                    graphs[prologue.resolve(name.text)] = None
                else:
                    any_graph = True
    dataset = Dataset(tuple(default), tuple(named)) if clauses else Dataset()
    return Query(text, body, prologue, prefixes, dataset, tuple(clauses), None if any_graph else (*graphs,))


_cached: Final = lru_cache(maxsize=256)(_read)


def keywords_apart(body: str, prologue: Prologue) -> Iterator[Token]:
    """The tokens, with FROM, NAMED and GRAPH split off what follows: Oxigraph reads `GRAPH:g` as two."""
    for token in tokens(body):
        while (
            token.kind == "word"
            or (token.kind == "name" and token.text.split(":")[0] not in prologue.prefixes)
        ) and (glued := _GLUED.fullmatch(token.text)):
            if not glued[2]:
                token = Token("word", glued[1], token.end - len(glued[1]), token.end)
                break
            middle = token.start + glued.start(2)
            yield Token("word", glued[1].upper(), token.start + glued.start(1), middle)
            token = Token(token.kind, glued[2], middle, token.end)
        yield token
