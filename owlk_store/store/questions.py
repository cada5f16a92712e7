"""The triple that a user asks about, read from text."""

import re
from typing import Final

import pyoxigraph
from pyoxigraph import Quad, RdfFormat, Triple

from owlk_store.errors import InputError
from owlk_store.store.sparql.lexing import PREFIX, STRING
from owlk_store.store.sparql.prologue import Prologue
from owlk_store.store.terms import as_quads

_TERM: Final = re.compile(rf"(?:{STRING})(?:\^\^<[^>]*>|[@^]\S*)?|<[^>]*>|\S+")
#: An IRI with no brackets has an authority, or one of the schemes that go without.
_BARE: Final = re.compile(r"(?i)[a-z][a-z0-9+.-]*:/|(?:urn|mailto|tag|tel|did|doi|geo|info):")
_SHAPE: Final = "Give a subject, a predicate and an object, as in ':puffin a :Aircraft'."


def as_triple(given: str | Triple | Quad, prologue: Prologue) -> Triple:
    """The triple as a store would hold it. Text is Turtle, where brackets and the last dot are optional."""
    triple: Triple = as_quads(_read(given, prologue) if isinstance(given, str) else given)[0].triple
    return triple


def _read(text: str, prologue: Prologue) -> Triple:
    prologue, start = prologue.read(text)
    text = text[start:].strip()
    terms = [_term(term, prologue) for term in _TERM.findall(text.removesuffix("."))]
    if any(term[0] in "[(" for term in terms):
        raise InputError(f"{text!r} has an expression, and only one triple can be explained. {_SHAPE}")
    if len(terms) != 3:
        raise InputError(f"{text!r} is not one triple. {_SHAPE}")
    statement = " ".join(terms)
    declared = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in prologue.used_in(statement).items())
    try:
        quads = list(pyoxigraph.parse(f"{declared}{statement} .", RdfFormat.TURTLE, base_iri=prologue.base))
    except (SyntaxError, ValueError) as error:
        reason = re.sub(r"^Parser error (?:at|between) .*?: ", "", str(error.args[0]))
        raise InputError(f"cannot read the triple {text!r}: {reason}") from None
    if len(quads) != 1:
        raise InputError(f"{text!r} is not one triple. {_SHAPE}")
    triple: Triple = quads[0].triple
    return triple


def _term(term: str, prologue: Prologue) -> str:
    """The term in Turtle."""
    prefixed = re.match(PREFIX, term)
    known = prefixed is not None and prefixed[0][:-1] in prologue.prefixes
    if _BARE.match(term) and (not known or ":/" in term):
        return f"<{term}>"
    if prefixed and not known and not term.startswith("_:"):
        listed = " ".join(f"{prefix}:" for prefix in sorted(prologue.prefixes))
        raise InputError(
            f"the source has no prefix {prefixed[0]!r} for {term}. Write an <IRI>, or use one of  {listed}"
        )
    return term
