"""Build the package, install it in a new environment, and run the main job there.

  sdist  build an sdist, and let pip install that
  wheel  build an sdist, and from it a wheel
  git    pip install "owlk-store[all] @ git+file://...", which takes the last commit

Then the extras are uninstalled: the job must run without them, and each must say how to get it back.
Words after -- go to pytest, which runs those tests of the checkout in the new environment.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]
PYPROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
REQUIRED = PYPROJECT["project"]["dependencies"]
EXTRAS = PYPROJECT["project"]["optional-dependencies"]
BUILD = PYPROJECT["build-system"]["requires"]

NEEDED = ["pyproject.toml", "setup.py", "compiled-modules.txt", "README.md", "LICENSE"]
#: What a working tree collects. It is put into the copy that is built, and must not reach the sdist.
JUNK = [
    "owlk_store/__pycache__/errors.cpython-311.pyc",
    "owlk_store/stale.so",
    "owlk_store/server/page/main.js~",
    "docs/.DS_Store",
    "docs/cli.md.orig",
    "tests/.hypothesis/examples/0",
    "examples/flights.db/CURRENT",
    "flights.db/CURRENT",
]
#: The real compiler, with no folder to look for Python.h in.
HEADLESS = """#!/bin/sh
for word do shift; case $word in -I*) ;; *) set -- "$@" "$word" ;; esac; done
exec cc "$@"
"""


def name_of(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower()


def lower_bound(requirement):
    """The requirement, pinned to the oldest release that it admits."""
    return f"{name_of(requirement)}=={re.search(r'[>~]=([0-9.]+)', requirement)[1]}"


def run(*words, **how):
    print("$", shlex.join(map(str, words)), flush=True)
    if status := subprocess.run(words, **how).returncode:
        sys.exit(f"install trial: that command ended with status {status}")


class Environment:
    def __init__(self, folder, python, pins):
        self.python = folder / "bin" / "python"
        run(python, "-m", "venv", folder)
        self._pins = folder / "pins.txt"
        self._pins.write_text("\n".join(pins))

    def install(self, *requirements):
        run(self.python, "-m", "pip", "install", "--quiet", "--constraint", self._pins, *requirements)

    def uninstall(self, *names):
        run(self.python, "-m", "pip", "uninstall", "--quiet", "--yes", *names)

    def packages(self):
        listing = subprocess.check_output([self.python, "-m", "pip", "list", "--format=freeze"], text=True)
        return listing.split()


def shipped_files(source):
    files = [*(source / "owlk_store").rglob("*"), *(source / "queries").iterdir()]
    return {path.relative_to(source).as_posix() for path in files if path.is_file()}


def build_sdist(builder, scratch):
    source = scratch / "source"
    made = shutil.ignore_patterns(".*", "*.egg-info", "__pycache__", "build", "dist")
    shutil.copytree(CHECKOUT, source, ignore=made)
    needed = {*NEEDED, *shipped_files(source)}
    for name in JUNK:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).touch()
    sdist = build(builder, "sdist", source, scratch)
    with tarfile.open(sdist) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert not needed - held, f"the sdist lacks {sorted(needed - held)}"
    assert not held & set(JUNK), f"the sdist holds {sorted(held & set(JUNK))}"
    return sdist


def build(builder, kind, source, scratch):
    """With the builder's own packages, so that the lower bounds of the build are tried too."""
    folder = scratch / kind
    run(builder.python, "-m", "build", "--quiet", "--no-isolation", f"--{kind}", "-o", folder, source)
    (built,) = folder.iterdir()
    return built


def requirement(way, builder, scratch):
    if way == "git":
        return f"owlk-store[all] @ git+{CHECKOUT.as_uri()}"
    built = build_sdist(builder, scratch)
    if way == "wheel":
        run("tar", "xzf", built, "-C", scratch)
        built = build(builder, "wheel", scratch / built.name.removesuffix(".tar.gz"), scratch)
    return f"{built}[all]"


def choose_compiler(kind, scratch):
    if kind == "missing":
        os.environ["CC"] = str(scratch / "no-such-compiler")
    elif kind == "headless":
        os.environ["CC"] = str(scratch / "headless-cc")
        Path(os.environ["CC"]).write_text(HEADLESS)
        Path(os.environ["CC"]).chmod(0o755)


def workplace(scratch):
    """A folder for the job, with its input and with the files that the package should give back."""
    folder = scratch / "work"
    shutil.copytree(CHECKOUT / "examples", folder)
    shutil.copytree(CHECKOUT / "queries", folder / "expected-queries")
    shutil.copytree(CHECKOUT / "owlk_store/server/page", folder / "expected-page")
    for name in ("job.py", "typed_user.py"):
        shutil.copy(HERE / name, folder)
    return folder


def trial(options, tests, scratch):
    pins = [lower_bound(each) for each in [*BUILD, *REQUIRED, *EXTRAS["all"]] if options.lowest]
    builder = Environment(scratch / "builder", options.python, pins)
    builder.install("--no-compile", "build", *BUILD)
    choose_compiler(options.compiler, scratch)
    user = Environment(scratch / "user", options.python, pins)
    user.install(requirement(options.way, builder, scratch))
    print("installed:", *user.packages(), flush=True)

    work = workplace(scratch)
    kind = "compiled" if options.compiler == "working" else "interpreted"
    run(user.python, "-I", "job.py", kind, "main_job", "server", "plugin", cwd=work)
    run(
        builder.python,
        "-m",
        "mypy",
        "--strict",
        "--python-executable",
        user.python,
        "typed_user.py",
        cwd=work,
    )
    if tests:
        user.install("--no-compile", *EXTRAS["test"])
        pytest = [user.python, "-m", "pytest", "-p", "no:benchmark", *tests]
        run(*pytest, cwd=CHECKOUT, env=os.environ | {"PYTHONSAFEPATH": "1"})

    user.uninstall("psycopg", "psycopg-binary")
    run(user.python, "-I", "job.py", kind, "missing_drivers", cwd=work)
    kept = {"pip", "owlk-store", "owlk_store", *map(name_of, REQUIRED)}
    user.uninstall(*{name_of(package) for package in user.packages()} - kept)
    run(user.python, "-I", "job.py", kind, "main_job", "missing_extras", cwd=work)


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.trials.install",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("way", choices=["sdist", "wheel", "git"])
    parser.add_argument(
        "--compiler",
        choices=["working", "missing", "headless"],
        default="working",
        help="headless is a C compiler that finds no Python headers",
    )
    parser.add_argument("--lowest", action="store_true", help="the lower bounds of pyproject.toml")
    parser.add_argument("--python", default=sys.executable, help="the Python to install for")
    end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:end])
    for name in ("PYTHONPATH", "OWLK_PURE", "OWLK_TOKEN"):
        os.environ.pop(name, None)
    os.environ |= {"PIP_DISABLE_PIP_VERSION_CHECK": "1", "PIP_ROOT_USER_ACTION": "ignore"}
    start = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="owlk-install-") as scratch:
        trial(options, sys.argv[end + 1 :], Path(scratch))
    print(f"install trial: passed in {time.monotonic() - start:.0f} s")


if __name__ == "__main__":
    main()
