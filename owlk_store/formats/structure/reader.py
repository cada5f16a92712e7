"""The stages from triples to an annotated ontology, in order."""

from collections.abc import Iterable, Mapping

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.structure import accounts
from owlk_store.formats.structure.annotations import Annotations, Remarks
from owlk_store.formats.structure.labels import relabel
from owlk_store.formats.structure.swrl import read_rules
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.assertions import read_assertions
from owlk_store.owl.from_rdf.classes import read_class_axioms, read_keys
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import Graph
from owlk_store.owl.from_rdf.leftovers import account_for_leftovers
from owlk_store.owl.from_rdf.properties import read_property_axioms
from owlk_store.owl.from_rdf.reader import header_of, own_header
from owlk_store.owl.names import Names
from owlk_store.owl.to_rdf.expressions import ENTITY_TYPES
from owlk_store.owl.to_rdf.extras import AnnotatedOntology
from owlk_store.owl.to_rdf.graph import V


def structure_of(
    quads: Iterable[Quad | Triple], prefixes: Mapping[str, str] | None = None, monitor: Monitor | None = None
) -> tuple[AnnotatedOntology, list[LeftOut]]:
    """The ontology that the triples of all graphs spell, and what is not in it, named with `prefixes`.

    Declarations come first. Every class, datatype and property has one; an individual, if the graph
    declares it. An axiom comes once, or once for each set of annotations that it has. The order of the
    axioms follows that of the triples, but the labels of anonymous individuals do not.
    """
    monitor = monitor or Monitor()
    with collector_paused():
        graph = Graph(Names(prefixes))
        graph.fill(quads, monitor)
        relabel(graph)
        left_out = accounts.remove_constraint_rules(graph)
        context = Context(graph, (), True, monitor)
        context.origins = {}
        header = own_header(graph)
        remarks = Remarks(context, header)
        for stage in (read_class_axioms, read_property_axioms, read_keys, read_rules):
            monitor.check()
            stage(context)
        accounts.detach_from_expressions(context)
        read_assertions(context)
        context.axioms[:0] = _declarations(context, remarks)
        _settle_undeclared_properties(context)
        plain = header_of(graph)
        ontology = AnnotatedOntology(plain.iri, plain.version_iri, sorted(plain.imports), remarks.of(header))
        _collect(ontology, context.axioms, remarks.of_axioms())
        remarks.account_for_the_rest()
        left_out += accounts.settle_key_names(context, ontology)
        accounts.account_for_types(context, header)
        refused = len(context.unsupported)
        account_for_leftovers(context)
        left_out += accounts.listed(context, refused)
    return ontology, left_out


def _declarations(context: Context, remarks: Remarks) -> list[m.Axiom]:
    graph = context.graph
    individuals = {graph.iri(node) for node in graph.instances((t.NAMED_INDIVIDUAL,))}
    entities = [
        entity
        for entity in [*context.entities.declare(), *remarks.properties]
        if type(entity) is not m.NamedIndividual or entity.iri in individuals
    ]
    # Built-in names need no declaration, but keep one that they have.
    for kind, name in ENTITY_TYPES.items():
        declared = map(graph.iri, graph.instances((V[name][1:-1],)))
        entities += [kind(iri) for iri in declared if t.is_reserved(iri)]
    return [m.Declaration(entity) for entity in entities]


def _settle_undeclared_properties(context: Context) -> None:
    """One that is merely used, on individuals and on classes, annotates both: it can have only one kind."""
    declared = [axiom.entity for axiom in context.axioms if isinstance(axiom, m.Declaration)]
    remarking = {entity.iri for entity in declared if isinstance(entity, m.AnnotationProperty)}
    doubled = {
        entity
        for entity in declared
        if isinstance(entity, m.ObjectProperty | m.DataProperty)
        and entity.iri in remarking
        and not context.kinds.is_in_logic(context.graph.iris[entity.iri])
    }
    if not doubled:
        return

    def plain(one: m.Individual) -> str | m.AnonymousIndividual:
        return one.iri if isinstance(one, m.NamedIndividual) else one

    for index, axiom in enumerate(context.axioms):
        if isinstance(axiom, m.Declaration) and axiom.entity in doubled:
            context.axioms[index] = m.Declaration(m.AnnotationProperty(axiom.entity.iri))
        elif isinstance(axiom, m.DataPropertyAssertion | m.ObjectPropertyAssertion):
            prop = axiom.property
            if not isinstance(prop, m.ObjectInverseOf) and prop in doubled:
                value = axiom.value if isinstance(axiom, m.DataPropertyAssertion) else plain(axiom.object)
                remark = m.AnnotationProperty(prop.iri)
                context.axioms[index] = m.AnnotationAssertion(remark, plain(axiom.subject), value)


def _collect(
    ontology: AnnotatedOntology, axioms: list[m.Axiom], annotated: dict[m.Axiom, dict[Annotations, None]]
) -> None:
    for axiom in dict.fromkeys(axioms):
        for annotations in annotated.get(axiom, [()]) if annotated else [()]:
            if annotations:
                ontology.axiom_annotations[len(ontology.axioms)] = annotations
            ontology.axioms.append(axiom)
