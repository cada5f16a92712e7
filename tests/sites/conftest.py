"""Real SPARQL servers on loopback, each on a free port and in a folder of its own, and a scripted one."""

import json
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pyoxigraph as ox
import pytest

from owlk_store import Store

OPEN = build_opener(ProxyHandler({})).open
GRAPH = "http://example.org/data"
#: Low, so that Virtuoso cuts answers and refuses deep sorted offsets.
VIRTUOSO_ROWS = 40


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def program(name, package):
    found = shutil.which(name, path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    if found is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {name}, from {package}")
    return found


@contextmanager
def running(command, folder, url):
    with open(folder / "output", "wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 90
        while True:
            try:
                OPEN(url + "?query=ASK%7B%7D", timeout=5).close()
                break
            except OSError:
                assert process.poll() is None and time.monotonic() < deadline, (folder / "output").read_text()
                time.sleep(0.05)
        yield
    finally:
        process.kill()
        process.wait()


class Server:
    """Oxigraph's or ours."""

    def __init__(self, port):
        self.base = f"http://127.0.0.1:{port}"
        self.url = self.base + "/query"

    def hold(self, turtle):
        OPEN(Request(self.base + "/update", urlencode({"update": "DROP ALL"}).encode())).close()
        OPEN(Request(self.base + "/store?default", turtle.encode(), {"Content-Type": "text/turtle"})).close()
        return self.url


class Virtuoso:
    def __init__(self, folder):
        self.folder, self.sql, self.http = folder, free_port(), free_port()
        self.endpoint = f"http://127.0.0.1:{self.http}/sparql"
        self.url = f"{self.endpoint}?default-graph-uri={GRAPH}"
        (folder / "virtuoso.ini").write_text(
            "[Database]\nDatabaseFile=v.db\nErrorLogFile=v.log\nTransactionFile=v.trx\n"
            "xa_persistent_file=v.pxa\n"
            f"[Parameters]\nServerPort=127.0.0.1:{self.sql}\nDisableUnixSocket=1\nDirsAllowed=.\n"
            f"NumberOfBuffers=4000\nMaxSortedTopRows={2 * VIRTUOSO_ROWS}\n"
            f"[HTTPServer]\nServerPort=127.0.0.1:{self.http}\nServerThreads=10\n"
            f"[SPARQL]\nResultSetMaxRows={VIRTUOSO_ROWS}\n"
        )

    def hold(self, turtle):
        (self.folder / "data.ttl").write_text(turtle)
        script = f"SPARQL CLEAR GRAPH <{GRAPH}>; DB.DBA.TTLP(file_to_string('data.ttl'), '', '{GRAPH}');"
        isql = program("isql-vt", "Debian's virtuoso-opensource-7-bin")
        # dba is the login of every new Virtuoso database.
        command = [isql, f"127.0.0.1:{self.sql}", "dba", "dba", f"exec={script}"]
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
        assert "Error" not in done.stdout + done.stderr, done.stdout + done.stderr
        return self.url


@pytest.fixture(scope="session")
def oxigraphs(tmp_path_factory):
    binary, servers = program("oxigraph", "PyPI's oxigraph"), []
    with ExitStack() as stack:
        for _ in range(3):
            port = free_port()
            servers.append(Server(port))
            command = [binary, "serve", "--bind", f"127.0.0.1:{port}"]
            stack.enter_context(running(command, tmp_path_factory.mktemp("oxigraph"), servers[-1].url))
        yield servers


@pytest.fixture(scope="session")
def ours(tmp_path_factory, owlk_command):
    port = free_port()
    command = [*owlk_command, "serve", "site.db", "--port", str(port)]
    with running(command, tmp_path_factory.mktemp("owlk"), Server(port).url):
        yield Server(port)


@pytest.fixture
def owlk_server_with(tmp_path, owlk_command):
    """Starts our server on a store with some data, sites and settings, and gives its URL for queries."""
    with ExitStack() as stack:

        def start(turtle, rules="", sites=(), **settings):
            port = free_port()
            with Store(tmp_path / f"{port}.db") as store:
                store.sites.add(*sites)
                for name, value in settings.items():
                    store.settings[name] = value
                with store.transaction():
                    store.load(data=turtle, format="turtle")
                    if rules:
                        store.load(data=rules, format="rules")
            command = [*owlk_command, "serve", f"{port}.db", "--port", str(port)]
            stack.enter_context(running(command, tmp_path, Server(port).url))
            return Server(port).url

        yield start


@pytest.fixture(scope="session")
def virtuoso(tmp_path_factory):
    binary = program("virtuoso-t", "Debian's virtuoso-opensource-7-bin")
    server = Virtuoso(tmp_path_factory.mktemp("virtuoso"))
    with running([binary, "+foreground", "+configfile", "virtuoso.ini"], server.folder, server.endpoint):
        yield server


class Scripted(BaseHTTPRequestHandler):
    """Answers from `server.store` and notes what passed, unless `server.script` takes the request."""

    def handle(self):
        with suppress(ConnectionError):  # A client hangs up on all its sites once one has failed.
            super().handle()

    def do_POST(self):
        site, length = self.server, int(self.headers["Content-Length"])
        if len(body := self.rfile.read(length)) < length:
            raise ConnectionAbortedError
        query = parse_qs(body.decode())["query"][0]
        site.queries.append(query)
        site.authorizations.append(self.headers["Authorization"])
        if site.script is None or not site.script(self):
            answer = json.loads(site.store.query(query).serialize(format=ox.QueryResultsFormat.JSON))
            rows = answer["results"]["bindings"] = answer["results"]["bindings"][: site.limit]
            labels = {}
            for term in (term for row in rows for term in row.values() if term["type"] == "bnode"):
                term["value"] = labels.setdefault(term["value"], f"b{len(labels)}")
            site.rows += len(rows)
            self.answer(200, json.dumps(answer))

    def answer(self, status, body="", **headers):
        self.send_response(status)
        for name, value in {"Content_Length": len(body.encode()), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body.encode())
        return True

    def log_message(self, *_):
        pass


@pytest.fixture
def scripted():
    """Starts a site that labels blank nodes afresh in each answer, and cuts answers at `limit` rows."""
    sites = []

    def start(turtle="", script=None, limit=None):
        site = ThreadingHTTPServer(("127.0.0.1", 0), Scripted)
        site.store, site.script, site.limit = ox.Store(), script, limit
        site.queries, site.authorizations, site.rows = [], [], 0
        site.store.load(turtle, ox.RdfFormat.TRIG)
        site.url = f"http://127.0.0.1:{site.server_port}/sparql"
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        sites.append(site)
        return site

    yield start
    for site in sites:
        site.shutdown()
        site.server_close()


@pytest.fixture
def dead_url():
    """A port of ours on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/sparql"
