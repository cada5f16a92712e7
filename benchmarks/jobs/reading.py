"""Reading a file into a list of quads."""

from . import rounds_of

SUBCLASS = "http://www.w3.org/2000/01/rdf-schema#subClassOf"


def owlk(path, **how):
    from owlk_store.formats import read

    return rounds_of(lambda: len(read(path).quads), **how)


def named_subclass_axioms(quads):
    from pyoxigraph import NamedNode

    pairs = {(quad.subject, quad.object) for quad in quads if quad.predicate.value == SUBCLASS}
    return sum(all(isinstance(each, NamedNode) for each in pair) for pair in pairs)


def ontology(path, **how):
    from owlk_store.formats import read

    samples, quads = rounds_of(lambda: read(path).quads, **how)
    return samples, named_subclass_axioms(quads)


def pyoxigraph(path, **how):
    from pyoxigraph import parse

    return rounds_of(lambda: len(list(parse(path=path))), **how)
