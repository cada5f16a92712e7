"""What an installed package must do. `job.py BUILD STEP...` runs in a copy of examples/, with no checkout."""

import json
import pkgutil
import re
import shutil
import sqlite3
import subprocess
import sys
import urllib.error
import urllib.parse
import urllib.request
from contextlib import closing
from importlib import import_module
from pathlib import Path

import owlk_store
from owlk_store import ConstraintViolation, InputError, Store

OWLK = Path(sys.executable).with_name("owlk")
JETS = "SELECT ?jet { ?jet a :Jet }"


def owlk(*words, status=0):
    done = subprocess.run([OWLK, *words], capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == status, (words, done.returncode, done.stderr)
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout + done.stderr


def raised(kind, function, *arguments):
    try:
        function(*arguments)
    except kind as error:
        return str(error)
    raise AssertionError(f"{function.__name__}{arguments} raised no {kind.__name__}")


def main_job():
    shutil.rmtree("job.db", ignore_errors=True)
    assert "triples asserted" in owlk("load", "job.db", "flights.ttl")
    assert "key :FlightKey" in owlk("update", "job.db", "--file", "duplicate-flight.ru", status=1)
    owlk("update", "job.db", "--file", "new-flight.ru")
    assert ":albatross" not in owlk("query", "job.db", JETS)
    assert json.loads(owlk("reason", "job.db", "--format", "json"))["consistent"]
    assert ":albatross" in owlk("query", "job.db", JETS)

    named = [query.stem for query in Path("expected-queries").iterdir()]
    answers = {name: owlk("query", "job.db", f"@{name}") for name in named}
    assert ":CargoFlight" in answers["hierarchy"]

    for extension in ("ofn", "omn", "owx", "yaml", "rdf.gz"):
        owlk("convert", "flights.ttl", f"converted.{extension}")
        assert "FlightKey" in owlk("keys", f"converted.{extension}")
    owlk("convert", "library.orm", "library.ttl")
    owlk("check", "rules/01-key.rules", "rules/01-key.fail.ttl", status=1)
    with closing(sqlite3.connect("shop.sqlite")) as shop:
        shop.executescript("CREATE TABLE IF NOT EXISTS item (code INTEGER PRIMARY KEY)")
    assert "ICAssertion" in owlk("convert", "sqlite:///shop.sqlite", "-")

    with Store("job.db") as store:
        twin = 'INSERT DATA { :tern a :Jet ; :registration "ZZ-PUF" }'
        assert "refused" in raised(ConstraintViolation, store.update, twin)
        assert store.query("ASK { :albatross a :Jet }")


def server():
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fetch(path, **form):
        try:
            answer = direct.open(url + path, urllib.parse.urlencode(form).encode() or None, timeout=60)
        except urllib.error.HTTPError as error:
            answer = error
        with answer:
            return answer.status, answer.read()

    with subprocess.Popen(
        [OWLK, "serve", "job.db", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as served:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", served.stdout.readline())[0]
            assert fetch("/") == (200, Path("expected-page/index.html").read_bytes())
            for file in Path("expected-page").iterdir():
                assert fetch(f"/page/{file.name}") == (200, file.read_bytes()), file.name
            assert b"hierarchy" in fetch("/api/about")[1]
            assert b"albatross" in fetch("/query", query=JETS)[1]
            assert fetch("/update", update=Path("duplicate-flight.ru").read_text())[0] == 409
        finally:
            served.terminate()
    assert served.returncode == 0


def plugin():
    import rdflib

    assert "owlk_store.plugin" not in sys.modules  # so rdflib has only the entry point to go by
    graph = rdflib.Graph(store="OWLK").parse("flights.ttl")
    graph.commit()
    graph.update(Path("duplicate-flight.ru").read_text())
    assert "FlightKey" in raised(ConstraintViolation, graph.commit)
    graph.rollback()
    graph.store.reason()
    assert graph.query("ASK { :puffin a :Aircraft }").askAnswer
    graph.close()


def asks_for(package, url):
    """No connection is tried: the driver is looked for first."""
    advice = f"pip install {package}"
    for words in (["load", "new.db", url], ["convert", url, "new.ttl"], ["check", url], ["keys", url]):
        assert advice in owlk(*words, status=2), words
    assert advice in raised(InputError, Store().load, url)
    assert advice in raised(InputError, owlk_store.convert, url, "new.ttl")
    assert not list(Path().glob("new.*"))


def missing_drivers():
    asks_for("'owlk-store[sql]'", f"postgresql:///shop?host={Path.cwd()}")
    asks_for("PyMySQL", f"mysql+pymysql:///shop?unix_socket={Path.cwd()}/none")


def missing_extras():
    asks_for("'owlk-store[sql]'", f"postgresql:///shop?host={Path.cwd()}")
    assert "pip install 'owlk-store[server]'" in owlk("serve", "job.db", "--port", "0", status=2)
    assert "--port" in owlk("serve", "--help")
    assert "pip install 'owlk-store[rdflib]'" in raised(ImportError, import_module, "owlk_store.plugin")

    of_extras = re.compile(r"owlk_store\.(__main__|server|plugin|mappings\.sql\.(postgresql|reflection))")
    for module in pkgutil.walk_packages(owlk_store.__path__, "owlk_store."):
        if not of_extras.match(module.name):
            import_module(module.name)


if __name__ == "__main__":
    build, *steps = sys.argv[1:]
    assert Path(owlk_store.__file__).is_relative_to(sys.prefix), owlk_store.__file__
    package = Path(owlk_store.__file__).parent
    assert not [*package.rglob("*~"), *package.rglob("stale.so")], "junk was installed"
    print(version := owlk("--version"), end="")
    assert f"({build};" in version
    for step in steps:
        globals()[step]()
        print(f"{step}: ok")
