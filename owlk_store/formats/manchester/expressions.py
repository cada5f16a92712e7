"""Trees as class expressions, data ranges and property expressions.

    expressions = Expressions(words)
    node = parse_expression("hasAge some xsd:integer[> 17]")
    expressions.kinds.declare(m.DataProperty, iri)           # first, every declaration
    expressions.observe(node, OBJECT)                        # then every use
    expressions.class_expression(node)

Each step raises `Fault`, with an offset in the text of the node.
"""

from collections.abc import Sequence
from typing import Any, Final

from owlk_store.formats.manchester.kinds import DATA, OBJECT, Clue, Kinds
from owlk_store.formats.manchester.tree import COUNTS, Node
from owlk_store.formats.manchester.words import SHORT_DATATYPES, Words, bare_literal, expected
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import LITERAL, NOTHING, OWL, RDF, THING, XSD

FACETS: Final = {
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    "langRange": RDF + "langRange",
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern")},
}
_FACETS: Final = FACETS | {
    "≥": FACETS[">="],
    "≤": FACETS["<="],
    "langPattern": FACETS["langRange"],
    **{name: XSD + name for name in ("totalDigits", "fractionDigits")},
}
#: Built-in classes and datatypes that need no prefix, unless the text declares its own of that name.
SHORT_TYPES: Final = SHORT_DATATYPES | {
    "Thing": THING,
    "Nothing": NOTHING,
    "Literal": LITERAL,
    "PlainLiteral": RDF + "PlainLiteral",
    **{name: OWL + name for name in ("real", "rational")},
    **{name: XSD + name for name in ("boolean", "double", "int", "long", "short", "byte", "anyURI")},
    **{name: XSD + name for name in ("dateTime", "dateTimeStamp", "positiveInteger", "negativeInteger")},
    **{name: XSD + name for name in ("nonNegativeInteger", "nonPositiveInteger")},
}
#: For each operator, its type on the side of objects and on that of data.
OPERATORS: Final[dict[str, tuple[Any, Any]]] = {
    "and": (m.ObjectIntersectionOf, m.DataIntersectionOf),
    "or": (m.ObjectUnionOf, m.DataUnionOf),
    "not": (m.ObjectComplementOf, m.DataComplementOf),
    "some": (m.ObjectSomeValuesFrom, m.DataSomeValuesFrom),
    "only": (m.ObjectAllValuesFrom, m.DataAllValuesFrom),
    "value": (m.ObjectHasValue, m.DataHasValue),
    "min": (m.ObjectMinCardinality, m.DataMinCardinality),
    "max": (m.ObjectMaxCardinality, m.DataMaxCardinality),
    "exactly": (m.ObjectExactCardinality, m.DataExactCardinality),
}
_CONNECTIVES: Final = ("and", "or", "not")
_RESTRICTIONS: Final = frozenset(("some", "only", "value", "Self", "onlysome", "never", "always", *COUNTS))
_TITLES: Final = {
    "property": ("an object property", "a data property"),
    "type": ("a class", "a datatype"),
}


class Undecided(Fault):
    """Nothing tells the side of a name."""


class Expressions:
    """With `older`, as in the Structured Ontology Format, `p-` is the inverse of `p`, and a name is on the
    side of objects unless something puts it on that of data.
    """

    def __init__(self, words: Words, *, older: bool = False) -> None:
        self.words = words
        self.kinds = Kinds()
        self._older = older

    # What a use tells

    def observe(self, node: Node, *others: Clue) -> None:
        """Learn from a class expression or a data range that is on the same side as `others`."""
        waiting = [(node, list(others))]
        while waiting:
            node, clues = waiting.pop()
            restrictions: list[Node] = []
            self.kinds.link(clues + self.type_clues(node, restrictions))
            for one in restrictions:
                clues, fillers = self._restriction_clues(one)
                waiting += [(filler, clues) for filler in fillers]
                if not fillers:
                    self.kinds.link(clues)

    def type_clues(self, node: Node, restrictions: list[Node] | None = None) -> list[Clue]:
        """What tells the side of a class expression or a data range. Its restrictions are not entered."""
        clues: list[Clue] = []
        waiting = [node]
        for one in waiting:  # which grows
            if one.kind in _CONNECTIVES:
                waiting += one.parts
            elif one.kind == "set":
                clues += [clue for member in one.parts for clue in self.value_clues(member)]
            elif one.kind == "facets":
                clues += DATA, ("type", self._type(one.parts[0]))
            elif one.kind in _RESTRICTIONS:
                clues.append(OBJECT)
                if restrictions is not None:
                    restrictions.append(one)
            else:
                clues.append(("type", self._type(one)))
        return clues

    def property_clues(self, node: Node) -> list[Clue]:
        iri, inversions = self._property(node)
        return [("property", iri), OBJECT] if inversions else [("property", iri)]

    @staticmethod
    def value_clues(node: Node) -> list[Clue]:
        return [DATA if node.kind == "string" or bare_literal(node.text) else OBJECT]

    def _restriction_clues(self, node: Node) -> tuple[list[Clue], Sequence[Node]]:
        clues, fillers = self.property_clues(node.parts[0]), node.parts[1:]
        if node.kind == "value":
            return clues + self.value_clues(fillers[0]), ()
        return ([*clues, OBJECT], ()) if self._is_self(node) else (clues, fillers)

    def _is_self(self, node: Node) -> bool:
        """`p some Self` is an older spelling of `p Self`."""
        if node.kind == "some" and node.parts[1].text == "Self":
            return not self._is_own(node.parts[1])
        return node.kind == "Self"

    def _is_own(self, node: Node) -> bool:
        return "" in self.words.prefixes and bool(self.kinds.declared(("type", self.words.iri(node))))

    def _type(self, node: Node) -> str:
        if node.text in SHORT_TYPES and not self._is_own(node):
            return SHORT_TYPES[node.text]
        return self.words.iri(node, "a class expression or a data range")

    def _property(self, node: Node) -> tuple[str, int]:
        """The name, and how often it is inverted."""
        inversions = 0
        while node.kind == "inverse":
            node, inversions = node.parts[0], inversions + 1
        if self._older and len(node.text) > 1 and node.text.endswith("-"):
            node, inversions = node._replace(text=node.text[:-1]), inversions + 1
        return self.words.iri(node, "a property"), inversions

    def side(self, clues: list[Clue], node: Node) -> int:
        """The side of the first clue that has just one."""
        for clue in clues:
            if (sides := self.kinds.sides(clue)) in (OBJECT, DATA):
                return sides
        if self._older:
            return OBJECT
        role, iri = next((str(clue[0]), clue[1]) for clue in clues if not isinstance(clue, int))
        first, second = _TITLES[role]
        frames = "ObjectProperty: or DataProperty:" if role == "property" else "Class: or Datatype:"
        if self.kinds.sides((role, iri)):
            raise Fault(f"<{iri}> is both {first} and {second}, and here it could be either", node.offset)
        message = f"nothing tells whether <{iri}> is {first} or {second}. Declare it with {frames}"
        raise Undecided(message, node.offset)

    def _checked(self, role: str, iri: str, side: int, node: Node) -> str:
        sides = self.kinds.declared((role, iri))
        if sides and not sides & side:
            wanted, found = _TITLES[role][side - 1], _TITLES[role][sides - 1]
            raise Fault(f"expected {wanted}, found {node.text or f'<{iri}>'}, which is {found}", node.offset)
        if not sides and self.kinds.sides((role, iri)) == OBJECT | DATA:
            first, second = _TITLES[role]
            raise Fault(f"<{iri}> is not declared, and is used both as {first} and as {second}", node.offset)
        return iri

    # Building

    def property(self, node: Node, side: int | None = None) -> Any:
        """A property expression of the given side, or of whichever it has."""
        iri, inversions = self._property(node)
        side = side or (OBJECT if inversions else self.side(self.property_clues(node), node))
        if side == DATA and inversions:
            raise expected("a data property", node)
        self._checked("property", iri, side, node)
        if side == DATA:
            return m.DataProperty(iri)
        return m.ObjectInverseOf(m.ObjectProperty(iri)) if inversions % 2 else m.ObjectProperty(iri)

    def class_expression(self, node: Node) -> m.ClassExpression:
        built: m.ClassExpression = self.build(node, OBJECT)
        return built

    def data_range(self, node: Node) -> m.DataRange:
        built: m.DataRange = self.build(node, DATA)
        return built

    def value(self, node: Node, side: int) -> Any:
        return self.words.individual(node) if side == OBJECT else self.words.literal(node)

    def build(self, node: Node, side: int) -> Any:
        """A class expression or a data range, according to the side."""
        kind, data = node.kind, side == DATA
        if kind == "word":
            return (m.Datatype if data else m.Class)(self._checked("type", self._type(node), side, node))
        if kind == "not":
            return OPERATORS[kind][data](self.build(node.parts[0], side))
        if kind in _CONNECTIVES:
            return OPERATORS[kind][data](tuple([self.build(part, side) for part in node.parts]))
        if kind == "set":
            members = tuple([self.value(part, side) for part in node.parts])
            return m.DataOneOf(members) if data else m.ObjectOneOf(members)
        if kind == "facets" and data:
            pairs = zip(node.parts[1::2], node.parts[2::2], strict=True)
            facets = tuple([(self._facet(name), self.words.literal(value)) for name, value in pairs])
            return m.DatatypeRestriction(self.build(node.parts[0], DATA), facets)
        if kind in _RESTRICTIONS and not data:
            return self._restriction(node)
        raise expected("a data range" if data else "a class expression", node)

    def _facet(self, node: Node) -> str:
        if node.text not in _FACETS and ":" not in node.text:
            raise expected(f"a facet ({', '.join(FACETS)})", node)
        return _FACETS.get(node.text) or self.words.iri(node)

    def _restriction(self, node: Node) -> Any:
        kind, first = node.kind, node.parts[0]
        if self._is_self(node):
            return m.ObjectHasSelf(self.property(first, OBJECT))
        clues, fillers = self._restriction_clues(node)
        if self.kinds.sides(clues[0]) not in (OBJECT, DATA):
            clues += [clue for filler in fillers for clue in self.type_clues(filler)]
        side = self.side(clues, first)
        prop, data = self.property(first, side), side == DATA
        if kind == "value":
            return OPERATORS[kind][data](prop, self.value(node.parts[1], side))
        built = [self.build(one, side) for one in fillers] or [
            m.Datatype(LITERAL) if data else m.Class(THING)
        ]
        if kind == "onlysome":
            union = OPERATORS["or"][data](tuple(built)) if built[1:] else built[0]
            some = [OPERATORS["some"][data](prop, one) for one in built]
            return m.ObjectIntersectionOf((*some, OPERATORS["only"][data](prop, union)))
        if kind in COUNTS or kind == "never":
            return OPERATORS[kind if node.text else "max"][data](int(node.text or 0), prop, built[0])
        return OPERATORS["some" if kind == "always" else kind][data](prop, built[0])
