"""Who may read and write, and within which limits."""

import hmac
import ipaddress
import re
from dataclasses import dataclass, field

from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+?)\.?)(?::\d{1,5})?")


@dataclass(frozen=True, slots=True, kw_only=True)
class Policy:
    """Time limits are in seconds, and None is no limit."""

    read_only: bool = False
    token: str | None = field(default=None, repr=False)
    #: The names, beside localhost, by which the server may be called. In lower case.
    hosts: frozenset[str] = frozenset()
    #: The other web sites whose pages may call it. In lower case.
    origins: frozenset[str] = frozenset()
    #: Whether it listens on loopback alone.
    loopback: bool = True
    max_body: int = 100 << 20
    query_timeout: float | None = 60
    update_timeout: float | None = 600

    def admit(self, request: HTTPConnection) -> None:
        """Refuse what another web site makes a browser send: under a name of its own, or from its page."""
        host = request.headers.get("host", "localhost").lower()
        if not self._is_ours(host):
            raise HTTPException(403, f"this server is not known as {host!r}. --allow-host adds a name.")
        origin = request.headers.get("origin")
        if origin is not None and origin.lower() not in {f"http://{host}", f"https://{host}", *self.origins}:
            raise HTTPException(403, f"pages of {origin!r} may not call this server. See --allow-origin.")

    def authorise(self, request: HTTPConnection) -> None:
        """Raise the HTTP error that says why this request may not write, if it may not."""
        self.admit(request)
        if self.read_only:
            raise HTTPException(403, "this server is read-only")
        self.require_token(request, "a write")

    def require_token(self, request: HTTPConnection, deed: str) -> None:
        """Raise 401 if the server has a token, and the request does not."""
        if self.token is None:
            return
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            advice = f"{deed} needs the token. Send the header `Authorization: Bearer TOKEN`."
            raise HTTPException(401, advice, {"WWW-Authenticate": 'Bearer realm="owlk"'})
        if not hmac.compare_digest(given.strip().encode(), self.token.encode()):
            challenge = 'Bearer realm="owlk", error="invalid_token"'
            raise HTTPException(401, "the token is wrong", {"WWW-Authenticate": challenge})

    def _is_ours(self, host: str) -> bool:
        if (found := _HOST.fullmatch(host)) is None:
            return False
        name = found[1] or found[2]
        if name == "localhost" or name in self.hosts:
            return True
        try:
            # Unlike a name, an address cannot be pointed at this machine by whoever owns it.
            return ipaddress.ip_address(name).is_loopback or not self.loopback
        except ValueError:
            return False
