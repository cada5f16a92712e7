"""The RDF terms that constraints are written with, and one spelling for each data value."""

from functools import lru_cache
from typing import Final, NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.owl.vocabulary import OWL, OWLK, RDF, RDFS, XSD

Node = NamedNode | BlankNode
Term = NamedNode | BlankNode | Literal | Triple

#: Graphs whose IRI starts so are the store's own, and never asserted data.
OWN: Final = "urn:owlk:"
INFERRED_GRAPH: Final = NamedNode(OWN + "inferred")
INDEX_GRAPH: Final = NamedNode(OWN + "keys")
#: Under `reasoning on-commit`: what only the reasoner finds of the classes and properties of the keys.
REASONED_GRAPH: Final = NamedNode(OWN + "reasoned")
#: In the index: all the literals of this property have their usual spellings.
USUAL: Final = NamedNode(OWN + "usual")
#: A class whose IRI starts so is vocabulary: its instances are not individuals.
VOCABULARIES: Final = (RDF, RDFS, OWL, OWLK)

TYPE: Final = NamedNode(RDF + "type")
FIRST: Final = NamedNode(RDF + "first")
REST: Final = NamedNode(RDF + "rest")
NIL: Final = NamedNode(RDF + "nil")
SUB_CLASS_OF: Final = NamedNode(RDFS + "subClassOf")
SUB_PROPERTY_OF: Final = NamedNode(RDFS + "subPropertyOf")
DOMAIN: Final = NamedNode(RDFS + "domain")
RANGE: Final = NamedNode(RDFS + "range")
LITERAL: Final = NamedNode(RDFS + "Literal")
DATATYPE: Final = NamedNode(RDFS + "Datatype")
STRING: Final = NamedNode(XSD + "string")


def owl(name: str) -> NamedNode:
    return NamedNode(OWL + name)


THING: Final = owl("Thing")
SAME_AS: Final = owl("sameAs")
INVERSE_OF: Final = owl("inverseOf")
ON_PROPERTY: Final = owl("onProperty")
HAS_KEY: Final = owl("hasKey")
RULE: Final = NamedNode(OWLK + "rule")
KEY_TYPES: Final = (NamedNode(OWLK + "ICAssertion"), owl("ICAssertion"))
ON_CLASS: Final = (NamedNode(OWLK + "onClass"), owl("onClass"))
BY_PROPERTY: Final = (NamedNode(OWLK + "byProperty"), owl("byProperty"))


class Role(NamedTuple):
    """A property, read forwards or backwards."""

    property: Node
    backwards: bool = False

    def inverse(self) -> "Role":
        return Role(self.property, not self.backwards)


def is_datatype(name: NamedNode) -> bool:
    """Whether it is a built-in datatype. For most names this spares importing the datatypes."""
    if not name.value.startswith((XSD, *VOCABULARIES)):
        return False
    from owlk_store.owl.values import is_known_datatype

    return is_known_datatype(name.value)


def canonical(literal: Literal) -> Literal:
    """The same literal for any two that OWL 2 takes for one value. An ill-typed one stands for itself."""
    return _read(literal)[0]


def why_ill_typed(literal: Literal) -> str | None:
    return _read(literal)[1]


@lru_cache(maxsize=1 << 14)
def _read(literal: Literal) -> tuple[Literal, str | None]:
    datatype = literal.datatype
    if datatype == STRING or literal.language:  # Oxigraph has put the language in lower case
        return literal, None
    from owlk_store.owl.values import IllTypedLiteral, literal_of, value_of

    try:
        usual = literal_of(value_of(literal.value, datatype.value))
    except IllTypedLiteral as error:
        return literal, str(error)
    if usual.language:
        try:
            return Literal(usual.lexical, language=usual.language), None
        except ValueError:  # a tag that Oxigraph refuses, so no other literal has this value
            return literal, None
    return Literal(usual.lexical, datatype=NamedNode(usual.datatype)), None
