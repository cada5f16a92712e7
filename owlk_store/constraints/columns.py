"""Who may break a key with many instances, found from one scan for its class and one for each property.

Oxigraph writes a scan as TSV several times faster than it joins and groups, and equal terms have equal text.
So the join is made here on bytes, and terms are made only for the few that stand out.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import compress
from typing import Final

from pyoxigraph import Literal, NamedNode, QueryResultsFormat, QuerySolutions, parse_query_results

from owlk_store.constraints.terms import STRING, Term, canonical, why_ill_typed
from owlk_store.owl.vocabulary import XSD

#: An IRI, a blank node, a triple, a plain string or an integer: sound, and in its only stored spelling.
_USUAL: Final = re.compile(rb'[<_].*|".*"|0|-?[1-9][0-9]{0,17}')
_INTEGER: Final = NamedNode(XSD + "integer")
_ESCAPES: Final = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r", '"': r"\"", "\\": r"\\"})


def cells(table: bytes, width: int) -> list[bytes]:
    """The cells of a TSV result, row after row. Raises `SyntaxError` if a term has broken the table."""
    found = table.replace(b"\t", b"\n").split(b"\n")[width:-1]
    if len(found) != width * (table.count(b"\n") - 1):
        raise SyntaxError("a term holds a tab or a line break")
    return found


def suspects(instances: list[bytes], tables: Iterable[bytes], missing: bool) -> set[Term]:
    """At least everyone with a part in a violation. Each table has the holders and values of one property.

    Raises `SyntaxError` for a term that cannot be read back, which another program may have stored.
    """
    members = list(dict.fromkeys(instances))
    found: set[bytes] = set()
    columns: list[list[bytes | None]] = []
    several: dict[bytes, list[set[bytes]]] = {}
    for position, table in enumerate(tables):
        pairs = cells(table, 2)
        holders, values = pairs[::2], pairs[1::2]
        respelt, ill_typed = _spellings(values)
        if ill_typed:
            found.update(compress(holders, map(ill_typed.__contains__, values)))
        if respelt:
            values = list(map(respelt.get, values, values))
        one = dict(zip(holders, values, strict=True))
        if len(one) < len(holders):
            for holder, value in zip(holders, values, strict=True):
                if value != one[holder]:
                    held = several.setdefault(holder, [])
                    held += (set() for _ in range(position + 1 - len(held)))
                    held[position].add(value)
        column = list(map(one.get, members))
        if missing and not all(column):
            found.update(member for member, value in zip(members, column, strict=True) if value is None)
        columns.append(column)
    tuples = list(zip(*columns, strict=True))
    counts = Counter(tuples)
    if len(counts) < len(tuples):
        shared = {each for each, count in counts.items() if count > 1 and all(each)}
        found.update(compress(members, map(shared.__contains__, tuples)))
    if several:
        found.update(_near(several, members, columns))
    return set(_terms(found))


def _near(
    several: dict[bytes, list[set[bytes]]], members: list[bytes], columns: list[list[bytes | None]]
) -> Iterable[bytes]:
    """Those with further values, and whoever has for each property a value that one of them has."""
    chosen = list(map(several.__contains__, members))
    tests = []
    for position, column in enumerate(columns):
        values = set(compress(column, chosen))
        for member in compress(members, chosen):
            values.update(*several[member][position : position + 1])
        tests.append(map(values.__contains__, column))
    return compress(members, map(all, zip(*tests, strict=True)))


def _spellings(values: list[bytes]) -> tuple[dict[bytes, bytes], set[bytes]]:
    """One text for the literals that have one value, and the texts of those that are ill-typed."""
    unusual = [text for text in set(values) if not _USUAL.fullmatch(text)]
    respelt, ill_typed = {}, set()
    first: dict[Literal, bytes] = {}
    for text, term in zip(unusual, _terms(unusual), strict=True):
        assert isinstance(term, Literal)
        if why_ill_typed(term) is not None:
            ill_typed.add(text)
        value = canonical(term)
        if (usual := first.setdefault(value, _usual_text(value) or text)) != text:
            respelt[text] = usual
    return respelt, ill_typed


def _usual_text(value: Literal) -> bytes | None:
    """The text that a scan would give for this literal, if it is one that `_USUAL` passes over."""
    if value.datatype == _INTEGER and _USUAL.fullmatch(text := value.value.encode()):
        return text
    if value.datatype == STRING:
        return b'"%s"' % value.value.translate(_ESCAPES).encode()
    return None


def _terms(texts: Collection[bytes]) -> list[Term]:
    rows = parse_query_results(b"\n".join([b"?term", *texts, b""]), QueryResultsFormat.TSV)
    assert isinstance(rows, QuerySolutions)
    return [row[0] for row in rows]
