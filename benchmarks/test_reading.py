"""Reading go in each syntax, whole and a quarter of it, beside RDF/XML."""

from collections import defaultdict

import pytest
from pyoxigraph import BlankNode, NamedNode

from owlk_store import formats

from .harness import peers
from .harness.process import OWLK, NoTime, command, expect, job
from .jobs.reading import named_subclass_axioms
from .report.targets import SYNTAXES

SECTION = "Reading an ontology"


def share(quads, every):
    """What is said of one named subject in `every`, with the blank nodes that it leads to."""
    about = defaultdict(list)
    for quad in quads:
        about[quad.subject].append(quad)
    chosen = [subject for subject in about if isinstance(subject, NamedNode)][::every]
    for subject in chosen:  # which grows
        for quad in about.pop(subject, ()):
            yield quad
            if isinstance(quad.object, BlankNode):
                chosen.append(quad.object)


@pytest.fixture(scope="module")
def sources(options, tmp_path_factory):
    """The name of the ontology, and for each size its file in RDF/XML and its answer."""
    name, file = ("pizza", "pizza.owl") if options.quick else ("go", "go.owl.gz")
    if not (options.reference / "ontologies" / file).exists():
        pytest.skip("needs the reference ontologies: see --reference")
    folder = tmp_path_factory.mktemp("reading")
    whole = peers.unpacked(options.reference / "ontologies" / file, folder)
    document = formats.read(whole)
    quarter = list(share(document.quads, 4))
    formats.write(quarter, folder / "quarter.rdf", prefixes=document.prefixes)
    return name, {
        "whole": (whole, named_subclass_axioms(document.quads)),
        "quarter": (folder / "quarter.rdf", named_subclass_axioms(quarter)),
    }


@pytest.mark.parametrize("size", ["quarter", "whole"])
@pytest.mark.parametrize("syntax", SYNTAXES)
def test_read_ontology(measure, options, sources, tmp_path, syntax, size):
    name, (path, answer) = sources[0], sources[1][size]

    def run():
        text = path if syntax == "rdfxml" else tmp_path / "converted"
        if text != path:
            try:
                command([*OWLK, "convert", path, text, "--format", syntax], options.own_timeout)
            except NoTime as reason:
                raise NoTime("failed", f"converting: {reason.note}") from None
        how = {"path": text, "rounds": options.rounds, "patience": options.patience}
        timing = job("reading.ontology", options.own_timeout, **how)
        expect(timing.answer, answer, "subclass axioms between names")
        return timing

    case = f"{name if size == 'whole' else f'a quarter of {name}'}, {SYNTAXES[syntax]}"
    measure(SECTION, case, "owlk", run, f"{syntax} {size}")
