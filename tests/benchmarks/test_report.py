"""The report judges given figures rightly, and the suite runs at a tiny size. No time is asserted."""

import gzip
import json
from xml.etree import ElementTree

import pytest

PAGE = "before\n<!-- figures: start -->\nstale\n<!-- figures: end -->\nafter\n"
ZOO = """@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
:Cat a owl:Class ; rdfs:subClassOf :Animal . :Animal a owl:Class . :tom a :Cat ."""


def cell(case, tool, seconds, status="ok", run="a"):
    place = {"section": "Classification", "case": case, "role": case, "tool": tool, "run": run}
    return {**place, "status": status, "seconds": seconds, "peak": 2_000_000_000}


@pytest.mark.slow
def test_targets_are_judged_and_the_page_is_rewritten(python, tmp_path):
    pytest.importorskip("matplotlib")
    results = [cell(name, "owlk", 2) for name in ("pizza", "wine", "galen", "go", "sio", "org")]
    results += [cell(name, "Konclude", 0.25) for name in ("pizza", "wine", "galen", "go")]
    results += [cell("pizza", "HermiT", 1), cell("wine", "HermiT", 8), cell("galen", "HermiT", 8, run="b")]
    results += [cell("go", "HermiT", 64, "timeout"), cell("sio", "HermiT", 1, "timeout")]
    results += [cell("org", "HermiT", None, "wrong")]
    runs = {name: {"date": "2031-05-01", "hardware": "an abacus", "software": "beads"} for name in "ab"}
    (tmp_path / "results.json").write_text(json.dumps({"runs": runs, "results": results}))
    page = tmp_path / "page.md"
    page.write_text(PAGE)
    python("-m", "benchmarks.report", tmp_path, "--page", page)
    text = page.read_text(encoding="utf-8")
    for expected in [
        "Hardware: an abacus",
        "pizza | ≤ 1× HermiT | 2× | **missed**",
        "wine | ≤ 1× HermiT | 0.25× | met",
        "galen | ≤ 1× HermiT | 0.25× (separate runs) | met",
        "go | ≤ 1× HermiT | < 0.0312× | met",
        "sio | ≤ 1× HermiT | < 2× | undecided",
        "org | ≤ 1× HermiT | HermiT: wrong | not measured",
        "≤ 0.333× HermiT | < 0.25× (separate runs) | met",
        "≤ 4× Konclude | 8× | **missed**",
        "< 1.5 GB | 2.00 GB | **missed**",
        "| go | 2 s, 2,000 MB | time-out at 64 s | 250 ms, 2,000 MB |",
    ]:
        assert expected in text
    assert text.startswith("before\n") and text.endswith("after\n") and "stale" not in text
    assert "Konclude" in "".join(ElementTree.parse(tmp_path / "page.svg").getroot().itertext())


@pytest.fixture
def bench(python, tmp_path):
    """Run a part with no Java or Konclude on the path, and return the status of each cell."""
    pytest.importorskip("pytest_benchmark")

    def run(chosen, *options, status=0):
        words = ["-m", "pytest", "benchmarks", "-c", "pyproject.toml", "-p", "no:cacheprovider", "--quick"]
        words += [f"--report={tmp_path}", f"--basetemp={tmp_path / 'scratch'}", "-k", chosen, *options]
        python(*words, status=status, safe=True, PATH=str(tmp_path))
        results = json.loads((tmp_path / "results.json").read_text())["results"]
        return {(result["section"], result["tool"]): result["status"] for result in results}

    return run


@pytest.fixture
def zoo(tmp_path):
    (tmp_path / "zoo.ttl").write_text(ZOO)
    (tmp_path / "animals.rq").write_text("SELECT ?x { ?x a <http://example.org/Animal> }")
    return [f"--ontology={tmp_path / 'zoo.ttl'}", f"--query={tmp_path / 'animals.rq'}"]


@pytest.mark.slow
def test_own_files_a_missing_peer_and_a_wrong_answer_merged_in(bench, zoo, tmp_path):
    cells = bench("on_disk or (classify and not rustdl)", *zoo)
    assert cells == {
        ("Classification", "owlk"): "ok",
        ("Classification", "HermiT"): "skipped",
        ("Classification", "Konclude"): "skipped",
        ("Materialisation", "owlk on disk"): "ok",
        ("Queries", "owlk on disk"): "ok",
        ("Queries", "pyoxigraph on disk"): "ok",
    }
    assert "Konclude needs the program Konclude" in (tmp_path / "report.md").read_text(encoding="utf-8")
    (tmp_path / "zoo.subsumptions.tsv.gz").write_bytes(gzip.compress(b"urn:a\turn:b\n"))
    merged = bench("classify and ttl-owlk", *zoo, "--merge", status=1)
    assert merged == {**cells, ("Classification", "owlk"): "wrong"}


@pytest.mark.slow
def test_a_time_out_is_shown_as_one(bench):
    assert bench("start_up and pyoxigraph", "--own-timeout=0.0001") == {("Start-up", "pyoxigraph"): "timeout"}


@pytest.mark.slow
def test_every_benchmark_of_ours_runs(bench):
    cells = bench("not owlrl and not pySHACL and not tenfold", "--instances=50", "--patience=0.1")
    ours = {section: status for (section, tool), status in cells.items() if tool.startswith("owlk")}
    assert {"Load", "The update command", "Start-up", "Reading"} <= ours.keys()
    assert set(ours.values()) == {"ok"}
