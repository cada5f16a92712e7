"""The triples that the reasoner can pass over in silence, but that a converter has to name."""

import re
from typing import Final

import pyoxigraph

from owlk_store.formats.document import LeftOut
from owlk_store.formats.structure.swrl import IMP
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, Graph
from owlk_store.owl.from_rdf.kinds import DATATYPE, INDIVIDUAL
from owlk_store.owl.to_rdf.extras import AnnotatedOntology
from owlk_store.owl.vocabulary import OWLK, RDF, RDFS

_RULE: Final = OWLK + "rule"
_UNSAID: Final = (t.RESOURCE, RDFS + "ContainerMembershipProperty")
#: The types of nodes that are nothing without their parts, and that OWL gives no name.
_NAMELESS: Final = frozenset((*t.AXIOM_TYPES, RDF + "List")) - set(t.KEY_TYPES)
_DECLARING: Final = frozenset(
    (
        *t.CLASS_TYPES,
        *t.DATATYPE_TYPES,
        *t.PROPERTY_TYPES,
        *t.ANNOTATION_PROPERTY_TYPES,
        t.OBJECT_PROPERTY,
        t.DATA_PROPERTY,
    )
)


def remove_constraint_rules(graph: Graph) -> list[LeftOut]:
    reason = "OWL has no constraint rules. An RDF syntax keeps them."
    return [
        LeftOut(f"the constraint rule {_rule_name(graph, node, text)}", reason)
        for node, text in graph.by_predicate.pop(_RULE, {})
    ]


def _rule_name(graph: Graph, node: int, text: int) -> str:
    if graph.shapes[text] != LITERAL:
        return graph.show(node)
    lines = [line for line in graph.terms[text].value.splitlines() if not line.startswith("@prefix")]
    for line in lines:
        if named := re.match(r'\[([^,\[\]"]+)[,\]]', line):
            return f"[{named[1]}]"
    return " ".join(" ".join(lines).split())


def detach_from_expressions(context: Context) -> None:
    """Remove the remarks on and links to expressions and axioms, whose blank nodes are not written."""
    graph = context.graph
    gone = {node for nodes in graph.taken.values() for node in nodes if graph.shapes[node] == BLANK}
    gone.update(node for node, _ in graph.pairs(t.ANNOTATED[1]) if graph.shapes[node] == BLANK)
    reason = "OWL cannot refer to an expression, a list or an axiom that has no name"
    for predicate, pairs in graph.by_predicate.items() if gone else ():
        if not t.is_syntax(predicate):
            for subject, target in [pair for pair in pairs if pair[0] in gone or pair[1] in gone]:
                context.leave(subject, predicate, target, reason)
                del pairs[subject, target]


def settle_key_names(context: Context, ontology: AnnotatedOntology) -> list[LeftOut]:
    """A name belongs to one key, and to no individual."""
    graph, left_out = context.graph, []
    keys = [(i, key) for i, key in enumerate(ontology.axioms) if isinstance(key, m.ICAssertion) and key.name]
    used = {one.iri for one in context.entities.declare() if type(one) is m.NamedIndividual} if keys else ()
    seen: set[str] = set()
    for index, key in keys:
        name = key.name or ""
        if name in used or context.kinds.flags[graph.iris[name]] & INDIVIDUAL:
            reason = "it also names an individual, so the key is written without it"
            left_out.append(LeftOut(f"the name of the key {graph.names.short(name)}", reason))
        # A key comes twice if a property of it has both individuals and literals as values.
        if name in used or name in seen:
            ontology.axioms[index] = m.ICAssertion(key.on_class, key.properties)
        seen.add(name)
    return left_out


def account_for_types(context: Context, header: int) -> None:
    graph = context.graph
    arguments = {
        target for parts in graph.by_subject.values() for nodes in parts.values() for target in nodes
    }
    for kind, nodes in graph.by_type.items():
        iri = graph.iri(kind)
        for node in nodes if t.is_syntax(iri) else ():
            reason = "" if node == header and iri == t.ONTOLOGY else _why_not(context, node, iri, arguments)
            if reason:
                context.leave(node, t.TYPE, kind, reason)
    versions = [pair for pair in graph.pairs(t.VERSION_IRI) if pair[0] == header and graph.iri(pair[1])]
    for pair in graph.pairs(t.VERSION_IRI):
        if pair not in versions[-1:] or not graph.iri(header):
            context.leave(pair[0], t.VERSION_IRI, pair[1], "a document has one version, of a named ontology")
    for node, target in graph.pairs(t.IMPORTS):
        if not graph.iri(target):
            context.leave(node, t.IMPORTS, target, "only an IRI can be imported")


def _why_not(context: Context, node: int, kind: str, arguments: set[int]) -> str:
    """Why a type from the reserved vocabulary is in no axiom, or nothing if it is in one."""
    graph = context.graph
    named, has_parts = graph.shapes[node] == IRI, bool(graph.parts(node))
    if kind == t.ONTOLOGY:
        return "a document has one ontology header, and the axioms of all are written under it"
    if kind in _UNSAID:
        return "OWL has no such class"
    if kind in _NAMELESS or kind.startswith(t.SWRL):
        if not has_parts and kind != IMP:
            used = node in arguments or kind in t.AXIOM_TYPES[:4]  # those are refused already
            return "" if used else "it is not part of any axiom"
        return "the name is lost, since OWL names no axioms but keys" if named else ""
    if kind in _DECLARING:
        if not named:
            return "" if has_parts else "only a name can be declared"
        if kind in t.CLASS_TYPES and context.kinds.flags[node] & DATATYPE:
            return "a datatype cannot be a class as well"
        if t.is_syntax(graph.iri(node)) and kind in (*t.PROPERTY_TYPES, RDFS + "Class"):
            return "it describes the vocabulary of RDF or OWL itself"
    return ""


def listed(context: Context, refused: int) -> list[LeftOut]:
    """All that was not used. The refusals after the first `refused` include each SWRL rule, read or not."""
    graph = context.graph
    rules = {graph.terms[node] for node in graph.instances((IMP,))}
    late = [one for one in context.unsupported[refused:] if one.triple.subject not in rules]
    skipped = [*context.unsupported[:refused], *late, *context.unused]
    left_out = [LeftOut(graph.names.triple(one.triple), one.reason) for one in skipped]
    for term in graph.terms:
        if type(term) is pyoxigraph.Literal and term.direction is not None:
            reason = "OWL has no text directions, so it is written as a private part of the language tag"
            left_out.append(LeftOut(f"the direction of {term}", reason))
    return left_out
