"""The clauses and qualifiers that become annotations."""

import re
from typing import Final

from owlk_store.formats.obo import grammar as g
from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.ids import Ids, Unreadable
from owlk_store.formats.obo.lines import Clause, Qualifiers, Quoted, Xref
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import Annotation
from owlk_store.owl.vocabulary import RDF

Annotations = tuple[Annotation, ...]

_BOOLEANS: Final = frozenset(tag for tag, shape in g.STANZAS["Typedef"].items() if shape == (g.BOOLEAN,))
_REFERENCES: Final = ("subset", "replaced_by", "consider")
_LANGUAGE_TAG: Final = re.compile(r"[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*")
_XREF: Final = v.property_of("xref")


class Remarks:
    def __init__(self, ids: Ids) -> None:
        self._ids = ids
        #: For each synonym type, the scope of the synonyms that give none.
        self.scopes: dict[str, str] = {}

    def of_qualifiers(self, qualifiers: Qualifiers) -> Annotations:
        if not qualifiers:
            return ()
        return tuple(Annotation((), self._qualifier(name), v.string(text)) for name, text in qualifiers)

    def of_clause(self, clause: Clause, shapes: dict[str, g.Shape]) -> Annotation:
        """What a clause says, with the annotations that its cross-references and qualifiers give it."""
        tag, values, qualifiers = clause.tag, clause.values, clause.qualifiers
        prop, inner = v.property_of(tag), []
        value: str | m.Literal = m.Literal(values[0], v.STRING)
        if tag == "name" or tag not in shapes:
            pass
        elif tag == "xref":
            inner = self._description(values[1])
        elif tag in ("property_value", "relationship"):
            prop, value = m.AnnotationProperty(self._ids[values[0]]), self._value(*values[1:])
        elif tag.endswith("synonym"):
            _, scope, kind, xrefs = values
            scope = scope or tag.removesuffix("synonym")[:-1].upper() or self.scopes.get(kind, "RELATED")
            prop, inner = v.SCOPES[scope], self._xrefs(xrefs)
            if kind is not None:
                inner.append(Annotation((), v.property_of("has_synonym_type"), self._ids[kind]))
        elif shapes[tag][-1] is g.XREFS:
            inner = self._xrefs(values[1])
        elif tag in _REFERENCES:
            value = self._ids[values[0]]
        elif tag in _BOOLEANS:
            value = m.Literal(values[0], v.BOOLEAN)
        elif len(values) > 1:
            value = v.string(" ".join(filter(None, values)))
        if qualifiers:
            value, qualifiers = _with_language(value, qualifiers)
            inner += self.of_qualifiers(qualifiers)
        return Annotation(tuple(inner), v.property_of("comment") if tag == "remark" else prop, value)

    def _qualifier(self, name: str) -> m.AnnotationProperty:
        return m.AnnotationProperty(self._ids[name]) if ":" in name else v.property_of(name)

    def _value(self, word: str, datatype: str | None = None) -> str | m.Literal:
        if datatype is None:
            return v.string(word) if isinstance(word, Quoted) else self._ids[word]
        iri = self._ids[datatype]
        if ":" not in datatype or iri in (RDF + "langString", RDF + "dirLangString"):
            raise Unreadable(f"expected a datatype such as xsd:string, found {datatype!r}", datatype)
        return m.Literal(word, iri)

    def _description(self, text: str | None) -> list[Annotation]:
        return [] if text is None else [Annotation((), v.property_of("name"), v.string(text))]

    def _xrefs(self, xrefs: list[Xref] | None) -> list[Annotation]:
        return [
            Annotation((*self._description(text), *self.of_qualifiers(qualifiers)), _XREF, v.string(name))
            for name, text, qualifiers in xrefs or ()
        ]


def _with_language(value: str | m.Literal, qualifiers: Qualifiers) -> tuple[str | m.Literal, Qualifiers]:
    language = dict(qualifiers).get(v.LANGUAGE)
    if language is None or isinstance(value, str) or value.datatype != v.STRING:
        return value, qualifiers
    if not _LANGUAGE_TAG.fullmatch(language):
        raise Unreadable(f"expected a language tag such as en, found {language!r}", v.LANGUAGE)
    others = tuple(pair for pair in qualifiers if pair[0] != v.LANGUAGE)
    return m.Literal(value.lexical, RDF + "langString", language.lower()), others
