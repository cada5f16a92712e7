"""From the structural model to the normal form that the saturation and the tableau work on."""
