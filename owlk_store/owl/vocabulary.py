"""The namespaces and built-in names of RDF, OWL and OWL-K, as plain strings."""

from typing import Final

RDF: Final = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS: Final = "http://www.w3.org/2000/01/rdf-schema#"
OWL: Final = "http://www.w3.org/2002/07/owl#"
XSD: Final = "http://www.w3.org/2001/XMLSchema#"
OWLK: Final = "http://dieuthu.free.fr/2007/orm2owl/owlk#"

PREFIXES: Final = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "owlk": OWLK}

THING: Final = OWL + "Thing"
NOTHING: Final = OWL + "Nothing"
TOP_OBJECT_PROPERTY: Final = OWL + "topObjectProperty"
BOTTOM_OBJECT_PROPERTY: Final = OWL + "bottomObjectProperty"
TOP_DATA_PROPERTY: Final = OWL + "topDataProperty"
BOTTOM_DATA_PROPERTY: Final = OWL + "bottomDataProperty"
LITERAL: Final = RDFS + "Literal"
