"""From the regular expressions of XML Schema to automata."""

import re
from functools import lru_cache
from typing import Final, NamedTuple

from owlk_store.errors import InputError, UndecidedError
from owlk_store.owl.values.kinds import NAME_REST, NAME_START
from owlk_store.reasoner.datatypes.automata import MAX_STATES, MAX_WORK, Automaton, explore, too_large
from owlk_store.reasoner.datatypes.characters import Characters, listed, merged, named, negated

_MAX_DEPTH: Final = 60
_REPEATS: Final[dict[str, tuple[int, int | None]]] = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_QUANTITY: Final = re.compile(r"\{([0-9]{1,18})(,([0-9]{0,18}))?\}")
_CONTROLS: Final = {"n": "\n", "r": "\r", "t": "\t"}


class Piece(NamedTuple):
    """A set of characters or a choice between sequences, with how often it is repeated."""

    characters: Characters
    branches: "list[list[Piece]]"
    least: int = 1
    most: int | None = 1


@lru_cache(maxsize=256)
def automaton_of(pattern: str) -> Automaton:
    """Raises InputError if the pattern is malformed, and UndecidedError if it is too large."""
    parser = _Parser(pattern)
    shown = pattern if len(pattern) <= 80 else pattern[:77] + "..."
    try:
        branches = parser.choice(0)
        if parser.peek():
            raise ValueError("a ) has no (")
        machine = _Machine()
        return machine.determinise(machine.add(Piece([], branches), 0))
    except ValueError as error:
        raise InputError(f'the pattern "{shown}" is malformed at character {parser.at}: {error}') from None
    except UndecidedError as error:
        raise type(error)(f'cannot decide the pattern "{shown}": {error}') from None


class _Parser:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        self.at = 0

    def peek(self, length: int = 1) -> str:
        return self.pattern[self.at : self.at + length]

    def skip(self, text: str) -> bool:
        found = self.peek(len(text)) == text
        self.at += len(text) * found
        return found

    def take(self) -> str:
        if not self.peek():
            raise ValueError("it ends too soon")
        self.at += 1
        return self.pattern[self.at - 1]

    def choice(self, depth: int) -> list[list[Piece]]:
        branches: list[list[Piece]] = [[]]
        while self.peek() not in ("", ")"):
            if self.skip("|"):
                branches.append([])
            else:
                atom = self.atom(depth)
                branches[-1].append(Piece(atom.characters, atom.branches, *self.repeats()))
        return branches

    def atom(self, depth: int) -> Piece:
        first = self.take()
        if first == "(":
            branches = self.choice(_deeper(depth))
            self.take()
            return Piece([], branches)
        if first == "[":
            return Piece(self.group(depth), [])
        if first in "?*+{}]":
            raise ValueError(f"{first} needs a backslash here")
        if first == ".":
            return Piece(negated(listed("\n\r")), [])
        return Piece(self.escape() if first == "\\" else listed(first), [])

    def repeats(self) -> tuple[int, int | None]:
        if self.peek() in _REPEATS:
            return _REPEATS[self.take()]
        match = _QUANTITY.match(self.pattern, self.at)
        if match is None:
            return 1, 1
        self.at = match.end()
        least = int(match[1])
        most = int(match[3]) if match[3] else None if match[2] else least
        if most is not None and most < least:
            raise ValueError("the repeats are out of order")
        return least, most

    def escape(self) -> Characters:
        letter = self.take()
        if letter in "pP":
            name, brace, _ = self.pattern[self.at :].partition("}")
            if not brace or not name.startswith("{"):
                raise ValueError(f"\\{letter} needs a name in braces")
            self.at += len(name) + 1
            spans = named(name[1:])
        elif letter in "sS":
            spans = listed(" \t\n\r")
        elif letter in "dD":
            spans = named("Nd")
        elif letter in "wW":
            spans = negated(named("P") + named("Z") + named("C"))
        elif letter in "iIcC":
            spans = _Parser(f":{NAME_START if letter in 'iI' else NAME_REST}]").group(0)
        elif letter in _CONTROLS or not letter.isalnum():
            return listed(_CONTROLS.get(letter, letter))
        else:
            raise ValueError(f"XML Schema has no \\{letter}")
        return negated(spans) if letter.isupper() else spans

    def member(self) -> Characters:
        first = self.take()
        if first in "[]":
            raise ValueError(f"{first} needs a backslash here")
        return self.escape() if first == "\\" else listed(first)

    def group(self, depth: int) -> Characters:
        """The rest of `[a-z]`, `[^a-z]` or `[a-z-[aeiou]]`."""
        negative = self.skip("^")
        spans: Characters = []
        while not spans or (self.peek() != "]" and self.peek(2) != "-["):
            first = self.member()
            if (
                _is_single(first)
                and self.peek(2) not in ("-]", "-[")
                and self.peek(3) != "--["
                and self.skip("-")
            ):
                last = self.member()
                if not _is_single(last) or last < first:
                    raise ValueError("a range must run from one character up to another")
                first = [(first[0][0], last[0][1])]
            spans += first
        removed = self.group(_deeper(depth)) if self.skip("-[") else []
        if self.take() != "]":
            raise ValueError("a subtraction must end its group")
        return negated((merged(spans) if negative else negated(spans)) + removed)


def _is_single(spans: Characters) -> bool:
    return len(spans) == 1 and spans[0][1] - spans[0][0] == 1


def _deeper(depth: int) -> int:
    if depth == _MAX_DEPTH:
        raise too_large(f"{_MAX_DEPTH} nested brackets")
    return depth + 1


class _Machine:
    """A nondeterministic automaton. It starts in state 0, and no piece leads back to the state before it."""

    def __init__(self) -> None:
        self.free: list[list[int]] = [[]]
        self.reads: list[list[tuple[Characters, int]]] = [[]]
        self.work = 0

    def state(self, *sources: int) -> int:
        if len(self.free) > 5 * MAX_STATES:
            raise too_large(f"{MAX_STATES:,} automaton states")
        for source in sources:
            self.free[source].append(len(self.free))
        self.free.append([])
        self.reads.append([])
        return len(self.free) - 1

    def add(self, piece: Piece, at: int) -> int:
        """Add a piece after a state, and give the state after the piece."""
        for _ in range(piece.least):
            at = self.once(piece, at)
        if piece.most is None:
            loop = self.state(at)
            self.free[self.once(piece, loop)].append(loop)
            return self.state(loop)
        exits = [at]
        for _ in range(piece.most - piece.least):
            exits.append(self.once(piece, exits[-1]))
        return self.state(*exits) if len(exits) > 1 else at

    def once(self, piece: Piece, at: int) -> int:
        ends = []
        for branch in piece.branches:
            end = at
            for part in branch:
                end = self.add(part, end)
            ends.append(end)
        after = self.state(*ends)
        if piece.characters:
            self.reads[at].append((piece.characters, after))
        return after

    def determinise(self, final: int) -> Automaton:
        closures: dict[frozenset[int], frozenset[int]] = {}

        def closure(states: frozenset[int]) -> frozenset[int]:
            if states not in closures:
                found, pending = set(states), list(states)
                while pending:
                    fresh = set(self.free[pending.pop()]) - found
                    found |= fresh
                    pending += fresh
                self.spend(len(found))
                closures[states] = frozenset(state for state in found if self.reads[state] or state == final)
            return closures[states]

        def moves(states: frozenset[int]) -> list[tuple[int, int, frozenset[int]]]:
            changes: dict[int, list[int]] = {}
            for state in states:
                for spans, target in self.reads[state]:
                    self.spend(len(spans))
                    for span in spans:
                        for end in span:
                            changes.setdefault(end, []).append(target)
            found = []
            targets: frozenset[int] = frozenset()
            start = 0
            for end in sorted(changes):
                if targets:
                    found.append((start, end, closure(targets)))
                start, targets = end, targets.symmetric_difference(changes[end])
            return found

        return explore(closure(frozenset([0])), moves, lambda states: final in states)

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_WORK:
            raise too_large(f"{MAX_WORK:,} steps of building an automaton")
