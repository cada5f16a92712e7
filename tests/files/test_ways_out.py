"""Where a file is ambiguous, the message names the cause and a way out, and that way works."""

import pytest

from owlk_store import Store, formats
from owlk_store.errors import InputError
from owlk_store.formats.document import Source
from owlk_store.formats.iris import mend_text
from owlk_store.formats.syntaxes import by_name
from owlk_store.monitor import Monitor
from tests.files.saved import BASE, FORMATS, TURTLE, WRITTEN, text_of

TEXTS = [format for format in FORMATS if format != "sqlite"]
PAGES = {
    "<!DOCTYPE html>\n<html><body>Not found</body></html>": "an HTML page",
    '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head/></html>': "an HTML page",
    "<HEAD><TITLE>Moved</TITLE></HEAD>": "an HTML page",
    "404: Not Found": "error message",
    '<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>': "error message",
}
SPACED = "<http://example.org/a b> <http://example.org/p> 'é' ."


@pytest.mark.parametrize("format", TEXTS)
def test_an_undeclared_code_page(format):
    with pytest.raises(InputError, match=r"line \d+: byte 0x.. is not valid UTF-8.*--encoding"):
        formats.read(data=text_of(format).encode("cp1252"), base=BASE)


def test_utf8_under_the_declaration_of_a_code_page():
    data = text_of("rdfxml").replace("UTF-8", "ISO-8859-1").replace("à", "a").encode()
    assert "looks like UTF-8" in formats.read(data=data).warnings[0]
    document = formats.read(data=data, encoding="utf-8")
    assert (document.warnings, "Bête" in str(document.quads)) == ([], True)


@pytest.mark.parametrize(
    ("text", "encoding"), [("联通", "gbk"), ("日本", "iso-2022-jp"), ("Привет", "cp1251")]
)
def test_a_named_encoding_is_believed(text, encoding):
    (quad,) = formats.read(data=f'<a:s> <a:p> "{text}" .'.encode(encoding), encoding=encoding).quads
    assert quad.object.value == text


@pytest.mark.parametrize("format", [each for each in (*WRITTEN, "rules") if each != "obo"])
def test_an_iri_with_a_space(format):
    text = text_of(format).replace("example.org/zoo", "example.org/my zoo")
    with pytest.raises(InputError, match=r"(?s)line \d.*--lenient"):
        formats.read(data=text, format=format)
    document = formats.read(data=text, format=format, lenient=True)
    assert "my%20zoo" in str(document.quads)
    assert "my%20zoo" in document.warnings[0]


def test_only_iris_are_mended_in_a_query():
    kept = 'FILTER(?a <?b && ?c> 1) \'<http://a b>\' """\n<http://a b>""" <a#b> # <http://a b>\n'
    assert mend_text(kept + "<http://a/b c#d>") == (
        kept + "<http://a/b%20c#d>",
        {"http://a/b c#d": "http://a/b%20c#d"},
    )


@pytest.mark.parametrize("format", [None, "rdfxml", "turtle"])
@pytest.mark.parametrize("page", PAGES)
def test_a_failed_download(tmp_path, page, format):
    (tmp_path / "a.owl").write_text(page)
    with pytest.raises(InputError, match=f"a.owl: this is .*{PAGES[page]}.*download"):
        formats.read(tmp_path / "a.owl", format=format)


def test_a_wrong_format_is_named():
    with pytest.raises(InputError, match="read as RDF/XML, as asked, but looks like OWL functional"):
        formats.read(data=text_of("functional"), format="rdfxml")


def test_rules_with_a_slip_stay_rules(tmp_path):
    (tmp_path / "a.rules").write_text("@prefix : <a:> .\n:Cat(X) :- :Dog(X) .")
    with pytest.raises(InputError, match=r"line 2") as caught:
        formats.read(tmp_path / "a.rules")
    assert "RDF" not in str(caught.value)


@pytest.mark.slow
def test_every_command_has_the_ways_out(commands, tmp_path):
    (tmp_path / "a.ttl").write_bytes(SPACED.encode("cp1252"))
    (tmp_path / "a.rq").write_bytes(f"ASK {{ {SPACED} }}".encode("cp1252"))
    (tmp_path / "a.ru").write_bytes(f"INSERT DATA {{ {SPACED} }}".encode("cp1252"))
    (tmp_path / "ok.ttl").write_text(TURTLE, encoding="utf-8")
    (tmp_path / "page.rq").write_text(next(iter(PAGES)))
    listed = [[name, "a.ttl"] for name in ("check", "keys", "rules", "reason", "classify", "explain")]
    listed += [["load", "db", "a.ttl"], ["convert", "a.ttl", "b.ofn"], ["update", "db", "--file", "a.ru"]]
    listed += [["query", "ok.ttl", "a.rq"], ["query", "a.ttl", "a.rq"]]
    listed += [["entails", "a.ttl", "--conclusion", "a.ttl"]]
    steps = [([], 2, "--encoding"), (["--encoding", "cp1252"], 2, "--lenient")]
    steps.append((["--encoding", "cp1252", "--lenient"], 0, "a%20b"))
    cases = [(words + flags, status, said) for words in listed for flags, status, said in steps]
    cases += [(words, 2, "an HTML page") for words in (["query", "ok.ttl", "page.rq"], ["orm", "page.rq"])]
    cases.append((["update", "db", "LOAD <a.ttl>", "--base", (tmp_path / "x").as_uri()], 2, "`owlk load`"))
    for (words, status, said), result in zip(cases, commands([case[0] for case in cases]), strict=True):
        assert (result[0], said in result[2]) == (status, True), (words, result)


@pytest.mark.slow
@pytest.mark.parametrize("path", ["/store", "/api/upload", "/api/convert"])
def test_the_server_has_them_too(emptied, path):
    content = SPACED.encode("cp1252")

    def send(**options):
        return emptied.request("POST", path, content, name="a.owl", size=len(content), **options)

    assert "the parameter `encoding`" in send().text
    assert "the parameter `lenient`" in send(encoding="cp1252").text
    answer = send(encoding="cp1252", lenient="true")
    assert (answer.status < 300, "a%20b" in answer.text) == (True, True)


NEEDY = """Prefix: : <http://e/>
Ontology: <http://e/top> Import: <http://e/base>
Class: :A SubClassOf: :p min 1
"""
IMPORTED = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
<http://e/base> a owl:Ontology . <http://e/p> a owl:DatatypeProperty ."""


def test_a_manchester_file_cannot_be_used_without_the_imports_that_it_needs():
    document = by_name("manchester").parse(Source("a", NEEDY.encode(), None, False, Monitor()))
    for _ in range(2):
        with pytest.raises(InputError, match="--import"):
            len(document.quads)


def test_they_may_be_in_the_store():
    with Store() as store:
        store.load(data=IMPORTED)
        store.load(data=NEEDY)
        assert store.query("ASK { :A rdfs:subClassOf [ owl:onProperty :p ] }")


@pytest.mark.slow
def test_or_in_the_same_upload(emptied):
    def upload(*texts):
        names, sizes = ["a.omn", "b.ttl"][: len(texts)], list(map(len, texts))
        return emptied.request("POST", "/api/upload", "".join(texts), name=names, size=sizes)

    assert "upload the two together" in upload(NEEDY).text
    assert upload(NEEDY, IMPORTED).json()["warnings"] == []
    assert emptied.query("ASK { ?a rdfs:subClassOf [ owl:onProperty <http://e/p> ] }").json()["boolean"]
