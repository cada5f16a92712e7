"""SWRL's rules, from the triples of the W3C submission."""

from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import LITERAL, Malformed
from owlk_store.owl.to_rdf.extras import Atom, Rule, Variable

#: The predicate of each kind of atom, and its arguments: `i` is an individual and `d` a data value.
_ATOMS: Final = {
    "ClassAtom": ("classPredicate", "i"),
    "DataRangeAtom": ("dataRange", "d"),
    "IndividualPropertyAtom": ("propertyPredicate", "ii"),
    "DatavaluedPropertyAtom": ("propertyPredicate", "id"),
    "SameIndividualAtom": ("", "ii"),
    "DifferentIndividualsAtom": ("", "ii"),
    "BuiltinAtom": ("builtin", ""),
}
IMP: Final = t.SWRL + "Imp"


def read_rules(context: Context) -> None:
    context.each_instance(IMP, _Rules(context).read)


class _Rules:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._graph = graph = context.graph
        self._variables = set(graph.instances((t.SWRL + "Variable",)))
        self._kinds = {node: kind for kind in _ATOMS for node in graph.instances((t.SWRL + kind,))}

    def read(self, context: Context, node: int, _: int) -> None:
        context.axioms.append(Rule(self._atoms(node, "body"), self._atoms(node, "head")))

    def _part(self, node: int, name: str) -> int:
        return self._graph.take_one(node, t.SWRL + name, "a SWRL rule or atom")

    def _atoms(self, rule: int, side: str) -> tuple[Atom, ...]:
        if t.SWRL + side not in self._graph.parts(rule):
            return ()
        return tuple([self._atom(node) for node in self._graph.take_list(self._part(rule, side))])

    def _atom(self, node: int) -> Atom:
        kind = self._kinds.get(node)
        if kind is None:
            raise Malformed("a SWRL rule has an atom of no known type")
        part, sorts = _ATOMS[kind]
        nodes = [self._part(node, f"argument{place}") for place in range(1, len(sorts) + 1)]
        if not sorts:
            nodes = self._graph.take_list(self._part(node, "arguments"))
            sorts = "d" * len(nodes)
        if not nodes:
            raise Malformed("a SWRL built-in has no arguments")
        predicate = self._predicate(kind, self._part(node, part)) if part else None
        return Atom(kind, predicate, tuple(map(self._argument, nodes, sorts)))

    def _predicate(
        self, kind: str, node: int
    ) -> m.ClassExpression | m.DataRange | m.PropertyExpression | str:
        context = self._context
        if kind == "ClassAtom":
            return context.expressions.class_expression(node)
        if kind == "DataRangeAtom":
            return context.expressions.data_range(node)
        if kind == "IndividualPropertyAtom":
            return context.entities.object_property(node)
        if kind == "DatavaluedPropertyAtom":
            return context.entities.data_property(node)
        if not self._graph.iri(node):
            raise Malformed("a SWRL built-in is not named by an IRI")
        return self._graph.iri(node)

    def _argument(self, node: int, sort: str) -> Variable | m.Individual | m.Literal:
        graph, entities = self._graph, self._context.entities
        # Only a variable can stand for a data value without being one.
        if node in self._variables or (sort == "d" and graph.shapes[node] < LITERAL):
            return Variable(graph.iri(node) or f"urn:swrl:var#{graph.text[node]}")
        return entities.literal(node) if sort == "d" else entities.individual(node)
