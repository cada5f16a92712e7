"""The clauses of a text, sorted into its header and its frames."""

from typing import Final, NamedTuple

from owlk_store.formats.manchester.sections import FRAMES, GROUPS, SECTIONS
from owlk_store.formats.manchester.tree import Clause
from owlk_store.formats.scanning import Fault

_MORE: Final = {
    "Class": ("DisjointUnionOf", "HasKey"),
    "ObjectProperty": ("Characteristics", "SubPropertyChain"),
    "DataProperty": ("Characteristics",),
    "Individual": ("Facts",),
}
#: The sections that each frame may have.
_ALLOWED: Final[dict[str, tuple[str, ...]]] = {
    **{word: ("Annotations", *SECTIONS[kind], *_MORE.get(word, ())) for word, kind in FRAMES.items()},
    **dict.fromkeys((*GROUPS, "Rule"), ()),
    "ICAssertion": ("Annotations", "OnClass", "ByProperty"),
}


class Frame(NamedTuple):
    head: Clause
    sections: list[Clause]


class Outline(NamedTuple):
    prefixes: list[Clause]
    #: `Ontology:`, `Import:`, and the `Annotations:` of the ontology.
    header: list[Clause]
    frames: list[Frame]


def outline_of(clauses: list[Clause]) -> Outline:
    outline = Outline([], [], [])
    frame = None
    for clause in clauses:
        keyword = clause.keyword
        if keyword in _ALLOWED:
            frame = Frame(clause, [])
            outline.frames.append(frame)
        elif frame is not None and keyword in _ALLOWED[frame.head.keyword]:
            frame.sections.append(clause)
        elif keyword == "Prefix":
            outline.prefixes.append(clause)
        elif keyword == "Ontology" and any(earlier.keyword == keyword for earlier in outline.header):
            raise Fault("expected one Ontology: in a file, found a second", clause.offset)
        elif keyword in ("Ontology", "Import") or (keyword == "Annotations" and frame is None):
            outline.header.append(clause)
            frame = None
        else:
            allowed = _ALLOWED[frame.head.keyword] if frame else ()
            sections = f" or a section of this one ({', '.join(f'{one}:' for one in allowed)})"
            wanted = "a new frame" + sections if allowed else "a frame such as Class:"
            raise Fault(f"expected {wanted}, found '{keyword}:'", clause.offset)
    return outline
