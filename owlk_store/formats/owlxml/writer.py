"""Writing OWL/XML, in the order and with the forms of the functional syntax."""

from collections.abc import Iterable
from itertools import groupby
from typing import IO, Any, Final

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.escapes import NOT_XML, XML_TEXT
from owlk_store.formats.functional.rendering import Renderer, form_of
from owlk_store.formats.functional.writer import SECTIONS, sorted_rows
from owlk_store.formats.owlxml.elements import NAMED
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.to_rdf.extras import Annotation, Atom
from owlk_store.owl.vocabulary import OWL, XSD

_NAMED: Final = frozenset(NAMED.values())
_INDENT: Final = "    "
_REASON: Final = "a literal has a control character, which XML cannot hold"


def write_owlxml(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        elements = _Elements(prefixes, left_out)
        rows = sorted_rows(ontology, elements.text)
        annotations = sorted(map(elements.text, ontology.annotations))
        names = {"ontologyIRI": ontology.iri, "versionIRI": ontology.iri and ontology.version_iri}
        header = "".join(f'\n{_INDENT} {key}="{_escaped(iri)}"' for key, iri in names.items() if iri)
        parts = [f'<?xml version="1.0" encoding="UTF-8"?>\n<Ontology xmlns="{OWL}"{header}>\n']
        for prefix, iri in elements.names.prefixes().items():
            parts.append(f'{_INDENT}<Prefix name="{prefix}" IRI="{_escaped(iri)}"/>\n')
        parts += [f"{_INDENT}<Import>{_escaped(iri)}</Import>\n" for iri in ontology.imports]
        parts += annotations
        for rank, section in groupby(rows, lambda row: row[0]):
            parts.append(f"\n{_INDENT}<!-- {list(SECTIONS.values())[rank]} -->\n")
            parts += [row[-1] for row in section]
        output.writelines(part.encode() for part in [*parts, "</Ontology>\n"])
    return left_out


def _escaped(text: str) -> str:
    """Also fit for an attribute if it is an IRI, which has no quotes."""
    return text.translate(XML_TEXT)


class _Elements:
    def __init__(self, prefixes: dict[str, str], left_out: list[LeftOut]) -> None:
        self.names = Renderer(prefixes)
        self._messages = Renderer(prefixes)
        self._left_out = left_out

    def text(self, thing: m.Axiom | Annotation, annotations: tuple[Annotation, ...] = ()) -> str:
        """A child of the root, without what XML cannot hold."""
        text = self._lines(thing, annotations)
        if not NOT_XML.search(text):
            return text
        shown = self._messages.text(thing)
        if NOT_XML.search(shown):
            self._leave_out(shown)
            return ""
        kept = []
        for annotation in annotations:
            remark = self._messages.text(annotation)
            if NOT_XML.search(remark):
                self._leave_out(f"{remark} on {shown}")
            else:
                kept.append(annotation)
        return self._lines(thing, tuple(kept))

    def _leave_out(self, what: str) -> None:
        self._left_out.append(LeftOut(NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04X}", what), _REASON))

    def _lines(self, thing: object, annotations: tuple[Annotation, ...]) -> str:
        lines: list[str] = []
        stack: list[tuple[int, Any]] = [(1, thing)]  # an element to write, or an end tag in a list
        while stack:
            depth, top = stack.pop()
            if type(top) is tuple:
                stack += [(depth, part) for part in reversed(top)]
            elif top is not None:
                line = top[0] if type(top) is list else self._terminal(top)
                if line is None:
                    name, attribute, parts = self._opened(top)
                    stack += (depth, [f"</{name}>"]), (depth + 1, (annotations if depth == 1 else (), parts))
                    line = f"<{name}{attribute}>"
                lines.append(f"{_INDENT * depth}{line}\n")
        return "".join(lines)

    def _reference(self, iri: str) -> str:
        short = self.names.name(iri)
        return f' IRI="{_escaped(iri)}"' if short[0] == "<" else f' abbreviatedIRI="{short}"'

    def _terminal(self, thing: Any) -> str | None:
        kind = type(thing)
        if kind in _NAMED:
            return f"<{kind.__name__}{self._reference(thing.iri)}/>"
        if kind is str:
            short = self.names.name(thing)
            if short[0] == "<":
                return f"<IRI>{_escaped(thing)}</IRI>"
            return f"<AbbreviatedIRI>{short}</AbbreviatedIRI>"
        if kind is m.Literal:
            attribute = (
                "" if thing.datatype == XSD + "string" else f' datatypeIRI="{_escaped(thing.datatype)}"'
            )
            if thing.language:
                attribute = f' xml:lang="{thing.language}"'
            return f"<Literal{attribute}>{_escaped(thing.lexical)}</Literal>"
        if kind is m.AnonymousIndividual:
            return f'<AnonymousIndividual nodeID="{thing.node_id}"/>'
        return None

    def _opened(self, thing: Any) -> tuple[str, str, tuple[object, ...]]:
        """The name, the attribute and the children of an element that holds others."""
        if isinstance(thing, m.Declaration):
            return "Declaration", "", (thing.entity,)
        if isinstance(thing, m.HasKey | m.ICAssertion):
            name = getattr(thing, "name", None)
            properties = tuple(sorted(thing.properties, key=lambda one: isinstance(one, m.DataProperty)))
            return type(thing).__name__, self._reference(name) if name else "", (thing.on_class, properties)
        if isinstance(thing, m.DatatypeRestriction):
            return "DatatypeRestriction", "", (thing.datatype, *(_Facet(*pair) for pair in thing.facets))
        if isinstance(thing, _Facet):
            return "FacetRestriction", f' facet="{_escaped(thing.iri)}"', (thing.value,)
        if isinstance(thing, Atom) and isinstance(thing.predicate, str):
            return "BuiltInAtom", f' IRI="{_escaped(thing.predicate)}"', thing.arguments
        form = form_of(thing)
        if form.keyword.endswith("Cardinality"):
            return form.keyword, f' cardinality="{form.parts[0]}"', form.parts[1:]
        return form.keyword, "", form.parts


class _Facet:
    def __init__(self, iri: str, value: m.Literal) -> None:
        self.iri = iri
        self.value = value
