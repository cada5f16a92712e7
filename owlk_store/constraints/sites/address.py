"""Where a site is, what may be said of that aloud, and the credentials that the environment has for it."""

import os
import re
from base64 import b64encode
from typing import Final
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from owlk_store.errors import InputError

_SECRET_NAME: Final = re.compile(r"(?i)key|token|pass|pwd|secret|auth|cred|sig|session|jwt|code")
#: The parameters whose values messages show.
_SHOWN: Final = ("default-graph-uri", "named-graph-uri", "asserted", "union")
_HOW: Final = "Put them in the environment: OWLK_SITE_1_URL, with OWLK_SITE_1_TOKEN or _USER and _PASSWORD."

Origin = tuple[str, str, int]


class Address:
    """`name` is the URL without anything that may be a secret."""

    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url.strip())
            host = (parts.hostname or "").encode("idna").decode()
            port = parts.port or (443 if parts.scheme == "https" else 80)
            # An @ after the host is what a password with a bare / ? or # in it leaves behind.
            sound = parts.scheme in ("http", "https") and "@" not in parts.path + parts.fragment
            sound = sound and "@" not in parts.query.partition("=")[0]
            if not sound or not re.fullmatch(r"[\w.:%-]+", host):
                raise ValueError
        except ValueError:
            raise InputError(
                "a site must be an http or https URL such as http://example.org/sparql, with any special"
                " character percent-encoded. The one given is not shown, since it may hold a password."
            ) from None
        self.origin: Origin = (parts.scheme, host, port)
        self.path = quote(parts.path or "/", safe="/%:;=,+!$&'()*~")
        self.parameters = parse_qsl(parts.query, keep_blank_values=True)
        self._login = None
        if parts.username is not None:
            self._login = unquote(parts.username), unquote(parts.password or "")
        self._base = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{self.path}"
        self.name = self._with([(name, v if name in _SHOWN else "***") for name, v in self.parameters])

    def __repr__(self) -> str:
        return f"Address({self.name!r})"

    @property
    def identity(self) -> object:
        """Equal for two spellings of one site."""
        return self.origin, self.path, tuple(sorted(self.parameters))

    @property
    def names_graphs(self) -> bool:
        """Whether the URL says which graphs to read."""
        return any(name == "default-graph-uri" for name, _ in self.parameters)

    def storable(self) -> str:
        """The URL, unless it has credentials."""
        if self._login is not None or any(_SECRET_NAME.search(name) for name, _ in self.parameters):
            raise InputError(f"the URL of {self.name} has credentials, which are never stored. {_HOW}")
        return self._with(self.parameters)

    def credentials(self) -> tuple[str | None, list[str]]:
        """The Authorization header, and every text that no message may show."""
        login, token = self._login, None
        for variable in sorted(os.environ) if login is None else ():
            if re.fullmatch(r"OWLK_SITE_\w+_URL", variable) and self._is_meant(variable):
                token, user, password = (
                    os.environ.get(variable[:-3] + part) for part in ("TOKEN", "USER", "PASSWORD")
                )
                login = None if user is None else (user, password or "")
                if token and not re.fullmatch(r"[!-~]+", token := token.strip()):
                    raise InputError(f"{variable[:-3]}TOKEN must be one word of printable ASCII")
                break
        secrets = [value for name, value in self.parameters if name not in _SHOWN]
        header = None
        if token:
            header, secrets = f"Bearer {token}", [token, *secrets]
        elif login is not None:
            encoded = b64encode(":".join(login).encode(errors="surrogateescape")).decode()
            header, secrets = f"Basic {encoded}", [encoded, *login, *secrets]
        return header, [secret for secret in secrets if secret]

    def _is_meant(self, variable: str) -> bool:
        try:
            other = Address(os.environ[variable])
        except InputError as error:
            raise InputError(f"{variable}: {error}") from None
        return (other.origin, other.path) == (self.origin, self.path)

    def _with(self, parameters: list[tuple[str, str]]) -> str:
        return self._base + (f"?{urlencode(parameters, safe=':/*')}" if parameters else "")
