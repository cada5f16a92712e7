"""The page, in real Chromium."""

import csv
import gzip
import os
import re
import shutil
from pathlib import Path

import pytest

from owlk_store import ConstraintViolation, Store

try:
    from playwright.sync_api import expect, sync_playwright
except ImportError:
    sync_playwright = None

EXAMPLES = Path(__file__).parents[2] / "examples"
FLIGHTS = EXAMPLES / "flights.ttl"
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if sync_playwright is None or chromium is None:
        reason = "needs Playwright for Python, and chromium on PATH"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        expect.set_options(timeout=20_000)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """Opens the page of a server. A script error, a dialog or a request to elsewhere fails the test."""
    context = browser.new_context()
    faults = []

    def visit(server, view=""):
        url = server.url
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        page.on("request", lambda request: url in request.url or faults.append(request.url))
        page.goto(f"{url}/#{view}")
        return page

    yield visit
    context.close()
    assert faults == []


@pytest.fixture
def flights(server):
    assert server.send("POST", FLIGHTS.read_text(), default="").status < 300
    return server


def run(page, text):
    page.get_by_label("SPARQL query or update").fill(text)
    page.keyboard.press("Control+Enter")
    return page.locator("#result")


def subclasses(pairs):
    return "".join(
        f"<urn:c{a}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:c{b}> .\n" for a, b in pairs
    )


def go(page, view):
    page.get_by_role("navigation").get_by_role("link", name=view).press("Enter")


def test_load_keys_be_refused_be_accepted_and_query_an_inference(visit, server):
    page = visit(server, "upload")
    page.get_by_label("Files to load").set_input_files(FLIGHTS)
    expect(page.locator("#loaded")).to_contain_text("triples asserted")
    go(page, "Keys")
    page.locator("article", has_text=":FlightKey").get_by_text("SPARQL for “duplicate”").press("Enter")
    expect(page.locator("details[open]")).to_contain_text("SELECT")

    go(page, "Query")
    before = server.query("CONSTRUCT WHERE { ?s ?p ?o }").text
    duplicate = (EXAMPLES / "duplicate-flight.ru").read_text()
    refusal = run(page, duplicate).get_by_role("alert")
    expect(refusal.get_by_role("link")).to_have_text([":f1", ":f3"])
    assert server.query("CONSTRUCT WHERE { ?s ?p ?o }").text == before
    store = Store()
    store.load(FLIGHTS)
    with pytest.raises(ConstraintViolation, match="refused: key :FlightKey") as raised:
        store.update(duplicate)
    assert refusal.locator("pre").text_content() == str(raised.value)

    expect(run(page, (EXAMPLES / "new-flight.ru").read_text())).to_have_text("5 triples asserted")
    page.get_by_role("button", name="Reason").press("Enter")
    expect(page.locator("#notice")).to_contain_text("consistent: ")
    expect(page.locator("#state")).to_contain_text("reasoning on-query")
    for query in ("DESCRIBE :albatross", "SELECT * { ?s ?p ?o FILTER(?s = :albatross) }"):
        result = run(page, query)
        expect(result.get_by_role("row").filter(has_text=":Jet")).to_contain_text("inferred")
        expect(result.get_by_role("row").filter(has_text=":Aircraft")).not_to_contain_text("inferred")
    result.get_by_role("link", name=":albatross").first.press("Enter")
    expect(page.get_by_role("table", name="As subject").locator("tr.inferred")).to_contain_text(":Jet")
    expect(page.get_by_role("table", name="As object")).to_contain_text(":f3")


@pytest.mark.slow
def test_the_editor_places_errors_offers_named_queries_and_pages_results(visit, flights):
    page = visit(flights)
    expect(run(page, 'SELECT * {\n  ?s ?p "😀😀" . ?s nope:x ?o }')).to_contain_text("line 2, column 19")
    expect(page.locator(".editor mark")).to_have_text("nope:x")
    page.get_by_label("Named queries").select_option("keys")
    expect(page.locator(".editor .keyword").first).to_have_text("PREFIX")
    page.get_by_role("button", name="Run query").click()
    expect(page.locator("#result")).to_contain_text(":AircraftKey")
    result = run(page, "# insert\nSELECT ?a { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
    expect(result).to_contain_text("The first 5,000 rows")
    result.get_by_role("button", name="Next").click()
    expect(result).to_contain_text("101 to 200 of 5,000")


@pytest.mark.slow
def test_rules_are_listed_beside_the_keys(visit, server):
    page = visit(server, "upload")
    page.get_by_label("Files to load").set_input_files(EXAMPLES / "rules" / "05-min-cardinality.rules")
    expect(page.locator("#loaded")).to_contain_text("1 triple asserted")
    go(page, "Keys and rules")
    rule = page.locator("article", has_text="[min-cardinality]")
    expect(rule).to_contain_text("K students(C, <X>)")
    rule.get_by_text("SPARQL for").press("Enter")
    expect(page.locator("details[open]")).to_contain_text("SELECT")


def test_text_of_the_store_stays_text(visit, server):
    markup = "<script>alert(1)</script><img src=x onerror=alert(2)>"
    server.update(
        f'INSERT DATA {{ <urn:a> a owl:Class; rdfs:label "{markup}", "=1+1"; <urn:p> <JavaScript:f()> }}'
    )
    page = visit(server)
    result = run(page, "SELECT ?s ?o { ?s ?p ?o }")
    expect(result).to_contain_text(markup)
    expect(result).to_contain_text("<JavaScript:f()>")
    expect(result.get_by_role("link", name="JavaScript")).to_have_count(0)
    with page.expect_download() as download:
        result.get_by_role("button", name="CSV").click()
    assert ["urn:a", "'=1+1"] in csv.reader(Path(download.value.path()).read_text("utf-8-sig").splitlines())
    go(page, "Classes")
    expect(page.get_by_role("tree")).to_contain_text(markup)
    expect(page.locator("main script, main img")).to_have_count(0)


@pytest.mark.slow
def test_a_tree_of_40_000_classes_by_keyboard(visit, server):
    page = visit(server, "classes")
    page.get_by_label("Asserted only").check()
    server.send("POST", subclasses((n, n % 2) for n in range(2, 40_000)), default="")
    page.get_by_role("button", name="Refresh").click()
    expect(page.get_by_text("40,000 classes")).to_be_visible()
    chosen = page.get_by_role("treeitem", selected=True)
    for key in ("ArrowDown", "ArrowRight", "End", "ArrowUp"):
        page.get_by_role("tree").press(key)
    expect(chosen).to_have_text("<urn:c9998>")
    expect(chosen).to_be_in_viewport()
    assert page.get_by_role("treeitem").count() < 100
    page.get_by_label("Search classes").fill("C39999")
    expect(page.get_by_role("treeitem")).to_have_text(["owl:Thing", "<urn:c1>", "<urn:c39999>"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="<urn:c39999>")).to_be_visible()


@pytest.mark.slow
def test_a_dropped_file_and_its_violations(visit, serve, tmp_path):
    with Store(tmp_path / "db") as store:
        store.load(FLIGHTS)
        store.settings.guard = "warn"
    page = visit(serve(store=tmp_path / "db"), "upload")
    twin = b'@prefix : <http://example.org/flights#> . :twin a :Aircraft ; :registration "ZZ-PUF" .'
    dropped = page.evaluate_handle(
        """bytes => { const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], "twin.ttl.gz")); return data }""",
        list(gzip.compress(twin)),
    )
    page.get_by_text("Drop files here").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator("#loaded")).to_contain_text("2 triples asserted")
    go(page, "Violations")
    expect(page.get_by_text("does not conform: 1 error")).to_be_visible()
    page.get_by_role("link", name=":twin").click()
    expect(page.get_by_role("table", name="As subject")).to_contain_text("ZZ-PUF")


@pytest.mark.slow
def test_reasoning_shows_its_progress_and_can_be_stopped(visit, server):
    server.send("POST", subclasses((n, n + 1) for n in range(2000)), default="")  # two million inferences
    page = visit(server)
    page.get_by_role("button", name="Reason").click()
    expect(page.locator("#notice")).to_contain_text(re.compile(r"Reasoning: [a-z ]+, [1-9]"))
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("alert")).to_contain_text("stopped")
    assert server.request("GET", "/api/about").json()["settings"]["reasoning"] == "off"


@pytest.mark.slow
def test_a_token_is_asked_for_and_read_only_is_shown(visit, serve, tmp_path):
    page = visit(serve(env={"OWLK_TOKEN": "open-sesame-open-sesame"}))
    expect(run(page, "INSERT DATA { <urn:a> <urn:b> 1 }")).to_contain_text("needs the server's token")
    expect(page.get_by_label("Token")).to_be_focused()
    page.keyboard.type("open-sesame-open-sesame")
    expect(run(page, "INSERT DATA { <urn:a> <urn:b> 1 }")).to_have_text("1 triple asserted")

    with Store(tmp_path / "db") as store:
        store.load(FLIGHTS)
    page = visit(serve("--read-only", store=tmp_path / "db"))
    expect(page.locator("#state")).to_contain_text("read-only")
    expect(page.get_by_role("button", name="Reason")).to_be_disabled()
    expect(page.get_by_label("Token")).to_be_hidden()
    expect(run(page, "CLEAR ALL")).to_contain_text("read-only")
    page.get_by_role("button", name="Dark theme").click()
    expect(page.locator("html")).to_have_css("color-scheme", "dark")


@pytest.mark.slow
def test_why(visit, flights):
    page = visit(flights)

    def explained(place, text):
        page.locator(place).get_by_role("button", name="why?").first.click()
        expect(page.get_by_role("dialog")).to_contain_text(text)
        page.get_by_role("button", name="Close").click()

    flights.update("INSERT DATA { :Odd rdfs:subClassOf :Jet , :Flight . :Jet owl:disjointWith :Flight }")
    page.get_by_role("button", name="Reason").click()
    explained("#notice", ":Odd is unsatisfiable")
    run(page, "CONSTRUCT WHERE { :puffin a :Aircraft }")
    explained("#result", ":puffin Type :Turboprop")
    flights.update("INSERT DATA { :odd a :Odd }")
    expect(run(page, "ASK { :odd a :Jet }")).to_contain_text("inconsistent")
    explained("#result", ":odd Type :Odd")


@pytest.mark.slow
def test_a_file_is_converted_downloaded_and_loaded(visit, server, tmp_path):
    page = visit(server, "convert")
    graph = "<urn:g> { :puffin rdfs:label '<img src=x onerror=alert(1)>' }"
    (tmp_path / "fleet.trig.gz").write_bytes(gzip.compress((FLIGHTS.read_text() + graph).encode()))
    page.get_by_label("File to convert").set_input_files(tmp_path / "fleet.trig.gz")
    ontology, left_out = (page.get_by_role("region", name=name) for name in ("The ontology", "Left out"))
    expect(ontology).to_contain_text("<img src=x")
    expect(left_out).to_contain_text("the name of the graph <urn:g>")
    page.get_by_label("Write as").select_option("nquads")
    expect(left_out).to_contain_text("Nothing was left out")
    page.get_by_label("Write as").select_option("functional")
    expect(ontology).to_contain_text("ICAssertion(:FlightKey")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "fleet.ofn"
    assert Path(download.value.path()).read_text() == ontology.locator("pre").text_content()

    assert server.values("SELECT ?s { ?s ?p ?o }", union="true") == []
    page.get_by_role("button", name="Load into the store").click()
    expect(page.locator("#converted")).to_contain_text("triples asserted")
    assert server.values("SELECT ?g { GRAPH ?g { ?s rdfs:label ?o } }") == ["urn:g"]

    dropped = page.evaluate_handle(
        """() => { const data = new DataTransfer();
        data.items.add(new File(["Ontology(\\n  SubClassOf(<urn:a>))"], "bad.ofn")); return data }"""
    )
    page.get_by_text("Drop a file to convert").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.get_by_role("alert")).to_contain_text("bad.ofn, line 2")


@pytest.mark.slow
def test_a_read_only_server_converts_and_does_not_load(visit, serve, tmp_path):
    with Store(tmp_path / "db") as store:
        store.load(FLIGHTS)
    page = visit(serve("--read-only", store=tmp_path / "db"), "convert")
    page.get_by_label("Write as").select_option("shacl")
    page.get_by_label("File to convert").set_input_files(FLIGHTS)
    expect(page.get_by_role("region", name="The ontology")).to_contain_text(":FlightKey a sh:NodeShape")
    expect(page.get_by_role("button", name="Load into the store")).to_be_disabled()
