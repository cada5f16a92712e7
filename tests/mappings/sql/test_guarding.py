"""The store refuses just what the database refuses."""

import random
import sqlite3
from contextlib import closing

import pytest

from owlk_store import ConstraintViolation


def accepts(store, update):
    try:
        store.update(update)
    except ConstraintViolation:
        return False
    return True


def executes(connection, errors, statement):
    try:
        connection.execute(statement)
    except errors:
        return False
    return True


def insertion(table, number, row):
    values = ", ".join("NULL" if value is None else repr(value) for value in row.values())
    cells = "".join(f" ; {table}:{name} {value!r}" for name, value in row.items() if value is not None)
    cells = cells.replace(".5", ".5e0")
    return (
        f"INSERT INTO {table} ({', '.join(row)}) VALUES ({values})",
        f"INSERT DATA {{ :row{number} a :{table}{cells} }}",
    )


SCHEMA = """
CREATE TABLE p (id INT NOT NULL PRIMARY KEY, a INT, b TEXT, boss INT REFERENCES p, UNIQUE (a, b));
CREATE TABLE c (id INT NOT NULL UNIQUE, a INT, b TEXT, p INT NOT NULL REFERENCES p,
                FOREIGN KEY (b, a) REFERENCES p (b, a));
"""


def test_random_inserts_and_deletes(sqlite, loaded):
    path, chance, verdicts = sqlite(SCHEMA), random.Random(1), []
    store = loaded(path)
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF")
        for number in range(250):
            table, key = chance.choice("pc"), chance.randrange(5)
            row = {
                "id": chance.choice([key] * 9 + [None]),
                "a": chance.choice([1, 2, None]),
                "b": chance.choice(["x", "y", None]),
                "boss" if table == "p" else "p": chance.choice([0, 1, 2, 3, 4, None, None]),
            }
            sql, sparql = insertion(table, number, row)
            if chance.random() < 0.3:
                sql = f"DELETE FROM {table} WHERE id = {key}"
                sparql = f"DELETE WHERE {{ ?row {table}:id {key} ; ?column ?value }}"
            verdicts.append(executes(connection, sqlite3.IntegrityError, sql))
            assert accepts(store, sparql) == verdicts[-1], sql
    assert 50 < sum(verdicts) < 200
    assert store.check().violations == []


def condition(chance, depth):
    if depth and chance.random() < 0.8:
        parts = (f"({condition(chance, depth - 1)})" for _ in range(2))
        return chance.choice(["", "NOT "]) + chance.choice([" AND ", " OR "]).join(parts)
    number, negation = chance.choice(["a", "b", "r"]), chance.choice(["", "NOT "])
    return chance.choice(
        [
            f"{number} {chance.choice(['=', '<>', '<', '>='])} {chance.choice(['1', '1.5', '-1', 'b'])}",
            f"1 {chance.choice(['<', '<=', '!='])} {number}",
            f"{number} {negation}BETWEEN 0 AND 1",
            f"{number} {negation}IN (1, 2)",
            f"s {negation}IN ('x', 'it''s')",
            f"{chance.choice('abrs')} IS {negation}NULL",
        ]
    )


def compare_checks(seed, create, connect, errors, loaded, converted):
    chance, verdicts = random.Random(seed), set()
    checks = [condition(chance, 2) for _ in range(8)]
    columns = "a INT, b INT, r DOUBLE PRECISION, s VARCHAR(9)"
    source = create(
        "".join(f"CREATE TABLE t{n} ({columns}, CHECK ({each}));" for n, each in enumerate(checks))
    )
    assert not [what for what in converted(source).left_out if "CHECK" in what]
    store = loaded(source)
    with closing(connect(source)) as connection:
        for number in range(120):
            row = {name: chance.choice([-1, 0, 1, 2, None]) for name in "ab"}
            row |= {"r": chance.choice([1, 1.5, -0.5, None]), "s": chance.choice(["x", "y", None])}
            sql, sparql = insertion(f"t{number % 8}", number, row)
            verdicts.add(verdict := executes(connection, errors, sql))
            assert accepts(store, sparql) == verdict, (sql, checks[number % 8])
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 6))])
def test_random_checks_on_sqlite(sqlite, loaded, converted, seed):
    compare_checks(seed, sqlite, sqlite3.connect, sqlite3.IntegrityError, loaded, converted)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_random_checks_on_postgresql(cluster, postgresql, loaded, converted, seed):
    import psycopg

    def connect(url):
        return psycopg.connect(url, autocommit=True)

    compare_checks(seed, postgresql, connect, psycopg.IntegrityError, loaded, converted)


def test_rows_with_the_names_of_the_direct_mapping(sqlite, loaded):
    store = loaded(
        sqlite(
            """CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, up INT REFERENCES t);
               INSERT INTO t VALUES (1, 'a', NULL), (2, 'b', 1)"""
        )
    )
    one, two = (f"<http://example.com/base/t/id={number}>" for number in (1, 2))
    assert not accepts(store, f"INSERT DATA {{ {one} a :t ; t:id 1 ; t:name 'again' }}")
    assert not accepts(store, "INSERT DATA { :new t:id 1 }")
    assert not accepts(store, "INSERT DATA { :new t:id 'three' }")
    assert not accepts(store, "INSERT DATA { :new t:id 3 ; t:ref-up :nowhere }")
    assert not accepts(store, f"DELETE WHERE {{ {one} ?p ?o }}")
    assert accepts(store, f"INSERT DATA {{ :new t:id 3 ; t:up 1 ; t:ref-up {two} }}")
    (stale,) = store.check().violations
    assert stale.severity == "warning" and "not the row that its values name" in stale.message


def test_two_databases_with_the_same_tables_keep_their_rules(sqlite, loaded):
    script = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL)"
    store = loaded(sqlite(script))
    count = len(store.rules())
    store.load(sqlite(script), base="http://example.com/other/")
    assert len(store.rules()) == 2 * count
