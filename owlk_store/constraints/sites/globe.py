"""The constraints of a local store, compiled with the axioms of all sites, and the data that they are about."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import cast

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Store, Triple

from owlk_store.constraints.implied.facts import ByPredicate, Facts, by_predicate
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.notices import notices
from owlk_store.constraints.rules.clauses import Clause, Clauses
from owlk_store.constraints.rules.known import Hierarchy, Known
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.sites.axioms import axioms
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.footprint import Footprint, footprint, footprint_of_rule
from owlk_store.constraints.terms import TYPE, Node, Term
from owlk_store.owl.names import Names
from owlk_store.owl.rules import read_program


class Constraints:
    """They last until the blank nodes of a site get new labels."""

    def __init__(self, federation: Federation, local: Facts, closed: Iterable[str] = ()) -> None:
        self._federation = federation
        #: The local triples, with what the sites say of classes and properties.
        self.axioms = local.changed(axioms(federation))
        self.schema = Schema(self.axioms)
        self.program = read_program(self.axioms.matching, closed)
        self.reach, self.clauses = Reach(self.program, self.axioms), Clauses(self.program)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.reach.rules, self.reach.classes)

    @cached_property
    def of_keys(self) -> dict[CompiledKey, Footprint]:
        return {key: footprint(key.rules, [key.on_class], key.roles) for key in self.schema.keys}

    @cached_property
    def of_rules(self) -> dict[Clause, Footprint]:
        """Errors come first."""
        ordered = sorted(self.clauses.constraints, key=lambda c: (c.rule.severity != "error", c.rule.name))
        rules, classes = self.reach.rules, self.reach.classes
        return {each: footprint_of_rule(rules, self.clauses.relations(each), classes) for each in ordered}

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


class Data:
    """The triples of the store and of all sites. Only the store's own inferences are among them.

    `stated` are the asserted ones, `for_keys` and `for_rules` those that each kind of constraint sees.
    """

    def __init__(self, federation: Federation, stated: Facts, for_keys: Facts, for_rules: Facts) -> None:
        self._federation = federation
        self.stated, self.for_keys, self.for_rules = stated, for_keys, for_rules
        self._local = Facts(federation.local, reasoned=True, inferred=True)
        self._added: ByPredicate = {}

    @staticmethod
    def of(federation: Federation, reasoned: bool = False, inferred: bool = False) -> "Data":
        store = cast(Store, federation)
        return Data(federation, _Facts(store), _Facts(store, reasoned=reasoned), _Facts(store, inferred=inferred))

    def known(self, constraints: Constraints, view: View) -> Known:
        return Known(view, self.stated, constraints.hierarchy, self.spellings)

    @cached_property
    def spellings(self) -> Spellings:
        return _Spellings(self._federation, self._local, self._added)


class _Facts(Facts):
    def _record(self, subject: Node) -> dict[NamedNode, list[Quad]] | None:
        """A site is asked for one predicate at a time, never for all that it knows of a subject."""
        return None


class _Spellings(Spellings):
    def __init__(self, federation: Federation, local: Facts, added: ByPredicate) -> None:
        super().__init__(federation.local, local, added, trusted=False)
        self._federation = federation

    def of(self, value: Literal, predicate: NamedNode) -> Collection[Term]:
        return {*super().of(value, predicate), *self._federation.spellings(value, predicate)}
