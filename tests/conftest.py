import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture(scope="session")
def owlk_command():
    """The words that start `owlk`. With -P it is the installed package, wherever the test runs."""
    return [sys.executable, "-P", "-m", "owlk_store"]


@pytest.fixture
def owlk(owlk_command, tmp_path):
    """Run `owlk` in `tmp_path`, check its exit status, and return the finished process."""

    def run(*arguments, status=0, input=""):
        command = [*owlk_command, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, input=input, capture_output=True, encoding="utf-8", timeout=120
        )
        assert "Traceback" not in done.stderr
        assert "internal error" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run
