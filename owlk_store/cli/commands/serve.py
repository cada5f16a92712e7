"""Serve a store over HTTP: SPARQL at /query and /update, graphs at /store, and a page at /.

Every write goes through the guard, and a refused one is answered with 409. The first write makes the
store. SIGTERM or Ctrl-C finishes the write in hand, and exits.
"""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from owlk_store.cli import options, status
from owlk_store.errors import InputError

EXAMPLES = [
    "owlk serve flights.db",
    "owlk serve flights.db --port 0 --read-only --query-timeout 10",
]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    add("--port", type=_port, default=7878, help="0 takes any free one (default: 7878)")
    add = parser.add_argument_group("access").add_argument
    add("--read-only", action="store_true", help="refuse every write")
    add("--token-file", metavar="F", help="writes need the bearer token in this file (default: $OWLK_TOKEN)")
    add("--token", help="the token itself, which other users of this machine can then see")
    for flag, metavar, kind, job in (
        ("--allow-host", "NAME", _host, "a name by which clients call the server"),
        ("--allow-origin", "URL", _origin, "another web site whose pages may call it"),
    ):
        add(flag, metavar=metavar, type=kind, action="append", default=[], help=f"{job}; may be repeated")
    add("--allow-load-files", action="store_true", help="let LOAD read the files of this machine")
    add("--allow-load-network", action="store_true", help="let LOAD fetch from any host")
    add("--allow-service", action="store_true", help="let SERVICE call any host")
    add = parser.add_argument_group("limits").add_argument
    add("--max-body", metavar="SIZE", type=_size, default="100M", help="bytes, or K, M, G (default: 100M)")
    add("--query-timeout", metavar="S", type=_limit, default="60", help="0 is no limit (default: 60)")
    add("--update-timeout", metavar="S", type=_limit, default="600", help="0 is no limit (default: 600)")


def run(arguments: Namespace) -> int:
    from importlib.util import find_spec

    if missing := [name for name in ("starlette", "uvicorn") if find_spec(name) is None]:
        raise InputError(f"the server needs {' and '.join(missing)}: pip install 'owlk-store[server]'")
    from owlk_store.server import listening
    from owlk_store.server.policy import Policy
    from owlk_store.server.running import serve
    from owlk_store.server.service import Service
    from owlk_store.store import Access, Store

    kept = listening.inherited()
    # After a restart the token comes by the environment, since its file may have been a pipe.
    token = os.environ.get("OWLK_TOKEN") or None if kept else _token(arguments)
    address = (kept.family, kept.getsockname()) if kept else listening.resolve(arguments.host, arguments.port)
    loopback = listening.is_loopback(address)
    if not loopback and token is None and not arguments.read_only:
        raise InputError(
            f"other machines can reach {arguments.host}, so writes need a token. "
            "Set OWLK_TOKEN or give --token-file, or serve with --read-only."
        )
    policy = Policy(
        read_only=arguments.read_only,
        token=token,
        hosts=frozenset([arguments.host.lower(), *arguments.allow_host]),
        origins=frozenset(arguments.allow_origin),
        loopback=loopback,
        max_body=arguments.max_body,
        query_timeout=arguments.query_timeout,
        update_timeout=arguments.update_timeout,
    )
    access = Access(
        files=arguments.allow_load_files,
        network=arguments.allow_load_network,
        service=arguments.allow_service,
    )
    with (
        kept or listening.listen(address) as listener,
        Store(arguments.store, create=not arguments.read_only, access=access) as store,
    ):

        def ready() -> None:
            if kept is None:
                print(f"serving {arguments.store} at {listening.url_of(listener)}", flush=True)

        serve(Service(store, policy), listener, ready)
    return status.DONE


def _token(arguments: Namespace) -> str | None:
    if arguments.token is not None and arguments.token_file is not None:
        raise InputError("give the token in one way: with --token or with --token-file")
    return options.token(arguments.token_file, arguments.token)


def _port(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,5}", text) or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _size(text: str) -> int:
    if (found := re.fullmatch(r"([1-9][0-9]{0,14})(?:([KMG])I?)?B?", text.upper())) is None:
        raise ArgumentTypeError(f"{text!r} is not a size such as 65536, 500K or 2G")
    return int(found[1]) << {None: 0, "K": 10, "M": 20, "G": 30}[found[2]]


def _limit(text: str) -> float | None:
    if not re.fullmatch(r"[0-9]{1,8}(\.[0-9]*)?|\.[0-9]+", text):
        raise ArgumentTypeError(f"{text!r} is not a number of seconds")
    return float(text) or None


def _host(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9._-]+", text):
        raise ArgumentTypeError(f"{text!r} is not a host name, with no scheme and no port")
    return text.lower().rstrip(".")


def _origin(text: str) -> str:
    if not re.fullmatch(r"(?i)https?://[^/\s*]+/?", text):
        raise ArgumentTypeError(f"{text!r} is not an origin such as https://example.org")
    return text.lower().rstrip("/")
