"""An ontology as plain maps, lists and strings. What has a frame goes in it, and all is sorted."""

import re
from collections.abc import Mapping
from typing import Any, Final

from owlk_store.formats.document import LeftOut
from owlk_store.formats.functional.rendering import Renderer as Describer
from owlk_store.formats.manchester.rendering import Renderer, Unwritable
from owlk_store.formats.sof import vocabulary as v
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation, Rule
from owlk_store.owl.vocabulary import XSD

Annotations = tuple[Annotation, ...]

_HOMES: Final = {section.entity: name for name, section in v.SECTIONS.items()}
_OF_DATA: Final = {data: kind for kind, data in v.ON_DATA.items() if kind is not m.ObjectPropertyDomain}
#: For each type of axiom, its section and its key there: the first entry of the last section that has one.
_ENTRIES: Final = {
    entry.axiom: (name, key)
    for name, section in v.SECTIONS.items()
    for key, entry in reversed(section.entries.items())
}
#: The same for axioms outside any frame.
_GROUPS: Final = {
    v.SECTIONS[collection.section].entries[entry].axiom: (name, key)
    for name, collection in v.COLLECTIONS.items()
    for key, entry in collection.keys.items()
}
#: A number that keeps its spelling in the hands of any reader of JSON or YAML.
_PLAIN_INTEGER: Final = re.compile(r"0|-?[1-9][0-9]{0,14}")


def layout(ontology: AnnotatedOntology, prefixes: Mapping[str, str]) -> tuple[dict[str, Any], list[LeftOut]]:
    pages, describer, left_out = _Layout(ontology, prefixes), Describer(prefixes), []
    # Annotation assertions come last, when it is known which names have frames.
    for index, axiom in sorted(
        enumerate(ontology.axioms), key=lambda one: type(one[1]) is m.AnnotationAssertion
    ):
        try:
            pages.add(axiom, ontology.axiom_annotations.get(index, ()))
        except Unwritable as error:
            left_out.append(LeftOut(describer.text(axiom), str(error)))
    document = pages.document(ontology)
    reason = f"its own annotations are nested more than {v.MAX_REMARKS} deep"
    return document, left_out + [
        LeftOut(f"the annotations of {describer.text(one)}", reason) for one in pages.cut
    ]


class _Layout:
    def __init__(self, ontology: AnnotatedOntology, prefixes: Mapping[str, str]) -> None:
        self._renderer = Renderer(prefixes)
        self._frames: dict[str, dict[str, dict[str, Any]]] = {name: {} for name in v.SECTIONS}
        self._collections: dict[str, list[Any]] = {name: [] for name in v.COLLECTIONS}
        self._annotated: dict[str, dict[str, list[Any]]] = {}
        #: The annotations that are written without theirs.
        self.cut: list[Annotation] = []
        declared = {axiom.entity for axiom in ontology.axioms if isinstance(axiom, m.Declaration)}
        #: The data properties that are object properties too, which only OWL Full allows.
        self._doubled = {
            one for one in declared if type(one) is m.DataProperty and m.ObjectProperty(one.iri) in declared
        }

    def _text(self, thing: object) -> str:
        if self._doubled and isinstance(thing, m.ClassExpression):
            self._check_kinds(thing)
        return self._renderer.text(thing)

    def _check_kinds(self, thing: object) -> None:
        waiting = [thing]
        for one in waiting:  # which grows
            if isinstance(one, m.DataProperty) and one in self._doubled:
                raise Unwritable("its data property is an object property too, and would be read as that")
            waiting += one if isinstance(one, tuple) else parts_of(one)

    def _frame(self, section: str, subject: str) -> dict[str, Any]:
        return self._frames[section].setdefault(subject, {})

    def add(self, axiom: m.Axiom, annotations: Annotations) -> None:
        """Raises `Unwritable`, and then has added nothing."""
        parts = parts_of(axiom)
        if isinstance(axiom, m.Declaration):
            frame = self._frame(_HOMES[type(axiom.entity)], self._text(axiom.entity))
            if annotations:
                frame.setdefault("declaration", []).append({"annotations": self._remarks(annotations)})
        elif isinstance(axiom, m.AnnotationAssertion):
            self._remark(axiom, annotations)
        elif isinstance(axiom, Rule):
            raise Unwritable("the Structured Ontology Format has no rules")
        elif isinstance(axiom, m.SubPropertyChainOf):
            item = self._item(self._list(axiom.chain, 1), annotations)
            self._frame("properties", self._text(axiom.sup)).setdefault("subsumes", []).append(item)
        elif isinstance(axiom, m.SubClassOf) and not isinstance(axiom.sub, m.Class):
            item = self._item({self._text(axiom.sub): self._text(axiom.sup)}, annotations)
            self._collections["class axioms"].append(item)
        elif isinstance(parts[0], tuple) and (len(parts[0]) != 2 or not isinstance(parts[0][0], m.Entity)):
            name, key = _GROUPS[type(axiom)]
            self._collections[name].append(self._item({key: self._list(parts[0], 2)}, annotations))
        else:
            self._add_to_frame(_OF_DATA.get(type(axiom), type(axiom)), parts, annotations)

    def _add_to_frame(self, kind: type, parts: tuple[Any, ...], annotations: Annotations) -> None:
        section, key = _ENTRIES[kind]
        shape = v.SECTIONS[section].entries[key].shape
        parts = parts[0] if shape == "pair" else parts[::-1] if shape == "backward" else parts
        subject = self._text(parts[shape == "facts"])
        item: Any
        if shape == "facts":
            item = self._value(parts[2], annotations, spelt_out=parts[0] in self._doubled)
            self._frame(section, subject).setdefault(key, {}).setdefault(self._text(parts[0]), []).append(
                item
            )
            return
        if shape == "flag":
            item = {"annotations": self._remarks(annotations)} if annotations else True
        elif shape == "key":
            self._check_kinds(parts[1])
            item = {"name": self._text(parts[2])} if any(parts[2:]) else {}
            item["properties"] = self._list(parts[1], 1)
            item |= {"annotations": self._remarks(annotations)} if annotations else {}
            item = item if len(item) > 1 else item["properties"]
        else:
            item = self._item(
                self._list(parts[1], 1) if shape == "group" else self._text(parts[1]), annotations
            )
        self._frame(section, subject).setdefault(key, []).append(item)

    def _remark(self, axiom: m.AnnotationAssertion, annotations: Annotations) -> None:
        subject = self._text(axiom.subject)
        frame = next((frames[subject] for frames in self._frames.values() if subject in frames), None)
        remarks = (
            self._annotated.setdefault(subject, {}) if frame is None else frame.setdefault("annotations", {})
        )
        remark = Annotation(annotations, axiom.property, axiom.value)
        remarks.setdefault(self._text(axiom.property), []).append(self._said(remark, 0))

    def _list(self, things: tuple[object, ...], least: int) -> list[str]:
        if len(things) < least:
            raise Unwritable(f"OWL 2 asks for {least} or more in its list")
        return [self._text(one) for one in things]

    def _item(self, value: object, annotations: Annotations) -> object:
        return {"value": value, "annotations": self._remarks(annotations)} if annotations else value

    def _remarks(self, annotations: Annotations, depth: int = 0) -> dict[str, list[Any]]:
        remarks: dict[str, list[Any]] = {}
        for one in annotations:
            remarks.setdefault(self._text(one.property), []).append(self._said(one, depth))
        return _sorted(remarks)

    def _said(self, remark: Annotation, depth: int) -> object:
        fields: dict[str, Any] = self._fields(remark.value) if isinstance(remark.value, m.Literal) else {}
        fields = fields or {"iri": self._text(remark.value)}
        if remark.annotations and depth == v.MAX_REMARKS:
            self.cut.append(Annotation((), remark.property, remark.value))
        elif remark.annotations:
            fields["annotations"] = self._remarks(remark.annotations, depth + 1)
        return fields["value"] if list(fields) == ["value"] else fields

    def _value(self, value: object, annotations: Annotations, spelt_out: bool) -> object:
        fields: dict[str, Any] = (
            self._fields(value, spelt_out) if isinstance(value, m.Literal) else {"value": self._text(value)}
        )
        if annotations:
            fields["annotations"] = self._remarks(annotations)
        return fields if len(fields) > 1 else fields["value"]

    def _fields(self, literal: m.Literal, spelt_out: bool = False) -> dict[str, Any]:
        text, kind = literal.lexical, "" if spelt_out else literal.datatype
        if literal.language:
            return {"value": text, "language": literal.language}
        if kind == XSD + "string":
            return {"value": text}
        if kind == XSD + "integer" and _PLAIN_INTEGER.fullmatch(text):
            return {"value": int(text)}
        if kind == XSD + "boolean" and text in ("true", "false"):
            return {"value": text == "true"}
        return {"value": text, "datatype": self._text(literal.datatype)}

    def document(self, ontology: AnnotatedOntology) -> dict[str, Any]:
        parts: dict[str, Any] = {
            "ontology iri": ontology.iri,
            "version iri": ontology.version_iri,
            "imports": ontology.imports,
            "annotations": self._remarks(ontology.annotations),
            "annotated": {subject: _sorted(self._annotated[subject]) for subject in sorted(self._annotated)},
        }
        for name, frames in self._frames.items():
            keys = ("annotations", "declaration", *v.SECTIONS[name].entries)
            parts[name] = {subject: _tidied(frames[subject], keys) for subject in sorted(frames)}
        parts |= _sorted(self._collections)
        # Even if empty, this key is written: it tells the format.
        return {"namespaces": self._renderer.prefixes()} | {
            key: parts[key] for key in v.DOCUMENT if parts.get(key)
        }


def _sorted(lists: dict[str, list[Any]]) -> dict[str, list[Any]]:
    return {key: sorted(lists[key], key=str) for key in sorted(lists)}


def _tidied(frame: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    entries = {key: frame[key] for key in keys if key in frame}
    for key, value in entries.items():
        entries[key] = (
            _sorted(value) if isinstance(value, dict) else value == [True] or sorted(value, key=str)
        )
    return entries
