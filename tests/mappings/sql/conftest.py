import itertools
import os
import shutil
import signal
import sqlite3
import subprocess
import tempfile
import time
import warnings
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import pytest
from pyoxigraph import NamedNode, RdfFormat, parse

from owlk_store import Store
from owlk_store.mappings.sql import database_quads
from tests.formats.ontologies import canonical

BASE = "http://example.com/base/"
PASSWORD = "s3cr@t/word"
_numbers = itertools.count()


class Converted(NamedTuple):
    quads: list
    left_out: list

    @property
    def direct(self):
        """The direct graph: all but the axioms and the rules."""
        return [
            quad
            for quad in self.quads
            if quad.predicate.value.startswith(BASE)
            or (quad.predicate.value.endswith("#type") and quad.object.value.startswith(BASE))
        ]

    @property
    def keys(self):
        return sorted(
            q.subject.value[len(BASE) :] for q in self.quads if str(q.object).endswith("#ICAssertion>")
        )

    def values(self, name):
        """The objects of a property, as in Turtle with the prefix xsd left out."""
        found = [str(q.object) for q in self.quads if q.predicate == NamedNode(BASE + name)]
        return [each.replace("<http://www.w3.org/2001/XMLSchema#", "<").replace(BASE, "") for each in found]

    def is_direct_graph(self, turtle):
        graphs = canonical(self.direct), canonical(parse(turtle, RdfFormat.TURTLE, base_iri=BASE))
        assert sorted(map(str, graphs[0])) == sorted(map(str, graphs[1]))
        return len(self.direct) == len(graphs[1])


@pytest.fixture
def converted():
    def convert(source, **options):
        with database_quads(str(source), base=BASE, **options) as database:
            return Converted(list(database.quads), [each.what for each in database.left_out])

    return convert


@pytest.fixture
def loaded():
    """A store in memory with a database in it, and `missing error`."""

    def load(source, guard="enforce"):
        store = Store()
        store.settings.missing, store.settings.guard = "error", guard
        with warnings.catch_warnings(action="ignore"):
            store.load(source, base=BASE)
        return store

    return load


@pytest.fixture
def sqlite(tmp_path):
    def create(script, name=None):
        path = tmp_path / (name or f"db{next(_numbers)}.sqlite")
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(f"PRAGMA synchronous = OFF; {script}")
        return path

    return create


class Cluster(NamedTuple):
    """A server that listens only on a socket in its own folder."""

    folder: str

    def connect(self, name):
        import psycopg

        return psycopg.connect(
            host=self.folder, port=5432, user="owner", password=PASSWORD, dbname=name, autocommit=True
        )

    def url(self, name, user="owner", password=PASSWORD):
        return f"postgresql://{user}:{quote(password, safe='')}@/{name}?host={self.folder}&port=5432"

    def create(self, script):
        """The name of a new database."""
        name = f"db{next(_numbers)}"
        with self.connect("postgres") as connection:
            connection.execute(f"CREATE DATABASE {name}")
        with self.connect(name) as connection:
            connection.execute(script)
        return name


@pytest.fixture(scope="session")
def cluster():
    pytest.importorskip("sqlalchemy", reason="needs the extra sql")
    psycopg = pytest.importorskip("psycopg", reason="needs the extra sql")
    initdb = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None) or shutil.which("initdb")
    if initdb is None:
        pytest.skip("needs PostgreSQL: apt-get install postgresql")
    with tempfile.TemporaryDirectory(prefix="owlk-pg-", dir="/tmp") as folder:  # a socket's path is short
        Path(folder, "password").write_text(PASSWORD)
        how = {"cwd": folder, "stdout": subprocess.DEVNULL}
        if os.geteuid() == 0:  # as which PostgreSQL refuses to run
            import pwd

            nobody = pwd.getpwnam("nobody")
            for path in (folder, f"{folder}/password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
            how |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        options = "-D data -U owner --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run([initdb, *options.split()], check=True, **how)
        command = [
            Path(initdb).with_name("postgres"),
            "-D",
            "data",
            "-F",
            "-h",
            "",
            "-p",
            "5432",
            "-k",
            folder,
        ]
        log = Path(folder, "log")
        with log.open("w") as errors, subprocess.Popen(command, stderr=errors, **how) as server:
            try:
                for _ in range(600):
                    assert server.poll() is None, log.read_text()
                    try:
                        Cluster(folder).connect("postgres").close()
                        break
                    except psycopg.OperationalError:
                        time.sleep(0.05)
                yield Cluster(folder)
            finally:
                server.send_signal(signal.SIGQUIT)


@pytest.fixture
def postgresql(cluster):
    return lambda script: cluster.url(cluster.create(script))
