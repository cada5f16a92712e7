"""A guarded change under LUBM's constraints, on some data and on ten times as much."""

import shutil

import pytest

from .generators import lubm
from .harness.process import expect, job


@pytest.mark.parametrize("tool", ["owlk in memory", "owlk on disk"], ids=lambda word: word.replace(" ", "_"))
@pytest.mark.parametrize("scale", ["usual", "tenfold"])
def test_guarded_change(measure, options, tmp_path, scale, tool):
    reference = options.reference / "lubm"
    if not reference.is_dir():
        pytest.skip(f"needs LUBM's ontology and constraints in {reference}")
    size = options.departments * (10 if scale == "tenfold" else 1)
    with (tmp_path / "data.ttl").open("w") as stream:
        lubm.write(stream, size, options.seed)

    def run():
        how = {
            "files": [reference / "univ-bench.owl", reference / "constraints.rules", tmp_path / "data.ttl"],
            "folder": tmp_path / "store" if "disk" in tool else None,
            "count": 40 * options.rounds,
            "seed": options.seed,
        }
        try:
            timing = job("rule_guard.owlk", options.own_timeout, **how)
        finally:
            shutil.rmtree(tmp_path)
        expect(timing.answer, True, "whether the guard agrees with the whole check")
        return timing

    measure("One change under rules", f"generated, {size} department{'s' * (size > 1)}", tool, run, scale)
