"""A site that gives no whole answer is named, and credentials go nowhere but to their site."""

import threading
from base64 import b64encode

import pytest

from owlk_store import InputError, Store, UndecidedError

RULES = "@prefix : <http://example.org/> . [r] :- :p(X, Y), not :q(Y, _)."
DATA = "@prefix : <http://example.org/> . :a :p :b . :b :q 1 ."
SECRET = "s3cr3t-word"


def check(*urls, **options):
    with Store() as store:
        store.load(data=RULES, format="rules")
        return store.check(endpoints=urls, **options)


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        (lambda request: request.answer(500, "out of disk"), "HTTP 500: out of disk"),
        (lambda request: request.answer(400, "no"), "HTTP 400"),
        (lambda request: request.answer(401), "wants credentials"),
        (lambda request: request.answer(200, "<html>Welcome</html>"), "other than the query's results"),
        (
            lambda request: request.answer(200, '{"head": {"vars": []}, "results": {"bindings": []}}'),
            "other than",
        ),
        (lambda request: request.answer(200, '{"head"', Content_Length=900), "broke off"),
        (lambda request: request.answer(200, "{}", X_SQL_State="S1TAT"), "partial answer"),
        (lambda request: request.answer(307, Location="/sparql"), "redirects without end"),
    ],
)
def test_a_site_in_error_is_named(scripted, script, reason):
    good, bad = scripted(DATA), scripted(script=script)
    with pytest.raises(UndecidedError, match=f"the site {bad.url} .*{reason}"):
        check(good.url, bad.url)


def test_a_failure_at_any_request_gives_no_verdict(scripted):
    site, other = scripted(DATA), scripted("<http://example.org/c> <http://example.org/p> <urn:d> .")
    assert not check(site.url, other.url).conforms
    for place in range(len(site.queries)):
        site.queries.clear()
        site.script = lambda request, place=place: len(site.queries) > place and request.answer(503)
        with pytest.raises(UndecidedError, match=site.url):
            check(site.url, other.url)


def test_a_site_that_refuses_the_whole_query_is_asked_by_look_ups(scripted):
    site = scripted(DATA + ":c :p :d .")
    site.script = lambda request: "MINUS" in site.queries[-1] and request.answer(400, "too hard")
    assert len(check(site.url).violations) == 1
    assert any("MINUS" in query for query in site.queries)


def test_a_site_that_is_down_gives_status_3(owlk, tmp_path, dead_url):
    (tmp_path / "r.rules").write_text(RULES)
    url = dead_url.replace("//", f"//me:{SECRET}@") + f"?key={SECRET}"
    done = owlk("check", "r.rules", "--endpoint", url, status=3)
    assert f"{dead_url}?key=*** cannot be reached" in done.stderr
    assert done.stdout == "" and SECRET not in done.stderr


@pytest.mark.parametrize("by_environment", [False, True])
def test_a_slow_site_is_named(scripted, monkeypatch, by_environment):
    over = threading.Event()
    site = scripted(script=lambda request: over.wait(30))
    monkeypatch.setenv("OWLK_SITE_TIMEOUT", "0.2" if by_environment else "")
    with pytest.raises(UndecidedError, match=f"{site.url} gave no answer within"):
        check(site.url, timeout=None if by_environment else 0.3)
    over.set()


def test_sites_are_asked_in_parallel(scripted):
    meeting = threading.Barrier(3, timeout=20)
    sites = [scripted(DATA) for _ in range(3)]
    for site in sites:
        site.script = lambda request: len(request.server.queries) == 1 and meeting.wait() < 0
    assert check(*(site.url for site in sites)).conforms


@pytest.mark.parametrize(
    ("variables", "header"),
    [
        ({"TOKEN": SECRET}, f"Bearer {SECRET}"),
        ({"USER": "clerk", "PASSWORD": SECRET}, "Basic " + b64encode(f"clerk:{SECRET}".encode()).decode()),
    ],
)
def test_credentials_go_to_their_site_only(scripted, monkeypatch, tmp_path, variables, header):
    guarded, other = scripted(DATA), scripted(DATA)
    for name, value in {"URL": guarded.url, **variables}.items():
        monkeypatch.setenv(f"OWLK_SITE_CLINIC_{name}", value)
    with Store(tmp_path / "db") as store:
        store.sites.add(guarded.url, other.url)
        store.load(data=RULES, format="rules")
        assert store.check().conforms
    assert (set(guarded.authorizations), set(other.authorizations)) == ({header}, {None})
    stored = b"".join(file.read_bytes() for file in (tmp_path / "db").iterdir())
    assert guarded.url.encode() in stored and SECRET.encode() not in stored

    guarded.script = lambda request: request.answer(500, "bad header " + request.headers["Authorization"])
    with pytest.raises(UndecidedError, match=r"bad header \w+ \*\*\*$"):
        check(guarded.url)

    other.queries.clear()
    guarded.script = lambda request: request.answer(307, Location=other.url)
    with pytest.raises(UndecidedError, match="another server"):
        check(guarded.url)
    assert other.queries == []


def test_a_url_with_credentials_is_not_registered(dead_url):
    for url in (dead_url.replace("//", f"//me:{SECRET}@"), f"{dead_url}?api_key={SECRET}"):
        with Store() as store, pytest.raises(InputError, match="never stored") as caught:
            store.sites.add(url)
        assert SECRET not in str(caught.value)


@pytest.mark.parametrize("url", ["", "data.ttl", "http://", "http://127.0.0.1:port/", "urn:site"])
def test_what_is_no_http_url_is_bad_input(url):
    with pytest.raises(InputError, match="must be an http or https URL"):
        check(url)
