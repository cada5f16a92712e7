"""The two ways to time something: as a whole process, or as the part that a job times itself."""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
# With -P this is the installed package, wherever the run starts.
OWLK = [sys.executable, "-P", "-m", "owlk_store"]


@dataclass
class Timing:
    samples: list[float]
    peak: int
    answer: Any = None
    note: str = ""


class NoTime(Exception):
    """There is no time to count. `status` is `skipped`, `timeout`, `failed` or `wrong`."""

    def __init__(self, status, note, limit=None):
        super().__init__(note)
        self.status, self.note, self.limit = status, note, limit


def expect(found, expected, what):
    if found != expected:
        raise NoTime("wrong", f"{what}: {found}, not {expected}")


def command(words, timeout, status=0):
    """Time a process from start to exit. The answer is its standard output."""
    with tempfile.TemporaryDirectory() as folder:
        figures, output = Path(folder, "figures"), Path(folder, "output")
        launcher = [sys.executable, "-I", "-S", HERE / "launcher.py", figures, timeout]
        with output.open("wb") as stream:
            done = subprocess.run(
                list(map(str, launcher + words)),
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=subprocess.PIPE,
            )
        last_words = done.stderr.decode(errors="replace").strip().splitlines()
        last_words = [line for line in last_words if not line[:1].isspace()]
        complaint = last_words[-1][:200] if last_words else "no message"
        if done.returncode:
            raise NoTime("failed", complaint)
        seconds, peak, outcome = figures.read_text().split()
        if outcome == "timeout":
            raise NoTime("timeout", f"stopped after {timeout:g} s", timeout)
        if int(outcome) != status:
            raise NoTime("failed", f"exit status {outcome}: {complaint}")
        return Timing([float(seconds)], int(peak), output.read_text(encoding="utf-8", errors="replace"))


def job(name, timeout, /, **arguments):
    """Call `module.function` of benchmarks/jobs in a new process. It returns its samples and its answer."""
    entry = HERE.parent / "jobs" / "__main__.py"
    done = command([sys.executable, "-P", entry, name, json.dumps(arguments, default=str)], timeout)
    samples, answer = json.loads(done.answer.splitlines()[-1])
    return Timing(samples, done.peak, answer)


def repeat(once, rounds, patience):
    """Call `once` up to `rounds` times, while one more round is likely to end within `patience` seconds."""
    total = once()
    for done in range(1, rounds):
        if sum(total.samples) * (done + 1) / done > patience:
            break
        more = once()
        total = Timing(total.samples + more.samples, max(total.peak, more.peak), more.answer, more.note)
    return total
