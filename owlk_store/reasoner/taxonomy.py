"""A hierarchy of named classes or properties."""

from __future__ import annotations


class Taxonomy:
    """`supers` gives, for each satisfiable name, all the others above it or equivalent to it."""

    def __init__(self, supers: dict[str, list[str]], unsatisfiable: list[str]) -> None:
        self.supers = supers
        self.unsatisfiable = unsatisfiable

    def edges(self) -> list[tuple[str, str]]:
        """The direct edges from below to above. Equivalent names have one each way."""
        supers = self.supers
        height = {name: len(above) for name, above in supers.items()}
        edges: list[tuple[str, str]] = []
        for name, above in supers.items():
            own = len(above)
            covered: set[str] = set()
            # A name has more above it than any that is strictly above it, and as many as its equivalents.
            for sup in sorted(above, key=height.__getitem__, reverse=True):
                if sup in covered:
                    continue
                edges.append((name, sup))
                level = height[sup]
                if level != own:
                    for other in supers[sup]:
                        if height[other] != level:
                            covered.add(other)
        return edges
