"""The page at `/`, its files, and the calls under `/api/` that only it makes.

To add a call, write a function from a `Call` to its answer, and give it a row in `_READS` or `_WRITES`.
"""

import os
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from importlib import resources
from typing import Any, Final

from pyoxigraph import NamedNode
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from owlk_store import named_queries
from owlk_store.constraints import ConstraintViolation
from owlk_store.constraints.report import SHOWN_IN_REFUSAL
from owlk_store.errors import InconsistentError, InputError, OwlkError, UndecidedError
from owlk_store.formats import decode_text
from owlk_store.formats.syntaxes import SYNTAXES
from owlk_store.owl.names import Names
from owlk_store.server import jobs, page_classes, page_files, page_terms
from owlk_store.server.page_terms import Json, term
from owlk_store.server.received import Upload
from owlk_store.server.service import Service
from owlk_store.store import SETTINGS, Outcome, Store
from owlk_store.store.exporting import WRITABLE

_MEDIA_TYPES: Final = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS: Final = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'; trusted-types 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


@dataclass(slots=True)
class Call:
    """A request of the page. Its worker thread reports progress, which other requests read or stop."""

    service: Service
    parameters: QueryParams
    body: bytes
    state: Json | None = None
    stopped: bool = False

    def progress(self, stage: str, done: int, total: int | None) -> None:
        if self.stopped:
            raise UndecidedError("stopped before there was an answer. Nothing was changed.")
        self.state = {"stage": stage, "done": done, "total": total}

    @property
    def store(self) -> Store:
        return self.service.store

    def names(self) -> Names:
        return Names(self.store.prefixes)

    def flag(self, name: str) -> bool:
        return self.parameters.get(name) == "true"

    def sparql(self) -> dict[str, Any]:
        """The arguments of `query` and `update`."""
        flags = {name: self.flag(name) for name in ("asserted", "union")}
        return {"text": decode_text(self.body, "the request"), "progress": self.progress, **flags}


Runner = Callable[[Call], Awaitable[Response]]


def routes(service: Service) -> list[BaseRoute]:
    """The routes of `/`, `/page/...` and `/api/...`."""
    files = {file.name: file for file in (resources.files("owlk_store.server") / "page").iterdir()}
    in_hand: dict[str, Call] = {}

    async def static(request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        media_type = _MEDIA_TYPES.get(os.path.splitext(name)[1])
        if name not in files or media_type is None:
            raise HTTPException(404, f"the page has no file {name}")
        return Response(files[name].read_bytes(), media_type=media_type, headers=_HEADERS)

    async def progress(request: Request) -> Response:
        call = in_hand.get(request.query_params.get("job", ""))
        return JSONResponse(call and call.state, headers=_HEADERS)

    async def stop(request: Request) -> Response:
        """A job's name is random and known to its caller alone, so this needs no token."""
        if call := in_hand.get(request.query_params.get("job", "")):
            call.stopped = True
        return Response(status_code=204)

    def endpoint(run: Runner, writes: bool) -> Callable[[Request], Awaitable[Response]]:
        async def respond(request: Request) -> Response:
            if writes:
                service.authorise(request)
            call = Call(service, request.query_params, await request.body())
            if name := request.query_params.get("job", ""):
                in_hand[name] = call
            try:
                return await run(call)
            except ConstraintViolation as refusal:
                return await service.read(partial(_refusal, refusal, call))
            finally:
                in_hand.pop(name, None)
                call.stopped |= not writes  # Nobody waits for a read that is past its time limit.

        return respond

    return [
        Route("/", static),
        Route("/page/{name}", static),
        Route("/api/progress", progress),
        Route("/api/stop", stop, methods=["POST"]),
        *(
            Route(f"/api/{name}", endpoint(run, False), methods=["GET", "POST"])
            for name, run in _READS.items()
        ),
        *(Route(f"/api/{name}", endpoint(run, True), methods=["POST"]) for name, run in _WRITES.items()),
    ]


def _reading(answer: Callable[[Call], Json | bytes]) -> Runner:
    def work(call: Call) -> Response:
        try:
            return _response(answer(call))
        except InconsistentError as error:
            return JSONResponse({"error": str(error), "inconsistent": True}, 409, _HEADERS)
        except (OSError, RuntimeError) as error:  # Oxigraph evaluates as a result is read
            if isinstance(error, OwlkError):
                raise
            raise HTTPException(500, f"the request failed: {error}") from None

    return lambda call: call.service.read(partial(work, call))


def _writing(answer: Callable[[Call], Json]) -> Runner:
    return lambda call: call.service.write(lambda: _response(answer(call)))


def _response(content: Json | bytes) -> Response:
    if isinstance(content, bytes):
        return Response(content, media_type="application/octet-stream", headers=_HEADERS)
    content["warnings"] = list(dict.fromkeys([*jobs.notices(), *content.get("warnings", ())]))
    return JSONResponse(content, headers=_HEADERS)


def _refusal(refusal: ConstraintViolation, call: Call) -> Response:
    """The command line's message, with the individuals that it names."""
    errors = [each for each in refusal.violations if each.severity == "error"][:SHOWN_IN_REFUSAL]
    individuals = dict.fromkeys(individual for each in errors for individual in each.individuals)
    names = call.names()
    detail = {
        "error": jobs.with_notices(refusal),
        "individuals": [term(individual, names) for individual in individuals],
    }
    return JSONResponse(detail, 409, _HEADERS)


def _about(call: Call) -> Json:
    store = call.store
    return {
        "name": os.path.basename(store.path) if store.path else "in memory",
        "settings": {name: getattr(store.settings, name) for name in SETTINGS},
        "read_only": call.service.read_only,
        "token": call.service.policy.token is not None,
        "formats": [*(syntax.title for syntax in SYNTAXES if syntax.names), "SQLite"],
        "writable": {syntax.names[0]: syntax.title for syntax in WRITABLE},
        "queries": {
            name: {"summary": named_queries.summary(name), "text": named_queries.text(name)}
            for name in named_queries.names()
        },
    }


def _query(call: Call) -> Json:
    return page_terms.table(call.store, call.store.query(**call.sparql()), mark=not call.flag("asserted"))


def _download(call: Call) -> bytes:
    format = call.parameters.get("format", "csv")
    return page_files.download(
        call.store.query(**call.sparql()), format, dict(call.store.prefixes), call.service.policy.max_body
    )


def _thing(call: Call) -> Json:
    return page_terms.thing(call.store, call.parameters.get("id", ""))


def _classes(call: Call) -> Json:
    if call.flag("asserted"):
        return page_classes.tree(call.store, *page_classes.asserted_hierarchy(call.store))
    hierarchy = call.store.classify(progress=call.progress)
    return page_classes.tree(call.store, hierarchy.classes, set(hierarchy.edges()))


def _explain(call: Call) -> Json:
    """The body is the triple. With none, the question is why the store is inconsistent."""
    triple = decode_text(call.body, "the triple") or None
    explanation = call.store.explain(triple, labels=call.flag("labels"), progress=call.progress)
    names = call.names()
    return explanation.to_json() | {
        "individuals": [term(NamedNode(iri), names) for iri in explanation.individuals],
        "notes": [note for note in explanation.notes if not note.startswith("Individuals involved")],
    }


def _keys(call: Call) -> Json:
    names = call.names()
    keys = []
    found = call.store.keys()
    for key in found:
        properties = [term(role.property, names) or {} for role in key.properties]
        for role, shown in zip(key.properties, properties, strict=True):
            shown["text"] = "^" * role.backwards + shown["text"]
        title = key.description.partition("\n")[0]
        keys.append(
            key.to_json() | {"title": title, "class": term(key.on_class, names), "properties": properties}
        )
    rules = [rule.to_json() for rule in call.store.rules()]
    return {"keys": keys, "rules": rules, "switches": call.store.switches()}


def _violations(call: Call) -> Json:
    report = call.store.check(reason=call.flag("reason"), progress=call.progress)
    summary = report.to_text().rpartition("\n")[2]
    listed = page_terms.violations(report.violations, call.names())
    return {"conforms": report.conforms, "summary": summary, "warnings": report.notices, **listed}


async def _update(call: Call) -> Response:
    seconds = call.service.policy.update_timeout
    response: Response = await call.service.transact(
        lambda transaction: transaction.update(**call.sparql(), timeout=seconds),
        seconds,
        lambda _, outcome: _response(_outcome(outcome, call)),
    )
    return response


def _files(call: Call) -> list[Upload]:
    given = call.parameters
    files = page_files.split(
        call.body, given.getlist("name"), given.getlist("size"), call.service.policy.max_body
    )
    how = Upload(
        "", b"", given.get("base"), call.flag("schema-only"), given.get("encoding"), call.flag("lenient")
    )
    return [how._replace(name=name, content=content) for name, content in files]


def _convert(call: Call) -> Json:
    file, *others = _files(call)
    if others:
        raise InputError("one file is converted at a time")
    format = call.parameters.get("format", "turtle")
    return page_files.converted(file, format, call.service.policy.max_body, call.progress)


def _upload(call: Call) -> Json:
    outcome = page_files.load(call.store, _files(call), call.parameters.get("graph") or None, call.progress)
    return _outcome(outcome, call)


def _reason(call: Call) -> Json:
    reasoning, names = call.store.reason(progress=call.progress), call.names()
    return reasoning.to_json() | {
        "unsatisfiable": [term(NamedNode(c), names) for c in reasoning.unsatisfiable]
    }


def _outcome(outcome: Outcome, call: Call) -> Json:
    counts = {verb: getattr(outcome, verb) for verb in ("asserted", "retracted", "inferred", "withdrawn")}
    return {"counts": counts, **page_terms.violations(outcome.violations, call.names())}


_READS: Final[dict[str, Runner]] = {
    "about": _reading(_about),
    "query": _reading(_query),
    "download": _reading(_download),
    "convert": _reading(_convert),
    "thing": _reading(_thing),
    "classes": _reading(_classes),
    "explain": _reading(_explain),
    "keys": _reading(_keys),
    "violations": _reading(_violations),
}
_WRITES: Final[dict[str, Runner]] = {
    "update": _update,
    "upload": _writing(_upload),
    "reason": _writing(_reason),
}
