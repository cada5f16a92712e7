import gzip
import io

import pytest

from owlk_store.errors import InputError
from owlk_store.formats import read, write

TRIPLES = read(data='@prefix : <http://e/> . :a :p "é\\n\\"<&"@fr, 1, :b, " ", "a\\r\\nb" .').quads
QUADS = TRIPLES + read(data="<a:g> { <a:a> <a:b> 2 }").quads


@pytest.mark.parametrize("name", ["x.ttl", "x.nt", "x.RDF", "x.trig", "x.nq.gz", "x.jsonld", "x"])
def test_round_trip(tmp_path, name):
    quads = TRIPLES if name in ("x.ttl", "x.nt", "x.RDF") else QUADS
    write(quads, tmp_path / name, None, {"": "http://e/", "bad.": "http://f/", "_x": "http://g/", "r": "rel"})
    assert set(read([tmp_path / name]).quads) == set(quads)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_gzip_and_streams(tmp_path):
    stream = io.BytesIO()
    write(TRIPLES, stream, "turtle", {"": "http://e/"})
    write(TRIPLES, tmp_path / "x.ttl.gz", None, {"": "http://e/"})
    assert b":a :p" in stream.getvalue()
    assert gzip.decompress((tmp_path / "x.ttl.gz").read_bytes()) == stream.getvalue()


def test_a_failure_leaves_the_old_file(tmp_path):
    path = tmp_path / "x.ttl"
    path.write_text("old")
    with pytest.raises(InputError, match=r"Turtle cannot hold the named graph <a:g>.*trig"):
        write(QUADS, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    with pytest.raises(InputError, match="cannot be written"):
        write(QUADS, tmp_path / "no" / "x.trig")


def test_replacing_keeps_the_mode_and_the_link(tmp_path):
    path, link = tmp_path / "x.nt", tmp_path / "link.nt"
    path.touch(0o600)
    link.symlink_to(path)
    write(TRIPLES, link)
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o600
    assert set(read([path]).quads) == set(TRIPLES)
