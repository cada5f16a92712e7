"""Reading a file into a list of quads."""

from . import rounds_of


def owlk(path, **how):
    from owlk_store.formats import read

    return rounds_of(lambda: len(read(path).quads), **how)


def pyoxigraph(path, **how):
    from pyoxigraph import parse

    return rounds_of(lambda: len(list(parse(path=path))), **how)
