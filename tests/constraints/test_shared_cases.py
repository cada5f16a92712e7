import json

from pyoxigraph import RdfFormat, Store

from owlk_store.constraints import Change, Guard


def test_the_guard_and_the_check_judge_each_update_as_expected(shared, guarded):
    cases = json.loads((shared / "keys/updates.json").read_text())
    assert len(cases) == 40
    for case in cases:
        scratch = Store()
        scratch.load(case["state"], RdfFormat.TRIG)
        before = set(scratch)
        scratch.update(case["update"])
        after = set(scratch)
        db = guarded()
        assert not db.commit_change(Change(before)).errors, case["name"]
        verdict = db.commit_change(Change(after - before, before - after))
        expected = [case["refused"]] if case["refused"] else []
        assert [violation.kind for violation in verdict.errors] == expected, case["name"]
        assert [violation.kind for violation in db.check(missing="off").violations] == expected, case["name"]


def test_the_thesis_example_passes_with_its_three_misspellings_named(shared):
    store = Store()
    store.load(path=shared / "keys/thesis/students.rdf", base_iri="http://example.org/students")
    report = Guard(store).check()
    assert report.conforms
    assert len(report.notices) == 3
    for number in (63, 55, 71):
        (notice,) = [each for each in report.notices if f"is_identified_by{number}>" in each]
        assert notice.endswith(f"Did you mean <http://example.org/students#is_identified_by_{number}>?")
