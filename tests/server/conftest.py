import http.client
import json
import os
import re
import subprocess
from typing import NamedTuple
from urllib.parse import urlencode

import pytest


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str

    def json(self):
        return json.loads(self.text)


class Server:
    """A running `owlk serve`. Its `url` has no slash at the end."""

    def __init__(self, process, store, log):
        self.process, self.store, self.log = process, store, log
        found = re.search(r"(http://127\.0\.0\.1:(\d+))/", process.stdout.readline())
        assert found, log.read_text()
        self.url, self.port = found[1], int(found[2])

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)

    def request(self, method, path, body=None, headers=None, **parameters):
        """An underscore in the name of a parameter stands for a hyphen."""
        if parameters:
            path += "?" + urlencode({k.replace("_", "-"): v for k, v in parameters.items()}, doseq=True)
        connection = self.connect()
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read().decode())
        finally:
            connection.close()

    def query(self, text, headers=None, **parameters):
        return self.request("GET", "/query", None, headers, query=text, **parameters)

    def values(self, text, **parameters):
        """The values of a query with one column, sorted."""
        answer = self.query(text, **parameters)
        assert answer.status == 200, answer.text
        return sorted(term["value"] for row in answer.json()["results"]["bindings"] for term in row.values())

    def update(self, text, headers=None, **parameters):
        headers = {"Content-Type": "application/sparql-update", **(headers or {})}
        return self.request("POST", "/update", text, headers, **parameters)

    def send(self, method, turtle, headers=None, **parameters):
        headers = {"Content-Type": "text/turtle", **(headers or {})}
        return self.request(method, "/store", turtle, headers, **parameters)


def _servers(owlk_command, folder):
    started = []

    def start(*options, store=None, env=None):
        store = store or folder / f"store-{len(started)}.db"
        log = folder / f"server-{len(started)}.log"
        inherited = {name: value for name, value in os.environ.items() if name != "OWLK_TOKEN"}
        with log.open("w") as errors:
            process = subprocess.Popen(
                [*owlk_command, "serve", str(store), "--port", "0", *map(str, options)],
                cwd=folder,
                env={**inherited, **(env or {})},
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
            )
        started.append((process, log))
        return Server(process, store, log)

    yield start
    for process, _ in started:
        process.terminate()
    for process, _ in started:
        try:
            process.wait(20)
        finally:
            process.kill()
            process.stdout.close()
    for _, log in started:
        assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture
def serve(owlk_command, tmp_path):
    """`serve(*options, store=, env=)` starts `owlk serve` on a free port of loopback."""
    pytest.importorskip("uvicorn", reason="needs the extra `server`")
    yield from _servers(owlk_command, tmp_path)


@pytest.fixture
def server(serve):
    """A server of this test's own, on a new store."""
    return serve()


@pytest.fixture(scope="module")
def module_server(owlk_command, tmp_path_factory):
    pytest.importorskip("uvicorn", reason="needs the extra `server`")
    for start in _servers(owlk_command, tmp_path_factory.mktemp("server")):
        yield start("--max-body", "1M")


@pytest.fixture
def emptied(module_server):
    """The server that a module's tests share, with no triple in it. It takes bodies of up to 1 MiB."""
    assert module_server.update("DROP ALL").status == 200
    return module_server
