"""Prints the conformance table in Markdown. The exit status is 1 if an answer is wrong or missing."""

import sys
from time import perf_counter

from owlk_store.errors import OwlkError
from tests.conformance import suites
from tests.inference.test_reference_answers import test_ontologies as check_ontology


def attempt(name, check, *arguments):
    """Whether the check passed, and the seconds that it took."""
    start = perf_counter()
    try:
        right = check(*arguments)
    except (OwlkError, AssertionError) as error:
        print(f"{name}: {type(error).__name__}: {error}", file=sys.stderr)
        return False, perf_counter() - start
    if not right:
        print(f"{name}: wrong answer", file=sys.stderr)
    return right, perf_counter() - start


def ontology_is_right(name):
    check_ontology(suites.SHARED, name)
    return True


def lubm_is_right():
    found, complete = suites.lubm_answers()
    assert found == complete, found
    return True


def rows():
    cases = suites.manifest(suites.W3C)
    for kind in suites.KINDS:
        chosen = [case for case in cases if kind in case["kinds"]]
        yield f"W3C, {kind}", [attempt(case["id"], suites.passes, case, kind) for case in chosen]
    for entry in suites.manifest(suites.SHARED / "ontologies"):
        name = f"{entry['name']}, {entry['logical_axioms']:,} axioms"
        yield name, [attempt(name, ontology_is_right, entry["name"])]
    yield "LUBM(1), all 14 queries", [attempt("LUBM", lubm_is_right)]


def main():
    if not suites.SHARED.is_dir():
        print(f"needs the reference data in {suites.SHARED}", file=sys.stderr)
        return 2
    print("| Tests | Right | Slowest |\n| --- | ---: | ---: |")
    failed = False
    for name, results in rows():
        right = sum(passed for passed, _ in results)
        failed |= right < len(results)
        print(
            f"| {name} | {right} of {len(results)} | {max(time for _, time in results):.2f} s |", flush=True
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
