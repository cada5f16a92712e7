import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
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


@pytest.fixture
def other_host():
    """A web server of this test's own, which notes what it is asked. It sends no Content-Length."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            host.asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "text/turtle")
            self.end_headers()
            self.wfile.write(b'<urn:s> <urn:p> "fetched" .')

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as host:
        host.asked, host.url = [], f"http://127.0.0.1:{host.server_port}/"
        threading.Thread(target=host.serve_forever, args=(0.01,), daemon=True).start()
        yield host
        host.shutdown()
