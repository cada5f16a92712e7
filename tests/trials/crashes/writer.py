"""The process that is killed."""

import pickle
import signal
import sys
from functools import partial, wraps
from pathlib import Path

from owlk_store import Store
from owlk_store.store import database
from owlk_store.store.syncing import Syncer
from owlk_store.store.upkeep import Upkeep
from owlk_store.store.writing import Write
from tests.trials.crashes import doors
from tests.trials.crashes.board import STAGES, Board

_WATCHED = {
    "opening": [(database, "reopen")],
    "judging": [(database, "judge"), (database, "check_setting")],
    "reasoning": [(Upkeep, "materialise"), (Upkeep, "for_guard")],
    "making the folder": [(database, "found"), (database, "found_with")],
    "writing": [(Write, "commit")],
    "syncing": [(Syncer, "sync")],
    "closing": [(database.Database, "close")],
}


def watch(board):
    """Have the store's own functions show on the board that they are running."""

    def shown(function, stage):
        @wraps(function)
        def wrapper(*arguments, **options):
            outer, board.stage = board.stage, stage
            try:
                return function(*arguments, **options)
            finally:
                board.stage = outer

        return wrapper

    for stage, functions in _WATCHED.items():
        for owner, name in functions:
            setattr(owner, name, shown(getattr(owner, name), STAGES.index(stage)))


def spoil(board, fault):
    """Break the store on purpose: a commit leaves one part for later, and waits there to be killed."""
    commit = Write.commit
    part = {"half": 0, "early": 0, "index": 1, "inferences": 2}[fault]

    def broken(write, oxigraph):
        if board.begun == 1 or not write.added[part]:
            return commit(write, oxigraph)
        if fault == "early":
            board.acknowledged = board.begun
        else:
            write.added[part] = list(write.added[part])[1:]
            commit(write, oxigraph)
        board.stage = STAGES.index("between two halves")
        signal.pause()

    Write.commit = broken


def main(folder, scratch, door, fault=None):
    scratch = Path(scratch)
    board, steps = Board(scratch / "board"), pickle.loads((scratch / "steps").read_bytes())
    watch(board)
    if fault:
        spoil(board, fault)
    if door == "server":
        from owlk_store.cli import main as owlk

        sys.exit(owlk(["serve", folder, "--port", "0"]))
    if door == "command":
        handle = folder
    elif door == "python":
        handle = Store(folder)
    else:
        import rdflib

        handle = rdflib.Graph(store="OWLK")
        handle.open(folder, create=True)
    doors.run(steps, board, partial(getattr(doors, door), handle, scratch))
    signal.pause()
