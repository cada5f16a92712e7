"""A few bytes that a writer shares with its killer. They outlive the writer, and tell where it was."""

import mmap

STAGES = (
    "between steps",
    "parsing and drafting",
    "opening",
    "judging",
    "reasoning",
    "making the folder",
    "writing",
    "syncing",
    "closing",
    "between two halves",
)


class _Byte:
    def __init__(self, offset):
        self._offset = offset

    def __get__(self, board, owner):
        return board.memory[self._offset]

    def __set__(self, board, value):
        board.memory[self._offset] = value


class Board:
    #: How many steps have been begun, and how many acknowledged.
    begun, acknowledged = _Byte(0), _Byte(1)
    #: The place in `STAGES` of the innermost stage, or 0 if there is none.
    stage = _Byte(2)

    def __init__(self, path):
        with open(path, "r+b") as file:
            self.memory = mmap.mmap(file.fileno(), 0)

    @classmethod
    def new(cls, path):
        path.write_bytes(bytes(3))
        return cls(path)

    def where(self):
        return STAGES[self.stage or int(self.begun > self.acknowledged)]
