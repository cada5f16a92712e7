"""Identifiers to IRIs, and back."""

import re
from typing import Final

from owlk_store.formats.iris import encoded, is_iri
from owlk_store.formats.obo.vocabulary import OBO, OBO_IN_OWL
from owlk_store.owl.vocabulary import PREFIXES

#: The ID spaces that need no `idspace` line.
BUILT_IN: Final = {name: PREFIXES[name] for name in ("rdf", "rdfs", "owl", "xsd")} | {
    "oboInOwl": OBO_IN_OWL,
    "obo": OBO,
}
_URL: Final = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://|(?:https?|ftp|urn|mailto|file):")
_FOUNDRY: Final = re.compile(re.escape(OBO) + r"([A-Za-z][\w.-]*)(?:#_([^/#]+)|_([^/#_]+))")


class Unreadable(Exception):
    """A word of a clause that has no meaning."""

    def __init__(self, message: str, word: str, *, limit: bool = False) -> None:
        super().__init__(message)
        self.limit = limit
        self.word = word


def is_url(text: str) -> bool:
    return _URL.match(text) is not None


def valid(iri: str, word: str) -> str:
    """The IRI with what it may not hold percent-encoded."""
    if not is_iri(iri) and not is_iri(iri := encoded(iri)):
        raise Unreadable(f"expected an identifier, but {word!r} gives the invalid IRI <{iri}>", word)
    return iri


def ontology_iri(name: str) -> str:
    return valid(name if ":" in name else f"{OBO}{name}.owl", name)


def version_iri(ontology: str, version: str) -> str:
    if is_url(version):
        return valid(version, version)
    if ":" in ontology:
        return valid(f"{ontology.rstrip('/#')}/{version}", version)
    # Where a version IRI does not follow the pattern, ROBOT writes all of it after the common start.
    whole = "/" in version and version.endswith(".owl")
    return valid(OBO + version if whole else f"{OBO}{ontology}/{version}/{ontology}.owl", version)


def naming_xref(shorthand: str, xrefs: list[str]) -> str | None:
    """The cross-reference that gives a relation with no ID space its IRI."""
    usable = [xref for xref in xrefs if xref.find(":") > 0 and " " not in xref]
    preferred = [xref for xref in usable if xref.startswith(("RO:", "BFO:"))]
    return None if ":" in shorthand or not usable else preferred[-1] if preferred else usable[0]


class Ids(dict[str, str]):
    """The IRI of each identifier of one file, found when it is first asked for."""

    def __init__(self, ontology: str | None, spaces: dict[str, str]) -> None:
        # ROBOT writes these two without their ID space.
        super().__init__({name: PREFIXES["rdfs"] + name for name in ("seeAlso", "isDefinedBy")})
        self.spaces = BUILT_IN | spaces
        name = ontology or "TEMP"
        #: The namespace of identifiers that have no ID space.
        self.home = (name.partition("#")[0] if ":" in name else OBO + name) + "#"
        #: Relations without an ID space that take the IRI of a cross-reference.
        self.shorthands: set[str] = set()

    def __missing__(self, name: str) -> str:
        space, colon, local = name.partition(":")
        if not colon:
            iri = self.home + name
        elif space in self.spaces and not local.startswith("//"):
            iri = self.spaces[space] + local
        elif _URL.match(name):
            iri = name
        else:
            iri = f"{OBO}{space}#_{local}" if "_" in local else f"{OBO}{space}_{local}"
        iri = self[name] = valid(iri, name)
        return iri

    def add_shorthand(self, name: str, xref: str) -> None:
        self[name] = self[xref]
        self.shorthands.add(name)

    def stands_for(self, name: str, iri: str) -> bool:
        try:
            return self[name] == iri
        except Unreadable:
            return False

    def name_of(self, iri: str, *, unprefixed: bool = True) -> str | None:
        """The best identifier that stands for `iri`, if any does."""
        if foundry := _FOUNDRY.fullmatch(iri):
            name = f"{foundry[1]}:{foundry[2] or foundry[3]}"
            if self.stands_for(name, iri):
                return name
        names = [iri.removeprefix(self.home)] if unprefixed and iri.startswith(self.home) else []
        fitting = [(space, start) for space, start in self.spaces.items() if iri.startswith(start)]
        for space, start in sorted(fitting, key=lambda pair: -len(pair[1])):
            if start not in (iri, OBO):  # not every tool knows obo:
                names.append(f"{space}:{iri[len(start) :]}")
        return next((name for name in [*names, iri] if name and self.stands_for(name, iri)), None)
