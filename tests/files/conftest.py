import json
import subprocess
import sys

import pytest

from tests.server.conftest import emptied, module_server, serve  # noqa: F401

_DRIVER = """
import contextlib, io, json, sys
from owlk_store.cli import main, terminal
results = []
for words, piped in json.load(sys.stdin):
    terminal._warned.clear()
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    sys.stdin = io.TextIOWrapper(io.BytesIO(bytes.fromhex(piped)))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(words)
    results.append([status, out.buffer.getvalue().decode(), err.getvalue()])
json.dump(results, sys.stdout)
"""


@pytest.fixture
def commands(tmp_path):
    """Run many commands in one process, and return the status, output and errors of each.

    A command is a list of words. If the last is bytes, it is the standard input.
    """

    def run(listed):
        jobs = [
            (
                [str(w) for w in words if type(w) is not bytes],
                words[-1].hex() if type(words[-1]) is bytes else "",
            )
            for words in listed
        ]
        done = subprocess.run(
            [sys.executable, "-P", "-c", _DRIVER],
            cwd=tmp_path,
            input=json.dumps(jobs),
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
