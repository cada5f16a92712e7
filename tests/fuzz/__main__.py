"""Fuzz each target with atheris, in a process of its own: python -m tests.fuzz [--seconds N] [TARGET ...]"""

import argparse
import hashlib
import random
import re
import resource
import subprocess
import sys
import traceback
from pathlib import Path

MEMORY = 3 << 30
HANG_SECONDS = 10


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help="default: all")
    parser.add_argument("--seconds", type=int, default=45, help="for each target (default: 45)")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"), help="for corpora, logs and finds")
    parser.add_argument("--worker", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.worker:
        return fuzz(options.targets[0], options.folder, options.seconds)
    from tests.fuzz.targets import TARGETS

    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"unknown target {min(unknown)}. The targets are {', '.join(TARGETS)}.")
    clean = [supervise(name, TARGETS[name], options) for name in options.targets or TARGETS]
    return 0 if all(clean) else 1


def supervise(name, target, options):
    """Run one target and print its finds. The corpus is kept, so the next run goes on from it."""
    folder = options.folder / name
    for part in ("corpus", "finds"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    for old in (folder / "finds").iterdir():
        old.rename(folder / "corpus" / old.name)
    for number, seed in enumerate(target.seeds()):
        (folder / "corpus" / f"seed-{number}").write_bytes(seed)
    entries = ("".join(f"\\x{byte:02x}" for byte in word) for word in target.keywords())
    (folder / "dictionary").write_text("".join(f'"{entry}"\n' for entry in entries))
    (folder / "uninstrumented").write_text("\n".join(target.other_modules()))
    command = [sys.executable, "-m", "tests.fuzz", "--worker", name, "--folder", folder]
    with open(folder / "log", "wb") as log:
        try:
            status = subprocess.run(
                [*command, f"--seconds={options.seconds}"],
                stdout=log,
                stderr=log,
                timeout=options.seconds + 120,
            ).returncode
        except subprocess.TimeoutExpired:
            status = "none, since it hung"
    said = (folder / "log").read_text(errors="replace")
    runs = re.findall(r"number_of_executed_units: (\d+)", said) or ["0"]
    finds = re.findall(r"(?m)^find: (.*)", said)
    if status:
        finds.append(f"the fuzzer ended with status {status}: see {folder / 'log'}")
    print(f"{name:<18}{int(runs[-1]):>10,} runs {len(finds):>3} finds", *finds, sep="\n  ", flush=True)
    return not finds


def fuzz(name, folder, seconds):
    import atheris

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    others = (folder / "uninstrumented").read_text().split()
    # Parsers are imported when first called, so the whole run is inside this block.
    with atheris.instrument_imports(include=["owlk_store"], exclude=others, enable_loader_override=False):
        from tests.fuzz.mutation import mutated
        from tests.fuzz.targets import TARGETS

        target, places = TARGETS[name], set()
        keywords = target.keywords()

        def run(data):
            """An error does not end the run. The first input to fail at each place is kept."""
            try:
                target.run(data)
            except (KeyboardInterrupt, SystemExit):
                raise
            except BaseException as error:  # a panic in Rust is no Exception
                frames = traceback.extract_tb(error.__traceback__)
                last = [frame for frame in frames if re.search("owlk_store|fuzz", frame.filename)][-1]
                place = f"{type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
                kind = place, str(error)[:12] if isinstance(error, AssertionError) else ""
                if kind not in places:
                    places.add(kind)
                    file = folder / "finds" / hashlib.sha256(data).hexdigest()[:8]
                    file.write_bytes(data)
                    print(f"\nfind: {file}: {place}: {str(error)[:200]!r}", flush=True)

        def mutate(data, most, seed):
            generator = random.Random(seed)
            if generator.random() < 0.25:
                return atheris.Mutate(data, min(most, len(data) + 64))
            return mutated(data, keywords, generator)[:most]

        for seed in (folder / "corpus").glob("seed-?"):  # loads the parser before the clock starts
            run(seed.read_bytes())
        flags = {
            "max_total_time": seconds,
            "timeout": HANG_SECONDS,
            "rss_limit_mb": 1024,
            "max_len": 12_000,
            "dict": folder / "dictionary",
            "artifact_prefix": f"{folder / 'finds'}/",
            "print_final_stats": 1,
        }
        arguments = [name, *(f"-{flag}={value}" for flag, value in flags.items()), str(folder / "corpus")]
        atheris.Setup(arguments, run, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    sys.exit(main())
