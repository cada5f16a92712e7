"""The switches: OWL axioms read as closed-world constraints, by turning them into rules."""

from owlk_store.owl.rules.closed.switches import closed_world

__all__ = ["closed_world"]
