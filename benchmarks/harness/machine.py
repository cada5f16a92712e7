"""What a run ran on, for the report."""

import datetime
import importlib.metadata
import os
import platform
import re
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

from .peers import PACKAGES
from .process import OWLK


def said(*words):
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60)
    return done.stdout + done.stderr


def processor():
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.processor() or platform.machine()


def describe():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    versions = [said(*OWLK, "--version").strip()]
    for package in PACKAGES.values():
        with suppress(importlib.metadata.PackageNotFoundError):
            versions.append(f"{package} {importlib.metadata.version(package)}")
    for name, words in [("Konclude", ["Konclude", "-h"]), ("Java", ["java", "-version"])]:
        if shutil.which(words[0]) and (found := re.search(r'(?i)version "?v?([\d.]+)', said(*words))):
            versions.append(f"{name} {found[1]}")
    return {
        "date": str(datetime.date.today()),
        "hardware": f"{processor()}, {cores} cores, {memory:.0f} GB, {platform.system()}",
        "software": ", ".join(versions),
    }
