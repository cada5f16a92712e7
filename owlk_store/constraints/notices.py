"""Warnings about keys that guard less than they seem to, such as one on a misspelt property."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints import terms
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.terms import HAS_KEY, TYPE, Term, owl
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import RDF, RDFS

_DECLARATIONS: Final = {
    "class": (owl("Class"), NamedNode(RDFS + "Class")),
    "property": (owl("ObjectProperty"), owl("DatatypeProperty"), NamedNode(RDF + "Property")),
}
_KEY_PARTS: Final = (HAS_KEY, *terms.ON_CLASS, *terms.BY_PROPERTY)
_CLASS_PARTS: Final = (
    "intersectionOf",
    "unionOf",
    "complementOf",
    "someValuesFrom",
    "allValuesFrom",
    "onClass",
)
#: Undeclared names are looked for among this many triples.
_SAMPLE: Final = 50_000


def notices(schema: Schema, facts: Facts, names: Names | None, earlier: Schema | None = None) -> list[str]:
    """With `earlier`, only about what is new since then."""
    words = Wording(schema.rules, names)
    known = {key.axiom for key in earlier.keys} if earlier else set()
    found = [
        f"{words.term(node)} has key properties but is not an owlk:ICAssertion, so it guards nothing"
        for node in schema.untyped
        if earlier is None or node not in earlier.untyped
    ]
    vocabulary = None
    for key in schema.keys:
        reason = schema.not_simple.get(key.axiom)
        if reason is not None and (earlier is None or key.axiom not in earlier.not_simple):
            found.append(f"{key.title(words)} needs the reasoner to see all its values: {words.gap(reason)}")
        if key.axiom not in known:
            vocabulary = vocabulary or _Vocabulary(schema, facts)
            found.extend(vocabulary.unmentioned(key, words))
    return found


class _Vocabulary:
    """The classes and properties that are used outside keys."""

    def __init__(self, schema: Schema, facts: Facts) -> None:
        self.facts = facts
        self.candidates: dict[str, set[str]] = {}
        # The blank nodes that keys are written with.
        self.parts: set[Term] = set()
        pending = [each.object for part in _KEY_PARTS for each in facts.matching(predicate=part)]
        pending += [key.on_class for key in schema.keys]
        inner = [terms.FIRST, terms.REST, terms.INVERSE_OF, terms.ON_PROPERTY, *map(owl, _CLASS_PARTS)]
        while pending:
            node = pending.pop()
            if isinstance(node, BlankNode) and node not in self.parts:
                self.parts.add(node)
                pending.extend(term for predicate in inner for term in facts.neighbours(node, predicate))

    def unmentioned(self, key: CompiledKey, words: Wording) -> Iterator[str]:
        for name, kind in self.names_in(key).items():
            if not name.value.startswith(terms.VOCABULARIES) and not self.is_mentioned(name):
                nearest = self.nearest(name, kind)
                yield (
                    f"{key.title(words)} names the {kind} {words.term(name)}, which nothing else mentions,"
                    " so it may guard nothing."
                    + (f" Did you mean {words.names.short(nearest)}?" if nearest else "")
                )

    def names_in(self, key: CompiledKey) -> dict[NamedNode, str]:
        found: dict[NamedNode, str] = {}
        pending: list[tuple[Term, str]] = [(key.on_class, "class")]
        pending += [(role.property, "property") for role in key.roles]
        inner = [terms.FIRST, terms.REST, terms.INVERSE_OF, *map(owl, _CLASS_PARTS)]
        seen = set()
        for node, kind in pending:
            if isinstance(node, NamedNode) and not terms.is_datatype(node):
                found[node] = kind
            elif isinstance(node, BlankNode) and node not in seen:
                seen.add(node)
                pending += [(term, kind) for part in inner for term in self.facts.neighbours(node, part)]
                pending += [(term, "property") for term in self.facts.neighbours(node, terms.ON_PROPERTY)]
        return found

    def is_mentioned(self, name: NamedNode) -> bool:
        patterns = ((None, name, None), (None, TYPE, name), (name, None, None), (None, None, name))
        return any(
            statement.predicate not in _KEY_PARTS and statement.subject not in self.parts
            for pattern in patterns
            for statement in self.facts.matching(*pattern)
        )

    def nearest(self, name: NamedNode, kind: str) -> str | None:
        """The most alike by local name; among equals, by the whole IRI. That catches a wrong namespace."""
        from difflib import SequenceMatcher, get_close_matches

        if kind not in self.candidates:
            found = (term.value for term in self.in_use(kind) if isinstance(term, NamedNode))
            self.candidates[kind] = {iri for iri in found if not iri.startswith(terms.OWN)}
        by_local_name: dict[str, list[str]] = {}
        for iri in sorted(self.candidates[kind]):
            if not iri.startswith(terms.VOCABULARIES):
                by_local_name.setdefault(_local_name(iri), []).append(iri)
        for best in get_close_matches(_local_name(name.value), by_local_name, n=1, cutoff=0.5):
            return max(by_local_name[best], key=lambda iri: SequenceMatcher(None, iri, name.value).ratio())
        return None

    def in_use(self, kind: str) -> Iterator[Term]:
        facts = self.facts
        for declaration in _DECLARATIONS[kind]:
            yield from facts.neighbours(declaration, TYPE, True)
        if kind == "class":
            for predicate in (TYPE, terms.SUB_CLASS_OF, terms.DOMAIN, terms.RANGE):
                for each in islice(facts.matching(predicate=predicate), _SAMPLE):
                    yield from (
                        (each.subject, each.object) if predicate == terms.SUB_CLASS_OF else (each.object,)
                    )
        else:
            yield from (each.predicate for each in islice(facts.matching(), _SAMPLE))
            for predicate in (terms.SUB_PROPERTY_OF, terms.DOMAIN, terms.RANGE):
                yield from (each.subject for each in islice(facts.matching(predicate=predicate), _SAMPLE))


def _local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :].lower()
