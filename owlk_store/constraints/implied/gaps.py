"""The axioms that bear on a concept or a role but are not plain."""

from collections.abc import Collection, Iterator
from typing import Final

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.implied.expressions import COMPLEMENTS, LISTS, OTHER_RESTRICTIONS
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Gap, Rules
from owlk_store.constraints.terms import DOMAIN, ON_PROPERTY, RANGE, SUB_CLASS_OF, TYPE, Node, Role, owl

_AT_MOST: Final = [p for p, word in OTHER_RESTRICTIONS.items() if word in ("max", "exactly")]
_AT_LEAST: Final = [
    owl("someValuesFrom"),
    *(p for p, word in OTHER_RESTRICTIONS.items() if word in ("min", "exactly")),
]
_JOINS: Final = ", which may make two names one individual"


def gaps(read: SchemaReader, rules: Rules, concept: Node, roles: Collection[Role]) -> Iterator[Gap]:
    """Why the reasoner may know more than the rules about a concept's members and their values."""
    return (_with_inverses_named(read, gap) for gap in _gaps(read, rules, concept, roles))


def _with_inverses_named(read: SchemaReader, gap: Gap) -> Gap:
    """Write `^:p` for the blank node of `[ owl:inverseOf :p ]`."""
    pieces, terms = gap.text.split("{}"), list(gap.terms)
    for place, term in enumerate(terms):
        if isinstance(term, BlankNode) and (inverted := read.objects(term, owl("inverseOf"))):
            pieces[place] += "^"
            terms[place] = min(inverted, key=str)
    return Gap("{}".join(pieces), tuple(terms))


def _gaps(read: SchemaReader, rules: Rules, concept: Node, roles: Collection[Role]) -> Iterator[Gap]:
    reach = rules.reach([concept], roles)
    for each in reach.concepts:
        yield from rules.gaps.get(each, ())
        yield from _class_gaps(read, each)
    yield from _union_gaps(read, reach.concepts)
    for role in reach.roles:
        yield from _role_gaps(read, rules, role)
    for role in roles:
        yield from _unnamed_value_gaps(read, rules, role)


def _class_gaps(read: SchemaReader, concept: Node) -> Iterator[Gap]:
    """Ways into a concept that the rules do not follow."""
    for predicate in (*COMPLEMENTS, *OTHER_RESTRICTIONS):
        if read.objects(concept, predicate):
            yield Gap("{} uses {}", (concept, predicate))
    for predicate in (owl("allValuesFrom"), owl("complementOf")):
        if read.subjects(predicate, concept):
            yield Gap("{} may gain instances through an {}", (concept, predicate))
    for predicate in LISTS:
        if any(read.items(head) is None for head in read.objects(concept, predicate)):
            yield Gap("{} has a broken {} list", (concept, predicate))


def _union_gaps(read: SchemaReader, inside: set[Node]) -> Iterator[Gap]:
    """Unions that things are said to be in, and of which only some operands lead into the class."""
    for predicate in (owl("unionOf"), owl("disjointUnionOf")):
        for union in dict.fromkeys(owner for each in inside for owner in read.owners(predicate, each)):
            asserted = (SUB_CLASS_OF, DOMAIN, RANGE, owl("equivalentClass"))
            is_used = isinstance(union, NamedNode) or any(read.subjects(each, union) for each in asserted)
            if is_used and union not in inside:
                yield Gap("{} calls for reasoning by cases", (union,))


def _unnamed_value_gaps(read: SchemaReader, rules: Rules, role: Role) -> Iterator[Gap]:
    """Restrictions that promise a value without naming it. A key binds such values too."""
    for sub in rules.roles_below(role):
        for restriction in read.subjects(ON_PROPERTY, sub.property):
            promises = any(read.objects(restriction, predicate) for predicate in _AT_LEAST)
            if promises and not sub.backwards and read.subjects(SUB_CLASS_OF, restriction):
                yield Gap("{} may have a value with no name", (role.property,))


def why_not_simple(read: SchemaReader, rules: Rules, role: Role) -> Gap | None:
    """The transitive property or the chain that is below a role, if there is one."""
    for name in dict.fromkeys(sub.property for sub in rules.roles_below(role)):
        if owl("TransitiveProperty") in read.objects(name, TYPE):
            fault = "is transitive"
        elif read.objects(name, owl("propertyChainAxiom")):
            fault = "is implied by a property chain"
        elif name == owl("topObjectProperty"):
            fault = "joins all individuals"
        else:
            continue
        if name == role.property:
            return Gap("{} " + fault, (name,))
        return Gap("{} takes values from {}, which " + fault, (role.property, name))
    return None


def _role_gaps(read: SchemaReader, rules: Rules, role: Role) -> Iterator[Gap]:
    """Ways to have a value, or for two names to be one individual, that the rules do not follow."""
    not_simple = why_not_simple(read, rules, role)
    if not_simple is not None:
        yield not_simple
    for name in dict.fromkeys(sub.property for sub in rules.roles_below(role)):
        types = read.objects(name, TYPE)
        if owl("ReflexiveProperty") in types:
            yield Gap("{} is reflexive", (name,))
        functional = owl("FunctionalProperty") in types and owl("DatatypeProperty") not in types
        if functional or owl("InverseFunctionalProperty") in types:
            kind = "functional" if functional else "inverse functional"
            yield Gap("{} is " + kind + _JOINS, (name,))
        for restriction in read.subjects(ON_PROPERTY, name):
            if read.objects(restriction, owl("hasSelf")):
                yield Gap("{} may gain values through {}", (name, owl("hasSelf")))
            if owl("DatatypeProperty") not in types and any(read.objects(restriction, p) for p in _AT_MOST):
                yield Gap("{} has a greatest number of values" + _JOINS, (name,))
