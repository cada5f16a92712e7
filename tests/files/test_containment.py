"""No file makes us read another local file or reach a host. A canary file and a listener show it."""

import os
import socket
import sqlite3
import sys
import warnings
from contextlib import closing

import pytest

from owlk_store import Store, formats
from owlk_store.errors import OwlkError
from owlk_store.formats.files import FileReader
from tests.files.saved import XML, text_of

SECRET = "canary-4711"
OWL = "http://www.w3.org/2002/07/owl#"
_opened = None


def _audit(event, arguments):
    if _opened is not None and event in ("open", "sqlite3.connect"):
        _opened.append(str(arguments[0]))


class Trap:
    """A file outside the folder `inbox`, and a port of loopback. Neither may be touched."""

    def __init__(self, folder, listener):
        self.inbox, self.listener = folder / "inbox", listener
        self.inbox.mkdir()
        self.canary = folder / "canary.ttl"
        self.canary.write_text(f'<http://e/canary> a <{OWL}Ontology> ; <a:p> "{SECRET}" .')
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}/canary.ttl"
        os.utime(self.canary, (1, 2))

    def files(self):
        targets = [self.canary.as_uri(), "../canary.ttl", str(self.canary), self.url]
        return [(name, content) for target in targets for name, content in pointing_at(target)]

    def assert_untouched(self, said):
        assert SECRET not in said
        assert self.canary.stat().st_atime == 1
        with pytest.raises(BlockingIOError):
            self.listener.accept()


@pytest.fixture
def trap(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        yield Trap(tmp_path, listener)


def _database(target):
    """SQLite runs the text of its schema as it opens the file."""
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript("CREATE TABLE t (id INTEGER PRIMARY KEY); PRAGMA writable_schema = ON;")
        clean = connection.serialize()
        for kind, sql in [
            ("table", f"ATTACH '{target}' AS x"),
            ("table", f"CREATE TABLE x (a); ATTACH '{target}' AS y"),
            ("table", f"CREATE VIRTUAL TABLE x USING csv(filename='{target}')"),
            ("view", f"CREATE VIEW x AS SELECT readfile('{target}'), load_extension('{target}')"),
        ]:
            connection.deserialize(clean)
            connection.execute("PRAGMA writable_schema = ON")
            connection.execute("INSERT INTO sqlite_master VALUES (?, 'x', 'x', 0, ?)", (kind, sql))
            connection.commit()
            yield "a.sqlite", connection.serialize()


def pointing_at(target):
    """Each way that some format has of naming another file."""
    texts = []
    for format in XML:
        body = text_of(format).partition("?>")[2]
        head, mark, tail = body.rpartition("</")
        include = f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{target}" parse="text"/>'
        texts += [
            ("a.xml", f'<!DOCTYPE r [<!ENTITY x SYSTEM "{target}">]>{head}&x;{mark}{tail}'),
            ("a.xml", f'<!DOCTYPE r [<!ENTITY % x SYSTEM "{target}"> %x;]>{body}'),
            ("a.xml", f'<!DOCTYPE r SYSTEM "{target}">{body}'),
            ("a.xml", f'<?xml-stylesheet href="{target}"?>{head}{include}{mark}{tail}'),
        ]
    for context in (
        '"{}"',
        '["{}"]',
        '{{"@version": 1.1, "@import": "{}"}}',
        '{{"p": {{"@id": "a:p", "@context": "{}"}}}}',
    ):
        texts.append(("a.jsonld", f'{{"@context": {context.format(target)}, "@id": "a:s", "p": {{"q": 1}}}}'))
    texts += [
        ("a.yaml", f"classes: !include {target}\n"),
        ("a.yaml", f"classes: !!python/object/apply:open ['{target}']\n"),
        ("a.yaml", f"ontology iri: http://e/a\nimports: ['{target}']\n"),
        ("a.ttl", f"<> <{OWL}imports> <{target}> ."),
        ("a.ofn", f"Ontology(<http://e/a> Import(<{target}>))"),
        ("a.omn", f"Ontology: <http://e/a> Import: <{target}>"),
        ("a.obo", f"format-version: 1.2\nimport: {target}\n"),
    ]
    return [(name, text.encode()) for name, text in texts] + list(_database(target))


def test_nothing_that_a_file_points_at_is_opened(trap):
    global _opened
    (trap.inbox / "canary.ttl").symlink_to(trap.canary)
    (trap.inbox / "catalog-v001.xml").write_text(
        '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">'
        f'<uri name="{trap.url}" uri="../canary.ttl"/></catalog>'
    )
    sys.addaudithook(_audit)
    said, _opened = [], []
    try:
        for name, content in trap.files():
            (trap.inbox / name).write_bytes(content)
            try:
                document = formats.read(trap.inbox / name)
                said.append(str([document.quads, document.warnings]))
            except OwlkError as error:
                said.append(str(error))
            (trap.inbox / name).unlink()
        opened = _opened
    finally:
        _opened = None
    assert [path for path in opened if "canary" in path] == []
    assert any(path.endswith("a.obo") for path in opened)
    trap.assert_untouched("\n".join(said))
    for reason in ("external entity", "@context is never fetched", "YAML tag", "was not found"):
        assert any(reason in line for line in said), reason
    assert SECRET in str(
        formats.read(data=f"<a:a> <{OWL}imports> <a:b> .", imports={"a:b": trap.canary}).quads
    )


@pytest.mark.slow
def test_an_upload_reads_nothing_even_beside_the_server(trap, serve, tmp_path):
    server, said = serve(), []  # which runs in the folder of the canary
    for name, content in trap.files() + pointing_at("canary.ttl") + pointing_at("http://e/canary"):
        for path in ("/store", "/api/upload", "/api/convert"):
            answer = server.request("POST", path, content, name=str(tmp_path / name), size=len(content))
            assert answer.status < 500, answer.text
            said.append(answer.text)
    for target in (trap.canary.as_uri(), trap.url):
        assert server.update(f"LOAD <{target}>").status == 403
    assert server.query(f"ASK {{ SERVICE <{trap.url}> {{ ?s ?p ?o }} }}").status == 403
    trap.assert_untouched("\n".join([*said, server.request("GET", "/store").text]))


@pytest.mark.parametrize(
    "name", [".env", ".hidden.ttl", "passwords", "passwords.txt", "keys.json", "keys.yaml"]
)
def test_a_neighbour_that_is_no_ontology_is_not_taken_by_its_name(tmp_path, name):
    (tmp_path / name).write_text(f'{{"{SECRET}": "{SECRET}"}}')
    (tmp_path / "top.ttl").write_text(f"<> <{OWL}imports> <{name}> .")
    with Store() as store, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        store.load(tmp_path / "top.ttl")
    assert ["was not found" in str(each.message) for each in caught] == [True]


def test_a_link_within_the_folder_is_followed(tmp_path):
    (tmp_path / "b-1.2").write_text("<a:s> <a:p> <a:o> .")
    (tmp_path / "b.ttl").symlink_to("b-1.2")
    (tmp_path / "top.ttl").write_text(f"<> <{OWL}imports> <http://e/b> .")
    assert len(formats.read(tmp_path / "top.ttl").quads) == 2


HEADERS = [
    f"@prefix c: <http://e/core#> . c: a <{OWL}Ontology> .",
    f"@prefix c: <http://e/core#> . c: <a:p> 1 ; a <{OWL}Ontology> .",
    f"@prefix e: <http://e/> . e:core a <{OWL}Ontology> .",
    f"@base <http://e/core> . <> a <{OWL}Ontology> .",
    f"<a:a> a <{OWL}Ontology> ; <{OWL}imports> <{OWL}> ; <{OWL}versionIRI> <http://e/core/> .",
    f"Ontology(<a:a> <http://e/core> Import(<{OWL}>))",
    f'{{"@id": "http:\\/\\/e\\/core", "@type": "{OWL}Ontology"}}',
    f'<!DOCTYPE r:RDF [<!ENTITY c "http://e/core#">]><r:RDF xmlns="{OWL}" '
    'xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Ontology r:about="&c;"/></r:RDF>',
]


@pytest.mark.parametrize("header", HEADERS)
def test_only_a_neighbour_that_may_declare_the_import_is_parsed(tmp_path, monkeypatch, header):
    for number in range(3):
        (tmp_path / f"{number}.ttl").write_text(
            f"@prefix c: <http://e/core#> . @prefix g: <http://e/gone#> .\n"
            f"<http://e/{number}> a <{OWL}Ontology> ;"
            f" <{OWL}imports> <http://e/core> , <http://e/gone> . c:A a g:B , <http://e/core#C> ."
        )
    (tmp_path / "z.owl").write_text(header)
    parsed, parse = [], FileReader.parse
    monkeypatch.setattr(
        FileReader, "parse", lambda self, name, *rest: parsed.append(name) or parse(self, name, *rest)
    )
    (warning,) = formats.read(tmp_path / "0.ttl").warnings
    assert "<http://e/gone>, which was not found" in warning
    assert {os.path.basename(name) for name in parsed} == {"0.ttl", "z.owl"}
