"""The ASGI application: the routes, and what every request passes on its way to them."""

import asyncio
from contextlib import suppress
from functools import partial
from time import monotonic

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.routing import BaseRoute, Route, Router
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from owlk_store.server import page_api, protocol
from owlk_store.server.backup import Backups
from owlk_store.server.description import describe
from owlk_store.server.graph_store import graph_store
from owlk_store.server.negotiation import RDF_TYPES, preferred
from owlk_store.server.requests import too_large
from owlk_store.server.responses import failure
from owlk_store.server.service import Service

_DISCARD_SECONDS = 2


def application(service: Service) -> ASGIApp:
    routes: list[BaseRoute] = [
        Route("/query", partial(protocol.query, service), methods=["GET", "POST"]),
        Route("/update", partial(protocol.update, service), methods=["POST"]),
        Route("/store", partial(graph_store, service), methods=["GET", "PUT", "POST", "DELETE"]),
        Route("/backup", Backups(service), methods=["GET"]),
        *page_api.routes(service),
    ]
    gate = _Gate(service, Router(routes, redirect_slashes=False, default=_not_found))
    if not service.policy.origins:
        return gate
    return CORSMiddleware(
        gate,
        allow_origins=sorted(service.policy.origins),
        allow_methods=["*"],
        allow_headers=["Authorization", "Content-Type", "Content-Encoding"],
        expose_headers=["Location"],
    )


class _Gate:
    """Checks Host, Origin and the size of the body, and turns every error into a response."""

    def __init__(self, service: Service, router: Router) -> None:
        self._service = service
        self._router = router

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        service, limit = self._service, self._service.policy.max_body
        scope["app"] = self  # With this, Starlette raises its 405 for us to word.
        request = Request(scope)
        received, started, complete = 0, False, False

        async def counted() -> Message:
            nonlocal received, complete
            message = await receive()
            complete = not message.get("more_body")
            if (received := received + len(message.get("body", b""))) > limit:
                raise too_large(limit)
            return message

        async def marked(message: Message) -> None:
            nonlocal started
            if message["type"] == "http.response.start":
                started = True
                headers = MutableHeaders(scope=message)
                headers.setdefault("X-Content-Type-Options", "nosniff")
                headers.setdefault("Cache-Control", "no-cache")
                if scope["path"] == "/":
                    headers.setdefault("Vary", "Accept")
                if service.closing:
                    headers["Connection"] = "close"
            await send(message)

        service.requests += 1
        try:
            service.policy.admit(request)
            if int(request.headers.get("content-length", 0)) > limit:
                raise too_large(limit)
            app = describe(service, request) if _asks_for_description(request) else self._router
            await app(scope, counted, marked)
        except Exception as error:
            if started:
                raise
            if not complete and "expect" not in request.headers:
                await _discard(receive)
            await failure(request, error)(scope, receive, marked)
        finally:
            service.requests -= 1
            service.last_request = monotonic()


async def _discard(receive: Receive) -> None:
    """Many clients read no answer before they have sent all, and would see only a broken connection."""
    with suppress(TimeoutError):
        async with asyncio.timeout(_DISCARD_SECONDS):
            while (await receive()).get("more_body"):
                pass


def _asks_for_description(request: Request) -> bool:
    if request.scope["path"] != "/" or request.method not in ("GET", "HEAD"):
        return False
    return preferred(request, ("text/html", *RDF_TYPES)) in RDF_TYPES


async def _not_found(scope: Scope, receive: Receive, send: Send) -> None:
    raise HTTPException(
        404, "there is nothing here. The addresses are /, /query, /update, /store and /backup."
    )
