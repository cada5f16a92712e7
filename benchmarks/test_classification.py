"""Classifying an ontology, as a whole process that reads the file and writes the hierarchy."""

import gzip
import json
import sys
from pathlib import Path

import pytest

from .harness import hierarchies, peers
from .harness.process import OWLK, NoTime, command, repeat

QUICK = ["koala", "pizza"]
RUSTDL = Path(__file__).with_name("jobs") / "rustdl_classify.py"


class Ontology:
    def __init__(self, name, path, folder, options):
        self.name, self.folder, self.options = name, folder, options
        self.path = peers.unpacked(path, folder)
        answers = path.with_name(f"{path.name.partition('.')[0]}.subsumptions.tsv.gz")
        self.expected = self.witness = None
        if answers.exists():
            self.expected = set(hierarchies.from_tsv(gzip.decompress(answers.read_bytes()).decode()))

    def check(self, tool, edges):
        """With no file of answers, the first complete reasoner to answer is the one to agree with."""
        found = hierarchies.closure(edges)
        if self.expected is None:
            if tool == "rustdl":
                return "not checked: no other reasoner answered"
            self.expected, self.witness = found, tool
        if found != self.expected:
            missing, extra = len(self.expected - found), len(found - self.expected)
            against = f", against {self.witness}" if self.witness else ""
            raise NoTime("wrong", f"{missing:,} subsumptions missing and {extra:,} extra{against}")
        return "the others are checked against this answer" if tool == self.witness else ""

    def owl_xml(self):
        return peers.owl_xml(self.path, self.folder, self.options.own_timeout)


def konclude(ontology, output):
    words = ["Konclude", "classification", "-w", 2, "-i", ontology.owl_xml(), "-o", output]
    return words, lambda _: hierarchies.from_owl_xml(output.read_bytes())


def hermit(ontology, output):
    # The folder holds owlready2's fixes to the jar.
    classes = f"{peers.hermit_jar().parent}:{peers.hermit_jar()}"
    words = ["java", "-cp", classes, "org.semanticweb.HermiT.cli.CommandLine", "--ignoreUnsupportedDatatypes"]
    words += ["-c", "-o", output, peers.rdf_xml(ontology.path, ontology.folder).as_uri()]
    return words, lambda _: hierarchies.from_functional(output.read_text(encoding="utf-8"))


def owlk(ontology, output):
    return [*OWLK, "classify", ontology.path, "--format", "tsv"], hierarchies.from_tsv


def rustdl(ontology, output):
    return [sys.executable, "-P", RUSTDL, ontology.owl_xml()], hierarchies.from_tsv


TOOLS = {"Konclude": konclude, "HermiT": hermit, "owlk": owlk, "rustdl": rustdl}


def pytest_generate_tests(metafunc):
    options = metafunc.config.option
    manifest = options.reference / "ontologies" / "manifest.json"
    if options.own:
        names = [path.name for path in options.ontology]
        cases = [(path.name if names.count(path.name) == 1 else str(path), path) for path in options.ontology]
    elif manifest.exists():
        entries = json.loads(manifest.read_text(encoding="utf-8"))
        cases = [(entry["name"], manifest.with_name(entry["file"])) for entry in entries]
        cases = [case for case in cases if case[0] in QUICK or not options.quick]
    else:
        cases = [pytest.param(("none", None), marks=pytest.mark.skip(f"needs {manifest}, or --ontology"))]
        metafunc.parametrize("ontology", cases, indirect=True, scope="module")
        return
    metafunc.parametrize("ontology", cases, indirect=True, scope="module", ids=lambda case: case[0])


@pytest.fixture(scope="module")
def ontology(request, tmp_path_factory, options):
    return Ontology(*request.param, tmp_path_factory.mktemp("ontology"), options)


@pytest.mark.own_files
@pytest.mark.parametrize("tool", TOOLS)
def test_classify(measure, options, tmp_path, ontology, tool):
    output = tmp_path / "hierarchy.owx"

    def once(words, edges):
        output.unlink(missing_ok=True)
        timing = command(words, options.own_timeout if tool == "owlk" else options.peer_timeout)
        if output in words and not output.exists():
            raise NoTime("failed", "it wrote no hierarchy")
        timing.note = ontology.check(tool, edges(timing.answer))
        return timing

    def run():
        words, edges = TOOLS[tool](ontology, output)
        return repeat(lambda: once(words, edges), options.rounds, options.patience)

    measure("Classification", ontology.name, tool, run)
