"""Accounts for the triples that no axiom has used."""

from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import BLANK, Graph
from owlk_store.owl.vocabulary import RDFS


def account_for_leftovers(context: Context) -> None:
    _refuse_rules(context)
    _match_reifications(context)
    graph = context.graph
    # A list of members, or a target, says that an axiom was meant, though not which.
    for predicate in (*t.MEMBERS, *t.NEGATIVE_PARTS):
        for subject, target in graph.pairs(predicate):
            if subject not in graph.taken[predicate]:
                context.refuse(
                    subject, predicate, target, "it is part of an axiom whose type or rest is missing"
                )
    for predicate, taken in graph.taken.items():
        left = [pair for pair in graph.pairs(predicate) if pair[0] not in taken]
        if left:
            reason = _why_left(graph, predicate)
            for subject, target in left:
                context.leave(subject, predicate, target, reason, _is_part(predicate))
    for node, instances in graph.by_type.items():
        iri = graph.iri(node)
        if t.is_syntax(iri) and iri not in t.TYPES and not iri.startswith(t.SWRL):
            reason = _unknown(graph, iri)
            for subject in instances:
                context.leave(subject, t.TYPE, node, reason)


def _is_part(predicate: str) -> bool:
    """A list or an expression that no axiom uses states nothing."""
    return predicate in (t.FIRST, t.REST) or predicate in t.PARTS or t.is_facet(predicate)


def _why_left(graph: Graph, predicate: str) -> str:
    if predicate in (t.FIRST, t.REST):
        return "the list is not part of any axiom"
    if _is_part(predicate) or predicate.startswith(t.SWRL):
        return "the expression is not part of any axiom"
    return _unknown(graph, predicate)


def _unknown(graph: Graph, iri: str) -> str:
    name = graph.names.short(iri)
    if iri in t.KNOWN or t.is_built_in_datatype(iri):
        return f"{name} has no meaning in this place"
    from difflib import get_close_matches

    by_local_name = {known.rpartition("#")[2].lower(): known for known in sorted(t.KNOWN - {iri})}
    near = get_close_matches(iri.rpartition("#")[2].lower(), by_local_name, 1, 0.8)
    hint = f"; did you mean {graph.names.short(by_local_name[near[0]])}?" if near else ""
    return f"{name} is not a term of OWL{hint}"


def _refuse_rules(context: Context) -> None:
    graph = context.graph
    rules = {node: (t.SWRL + "head", head) for node, head in graph.pairs(t.SWRL + "head")}
    rules |= dict.fromkeys(graph.instances((t.SWRL + "Imp",)), (t.TYPE, graph.iris.get(t.SWRL + "Imp", -1)))
    labels = dict(graph.pairs(RDFS + "label").keys()) if rules else {}
    for node, (predicate, target) in rules.items():
        label = f" {graph.show(labels[node])}" if node in labels else ""
        outline = f"{_atoms(graph, node, 'body')} -> {_atoms(graph, node, 'head')}"
        context.refuse(node, predicate, target, f"the SWRL rule{label} ({outline}) is outside OWL 2 DL")
        graph.take_all(node)


def _atoms(graph: Graph, rule: int, side: str) -> str:
    """The predicates on one side of a rule."""
    return ", ".join(
        [
            graph.show(target)
            for head in graph.parts(rule).get(t.SWRL + side, [])
            for atom in graph.peek_list(head)
            for name in ("classPredicate", "propertyPredicate", "builtin", "dataRange")
            for target in graph.parts(atom).get(t.SWRL + name, [])
        ]
    )


def _match_reifications(context: Context) -> None:
    """An owl:Axiom only annotates. The axiom is its main triple, and goes when that is deleted."""
    graph = context.graph
    outlines: dict[str, set[tuple[int, int]]] = {}
    for node in dict.fromkeys([node for node, _ in graph.pairs(t.ANNOTATED[1])]):
        found = [graph.parts(node).get(predicate, []) for predicate in t.ANNOTATED]
        if any(len(nodes) != 1 for nodes in found):
            continue
        source, predicate, target = found[0][0], graph.iri(found[1][0]), found[2][0]
        graph.take_all(node)
        if (source, target) in graph.pairs(predicate):
            continue
        # Writers repeat a class expression or a list with new blank nodes.
        if predicate not in outlines:
            outlines[predicate] = {_outline(graph, *pair) for pair in graph.pairs(predicate)}
        if _outline(graph, source, target) not in outlines[predicate]:
            stated = " ".join([graph.show(nodes[0]) for nodes in found])
            context.leave(node, t.ANNOTATED[0], source, f"it annotates {stated}, which is not asserted")


def _outline(graph: Graph, subject: int, target: int) -> tuple[int, int]:
    return -1 if graph.shapes[subject] == BLANK else subject, -1 if graph.shapes[target] == BLANK else target
