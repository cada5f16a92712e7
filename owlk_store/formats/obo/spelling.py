"""Texts, identifiers and annotations as a line spells them."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Final

from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.grammar import SCOPE, STANZAS, TEXT, XREFS, Shape
from owlk_store.formats.obo.ids import Ids
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import Annotation

_LETTERS: Final = {"\n": "n", "\t": "t", " ": "W", "\r": "r", "\f": "f"}
_TAGS: Final = {iri: tag for tag, iri in v.RENAMED.items()}
_SCOPES: Final = {prop.iri: scope for scope, prop in v.SCOPES.items()}
_XREF: Final = v.property_of("xref")
_LABEL: Final = v.property_of("name")
_SYNONYM_TYPE: Final = v.property_of("has_synonym_type")


def _escaper(more: str) -> Callable[[str], str]:
    pattern = re.compile(rf"[\\\n\t\r\f]|{more}")
    return partial(pattern.sub, lambda match: "\\" + _LETTERS.get(match[0], match[0]))


text: Final = _escaper(r"[!{]|\A[ \xa0]|[ \xa0]\Z")
word: Final = _escaper(r'[ \xa0!{"\[]')
_inside_quotes: Final = _escaper('"')
_xref: Final = _escaper(r'[ \xa0!{"]')
_listed: Final = _escaper(r'[ \xa0{",\[\]]')
_qualifier: Final = _escaper(r'[ \xa0=,{}"]')


def quoted(value: str) -> str:
    return f'"{_inside_quotes(value)}"'


def tag_of(prop: m.AnnotationProperty) -> str | None:
    if prop.iri in _SCOPES:
        return "synonym"
    local = prop.iri.removeprefix(v.OBO_IN_OWL)
    return _TAGS.get(prop.iri) or (local if v.property_of(local) == prop else None)


def is_plain(value: object) -> bool:
    return isinstance(value, m.Literal) and value.datatype == v.STRING


class Unspellable(Exception):
    """No line can say this."""


class Speller:
    def __init__(self, ids: Ids, names: dict[str, str | None]) -> None:
        self._ids = ids
        #: By IRI. It starts with those that are not the ones that `ids` would choose.
        self._names = names

    def name(self, iri: str) -> str | None:
        if iri not in self._names:
            self._names[iri] = self._ids.name_of(iri)
        return self._names[iri]

    def id(self, thing: object) -> str:
        """The identifier of an entity or an IRI."""
        iri = thing if isinstance(thing, str) else getattr(thing, "iri", None)
        if iri is None or (name := self.name(iri)) is None:
            raise Unspellable
        return word(name)

    def qualifiers(self, annotations: Iterable[Annotation], *first: tuple[str, str]) -> str:
        pairs = [*first, *sorted(map(self._pair, annotations))]
        written = ", ".join(f"{name}={quoted(value)}" for name, value in pairs)
        return f" {{{written}}}" if pairs else ""

    def remark(self, tag: str, remark: Annotation, shapes: dict[str, Shape]) -> str:
        """An annotation as a line with this tag."""
        value, rest, shape = remark.value, list(remark.annotations), shapes[tag]
        if isinstance(value, m.AnonymousIndividual):
            raise Unspellable
        lexical = value if isinstance(value, str) else value.lexical
        if tag == "property_value":
            words = [self.id(remark.property), self.id(value) if isinstance(value, str) else quoted(lexical)]
            if isinstance(value, m.Literal):
                words.append(self.id(v.STRING if value.language else value.datatype))
        elif isinstance(value, str):
            words = [self.id(value)]
        elif shape[-1] is XREFS:
            words = [quoted(lexical)]
            if SCOPE in shape:
                words.append(_SCOPES[remark.property.iri])
                words += [self.id(one.value) for one in _take(rest, _SYNONYM_TYPE, 1)]
            words.append(f"[{', '.join(sorted(map(self._listed, _take(rest, _XREF, len(rest)))))}]")
        elif tag == "xref":
            words = [_xref(lexical), *self._description(rest)]
        else:
            words = [text(lexical) if shape == (TEXT,) else word(lexical)]
        language = [(v.LANGUAGE, value.language)] if isinstance(value, m.Literal) and value.language else []
        return f"{tag}: {' '.join(words)}{self.qualifiers(rest, *language) if rest or language else ''}"

    def _pair(self, remark: Annotation) -> tuple[str, str]:
        tag = tag_of(remark.property)
        if tag is None or (tag in STANZAS["Term"] and tag not in ("comment", "xref")):
            tag = self._ids.name_of(remark.property.iri, unprefixed=False)
        if tag is None:
            raise Unspellable
        return _qualifier(tag), _lexical(remark)

    def _description(self, annotations: list[Annotation]) -> list[str]:
        return [quoted(_lexical(one)) for one in _take(annotations, _LABEL, 1)]

    def _listed(self, xref: Annotation) -> str:
        rest = list(xref.annotations)
        return " ".join([_listed(_lexical(xref)), *self._description(rest)]) + self.qualifiers(rest)


def _lexical(remark: Annotation) -> str:
    if not isinstance(remark.value, m.Literal):
        raise Unspellable
    return remark.value.lexical


def _take(annotations: list[Annotation], prop: m.AnnotationProperty, most: int) -> list[Annotation]:
    """Remove the first of those that have this property."""
    taken = [one for one in annotations if one.property == prop][:most]
    gone = set(map(id, taken))
    annotations[:] = [one for one in annotations if id(one) not in gone]
    return taken
