import subprocess
import sys

import pytest

from owlk_store import ConstraintViolation, InputError
from owlk_store.mappings.sql import database_quads

VALUES = [
    ("numeric", "1.500", '"1.5"^^<decimal>'),
    ("numeric", "NaN", '"NaN"'),
    ("real", "70.22", '"7.022E1"^^<double>'),
    ("float8", "NaN", '"NaN"^^<double>'),
    ("bool", "no", '"false"^^<boolean>'),
    ("char(3)", "a", '"a  "'),
    ("bytea", "\\x00ff", '"00FF"^^<hexBinary>'),
    ("date", "infinity", '"infinity"'),
    ("date", "12345-01-02", '"12345-01-02"^^<date>'),
    ("timestamptz", "2020-01-01 12:00+02", '"2020-01-01T10:00:00Z"^^<dateTime>'),
    ("timetz", "12:00+05:30", '"12:00:00+05:30"^^<time>'),
    ("interval", "-1 day -2 hours", '"-P1DT2H"^^<duration>'),
    ("interval", "14 months", '"P1Y2M"^^<duration>'),
    ("int[]", "{1,2}", '"{1,2}"'),
    ("json", "null", '"null"'),
]


def test_types(postgresql, converted, loaded):
    columns = ", ".join(f'"{number}%:s" {each[0]}' for number, each in enumerate(VALUES))
    values = ", ".join(f"'{each[1]}'" for each in VALUES)
    url = postgresql(f"CREATE TABLE t ({columns}); INSERT INTO t VALUES ({values})")
    database = converted(url)
    assert [database.values(f"t#{n}%25%3As") for n in range(len(VALUES))] == [[each[2]] for each in VALUES]
    store = loaded(url)
    assert store.check().violations == []
    assert store.reason().consistent


SCHEMA = """
CREATE SCHEMA hr;
CREATE TYPE mood AS ENUM ('good', 'bad');
CREATE DOMAIN code AS char(2) NOT NULL CHECK (VALUE <> '');
CREATE TABLE hr.staff (id smallint PRIMARY KEY, gone int, mood mood, code code, mail text,
                       born date CHECK (born > '1900-01-01'), UNIQUE (mail) INCLUDE (born));
ALTER TABLE hr.staff DROP COLUMN gone;
CREATE UNIQUE INDEX folded ON hr.staff (lower(mail));
CREATE TABLE log (id int, day int, staff int REFERENCES hr.staff, PRIMARY KEY (id, day))
    PARTITION BY RANGE (day);
CREATE TABLE early PARTITION OF log FOR VALUES FROM (0) TO (9);
CREATE TABLE note (id int, day int, during int4range, EXCLUDE USING gist (during WITH &&),
                   FOREIGN KEY (id, day) REFERENCES log MATCH FULL);
CREATE TABLE memo () INHERITS (note);
CREATE TABLE nothing ();
CREATE VIEW v AS SELECT 1;
INSERT INTO hr.staff VALUES (1, 'good', 'a');
INSERT INTO log VALUES (5, 2, 1);
INSERT INTO note VALUES (5, 2);
INSERT INTO memo DEFAULT VALUES;
INSERT INTO nothing DEFAULT VALUES;
"""


def test_schemas_partitions_and_constraints(postgresql, converted, loaded):
    url = postgresql(SCHEMA)
    database = converted(url)
    assert database.keys == ["hr/staff#key-id", "hr/staff#key-mail", "log#key-id;day"]
    assert database.is_direct_graph(
        """<hr/staff/id=1> a <hr/staff> ; <hr/staff#id> 1 ; <hr/staff#mood> "good" ; <hr/staff#code> "a " .
           <log/id=5;day=2> a <log> ; <log#id> 5 ; <log#day> 2 ; <log#staff> 1 ;
               <log#ref-staff> <hr/staff/id=1> .
           [] a <note> ; <note#id> 5 ; <note#day> 2 ; <note#ref-id;day> <log/id=5;day=2> .
           [] a <memo> . [] a <nothing> ."""
    )
    assert {
        "the view v",
        "INHERITS of memo",
        "the unique index folded of hr.staff",
        "the exclusion constraint note_during_excl of note",
        "the CHECK in the domain of hr.staff(code)",
    } <= set(database.left_out)
    store = loaded(url)
    for triples, rule in [
        ("hr_staff:id 2", "not-null"),
        ("hr_staff:id 40000 ; hr_staff:code 'ab'", "type"),
        ("hr_staff:id 2 ; hr_staff:code 'ab' ; hr_staff:mood 'so-so'", "enum"),
        ("hr_staff:id 2 ; hr_staff:code 'ab' ; hr_staff:born '1899-01-01'^^xsd:date", "check"),
        ("note:id 5", "check"),
        ("note:id 5 ; note:day 3", "foreign-key"),
    ]:
        with pytest.raises(ConstraintViolation) as refusal:
            store.update(f"INSERT DATA {{ :new {triples} }}")
        assert [each.constraint.partition(":")[0] for each in refusal.value.violations] == [rule]
    store.update(
        "INSERT DATA { :new hr_staff:id 2 ; hr_staff:code 'ab' ; hr_staff:born '1999-01-01'^^xsd:date }"
    )


def test_one_snapshot_that_cannot_write(cluster, converted):
    name = cluster.create("CREATE TABLE t (a text); INSERT INTO t VALUES ('old')")
    with cluster.connect(name) as writer:
        with database_quads(cluster.url(name)) as database:
            writer.execute("INSERT INTO t VALUES ('new')")
            assert {"old", "new"} & {quad.object.value for quad in database.quads} == {"old"}
        writer.execute(
            """CREATE ROLE reader LOGIN PASSWORD 'pw'; GRANT SELECT ON t TO reader; CREATE TABLE hidden ();
               ALTER TABLE t ENABLE ROW LEVEL SECURITY;
               CREATE POLICY p ON t USING (a = 'old' AND current_setting('transaction_read_only') = 'on')"""
        )
    database = converted(cluster.url(name, "reader", "pw"))
    assert database.values("t#a") == ['"old"']
    assert database.left_out == ["the table hidden", "any hidden rows of t"]


def test_no_password_is_shown(cluster, converted, owlk):
    name = cluster.create("CREATE TABLE t (a int PRIMARY KEY); CREATE VIEW v AS SELECT 1")
    done = owlk("keys", cluster.url(name))
    assert f"postgresql:///{name}: left out the view v" in done.stderr
    assert "s3cr" not in done.stdout + done.stderr
    with database_quads(cluster.url(name)) as database:
        assert not any("s3cr" in str(quad) for quad in database.quads)
    for url, message in [
        (cluster.url(name, password="s3cret"), "password authentication failed"),
        (cluster.url("absent"), "does not exist"),
        (cluster.url(name).replace("%40", "@"), "write it as %40"),
        (cluster.url(name).replace("postgresql", "postgress"), "knows no database"),
        (cluster.url(name).replace("postgresql", "jdbc:postgresql"), "malformed"),
        (cluster.url(name) + "&nonsense=1", "cannot connect"),
    ]:
        with pytest.raises(InputError, match=message) as error:
            converted(url)
        assert "s3cr" not in str(error.value) and "t/word" not in str(error.value)


def test_reflection_agrees_with_the_catalogue(postgresql, converted, monkeypatch):
    """The reader for other kinds of database, on the one kind of server that the tests have."""
    from owlk_store.mappings.sql import postgresql as reader
    from owlk_store.mappings.sql.reflection import reflect

    url = postgresql(
        """CREATE TABLE "a%b" (id int PRIMARY KEY, n numeric UNIQUE, at timestamp, f float, ok bool, b bytea,
                               c char(2) NOT NULL, d date CHECK (id > 0), up int REFERENCES "a%b");
           INSERT INTO "a%b" VALUES (1, 2.50, '2020-01-01', 3, true, 'x', 'c', '2020-01-02', 1)"""
    )
    own = converted(url)
    monkeypatch.setattr(
        reader, "read_catalogue", lambda connection, catalogue, *_: reflect(connection, catalogue)
    )
    reflected = converted(url)
    assert (reflected.direct, reflected.keys) == (own.direct, own.keys)


_PEAK = """
import re, sys
from owlk_store.store.converting import convert
convert(*sys.argv[1:])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("kind", "output"), [("sqlite", "out.ttl"), ("postgresql", "out.nt")])
def test_memory_does_not_grow_with_the_table(request, tmp_path, kind, output):
    def peak(count):
        source = request.getfixturevalue(kind)(
            f"""CREATE TABLE t (id int UNIQUE, up int REFERENCES t (id), words text);
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {count})
                INSERT INTO t SELECT i, i, '{"x" * 300}' || i FROM n"""
        )
        command = [sys.executable, "-P", "-c", _PEAK, source, tmp_path / output]
        return int(subprocess.run(command, capture_output=True, check=True).stdout)

    assert peak(80_000) < peak(10_000) + 8_000  # in kB, where the further rows have 21,000
