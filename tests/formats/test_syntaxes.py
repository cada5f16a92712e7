"""Parsing: the choice of syntax, the place of errors, and what must not pass in silence."""

import re

import pytest
from pyoxigraph import CanonicalizationAlgorithm, Dataset, DefaultGraph, NamedNode

from owlk_store.errors import InputError, LimitError, TimeLimitError
from owlk_store.formats import rdfxml, read
from owlk_store.monitor import Monitor

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


def xml(body, prolog=""):
    """`body` starts on line 2 if the prolog has no line break."""
    return f'{prolog}<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="http://e/">\n{body}\n</rdf:RDF>\n'


def objects(text, **options):
    return [quad.object.value for quad in read(data=text, **options).quads]


def about(content):
    return f'<rdf:Description rdf:about="http://e/a">{content}</rdf:Description>'


GOOD = about("<e:p>1</e:p>") + "\n"
ERRORS = {
    "turtle.ttl": ("<a:a> <a:b> 1 .\n\n<a:a> <a:b> .\n", 3, "not a valid RDF object"),
    "prefix.ttl": ("\n:a :b :c .\n", 2, "prefix"),
    "space.ttl": ("\n<a:a b> <a:b> 1 .\n", 2, "--lenient"),
    "triples.nt": ("<a:a> <a:b> <a:c> .\n<a:a> <a:b> 1 .\n", 2, ""),
    "mismatch.rdf": (xml(GOOD + "<e:A>\n</e:B>"), 4, "<e:A> of line 3 is not closed"),
    "cut.rdf": (xml(GOOD * 2).removesuffix("\n</rdf:RDF>\n"), 4, "cut short"),
    "cut-in-text.rdf": (xml(GOOD).partition("</e:p>")[0], 2, "cut short"),
    "iri.rdf": (xml(GOOD * 200 + '<e:A rdf:about="a b"/>\n' + GOOD * 200), 202, "--lenient"),
    "id.rdf": (xml(GOOD + '<e:A rdf:ID="1a"/>\n' + GOOD), 3, "--lenient"),
    "text.rdf": (xml(GOOD + "\nstray\n\n" + GOOD), 4, "stray"),
    "prefix.rdf": (xml(GOOD + "<f:A/>\n" + GOOD), 3, "prefix"),
    "entity.rdf": (xml(GOOD + '<e:A rdf:about="&gone;a"/>'), 3, "entity"),
    "dtd.rdf": (xml('<e:A rdf:about="&gone;a"/>', '<!DOCTYPE r SYSTEM "r.dtd">'), 2, "&gone; is not decl"),
    "comma.jsonld": ('{"@id": "a:a",\n"a:p":\n,}', 3, "comma"),
    "cut.jsonld": ('{"@id": "a:a",\n"a:p": [1', 2, ""),
    "id.jsonld": ('{"@id": "a:a",\n"a:p": [{"@id": "a:b"},\n{"@id": 3},\n2],\n"a:q": 1}', 3, "@id"),
    "space.jsonld": ('{"a:p": 1,\n"@id": "http://e/a b"\n}', 2, "--lenient"),
    "language.jsonld": ('{"a:p": {"@value": "x",\n"@language": "f r"}}', 2, "language tag"),
    "comment.jsonld": ('// made by hand\n{"a:p": 1}', 1, "Unexpected"),
    "remote.jsonld": ('{"@id": "a:a",\n"@context": "context.jsonld",\n"a:p": 1}', 2, "never fetched"),
    "deep.jsonld": ("\n" + '{"a:p":' * 20_000 + "1" + "}" * 20_000, 2, "nested more than"),
}


@pytest.mark.parametrize("name", ERRORS)
def test_an_error_gives_file_and_line(tmp_path, name):
    text, line, words = ERRORS[name]
    (tmp_path / name).write_text(text)
    kind = LimitError if "more than" in words else InputError
    with pytest.raises(kind, match=rf"{re.escape(name)}, line {line}\b.*{re.escape(words)}"):
        read([tmp_path / name])


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("<!DOCTYPE html>\n<html><body>404</body></html>", "an HTML page"),
        ("<html>\n<head></head></html>", "an HTML page"),
    ],
)
def test_what_is_not_rdf_is_named(tmp_path, text, what):
    (tmp_path / "x.owl").write_text(text)
    with pytest.raises(InputError, match=f"x.owl: this is {what}"):
        read([tmp_path / "x.owl"])


def test_format_by_name_and_by_content():
    quads = '<a:a> <a:b> <a:c> .\n<a:a> <a:b> "x y"@en <a:g> .\n'
    for format in (None, "nq", "N-Quads", "application/n-quads; charset=utf-8"):
        assert [q.graph_name for q in read(data=quads, format=format).quads] == [
            DefaultGraph(),
            NamedNode("a:g"),
        ]
    with pytest.raises(InputError, match="line 2"):
        read(data=quads, format="turtle")
    with pytest.raises(InputError, match=r"unknown format 'csv'.*turtle"):
        read(data=quads, format="csv")


def test_graph_takes_only_the_default_graph():
    document = read(data="<a:a> <a:b> 1 . <a:g> { <a:a> <a:b> 2 }", graph="a:new")
    assert [quad.graph_name.value for quad in document.quads] == ["a:new", "a:g"]
    with pytest.raises(InputError, match="the graph 'new' is not an absolute IRI"):
        read(data="", graph="new")


def test_each_file_has_its_own_blank_nodes_and_is_read_once(tmp_path):
    one, two = tmp_path / "1.ttl", tmp_path / "2.ttl"
    one.write_text("@prefix : <a:> . _:x :b 1 .")
    two.write_text("@prefix : <b:> . @prefix c: <c:> . _:x :b 1 .")
    document = read([one, two, one])
    assert len(document.quads) == len({quad.subject for quad in document.quads}) == 2
    assert document.prefixes == {"": "a:", "c": "c:"}


def test_xml_gives_its_prefixes():
    text = xml(GOOD).replace("xmlns:e", 'xmlns="http://d/" xmlns:e')
    assert read(data=text).prefixes == {"": "http://d/", "e": "http://e/", "rdf": RDF}


def test_the_empty_prefix_is_for_the_names_of_the_file():
    text = xml('<Class rdf:ID="A"/>').replace("xmlns:e", 'xmlns="http://www.w3.org/2002/07/owl#" xmlns:e')
    assert read(data=text, base="http://b/x").prefixes[""] == "http://b/x#"
    assert "" not in read(data=xml(GOOD), base="http://b/x").prefixes


def test_an_empty_file_is_worth_a_warning(tmp_path):
    (tmp_path / "x.owl").touch()
    assert read([tmp_path / "x.owl"]).warnings == [f"{tmp_path / 'x.owl'} holds no triples"]


@pytest.mark.parametrize(
    ("prolog", "content", "expected"),
    [
        ("<!DOCTYPE r [<!ENTITY a 'x\"y'>]>", "<e:p>&a;</e:p>", 'x"y'),
        ('<!DOCTYPE r [<!ENTITY b "&a;2"> <!-- &c; --> <!ENTITY a "1">]>', "<e:p>&b;</e:p>", "12"),
        ('<!DOCTYPE r [<!ENTITY a "1"><!ENTITY a "2">]>', "<e:p>&a;</e:p>", "1"),
        ('<!DOCTYPE r [<!ENTITY a "<e:p>1</e:p>">]>', "&a;", "1"),
        ('<!DOCTYPE r SYSTEM "never-read.dtd">', "<e:p>1</e:p>", "1"),
        ("", "<e:p>a<!-- c -->b</e:p>", "ab"),
        ("", "<e:p>a <![CDATA[<&b;>]]></e:p>", "a <&b;>"),
        ("", '<e:p resource="http://e/b"/>', "http://e/b"),
    ],
)
def test_the_whole_of_xml(prolog, content, expected):
    assert objects(xml(about(content), prolog)) == [expected]


def test_a_line_break_in_an_attribute_is_a_space():
    assert objects(xml('<rdf:Description e:p="a\nb&#10;c"/>')) == ["a b\nc"]


def test_an_external_entity_is_not_read(tmp_path):
    (tmp_path / "other.txt").write_text("text of another file")
    (tmp_path / "x.rdf").write_text(
        xml(about("<e:p>&x;</e:p>"), '<!DOCTYPE r [<!ENTITY x SYSTEM "other.txt">]>')
    )
    with pytest.raises(InputError, match=r"line 2: the external entity 'other\.txt' is not read"):
        read([tmp_path / "x.rdf"])


@pytest.mark.parametrize(
    ("entities", "uses", "message"),
    [
        (
            '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10)),
            1,
            "limit",
        ),
        (f'<!ENTITY e10 "{"a" * 50_000}">', 50_000, "limit"),
        (f'<!ENTITY e10 "{"a" * 200}">', 200_000, "limit"),
        ('<!ENTITY e10 "&e9;"><!ENTITY e9 "&e10;">', 1, "refers to itself"),
    ],
    ids=["exponential", "quadratic", "many", "cyclic"],
)
def test_entity_expansion_is_limited(entities, uses, message):
    with pytest.raises(LimitError if message == "limit" else InputError, match=message):
        read(data=xml(about(f"<e:p>{'&e10;' * uses}</e:p>"), f"<!DOCTYPE r [{entities}]>"))


@pytest.mark.parametrize("name", ["koala.owl", "people-pets.owl", "owl2-primer.owl", "wine.owl"])
def test_the_direct_and_the_rewritten_parse_agree(shared, monkeypatch, name):
    def blanked():
        quads = read([shared / "ontologies" / name]).quads
        return sorted(re.sub(r"_:\w+", "_:", str(quad)) for quad in quads)

    direct = blanked()
    monkeypatch.setattr(rdfxml, "_parse_directly", lambda source: None)
    assert blanked() == direct


def test_they_agree_on_literals_and_lists(monkeypatch):
    text = xml(
        about(
            '<e:p rdf:parseType="Literal"><e:b type="x">a &amp; b</e:b></e:p><e:q xml:lang="fr"> é </e:q>'
            '<e:r rdf:parseType="Collection"><e:A/><e:B/></e:r><e:s rdf:parseType="Resource"><e:t/></e:s>'
        )
    )
    direct = Dataset(read(data=text).quads)
    monkeypatch.setattr(rdfxml, "_parse_directly", lambda source: None)
    rewritten = Dataset(read(data=text).quads)
    for dataset in (direct, rewritten):
        dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    assert set(direct) == set(rewritten)


@pytest.mark.parametrize(
    "text",
    [
        "<http://e/a b> <http://e/p> 1 .",
        xml('<e:A rdf:about="http://e/a b"/>'),
        xml('<e:A xml:base="http://e/a%20b" rdf:about=""><e:p rdf:resource="x y"/></e:A>'),
        '{"@id": "http://e/a b", "http://e/p": 1}',
    ],
)
def test_lenient_mends_iris_and_says_so(text):
    document = read(data=text, lenient=True)
    assert {quad.subject for quad in document.quads} == {NamedNode("http://e/a%20b")}
    assert "%20" in document.warnings[0]


def test_lenient_takes_any_rdf_id():
    document = read(data=xml('<e:A rdf:ID="1"/><e:B rdf:ID="1"/>'), base="http://e/", lenient=True)
    assert [quad.subject.value for quad in document.quads] == ["http://e/#1"] * 2


def test_unmapped_json_keys_are_reported():
    document = read(data='{"@context": {"p": "a:p"}, "@id": "a:a", "p": 1, "nmae": "x"}')
    assert [quad.predicate.value for quad in document.quads] == ["a:p"]
    assert '"nmae"' in document.warnings[0]


def test_progress_and_time_limit():
    data = "".join(f"<http://e/{n}> <http://e/p> <http://e/o> .\n" for n in range(45_000))
    seen = []
    read(data=data, monitor=Monitor(progress=lambda *report: seen.append(report)))
    assert seen[0][1] < seen[-1][1] == seen[-1][2] == len(data)
    with pytest.raises(TimeLimitError):
        read(data=data, monitor=Monitor(timeout=0))
