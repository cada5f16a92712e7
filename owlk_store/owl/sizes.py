"""Limits on the size of names, literals and keys, which hold in every syntax."""

from typing import Final

#: How long a namespace or a base may be. Each short name that uses it makes a copy.
MAX_NAMESPACE: Final = 2000
LONG_NAMESPACE: Final = f"a namespace or base has more than {MAX_NAMESPACE:,} characters, which is the limit"
#: How many digits a cardinality may have.
MAX_DIGITS: Final = 100
LONG_CARDINALITY: Final = f"a cardinality has more than {MAX_DIGITS} digits, which is the limit"
#: How long a number may be whose value is needed. The time to read one grows with the square of that.
MAX_NUMBER: Final = 20_000
#: How deep the class of a key may nest.
MAX_KEY_DEPTH: Final = 200
#: The size of the buffer of Oxigraph's parsers.
MAX_TOKEN: Final = 16 << 20


def too_large(error: MemoryError) -> str:
    """Oxigraph refuses a token that overflows its buffer with a `MemoryError` too."""
    if "buffer" in str(error):
        return f"a literal or a name is longer than {MAX_TOKEN >> 20} MB, which is the limit"
    return "out of memory"
