"""The data of a store and its sites, and the store's constraints compiled with the axioms of them all."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import NamedTuple, cast

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Store, Triple

from owlk_store.constraints.implied.facts import EVERYTHING, Facts, by_predicate
from owlk_store.constraints.notices import notices
from owlk_store.constraints.rules.clauses import Clause
from owlk_store.constraints.rules.known import Spelt
from owlk_store.constraints.rules.rulebook import Rulebook
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.sites.axioms import axioms
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.footprint import Footprint, footprint, footprint_of_rule
from owlk_store.constraints.terms import TYPE, Node, Term
from owlk_store.owl.names import Names


class Layers(NamedTuple):
    """The asserted triples, and with them the local inferences that keys and that rules see."""

    stated: Facts
    for_keys: Facts
    for_rules: Facts


#: Makes the layers of one state from something that takes the options of `Facts`.
Recipe = Callable[[Callable[..., Facts]], Layers]


def plain(facts: Callable[..., Facts]) -> Layers:
    return Layers(*[facts()] * 3)


class Globe:
    """One state of the data. `local` has the store's part, and `everywhere` that of the sites too."""

    def __init__(self, federation: Federation, recipe: Recipe, closed: Iterable[str] = ()) -> None:
        self._federation, self._closed = federation, tuple(closed)
        self.local = recipe(partial(Facts, federation.local))
        self.everywhere = recipe(partial(_Facts, cast(Store, federation)))
        self._compiled: tuple[int, Constraints] | None = None

    @property
    def constraints(self) -> "Constraints":
        """They are compiled again whenever the blank nodes of a site get new labels."""
        labelling = self._federation.labelling
        if self._compiled is None or self._compiled[0] != labelling:
            self._compiled = labelling, Constraints(self._federation, self.local, self._closed)
        return self._compiled[1]


class Constraints:
    def __init__(self, federation: Federation, local: Layers, closed: Iterable[str]) -> None:
        self._federation, theirs = federation, axioms(federation)
        #: The local triples, with what the sites say of classes and properties.
        self.axioms = local.stated.changed(theirs)
        self.schema = Schema(self.axioms)
        self._book = partial(Rulebook, self.axioms, local.for_rules.changed(theirs), closed)

    @cached_property
    def book(self) -> Rulebook:
        """Raises `InputError` if a rule is malformed."""
        return self._book()

    @cached_property
    def of_keys(self) -> dict[CompiledKey, Footprint]:
        return {key: footprint(key.rules, [key.on_class], key.roles) for key in self.schema.keys}

    @cached_property
    def of_rules(self) -> dict[Clause, Footprint]:
        book = self.book
        return {
            each: footprint_of_rule(book.rules, book.clauses.relations(each), book.classes)
            for _, each in sorted(book.constraints.items())
        }

    @property
    def footprints(self) -> list[Footprint]:
        return [*self.of_keys.values(), *self.of_rules.values()]

    @property
    def terms(self) -> frozenset[str]:
        """The IRIs of all the classes and properties that bear on a constraint."""
        nodes = (node for each in self.footprints for node in (*each.predicates, *each.classes))
        return frozenset(node.value for node in nodes if type(node) is NamedNode)

    def survey(self) -> None:
        """Find out which sites hold the predicates of the constraints."""
        self._federation.survey(name for each in self.footprints for name in each.predicates)

    def notices(self, names: Names | None, earlier: Schema | None = None) -> list[str]:
        """A class or a property that a site uses is not taken for a misspelt one."""
        sites, somebody, uses = self._federation.sites, BlankNode(), []
        known = {key.axiom for key in earlier.keys} if earlier else set()
        for key, (predicates, classes) in self.of_keys.items():
            if key.axiom not in known:
                uses += [Triple(somebody, p, somebody) for site in sites for p in predicates & site.held]
                if any(site.has_instances(classes) for site in sites):
                    uses += [Triple(somebody, TYPE, each) for each in classes]
        return notices(self.schema, self.axioms.changed(by_predicate(uses)), names, earlier)


def spelt_anywhere(federation: Federation, local: Spellings) -> Spelt:
    def spelt(value: Literal, predicate: NamedNode) -> set[Term]:
        return {*local.of(value, predicate), *federation.spellings(value, predicate)}

    return spelt


class _Facts(Facts):
    def whole(self, table_size: int = EVERYTHING) -> Facts:
        """No table is made, since it would keep an answer that is not yet whole."""
        return self

    def _record(self, subject: Node) -> dict[NamedNode, list[Quad]] | None:
        """A site is asked for one predicate at a time, never for all that it knows of a subject."""
        return None
