"""Reading the attributes of elements, with errors that give their place."""

from collections.abc import Mapping
from typing import TypeVar

from owlk_store.errors import InputError
from owlk_store.formats.document import Source
from owlk_store.formats.xml_tree import Element

T = TypeVar("T")


class Attributes:
    def __init__(self, source: Source) -> None:
        self.source = source

    def error(self, element: Element, message: str) -> InputError:
        return self.source.error(message, element.line, element.column)

    def required(self, element: Element, name: str) -> str:
        if not element.get(name).strip():
            raise self.error(element, f"expected the attribute {name} on <{element.name}>")
        return element.get(name).strip()

    def number(self, element: Element, name: str, default: int) -> int:
        text = element.get(name).strip()
        if text and not (text.isascii() and text.isdigit() and len(text) < 19):
            raise self.error(element, f"expected a whole number for {name}, not {text!r}")
        return int(text) if text else default

    def target(self, element: Element, name: str, known: Mapping[str, T], what: str) -> T:
        """What the id in an attribute refers to."""
        id = self.required(element, name)
        if id not in known:
            raise self.error(element, f"expected the id of {what} for {name}, but there is none with {id!r}")
        return known[id]

    def enter(self, element: Element, name: str, known: dict[str, T], thing: T) -> None:
        id = self.required(element, name)
        if id in known:
            raise self.error(element, f"expected a new id for {name}, but {id!r} is taken")
        known[id] = thing


def flag(element: Element, name: str) -> bool:
    return element.get(name).strip().lower() in ("true", "1")
