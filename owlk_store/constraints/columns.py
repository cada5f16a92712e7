"""Who may break a key with many instances, found from one scan for its class and one for each property.

Oxigraph writes a scan as TSV several times faster than it joins and groups, and equal terms have equal text.
So the join is made here on bytes, and terms are made only for the few that stand out.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import compress, filterfalse, repeat
from operator import not_
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode, QueryResultsFormat, QuerySolutions, parse_query_results

from owlk_store.constraints.terms import STRING, Term, canonical, why_ill_typed
from owlk_store.owl.vocabulary import XSD

#: An IRI, a blank node, a triple, a plain string or an integer: sound, and in its only stored spelling.
_USUAL: Final = re.compile(rb'[<_].*|".*"|0|-?[1-9][0-9]{0,17}')
#: Nothing, or a term whose text in a scan is that of `str`, and canonical.
_AS_WRITTEN: Final = re.compile(rb'|<[^<].*|"[ !#-\[\]-~]*"')
_INTEGER: Final = NamedNode(XSD + "integer")
_ESCAPES: Final = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r", '"': r"\"", "\\": r"\\"})


def cells(table: bytes, width: int) -> list[bytes]:
    """The cells of a TSV result, row after row. Raises `SyntaxError` if a term has broken the table."""
    found = table.replace(b"\t", b"\n").split(b"\n")[width:-1]
    if len(found) != width * (table.count(b"\n") - 1):
        raise SyntaxError("a term holds a tab or a line break")
    return found


class Joined:
    """Each table has the holders and values of one property.

    A term that cannot be read back, which another program may have stored, raises `SyntaxError`.
    """

    def __init__(self, instances: list[bytes], tables: Iterable[bytes], missing: bool) -> None:
        self._members = members = list(dict.fromkeys(instances))
        self._found: set[bytes] = set()
        self._several: dict[bytes, list[set[bytes]]] = {}
        self._columns: list[list[bytes]] = []
        for table in tables:
            self._columns.append(column := self._column(table))
            if missing and not all(column):
                self._found.update(compress(members, map(not_, column)))
        tuples = list(map(b"\n".join, zip(*self._columns, strict=True)))
        if len(set(tuples)) < len(tuples):
            counts = Counter(tuples)
            repeated = compress(counts, map((1).__lt__, counts.values()))
            shared = {each for each in repeated if all(each.split(b"\n"))}
            self._found.update(compress(members, map(shared.__contains__, tuples)))
        if self._several:
            self._found.update(_near(self._several, members, self._columns))

    def suspects(self) -> set[Term]:
        """At least everyone with a part in a violation."""
        return set(_terms(self._found))

    def others(self, blanks: bool) -> tuple[list[bytes], list[bytes]]:
        """The other instances that have a tuple, and that tuple as a digest takes it.

        Without `blanks`, a blank node is neither an instance nor a value.
        """
        unfit = (b'"', b"<<") if blanks else (b'"', b"<<", b"_")
        fit = [each[0] in b"<_" and not each.startswith(unfit) for each in self._members]
        if self._found:
            fit = [
                is_fit and each not in self._found for is_fit, each in zip(fit, self._members, strict=True)
            ]
        columns = []
        for column in self._columns:
            unusual = list(filterfalse(_AS_WRITTEN.fullmatch, set(column)))
            respelt = {
                text: b""
                if type(term) is BlankNode and not blanks
                else str(canonical(term) if type(term) is Literal else term).encode()
                for text, term in zip(unusual, _terms(unusual), strict=True)
            }
            columns.append(list(map(respelt.get, column, column)) if respelt else column)
        fit = list(map(all, zip(fit, *columns, strict=True)))
        tuples = compress(zip(*columns, strict=True), fit)
        return list(compress(self._members, fit)), list(map(b"\n".join, tuples))

    def _column(self, table: bytes) -> list[bytes]:
        """One value of each member, or nothing. Further values and ill-typed ones are noted."""
        pairs = cells(table, 2)
        holders, values = pairs[::2], pairs[1::2]
        respelt, ill_typed = _spellings(values)
        if ill_typed:
            self._found.update(compress(holders, map(ill_typed.__contains__, values)))
        if respelt:
            values = list(map(respelt.get, values, values))
        if holders == self._members:  # as when each instance was written in one piece
            return values
        one = dict(zip(holders, values, strict=True))
        if len(one) < len(holders):
            position = len(self._columns)
            for holder, value in zip(holders, values, strict=True):
                if value != one[holder]:
                    held = self._several.setdefault(holder, [])
                    held += [set() for _ in range(position + 1 - len(held))]
                    held[position].add(value)
        return list(map(one.get, self._members, repeat(b"")))


def _near(
    several: dict[bytes, list[set[bytes]]], members: list[bytes], columns: list[list[bytes]]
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
