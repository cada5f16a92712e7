"""The settings and the prefixes of a store, as a user reads and changes them."""

import re
from collections.abc import Iterator, Mapping, MutableMapping

from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor, Progress
from owlk_store.store.database import Database
from owlk_store.store.record import SETTINGS
from owlk_store.store.results import letting_go
from owlk_store.store.sparql.lexing import PREFIX

__all__ = ["SETTINGS", "Prefixes", "Settings", "is_prefix"]


class _Setting:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, settings: "Settings", owner: type | None = None) -> str:
        return self._name if settings is None else settings[self._name]

    def __set__(self, settings: "Settings", value: str) -> None:
        settings.set(self._name, value)


class Settings(Mapping[str, str]):
    """Each is an attribute and an item. A change is committed at once, whatever transaction is open."""

    __slots__ = ("_database",)

    guard = _Setting()
    missing = _Setting()
    reasoning = _Setting()
    unsupported = _Setting()
    sync = _Setting()

    def __init__(self, database: Database) -> None:
        self._database = database

    @letting_go
    def set(
        self, name: str, value: str, *, timeout: float | None = None, progress: Progress | None = None
    ) -> None:
        """Change a setting. `guard enforce` and `reasoning on-commit` check the whole store first."""
        if name not in SETTINGS:
            raise InputError(f"there is no setting {name!r}. The settings are {', '.join(SETTINGS)}.")
        if value not in SETTINGS[name]:
            raise InputError(f"{name} cannot be {value!r}. Its values are {', '.join(SETTINGS[name])}.")
        self._database.configure(name, value, Monitor(timeout, progress))

    def __setitem__(self, name: str, value: str) -> None:
        self.set(name, value)

    def __getitem__(self, name: str) -> str:
        if name not in SETTINGS:
            raise KeyError(name)
        value: str = getattr(self._database.attached().record, name)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(SETTINGS)

    def __len__(self) -> int:
        return len(SETTINGS)

    def __repr__(self) -> str:
        return f"Settings({', '.join(f'{name}={value!r}' for name, value in self.items())})"


class Prefixes(MutableMapping[str, str]):
    """Namespaces by prefix, without the colon. A change is committed at once."""

    __slots__ = ("_database",)

    def __init__(self, database: Database) -> None:
        self._database = database

    def __getitem__(self, prefix: str) -> str:
        return self._database.attached().record.prefixes[prefix]

    def __setitem__(self, prefix: str, namespace: str) -> None:
        if not is_prefix(prefix, namespace):
            raise InputError(f"cannot bind {prefix!r} to {namespace!r}: SPARQL would not allow that PREFIX")
        self._database.bind(prefix, str(namespace))

    def __delitem__(self, prefix: str) -> None:
        if prefix not in self:
            raise KeyError(prefix)
        self._database.bind(prefix, None)

    def __iter__(self) -> Iterator[str]:
        return iter(self._database.attached().record.prefixes)

    def __len__(self) -> int:
        return len(self._database.attached().record.prefixes)

    def __repr__(self) -> str:
        return f"Prefixes({dict(self)!r})"


def is_prefix(prefix: str, namespace: str) -> bool:
    """Whether SPARQL could declare it."""
    try:
        NamedNode(namespace)
    except ValueError:
        return False
    return re.fullmatch(PREFIX, prefix + ":") is not None and prefix != "_"
