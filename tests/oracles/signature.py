"""The names and data values that random ontologies use. Nothing here relies on the product's datatypes."""

import operator
from fractions import Fraction

from owlk_store.owl import model
from owlk_store.owl import vocabulary as v

NAMESPACE = "http://example.org/"
CLASSES = [model.Class(NAMESPACE + name) for name in "ABC"]
SIMPLE_ROLES = [model.ObjectProperty(NAMESPACE + name) for name in "rs"]
#: These may be transitive or have chains. The second is above the first in the regular order.
COMPLEX_ROLES = [model.ObjectProperty(NAMESPACE + name) for name in "tu"]
ROLES = SIMPLE_ROLES + COMPLEX_ROLES
DATA_PROPERTIES = [model.DataProperty(NAMESPACE + name) for name in "pq"]
INDIVIDUALS = [model.NamedIndividual(NAMESPACE + name) for name in "abcd"]
ANONYMOUS = model.AnonymousIndividual("x")
DECLARATIONS = [model.Declaration(entity) for entity in CLASSES + ROLES + DATA_PROPERTIES + INDIVIDUALS]

THING, NOTHING = model.Class(v.THING), model.Class(v.NOTHING)
TOP_ROLE = model.ObjectProperty(v.TOP_OBJECT_PROPERTY)
BOTTOM_ROLE = model.ObjectProperty(v.BOTTOM_OBJECT_PROPERTY)
BOTTOM_DATA_PROPERTY = model.DataProperty(v.BOTTOM_DATA_PROPERTY)
ANY_VALUE = model.Datatype(v.LITERAL)


def datatype(name):
    return model.Datatype(v.XSD + name)


def literal(lexical, name="integer"):
    return model.Literal(str(lexical), v.XSD + name)


#: The values that literals denote, each with its literals. Booleans are bytes, since Python has True == 1.
CONSTANTS = {
    0: [literal(0), literal("-0.0", "decimal")],
    1: [literal(1), literal("01", "int"), literal("1.0", "decimal")],
    2: [literal(2)],
    3: [literal(3)],
    b"true": [literal("true", "boolean"), literal(1, "boolean")],
    b"false": [literal("false", "boolean")],
    "a": [literal("a", "string"), literal("a", "token")],
}
#: One value from each infinite set of other values that no data range here can tell apart.
ENDLESS = [-1, 4, Fraction(1, 2), "z", None]

_MEANINGS = {spelling: value for value, spellings in CONSTANTS.items() for spelling in spellings}
_DATATYPES = {
    ANY_VALUE: lambda value: True,
    datatype("integer"): lambda value: isinstance(value, int),
    datatype("nonNegativeInteger"): lambda value: isinstance(value, int) and value >= 0,
    datatype("decimal"): lambda value: isinstance(value, int | Fraction),
    datatype("boolean"): lambda value: isinstance(value, bytes),
    datatype("string"): lambda value: isinstance(value, str),
}
DATATYPES = list(_DATATYPES)
_FACETS = {v.XSD + "minInclusive": operator.ge, v.XSD + "maxInclusive": operator.le}


def in_range(value, range):
    match range:
        case model.Datatype():
            return _DATATYPES[range](value)
        case model.DataOneOf(literals):
            return any(_MEANINGS[member] == value for member in literals)
        case model.DatatypeRestriction(base, facets):
            return in_range(value, base) and all(_FACETS[name](value, _MEANINGS[at]) for name, at in facets)
        case model.DataComplementOf(operand):
            return not in_range(value, operand)
        case model.DataUnionOf(operands):
            return any(in_range(value, operand) for operand in operands)
        case model.DataIntersectionOf(operands):
            return all(in_range(value, operand) for operand in operands)
    raise NotImplementedError(range)
