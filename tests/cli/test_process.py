"""Help, usage errors, signals, pipes and the terminal."""

import os
import re
import shlex
import signal
import subprocess
import sys
from importlib import import_module

import pytest

from owlk_store.cli import COMMANDS

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

#: Oxigraph would be at this for days, and never returns to Python meanwhile.
ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(8)) + " }"


def test_help_and_version(owlk):
    listed = owlk("--help").stdout
    assert all(f"\n  {name} " in listed for name in COMMANDS)
    assert owlk(status=2).stderr == listed
    built = re.match(r"owlk \d+\.\d+\.\d+ \((compiled|interpreted);", owlk("--version").stdout)[1]
    hot = import_module("owlk_store.owl.values.numbers")
    assert (built == "interpreted") == hot.__file__.endswith(".py")


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from owlk_store.cli import main; main(['--help']); print(*sys.modules, file=sys.stderr)"
    )
    loaded = subprocess.run(
        [sys.executable, "-P", "-c", script], capture_output=True, text=True
    ).stderr.split()
    assert [name for name in loaded if name.startswith("owlk_store")] == ["owlk_store", "owlk_store.cli"]
    assert not {"pyoxigraph", "argparse", "tqdm"} & set(loaded)


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "serve"])  # serve does not end
def test_the_examples_in_the_help_work(owlk, flights, tmp_path, name):
    examples = owlk(name, "--help").stdout.partition("\nexamples:\n")[2].splitlines()
    assert examples
    (tmp_path / "may.nt.gz").write_text("<a:a> <a:b> <a:c> .\n")
    for example in examples:
        program, *words = shlex.split(example.partition(" > ")[0])
        assert (program, words[0]) == ("owlk", name)
        owlk(*words)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["clasify"], "Did you mean `owlk classify`?"),
        (["load", "s.db"], "FILE"),
        (["update", "s.db"], "give the update in one way"),
        (["reason", "x.ttl", "--timeout", "-1"], "positive number"),
        (["check", "x.ttl", "--import", "nothing"], "IRI=FILE"),
        (["query", "gone.db", "ASK {}"], "gone.db: no such file or store"),
        (["check", "gone.db"], "gone.db"),
        (["keys", "gone.db"], "gone.db"),
        (["reason", "gone.db"], "gone.db"),
        (["classify", "gone.ttl"], "gone.ttl"),
        (["export", "gone.db", "-o", "out.ttl"], "gone.db"),
        (["config", "gone.db"], "gone.db"),
        (["config", "gone.db", "guard", "maybe"], "maybe"),
        (["check", "."], "no store"),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, list) else "",
)
def test_bad_usage_is_status_2_and_creates_nothing(owlk, tmp_path, words, message):
    done = owlk(*words, status=2)
    assert message in done.stderr
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


def test_the_time_limit_stops_a_query(owlk, examples):
    done = owlk("query", "examples/flights.ttl", ENDLESS, "--timeout", "0.5", status=3)
    assert "time limit of 0.5 s" in done.stderr


def test_the_time_limit_leaves_the_store_as_it_was(owlk, flights, contents):
    before = contents(flights)
    assert "time limit of 1e-06 s" in owlk("reason", flights, "--timeout", "0.000001", status=3).stderr
    assert contents(flights) == before


@posix
def test_ctrl_c_stops_even_oxigraph(owlk_command, examples, tmp_path):
    (tmp_path / "empty.ttl").touch()  # its warning shows that the command is under way
    command = [*owlk_command, "query", examples / "flights.ttl", tmp_path / "empty.ttl", ENDLESS]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "holds no triples" in process.stderr.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[1] == "interrupted\n"
        finally:
            process.kill()
    assert process.returncode == 130


@posix
@pytest.mark.parametrize("format", ["table", "json", "ttl"])
def test_a_reader_that_leaves_ends_it_quietly(owlk_command, examples, format):
    form = "CONSTRUCT { [] ?b ?i }" if format == "ttl" else "SELECT *"
    query = form + " { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
    command = [*owlk_command, "query", examples / "flights.ttl", query, "--format", format]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_output_that_cannot_be_written_is_an_error(owlk_command, flights):
    for words in (["export", flights], ["config", flights]):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([*owlk_command, *words], stdout=full, stderr=subprocess.PIPE, text=True)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "No space left" in done.stderr


@posix
def test_closed_streams_keep_the_status(owlk_command, flights):
    for update, status in (("-", 0), ("nonsense", 2)):
        command = shlex.join([*owlk_command, "update", str(flights), update])
        assert subprocess.run(f"{command} <&- >&- 2>&-", shell=True).returncode == status


def test_output_is_utf8_in_any_locale(owlk_command, tmp_path):
    (tmp_path / "é.ttl").write_text('<a:a> <a:b> "Zoë" .', encoding="utf-8")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [*owlk_command, "query", tmp_path / "é.ttl", 'SELECT ?o { ?s ?p ?o FILTER (?o = "Zoë") }']
    assert subprocess.run(command, env=ascii_only, capture_output=True).stdout.endswith('"Zoë"\n'.encode())


@posix
def test_progress_shows_on_a_terminal_only(tmp_path):
    import termios

    (tmp_path / "big.nt").write_text("".join(f"<a:{n:040}> <a:p> <a:o> .\n" for n in range(21_000)))
    script = "import sys; from owlk_store.cli import main, terminal; terminal._bar._due = 0; sys.exit(main())"
    command = [sys.executable, "-P", "-c", script, "query", "big.nt", "ASK {}"]
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    done = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=theirs)
    os.write(theirs, b"end")
    assert (done.stdout, b"reading big.nt" in os.read(ours, 1 << 16)) == (b"true\n", True)
    os.close(ours)
    os.close(theirs)
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).stderr == b""
