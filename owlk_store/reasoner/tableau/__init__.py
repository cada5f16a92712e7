"""The tableau: a search for a model, with one module for each concern."""
