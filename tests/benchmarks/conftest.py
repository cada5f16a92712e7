import os
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def python(checkout):
    """Run Python in the checkout, where `-m benchmarks.…` is found, and return what it printed."""

    def run(*arguments, status=0, safe=False, **variables):
        environment = {**os.environ, "PYTHONSAFEPATH": "1" if safe else "", **variables}
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run
