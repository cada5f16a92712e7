"""A document as YAML or as JSON."""

import json
import re
from collections.abc import Callable, Iterable
from typing import IO, Any

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.sof.layout import layout
from owlk_store.formats.sof.terms import TYPED
from owlk_store.formats.structure import structure_of
from owlk_store.owl.collector import collector_paused

Quads = Iterable[Quad] | Iterable[Triple]


def write_yaml(quads: Quads, output: IO[bytes], prefixes: dict[str, str]) -> list[LeftOut]:
    return _write(quads, output, prefixes, _yaml)


def write_json(quads: Quads, output: IO[bytes], prefixes: dict[str, str]) -> list[LeftOut]:
    return _write(quads, output, prefixes, lambda data: json.dumps(data, ensure_ascii=False, indent=2) + "\n")


def _write(
    quads: Quads, output: IO[bytes], prefixes: dict[str, str], dump: Callable[[dict[str, Any]], str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        document, unwritten = layout(ontology, prefixes)
        output.write(dump(document).encode())
    return left_out + unwritten


def _yaml(document: dict[str, Any]) -> str:
    """An item a line. Quotes keep any reader from taking a string for a number, a date or a truth value."""
    import yaml

    core = "tag:yaml.org,2002:"

    def node(thing: Any, listed: bool = False) -> yaml.Node:
        if isinstance(thing, dict):
            literal = listed and len(thing) == 2 and ("language" in thing or "datatype" in thing)
            pairs = [(node(key), node(value)) for key, value in thing.items()]
            return yaml.MappingNode(core + "map", pairs, flow_style=literal)
        if isinstance(thing, list):
            return yaml.SequenceNode(core + "seq", [node(item, True) for item in thing], flow_style=listed)
        if isinstance(thing, str):
            # YAML folds line breaks in its other styles.
            quoted = TYPED.match(thing) or re.search(r"[\n\r\x85\u2028\u2029]", thing)
            return yaml.ScalarNode(core + "str", thing, style='"' if quoted else None)
        return yaml.ScalarNode(core + type(thing).__name__, json.dumps(thing))

    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    parts = [
        yaml.serialize(node({key: value}), Dumper=dumper, allow_unicode=True, width=1 << 30)
        for key, value in document.items()
    ]
    return "\n".join(parts)
