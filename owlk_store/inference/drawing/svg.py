"""A diagram as SVG, with no script, no link and nothing to fetch."""

from collections.abc import Iterator
from html import escape
from itertools import pairwise
from typing import Final

from owlk_store.inference.drawing.diagram import Diagram, printable
from owlk_store.inference.drawing.layout import LINE, PADDING, Box, lay_out

_BORDER: Final = 16
_LEGEND: Final = 32
_STROKES: Final = {
    "asserted": 'stroke="#5f6672"',
    "inferred": 'stroke="#7b3fc4" stroke-dasharray="5 3"',
}
_MARKERS: Final = "".join(
    f'<marker id="{kind}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" '
    f'orient="auto-start-reverse"><path d="M0 0L8 4L0 8z" fill="{colour}"/></marker>'
    for kind, colour in (("asserted", "#5f6672"), ("inferred", "#7b3fc4"))
)


def to_svg(diagram: Diagram) -> str:
    """An arrow goes from a class to its superclass, and one with two heads joins equivalent classes."""
    boxes = lay_out(diagram)
    width = max(240, *(box.margin for box in boxes.values())) + 2 * _BORDER
    height = max(box.y + box.height for box in boxes.values()) + 2 * _BORDER + _LEGEND
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="12">',
        "<title>Class hierarchy</title>",
        f"<defs>{_MARKERS}</defs>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        *(
            f'<path d="M{x} 20h30" {_STROKES[kind]}/><text x="{x + 36}" y="24">{kind}</text>'
            for kind, x in (("asserted", _BORDER), ("inferred", _BORDER + 120))
        ),
        f'<g transform="translate({_BORDER} {_BORDER + _LEGEND})">',
        *_edges(diagram, boxes),
        *(_node(iri, box, iri in diagram.unsatisfiable) for iri, box in boxes.items()),
        "</g>",
        "</svg>",
        "",
    ]
    return "\n".join(lines)


def _edges(diagram: Diagram, boxes: dict[str, Box]) -> Iterator[str]:
    """Between two stacks of equivalent classes, the asserted edges are drawn, or else one inferred edge."""
    bundles: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    for edge in diagram.edges:
        bundles.setdefault(tuple(diagram.groups.get(iri, [iri])[0] for iri in edge), []).append(edge)
    for (lower, upper), edges in bundles.items():
        if lower == upper:
            for one, other in pairwise(diagram.groups[lower]):
                above, below = boxes[one], boxes[other]
                inferred = diagram.is_inferred(one, other) or diagram.is_inferred(other, one)
                path = f"M{above.x + 16} {above.y + above.height}V{below.y}"
                yield _arrow(path, inferred, f"{one} = {other}", both=True)
            continue
        for sub, parent in [edge for edge in edges if not diagram.is_inferred(*edge)] or edges[:1]:
            start, end = boxes[sub], boxes[parent]
            turn = end.margin + 12
            bend = (start.x + turn) // 2
            path = (
                f"M{start.x} {start.middle}C{bend} {start.middle} {bend} {end.middle} {turn} {end.middle}"
                f"H{end.x + end.width}"
            )
            yield _arrow(path, diagram.is_inferred(sub, parent), f"{sub} → {parent}")


def _arrow(path: str, inferred: bool, title: str, *, both: bool = False) -> str:
    kind = "inferred" if inferred else "asserted"
    heads = f'marker-end="url(#{kind})"' + (f' marker-start="url(#{kind})"' if both else "")
    return (
        f'<path class="{kind}" d="{path}" fill="none" {_STROKES[kind]} {heads}>'
        f"<title>{escape(printable(title))}</title></path>"
    )


def _node(iri: str, box: Box, unsatisfiable: bool) -> str:
    fill, stroke = ("#fdecea", "#b3261e") if unsatisfiable else ("#f3f5f9", "#5f6672")
    texts = "".join(
        f'<text x="{box.x + PADDING}" y="{box.y + LINE * (row + 1)}" '
        f'fill="{"#5f6672" if row else "#14171c"}">{escape(line)}</text>'
        for row, line in enumerate(box.lines)
    )
    return (
        f'<g class="class"><title>{escape(printable(iri))}</title><rect x="{box.x}" y="{box.y}" '
        f'width="{box.width}" height="{box.height}" rx="4" fill="{fill}" stroke="{stroke}"/>{texts}</g>'
    )
