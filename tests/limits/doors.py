"""One case through one door. Each function returns the message of the refusal, and fails on anything else."""

import subprocess
import sys

import pytest

from owlk_store import LimitError, Store
from tests.limits import cases

#: Each case is a kind and a name.
CASES = [
    *(("query", name) for name in cases.QUERIES),
    *(("update", name) for name in cases.UPDATES),
    *(("file", name) for name in cases.FILES),
    *(("key", name) for name in cases.PAST_THE_GUARD),
]


def made(kind, name):
    """The name of a file, and its bytes."""
    if kind == "file":
        return name, cases.content(name)
    if kind == "key":
        return "key.ttl", cases.ontology(name).encode()
    return "request.rq", (cases.QUERIES if kind == "query" else cases.UPDATES)[name]().encode()


def python(kind, path):
    with Store() as store, pytest.raises(LimitError) as raised:
        if kind in ("query", "update"):
            getattr(store, kind)(path.read_bytes().decode())
        else:
            store.load(path)
    return str(raised.value)


def plugin(kind, path):
    """rdflib parses files itself, so they come by LOAD."""
    import rdflib

    graph = rdflib.Graph(store="OWLK")
    with pytest.raises(LimitError) as raised:
        if kind in ("query", "update"):
            getattr(graph, kind)(path.read_bytes().decode())
        else:
            graph.update(f"LOAD <{path.as_uri()}>")
            graph.commit()
    return str(raised.value)


def command(kind, path):
    store = path.with_name("store.db")
    if not store.exists():
        with Store(store) as empty:
            empty.update("INSERT DATA { <x:a> <x:p> 1 }")
    words = {"query": ["query", store], "update": ["update", store, "--file"]}.get(kind, ["load", store])
    done = subprocess.run(
        [sys.executable, "-m", "owlk_store", *words, path], capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 3 and done.stderr.startswith("refused: "), (done.returncode, done.stderr[:500])
    return done.stderr


def http(server, kind, path):
    if kind in ("query", "update"):
        address, headers = f"/{kind}", {"Content-Type": f"application/sparql-{kind}"}
        answer = server.request("POST", address, path.read_bytes(), headers)
    else:
        opening = f'--part\r\nContent-Disposition: form-data; name="f"; filename="{path.name}"\r\n'
        body = f"{opening}Content-Type: {_media_type(path)}\r\n\r\n".encode() + path.read_bytes()
        headers = {"Content-Type": "multipart/form-data; boundary=part"}
        answer = server.request("POST", "/store", body + b"\r\n--part--\r\n", headers, default="")
    assert answer.status == (413 if path.suffix == ".gz" else 422), (answer.status, answer.text[:500])
    assert server.query("ASK {}").status == 200
    return answer.text


def _media_type(path):
    return "application/gzip" if path.suffix == ".gz" else "application/octet-stream"
