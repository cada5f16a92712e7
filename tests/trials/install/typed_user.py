"""A user's code, for `mypy --strict` beside the installed package. It is never run.

Under --strict an `ignore` that is not needed is an error, so each one here shows that a mistake is caught.
"""

from typing import assert_type

from pyoxigraph import Quad, QueryBoolean, QuerySolutions, QueryTriples

import owlk_store
from owlk_store import ConstraintViolation, Outcome, Report, Store, Transaction, Violation
from owlk_store.plugin import OWLKStore

with Store("flights.db", access=owlk_store.Access(network=False)) as store:
    assert_type(store.load("flights.ttl"), Outcome)
    assert_type(store.check(), Report)
    assert_type(store.reason().consistent, bool)
    assert_type(store.explain().lines, list[str])
    assert_type(store.entails("claim.ttl").entailed, bool)
    assert_type(store.query("ASK {}"), QuerySolutions | QueryTriples | QueryBoolean)
    assert_type(next(store.quads()), Quad)
    store.settings.reasoning = "on-commit"
    try:
        with store.transaction() as transaction:
            assert_type(transaction, Transaction)
    except ConstraintViolation as refusal:
        assert_type(refusal.violations[0], Violation)
        assert_type(refusal.violations[0].message, str)
    store.update(7)  # type: ignore[arg-type]

assert_type(owlk_store.convert("flights.ttl", "flights.ofn")[0].what, str)
assert_type(OWLKStore().check(), Report)
misspelt = owlk_store.Stroe  # type: ignore[attr-defined]
