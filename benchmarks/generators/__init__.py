"""Seeded data of any size. Each module is also a command."""
