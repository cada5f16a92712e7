"""What the writer settles first: which things have stanzas, and what each is called."""

import re
from typing import Any, Final

from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.ids import BUILT_IN, Ids, is_url, naming_xref
from owlk_store.formats.obo.meanings import Meanings
from owlk_store.formats.obo.spelling import Speller, is_plain
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology
from owlk_store.owl.vocabulary import OWLK

#: The stanza of each kind of entity, in the order in which they are written.
STANZA_OF: Final[dict[type, str]] = {
    m.Class: "Term",
    m.ObjectProperty: "Typedef",
    m.AnnotationProperty: "Typedef",
    m.NamedIndividual: "Instance",
}
_ASSERTIONS: Final = (m.ClassAssertion, m.ObjectPropertyAssertion, m.DataPropertyAssertion)


class Naming:
    def __init__(self, ontology: AnnotatedOntology, prefixes: dict[str, str]) -> None:
        foundry = re.fullmatch(re.escape(v.OBO) + r"([^:]+)\.owl", ontology.iri or "")
        self.ontology = foundry[1] if foundry else ontology.iri
        self.spaces = {
            space: iri
            for space, iri in sorted(prefixes.items())
            if space
            and space not in BUILT_IN
            and iri not in (f"{v.OBO}{space}_", OWLK)
            and not is_url(space + ":")
        }
        self.ids = Ids(self.ontology, self.spaces)
        #: By subject, the annotation assertions that have no annotations of their own.
        self.bare: dict[object, list[m.AnnotationAssertion]] = {}
        #: For each relation that has a short name, the cross-reference that gives its IRI.
        self.naming_xrefs: dict[str, str] = {}
        xrefs: dict[object, list[str]] = {}
        entities: dict[Any, None] = {}
        xref = v.property_of("xref")
        for index, axiom in enumerate(ontology.axioms):
            if isinstance(axiom, m.AnnotationAssertion):
                if index not in ontology.axiom_annotations:
                    self.bare.setdefault(axiom.subject, []).append(axiom)
                if axiom.property == xref and isinstance(axiom.value, m.Literal):
                    xrefs.setdefault(axiom.subject, []).append(axiom.value.lexical)
            elif isinstance(axiom, m.Declaration):
                entities[axiom.entity] = None
            elif isinstance(axiom, _ASSERTIONS):
                entities[axiom.individual if isinstance(axiom, m.ClassAssertion) else axiom.subject] = None
        kinds: dict[str, type] = {one.iri: type(one) for one in entities if _is_property(one)}
        candidates: list[Any] = [
            one for kind in STANZA_OF for one in entities if type(one) is kind and self._fits(one)
        ]
        relations = sorted(one.iri for one in candidates if STANZA_OF[type(one)] == "Typedef")
        self.speller = Speller(self.ids, self._names(candidates, relations, xrefs))
        #: What may have a stanza, with its identifier.
        self.names: dict[Any, str] = {one: name for one in candidates if (name := self.speller.name(one.iri))}
        #: By IRI, the entity in whose stanza the annotations go.
        self.owners: dict[object, Any] = {one.iri: one for one in reversed(self.names)}
        class_level = {iri for iri in relations if self._says(iri, "is_class_level") and self._is_owned(iri)}
        self.meanings = Meanings(self.ids, kinds, class_level)

    def texts(self, iri: str, tag: str) -> list[str]:
        prop = v.property_of(tag)
        values: list[Any] = [one.value for one in self.bare.get(iri, ()) if one.property == prop]
        return sorted(value.lexical for value in values if is_plain(value))

    def _says(self, iri: str, tag: str) -> bool:
        return m.AnnotationAssertion(v.property_of(tag), iri, v.TRUE) in self.bare.get(iri, ())

    def _is_owned(self, iri: str) -> bool:
        """Whether the annotations of this IRI go in a Typedef."""
        return STANZA_OF.get(type(self.owners.get(iri))) == "Typedef"

    def _fits(self, entity: Any) -> bool:
        return not isinstance(entity, m.AnnotationProperty) or self._says(entity.iri, "is_metadata_tag")

    def _names(
        self, entities: list[Any], relations: list[str], xrefs: dict[object, list[str]]
    ) -> dict[str, str | None]:
        """A thing keeps the identifier that it was read with, if that still stands for it."""
        ids = self.ids
        names: dict[str, str | None] = {}
        terms = {one.iri for one in entities if isinstance(one, m.Class)}
        for iri in relations:
            own = [xref for xref in self.texts(iri, "xref") if ":" in xref and ids.stands_for(xref, iri)]
            for name in self.texts(iri, "shorthand")[:1] if own and iri not in terms else ():
                # That cross-reference is written first, and any of the others may come last.
                alone = all(naming_xref(name, [own[0], other]) == own[0] for other in xrefs[iri])
                if name and alone and name not in ids.shorthands:
                    ids.add_shorthand(name, own[0])
                    names[iri], self.naming_xrefs[iri] = name, own[0]
        # Without an ID space, a relation would take the IRI of a cross-reference.
        prefixed = {iri for iri in relations if iri in xrefs and iri not in names}
        names |= {iri: ids.name_of(iri, unprefixed=False) for iri in prefixed}
        for entity in entities:
            iri = entity.iri
            for name in () if iri in self.naming_xrefs else self.texts(iri, "id"):
                if name and ids.stands_for(name, iri) and (":" in name or iri not in prefixed):
                    names[iri] = name
        return names


def _is_property(entity: object) -> bool:
    return isinstance(entity, m.ObjectProperty | m.DataProperty | m.AnnotationProperty)
