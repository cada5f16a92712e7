"""An XML file as a tree of elements that know their places."""

import re
from collections.abc import Callable, Iterator
from typing import Final

from owlk_store.formats.document import Source
from owlk_store.formats.safe_xml import SafeXml
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE

#: Elements nest no deeper than this unless a reader asks for more, so it may recurse over them.
DEEPEST: Final = 200
#: How the key of an attribute starts if it is written `xml:...`, or, on the root, `xmlns:...`.
XML: Final = "http://www.w3.org/XML/1998/namespace}"
XMLNS: Final = "http://www.w3.org/2000/xmlns/}"

_SEPARATOR: Final = "}"


class Element:
    """`name` is the local name. An attribute in a namespace has the key `namespace}name`."""

    __slots__ = ("attributes", "children", "column", "line", "name", "namespace", "text")

    def __init__(self, namespace: str, name: str, attributes: dict[str, str], line: int, column: int) -> None:
        self.namespace = namespace
        self.name = name
        self.attributes = attributes
        self.line = line
        self.column = column
        self.children: list[Element] = []
        #: All the text that is directly inside, with its white space.
        self.text = ""

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def find_all(self, path: str) -> list["Element"]:
        """The elements at a path of local names, such as `Facts/Fact`. A step `*` fits any name."""
        found = [self]
        for step in path.split("/"):
            found = [child for parent in found for child in parent.children if step in (child.name, "*")]
        return found

    def find(self, path: str) -> "Element | None":
        return next(iter(self.find_all(path)), None)

    def walk(self) -> Iterator["Element"]:
        """This element and all below it, in the order of the file."""
        waiting = [self]
        while waiting:
            element = waiting.pop()
            yield element
            waiting += reversed(element.children)


Take = Callable[[Element, Element], None]


def parse_xml(source: Source, take: Take | None = None, deepest: int = DEEPEST) -> Element:
    """The root element.

    If there is a `take`, it is called with the root and each child of the root as that child ends,
    and the child is not kept, so that a long file is never in memory as a tree.
    """
    return _TreeBuilder(source, take, deepest).run()


class _TreeBuilder(SafeXml):
    def __init__(self, source: Source, take: Take | None, deepest: int) -> None:
        super().__init__(source, _SEPARATOR)
        self._take = take
        self._deepest = deepest
        self._namespaces: dict[str, str] = {}
        self._top = Element("", "", {}, 0, 0)
        self._open = [self._top]
        self._texts: list[list[str]] = [[]]
        self._names: dict[str, tuple[str, str]] = {}
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.StartNamespaceDeclHandler = self._declare_namespace

    def run(self) -> Element:
        content = self._source.content
        # The declaration may come after blank lines, and name an encoding that the text no longer has.
        if found := re.match(rb"\s*<\?xml\s[^>]*\?>", content):
            content = re.sub(rb"[^\r\n]", b" ", found[0]) + content[found.end() :]
        self._parse(content)
        return self._top.children[0]

    def _innermost(self) -> tuple[str, int] | None:
        return (self._open[-1].name, self._open[-1].line) if len(self._open) > 1 else None

    def _declare_namespace(self, prefix: str | None, iri: str | None) -> None:
        if iri and len(iri) > MAX_NAMESPACE:
            raise self._past_limit(LONG_NAMESPACE)
        if prefix and iri and len(self._open) == 1:
            self._namespaces[XMLNS + prefix] = iri

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        names = self._names.get(tag)
        if names is None:
            names = self._names[tag] = tag.rpartition(_SEPARATOR)[::2]
        line, column = self._parser.CurrentLineNumber, self._parser.CurrentColumnNumber + 1
        self._enter(names[1], len(self._open) - 1, self._deepest)
        if len(self._open) == 1:
            attributes |= self._namespaces
        self._open.append(Element(names[0], names[1], attributes, line, column))
        self._texts.append([])

    def _characters(self, text: str) -> None:
        self._texts[-1].append(text)

    def _end(self, _: str) -> None:
        element = self._open.pop()
        element.text = "".join(self._texts.pop())
        if self._take is not None and len(self._open) == 2:
            self._take(self._open[1], element)
        else:
            self._open[-1].children.append(element)
