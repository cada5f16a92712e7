"""The SPARQL 1.1 Protocol: `/query` and `/update`."""

from collections.abc import Callable
from typing import IO, Any

from pyoxigraph import QuerySolutions, QueryTriples
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from owlk_store import formats
from owlk_store.errors import InputError
from owlk_store.formats.csv_results import write_csv
from owlk_store.formats.decoding import unify_line_ends
from owlk_store.server import jobs, requests
from owlk_store.server.description import describe
from owlk_store.server.negotiation import GRAPHS, RESULTS, negotiate
from owlk_store.server.requests import Parameters
from owlk_store.server.responses import written
from owlk_store.server.service import Service
from owlk_store.server.streaming import Streamed

_FORM = "application/x-www-form-urlencoded"


async def query(service: Service, request: Request) -> Response:
    text, given = await _operation(service, request, "query")
    if "update" in given:
        raise InputError("this is the address for queries. Send an update to /update, with POST.")
    if text is None:
        if request.method == "POST":
            raise InputError("the form has no parameter `query`")
        return describe(service, request)
    seconds = requests.time_limit(given, service.policy.query_timeout)
    options = _view(given, "default-graph-uri", "named-graph-uri")
    base = requests.own_url(request, "/query")

    def produce(start: Callable[[str], IO[bytes]]) -> None:
        result = service.store.query(text, base=base, timeout=seconds, **options)
        try:
            if isinstance(result, QueryTriples):
                chosen = negotiate(request, GRAPHS)
                formats.write(result, start(chosen), GRAPHS[chosen], dict(service.store.prefixes))
            else:
                chosen = negotiate(request, RESULTS)
                if chosen == "text/csv" and isinstance(result, QuerySolutions):
                    write_csv([variable.value for variable in result.variables], result, start(chosen))
                else:
                    result.serialize(start(chosen), RESULTS[chosen])
        except (OSError, RuntimeError) as error:  # Oxigraph evaluates as the result is read
            raise HTTPException(500, f"the query failed: {error}") from None

    return Streamed(service, produce, seconds)


async def update(service: Service, request: Request) -> Response:
    service.authorise(request)
    text, given = await _operation(service, request, "update")
    if text is None:
        raise InputError(
            "the form has no parameter `update`" + ". Queries go to /query." * ("query" in given)
        )
    seconds = requests.time_limit(given, service.policy.update_timeout)
    options = _view(given, "using-graph-uri", "using-named-graph-uri")
    base = requests.own_url(request, "/update")
    response: Response = await service.transact(
        lambda transaction: transaction.update(text, base=base, timeout=seconds, **options),
        seconds,
        lambda _, outcome: written(request, outcome, jobs.notices()),
    )
    return response


async def _operation(service: Service, request: Request, name: str) -> tuple[str | None, Parameters]:
    """The text of the query or update, in whichever of the three ways it came, and all the parameters."""
    if request.method != "POST":
        given = requests.parameters(request)
        return _parameter(given, name), given
    media_type, charset = requests.content_type(request)
    direct = f"application/sparql-{name}"
    if media_type not in (_FORM, direct):
        raise HTTPException(415, f"the Content-Type must be {direct} or {_FORM}, not {media_type!r}")
    body = requests.unpacked(await requests.body(request), service.policy.max_body)
    if media_type == _FORM:
        given = requests.parameters(request, body)
        return _parameter(given, name), given
    given = requests.parameters(request)
    if name in given:
        raise InputError(f"the {name} is given twice: as the body, and as a parameter")
    return requests.saved_text(body, charset), given


def _parameter(given: Parameters, name: str) -> str | None:
    """It may be the content of a file, with a byte-order mark and CRLF."""
    text = requests.single(given, name)
    return text and unify_line_ends(text.removeprefix("\ufeff").encode()).decode()


def _view(given: Parameters, default: str, named: str) -> dict[str, Any]:
    """Either parameter describes the whole dataset, so that the other one's absence means no graphs."""
    options: dict[str, Any] = {name: requests.switch(given, name) for name in ("asserted", "union")}
    # A form sends a field that was left blank.
    defaults, names = ([iri for iri in given.getlist(name) if iri] for name in (default, named))
    if defaults or names:
        options.update(default_graphs=defaults, named_graphs=names)
    return options
