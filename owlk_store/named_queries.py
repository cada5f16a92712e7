"""The library of named queries: the `.rq` files of `queries/`."""

import os

from owlk_store.errors import InputError


def _folder() -> str:
    """Inside the package once it is installed, and beside it in a checkout."""
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, "queries")
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), "queries")


def names() -> list[str]:
    return sorted(name.removesuffix(".rq") for name in os.listdir(_folder()) if name.endswith(".rq"))


def text(name: str) -> str:
    if name not in names():
        raise InputError(f"there is no query @{name}. There are {', '.join('@' + n for n in names())}.")
    with open(os.path.join(_folder(), name + ".rq"), encoding="utf-8") as file:
        return file.read()


def summary(name: str) -> str:
    """The first line of a query's comment, which says what it lists."""
    return text(name).partition("\n")[0].removeprefix("# ")
