"""Everything that a set of triples entails about named things."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pyoxigraph

from owlk_store.inference.premises import Premises
from owlk_store.inference.spelling import Spelling
from owlk_store.inference.triples import TripleMaker
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf import Reading, Resource, read_ontology
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING, THING

if TYPE_CHECKING:
    from owlk_store.inference.incremental import Footing


@dataclass(slots=True)
class Inferences:
    """The result of `infer`. Of triples that have no model, it holds only the verdict and the warnings."""

    consistent: bool
    #: The IRIs of the classes that can have no instance, sorted.
    unsatisfiable: list[str] = field(default_factory=list)
    #: What is entailed, and neither asserted nor trivial. No triple is there twice.
    triples: list[pyoxigraph.Triple] = field(default_factory=list, repr=False)
    warnings: list[str] = field(default_factory=list)
    #: The instances, named or blank, of each class expression in `members_of`.
    members: dict[Resource, set[Resource]] = field(default_factory=dict, repr=False)
    #: False if axioms that the reasoner cannot use were left out, so that more may follow.
    complete: bool = True
    footing: "Footing | None" = field(default=None, repr=False)


def infer(
    triples: Iterable[pyoxigraph.Triple | pyoxigraph.Quad],
    *,
    keys: bool = True,
    anonymous: bool = False,
    members_of: Iterable[Resource] = (),
    footing: bool = False,
    ignore_unsupported: bool = False,
    names: Names | None = None,
    monitor: Monitor | None = None,
) -> Inferences:
    """Reason over triples, of all graphs together.

    `keys=False` leaves every key out. `anonymous=True` adds what holds of blank nodes that are
    individuals. `members_of` are the nodes of class expressions whose instances are wanted. `footing`
    asks for what is needed to follow later changes. `names` shortens the IRIs in messages.

    An axiom outside OWL 2 DL, or one that the reasoner cannot decide, raises `UndecidedError`. With
    `ignore_unsupported` it is left out with a warning: what is inferred still holds, but more may, and
    the triples may be inconsistent after all.
    """
    monitor = monitor or Monitor()
    reading = read_ontology(triples, expressions=members_of, names=names, monitor=monitor)
    probes, definitions = probes_for(reading)
    premises = Premises(
        reading, definitions, keys=keys, ignore_unsupported=ignore_unsupported, monitor=monitor
    )
    reasoner = premises.reasoner
    members: dict[Resource, set[Resource]] = {node: set() for node in probes}
    if not reasoner.is_consistent():
        return Inferences(False, warnings=premises.warnings(), members=members)
    found = None
    if footing:
        from owlk_store.inference.incremental import footing_of

        found = footing_of(reading, reasoner)
    classes = reasoner.classify()
    roles, attributes = reasoner.classify_object_properties(), reasoner.classify_data_properties()
    facts = reasoner.realise()
    with collector_paused():
        maker = TripleMaker(reading, facts, anonymous, monitor)
        maker.add_classes(classes)
        maker.add_properties(roles, attributes)
        maker.add_facts(Spelling(reading, reasoner.knowledge.roles.data))
        instances = maker.instances(set(probes.values()))
    members = {node: set(instances[name]) for node, name in probes.items()}
    unsatisfiable = sorted(iri for iri in classes.unsatisfiable if iri in reading.graph.iris)
    return Inferences(
        True, unsatisfiable, maker.triples, premises.warnings(), members, premises.complete, found
    )


def probes_for(reading: Reading) -> tuple[dict[Resource, str], list[m.Axiom]]:
    """A class name for each wanted expression, and the axioms that go with the new ones.

    A new name only needs to be above its expression: nothing else can put an individual in it.
    """
    probes: dict[Resource, str] = {}
    axioms: list[m.Axiom] = []
    for node, expression in reading.expressions.items():
        if isinstance(expression, m.Class) and expression.iri not in (THING, NOTHING):
            probes[node] = expression.iri
        else:
            probe = m.Class(f"members of {len(probes)}")  # with spaces, so no IRI
            probes[node] = probe.iri
            axioms += [m.Declaration(probe), m.SubClassOf(expression, probe)]
    return probes, axioms
