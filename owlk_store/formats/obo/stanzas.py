"""Finding each axiom its lines in a stanza."""

from collections.abc import Iterator
from typing import Any, Final, NamedTuple

from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.drafts import BOTH_WAYS, Draft, drafts
from owlk_store.formats.obo.grammar import STANZAS
from owlk_store.formats.obo.ids import Unreadable
from owlk_store.formats.obo.lines import Clause, clause_of
from owlk_store.formats.obo.meanings import Inexpressible, Stated
from owlk_store.formats.obo.naming import STANZA_OF, Naming
from owlk_store.formats.obo.remarks import Annotations
from owlk_store.formats.obo.spelling import Unspellable, is_plain, tag_of
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import Annotation

_DEFINING: Final = ("intersection_of", "union_of")
#: Other tools refuse a stanza that has two of one of these, or of a tag that is true or false.
_SINGLE: Final = frozenset(
    (*_DEFINING, "name", "namespace", "def", "comment", "created_by", "creation_date", "domain", "range")
)
_SYNONYM_TYPE: Final = v.property_of("has_synonym_type")


class Placed(NamedTuple):
    #: As the lines spell it, which may be in another order.
    axiom: m.Axiom
    #: Whether the lines have all of its annotations.
    whole: bool


class Stanzas:
    def __init__(self, naming: Naming, axioms: set[m.Axiom]) -> None:
        self._naming = naming
        self._axioms = axioms
        self.clauses: dict[Any, list[Clause]] = {}
        self._taken: set[tuple[Any, str]] = set()

    def place(self, axiom: m.Axiom, annotations: Annotations) -> Placed | None:
        """Add the lines of an axiom, with as many of its annotations as they can hold."""
        choices = [annotations]
        if annotations:
            simple = tuple(one for one in annotations if _is_simple(one))
            choices = list(dict.fromkeys([annotations, simple, ()]))
        for attempt in self._attempts(axiom):
            for chosen in choices:
                for about, lines in self._drafts(axiom, chosen, attempt):
                    if found := self._add(about, lines, axiom, chosen):
                        return Placed(found, chosen is annotations)
        return None

    def _attempts(self, axiom: m.Axiom) -> list[str | None]:
        """The tags to try for an assertion of a value, or None for those that `drafts` chooses."""
        if isinstance(axiom, m.AnnotationAssertion):
            tag = tag_of(axiom.property)
            return ["property_value"] if tag in (None, "id", "property_value") else [tag, "property_value"]
        return ["property_value" if isinstance(axiom, m.DataPropertyAssertion) else None]

    def _drafts(self, axiom: Any, annotations: Annotations, tag: str | None) -> Iterator[Draft]:
        naming = self._naming
        if tag is None:
            yield from drafts(axiom, annotations, naming.speller)
            return
        about = naming.owners.get(axiom.subject, axiom.subject)
        shapes = STANZAS.get(STANZA_OF.get(type(about), ""), {})
        if tag in shapes and self._is_harmless(tag, about, axiom.value, annotations):
            remark = Annotation(annotations, axiom.property, axiom.value)
            try:
                yield about, [naming.speller.remark(tag, remark, shapes)]
            except (Unspellable, KeyError):
                return

    def _is_harmless(self, tag: str, about: Any, value: Any, annotations: Annotations) -> bool:
        """Some tags say more than their annotation."""
        if tag == "is_metadata_tag":
            return value != v.TRUE or (isinstance(about, m.AnnotationProperty) and not annotations)
        if tag == "is_class_level":
            return not annotations
        if tag == "alt_id" and isinstance(about, m.Class | m.ObjectProperty):
            return self._axioms.issuperset(self.implied_by_alt_id(about, value) or [None])
        return True

    def implied_by_alt_id(self, about: Any, value: Any) -> list[m.Axiom]:
        try:
            return (
                v.merged(type(about)(self._naming.ids[value.lexical]), about.iri) if is_plain(value) else []
            )
        except Unreadable:
            return []

    def _add(self, about: Any, lines: list[str], axiom: m.Axiom, annotations: Annotations) -> m.Axiom | None:
        if type(about) not in STANZA_OF or about not in self._naming.names:
            return None
        shapes = STANZAS[STANZA_OF[type(about)]]
        clauses = [clause for line in lines if (clause := clause_of(line, shapes, 0))]
        if not clauses or len(clauses) < len(lines):
            return None
        tag = clauses[0].tag
        single = tag in _SINGLE or (tag != "is_a" and tag.startswith("is_"))
        if (single and (about, tag) in self._taken) or (tag in _DEFINING and len(set(lines)) < 2):
            return None
        try:
            found, remarks = self._read(about, clauses)
        except (Unreadable, Inexpressible):
            return None
        if not (same(found, axiom) and same(remarks, annotations)):
            return None
        if single:
            self._taken.add((about, tag))
        self.clauses.setdefault(about, []).extend(clauses)
        return found

    def _read(self, about: Any, clauses: list[Clause]) -> Stated:
        meanings = self._naming.meanings
        if clauses[0].tag in _DEFINING and isinstance(about, m.Class):
            return meanings.definition(about, clauses)
        return meanings.of(about, clauses[0])


def _is_simple(annotation: Annotation) -> bool:
    if annotation.property == _SYNONYM_TYPE:
        return isinstance(annotation.value, str) and not annotation.annotations
    return is_plain(annotation.value) and not annotation.annotations


def same(found: object, wanted: object) -> bool:
    """Whether two things differ only in an order that means nothing. `found` is shallow, as lines are."""
    if type(found) is not type(wanted):
        return False
    if found == wanted:
        return True
    if isinstance(found, m.SubPropertyChainOf) or not (isinstance(found, tuple) or parts_of(found)):
        return False
    mine, theirs = (one if isinstance(one, tuple) else parts_of(one) for one in (found, wanted))
    if not isinstance(found, tuple) and type(found) not in BOTH_WAYS:
        return all(map(same, mine, theirs))
    shared = set(mine) & set(theirs)
    left, right = ([one for one in side if one not in shared] for side in (mine, theirs))
    return all(any(same(a, b) for b in right) for a in left) and all(
        any(same(a, b) for a in left) for b in right
    )
