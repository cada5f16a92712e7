"""The forms of class expression, and the words for each."""

from typing import Final

from pyoxigraph import BlankNode, Literal

from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Expression
from owlk_store.constraints.terms import ON_PROPERTY, owl

_PLAIN_RESTRICTIONS: Final = {owl("someValuesFrom"): "some", owl("hasValue"): "value"}
OTHER_RESTRICTIONS: Final = {
    owl("allValuesFrom"): "only",
    owl("minCardinality"): "min",
    owl("maxCardinality"): "max",
    owl("cardinality"): "exactly",
    owl("minQualifiedCardinality"): "min",
    owl("maxQualifiedCardinality"): "max",
    owl("qualifiedCardinality"): "exactly",
    owl("hasSelf"): "Self",
}
COMPLEMENTS: Final = (owl("complementOf"), owl("datatypeComplementOf"))
LISTS: Final = {
    owl("intersectionOf"): ("(", " and ", ")"),
    owl("unionOf"): ("(", " or ", ")"),
    owl("disjointUnionOf"): ("(", " or ", ")"),
    owl("oneOf"): ("{{", ", ", "}}"),
}


def class_wording(read: SchemaReader, concept: BlankNode) -> Expression:
    """Manchester-like text for a node. It is empty if the node is no whole expression."""
    for predicate, (opening, separator, closing) in LISTS.items():
        for head in read.objects(concept, predicate):
            items = read.items(head)
            if items is not None and (predicate == owl("oneOf") or Literal not in map(type, items)):
                text = opening + separator.join(["{}"] * len(items)) + closing
                return Expression(text, tuple(items), () if predicate == owl("oneOf") else tuple(items))
    for predicate in COMPLEMENTS:
        for operand in read.objects(concept, predicate):
            return Expression("(not {})", (operand,), (operand,))
    for base in read.objects(concept, owl("onDatatype")):
        return Expression("{}[...]", (base,))
    for name in read.objects(concept, ON_PROPERTY):
        role = read.role(name)
        if role is None:
            continue
        start = "(inverse {} " if role.backwards else "({} "
        for predicate, word in (_PLAIN_RESTRICTIONS | OTHER_RESTRICTIONS).items():
            for part in read.objects(concept, predicate):
                parts = [] if word == "Self" else [part]
                parts += read.objects(concept, owl("onClass")) + read.objects(concept, owl("onDataRange"))
                text = start + word + " {}" * len(parts) + ")"
                return Expression(text, (role.property, *parts), () if word == "value" else tuple(parts))
    return Expression("")
