"""Drawing a class hierarchy, with the inferred edges told from the asserted ones."""

from owlk_store.inference.drawing.diagram import Diagram
from owlk_store.inference.drawing.dot import to_dot
from owlk_store.inference.drawing.svg import to_svg

__all__ = ["Diagram", "to_dot", "to_svg"]
