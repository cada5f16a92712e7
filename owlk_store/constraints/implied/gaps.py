"""The axioms that bear on a concept or a role but are not plain, and the words for class expressions."""

from collections.abc import Iterator
from typing import Final

from pyoxigraph import BlankNode

from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Gap, Rules
from owlk_store.constraints.terms import ON_PROPERTY, TYPE, Node, Role, Term, owl

_PLAIN_RESTRICTIONS: Final = {owl("someValuesFrom"): "some", owl("hasValue"): "value"}
_OTHER_RESTRICTIONS: Final = {
    owl("allValuesFrom"): "only",
    owl("minCardinality"): "min",
    owl("maxCardinality"): "max",
    owl("cardinality"): "exactly",
    owl("minQualifiedCardinality"): "min",
    owl("maxQualifiedCardinality"): "max",
    owl("qualifiedCardinality"): "exactly",
    owl("hasSelf"): "Self",
}
_COMPLEMENTS: Final = (owl("complementOf"), owl("datatypeComplementOf"))
_LISTS: Final = {
    owl("intersectionOf"): ("(", " and ", ")"),
    owl("unionOf"): ("(", " or ", ")"),
    owl("disjointUnionOf"): ("(", " or ", ")"),
    owl("oneOf"): ("{{", ", ", "}}"),
}


def class_gaps(read: SchemaReader, concept: Node) -> Iterator[Gap]:
    """Ways into a concept that the rules do not follow."""
    for predicate in (*_COMPLEMENTS, *_OTHER_RESTRICTIONS):
        if read.objects(concept, predicate):
            yield Gap("{} uses {}", (concept, predicate))
    for predicate in (owl("allValuesFrom"), owl("complementOf")):
        if read.subjects(predicate, concept):
            yield Gap("{} may gain instances through an {}", (concept, predicate))
    for predicate in _LISTS:
        if any(read.items(head) is None for head in read.objects(concept, predicate)):
            yield Gap("{} has a broken {} list", (concept, predicate))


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


def role_gaps(read: SchemaReader, rules: Rules, role: Role) -> Iterator[Gap]:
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
            yield Gap("{} is " + kind + ", which may make two names one individual", (name,))
        for restriction in read.subjects(ON_PROPERTY, name):
            if read.objects(restriction, owl("hasSelf")):
                yield Gap("{} may gain values through {}", (name, owl("hasSelf")))


def class_wording(read: SchemaReader, concept: BlankNode) -> tuple[str, tuple[Term, ...]]:
    """Manchester-like text with a `{}` for each part. The text is empty if the node is no expression."""
    for predicate, (opening, separator, closing) in _LISTS.items():
        for head in read.objects(concept, predicate):
            items = read.items(head)
            if items is not None:
                return opening + separator.join(["{}"] * len(items)) + closing, tuple(items)
    for predicate in _COMPLEMENTS:
        for operand in read.objects(concept, predicate):
            return "(not {})", (operand,)
    for base in read.objects(concept, owl("onDatatype")):
        return "{}[...]", (base,)
    for name in read.objects(concept, ON_PROPERTY):
        role = read.role(name)
        if role is None:
            continue
        start = "(inverse {} " if role.backwards else "({} "
        for predicate, word in (_PLAIN_RESTRICTIONS | _OTHER_RESTRICTIONS).items():
            for part in read.objects(concept, predicate):
                parts = [] if word == "Self" else [part]
                parts += read.objects(concept, owl("onClass")) + read.objects(concept, owl("onDataRange"))
                return start + word + " {}" * len(parts) + ")", (role.property, *parts)
    return "", ()
