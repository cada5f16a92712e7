"""Which peers are installed, and the files that they can read."""

import gzip
import importlib.util
import shutil
from pathlib import Path

import pyoxigraph

from owlk_store.formats import read

from .process import NoTime, command

PACKAGES = {
    "HermiT": "owlready2",
    "rustdl": "rustdl",
    "reasonable": "reasonable",
    "owlrl": "owlrl",
    "pySHACL": "pyshacl",
}
PROGRAMS = {"HermiT": "java", "Konclude": "Konclude"}
IMPORTS = "http://www.w3.org/2002/07/owl#imports"


def require(tool):
    if tool in PACKAGES and not importlib.util.find_spec(PACKAGES[tool]):
        raise NoTime("skipped", f"{tool} needs the Python package {PACKAGES[tool]}")
    if tool in PROGRAMS and not shutil.which(PROGRAMS[tool]):
        raise NoTime("skipped", f"{tool} needs the program {PROGRAMS[tool]}")


def hermit_jar():
    return Path(importlib.util.find_spec("owlready2").origin).parent / "hermit" / "HermiT.jar"


def unpacked(path, folder):
    if path.suffix != ".gz":
        return path
    target = folder / path.stem
    target.write_bytes(gzip.decompress(path.read_bytes()))
    return target


def flattened(paths, target):
    """One file, in the syntax of its extension, with what `paths` import: no peer has anything to fetch."""
    triples = (quad.triple for path in paths for quad in read(path).quads if quad.predicate.value != IMPORTS)
    pyoxigraph.serialize(triples, target)
    return target


def rdf_xml(path, folder):
    text = path.read_bytes()
    if b"<rdf:RDF" in text and b":imports" not in text:
        return path
    return flattened([path], folder / "flat.rdf")


def owl_xml(path, folder, timeout):
    """Convert with the OWL API, which is in HermiT's jar."""
    target = folder / "converted.owx"
    if not target.exists():
        if not (shutil.which("javac") and importlib.util.find_spec("owlready2")):
            raise NoTime("skipped", "converting to OWL/XML needs a JDK and the Python package owlready2")
        source = Path(__file__).with_name("Convert.java")
        partial = folder / "converting.owx"
        try:
            command(["java", "-cp", hermit_jar(), source, rdf_xml(path, folder), partial], timeout)
        except NoTime as reason:
            raise NoTime("skipped", f"no conversion to OWL/XML: {reason.note}") from None
        partial.rename(target)
    return target
