"""JSON to a tree. `json` keeps no places, and YAML's parser refuses some JSON, such as surrogate pairs."""

import json
import re
from collections.abc import Callable
from typing import Final

from owlk_store.formats.scanning import Fault
from owlk_store.formats.sof.tree import MAX_NESTING, TOO_DEEP, Map, Node, Sequence, Text, note_repeats

_TOKEN: Final = re.compile(
    r'[ \t\r\n]*+("(?:[^"\\\n]++|\\.)*+"|(?:-?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?(?:[eE][+-]?[0-9]++)?'
    r"|true|false|null)(?![\w.])|[\w.+-]{1,60}|[\s\S]|\Z)"
)
_BARE: Final = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?|true|false")


def json_tree(text: str, repeated: list[Text], report: Callable[[int], None]) -> Node:
    """Adds to `repeated` each key that its map has twice."""
    parser = _Parser(text, repeated, report)
    root = parser.value(1)
    if parser.token:
        raise parser.expected("the end of the file")
    return root


class _Parser:
    def __init__(self, text: str, repeated: list[Text], report: Callable[[int], None]) -> None:
        self._tokens = enumerate(_TOKEN.finditer(text))
        self._repeated = repeated
        self._report = report
        self._advance()

    def _advance(self) -> None:
        count, match = next(self._tokens)
        self.token, self._start = match[1], match.start(1)
        if not count & 0xFFF:
            self._report(self._start)

    def expected(self, what: str) -> Fault:
        odd = {"": "the end of the file", '"': "a string that does not end on its line"}
        found = odd.get(self.token, repr(self.token[:60]))
        return Fault(f"invalid JSON: expected {what}, found {found}", self._start)

    def value(self, depth: int) -> Node:
        token, start = self.token, self._start
        if token == "[" or token == "{":
            if depth > MAX_NESTING:
                raise Fault(TOO_DEEP, start, limit=True)
            return self._container(depth)
        if len(token) > 1 and token[0] == '"':
            node = Text(self._string(), False, start, start + len(token))
        elif token == "null" or _BARE.fullmatch(token):
            node = Text("" if token == "null" else token, True, start, start + len(token))
        else:
            raise self.expected("a value")
        self._advance()
        return node

    def _string(self) -> str:
        try:
            value: str = json.loads(self.token)
            value.encode()
        except json.JSONDecodeError as error:
            problem = error.msg.removesuffix(" at").lower()
            raise Fault(f"invalid JSON: {problem} in a string", self._start + error.pos) from None
        except UnicodeEncodeError:
            raise Fault("invalid JSON: a string has half of a surrogate pair", self._start) from None
        return value

    def _container(self, depth: int) -> Node:
        close = "]" if self.token == "[" else "}"
        sequence, bindings = Sequence([], self._start), Map([], self._start)
        self._advance()
        more = self.token != close
        while more:
            if close == "]":
                sequence.items.append(self.value(depth + 1))
            else:
                bindings.pairs.append((self._key(), self.value(depth + 1)))
            more = self.token == ","
            if more:
                self._advance()
            elif self.token != close:
                raise self.expected(f"',' or '{close}'")
        self._advance()
        note_repeats(bindings, self._repeated)
        return sequence if close == "]" else bindings

    def _key(self) -> Node:
        if len(self.token) < 2 or self.token[0] != '"':
            raise self.expected("a key in double quotes")
        key = self.value(0)
        if self.token != ":":
            raise self.expected("':'")
        self._advance()
        return key
