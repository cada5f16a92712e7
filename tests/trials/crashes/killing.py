"""Starting a writer, and killing it at a random moment of its work."""

import http.client
import pickle
import random
import re
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.trials.crashes import doors
from tests.trials.crashes.board import STAGES, Board
from tests.trials.crashes.examination import examine
from tests.trials.crashes.workload import State, plan

DOORS = ("python", "command", "server", "rdflib", "python")
#: Each store is killed so many times, and each writer has to recover what the last one left.
_KILLS_PER_STORE = 5
_STEPS = 16
_PATIENCE = 300
#: The stages that a kill may wait for, since they are short, with the seconds that each roughly takes.
_AIMS = {"writing": 0.001, "reasoning": 0.02, "judging": 0.002, "syncing": 0.001, "opening": 0.03}


class Kill(NamedTuple):
    door: str
    step: str
    stage: str
    reasoning: str
    acknowledged: int
    #: What became of a commit that had been begun and not acknowledged: "whole", "absent", or "none begun".
    unacknowledged: str


def trial(scratch, seed, kills, *, bulk=True):
    """Yield each `Kill`, once its store has been examined. The seed fixes the choices, but not the timing."""
    for number in range(kills):
        rng = random.Random(f"{seed} {number}")
        store, turn = divmod(number, _KILLS_PER_STORE)
        if turn == 0:
            state = State()
            shutil.rmtree(scratch / "store", ignore_errors=True)
        door = DOORS[(store + turn) % len(DOORS)]
        large = bulk and (store % 8 in (0, 4) or (store % 8 == 2 and turn >= 3))
        steps = plan(rng, state, _STEPS, bulk=large, settings=door != "server")
        target = rng.randint(1, _STEPS // 2)
        stage = rng.choice([None, None, None, "writing", "writing", *_AIMS])
        seconds = _AIMS.get(stage, 0.01)
        if steps[0].kind in ("first bulk load", "large load"):
            target, seconds = 1, 0.8
            stage = rng.choice([None, *["making the folder" if state.nations is None else "writing"] * 3])
        elif state.nations is None and rng.random() < 0.4:
            target, stage, seconds = 0, "making the folder", 0.03
        state, kill = run_and_kill(scratch, door, state, steps, target, stage, rng.uniform(0, seconds))
        yield kill


def run_and_kill(scratch, door, state, steps, target, stage, delay, fault=None):
    """Kill `delay` seconds after step `target` has begun and `stage` is reached. Gives the state found."""
    folder, copy = scratch / "store", scratch / "copy"
    board = Board.new(scratch / "board")
    (scratch / "steps").write_bytes(pickle.dumps(steps))
    command = [sys.executable, "-P", "-c", _START, Path(__file__).parents[3], folder, scratch, door]
    with (
        (scratch / "log").open("w") as log,
        subprocess.Popen(
            [*command, *([fault] if fault else [])], stdout=subprocess.PIPE, stderr=log
        ) as writer,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            client = pool.submit(_be_client, writer, steps, board) if door == "server" else None
            _await(writer, client, board, target, stage, len(steps) if fault else target + 3)
            time.sleep(delay)
        finally:
            writer.kill()
        assert writer.wait() == -signal.SIGKILL, (scratch / "log").read_text()
        if client is not None:
            client.result()
    done, begun = board.acknowledged, board.begun
    states = [state, *(step.after for step in steps)][done : begun + 1]
    shutil.rmtree(copy, ignore_errors=True)
    if folder.exists():
        shutil.copytree(folder, copy)
    found = examine(copy, states)
    fate = "none begun" if states[0] == states[-1] else "absent" if found == states[0] else "whole"
    kind = steps[begun - 1].kind if begun > done else "none"
    return found, Kill(door, kind, board.where(), found.settings["reasoning"], done, fate)


#: The checkout goes last on the path, so that the writer runs the installed package.
_START = """
import sys
sys.path.append(sys.argv[1])
from tests.trials.crashes.writer import main
main(*sys.argv[2:])
"""


def _await(writer, client, board, target, stage, last):
    """A stage that does not come by step `last` is not waited for."""
    end = time.monotonic() + _PATIENCE
    while writer.poll() is None and not (client and client.done()) and board.begun < last:
        if board.begun >= target and stage in (None, STAGES[board.stage]):
            return
        assert time.monotonic() < end, f"the writer hangs while {board.where()}"
        time.sleep(0.0001)


def _be_client(writer, steps, board):
    if address := re.search(rb"127\.0\.0\.1:(\d+)", writer.stdout.readline()):
        try:
            doors.run(steps, board, partial(doors.server, int(address[1])))
        except (ConnectionError, http.client.HTTPException):
            writer.wait(_PATIENCE)
