"""The part of a hierarchy that is to be drawn, and the text of its boxes."""

import re
from collections import defaultdict
from typing import TYPE_CHECKING, Final

from owlk_store.errors import InputError
from owlk_store.owl.vocabulary import NOTHING, THING

if TYPE_CHECKING:
    from owlk_store.inference.hierarchy import Hierarchy

#: What XML cannot hold, a terminal would obey, or would turn the direction of the text around it.
_UNPRINTABLE: Final = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST_LABEL: Final = 60
#: A longer IRI with no prefix is shown by its last part, or it would widen its whole column.
_LONGEST_IRI: Final = 32


class Diagram:
    """The classes at most `depth` edges below `root`. With no root, owl:Thing and owl:Nothing are roots."""

    def __init__(self, hierarchy: "Hierarchy", root: str | None = None, depth: int | None = None) -> None:
        if depth is not None and depth < 0:
            raise InputError(f"the depth cannot be {depth}: it counts the levels below the root")
        self._hierarchy = hierarchy
        pairs = set(hierarchy.edges())
        placed = {sub for sub, parent in pairs if (parent, sub) not in pairs}
        pairs |= {(iri, THING) for iri in hierarchy.classes if iri not in placed and iri != THING}
        #: Each class with its equivalents, in order.
        self.groups = _groups(pairs)
        children: dict[str, set[str]] = defaultdict(set)
        for sub, parent in pairs:
            if (parent, sub) not in pairs:
                children[parent].add(sub)
        self.root = THING if root is None else _find(root, hierarchy)
        level = set(self.groups.get(self.root, [self.root]))
        if self.root == THING and hierarchy.unsatisfiable:
            level.add(NOTHING)
        shown, steps = set(level), 0
        while level and steps != depth:
            level = {child for iri in level for child in children[iri]} - shown
            shown |= level
            steps += 1
        #: For a class at the edge of the drawing, how many of its direct subclasses are left out.
        self.hidden = {iri: count for iri in level if (count := len(children[iri] - shown))}
        if self.root in hierarchy.unsatisfiable:
            shown.add(NOTHING)
        self.classes = sorted(shown)
        self.edges = sorted(pair for pair in pairs if shown.issuperset(pair))
        self.unsatisfiable = {NOTHING, *hierarchy.unsatisfiable}

    def is_inferred(self, sub: str, parent: str) -> bool:
        """An edge to owl:Thing says nothing, and so is not inferred."""
        return parent != THING and (sub, parent) not in self._hierarchy.asserted

    def lines(self, iri: str) -> list[str]:
        """The label if there is one that adds something, and the name."""
        name = self._hierarchy.names.short(iri)
        if name.startswith("<") and len(name) > _LONGEST_IRI and _local(iri):
            name = f"<…{iri[-len(_local(iri)) - 1 :]}>"
        label = " ".join(self._hierarchy.labels.get(iri, "").split())
        if len(label) > _LONGEST_LABEL:
            label = label[: _LONGEST_LABEL - 1] + "…"
        lines = [name] if label in ("", _local(iri)) else [label, name]
        if iri in self.hidden:
            lines[-1] += f" (+{self.hidden[iri]:,})"
        return [printable(line) for line in lines]


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def _groups(pairs: set[tuple[str, str]]) -> dict[str, list[str]]:
    """Equivalent classes all have edges to one another."""
    groups: dict[str, list[str]] = {}
    for sub, parent in pairs:
        if (parent, sub) in pairs:
            groups.setdefault(sub, [sub]).append(parent)
    return {iri: sorted(group) for iri, group in groups.items()}


def _local(iri: str) -> str:
    return iri[max(map(iri.rfind, "#/:")) + 1 :]


def _find(text: str, hierarchy: "Hierarchy") -> str:
    """The class that has this IRI, prefixed name, local name or label."""
    classes, names = {THING, NOTHING, *hierarchy.classes}, hierarchy.names
    prefix, colon, rest = text.partition(":")
    expanded = names.prefixes[prefix] + rest if colon and prefix in names.prefixes else None
    for iri in (text.removeprefix("<").removesuffix(">"), expanded):
        if iri is not None and iri in classes:
            return iri
    found = sorted(iri for iri in classes if _local(iri) == text)
    found = found or sorted(iri for iri in classes if hierarchy.labels.get(iri) == text)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"the root {text!r} could be any of {', '.join(map(names.short, found[:10]))}")
    from difflib import get_close_matches

    by_name = {_local(iri): iri for iri in sorted(classes)}
    near = get_close_matches(_local(text.removesuffix(">")), by_name, n=1)
    advice = f" Did you mean {names.short(by_name[near[0]])}?" if near else ""
    raise InputError(f"the root {text!r} is no class of the source.{advice}")
