"""Which names are on the side of objects, and which on the side of data.

A declaration settles a name. The others take their side from how they are used: in `p some (A or B)` all
three are on one side, so whatever tells of one tells of all.
"""

from collections.abc import Hashable
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t

#: A set of sides is a sum of these.
OBJECT: Final = 1
DATA: Final = 2

#: A side, or a name with its role: `("property", iri)`, `("type", iri)`, or a rule's variable.
Clue = int | tuple[Hashable, ...]

_ROLES: Final[dict[type, tuple[str, int]]] = {
    m.Class: ("type", OBJECT),
    m.Datatype: ("type", DATA),
    m.ObjectProperty: ("property", OBJECT),
    m.DataProperty: ("property", DATA),
    m.AnnotationProperty: ("remark", OBJECT),
}
_BUILT_IN: Final[dict[Clue, int]] = {
    **{("type", iri): OBJECT for iri in t.CLASSES},
    **{("property", iri): OBJECT for iri in t.OBJECT_PROPERTIES},
    **{("property", iri): DATA for iri in t.DATA_PROPERTIES},
    **{("remark", iri): OBJECT for iri in t.ANNOTATION_PROPERTIES},
}


class Kinds:
    """All declarations come first, then all links, then the questions."""

    def __init__(self) -> None:
        self._declared = dict(_BUILT_IN)
        self._parents: dict[Clue, Clue] = {}
        self._told: dict[Clue, int] = {}

    def declare(self, kind: type, iri: str) -> None:
        """`kind` is a type of entity."""
        if kind in _ROLES:
            role, side = _ROLES[kind]
            self._declared[role, iri] = self.declared((role, iri)) | side

    def declared(self, clue: Clue) -> int:
        if isinstance(clue, int):
            return clue
        sides = self._declared.get(clue, 0)
        return sides or (DATA if clue[0] == "type" and t.is_built_in_datatype(str(clue[1])) else 0)

    def link(self, clues: list[Clue]) -> None:
        """These are all on one side."""
        sides, root = 0, None
        for clue in clues:
            declared = self.declared(clue)
            if declared in (OBJECT, DATA):
                sides |= declared
            elif not declared:
                other = self._root(clue)
                sides |= self._told.pop(other, 0)
                if root is None:
                    root = other
                elif other != root:
                    self._parents[other] = root
        if root is not None:
            self._told[root] = sides

    def sides(self, clue: Clue) -> int:
        return self.declared(clue) or self._told.get(self._root(clue), 0)

    def _root(self, clue: Clue) -> Clue:
        parents = self._parents
        while clue in parents:
            parent = parents[clue]
            parents[clue] = parents.get(parent, parent)
            clue = parents[clue]
        return clue
