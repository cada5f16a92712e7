"""What we add to pyoxigraph when starting up and when reading a file."""

import gzip
import subprocess
import sys

import pyoxigraph
import pytest

from owlk_store.formats import read

COMMANDS = {"owlk --help": ["-m", "owlk_store", "--help"], "import pyoxigraph": ["-c", "import pyoxigraph"]}


@pytest.mark.benchmark(group="start-up")
@pytest.mark.parametrize("name", COMMANDS)
def test_start_up(benchmark, name):
    benchmark(subprocess.check_output, [sys.executable, "-P", *COMMANDS[name]])


@pytest.mark.benchmark(group="read galen, RDF/XML")
@pytest.mark.parametrize("reader", ["ours", "pyoxigraph"])
def test_read(benchmark, ontologies, tmp_path, reader):
    path = tmp_path / "galen.rdf"
    path.write_bytes(gzip.decompress((ontologies / "galen.owl.gz").read_bytes()))
    readers = {"ours": lambda: read(path).quads, "pyoxigraph": lambda: list(pyoxigraph.parse(path=path))}
    assert len(benchmark(readers[reader])) == len(readers["pyoxigraph"]())
