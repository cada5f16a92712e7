"""`check` over endpoints: who is asked what, and what is found."""

import gzip
import json
from collections import Counter

import pytest
from pyoxigraph import RdfFormat, parse

from owlk_store import InputError, Store, UndecidedError
from owlk_store.constraints.sites import lookups
from owlk_store.constraints.sites.delegation import Delegation

EX = "http://example.org/"
HEAD = f"""@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
"""
KEY = ":K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id ."


def found(urls, schema=KEY, rules="", **options):
    with Store() as store:
        store.settings.guard = "off"
        store.load(data=HEAD + schema, format="turtle")
        if rules:
            store.load(data=HEAD + rules, format="rules")
        report = store.check(endpoints=[getattr(each, "url", each) for each in urls], **options)
    return sorted(
        (each.kind, *(term.value.removeprefix(EX) for term in each.individuals)) for each in report.violations
    )


def numbered(count):
    return "".join(f":x{n} a :C ; :id {n} ; :next :x{n + 1} . " for n in range(count))


@pytest.mark.parametrize(
    ("here", "there", "same"),
    [
        ("1", "1", True),
        ("1", "1.0", True),
        ("1", "1e0", False),
        ("1", '"1"', False),
        ('"é\\\\u"', '"é\\\\u"^^xsd:token', True),
        ('"a"@en', '"a"@EN', True),
        ('"0a"^^xsd:hexBinary', '"0A"^^xsd:hexBinary', True),
        ("1.5", '"3/2"^^owl:rational', True),
    ],
)
def test_a_key_duplicated_across_two_sites_or_within_one(scripted, here, there, same):
    parts = [f":a a :C ; :id {here} .", f":b a :C ; :id {there} ."]
    expected = [("duplicate", "a", "b")] * same
    assert found([scripted(HEAD + part) for part in parts]) == expected
    assert found([scripted(HEAD + " ".join(parts))]) == expected


def test_axioms_and_aliases_at_one_site_bear_on_the_data_of_another(scripted):
    data = scripted(HEAD + ":a a :D ; :code 1 . :b :p :q ; :id 1 . :c a :C ; :id 2 . :d a :C ; :id 2 .")
    axioms = """:D rdfs:subClassOf :C . :code rdfs:subPropertyOf :id . :c owl:sameAs :d .
        [ owl:onProperty :p ; owl:hasValue :q ] rdfs:subClassOf :C ."""
    assert found([data]) == [("duplicate", "c", "d")]
    assert found([data, scripted(HEAD + axioms)]) == [("duplicate", "a", "b")]


def test_local_data_counts_too(scripted):
    assert found([scripted(HEAD + ":b a :C ; :id 1 .")], KEY + ":a a :C ; :id 1 .") == [
        ("duplicate", "a", "b")
    ]


@pytest.mark.parametrize("others", [0, 1])
def test_the_one_site_that_a_constraint_involves_runs_the_whole_query(scripted, others):
    site = scripted(HEAD + numbered(300) + ":y a :C ; :id 7 .")
    idle = [scripted(HEAD + ":z a :Other ; :name 1 .") for _ in range(others)]
    rules = "[last] :- :next(X, Y), not :C(Y)."
    assert found([site, *idle], rules=rules) == [("duplicate", "x7", "y"), ("rule", "x299", "x300")]
    assert site.rows < 40
    assert any("HAVING" in query for query in site.queries)
    assert not any("HAVING" in query for each in idle for query in each.queries)
    assert not any("<urn:owlk:value>" in query or "LATERAL" in query for query in site.queries)


def test_bindings_go_in_batches_and_only_to_sites_that_hold_the_property(scripted, monkeypatch):
    monkeypatch.setattr(lookups, "BATCH", 20)
    claims = scripted(HEAD + "".join(f":c{n} :patient :p{n} . " for n in range(50)))
    plans = scripted(HEAD + "".join(f':p{n} :plan "A" . ' for n in range(1, 1000)))
    rules = "[insured] :- :patient(C, P), not :plan(P, _)."
    assert found([claims, plans], "", rules) == [("rule", "c0", "p0")]
    assert sum("VALUES ?s" in query and "COUNT" not in query for query in plans.queries) == 3
    assert plans.rows < 60
    assert not any("VALUES" in query and "plan>" in query for query in claims.queries)


def test_recursion_that_sparql_cannot_say_is_followed_to_its_end(scripted):
    rules = """even(:x0). even(Z) :- even(X), :next(X, Y), :next(Y, Z).
        [far] :- even(X), not :next(X, _)."""
    assert found([scripted(HEAD + numbered(60))], "", rules) == [("rule", "x60")]


def test_blank_nodes_join_within_a_site_and_never_across(scripted):
    rules = "[both] :- :p(X, V), :q(X, W)."
    apart = [scripted(HEAD + "_:b0 :p :v ."), scripted(HEAD + "_:b0 :q :w .")]
    assert found(apart, "", rules) == []
    ((_, _, *values),) = found([*apart, scripted(HEAD + "_:b :p :v2 ; :q :w2 . _:c :p :v3 .")], "", rules)
    assert values == ["v2", "w2"]
    twins = [scripted(HEAD + "_:b0 a :C ; :id 1 .") for _ in range(2)]
    assert [each[0] for each in found(twins)] == ["duplicate"]
    assert found(twins[:1] * 2) == []


@pytest.mark.parametrize(
    "trig",
    [
        ":g { :a a :C ; :id 1 } :h { :b a :C ; :id 1 }",
        ":a a :C . :b :id 1 . :h { :b a :C . :a :id 1 }",
    ],
)
def test_all_graphs_of_a_site_count(scripted, trig):
    assert found([scripted(HEAD + trig)]) == [("duplicate", "a", "b")]


@pytest.mark.parametrize("limit", [1, 7])
def test_answers_that_are_cut_short_are_paged(scripted, limit):
    twins = "".join(f":y{n} a :C ; :id {n} . " for n in range(9))
    expected = [("duplicate", f"x{n}", f"y{n}") for n in range(9)]
    assert found([scripted(HEAD + numbered(12) + twins, limit=limit)]) == expected
    assert found([scripted(HEAD + part, limit=limit) for part in (numbered(12), twins)]) == expected


def test_blank_nodes_that_do_not_fit_one_answer_give_no_verdict(scripted):
    site = scripted(HEAD + "[] a :C ; :id 1 . " * 6, limit=5)
    with pytest.raises(UndecidedError, match=f"{site.url} cuts its answers at 5 rows"):
        found([site])


def test_a_misspelt_name_is_noticed_but_not_one_that_a_site_uses(scripted):
    with Store() as store:
        with pytest.warns(match="nothing else mentions"):
            store.load(data=HEAD + KEY, format="turtle")
        assert store.check(endpoints=scripted(HEAD + numbered(1)).url).notices == []
        (notice,) = store.check(endpoints=scripted(HEAD + ":a a :C ; :ident 1 .").url).notices
    assert "the property :id" in notice


def test_switches_and_first(scripted):
    sites = [scripted(HEAD + ":a :p :b , :c , :d ."), scripted(HEAD + ":p rdfs:range :C . :b a :C .")]
    assert len(found(sites, "", closed=["range"])) == 2
    assert len(found(sites, "", closed=["range"], first=True)) == 1


def test_the_reasoner_is_refused(dead_url):
    with pytest.raises(InputError, match="all the data in one place"):
        found([dead_url], reason=True)


def test_our_own_server_is_read_without_what_its_keys_infer(owlk_server_with):
    url = owlk_server_with(
        HEAD + KEY + ":a a :C ; :id 1 . :b a :C ; :id 1 .", guard="off", reasoning="on-query"
    )
    assert found([url]) == [("duplicate", "a", "b")]


def test_the_command(owlk, tmp_path, oxigraphs):
    (tmp_path / "schema.ttl").write_text(HEAD + KEY)
    a, b = (server.hold(f"{HEAD} :{x} a :C ; :id 1 .") for server, x in zip(oxigraphs, "ab", strict=False))
    done = owlk("check", "schema.ttl", "--endpoint", a, "--endpoint", b, "--format", "json", status=1)
    (violation,) = json.loads(done.stdout)["violations"]
    assert (violation["constraint"], violation["individuals"]) == (EX + "K", [EX + "a", EX + "b"])
    assert done.stderr == ""


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 3])
def test_lubm(shared, oxigraphs, count):
    folder = shared / "lubm"
    triples = gzip.decompress((folder / "lubm1.ttl.gz").read_bytes())
    lines = [f"{quad} .\n" for quad in parse(triples, RdfFormat.TURTLE)]
    urls = [server.hold("".join(lines[place::count])) for place, server in enumerate(oxigraphs[:count])]
    with Store() as store:
        store.settings.guard = "off"
        store.load([folder / "univ-bench.owl", folder / "constraints.rules"])
        counts = Counter(each.constraint for each in store.check(endpoints=urls).violations)
    assert counts == Counter(json.loads((folder / "violations.json").read_text()))


@pytest.mark.slow
def test_virtuoso_cuts_its_answers_and_all_is_found(virtuoso, oxigraphs, monkeypatch):
    answers, ask = [], Delegation.key
    monkeypatch.setattr(Delegation, "key", lambda *given: answers.append(ask(*given)) or answers[-1])
    twins = "".join(f":y{n} a :C ; :id {n} . " for n in range(130))
    expected = sorted(("duplicate", f"x{n}", f"y{n}") for n in range(130))
    assert found([virtuoso.hold(HEAD + numbered(200) + twins)]) == expected
    assert found([virtuoso.endpoint]) == expected
    assert [len(suspects) for suspects in answers] == [260, 260]
    assert found([virtuoso.hold(HEAD + numbered(200)), oxigraphs[0].hold(HEAD + twins)]) == expected
    blanks = "".join(f"[] a :C ; :id {n} . " for n in range(70))
    assert len(found([virtuoso.hold(HEAD + blanks), oxigraphs[0].url])) == 70


@pytest.mark.slow
def test_texts_are_compared_rightly_at_virtuoso(virtuoso):
    url = virtuoso.hold(HEAD + ':a :id "Zoë" . :b :id "名" . :c :id "Zoe" . :d :id "Zog" .')
    for body, expected in [
        (':id(X, "Zoë")', "a"),
        (':id(X, V), V = "名"', "b"),
        (':id(X, V), V > "Zof"', "abd"),
        (":id(X, V), :id(:d, W), W < V", "ab"),
    ]:
        assert "".join(each[1] for each in found([url], "", f":- {body}.")) == expected, body
