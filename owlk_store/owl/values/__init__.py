"""Data values, which are equal exactly when OWL 2 says that they are identical."""

from owlk_store.owl.values.kinds import Value
from owlk_store.owl.values.messages import IllTypedLiteral
from owlk_store.owl.values.reading import is_known_datatype, is_opaque, value_of
from owlk_store.owl.values.writing import is_usual_spelling, literal_of, spellings

__all__ = [
    "IllTypedLiteral",
    "Value",
    "is_known_datatype",
    "is_opaque",
    "is_usual_spelling",
    "literal_of",
    "spellings",
    "value_of",
]
