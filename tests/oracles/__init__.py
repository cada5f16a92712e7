"""An independent judge of the reasoner: random ontologies, and their semantics in z3."""
