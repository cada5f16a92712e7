"""Keys as SHACL shapes, in SHACL Core and SHACL-SPARQL, with the schema unfolded into them."""

from owlk_store.constraints.shapes.document import key_shapes

__all__ = ["key_shapes"]
