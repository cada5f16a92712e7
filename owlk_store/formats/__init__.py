"""Reading and writing files, in every syntax of the table in `syntaxes`."""

from owlk_store.formats.decoding import decode_text, read_text
from owlk_store.formats.document import Document
from owlk_store.formats.reading import read
from owlk_store.formats.writing import write

__all__ = ["Document", "decode_text", "read", "read_text", "write"]
