"""An axiom as one line of the functional syntax."""

from collections.abc import Mapping
from typing import Any, Final

from owlk_store.formats.escapes import in_quotes
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.names import Names
from owlk_store.owl.to_rdf.extras import Annotation, Atom, Rule
from owlk_store.owl.vocabulary import LITERAL, PREFIXES, THING, XSD

_ATOMS: Final = {
    "IndividualPropertyAtom": "ObjectPropertyAtom",
    "DatavaluedPropertyAtom": "DataPropertyAtom",
    "BuiltinAtom": "BuiltInAtom",
}
_ENTITIES: Final = frozenset(m.Entity.__args__)
_ANYTHING: Final = (m.Class(THING), m.Datatype(LITERAL))
_STRING: Final = XSD + "string"
_CLOSE: Final = object()


class _Form:
    """A keyword, which may be empty, and what stands in its brackets."""

    __slots__ = ("keyword", "parts")

    def __init__(self, keyword: str, *parts: object) -> None:
        self.keyword = keyword
        self.parts = parts


class Renderer:
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        # The specification fixes what the standard prefixes stand for.
        self._names = Names(dict(sorted({**prefixes, **PREFIXES}.items())))
        self._short: dict[str, str] = {}

    def prefixes(self) -> dict[str, str]:
        """Those that have been used so far."""
        used = {name.partition(":")[0] for name in self._short.values()}
        return {prefix: iri for prefix, iri in self._names.prefixes.items() if prefix in used}

    def name(self, iri: str) -> str:
        short = self._short.get(iri)
        if short is None:
            short = self._names.short(iri)
            short = self._short[iri] = f"<{iri}>" if short.endswith(":") else short
        return short

    def text(self, thing: m.Axiom | Annotation, annotations: tuple[Annotation, ...] = ()) -> str:
        form = form_of(thing)
        words = [form.keyword + "("]
        stack: list[Any] = [_CLOSE, *reversed(form.parts), *reversed(annotations)]
        while stack:
            top = stack.pop()
            kind = type(top)
            if top is _CLOSE:
                words.append(")")
            elif kind is tuple:
                stack += reversed(top)
            elif top is not None:
                word = self._word(top, kind)
                if word is None:
                    form = form_of(top)
                    word = form.keyword + "("
                    stack += (_CLOSE, form.parts)
                words.append(word if words[-1][-1] == "(" else " " + word)
        return "".join(words)

    def _word(self, thing: Any, kind: type) -> str | None:
        if kind in _ENTITIES:
            return self.name(thing.iri)
        if kind is str:
            return self.name(thing)
        if kind is m.Literal:
            quoted = in_quotes(thing.lexical)
            if thing.language:
                return f"{quoted}@{thing.language}"
            return quoted if thing.datatype == _STRING else f"{quoted}^^{self.name(thing.datatype)}"
        if kind is m.AnonymousIndividual:
            return f"_:{thing.node_id}"
        return str(thing) if kind is int else None


def form_of(thing: object) -> _Form:
    """Most types are written as their name and their fields. These are the others."""
    if type(thing) is _Form:
        return thing
    keyword, parts = type(thing).__name__, parts_of(thing)
    if isinstance(thing, m.Declaration):
        return _Form(keyword, _Form(type(thing.entity).__name__, thing.entity))
    if isinstance(thing, m.SubPropertyChainOf):
        return _Form("SubObjectPropertyOf", _Form("ObjectPropertyChain", thing.chain), thing.sup)
    if isinstance(thing, m.HasKey | m.ICAssertion):
        objects = [one for one in thing.properties if not isinstance(one, m.DataProperty)]
        data = [one for one in thing.properties if isinstance(one, m.DataProperty)]
        return _Form(keyword, parts[2:], thing.on_class, _Form("", *objects), _Form("", *data))
    if isinstance(thing, Rule):
        return _Form("DLSafeRule", _Form("Body", thing.body), _Form("Head", thing.head))
    if isinstance(thing, Atom):
        return _Form(_ATOMS.get(thing.kind, thing.kind), thing.predicate, thing.arguments)
    if keyword.endswith("Cardinality") and parts[-1] in _ANYTHING:
        return _Form(keyword, *parts[:-1])
    return _Form(keyword, *parts)
