"""The public surface as it was released, and what would break its users."""

from pathlib import Path

FILE = Path(__file__).with_name("released.txt")


def released():
    lines = [line.partition(" |") for line in FILE.read_text(encoding="utf-8").splitlines()]
    return {subject: facts.split() for subject, _, facts in lines}


def breaks(before, now):
    found = []
    for subject, facts in before.items():
        if subject not in now:
            found.append(f"{subject}: is gone")
            continue
        found += [f"{subject}: lost {fact}" for fact in facts if fact[0] != "!" and fact not in now[subject]]
        found += [
            f"{subject}: needs {fact[1:]}" for fact in now[subject] if fact[0] == "!" and fact not in facts
        ]
    return found
