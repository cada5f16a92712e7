"""The listening socket, which outlives a restart of the process."""

import errno
import ipaddress
import os
import socket
from typing import Any, Final

from owlk_store.errors import InputError

#: Holds `PID:DESCRIPTOR` when the process has replaced itself.
HANDOVER: Final = "OWLK_SERVE_HANDOVER"

Address = tuple[socket.AddressFamily, Any]


def resolve(host: str, port: int) -> Address:
    """Of the addresses of a name, one of IPv4 is preferred."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise InputError(f"--host {host!r} is no address: {getattr(error, 'strerror', error)}") from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    return family, address


def is_loopback(address: Address) -> bool:
    return ipaddress.ip_address(address[1][0]).is_loopback


def listen(address: Address) -> socket.socket:
    family, place = address
    try:
        made = socket.create_server(place, family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {place[1]} of {place[0]} is in use. Give another with --port, or 0 for any free one."
            ) from None
        reason = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot listen on port {place[1]} of {place[0]}: {reason}") from None
    # asyncio turns Nagle's delay off only on a socket that names its protocol.
    return socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP, made.detach())


def inherited() -> socket.socket | None:
    """The socket that this process listened on before it replaced itself."""
    process, _, descriptor = os.environ.pop(HANDOVER, "").partition(":")
    return socket.socket(fileno=int(descriptor)) if process == str(os.getpid()) else None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
