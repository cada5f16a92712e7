"""Running expat over a file that may be hostile: nothing outside it is read, and entities are bounded."""

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import Final
from xml.parsers import expat

from owlk_store.errors import LimitError
from owlk_store.formats.document import Source

#: Entities may make a document this many times longer, beyond a first allowance.
ENTITY_FACTOR: Final = 20
ENTITY_ALLOWANCE: Final = 4 << 20
#: Some versions of expat recurse over entities that hold entities.
MAX_ENTITY_DEPTH: Final = 200

_EXPANDED: Final = f"its entities expand the file more than {ENTITY_FACTOR} times, which is the limit"
_REFERENCE: Final = r"&([^\s&;#<>\"']+);"
_BUILT_IN: Final = {"lt", "gt", "amp", "quot", "apos"}
_STEP: Final = 1 << 20


class SafeXml:
    """A subclass sets the handlers of `_parser` for elements and text, and then calls `_parse`."""

    def __init__(self, source: Source, namespace_separator: str | None = None) -> None:
        self._source = source
        self._entities: dict[str, str] = {}
        self._defaults: dict[str, int] = {}  # by element, the length of the attributes that a DTD adds
        self._room = ENTITY_ALLOWANCE + ENTITY_FACTOR * len(source.content)
        self._parser = parser = expat.ParserCreate("utf-8", namespace_separator)
        parser.EntityDeclHandler = self._declare
        parser.AttlistDeclHandler = self._declare_attribute
        parser.EndDoctypeDeclHandler = self._check_entities
        parser.ExternalEntityRefHandler = self._refuse_external

    def _innermost(self) -> tuple[str, int] | None:
        """The name and line of the last element that is still open."""
        raise NotImplementedError

    def _parse(self, content: bytes) -> None:
        try:
            for start in range(0, len(content), _STEP):
                self._parser.Parse(content[start : start + _STEP], False)
                self._source.monitor.check()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            message, unclosed = expat.ErrorString(error.code), self._innermost()
            if "amplification" in message:  # in a default value, which is expanded before the DTD ends
                raise self._source.past_limit(_EXPANDED, error.lineno, error.offset + 1) from None
            if unclosed and message in ("no element found", "mismatched tag"):
                cause = "the file is cut short" if message == "no element found" else message
                message = f"{cause}: <{unclosed[0]}> of line {unclosed[1]} is not closed"
            raise self._source.error(f"invalid XML: {message}", error.lineno, error.offset + 1) from None

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        if not is_parameter:
            self._entities.setdefault(name, value or "")

    def _declare_attribute(self, element: str, name: str, _: str, default: str | None, __: int) -> None:
        if default is not None:
            local = element.rpartition(":")[2]
            self._defaults[local] = self._defaults.get(local, 0) + len(name) + len(default)

    def _enter(self, local_name: str, depth: int, deepest: int) -> None:
        """Hold an element that starts, inside `depth` others, to the limits."""
        if depth >= deepest:
            raise self._past_limit(f"elements are nested more than {deepest:,} deep, which is the limit")
        if self._defaults:
            self._room -= self._defaults.get(local_name, 0)
            if self._room < 0:
                raise self._past_limit(_EXPANDED.replace("entities", "default attributes"))

    def _past_limit(self, message: str) -> LimitError:
        parser = self._parser
        return self._source.past_limit(message, parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)

    def _refuse_external(self, _: object, __: object, location: str | None, ___: object) -> int:
        message = f"the external entity {location!r} is not read. Put its text into the file."
        raise self._source.error(message, self._parser.CurrentLineNumber)

    def _check_entities(self) -> None:
        """Work out what the entities will expand to, before any of them does."""
        source, line = self._source, self._parser.CurrentLineNumber
        limit = ENTITY_ALLOWANCE + ENTITY_FACTOR * len(source.content)
        inner = {name: re.findall(_REFERENCE, value) for name, value in self._entities.items()}
        sizes: dict[str, int] = {}
        depths: dict[str, int] = {}
        try:
            for name in TopologicalSorter(inner).static_order():
                size = len(self._entities.get(name, "")) + sum(sizes[part] for part in inner.get(name, ()))
                sizes[name] = min(size, limit + 1)
                depths[name] = 1 + max((depths[part] for part in inner.get(name, ())), default=0)
                if depths[name] > MAX_ENTITY_DEPTH:
                    message = f"entities are nested more than {MAX_ENTITY_DEPTH} deep, which is the limit"
                    raise source.past_limit(message, line)
        except CycleError as error:
            raise source.error(f"the entity &{error.args[1][0]}; refers to itself", line) from None
        inert = r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
        uses = Counter(re.findall(_REFERENCE, re.sub(inert, "", source.content.decode())))
        for name in uses:
            # Beside an external DTD, which is never read, expat would drop this reference in silence.
            if name not in self._entities and name not in _BUILT_IN:
                place = source.line_at(source.content.find(f"&{name};".encode()))
                raise source.error(f"the entity &{name}; is not declared in the file", place)
        if sum(count * sizes.get(name, 1) for name, count in uses.items()) > limit:
            raise source.past_limit(_EXPANDED, line)
