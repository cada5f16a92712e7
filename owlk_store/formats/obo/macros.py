"""The `treat-xrefs-as-` tags of the header, which turn cross-references into axioms."""

from collections.abc import Iterable, Sequence
from typing import Final

from owlk_store.formats.obo.lines import Clause
from owlk_store.formats.obo.meanings import Meanings
from owlk_store.formats.obo.vocabulary import property_of
from owlk_store.owl import model as m

MACRO: Final = "treat-xrefs-as-"


def xrefs_by_space(axioms: Sequence[m.Axiom]) -> dict[str, list[tuple[m.Class, str]]]:
    """The cross-references of classes, by their ID space."""
    declared = {axiom.entity for axiom in axioms if isinstance(axiom, m.Declaration)}
    xref = property_of("xref")
    found: dict[str, list[tuple[m.Class, str]]] = {}
    for axiom in axioms:
        if isinstance(axiom, m.AnnotationAssertion) and axiom.property == xref:
            subject, value = axiom.subject, axiom.value
            if isinstance(subject, str) and isinstance(value, m.Literal) and m.Class(subject) in declared:
                space, colon, _ = value.lexical.partition(":")
                if colon:
                    found.setdefault(space, []).append((m.Class(subject), value.lexical))
    return found


def expansions(
    macro: Clause, xrefs: dict[str, list[tuple[m.Class, str]]], meanings: Meanings
) -> Iterable[m.Axiom]:
    space, *rest = macro.values
    how = macro.tag.removeprefix(MACRO)
    for term, xref in xrefs.get(space, ()):
        other = m.Class(meanings.ids[xref])
        if how in ("has-subclass", "reverse-genus-differentia"):
            term, other = other, term
        if how == "equivalent":
            yield m.EquivalentClasses((term, other))
        elif how == "relationship":
            yield m.SubClassOf(term, meanings.restriction(rest[0], xref, {}))
        elif rest:
            differentia = meanings.restriction(rest[0], rest[1], {})
            yield m.EquivalentClasses((term, m.ObjectIntersectionOf((other, differentia))))
        else:
            yield m.SubClassOf(term, other)
