"""Whether a compiled query, in standard SPARQL, can miss nothing at a site."""

from collections.abc import Collection
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.sites.footprint import Footprint
from owlk_store.constraints.sites.site import Site
from owlk_store.constraints.terms import TYPE, canonical, why_ill_typed
from owlk_store.owl.vocabulary import XSD

#: With more unusual literals than this in one property, they are not looked into.
_MOST_LITERALS: Final = 20_000
_DAY: Final = "[1-9][0-9]{3}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"
#: Spellings that are sure to be well-typed, and that the query equates just as OWL does.
_USUAL: Final = {
    "integer": "-?[0-9]{1,15}",
    "decimal": "-?[0-9]{1,12}([.][0-9]{1,6})?",
    "date": _DAY,
    "dateTime": _DAY + "T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z",
}
#: Virtuoso miscalculates the expression that equates spellings, so there each value must have just one.
_SOLE: Final = _USUAL | {"decimal": "-?[0-9]{1,12}[.][0-9]{0,5}[1-9]"}
_STRINGS: Final = ("token", "normalizedString", "Name", "NCName", "NMTOKEN", "language")
_INTEGERS: Final = ("int", "long", "short", "byte", "nonNegativeInteger", "positiveInteger")


class Fitness:
    """What has been found out about one site."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._literals: dict[tuple[NamedNode, bool], bool] = {}

    def sees_everything(self, footprint: Footprint, things: Collection[NamedNode]) -> bool:
        """`things` are the predicates whose values the query takes for individuals."""
        site = self._site
        if any(type(each) is BlankNode for each in footprint.classes) and site.has_unnamed_types():
            return False
        for key in ((each, each in things) for each in footprint.predicates & site.held):
            if key not in self._literals:
                self._literals[key] = self._has_plain_literals(*key)
            if not self._literals[key]:
                return False
        return True

    def dataset(self, footprint: Footprint) -> str | None:
        """The FROM clauses that make one graph of all that matters, or None if none can."""
        site = self._site
        if not site.has_graphs or self._site.is_virtuoso:  # whose default graph is the merge of all
            return ""
        patterns = [
            f"?s {each} ?o ." for each in sorted((footprint.predicates | {TYPE}) & site.held, key=str)
        ]
        ask, named = site.endpoint.any, site.in_graphs
        if not any(ask(f"{named(each)} FILTER NOT EXISTS {{ {each} }}") for each in patterns):
            return ""
        if any(ask(f"{each} FILTER NOT EXISTS {{ {named(each)} }}") for each in patterns):
            return None
        graphs = [graph for (graph,) in site.endpoint.select(["graph"], named("?s ?p ?o"))]
        return "".join(f"FROM {each}\n" for each in graphs) if set(map(type, graphs)) == {NamedNode} else None

    def _has_plain_literals(self, predicate: NamedNode, takes_things: bool) -> bool:
        site = self._site
        if takes_things:
            return not site.has(f"?s {predicate} ?o . FILTER(isLiteral(?o))")
        pattern = site.anywhere(
            f"?s {predicate} ?o . FILTER({_unusual(_SOLE if site.is_virtuoso else _USUAL)})"
        )
        sample = f"{{ SELECT DISTINCT ?o WHERE {{ {pattern} }} ORDER BY ?o LIMIT {_MOST_LITERALS} }}"
        rows = site.endpoint.select("o", pattern if self._site.is_virtuoso else sample, literals="o")
        return len(rows) < _MOST_LITERALS and all(
            isinstance(term, Literal) and self._is_plain(term) for (term,) in rows
        )

    def _is_plain(self, literal: Literal) -> bool:
        """Whether the query gives the value of an unusual literal one spelling, and no other value that."""
        if why_ill_typed(literal) is not None:
            return False
        kind, usual = literal.datatype.value.removeprefix(XSD), canonical(literal)
        if self._site.is_virtuoso:  # which joins true with 1, and two times that are the same instant
            is_time = kind == "date" or (kind == "dateTime" and literal.value.endswith("Z"))
            return usual == literal and is_time
        if kind in _STRINGS:
            return usual.value == literal.value
        if kind in _INTEGERS:
            return len(literal.value) < 16
        # An unusual integer or decimal is oddly written, or too long for some engines.
        return usual == literal and kind not in ("integer", "decimal")


def _unusual(usual: dict[str, str]) -> str:
    tests = [f'!(DATATYPE(?o) = <{XSD}{name}> && REGEX(STR(?o), "^{form}$"))' for name, form in usual.items()]
    return " && ".join(['isLiteral(?o) && LANG(?o) = ""', f"DATATYPE(?o) != <{XSD}string>", *tests])
