"""Every case of `tests.limits` through every door, under a 4 GB cap: `python -m tests.trials.limits [WORD]`.

It prints the seconds of each refusal: processor time, but wall time for the server.
With a word, it takes only the cases that have it in their names.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.limits import doors
from tests.server.conftest import Server

CAP = 4_000_000 << 10


def main(word=""):
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        words = [sys.executable, "-m", "owlk_store", "serve", folder / "served.db", "--port", "0"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
            try:
                return _try_all(word, folder, Server(process, None, Path("/dev/null")))
            finally:
                process.terminate()


def _clock(door):
    return time.monotonic() if door == "server" else time.process_time() + sum(os.times()[2:4])


def _try_all(word, folder, server):
    ways = {"Python": doors.python, "rdflib": doors.plugin, "command": doors.command}
    ways["server"] = partial(doors.http, server)
    print(f"{'':40}", *(f"{door:>8}" for door in ways))
    failures = 0
    for kind, name in doors.CASES:
        if word not in f"{kind} {name}":
            continue
        file, content = doors.made(kind, name)
        (folder / file).write_bytes(content)
        times = []
        for door, way in ways.items():
            start = _clock(door)
            try:
                assert "limit" in way(kind, folder / file)
            except KeyboardInterrupt:
                raise
            except BaseException as error:  # pytest's own failures are no `Exception`
                failures += 1
                print(f"FAILED {kind} {name}, {door}: {error!r:.300}")
            times.append(_clock(door) - start)
        print(f"{f'{kind} {name}':40}", *(f"{seconds:8.2f}" for seconds in times), flush=True)
    print(f"{failures} failures")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
