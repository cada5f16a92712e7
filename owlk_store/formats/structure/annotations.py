"""Annotations of the ontology, of axioms and of annotations (Mapping to RDF Graphs, 3.2.2 and table 17)."""

from typing import Final

from owlk_store.formats.structure.swrl import IMP
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import MAX_DEPTH
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, TRIPLE_TERM, Malformed
from owlk_store.owl.from_rdf.kinds import STATEMENT
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.expressions import ENTITY_TYPES
from owlk_store.owl.to_rdf.extras import Annotation
from owlk_store.owl.to_rdf.graph import V

Annotations = tuple[Annotation, ...]
#: A subject, a predicate and an object.
Statement = tuple[int, str, int]

_ENTITY_KINDS: Final = {V[name][1:-1]: kind for kind, name in ENTITY_TYPES.items()}
_OWN_NODES: Final = frozenset((*t.AXIOM_TYPES, IMP))
_KEY_PARTS: Final = frozenset((*t.KEY_PROPERTY, t.KEY_CLASS[0]))
_UNTYPED_AXIOMS: Final = _KEY_PARTS | {t.MEMBERS[1], t.ASSERTION_PROPERTY}


class Remarks:
    """Takes the annotations of the header and of axioms' nodes out of the graph, before it is read."""

    def __init__(self, context: Context, header: int) -> None:
        self._context = context
        self._graph = graph = context.graph
        #: The annotation properties of those annotations that are not built in.
        self.properties: list[m.AnnotationProperty] = []
        self._about: dict[int, list[tuple[str, int]]] = {}
        self._reifications: dict[Statement, list[int]] = {}
        self._taken: list[Statement] = []
        self._outlines: dict[int, int] = {}
        self._forms: dict[object, int] = {}
        for node, _ in graph.pairs(t.ANNOTATED[1]):
            found = [graph.parts(node).get(predicate, []) for predicate in t.ANNOTATED]
            if all(len(nodes) == 1 for nodes in found):
                statement = found[0][0], graph.iri(found[1][0]), found[2][0]
                self._reifications.setdefault(statement, []).append(node)
        owners = {header, *graph.instances(_OWN_NODES)}
        owners.update(node for node, _ in graph.pairs_of((*_UNTYPED_AXIOMS, t.ANNOTATED[1])))
        for predicate, pairs in graph.by_predicate.items():
            if not t.is_syntax(predicate):
                self._take(predicate, [pair for pair in pairs if pair[0] in owners])

    def _take(self, predicate: str, pairs: list[tuple[int, int]]) -> None:
        graph, kinds = self._graph, self._context.kinds
        node, taken = graph.iris[predicate], False
        for subject, target in pairs:
            # An ontology's IRI may be an individual as well.
            asserted = graph.shapes[subject] == IRI and not kinds.is_annotation(subject, node, target)
            if graph.shapes[target] != TRIPLE_TERM and (kinds.flags[subject] & STATEMENT or not asserted):
                self._about.setdefault(subject, []).append((predicate, target))
                del graph.by_predicate[predicate][subject, target]
                self._taken.append((subject, predicate, target))
                taken = True
        if taken and predicate not in t.BUILT_IN:
            self.properties.append(m.AnnotationProperty(predicate))

    def of(self, root: int) -> Annotations:
        """The annotations of a node, with theirs. Each node is asked once."""
        found: list[tuple[int, list[tuple[str, int, list[int]]]]] = []
        waiting = [(root, 1)]
        for node, depth in waiting:  # which grows
            found.append((node, []))
            for predicate, target in self._about.pop(node, ()):
                inner = self._reifications.pop((node, predicate, target), []) if depth < MAX_DEPTH else []
                found[-1][1].append((predicate, target, inner))
                waiting += [(one, depth + 1) for one in inner]
        made: dict[int, Annotations] = {}
        for node, remarks in reversed(found):
            annotations = [
                Annotation(nested, m.AnnotationProperty(predicate), self._value(target))
                for predicate, target, inner in remarks
                for nested in dict.fromkeys([made[one] for one in inner] or [()])
            ]
            made[node] = tuple(sorted(annotations, key=_order) if len(annotations) > 1 else annotations)
        return made[root]

    def _value(self, node: int) -> str | m.AnonymousIndividual | m.Literal:
        shape, text = self._graph.shapes[node], self._graph.text[node]
        if shape == LITERAL:
            return self._context.entities.literal(node)
        return text if shape == IRI else m.AnonymousIndividual(text)

    def of_axioms(self) -> dict[m.Axiom, dict[Annotations, None]]:
        """For each annotated axiom, its sets of annotations."""
        graph, origins = self._graph, self._context.origins or {}
        annotated: dict[m.Axiom, dict[Annotations, None]] = {}

        def note(axioms: list[m.Axiom], annotations: Annotations) -> None:
            for axiom in axioms:
                annotated.setdefault(axiom, {})[annotations] = None

        for (node, predicate, target), axioms in origins.items():
            if predicate in _UNTYPED_AXIOMS or (predicate == t.TYPE and graph.iri(target) in _OWN_NODES):
                note(axioms, self.of(node))
        if self._reifications:
            stated = set(self._context.axioms)
            copies = self._by_outline()
            for statement in list(self._reifications):
                subject, predicate, target = statement
                found = origins.get(statement) or [
                    one for one in self._assertions(statement) if one in stated
                ]
                found = found or copies.get((self._outline(subject), predicate, self._outline(target)), [])
                for node in self._reifications.pop(statement, ()) if found else ():
                    note(found, self.of(node))
        return annotated

    def _by_outline(self) -> dict[Statement, list[m.Axiom]]:
        """Writers repeat an annotated expression or list with new blank nodes, so those go by their form."""
        origins = self._context.origins or {}
        wanted = {statement[1] for statement in self._reifications if statement not in origins}
        return {
            (self._outline(subject), predicate, self._outline(target)): axioms
            for (subject, predicate, target), axioms in origins.items()
            if predicate in wanted
        }

    def _outline(self, root: int) -> int:
        """A number that blank nodes share if they have the same parts. Any other node is itself."""
        graph, outlines = self._graph, self._outlines
        stack, entered = [root], set()
        while stack:
            node = stack[-1]
            parts = graph.parts(node) if graph.shapes[node] == BLANK else {}
            if node in outlines or not parts:
                stack.pop()
            elif node not in entered:
                entered.add(node)
                stack += [one for targets in parts.values() for one in targets if one not in entered]
            else:
                form = frozenset((name, outlines.get(one, one)) for name in parts for one in parts[name])
                outlines[node] = self._forms.setdefault(form, -1 - len(self._forms))
        return outlines.get(root, root)

    def _assertions(self, statement: Statement) -> list[m.Axiom]:
        """What the triple may have become, if it is a declaration or an assertion."""
        graph = self._graph
        subject, predicate, target = statement
        if graph.shapes[subject] > BLANK or graph.shapes[target] > LITERAL:
            return []
        about, value = self._value(subject), self._value(target)
        assert not isinstance(about, m.Literal)
        someone = m.NamedIndividual(about) if isinstance(about, str) else about
        if predicate == t.TYPE:
            if value in _ENTITY_KINDS:
                return [m.Declaration(_ENTITY_KINDS[graph.iri(target)](about))]
            try:
                is_class = graph.shapes[target] == BLANK or target in graph.by_type
                return [m.ClassAssertion(self._class(target), someone)] if is_class else []
            except Malformed:
                return []
        remark = m.AnnotationAssertion(m.AnnotationProperty(predicate), about, value)
        if isinstance(value, m.Literal):
            return [remark, m.DataPropertyAssertion(m.DataProperty(predicate), someone, value)]
        other = m.NamedIndividual(value) if isinstance(value, str) else value
        return [remark, m.ObjectPropertyAssertion(m.ObjectProperty(predicate), someone, other)]

    def _class(self, node: int) -> m.ClassExpression:
        iri = self._graph.iri(node)
        return m.Class(iri) if iri else self._context.expressions.class_expression(node)

    def account_for_the_rest(self) -> None:
        """Name the annotations that nothing has asked for, and put all back in the graph."""
        for node, predicate, target in self._taken:
            self._graph.by_predicate[predicate][node, target] = None
        for node, remarks in self._about.items():
            for predicate, target in remarks:
                self._context.leave(node, predicate, target, "what it annotates is not in the ontology")


def _order(annotation: Annotation) -> tuple[object, ...]:
    value = annotation.value
    return annotation.property.iri, parts_of(value) or (value,), len(annotation.annotations)
