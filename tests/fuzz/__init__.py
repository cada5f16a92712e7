"""Fuzzing of the parsers that are written here. `make fuzz` runs it."""
