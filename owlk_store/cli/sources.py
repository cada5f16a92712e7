"""Opening what `SOURCE…` names."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from owlk_store.cli import options, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.formats import Document
    from owlk_store.store import Store


def split(arguments: Namespace) -> tuple[list[str], list[str]]:
    """The stores and the files among the sources."""
    for source in arguments.sources:
        if not os.path.exists(source) and "://" not in source:
            raise InputError(f"{source}: no such file or store")
    sources = list(dict.fromkeys(arguments.sources))
    return [s for s in sources if os.path.isdir(s)], [s for s in sources if not os.path.isdir(s)]


def parsed(files: list[str], arguments: Namespace, monitor: Monitor) -> "Document":
    """Files to go straight to the reasoner: a store in between would cost more than reading and reasoning."""
    from owlk_store.formats import read

    document = read(files, **options.reading(arguments), monitor=monitor)
    for warning in document.warnings:
        terminal.warn(warning)
    return document


@contextmanager
def opened(arguments: Namespace, deadline: Deadline) -> Iterator["Store"]:
    """A lone store itself. Anything else is read into memory with the guard off, and stays as it is."""
    from owlk_store.store import Store

    folders, files = split(arguments)
    if len(folders) == 1 and not files:
        with Store(folders[0], create=False) as store:
            yield store
        return
    with Store() as memory:
        memory.settings.guard = "off"
        for folder in reversed(folders):  # so that the settings and prefixes of the first one prevail
            with Store(folder, create=False) as store:
                memory.add(store.quads())
                memory.prefixes.update(store.prefixes)
                if store.sites:
                    memory.sites.add(*store.sites)
                memory.settings.missing = store.settings.missing
                memory.settings.unsupported = store.settings.unsupported
                if store.settings.reasoning != "off":
                    memory.settings.reasoning = "on-query"
        if files:
            memory.load(files, **options.reading(arguments), **deadline.step())
        yield memory
