"""What each name stands for: declared where it is, and inferred from its use where it is not.

A property that is used both with individuals and with literals is read as two, an object property and a
data property of one name, and its axioms hold for each.
"""

from collections.abc import Iterable
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, TRIPLE_TERM, Graph
from owlk_store.owl.vocabulary import THING

CLASS: Final = 1
DATATYPE: Final = 2
OBJECT: Final = 4
DATA: Final = 8
ANNOTATION: Final = 16
INDIVIDUAL: Final = 32
#: A property of some kind.
PROPERTY: Final = 64
#: The header of an ontology.
HEADER: Final = 128
#: The node of an axiom, a rule or a reification.
STATEMENT: Final = 256

SORTS: Final = CLASS | DATATYPE
LOGICAL: Final = OBJECT | DATA
SCHEMA: Final = SORTS | LOGICAL | ANNOTATION | PROPERTY

_KIND_OF_ENTITY: Final[dict[type, int]] = {
    m.Class: CLASS,
    m.Datatype: DATATYPE,
    m.ObjectProperty: OBJECT,
    m.DataProperty: DATA,
    m.AnnotationProperty: ANNOTATION,
    m.NamedIndividual: INDIVIDUAL,
}

Links = dict[int, list[int]]


class Kinds:
    """`flags[node]` holds the kinds of a node, as bits."""

    def __init__(self, graph: Graph, known: Iterable[m.Entity]) -> None:
        self.graph = graph
        self.flags = [0] * len(graph.terms)
        self._sorts: dict[int, int] = {}
        #: The one kind that its declaration or its axioms give to a property, where there is one.
        self._stated: dict[int, int] = {}
        #: The properties in axioms that no annotation property can have, with the kinds that those show.
        self._demanded: dict[int, int] = {}
        #: The properties with a domain or a range, likewise.
        self._described: dict[int, int] = {}
        #: The properties that nothing shows to be of any kind, and that get one by default.
        self._defaulted: set[int] = set()
        #: The properties that are annotation properties however they are used.
        self.remarks: set[int] = set()
        #: For each other predicate, the kinds that its triples show.
        self.uses: dict[int, int] = {}
        #: The nodes of axioms that have such a predicate.
        self.annotated: set[int] = set()
        #: The classes that only their instances show to be classes.
        self.typed_only: set[int] = set()
        self._read_declarations(known)
        self._find_classes_and_datatypes()
        self._gather_evidence()
        self._settle_properties()

    def sort(self, root: int) -> int:
        """CLASS or DATATYPE for a node that can only be the one; else 0, and its place decides."""
        if self.graph.shapes[root] == IRI:
            return self._sort_of_name(root)
        sort = self._sorts.get(root)
        if sort is None:
            sort = self._sorts[root] = self._sort_of_structure(root) or self._sort_of_name(root)
        return sort

    def readings(self, node: int) -> int:
        """OBJECT, DATA or both, for a property expression; 0 for an annotation property."""
        return self.flags[node] & LOGICAL if self.graph.shapes[node] == IRI else OBJECT

    def main_reading(self, node: int) -> int:
        """The reading of a property where nothing else tells; both bits if that is open."""
        return self._stated.get(node) or self.readings(node)

    def is_annotation(self, subject: int, predicate: int, target: int) -> bool:
        """Is a triple whose predicate is not OWL's own a remark, and no assertion?"""
        flags, about = self.flags[predicate], self.flags[subject]
        if about & STATEMENT or not flags & (DATA if self.graph.shapes[target] == LITERAL else OBJECT):
            return True
        return not self.is_in_logic(predicate) and is_schema(about)

    def is_in_logic(self, node: int) -> bool:
        """Is the property declared, or in an axiom, and not merely used?"""
        return node in self._stated or node in self._demanded or node in self._described

    def stated(self, node: int) -> int:
        """OBJECT or DATA if the schema says which a property is, else 0."""
        return self._stated.get(node, 0)

    def guessed(self) -> set[str]:
        """The IRIs that got a kind by default, and those that only their place gives one."""
        return {
            iri
            for iri, node in self.graph.iris.items()
            if node in self._defaulted or not self.flags[node] & ~PROPERTY
        }

    def _mark(self, nodes: Iterable[int], kind: int) -> None:
        flags = self.flags
        for node in nodes:
            flags[node] |= kind

    def _read_declarations(self, known: Iterable[m.Entity]) -> None:
        graph = self.graph
        for types, kind in (
            (t.CLASS_TYPES, CLASS),
            (t.DATATYPE_TYPES, DATATYPE),
            ((t.OBJECT_PROPERTY,), OBJECT),
            ((t.DATA_PROPERTY,), DATA),
            (t.ANNOTATION_PROPERTY_TYPES, ANNOTATION),
            (t.PROPERTY_TYPES, PROPERTY),
            ((t.NAMED_INDIVIDUAL,), INDIVIDUAL),
            ((t.ONTOLOGY,), HEADER),
            (t.AXIOM_TYPES, STATEMENT),
        ):
            self._mark(graph.instances(types), kind)
        for iris, kind in (
            (t.ANNOTATION_PROPERTIES, ANNOTATION),
            (t.OBJECT_PROPERTIES, OBJECT),
            (t.DATA_PROPERTIES, DATA),
            (t.CLASSES, CLASS),
        ):
            self._mark([graph.iris[iri] for iri in iris if iri in graph.iris], kind)
        for entity in known:
            if entity.iri in graph.iris:
                self.flags[graph.iris[entity.iri]] |= _KIND_OF_ENTITY[type(entity)]
        self._mark([node for node, _ in graph.pairs_of((t.IMPORTS, t.VERSION_IRI))], HEADER)
        self._mark([node for node, _ in graph.pairs_of((*t.KEY_PROPERTY, *t.ANNOTATED))], STATEMENT)
        self._mark([graph.iris[iri] for iri in graph.by_predicate], PROPERTY)

    def _find_classes_and_datatypes(self) -> None:
        graph, flags = self.graph, self.flags
        for iri, node in graph.iris.items():
            if flags[node] & DATATYPE or t.is_built_in_datatype(iri):
                flags[node] = flags[node] & ~CLASS | DATATYPE
        for node, parts in graph.by_subject.items():
            if not t.CONSTRUCTORS.isdisjoint(parts) and graph.shapes[node] == IRI and not flags[node] & SORTS:
                flags[node] |= self._sort_of_structure(node) or CLASS
        equivalences = graph.pairs_of(t.EQUIVALENT_CLASS)
        links = _links(equivalences, both_ways=True)
        stack = [node for node in links if self.sort(node) == DATATYPE]
        while stack:
            for other in links[stack.pop()]:
                if not flags[other] & SORTS:
                    flags[other] |= DATATYPE
                    stack.append(other)
        classes = [node for pair in graph.pairs_of((t.SUB_CLASS_OF, t.DISJOINT_WITH)) for node in pair]
        classes += [node for pair in equivalences for node in pair]
        classes += [node for node, _ in graph.pairs_of((t.HAS_KEY, t.DISJOINT_UNION_OF))]
        classes += [node for _, node in graph.pairs_of(t.KEY_CLASS)]
        self._mark([node for node in classes if not flags[node] & SORTS], CLASS)
        for node, instances in graph.by_type.items():
            iri = graph.iri(node)
            if iri.startswith(t.SWRL):
                self._mark(instances, STATEMENT)
            elif not t.is_syntax(iri):
                if not flags[node] & SORTS:
                    self.typed_only.add(node)
                self._mark(instances, INDIVIDUAL)
        self._mark(self.typed_only, CLASS)
        self._sorts.clear()

    def _sort_of_name(self, node: int) -> int:
        sort = self.flags[node] & SORTS
        # People write these two for "any value" as well.
        return 0 if sort == SORTS or self.graph.iri(node) in (THING, t.RESOURCE) else sort

    def _sort_of_structure(self, root: int) -> int:
        graph = self.graph
        seen = {root}
        stack = [root]
        while stack:
            node = stack.pop()
            operands: list[int] = []
            for predicate, targets in graph.parts(node).items():
                if predicate in t.RESTRICTION_PARTS:
                    return CLASS
                if predicate in t.DATA_RANGE_PARTS:
                    return DATATYPE
                if predicate == t.ONE_OF:
                    for member in graph.peek_list(targets[0]):
                        return DATATYPE if graph.shapes[member] == LITERAL else CLASS
                elif predicate == t.COMPLEMENT_OF:
                    operands += targets
                elif predicate in t.CONNECTIVES:
                    operands += graph.peek_list(targets[0])
            for operand in operands:
                sort = (
                    self._sort_of_name(operand) if graph.shapes[operand] == IRI else self._sorts.get(operand)
                )
                if sort:
                    return sort
                if sort is None and operand not in seen:
                    seen.add(operand)
                    stack.append(operand)
        return 0

    def _kind_for(self, filler: int) -> int:
        sort = self.sort(filler)
        return OBJECT if sort == CLASS else DATA if sort == DATATYPE else 0

    def _demand(self, nodes: Iterable[int], kind: int) -> None:
        for node in nodes:
            self._demanded[node] = self._demanded.get(node, 0) | kind

    def _gather_evidence(self) -> None:
        graph = self.graph
        self._demand(graph.instances(t.OBJECT_CHARACTERISTICS), OBJECT)
        self._demand(graph.instances((t.FUNCTIONAL, t.INVERSE_FUNCTIONAL)), 0)
        for pair in graph.pairs(t.INVERSE_OF):
            self._demand(pair, OBJECT)
        for node, head in graph.pairs(t.PROPERTY_CHAIN):
            self._demand([node, *graph.peek_list(head)], OBJECT)
        for _, head in graph.pairs(t.HAS_KEY):
            self._demand(graph.peek_list(head), 0)
        for _, node in graph.pairs_of(t.KEY_PROPERTY):
            self._demand(graph.peek_list(node) if graph.is_list(node) else [node], 0)
        for owner, node in graph.pairs_of((t.ON_PROPERTY, t.ASSERTION_PROPERTY)):
            self._demand([node], self._kind_shown_by(owner))
        for owner, head in graph.pairs(t.ON_PROPERTIES):
            self._demand(graph.peek_list(head), self._kind_shown_by(owner))
        for node, _ in graph.pairs(t.DOMAIN):
            self._described[node] = 0
        for node, filler in graph.pairs(t.RANGE):
            self._described[node] = self._described.get(node, 0) | self._kind_for(filler)

    def _kind_shown_by(self, owner: int) -> int:
        """What a restriction or a negative assertion says of its property."""
        kind = 0
        for predicate, targets in self.graph.parts(owner).items():
            if predicate in (t.SOME_VALUES_FROM, t.ALL_VALUES_FROM, t.ON_CLASS, t.ON_DATA_RANGE):
                kind |= self._kind_for(targets[0]) or (DATA if predicate == t.ON_DATA_RANGE else 0)
            elif predicate in (t.HAS_VALUE, t.TARGET_INDIVIDUAL, t.TARGET_VALUE):
                kind |= DATA if self.graph.shapes[targets[0]] == LITERAL else OBJECT
            elif predicate == t.HAS_SELF:
                kind |= OBJECT
        return kind

    def _disjoint_properties(self) -> list[tuple[int, int]]:
        graph = self.graph
        pairs = list(graph.pairs(t.PROPERTY_DISJOINT_WITH))
        for node in graph.instances((t.ALL_DISJOINT_PROPERTIES,)):
            for predicate in t.MEMBERS:
                for head in graph.parts(node).get(predicate, []):
                    members = graph.peek_list(head)
                    pairs += [(members[0], member) for member in members]
        return pairs

    def _settle_properties(self) -> None:
        graph, flags = self.graph, self.flags
        equivalent = graph.pairs_of(t.EQUIVALENT_PROPERTY)
        upward = [*graph.pairs(t.SUB_PROPERTY_OF), *equivalent, *[(b, a) for a, b in equivalent]]
        disjoint = self._disjoint_properties()
        self._demand([node for pair in disjoint for node in pair], 0)
        neighbours = _links(upward + disjoint, both_ways=True)
        for node in neighbours:
            if graph.shapes[node] == BLANK:
                self._demand([node], OBJECT)

        # An annotation property stays one unless an axiom demands more. So does an undeclared
        # property of which nothing is said but that it is above or below annotation properties.
        logical = {node for node, kinds in enumerate(flags) if kinds & LOGICAL} | set(self._demanded)
        remarks = {node for node, kinds in enumerate(flags) if kinds & ANNOTATION} - logical
        logical |= {node for node in self._described if node not in remarks}
        remarks |= {
            node for node, others in neighbours.items() if node not in logical and remarks.issuperset(others)
        }
        logical |= {node for node in neighbours if node not in remarks}
        for node in logical:
            self._described.setdefault(node, 0)
            shown = self._demanded.get(node, 0) | self._described[node]
            stated = flags[node] & LOGICAL or shown
            if stated in (OBJECT, DATA):
                self._stated[node] = stated
            flags[node] |= shown | PROPERTY
        self._mark(remarks, ANNOTATION)
        self.remarks = remarks
        _fill_gaps(self._stated, neighbours, {node for node in logical if not flags[node] & LOGICAL})
        for node, kind in self._stated.items():
            flags[node] |= kind

        self._read_uses(remarks)
        kinds = {node: flags[node] & LOGICAL for node in sorted(logical) if flags[node] & LOGICAL}
        above = _links([(a, b) for a, b in upward if a in logical and b in logical], both_ways=False)
        _flow(kinds, above)
        _fill_gaps(kinds, neighbours, logical)
        self._defaulted |= {node for node in logical if node not in kinds}
        kinds |= {node: OBJECT for node in logical if node not in kinds}
        _flow(kinds, above)
        for node, kind in kinds.items():
            flags[node] |= kind
        for node in graph.instances(t.PROPERTY_TYPES):
            if not flags[node] & (LOGICAL | ANNOTATION):
                flags[node] |= ANNOTATION
                self._defaulted.add(node)

    def _read_uses(self, remarks: set[int]) -> None:
        """Give each predicate the kinds of its objects. What is said of the schema is annotation."""
        graph, flags, shapes = self.graph, self.flags, self.graph.shapes
        for iri, pairs in graph.by_predicate.items():
            node = graph.iris[iri]
            if node in remarks or t.is_syntax(iri):
                continue
            in_logic = self.is_in_logic(node)
            used = 0
            for subject, target in pairs:
                about, shape = flags[subject], shapes[target]
                if about & STATEMENT:
                    self.annotated.add(subject)
                elif shape != TRIPLE_TERM and (in_logic or not is_schema(about)):
                    used |= DATA if shape == LITERAL else OBJECT
            self.uses[node] = used
            if flags[node] & ANNOTATION and flags[node] & LOGICAL:
                continue  # its other triples are annotations
            flags[node] |= used or (0 if in_logic else ANNOTATION)
            if not used and not in_logic:
                self._defaulted.add(node)


def is_schema(flags: int) -> bool:
    return flags & HEADER != 0 or (flags & SCHEMA != 0 and flags & INDIVIDUAL == 0)


def _links(pairs: Iterable[tuple[int, int]], both_ways: bool) -> Links:
    links: Links = {}
    for first, second in pairs:
        links.setdefault(first, []).append(second)
        if both_ways:
            links.setdefault(second, []).append(first)
    return links


def _flow(kinds: dict[int, int], links: Links) -> None:
    """Let each node's kinds flow along the links, until nothing changes."""
    stack = list(kinds)
    while stack:
        node = stack.pop()
        for other in links.get(node, []):
            if kinds[node] & ~kinds.get(other, 0):
                kinds[other] = kinds.get(other, 0) | kinds[node]
                stack.append(other)


def _fill_gaps(kinds: dict[int, int], links: Links, eligible: set[int]) -> None:
    """The same, but only into eligible nodes that had no kind."""
    gaps = {node for node in eligible if node not in kinds}
    _flow(kinds, {node: [other for other in others if other in gaps] for node, others in links.items()})
