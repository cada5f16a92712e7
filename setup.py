"""Compiles the modules of compiled-modules.txt with mypyc. The rest of the packaging is in pyproject.toml.

The same source runs interpreted where there is no working C compiler, under OWLK_PURE=1, and in an
editable install. The build happens in a temporary folder, so that no compiled file can shadow an
edit. OWLK_BUILD_DIR names a folder to keep instead, which saves compiling what has not changed.
OWLK_OPT is the C compiler's level of optimisation, 3 unless given.
"""

import atexit
import os
import platform
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Distribution, Extension, find_packages, setup

NATIVE_LIBRARY = "owlk_store._native"
LEVEL = os.environ.get("OWLK_OPT") or "3"


def listed_modules() -> list[str]:
    lines = Path("compiled-modules.txt").read_text(encoding="utf-8").splitlines()
    paths = [path for line in lines if (path := line.partition("#")[0].strip())]
    if "owlk_store/monitor.py" in paths:
        sys.exit("compiled-modules.txt: monitor.py must stay interpreted, or Ctrl-C would not get through")
    return paths


def has_compiler() -> bool:
    """Whether an extension can be built: that takes a compiler, a linker and Python's headers."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return NULL; }\n")
        probe = Distribution({"ext_modules": [Extension("probe", [str(source)])]})
        command = probe.get_command_obj("build_ext")
        command.build_lib = command.build_temp = folder
        try:
            probe.run_command("build_ext")
        except Exception as error:  # each compiler and each setuptools has errors of its own
            print(f"owlk-store: no working C compiler ({error}); it will run interpreted", file=sys.stderr)
            return False
    return True


def should_compile() -> bool:
    return (
        not {"bdist_wheel", "build", "install"}.isdisjoint(sys.argv)
        and os.environ.get("OWLK_PURE", "0") in ("", "0")
        and platform.python_implementation() == "CPython"
        and has_compiler()
    )


def build_folder(compiling: bool) -> Path:
    kept = os.environ.get("OWLK_BUILD_DIR")
    if not (kept and compiling):
        temporary = tempfile.mkdtemp(prefix="owlk-build-")
        atexit.register(shutil.rmtree, temporary, ignore_errors=True)
        return Path(temporary)
    folder = Path(kept, f"owlk-{sysconfig.get_platform()}-{sys.implementation.cache_tag}-O{LEVEL}").resolve()
    # Whatever an earlier build left in lib would be shipped, deleted modules included.
    for path in folder.glob("lib/**/*"):
        if path.is_file() and "__mypyc" not in path.name:
            path.unlink()
    return folder


def extensions(folder: Path) -> list[Extension]:
    from mypyc.build import mypycify

    # The modules that are not compiled may import optional packages, which the build does not have.
    options = ["--follow-imports=silent", f"--cache-dir={folder / 'mypy'}"]
    return mypycify(
        options + listed_modules(),
        opt_level=LEVEL,
        debug_level="0",
        group_name=NATIVE_LIBRARY,
        target_dir=str(folder / "c"),
    )


compiling = should_compile()
folder = build_folder(compiling)
setup(
    packages=[*find_packages(include=["owlk_store", "owlk_store.*"]), "owlk_store.queries"],
    package_dir={"owlk_store.queries": "queries"},
    ext_modules=extensions(folder) if compiling else [],
    options={"build": {"build_base": str(folder), "build_lib": str(folder / "lib")}},
)
