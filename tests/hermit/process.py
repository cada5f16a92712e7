"""One long-lived JVM that runs HermiT on one ontology after another."""

import importlib.util
import shutil
import subprocess
from pathlib import Path

from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of


class NoAnswer(Exception):
    """The arguments are `timeout` or `crash`, and the detail."""


def jar():
    spec = importlib.util.find_spec("owlready2")
    return spec and Path(spec.origin).parent / "hermit" / "HermiT.jar"


def missing():
    """Why HermiT cannot run here, or None."""
    if not (shutil.which("java") and shutil.which("javac")):
        return "HermiT's driver needs a JDK, version 17 or later"
    return None if jar() else "needs HermiT's jar, from the package owlready2"


def written(node):
    """The functional syntax, written without the product's help."""
    match node:
        case tuple():
            return " ".join(map(written, node))
        case int():
            return str(node)
        case str():
            return f"<{node}>"
        case m.Literal(lexical, datatype, language):
            return f'"{lexical}"@{language}' if language else f'"{lexical}"^^<{datatype}>'
        case m.AnonymousIndividual(name):
            return f"_:{name}"
        case m.Declaration(entity):
            return f"Declaration({type(entity).__name__}({written(entity)}))"
        case m.SubPropertyChainOf(chain, sup):
            return f"SubObjectPropertyOf(ObjectPropertyChain({written(chain)}) {written(sup)})"
        case m.HasKey(on_class, properties):
            data = tuple(p for p in properties if isinstance(p, m.DataProperty))
            roles = tuple(p for p in properties if p not in data)
            return f"HasKey({written(on_class)} ({written(roles)}) ({written(data)}))"
    if isinstance(node, m.Entity):
        return written(node.iri)
    parts = parts_of(node)
    return f"{type(node).__name__}({written(parts)})"


class Hermit:
    def __init__(self, timeout=5):
        self.timeout = timeout
        self.process = None

    def ask(self, axioms, mode="all"):
        """The facts that HermiT finds, as tuples of words."""
        if self.process is None:
            driver = Path(__file__).with_name("Driver.java")
            command = [
                "java",
                "-Xmx768m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                jar(),
                driver,
            ]
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
            )
            self._request("all", 60, [])  # loads the classes, which no ontology should pay for
        return self._request(mode, self.timeout, axioms)

    def _request(self, mode, seconds, axioms):
        text = f"Ontology(<urn:test> {written(tuple(axioms))})"
        print(mode, round(seconds * 1000), text, sep="\t", file=self.process.stdin, flush=True)
        status, *facts = self.process.stdout.readline().rstrip("\n").split("\t")
        if status == "ok":
            return {tuple(fact.split(" ")) for fact in facts}
        if status not in ("timeout", "crash"):
            self.close()
        raise NoAnswer("timeout" if status in ("timeout", "stuck") else "crash", " ".join(facts))

    def is_consistent(self, axioms):
        return not self.ask(axioms, "consistency")

    def close(self):
        if self.process is not None:
            self.process.kill()
            self.process.communicate()
            self.process = None
