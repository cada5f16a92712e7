"""The whole check of LUBM's constraints, beside SPARQL that is written by hand."""

import json
import shutil

import pytest

from .harness.process import expect, job

PLACES = ["in memory", "on disk"]
CASES = {"off": "LUBM(1), reasoning off", "on-query": "LUBM(1), materialised"}


@pytest.fixture(scope="module")
def lubm(options):
    folder = options.reference / "lubm"
    if not folder.is_dir():
        pytest.skip(f"needs LUBM and its constraints in {folder}")
    return folder


@pytest.fixture(scope="module")
def closure(options, lubm, tmp_path_factory):
    """The peer is handed its inferences ready made, even where owlk has to work them out."""
    folder = tmp_path_factory.mktemp("closure")
    files = [lubm / "univ-bench.owl", lubm / "lubm1.ttl.gz"]
    job("rules.write_closure", options.own_timeout, files=files, closure=folder / "closure.nt")
    yield folder / "closure.nt"
    shutil.rmtree(folder)


@pytest.mark.parametrize("tool", ["owlk", "pyoxigraph"])
@pytest.mark.parametrize("place", PLACES, ids=lambda word: word.replace(" ", "_"))
@pytest.mark.parametrize("reasoning", CASES)
def test_check(request, measure, options, lubm, tmp_path, reasoning, place, tool):
    how = {
        "folder": tmp_path / "store" if place == "on disk" else None,
        "rounds": 4 * options.rounds,
        "patience": options.patience,
    }
    if tool == "owlk":
        files = [lubm / name for name in ("univ-bench.owl", "lubm1.ttl.gz", "constraints.rules")]
        how |= {"files": files, "reasoning": reasoning != "off"}
    else:
        how |= {"closure": request.getfixturevalue("closure")}

    def run():
        timing = job(f"rules.{tool}", options.own_timeout, **how)
        for name, count in json.loads((lubm / "violations.json").read_text()).items():
            expect(timing.answer.get(name, 0), count, f"violations of {name}")
        return timing

    measure("Whole rule check", CASES[reasoning], f"{tool} {place}", run, reasoning)
    shutil.rmtree(tmp_path)
