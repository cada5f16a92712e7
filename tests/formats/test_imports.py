"""owl:imports resolves to local files only."""

import gzip

import pytest

from owlk_store.errors import InputError
from owlk_store.formats import read


def ontology(path, iri, *imports):
    """Write an ontology with one mark, the name of its file."""
    lines = ["@prefix owl: <http://www.w3.org/2002/07/owl#> .", f"[] <a:mark> '{path.name}' ."]
    lines += [f"<{iri}> a owl:Ontology ."] + [f"<{iri}> owl:imports <{other}> ." for other in imports]
    path.parent.mkdir(exist_ok=True)
    text = "\n".join(lines).encode()
    path.write_bytes(gzip.compress(text) if path.suffix == ".gz" else text)
    return path


def marks(document):
    return sorted(quad.object.value for quad in document.quads if quad.predicate.value == "a:mark")


def test_by_name_and_by_declared_iri_with_a_cycle(tmp_path):
    top = ontology(tmp_path / "top.ttl", "http://e/top", "http://e/b.owl", "http://e/c/")
    ontology(tmp_path / "B.ttl.gz", "http://e/b.owl", "http://e/top", "http://e/c")
    ontology(tmp_path / "anything.owl", "http://e/c", "http://e/b.owl")
    ontology(tmp_path / "unrelated.ttl", "http://e/unrelated", "http://e/c")
    (tmp_path / "broken.ttl").write_text("Ontology c b.owl ???")
    document = read([top])
    assert (marks(document), document.warnings) == (["B.ttl.gz", "anything.owl", "top.ttl"], [])


def test_the_declared_iri_beats_the_name(tmp_path):
    top = ontology(tmp_path / "top.ttl", "http://e/top", "http://e/core")
    ontology(tmp_path / "core.ttl", "http://other/core")
    document = read([top])
    assert marks(document) == ["core.ttl", "top.ttl"]
    assert "though it declares <http://other/core>" in document.warnings[0]
    ontology(tmp_path / "right.ttl", "http://e/core")
    assert marks(read([top])) == ["right.ttl", "top.ttl"]


@pytest.mark.parametrize(
    "text",
    [
        '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://www.w3.org/2002/07/owl#">'
        '<Ontology r:about=""><imports r:resource="http://e/b"/></Ontology></r:RDF>',
        '{"@context": {"@vocab": "http://www.w3.org/2002/07/owl#"}, "imports": {"@id": "http://e/b"}}',
        "<a:a> <http://www.w3.org/2002/07/owl#imports> <http://e/b> .",
    ],
)
def test_every_syntax_imports(tmp_path, text):
    ontology(tmp_path / "b.ttl", "http://e/b")
    (tmp_path / "top.owl").write_text(text)
    assert marks(read(tmp_path / "top.owl")) == ["b.ttl"]


def test_a_relative_import(tmp_path):
    top = ontology(tmp_path / "top.ttl", "", "my%20part.ttl")
    ontology(tmp_path / "my part.ttl", "http://e/part")
    document = read([top])
    assert (marks(document), document.warnings) == (["my part.ttl", "top.ttl"], [])


def test_the_mapping_comes_first_and_gives_the_base(tmp_path):
    top = ontology(tmp_path / "top.ttl", "http://e/top", "http://e/b")
    ontology(tmp_path / "b.ttl", "http://e/b")
    elsewhere = ontology(tmp_path / "far" / "x.ttl", "")
    document = read([top], imports={"http://e/b": elsewhere})
    assert marks(document) == ["top.ttl", "x.ttl"]
    assert document.quads[-1].subject.value == "http://e/b"


def test_a_missing_import_is_a_warning(tmp_path):
    outside = ontology(tmp_path / "outside.ttl", "http://e/outside")
    imports = ("urn:example:gone", outside.as_uri(), "http://www.w3.org/2002/07/owl")
    document = read([ontology(tmp_path / "in" / "top.ttl", "http://e/top", *imports)])
    assert marks(document) == ["top.ttl"]
    assert len(document.warnings) == 2
    assert "--import urn:example:gone=FILE" in document.warnings[0]


def test_what_is_given_or_known_is_not_read_again(tmp_path):
    top = ontology(tmp_path / "top.ttl", "http://e/top", "http://e/b")
    other = ontology(tmp_path / "b.ttl", "http://e/b")
    assert marks(read([top, other])) == ["b.ttl", "top.ttl"]
    document = read([top], known=lambda iri: iri == "http://e/b")
    assert (marks(document), document.warnings) == (["top.ttl"], [])


def test_an_error_in_an_import_names_that_file(tmp_path):
    top = ontology(tmp_path / "top.ttl", "http://e/top", "http://e/b")
    (tmp_path / "b.ttl").write_text("\nnonsense")
    with pytest.raises(InputError, match=r"b\.ttl, line 2"):
        read([top])
