"""Who may write, and what a request can make the server reach."""

import socket
import subprocess
import sys

import pytest

INSERT = "INSERT DATA { <urn:s> <urn:p> 1 }"
OBJECTS = "SELECT ?o { ?s ?p ?o }"
SECRET = '<urn:s> <urn:p> "secret" .'


def writes(server, headers=None):
    """The status of each kind of write."""
    return {
        server.update(INSERT, headers).status,
        *(
            server.send(m, "<urn:s> <urn:p> 1 .", headers, default="").status
            for m in ("DELETE", "PUT", "POST")
        ),
    }


def test_nothing_outside_is_reached(emptied, other_host, tmp_path):
    (file := tmp_path / "secret.ttl").write_text(SECRET)
    for source in (file.as_uri(), other_host.url):
        assert emptied.update(f"LOAD <{source}>").status == 403
        assert "warning: LOAD" in emptied.update(f"LOAD SILENT <{source}>").text
        imports = f"<urn:o> <http://www.w3.org/2002/07/owl#imports> <{source}> ."
        assert "is not in the store" in emptied.send("POST", imports, default="").text
        context = f'{{"@context": "{source}", "@id": "urn:s"}}'
        assert (
            emptied.send("POST", context, {"Content-Type": "application/ld+json"}, default="").status == 400
        )
        entity = f"""<!DOCTYPE r [<!ENTITY e SYSTEM "{source}">]>
            <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <r:Description r:about="urn:s"><r:value>&e;</r:value></r:Description></r:RDF>"""
        assert emptied.send("POST", entity, {"Content-Type": "application/rdf+xml"}, default="").status == 400
    pattern = f"{{ SERVICE SILENT <{other_host.url}> {{ ?s ?p ?o }} }}"
    assert emptied.query(f"ASK {pattern}").status == 403
    assert emptied.update(f"INSERT {{ ?s ?p ?o }} WHERE {pattern}").status == 403
    assert emptied.values("SELECT ?o { <urn:s> ?p ?o }") == []
    assert other_host.asked == []


def test_flags_allow_more(serve, emptied, other_host, tmp_path):
    (file := tmp_path / "secret.ttl").write_text(SECRET)
    server = serve(
        *("--allow-load-files", "--allow-load-network", "--allow-service"),
        *("--allow-host", "Store.Example", "--allow-origin", "https://app.example"),
    )
    assert server.update(f"LOAD <{file.as_uri()}> ; LOAD <{other_host.url}>").status == 200
    assert server.values(OBJECTS) == ["fetched", "secret"]
    emptied.update(INSERT)
    assert server.values(f"SELECT ?o {{ SERVICE <{emptied.url}/query> {{ ?s ?p ?o }} }}") == ["1"]
    answer = server.update(INSERT, {"Host": "store.example", "Origin": "https://app.example"})
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (200, "https://app.example")
    assert server.update(INSERT, {"Origin": "https://other.example"}).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "other.example@localhost"},
    ],
)
def test_another_site_can_neither_write_nor_read(emptied, headers):
    assert writes(emptied, headers) == {403}
    assert emptied.query(OBJECTS, headers).status == 403
    assert emptied.values(OBJECTS) == []


def test_its_own_page_can_write(emptied):
    for host in (f"127.0.0.1:{emptied.port}", "localhost:8000", "[::1]:8000"):
        assert writes(emptied, {"Host": host, "Origin": f"http://{host}"}) == {200, 204}


def test_read_only(owlk, serve, tmp_path):
    assert "there is no store" in owlk("serve", "a.db", "--read-only", "--port", 0, status=2).stderr
    owlk("update", "a.db", "INSERT DATA { <urn:s> <urn:p> 0 }")
    server = serve("--read-only", store=tmp_path / "a.db")
    assert writes(server) == {403}
    assert server.values(OBJECTS) == ["0"]
    assert "/update" not in server.request("GET", "/query").text


@pytest.mark.parametrize("way", ["environment", "file"])
def test_token(serve, tmp_path, way):
    (tmp_path / "token").write_text("s3cret\n")
    server = serve("--token-file", "token") if way == "file" else serve(env={"OWLK_TOKEN": "s3cret"})
    assert server.update(INSERT).headers["WWW-Authenticate"].startswith("Bearer")
    for wrong in ("", "Bearer", "Bearer s3cre", "Bearer s3cr\xe9t", "Basic s3cret"):
        assert writes(server, {"Authorization": wrong}) == {401}
    assert server.values(OBJECTS) == []
    assert writes(server, {"Authorization": "bearer s3cret"}) == {200, 204}


def test_another_address_needs_a_token(monkeypatch, tmp_path):
    from argparse import ArgumentParser

    from owlk_store.cli.commands import serve
    from owlk_store.errors import InputError

    pytest.importorskip("uvicorn")
    monkeypatch.delenv("OWLK_TOKEN", raising=False)
    monkeypatch.setattr("owlk_store.server.listening.listen", lambda _: pytest.fail("it would listen"))
    serve.configure(parser := ArgumentParser())
    for host in ("0.0.0.0", "::", "0"):
        with pytest.raises(InputError, match="writes need a token"):
            serve.run(parser.parse_args([str(tmp_path / "a.db"), "--host", host]))


def test_a_busy_port(owlk):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} of 127.0.0.1 is in use" in owlk("serve", "a.db", "--port", port, status=2).stderr


def test_a_missing_extra_says_what_to_install(tmp_path):
    code = "import sys; sys.modules['uvicorn'] = None; from owlk_store.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "serve", "a.db", "--port", "0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "pip install 'owlk-store[server]'" in done.stderr) == (2, True)
