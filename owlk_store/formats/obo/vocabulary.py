"""The annotation properties that tags stand for."""

from functools import lru_cache
from typing import Final
from urllib.parse import quote

from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import OWL, RDFS, XSD

OBO: Final = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL: Final = "http://www.geneontology.org/formats/oboInOwl#"
STRING: Final = XSD + "string"
BOOLEAN: Final = XSD + "boolean"
TRUE: Final = m.Literal("true", BOOLEAN)
#: The qualifier that holds the language of a text.
LANGUAGE: Final = "xml:lang"

SCOPES: Final = {
    scope: m.AnnotationProperty(f"{OBO_IN_OWL}has{scope.title()}Synonym")
    for scope in ("EXACT", "BROAD", "NARROW", "RELATED")
}
#: Any other tag is a local name in oboInOwl.
RENAMED: Final = {
    "name": RDFS + "label",
    "comment": RDFS + "comment",
    "is_obsolete": OWL + "deprecated",
    "def": OBO + "IAO_0000115",
    "expand_expression_to": OBO + "IAO_0000424",
    "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
    "replaced_by": OBO + "IAO_0100001",
    "format-version": OBO_IN_OWL + "hasOBOFormatVersion",
    "namespace-id-rule": OBO_IN_OWL + "NamespaceIdRule",
    "namespace": OBO_IN_OWL + "hasOBONamespace",
    "xref": OBO_IN_OWL + "hasDbXref",
    "alt_id": OBO_IN_OWL + "hasAlternativeId",
    "subset": OBO_IN_OWL + "inSubset",
    "scope": OBO_IN_OWL + "hasScope",
    "has_synonym_type": OBO_IN_OWL + "hasSynonymType",
    "subsetdef": OBO_IN_OWL + "SubsetProperty",
    "synonymtypedef": OBO_IN_OWL + "SynonymTypeProperty",
}
CHARACTERISTICS: Final[dict[str, type]] = {
    "is_reflexive": m.ReflexiveObjectProperty,
    "is_symmetric": m.SymmetricObjectProperty,
    "is_asymmetric": m.AsymmetricObjectProperty,
    "is_transitive": m.TransitiveObjectProperty,
    "is_functional": m.FunctionalObjectProperty,
    "is_inverse_functional": m.InverseFunctionalObjectProperty,
}
#: Marks the chain of an `equivalent_to_chain`, whose other direction OWL cannot say.
REVERSIBLE: Final = m.AnnotationProperty(OBO_IN_OWL + "isReversiblePropertyChain")


@lru_cache(maxsize=1024)
def property_of(tag: str) -> m.AnnotationProperty:
    return m.AnnotationProperty(RENAMED.get(tag) or OBO_IN_OWL + quote(tag, safe=""))


def string(text: str) -> m.Literal:
    return m.Literal(text, STRING)


def merged(old: m.Class | m.ObjectProperty, new: str) -> list[m.Axiom]:
    """What an `alt_id` says of the old name: it is obsolete, since it was merged into the new one."""
    return [
        m.Declaration(old),
        m.AnnotationAssertion(property_of("is_obsolete"), old.iri, TRUE),
        m.AnnotationAssertion(property_of("replaced_by"), old.iri, new),
        m.AnnotationAssertion(m.AnnotationProperty(OBO + "IAO_0000231"), old.iri, OBO + "IAO_0000227"),
    ]
