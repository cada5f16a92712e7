"""The sign that a part must grow. It is not compiled: mypyc mishandles an exception with attributes."""


class TooSmall(Exception):
    """The model of a part does not fit what was left out, unless these individuals are given in full."""

    def __init__(self, individuals: list[int]) -> None:
        super().__init__()
        self.individuals = individuals
