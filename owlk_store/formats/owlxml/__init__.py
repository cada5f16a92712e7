"""OWL/XML, with SWRL's rules as the OWL API writes them, and OWL-K's keys.

Its elements are the forms of the functional syntax, so `elements` takes them from that grammar.
"""

from owlk_store.formats.owlxml.reader import read_owlxml
from owlk_store.formats.owlxml.writer import write_owlxml

__all__ = ["read_owlxml", "write_owlxml"]
