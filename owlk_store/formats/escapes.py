"""Putting text between quotes, or into XML."""

import re
from typing import Final

#: The characters that XML 1.0 cannot hold, even as references.
NOT_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
#: For `str.translate`. A parser would turn a bare carriage return into a line feed.
XML_TEXT: Final = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


def in_quotes(text: str) -> str:
    """A string of OWL's textual syntaxes, which escape only the quote and the backslash."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
