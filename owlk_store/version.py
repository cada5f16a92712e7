"""Which release this is, and how it was built."""

import os

VERSION = "0.1.0"


def is_compiled() -> bool:
    """Whether the hot modules are native code. The build puts all of it into one library."""
    return any(name.startswith("_native__mypyc.") for name in os.listdir(os.path.dirname(__file__)))
