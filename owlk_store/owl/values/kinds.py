"""The built-in datatypes, and the Python objects that stand for their values."""

from fractions import Fraction
from typing import Final, TypeAlias

from owlk_store.owl.vocabulary import OWL, RDF, XSD

#: A string is a `str`, a whole number an `int`, and any other rational a `Fraction`. Every other value pairs
#: its primitive datatype with a text that is the same for all its literals, so that no value needs a Python
#: method to hash or compare. The text of a language-tagged string is `tag@string`.
Value: TypeAlias = str | int | Fraction | tuple[str, str]

REAL: Final = OWL + "real"
RATIONAL: Final = OWL + "rational"
DECIMAL: Final = XSD + "decimal"
INTEGER: Final = XSD + "integer"
FLOAT: Final = XSD + "float"
DOUBLE: Final = XSD + "double"
BOOLEAN: Final = XSD + "boolean"
STRING: Final = XSD + "string"
LANG_STRING: Final = RDF + "langString"
DIR_LANG_STRING: Final = RDF + "dirLangString"
PLAIN_LITERAL: Final = RDF + "PlainLiteral"
XML_LITERAL: Final = RDF + "XMLLiteral"
ANY_URI: Final = XSD + "anyURI"
HEX_BINARY: Final = XSD + "hexBinary"
BASE64_BINARY: Final = XSD + "base64Binary"
DATE_TIME: Final = XSD + "dateTime"
DATE_TIME_STAMP: Final = XSD + "dateTimeStamp"
DATE: Final = XSD + "date"
TIME: Final = XSD + "time"
G_YEAR: Final = XSD + "gYear"
G_YEAR_MONTH: Final = XSD + "gYearMonth"
G_MONTH: Final = XSD + "gMonth"
G_MONTH_DAY: Final = XSD + "gMonthDay"
G_DAY: Final = XSD + "gDay"
DURATION: Final = XSD + "duration"
YEAR_MONTH_DURATION: Final = XSD + "yearMonthDuration"
DAY_TIME_DURATION: Final = XSD + "dayTimeDuration"

#: The least and greatest value of each integer type. None is no bound.
INTEGER_BOUNDS: Final[dict[str, tuple[int | None, int | None]]] = {
    INTEGER: (None, None),
    XSD + "nonNegativeInteger": (0, None),
    XSD + "positiveInteger": (1, None),
    XSD + "nonPositiveInteger": (None, 0),
    XSD + "negativeInteger": (None, -1),
    XSD + "long": (-(2**63), 2**63 - 1),
    XSD + "int": (-(2**31), 2**31 - 1),
    XSD + "short": (-(2**15), 2**15 - 1),
    XSD + "byte": (-(2**7), 2**7 - 1),
    XSD + "unsignedLong": (0, 2**64 - 1),
    XSD + "unsignedInt": (0, 2**32 - 1),
    XSD + "unsignedShort": (0, 2**16 - 1),
    XSD + "unsignedByte": (0, 2**8 - 1),
}

#: The insides of character classes for XML names, without the colon.
NAME_START: Final = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME_REST: Final = NAME_START + "\\-.0-9\xb7\u0300-\u036f\u203f-\u2040"

#: The subtypes of xsd:string, as expressions that mean the same to Python and to XML Schema.
STRING_PATTERNS: Final = {
    XSD + "normalizedString": r"[^\t\n\r]*",
    XSD + "token": r"([^\t\n\r ]+( [^\t\n\r ]+)*)?",
    XSD + "language": "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    XSD + "NMTOKEN": f"[:{NAME_REST}]+",
    XSD + "Name": f"[:{NAME_START}][:{NAME_REST}]*",
    XSD + "NCName": f"[{NAME_START}][{NAME_REST}]*",
}
LANGUAGE_TAG: Final = "[a-z]{1,8}(-[a-z0-9]{1,8})*"
