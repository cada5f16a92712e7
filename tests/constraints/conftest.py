import pytest
from pyoxigraph import RdfFormat, Store, parse

from owlk_store.constraints import Change, Guard
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import PREFIXES

EXAMPLE = "http://example.org/"
PROLOGUE = "".join(f"PREFIX {p}: <{iri}>\n" for p, iri in {"": EXAMPLE, **PREFIXES}.items())


class Guarded:
    """A plain Oxigraph store with a guard in front of it. Blank nodes keep their labels."""

    names = Names({"": EXAMPLE})

    def __init__(self, text=""):
        self.store = Store()
        self.guard = Guard(self.store)
        if text:
            verdict = self.commit(text)
            assert not verdict.errors

    @staticmethod
    def quads(text):
        """As Oxigraph stores them."""
        scratch = Store()
        scratch.extend(parse(PROLOGUE + text, RdfFormat.TRIG))
        return set(scratch)

    def change(self, add="", remove=""):
        added = {quad for quad in self.quads(add) if quad not in self.store}
        return Change(added, {quad for quad in self.quads(remove) if quad in self.store})

    def judge(self, add="", remove="", **options):
        return self.guard.judge(self.change(add, remove), names=self.names, **options)

    def commit(self, add="", remove="", **options):
        """Write the change whatever the verdict, as under `guard warn`."""
        return self.commit_change(self.change(add, remove), **options)

    def commit_change(self, change, **options):
        verdict = self.guard.judge(change, names=self.names, **options)
        self.write(change, verdict.bookkeeping)
        self.guard.committed(verdict)
        return verdict

    def commit_unguarded(self, add="", remove=""):
        change = self.change(add, remove)
        self.write(change, self.guard.unguarded(change))

    def write(self, *changes):
        for change in changes:
            assert all(quad in self.store for quad in change.removed)
            assert not any(quad in self.store for quad in change.added)
            for quad in change.removed:
                self.store.remove(quad)
            self.store.extend(change.added)

    def check(self, **options):
        return self.guard.check(names=self.names, **options)

    def listed(self):
        return self.guard.keys(self.names)


@pytest.fixture
def guarded():
    return Guarded
