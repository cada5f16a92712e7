"""Big legal input through every command and the server, with each answer checked.

    python -m tests.trials.big [--cases NAME,...] [--steps NAME,...] [--length N] [--depth N]

Each command may have 4 GB of address space. A line gives a step's processor time and its peak memory.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener
from xml.etree import ElementTree

import pyoxigraph

from tests.trials.big_cases import EX, HEAD, cases

OWLK = [sys.executable, "-P", "-m", "owlk_store"]
SYNTAXES = ("ttl", "trig", "nq", "rdf", "jsonld", "ofn", "owx", "omn", "abs", "obo", "yaml", "sof.json")


def _limit():
    resource.setrlimit(resource.RLIMIT_AS, (4_000_000 << 10,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (600, 600))


class Trial:
    """Each name in `STEPS` is a method. Those from `update` to `on_commit` need `load` before them."""

    def __init__(self, case, folder):
        self.case, self.folder = case, folder
        self.seconds = self.megabytes = 0
        (folder / "a.ttl").write_text(case.text)

    def owlk(self, *words, status=0):
        with (self.folder / "out").open("w") as out, (self.folder / "err").open("w") as err:
            process = subprocess.Popen(
                [*OWLK, *words], cwd=self.folder, stdout=out, stderr=err, preexec_fn=_limit
            )
        self.wait(process)
        self.errors = (self.folder / "err").read_text()
        assert process.returncode == status, f"{words[0]}: status {process.returncode}: {self.errors[-500:]}"
        return (self.folder / "out").read_text()

    def wait(self, process):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        self.seconds += usage.ru_utime + usage.ru_stime
        self.megabytes = max(self.megabytes, usage.ru_maxrss >> 10)

    def file(self, name, triples):
        (self.folder / name).write_text(f"{HEAD}{triples} .")
        return name

    def load(self):
        self.owlk("load", "db", "a.ttl")

    def update(self):
        self.owlk("update", "db", f"{HEAD} INSERT DATA {{ {self.case.duplicate} }}", status=1)
        assert ":a and :b share" in self.errors

    def export(self):
        assert _outline(self.owlk("export", "db", "--format", "nt")) == _outline(self.case.text)

    def serve(self):
        command = [*OWLK, "serve", "db", "--port", "0", "--query-timeout", "600"]
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, preexec_fn=_limit)
        try:
            url = process.stdout.readline().split()[-1].decode()
            get = build_opener(ProxyHandler({})).open
            assert json.load(get(f"{url}query?{urlencode({'query': HEAD + 'ASK { :a ?p ?o }'})}"))["boolean"]
            assert EX + "Top" in {node["id"] for node in json.load(get(url + "api/classes"))["nodes"]}
        finally:
            process.terminate()
            self.wait(process)
            process.stdout.close()

    def on_commit(self):
        self.owlk("config", "db", "reasoning", "on-commit")
        self.update()
        self.owlk("update", "db", f"{HEAD} INSERT DATA {{ :z :knows :a }}")
        assert self.owlk("query", "db", f"{HEAD} ASK {{ {self.case.follows} }}") == "true\n"

    def check(self):
        report = self.owlk(
            "check", "a.ttl", self.file("b.ttl", self.case.duplicate), "--format", "json", status=1
        )
        errors = [each for each in json.loads(report)["violations"] if each["severity"] == "error"]
        assert [(each["kind"], each["individuals"]) for each in errors] == [
            ("duplicate", [EX + "a", EX + "b"])
        ]

    def sparql(self):
        queries = [q for q in self.owlk("keys", "a.ttl", "--sparql").split("\n\n#") if "# duplicate" in q]
        (self.folder / "key.rq").write_text("#" + queries[-1])
        rows = self.owlk(
            "query", "a.ttl", self.file("b.ttl", self.case.duplicate), "key.rq", "--format", "tsv"
        )
        assert EX + "b" in rows

    def shacl(self):
        assert _outline(self.owlk("keys", "a.ttl", "--shacl"))["http://www.w3.org/ns/shacl#select"]

    def reason(self):
        answer = json.loads(self.owlk("reason", "a.ttl", "--format", "json"))
        assert answer["consistent"]
        assert answer["unsatisfiable"] == [EX + name for name in self.case.unsatisfiable]

    def clash(self):
        if self.case.clash:
            assert "inconsistent" in self.owlk(
                "reason", "a.ttl", self.file("x.ttl", self.case.clash), status=1
            )

    def classify(self):
        assert ":Top" in self.owlk("classify", "a.ttl")

    def draw(self):
        edges = self.owlk("classify", "a.ttl", "--format", "tsv").count("\n")
        assert self.owlk("classify", "a.ttl", "--format", "dot").count(" -> ") >= edges
        assert ElementTree.fromstring(self.owlk("classify", "a.ttl", "--format", "svg")).findall(".//{*}rect")

    def entails(self):
        self.owlk("entails", "a.ttl", "--conclusion", self.file("yes.ttl", self.case.follows))
        self.owlk("entails", "a.ttl", "--conclusion", self.file("no.ttl", ":z a :Top"), status=1)

    def explain(self):
        assert "holds because" in self.owlk("explain", "a.ttl", self.case.follows)

    def query(self):
        assert self.owlk("query", "a.ttl", "--reason", f"{HEAD} ASK {{ {self.case.follows} }}") == "true\n"

    def convert(self):
        """What a syntax cannot hold is listed. Otherwise the lists and the hierarchy come back whole."""
        expected = _outline(self.case.text)
        kept = [name for name in expected if name.endswith(("#first", "#subClassOf", "#subPropertyOf"))]
        for extension in SYNTAXES:
            self.owlk("convert", "a.ttl", f"copy.{extension}")
            is_whole = "left out" not in self.errors
            found = _outline(self.owlk("convert", f"copy.{extension}", "-", "--format", "nt"))
            assert not is_whole or all(found[name] >= expected[name] for name in kept), extension


STEPS = (
    *("load", "update", "export", "serve", "on_commit", "check", "sparql", "shacl", "reason", "clash"),
    *("classify", "draw", "entails", "explain", "query", "convert"),
)


def _outline(turtle):
    return Counter(each.predicate.value for each in pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=lambda text: text.split(","))
    parser.add_argument("--steps", type=lambda text: text.split(","), default=STEPS)
    parser.add_argument("--depth", type=int, default=2_000)
    parser.add_argument("--length", type=int, default=100_000)
    arguments = parser.parse_args()
    known, failures = cases(arguments.depth, arguments.length), 0
    for name in arguments.cases or known:
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial(known[name], Path(folder))
            for step in arguments.steps:
                trial.seconds = trial.megabytes = 0
                try:
                    getattr(trial, step)()
                    verdict = "right"
                except (AssertionError, OSError) as error:
                    verdict, failures = f"WRONG {error}", failures + 1
                print(
                    f"{name:21}{step:10}{trial.seconds:6.1f} s{trial.megabytes:6} MB  {verdict}", flush=True
                )
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
