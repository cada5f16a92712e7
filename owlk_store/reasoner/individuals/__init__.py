"""What is entailed about individuals: their types, their properties, and which are the same."""
