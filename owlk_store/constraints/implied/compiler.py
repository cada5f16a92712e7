"""From schema triples to rules, working back from the classes and properties that are asked about."""

from collections.abc import Iterable, Iterator
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.constraints import terms
from owlk_store.constraints.implied.data_ranges import range_rule
from owlk_store.constraints.implied.expressions import class_wording
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import All, Gap, Members, OneOf, Rule, Rules, Some, Supply, Typed
from owlk_store.constraints.implied.saturation import Union, saturate
from owlk_store.constraints.terms import THING, Node, Role, Term, canonical, owl

_EQUIVALENT_CLASS: Final = owl("equivalentClass")
_EQUIVALENT_PROPERTY: Final = owl("equivalentProperty")
_SYMMETRIC: Final = owl("SymmetricProperty")
_INTERSECTION_OF: Final = owl("intersectionOf")
_UNIONS: Final = (owl("unionOf"), owl("disjointUnionOf"))
_ONE_OF: Final = owl("oneOf")
_HAS_VALUE: Final = owl("hasValue")
_SOME_VALUES_FROM: Final = owl("someValuesFrom")


def compile_rules(reader: SchemaReader, concepts: Iterable[Node], roles: Iterable[Role]) -> Rules:
    """The rules that decide who is in these concepts, and what values they have for these roles."""
    return _Compiler(reader).run(concepts, roles)


class _Compiler:
    def __init__(self, reader: SchemaReader) -> None:
        self.read = reader
        self.rules = Rules()
        self.pending: list[Node] = []
        self.used: dict[Role, None] = {}
        self.tested: set[Node] = set()
        self.met: set[tuple[NamedNode, Node]] = set()
        # Expressions that may turn out to be below a concept. They are compiled only if they do.
        self.expressions: dict[Union | OneOf | Some, None] = {}

    def run(self, concepts: Iterable[Node], roles: Iterable[Role]) -> Rules:
        self.rules.sub_roles[terms.SAME_AS] = self.roles_below(terms.SAME_AS)
        self.pending.extend(concepts)
        if self.pending:
            self.rules.singletons = list(self.singletons())
            self.pending.extend(concept for concept, _ in self.rules.singletons)
        for role in roles:
            self.use(role)
        while self.pending:
            while self.pending:
                concept = self.pending.pop()
                if concept not in self.rules.below:
                    self.visit(concept)
            if self.expressions:
                self.pending = saturate(self.rules, self.expressions)
        if THING in self.rules.below:
            self.rules.into[THING].extend(self.ways_to_be_a_thing())
        return self.rules

    def consider(self, expression: Union | OneOf | Some) -> None:
        self.expressions[expression] = None

    def visit(self, concept: Node) -> None:
        below = self.rules.below[concept] = dict(self.concepts_below(concept))
        self.pending.extend(below)
        into = self.rules.into[concept] = list(self.rules_into(concept))
        for rule in into:
            if isinstance(rule, All):
                self.pending.extend(rule.operands)
            elif isinstance(rule, OneOf):
                for member in (each for each in rule.members if not isinstance(each, Literal)):
                    for owner in self.new_owners(_ONE_OF, member):
                        for members in self.lists(owner, _ONE_OF):
                            self.consider(OneOf(owner, Members(map(_value, members))))
            elif isinstance(rule, Some):
                self.test(rule.role)
                self.pending.extend([] if rule.filler is None else [rule.filler])
        for predicate in _UNIONS:
            for owner in self.new_owners(predicate, concept):
                for operands in self.operands(owner, predicate):
                    self.consider(Union(owner, operands))
        described: list[Term] = [concept]
        for node in described:
            if isinstance(node, BlankNode) and node not in self.rules.wording:
                self.rules.wording[node] = class_wording(self.read, node)
                described.extend(self.rules.wording[node].parts)

    def new_owners(self, predicate: NamedNode, member: Term) -> list[Node]:
        """Each is given once, and not for each of its members."""
        owners = [each for each in self.read.owners(predicate, member) if (predicate, each) not in self.met]
        self.met.update((predicate, each) for each in owners)
        return owners

    def concepts_below(self, concept: Node) -> Iterator[tuple[Node, Triple | None]]:
        for predicate in _UNIONS:
            for operands in self.operands(concept, predicate):
                yield from ((operand, None) for operand in operands)
        yield from ((owner, None) for owner in self.read.owners(_INTERSECTION_OF, concept))
        for other in self.read.nodes(concept, _EQUIVALENT_CLASS):
            yield other, Triple(concept, _EQUIVALENT_CLASS, other)
        for predicate in (_EQUIVALENT_CLASS, terms.SUB_CLASS_OF):
            for lower in self.read.subjects(predicate, concept):
                yield lower, Triple(lower, predicate, concept)

    def rules_into(self, concept: Node) -> Iterator[Rule]:
        for predicate, backwards in ((terms.DOMAIN, False), (terms.RANGE, True)):
            if concept != THING and range_rule(self.read, concept) is None:
                for name in self.read.subjects(predicate, concept):
                    yield Some(concept, Role(name, backwards), axiom=Triple(name, predicate, concept))
        for operands in self.operands(concept, _INTERSECTION_OF):
            yield All(concept, Members([operand for operand in operands if operand != THING] or [THING]))
        for members in self.lists(concept, _ONE_OF):
            yield OneOf(concept, Members(map(_value, members)))
        yield from self.restrictions(concept)
        in_range = range_rule(self.read, concept)
        if isinstance(in_range, Gap):
            self.rules.gaps.setdefault(concept, []).append(in_range)
        elif in_range is not None:
            yield in_range

    def restrictions(self, concept: Node) -> Iterator[Some]:
        """The someValuesFrom and hasValue restrictions that a node is. `∃R.{v}` counts as hasValue."""
        for name in self.read.nodes(concept, terms.ON_PROPERTY):
            role = self.read.role(name) or Role(name)
            for value in self.read.objects(concept, _HAS_VALUE):
                yield Some(concept, role, value=_value(value))
            for filler in self.read.nodes(concept, _SOME_VALUES_FROM):
                only = [members[0] for members in self.lists(filler, _ONE_OF) if len(members) == 1]
                yield from (Some(concept, role, value=_value(value)) for value in only)
                yield Some(concept, role, None if filler in (THING, terms.LITERAL) else filler)

    def singletons(self) -> Iterator[tuple[Node, Node]]:
        read = self.read
        ways_in = (terms.SUB_CLASS_OF, _EQUIVALENT_CLASS, terms.DOMAIN, terms.RANGE, terms.TYPE)
        for concept in read.all_subjects(_ONE_OF):
            for member, *others in self.lists(concept, _ONE_OF):
                if others or not isinstance(member, NamedNode | BlankNode):
                    continue
                if (
                    any(read.subjects(predicate, concept) for predicate in ways_in)
                    or read.objects(concept, _EQUIVALENT_CLASS)
                    or any(read.owners(predicate, concept) for predicate in (_INTERSECTION_OF, *_UNIONS))
                ):
                    yield concept, member

    def use(self, role: Role) -> None:
        """Compile what gives values to a role."""
        self.used[role] = None
        if role.property in self.rules.sub_roles:
            return
        below = self.rules.sub_roles[role.property] = self.roles_below(role.property)
        for name in dict.fromkeys(sub.property for sub in below):
            if name not in self.rules.supplies:
                supplies = self.rules.supplies[name] = [
                    Supply(rule.head, Role(name), rule.value)
                    for rule in self.restrictions_on(name)
                    if rule.value is not None
                ]
                self.pending.extend(supply.concept for supply in supplies)

    def test(self, role: Role) -> None:
        """Compile what shows that a role has some value, known or not."""
        self.use(role)
        if role.property not in self.tested:
            self.tested.add(role.property)
            for name in dict.fromkeys(sub.property for sub in self.rules.sub_roles[role.property]):
                for rule in self.restrictions_on(name):
                    self.consider(rule)

    def restrictions_on(self, name: Node) -> Iterator[Some]:
        for restriction in self.read.subjects(terms.ON_PROPERTY, name):
            if len(self.read.objects(restriction, terms.ON_PROPERTY)) == 1:
                yield from self.restrictions(restriction)

    def roles_below(self, name: Node) -> dict[Role, tuple[Triple, ...]]:
        found: dict[Role, tuple[Triple, ...]] = {Role(name): ()}
        queue = [Role(name)]
        for upper in queue:
            for other, flips, axiom in self.properties_below(upper.property):
                lower = Role(other, upper.backwards != flips)
                if lower not in found:
                    found[lower] = (axiom, *found[upper][:3])
                    queue.append(lower)
        return found

    def properties_below(self, name: Node) -> Iterator[tuple[Node, bool, Triple]]:
        for lower in self.read.subjects(terms.SUB_PROPERTY_OF, name):
            yield lower, False, Triple(lower, terms.SUB_PROPERTY_OF, name)
        for predicate, flips in ((_EQUIVALENT_PROPERTY, False), (terms.INVERSE_OF, True)):
            for other in self.read.subjects(predicate, name):
                yield other, flips, Triple(other, predicate, name)
            for other in self.read.nodes(name, predicate):
                yield other, flips, Triple(name, predicate, other)
        if _SYMMETRIC in self.read.objects(name, terms.TYPE):
            yield name, True, Triple(name, terms.TYPE, _SYMMETRIC)

    def ways_to_be_a_thing(self) -> list[Rule]:
        """Every rule starts from a type, a role or an enumeration, so these cover all other concepts."""
        roles = dict(self.used)
        members: dict[Term, None] = {}
        for rule in (rule for into in self.rules.into.values() for rule in into):
            if isinstance(rule, Some) and rule.filler is not None:
                roles[rule.role.inverse()] = None
            elif isinstance(rule, OneOf):
                members.update((each, None) for each in rule.members if not isinstance(each, Literal))
        self.rules.below[THING][owl("NamedIndividual")] = None
        listed = [OneOf(THING, Members(members))] if members else []
        return [Typed(THING), *(Some(THING, role) for role in roles), *listed]

    def lists(self, concept: Node, predicate: NamedNode) -> Iterator[list[Term]]:
        for head in self.read.objects(concept, predicate):
            items = self.read.items(head)
            if items:
                yield items

    def operands(self, concept: Node, predicate: NamedNode) -> Iterator[tuple[Node, ...]]:
        for items in self.lists(concept, predicate):
            nodes = tuple(item for item in items if isinstance(item, NamedNode | BlankNode))
            if len(nodes) == len(items):
                yield nodes


def _value(term: Term) -> Term:
    return canonical(term) if isinstance(term, Literal) else term
