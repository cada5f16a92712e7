"""Object-Role Modeling to OWL-K: the readers, the model that they share, and its mapping."""
