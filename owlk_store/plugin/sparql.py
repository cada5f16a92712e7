"""rdflib's SPARQL requests and results, to and from the store's."""

from collections.abc import Mapping
from typing import Any

import pyoxigraph
import rdflib
from rdflib.query import Result

from owlk_store.plugin.namespaces import default_bindings
from owlk_store.plugin.terms import to_oxigraph, to_rdflib, to_triple
from owlk_store.store.settings import is_prefix


def request(
    text: Any, namespaces: Mapping[str, Any], bindings: Mapping[str, Any], base: str | None
) -> tuple[str, dict[str, Any]]:
    """The text of a request that may be a prepared one, and the options to run it with."""
    if not isinstance(text, str):
        text, namespaces, base = _prepared(text)
    prefixes = {prefix: str(namespace) for prefix, namespace in {**default_bindings(), **namespaces}.items()}
    return text, {
        "base": base or None,
        "prefixes": {
            name: iri for name, iri in prefixes.items() if f"{name}:" in text and is_prefix(name, iri)
        },
        "substitutions": {
            pyoxigraph.Variable(str(rdflib.Variable(name))): to_oxigraph(term)
            for name, term in bindings.items()
            if term is not None
        },
    }


def _prepared(prepared: Any) -> tuple[str, Mapping[str, Any], str | None]:
    original: tuple[str, Mapping[str, Any], str | None] | None = getattr(prepared, "_original_args", None)
    if original is not None:
        return original
    if isinstance(prepared.algebra, list):
        raise TypeError(
            "an update that was built as algebra has no text: give the text, or use prepareUpdate"
        )
    from rdflib.plugins.sparql.algebra import translateAlgebra

    return translateAlgebra(prepared), {}, None


def to_result(answer: Any) -> Result:
    if isinstance(answer, pyoxigraph.QueryBoolean):
        result = Result("ASK")
        result.askAnswer = bool(answer)
    elif isinstance(answer, pyoxigraph.QuerySolutions):
        result = Result("SELECT")
        result.vars = variables = [rdflib.Variable(variable.value) for variable in answer.variables]
        result.bindings = [
            {name: to_rdflib(term) for name, term in zip(variables, row, strict=True) if term is not None}
            for row in answer
        ]
    else:
        result = Result("CONSTRUCT")
        result.graph = rdflib.Graph()
        for triple in answer:
            result.graph.add(to_triple(triple))
    return result
