"""A file gives the same triples however it was saved."""

import codecs
import gzip
from pathlib import Path

import pytest
from pyoxigraph import Literal, NamedNode, Quad

from owlk_store.errors import InputError, LimitError
from owlk_store.formats import read, read_text

S, P = "http://example.org/s", "http://example.org/p"
EXPECTED = [Quad(NamedNode(S), NamedNode(P), Literal("café\nnoir"))]
XML = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">
<rdf:Description rdf:about="{S}"><e:p>café\nnoir</e:p></rdf:Description>
</rdf:RDF>
"""
TEXTS = {
    "ttl": '@prefix : <http://example.org/> .\n:s :p """café\nnoir""" .\n',
    "trig": f'{{ <{S}> <{P}>\n"""café\nnoir""" }}\n',
    "nt": f'<{S}> <{P}> "café\\nnoir" .\n',
    "nq": f'<{S}> <{P}> "café\\nnoir" .\n',
    "rdf": '<?xml version="1.0" encoding="UTF-8"?>\n' + XML,
    "jsonld": f'{{"@id": "{S}",\n"{P}": "café\\nnoir"}}\n',
}
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf16-unmarked": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank-lines": lambda text: ("\n \n" + text).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-8-sig")),
    "gzip-members": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("extension", TEXTS)
def test_savings_and_names(tmp_path, extension, saving):
    for name in (f"a.{extension}", f"É t é.{extension.upper()}", "a.owl", "a", "a.ttl.gz"):
        if name == "a.ttl.gz" and extension == "trig":
            continue  # a .ttl file is taken at its word, and Turtle has no braces
        path = tmp_path / name
        path.write_bytes(SAVINGS[saving](TEXTS[extension]))
        assert read([path]).quads == EXPECTED, name


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("ISO-8859-1", "latin-1"), ("windows-1252", "cp1252"), ("macintosh", "mac-roman"), ("UTF-16", "utf-8")],
)
def test_declared_encoding(declared, actual):
    text = f"\n<?xml version='1.0' encoding='{declared}'?>\n{XML}"
    assert read(data=text.encode(actual)).quads == EXPECTED
    assert read(data=text).quads == EXPECTED


def test_windows_punctuation_in_a_file_labelled_latin1():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + XML.replace("café\nnoir", "“5 €”")
    assert read(data=text.encode("cp1252")).quads[0].object.value == "“5 €”"


@pytest.mark.parametrize(("extension", "line"), [("ttl", 2), ("rdf", 3), ("jsonld", 2)])
def test_an_undeclared_code_page_is_not_guessed(tmp_path, extension, line):
    path = tmp_path / f"old.{extension}"
    path.write_bytes(TEXTS[extension].encode("cp1252"))
    with pytest.raises(InputError, match=rf"old.{extension}, line {line}: byte 0xE9.*--encoding"):
        read([path])
    assert read([path], encoding="cp1252").quads == EXPECTED


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_unknown_encoding(encoding):
    with pytest.raises(InputError, match="unknown encoding"):
        read(data=b"", encoding=encoding)


def test_a_carriage_return_in_a_literal_of_an_lf_file_is_kept():
    assert read(data=f"#\n<{S}> <{P}> '''a\r\nb\rc''' .\n".encode()).quads[0].object.value == "a\r\nb\rc"


def test_the_default_base_is_the_file(tmp_path):
    for name in ("plain.ttl", "an été.ttl"):
        (tmp_path / name).write_text("<#a> <#b> 1 .")
        (tmp_path / f"{name}.gz").write_bytes(gzip.compress(b"<#a> <#b> 1 ."))
        for path in (tmp_path / name, tmp_path / f"{name}.gz"):
            assert read(path).quads[0].subject.value == (tmp_path / name).as_uri() + "#a"
    assert read(path, base="http://example.org/x").quads[0].subject.value == "http://example.org/x#a"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"<a:a> <a:b> 1 ." * 50)[:-6], "cut short"),
        (gzip.compress(b"<a:a> <a:b> 1 .")[:-8] + b"12345678", "damaged"),
        (gzip.compress(b" " * (1 << 22)) * 400, "expands more than 300 times"),
        (b"PK\x03\x04....", "zip archive"),
    ],
    ids=["cut", "damaged", "bomb", "zip"],
)
def test_bad_archives(data, message):
    with pytest.raises(LimitError if "expands" in message else InputError, match=message):
        read(data=data)


def test_what_is_no_file(tmp_path):
    with pytest.raises(InputError, match=r"gone\.ttl: no such file"):
        read([tmp_path / "gone.ttl"])
    with pytest.raises(InputError, match="folder"):
        read([tmp_path])


def test_read_text(tmp_path: Path):
    (tmp_path / "q.rq").write_bytes('ASK {\r\n?s ?p "é" }\r\n'.encode("utf-16"))
    assert read_text(tmp_path / "q.rq") == 'ASK {\n?s ?p "é" }\n'
