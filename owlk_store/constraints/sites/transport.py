"""One request of the SPARQL 1.1 protocol, within a time limit. Whatever goes wrong names the site."""

import os
import socket
import threading
from contextlib import suppress
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from math import inf
from typing import Final
from urllib.parse import urlencode, urljoin

from owlk_store.constraints.sites.address import Address
from owlk_store.errors import InputError, UndecidedError
from owlk_store.monitor import Monitor

_SECONDS: Final = 60.0
_REDIRECTS: Final = (301, 302, 307, 308)
_MOST_REDIRECTS: Final = 5
_MOST_BYTES: Final = 1 << 30


class SiteError(UndecidedError):
    """A site gave no whole answer, so there is no verdict."""


class QueryRefused(SiteError):
    """A site could not compile or evaluate a query."""


class Transport:
    """Threads may share it. It reaches the site's own scheme, host and port, and no other."""

    def __init__(self, address: Address, monitor: Monitor) -> None:
        self.address, self._monitor = address, monitor
        self._authorization, self._secrets = address.credentials()
        self.parameters = list(address.parameters)
        self._seconds = _time_allowed()
        self._open: set[socket.socket] = set()
        self._abandoned = False
        #: What the server has last called itself.
        self.server = ""

    def failure(self, reason: str, kind: type[SiteError] = SiteError) -> SiteError:
        return kind(f"the site {self.address.name} {reason}")

    def abandon(self) -> None:
        """Break off the requests in hand, and make no more."""
        self._abandoned = True
        for each in list(self._open):
            _cut(each)

    def post(self, query: str) -> bytes:
        """The body of a whole and successful answer."""
        target = self.address
        for _ in range(_MOST_REDIRECTS):
            response, body = self._exchange(target.path, query)
            if response.status not in _REDIRECTS:
                return self._accepted(response, body)
            try:
                target = Address(urljoin(target.name, response.getheader("Location", "")))
            except ValueError:
                raise self.failure("redirects to something that is no http or https URL") from None
            if target.origin != self.address.origin:
                raise self.failure(
                    f"redirects to {self._quoted(target.name)}, which is another server. Nothing was sent"
                    " there. If that is the site, give its URL."
                )
        raise self.failure("redirects without end")

    def _accepted(self, response: HTTPResponse, body: bytes) -> bytes:
        self.server = response.getheader("Server", "")
        if response.status in (401, 403):
            sent = "the credentials were refused" if self._authorization else "it wants credentials"
            raise self.failure(f"answered HTTP {response.status}: {sent} (see OWLK_SITE_*_URL in the manual)")
        # Virtuoso answers 200 with what it has found when its time is up, and says so only in a header.
        if response.status == 206 or response.getheader("X-SQL-State", "00000") != "00000":
            raise self.failure("gave a partial answer, as a server does when its own time limit is reached")
        if response.status != 200:
            refused = response.status == 400 or body.startswith(
                (b"Virtuoso 2", b"Virtuoso 37", b"Virtuoso 42")
            )
            said = self._quoted(body[:100_000].decode(errors="replace"))
            reason = f"answered HTTP {response.status}" + (f": {said}" if said else "")
            raise self.failure(reason, QueryRefused if refused else SiteError)
        return body

    def _exchange(self, path: str, query: str) -> tuple[HTTPResponse, bytes]:
        left = self._monitor.remaining()
        seconds = max(min(self._seconds, inf if left is None else left), 0.001)
        scheme, host, port = self.address.origin
        connection = (HTTPSConnection if scheme == "https" else HTTPConnection)(host, port, timeout=seconds)
        headers = {
            "Accept": "application/sparql-results+json",
            "Content-Type": "application/x-www-form-urlencoded",
            "User-Agent": "owlk-store",
        }
        if self._authorization:
            headers["Authorization"] = self._authorization
        if self.parameters:
            path += "?" + urlencode(self.parameters)
        late, sockets = threading.Event(), list[socket.socket]()

        def give_up() -> None:  # A socket's own time-out never ends an answer that trickles in.
            late.set()
            for each in sockets:
                _cut(each)

        timer = threading.Timer(seconds, give_up)
        timer.daemon = True
        timer.start()
        try:
            connection.connect()
            sockets.append(connection.sock)
            self._open.update(sockets)
            if self._abandoned or late.is_set():
                raise TimeoutError
            connection.request("POST", path, urlencode({"query": query}).encode(), headers)
            with connection.getresponse() as response:
                body = bytearray()
                while chunk := response.read(1 << 20):
                    body += chunk
                    if len(body) > _MOST_BYTES:
                        raise self.failure("sent an answer of more than 1 GiB")
                if late.is_set() or response.length:
                    raise ConnectionError("its answer broke off")
                return response, bytes(body)
        except (OSError, HTTPException) as error:
            if late.is_set() or isinstance(error, TimeoutError):
                raise self.failure(f"gave no answer within {seconds:.3g} s") from None
            reason = self._quoted(getattr(error, "strerror", None) or str(error) or type(error).__name__)
            raise self.failure(f"{'failed' if sockets else 'cannot be reached'}: {reason}") from None
        finally:
            timer.cancel()
            self._open.difference_update(sockets)
            connection.close()

    def _quoted(self, text: str) -> str:
        """The start of what a server said, which may echo the request."""
        for secret in sorted(self._secrets, key=len, reverse=True):
            text = text.replace(secret, "***").replace(urlencode({"": secret})[1:], "***")
        return "".join(filter(str.isprintable, " ".join(text.split())))[:200]


def _cut(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


def _time_allowed() -> float:
    text = os.environ.get("OWLK_SITE_TIMEOUT") or str(_SECONDS)
    with suppress(ValueError):
        if 0 < float(text) < 1e8:
            return float(text)
    raise InputError(f"OWLK_SITE_TIMEOUT must be a number of seconds, not {text!r}")
