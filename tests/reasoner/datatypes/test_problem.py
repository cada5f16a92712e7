import itertools
import random

import pytest

from owlk_store.errors import TimeLimitError
from owlk_store.monitor import Monitor
from owlk_store.owl.model import Datatype
from owlk_store.owl.values import value_of
from owlk_store.owl.vocabulary import XSD
from owlk_store.reasoner.datatypes import DataRanges, Problem, ValueSet


def datatype(name):
    return DataRanges({}).values(Datatype(XSD + name))


def solvable(domains, tables, among):
    """By trying everything, with only the rows whose variables are all among those given."""
    pairs = [
        (left, right)
        for rows in tables
        for (owner, left), (other, right) in itertools.combinations(rows, 2)
        if owner != other and set(left + right) <= set(among)
    ]
    choices = [domain if variable in among else [None] for variable, domain in enumerate(domains)]
    return any(
        all([values[v] for v in left] != [values[v] for v in right] for left, right in pairs)
        for values in itertools.product(*choices)
    )


def random_table(rng, count):
    width = rng.choice([1, 1, 1, 2, 2, 3])
    if width == 1 and rng.random() < 0.7:
        return [(variable, (variable,)) for variable in rng.sample(range(count), rng.choice([2, 2, 3]))]
    return [(rng.randrange(5), tuple(rng.choices(range(count), k=width))) for _ in range(rng.randint(2, 5))]


def test_random_problems_agree_with_brute_force():
    rng = random.Random(1)
    answers = []
    for _ in range(4000):
        count, top = rng.randint(4, 7), rng.choice([2, 3, 3])
        domains = [rng.sample(range(top), rng.choice([1, 2, 2, top, top])) for _ in range(count)]
        tables = [random_table(rng, count) for _ in range(rng.randint(1, 6))]
        problem = Problem(Monitor())
        for domain in domains:
            problem.variable(ValueSet.of(domain))
        for rows in tables:
            problem.distinct_rows(rows)
        conflict = problem.conflict()
        answers.append(conflict is None)
        if conflict is None:
            assert solvable(domains, tables, range(count)), (domains, tables)
        else:
            assert not solvable(domains, tables, conflict), (domains, tables)
    assert 0.25 < sum(answers) / len(answers) < 0.75


def rows_over(columns, count):
    problem = Problem(Monitor(60))
    problem.distinct_rows([(owner, tuple(problem.variable(c()) for c in columns)) for owner in range(count)])
    return problem


@pytest.mark.parametrize(
    ("columns", "room"),
    [
        ([lambda: datatype("boolean")] * 2, 4),
        ([lambda: ValueSet.of(range(1, 13))], 12),
        ([lambda: datatype("byte")], 256),
        ([lambda: datatype("boolean"), lambda: ValueSet.of(range(31)), lambda: ValueSet.of("abc")], 186),
    ],
)
def test_pigeonholes_are_counted(columns, room):
    assert rows_over(columns, room).conflict() is None
    assert len(rows_over(columns, room + 44).conflict()) == (room + 1) * len(columns)


@pytest.mark.parametrize(("count", "fits"), [(30, True), (31, False)])
def test_pigeonholes_given_pair_by_pair_are_not_enumerated(count, fits):
    problem = Problem(Monitor(60))
    variables = [problem.variable(ValueSet.of(range(30))) for _ in range(count)]
    for pair in itertools.combinations(variables, 2):
        problem.all_different(list(pair))
    assert (problem.conflict() is None) == fits


@pytest.mark.parametrize(("count", "fits"), [(3000, True), (3001, False)])
def test_a_long_ring_of_booleans_needs_no_recursion(count, fits):
    problem = Problem(Monitor(60))
    variables = [problem.variable(datatype("boolean")) for _ in range(count)]
    for variable in variables:
        problem.all_different([variable, (variable + 1) % count])
    assert (problem.conflict() is None) == fits


def test_a_conflict_among_many_constants_names_only_the_rows_in_it():
    problem = Problem(Monitor(60))
    constants = [problem.variable(ValueSet.of([number])) for number in range(200)]
    rows = list(enumerate(itertools.product(constants, repeat=2)))
    either = problem.variable(ValueSet.of([3, 4]))
    problem.distinct_rows([*rows, (-1, (problem.variable(datatype("string")), 7))])
    assert problem.conflict() is None
    problem.distinct_rows([*rows, (-1, (either, 7))])
    assert problem.conflict() == [3, 4, 7, either]


def test_an_empty_set_and_a_repeated_variable_are_conflicts():
    problem = Problem(Monitor())
    variable = problem.variable(ValueSet.everything())
    problem.all_different([variable, variable])
    assert problem.conflict() == [variable]
    problem = Problem(Monitor())
    assert [problem.variable(ValueSet.of([]))] == problem.conflict()


@pytest.mark.parametrize(("texts", "fits"), [("xx", False), ("xy", True)])
def test_opaque_values_conflict_only_with_themselves(texts, fits):
    problem = Problem(Monitor())
    problem.all_different([problem.variable(ValueSet.of([value_of(text, "urn:d")])) for text in texts])
    assert (problem.conflict() is None) == fits


def test_the_time_limit_stops_it():
    problem = Problem(Monitor(0))
    problem.all_different([problem.variable(datatype("boolean")) for _ in range(2)])
    with pytest.raises(TimeLimitError):
        problem.conflict()
