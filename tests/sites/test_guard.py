"""A store with registered sites: its guard reads them too, through every door."""

import json
import random
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pyoxigraph as ox
import pytest
import rdflib

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store, UndecidedError
from tests.oracles import rules as oracle
from tests.sites.test_agreement import HEAD, PREFIXES, holding, scattered, summary

H = "http://example.org/health#"
CLAIM = ox.Triple(ox.NamedNode(H + "claim1"), ox.NamedNode(H + "hasAmount"), ox.Literal(7000))


@pytest.fixture
def example(checkout):
    return checkout / "examples" / "sites"


@pytest.fixture
def sites(scripted, example):
    return [scripted((example / name).read_text()) for name in ("patients.ttl", "treatments.ttl")]


@pytest.fixture
def claims(sites, example, tmp_path):
    with Store(tmp_path / "claims.db") as store:
        store.sites.add(*(site.url for site in sites))
        store.load([example / name for name in ("schema.ttl", "health.rules", "claims.ttl")])
        yield store


def refusal(store, update):
    with pytest.raises(ConstraintViolation) as caught:
        store.update(update)
    return [each.constraint.removeprefix(H) for each in caught.value.violations]


def post(url, update):
    request = Request(url.replace("/query", "/update"), urlencode({"update": update}).encode())
    try:
        with build_opener(ProxyHandler({})).open(request) as response:
            return response.status, response.read().decode()
    except HTTPError as error:
        with error:
            return error.code, error.read().decode()


def test_fangs_example_on_three_servers(oxigraphs, owlk_server_with, example):
    text = {file.stem: file.read_text() for file in example.iterdir() if file.is_file()}
    others = [oxigraphs[0].hold(text["patients"]), oxigraphs[1].hold(text["treatments"])]
    url = owlk_server_with(text["schema"] + text["claims"], text["health"], others)
    status, said = post(url, text["claim-7000"])
    assert status == 409 and "smallpox-limit" in said
    assert post(url, text["claim-7000"].replace("7000", "5000"))[0] == 200

    site = "<urn:owlk:store> <urn:owlk:site>"
    assert post(url, f'INSERT DATA {{ GRAPH <urn:owlk:settings> {{ {site} "{url}" }} }}')[0] == 400
    post(url, "DELETE WHERE { GRAPH ?graph { ?s <urn:owlk:site> ?o } }")
    assert post(url, text["claim-7000"])[0] == 409


def test_no_update_registers_or_forgets_a_site(claims, scripted, tmp_path):
    before, stranger = list(claims.sites), scripted()
    triple = f'<urn:owlk:store> <urn:owlk:site> "{stranger.url}"'
    claims.update(f"INSERT DATA {{ {triple} }}")
    with pytest.raises(InputError):
        claims.load(data=f"<urn:owlk:settings> {{ {triple} }}", format="trig")
    claims.update("DROP ALL")
    claims.close()
    with Store(tmp_path / "claims.db") as store:
        assert list(store.sites) == before and store.export(format="nq") == b""
    assert stranger.queries == []


def test_every_door_of_python(claims, tmp_path):
    with pytest.raises(ConstraintViolation):
        claims.add(CLAIM)
    with pytest.raises(ConstraintViolation):
        claims.load(data=f"{CLAIM} .", format="nt")
    with pytest.raises(ConstraintViolation), claims.transaction():
        claims.add(CLAIM)
        assert not claims.check().conforms
    claims.close()
    graph = rdflib.Graph(store="OWLK")
    graph.open(str(tmp_path / "claims.db"))
    with pytest.raises(ConstraintViolation):
        graph.add((rdflib.URIRef(H + "claim1"), rdflib.URIRef(H + "hasAmount"), rdflib.Literal(7000)))
        graph.commit()
    graph.rollback()
    graph.close()


@pytest.mark.slow
def test_the_commands(owlk, sites, example):
    urls = sorted(site.url for site in sites)
    assert owlk("sites", "c.db", "--add", urls[0], "--add", urls[1]).stdout.split() == urls
    assert (
        owlk("load", "c.db", *(example / n for n in ("schema.ttl", "health.rules", "claims.ttl"))).stderr
        == ""
    )
    update = ["update", "c.db", "--file", example / "claim-7000.ru"]
    (violation,) = json.loads(owlk(*update, "--format", "json", status=1).stdout)["violations"]
    assert violation["constraint"] == "smallpox-limit"
    sites[1].script = lambda request: request.answer(500)
    assert sites[1].url in owlk(*update, status=3).stderr
    assert owlk("sites", "c.db", "--remove", sites[1].url).stdout.split() == [sites[0].url]
    owlk("sites", "c.db", "--remove", sites[1].url, status=2)


def test_keys_negation_and_aliases_span_the_sites(claims):
    assert refusal(claims, "INSERT DATA { :Ann a :Patient ; :patientNumber 1002.0 }") == ["PatientKey"]
    assert refusal(claims, "INSERT DATA { :Tom :patientNumber 7 }") == ["PatientKey"]
    assert refusal(claims, "INSERT DATA { :claim3 :hasPatient :Nobody }") == ["known-patient"]
    assert "one-identity" in refusal(claims, "INSERT DATA { :Tom owl:sameAs :Tommy }")
    assert claims.update("INSERT DATA { :claim3 :hasPatient :Tommy . :Tom a :Patient }").violations == []
    claims.update("INSERT DATA { :claim4 :hasPatient :Thomas . :Thomas owl:sameAs :Tom }")
    assert refusal(claims, "DELETE DATA { :Thomas owl:sameAs :Tom }") == ["known-patient"]


def test_a_new_constraint_is_checked_over_the_sites_data(claims):
    with pytest.raises(ConstraintViolation, match="trt2"):
        claims.load(data=f'@prefix : <{H}> . [m] :- :treatsDisease(T, "measles").', format="rules")
    assert refusal(claims, "INSERT DATA { :Treatment owl:hasKey (:hasDoctor) }") == ["Treatment"]


def test_only_an_update_that_may_break_something_needs_the_sites(claims, sites):
    sites[0].store.load(f"<{H}cost> <{rdflib.RDFS.subPropertyOf}> <{H}hasAmount> .", ox.RdfFormat.N_TRIPLES)
    claims.sites.add(sites[0].url)
    assert refusal(claims, "INSERT DATA { :claim1 :cost 7000 }") == ["smallpox-limit"]
    sites[0].script = lambda request: request.answer(503)
    claims.update('INSERT DATA { :claim1 a :Claim ; :note "late" ; rdfs:label "first" }')
    for update in (":claim1 :cost 1", ":note rdfs:subPropertyOf :cost"):
        with pytest.raises(UndecidedError, match=f"{sites[0].url} answered HTTP 503. Nothing was changed"):
            claims.update(f"INSERT DATA {{ {update} }}")
    assert not claims.query("ASK { ?claim :cost ?amount }")
    claims.settings.guard = "warn"
    with pytest.warns(OwlkWarning, match="made unchecked"):
        claims.add(CLAIM)


def test_a_site_that_is_down_can_be_registered(dead_url):
    with Store() as store:
        with pytest.warns(OwlkWarning, match="cannot be reached"):
            store.sites.add(dead_url)
        with pytest.raises(UndecidedError, match=dead_url):
            store.add(CLAIM)
        store.sites.remove(dead_url)
        assert store.add(CLAIM).asserted == 1


def test_settings_and_old_violations(claims):
    claims.settings.guard = "off"
    claims.update("INSERT DATA { :price rdfs:subPropertyOf :hasAmount }")
    claims.settings.guard = "warn"
    assert len(claims.update("INSERT DATA { :claim1 :price 7000 }").violations) == 1
    assert claims.update("INSERT DATA { :claim1 :hasAmount 7000 }").violations == []
    with pytest.raises(ConstraintViolation, match="smallpox-limit"):
        claims.settings.guard = "enforce"
    assert len(claims.rebuild().violations) == 1


@pytest.mark.parametrize("reasoning", ["on-query", "on-commit"])
def test_rules_see_the_stores_own_inferences(claims, reasoning):
    claims.update("INSERT DATA { :hasTreatment owl:propertyChainAxiom (:about :gave) . :visit :gave :trt1 }")
    claims.settings.reasoning = reasoning
    claim = "INSERT DATA { :claim5 :hasPatient :Tom ; :about :visit ; :hasAmount 7000 }"
    assert refusal(claims, claim) == ["smallpox-limit"]
    claims.settings.guard = "off"
    claims.update(claim + "; INSERT DATA { :Ann a :Patient ; :patientNumber 1001 }")
    assert [each.constraint for each in claims.check().violations] == [H + "PatientKey", "smallpox-limit"]


def test_what_is_fetched_follows_the_change(claims, sites):
    more = "".join(f':p{n} a :Patient ; :hasPlan "A" ; :patientNumber {n} . ' for n in range(900))
    sites[0].store.load(f"@prefix : <{H}> . {more}", ox.RdfFormat.TURTLE)
    sites[0].rows = 0
    claims.update("INSERT DATA { :c :hasPatient :p5 ; :hasAmount 9 . :Ann a :Patient ; :patientNumber 5000 }")
    assert sites[0].rows < 30


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["virtuoso", "ours"])
def test_a_value_is_found_at_a_real_server_however_it_is_spelt(request, kind):
    texts = ["é", "×ÿ\u00a0", "Łódź", "Жук é", "名 a/b~*(😀)!'", "a\\\\b\\nc", "Āŀš €"]
    pairs = [
        ("7", "7.0"),
        ("2.50", "2.5"),
        ("123456789012345678", "123456789012345678"),
        ("1.23456789e0", "12.3456789e-1"),
        ("true", '"1"^^xsd:boolean'),
        ('"Zoë \\"Z\\""', '"Zoë \\"Z\\""^^xsd:token'),
        *((f'"{text}"',) * 2 for text in texts),
        ('"chat"@fr', '"chat"@FR'),
        ('"2024-02-29"^^xsd:date', '"2024-02-29"^^xsd:date'),
        ('"2024-01-02T03:04:05.50Z"^^xsd:dateTime', '"2024-01-02T03:04:05.5+00:00"^^xsd:dateTime'),
    ]
    theirs = "".join(f":x{n} a :C ; :id {value} .\n" for n, (value, _) in enumerate(pairs))
    with Store() as store:
        store.sites.add(request.getfixturevalue(kind).hold(HEAD + theirs))
        store.load(data=HEAD + ":C owl:hasKey (:id) .", format="turtle")
        for _, value in pairs:
            assert refusal(store, f"INSERT DATA {{ :new a :C ; :id {value} }}"), value
        store.update('INSERT DATA { :new a :C ; :id 1 , "7" , 7e0 , 1.23457e0 , "chat" }')


def follow(seeds, scripted):
    """The guard of a store with two sites says of each update what that of one store with all does."""
    reported = 0
    for seed in seeds:
        rng, (rules, schema, (own, *parts)) = random.Random(seed), scattered(seed, 3)
        split, together = holding(rules, schema + own), holding(rules, schema + own + parts[0] + parts[1])
        split.sites.add(*(scripted(HEAD + "\n".join(part)).url for part in parts))
        for store in (split, together):
            store.settings.guard = "warn"
        theirs = {quad.triple for quad in holding("", parts[0] + parts[1]).quads()}
        for _ in range(5):
            new = [oracle.random_fact(rng, rng.random() < 0.3) for _ in range(rng.randint(0, 2))]
            new += [oracle.random_axiom(rng)] * (rng.random() < 0.15)
            added = [quad.triple for quad in ox.parse(PREFIXES + " ".join(new), ox.RdfFormat.TURTLE)]
            held = [
                q
                for q in split.quads()
                if q.subject.value[-2:] in ("/a", "/b", "/c") and q.triple not in theirs
            ]
            gone = rng.sample(sorted(held, key=str), min(len(held), rng.randint(0, 2)))
            found = []
            for store in (split, together):
                transaction = store.begin()
                transaction.remove(gone)
                transaction.add(added)
                found.append(transaction.commit().violations)
            assert summary(found[0], together) == summary(found[1], together), seed
            reported += len(found[0])
    assert reported


@pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")
@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 25), marks=pytest.mark.slow)])
def test_the_guard_agrees_with_that_of_one_store(scripted, seeds):
    follow(seeds, scripted)
