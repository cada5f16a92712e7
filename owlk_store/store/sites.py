"""The SPARQL endpoints whose data a store's keys and rules cover too."""

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING

from owlk_store.constraints.index import spelling_notes
from owlk_store.errors import InputError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.store.database import Database
from owlk_store.store.decision import Decision
from owlk_store.store.notices import warn
from owlk_store.store.results import letting_go

if TYPE_CHECKING:
    from owlk_store.constraints.sites.address import Address


class Sites(Collection[str]):
    """Their URLs. A change is committed at once, whatever transaction is open."""

    __slots__ = ("_database",)

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, *urls: str) -> None:
        """Register sites. One that does not answer is registered too, with a warning."""
        self.change(add=urls)

    def remove(self, *urls: str) -> None:
        """Forget sites. They need not answer."""
        self.change(remove=urls)

    @letting_go
    def change(
        self, *, add: Iterable[str] = (), remove: Iterable[str] = (), timeout: float | None = None
    ) -> None:
        """Forget some sites and register others, all or nothing. Adding a site again rereads its axioms."""
        from owlk_store.constraints.sites.watch import watched_terms

        new = {address.identity: address.storable() for address in map(_address, add)}
        database = self._database.attached()
        with database.lock:
            record = database.record
            sites = {_address(url).identity: url for url in record.sites}
            for address in map(_address, dict.fromkeys(remove)):
                if sites.pop(address.identity, None) is None:
                    raise InputError(f"{address.name} is not a site of this store. `owlk sites` lists them.")
            urls = tuple(sorted((new | sites).values()))
            watched, notices = record.watched if urls and not new else None, []
            if new and record.guard != "off":
                try:
                    watched = watched_terms(database.oxigraph, urls, Monitor(timeout))
                except UndecidedError as error:
                    notices.append(f"{error}. Until all sites answer, no update can be judged.")
            decision = Decision(record._replace(sites=urls, watched=watched))
            decision.bookkeeping.removed = spelling_notes(database.oxigraph)
            database.write(decision)
        warn(notices)

    def __iter__(self) -> Iterator[str]:
        return iter(self._database.attached().record.sites)

    def __len__(self) -> int:
        return len(self._database.attached().record.sites)

    def __contains__(self, url: object) -> bool:
        return url in self._database.attached().record.sites

    def __repr__(self) -> str:
        return f"Sites({list(self)!r})"


def _address(url: str) -> "Address":
    from owlk_store.constraints.sites.address import Address

    return Address(url)
