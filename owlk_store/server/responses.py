"""What a write did, or why a request failed, as a response."""

import logging
import re
from collections.abc import Mapping, Sequence
from typing import Any, Final

from pyoxigraph import serialize
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response

from owlk_store.constraints import ConstraintViolation
from owlk_store.constraints.report import SH
from owlk_store.errors import InconsistentError, InputError, LimitError, UndecidedError
from owlk_store.server.jobs import with_notices
from owlk_store.server.negotiation import GRAPHS, RDF_TYPES, preferred
from owlk_store.store import Outcome, StoreError
from owlk_store.store.access import AccessError

log: Final = logging.getLogger("owlk_store.server")

_TEXT: Final = "text/plain"
_PLAIN: Final = (_TEXT, "application/json", "application/sparql-results+json")
_STATUSES: Final = (
    (AccessError, 403),
    (StoreError, 500),
    (InputError, 400),
    (InconsistentError, 409),
    (LimitError, 422),
    (UndecidedError, 503),
)
_PLACE: Final = re.compile(r"[^\n]*?, line (\d+)(?:, column (\d+))?: ")


def failure(request: Request, error: Exception) -> Response:
    """The response for an error of any route."""
    if isinstance(error, ConstraintViolation):
        return _refusal(request, error)
    if isinstance(error, HTTPException):
        return _plain(request, error.status_code, error.detail, {"error": error.detail}, error.headers)
    status, message = _explain(error)
    return _plain(request, status, message, {"error": message, **_place(error)})


def wants_json(request: Request) -> bool:
    return preferred(request, _PLAIN) not in (None, _TEXT)


def written(request: Request, outcome: Outcome, warnings: Sequence[str], status: int = 200) -> Response:
    """The counts of a write, the violations that did not stop it, and other remarks."""
    counts = {name: getattr(outcome, name) for name in ("asserted", "retracted", "inferred", "withdrawn")}
    changes = [f"{n:,} triple{'s' * (n != 1)} {verb}" for verb, n in counts.items() if n]
    lines = [f"warning: {remark}" for remark in (*warnings, *outcome.violations)]
    lines.append(", ".join(changes) or "no triple changed")
    fields = {**outcome.report.to_json(), **counts, "warnings": list(warnings)}
    return _plain(request, status, "\n".join(lines), fields)


def _refusal(request: Request, refusal: ConstraintViolation) -> Response:
    chosen = preferred(request, (*_PLAIN, *RDF_TYPES))
    if chosen in RDF_TYPES:
        report = serialize(refusal.report.to_shacl(), format=GRAPHS[chosen], prefixes={"sh": SH})
        return Response(report, 409, {"Vary": "Accept"}, chosen)
    message = with_notices(refusal)
    return _plain(request, 409, message, {**refusal.report.to_json(), "error": message})


def _plain(
    request: Request, status: int, text: str, fields: dict[str, Any], headers: Mapping[str, str] | None = None
) -> Response:
    headers = {"Vary": "Accept", **(headers or {})}
    if wants_json(request):
        return JSONResponse(fields, status, headers)
    return PlainTextResponse(text + "\n", status, headers)


def _explain(error: Exception) -> tuple[int, str]:
    for kind, status in _STATUSES:
        if isinstance(error, kind):
            return status, str(error)
    if isinstance(error, MemoryError):
        return 503, "no answer: out of memory"
    if isinstance(error, ClientDisconnect):
        return 400, "the body was cut short. Nothing was changed."
    log.error("internal error", exc_info=error)
    return 500, f"internal error: {type(error).__name__}. The server's log has the details to report."


def _place(error: Exception) -> dict[str, int]:
    if line := getattr(error, "line", None):
        return {"line": line, "column": getattr(error, "column", 1)}
    if isinstance(error, InputError | LimitError) and (found := _PLACE.match(str(error))):
        return {name: int(n) for name, n in zip(("line", "column"), found.groups(), strict=True) if n}
    return {}
