"""The table of targets: for each parser its check, its seeds, and the source that has its keywords."""

import ast
import re
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from owlk_store.errors import OwlkError
from tests.fuzz import checks, seeds


class Target(NamedTuple):
    check: Callable[[bytes], None]
    texts: Callable[[], Iterable[str | bytes]]
    #: Patterns for the files of the package that are instrumented, and whose keywords are tried.
    source: str

    def run(self, data):
        with warnings.catch_warnings(action="ignore"), suppress(OwlkError):
            self.check(data)

    def seeds(self):
        return (text if isinstance(text, bytes) else text.encode() for text in self.texts())

    def files(self):
        return [file for part in self.source.split() for file in seeds.ROOT.glob(f"owlk_store/{part}.py")]

    def other_modules(self):
        """Instrumenting these too would take longer than a short run."""
        files = set(seeds.ROOT.glob("owlk_store/**/[!_]*.py")) - set(self.files())
        return [".".join(file.relative_to(seeds.ROOT).with_suffix("").parts) for file in files]

    def keywords(self):
        """The words of the short strings in the parser's source, so that a new keyword is fuzzed at once."""
        found = set()
        for file in self.files():
            for node in ast.walk(ast.parse(file.read_bytes())):
                if isinstance(node, ast.Constant) and isinstance(node.value, str) and len(node.value) < 40:
                    found.update([node.value, *node.value.split()])
        return sorted(word.encode(errors="replace") for word in found if word)


def _file(format, source, *more, check=None):
    return Target(check or checks.reading(format), partial(seeds.generated, format, *more), source)


TARGETS = {
    "functional": _file("functional", "formats/functional/*"),
    "functional-twins": _file("functional", "formats/functional/*", check=checks.functional_twins),
    "manchester": _file("manchester", "formats/manchester/*"),
    "manchester-twins": _file("manchester", "formats/manchester/*", check=checks.manchester_twins),
    "abstract": _file("abstract", "formats/abstract/*"),
    "abstract-twins": _file("abstract", "formats/abstract/*", check=checks.abstract_twins),
    "owlxml": _file("owlxml", "formats/owlxml/* formats/*xml* formats/functional/building"),
    "obo": _file("obo", "formats/obo/*", seeds.OBO),
    "obo-twins": Target(checks.obo_twins, seeds.obo_values, "formats/obo/grammar formats/obo/plain"),
    "sof-yaml": _file("sof", "formats/sof/*", seeds.YAML),
    "sof-json": _file("sof-json", "formats/sof/*"),
    "norma": Target(checks.reading("orm"), seeds.norma, "mappings/orm/*"),
    "orthogonal": Target(checks.reading("orm"), seeds.orthogonal, "mappings/orm/*"),
    "rules": Target(checks.rules, seeds.rules, "owl/rules/*"),
    "rules-twins": Target(checks.rules_twins, seeds.rules, "owl/rules/*"),
    "decoding": Target(checks.decoding, seeds.encoded, "formats/decoding formats/syntaxes"),
    "rdfxml": _file("rdfxml", "formats/*xml", seeds.XML),
    "jsonld": _file("jsonld", "formats/jsonld*", seeds.JSON_LD),
    "turtle": _file("turtle", "formats/iris"),
    "axioms": Target(checks.axioms, seeds.bare_turtle, "owl/from_rdf/*"),
    "writing": Target(checks.writing, seeds.bare_turtle, "formats/structure/* formats/**/*writ*"),
    "query": Target(checks.query, seeds.queries, "store/sparql/*"),
    "update": Target(checks.update, seeds.updates, "store/sparql/*"),
    "literal": Target(checks.literal, lambda: re.split("[|\n]", seeds.LITERAL_LINES), "owl/values/*"),
    "pattern": Target(checks.pattern, seeds.REGEXES.split, "reasoner/datatypes/[cp]*s"),
    "sql-check": Target(
        checks.sql_check, lambda: seeds.CONDITIONS, "mappings/sql/checks mappings/sql/values"
    ),
    "sql-table": Target(checks.sql_table, lambda: seeds.TABLES, "mappings/sql/*"),
    "site-answer": Target(checks.site_answer, seeds.site_answers, "constraints/sites/endpoint"),
    "site-address": Target(checks.site_address, lambda: seeds.ADDRESSES, "constraints/sites/address"),
    "http": Target(checks.http, lambda: seeds.REQUESTS, "server/[nu]* server/re* server/policy"),
}
