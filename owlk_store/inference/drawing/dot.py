"""A diagram in the DOT language of Graphviz."""

from owlk_store.inference.drawing.diagram import Diagram, printable


def to_dot(diagram: Diagram) -> str:
    """A node for each class, named by its IRI, and an edge from each to its direct superclasses."""
    lines = [
        "digraph hierarchy {",
        "  rankdir=RL;",
        '  node [shape=box, style=rounded, fontname="Helvetica", fontsize=11];',
        "  edge [arrowhead=empty];",
    ]
    for iri in diagram.classes:
        # Graphviz reads entities in a label.
        label = "\\n".join(_escaped(line).replace("&", "&amp;") for line in diagram.lines(iri))
        colour = ', color="#b3261e", fontcolor="#b3261e"' if iri in diagram.unsatisfiable else ""
        lines.append(f'  "{_escaped(iri)}" [label="{label}"{colour}];')
    for sub, parent in diagram.edges:
        style = ' [style=dashed, color="#7b3fc4"]' if diagram.is_inferred(sub, parent) else ""
        lines.append(f'  "{_escaped(sub)}" -> "{_escaped(parent)}"{style};')
    return "\n".join([*lines, "}", ""])


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"')
