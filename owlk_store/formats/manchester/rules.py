"""The atoms of a `Rule:`, as the OWL API writes them."""

from collections.abc import Iterable
from typing import Any, Final

from owlk_store.formats.manchester.expressions import Expressions
from owlk_store.formats.manchester.kinds import DATA, OBJECT, Clue
from owlk_store.formats.manchester.tree import Item, Node
from owlk_store.formats.scanning import Fault
from owlk_store.owl.to_rdf.extras import Atom, Rule, Variable

_SWRLB: Final = "http://www.w3.org/2003/11/swrlb#"
_LIBRARIES: Final = (_SWRLB, "http://swrl.stanford.edu/ontologies/built-ins/", "http://sqwrl.stanford.edu/")
#: The namespace of a variable that is written `?x`.
VARIABLES: Final = "urn:swrl:var#"
EQUALITIES: Final = {"SameAs": "SameIndividualAtom", "DifferentFrom": "DifferentIndividualsAtom"}
_EQUALITIES: Final = {word.lower(): kind for word, kind in EQUALITIES.items()}
#: The built-ins of SWRL for comparisons, numbers and strings, which the OWL API writes with no prefix.
_SHORT_BUILT_INS: Final = frozenset(
    (
        *("equal", "notEqual", "lessThan", "lessThanOrEqual", "greaterThan", "greaterThanOrEqual", "add"),
        *("subtract", "multiply", "divide", "integerDivide", "mod", "pow", "unaryPlus", "unaryMinus", "abs"),
        *("ceiling", "floor", "round", "roundHalfToEven", "sin", "cos", "tan", "booleanNot", "stringConcat"),
        *("stringEqualIgnoreCase", "substring", "stringLength", "normalizeSpace", "upperCase", "lowerCase"),
        *("translate", "contains", "containsIgnoreCase", "startsWith", "endsWith", "substringBefore"),
        *("substringAfter", "matches", "replace", "tokenize"),
    )
)


def is_plainly_built_in(iri: str, arguments: int) -> bool:
    """Whether an atom could not be taken for that of a datatype or a property."""
    return arguments > 2 or iri.startswith(_LIBRARIES)


class Rules:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions
        self._words = expressions.words
        self._kinds = expressions.kinds

    def observe(self, item: Item) -> None:
        expressions, link, data = self._expressions, self._kinds.link, self._data_variables(item)
        for atom in _atoms(item):
            predicate, *arguments = atom.parts
            clues = [self._clue(item, argument) for argument in arguments]
            if self._equality(atom):
                link([OBJECT, *clues])
            elif self._built_in(atom, data):
                link([DATA, *clues])
            elif len(arguments) == 1:
                expressions.observe(predicate, *clues)
            else:
                link([OBJECT, clues[0]])
                link([*expressions.property_clues(predicate), clues[1]])

    def build(self, item: Item) -> Rule:
        data = self._data_variables(item)
        body, head = (tuple([self._atom(item, atom, data) for atom in side.parts]) for side in item.parts)
        return Rule(body, head)

    def _atom(self, item: Item, atom: Node, data: set[str]) -> Atom:
        expressions, (predicate, *arguments) = self._expressions, atom.parts
        last = self._clue(item, arguments[-1])
        if kind := self._equality(atom):
            return Atom(kind, None, self._arguments(arguments, [OBJECT, OBJECT]))
        if iri := self._built_in(atom, data):
            return Atom("BuiltinAtom", iri, self._arguments(arguments, [DATA] * len(arguments)))
        if len(arguments) == 1:
            side = expressions.side([*expressions.type_clues(predicate), last], predicate)
            kind = "ClassAtom" if side == OBJECT else "DataRangeAtom"
            return Atom(kind, expressions.build(predicate, side), self._arguments(arguments, [side]))
        if len(arguments) > 2:
            raise Fault("expected two arguments: only a built-in takes more", arguments[2].offset)
        side = expressions.side([*expressions.property_clues(predicate), last], predicate)
        kind = "IndividualPropertyAtom" if side == OBJECT else "DatavaluedPropertyAtom"
        return Atom(kind, expressions.property(predicate, side), self._arguments(arguments, [OBJECT, side]))

    def _arguments(self, nodes: Iterable[Node], sides: list[int]) -> tuple[Any, ...]:
        return tuple(
            self._variable(node) if node.text[0] == "?" else self._expressions.value(node, side)
            for node, side in zip(nodes, sides, strict=True)
        )

    def _variable(self, node: Node) -> Variable:
        name = node.text[1:]
        return Variable(self._words.iri(node._replace(text=name if ":" in name else f"<{VARIABLES}{name}>")))

    def _clue(self, item: Item, argument: Node) -> Clue:
        if argument.text[0] == "?":
            return "variable", self._variable(argument).iri, item.parts[0].offset
        return self._expressions.value_clues(argument)[0]

    def _data_variables(self, item: Item) -> set[str]:
        """Those that a declared data property binds."""
        return {
            atom.parts[2].text
            for atom in _atoms(item)
            if len(atom.parts) == 3 and self._declared(atom) == DATA
        }

    def _declared(self, atom: Node) -> int:
        """The sides on which the predicate is declared, in the role that its arguments give it."""
        predicate = atom.parts[0]
        if predicate.kind != "word" or len(atom.parts) > 3:
            return 0
        if ":" not in predicate.text and "" not in self._words.prefixes:
            return 0
        if predicate.text.startswith("swrlb:") and "swrlb" not in self._words.prefixes:
            return 0
        return self._kinds.declared(
            ("type" if len(atom.parts) == 2 else "property", self._words.iri(predicate))
        )

    def _equality(self, atom: Node) -> str | None:
        kind = _EQUALITIES.get(atom.parts[0].text.lower())
        return kind if kind and len(atom.parts) == 3 and not self._declared(atom) else None

    def _built_in(self, atom: Node, data: set[str]) -> str | None:
        predicate, *arguments = atom.parts
        if predicate.kind != "word" or self._declared(atom):
            return None
        text = predicate.text
        if text in _SHORT_BUILT_INS or (text.startswith("swrlb:") and "swrlb" not in self._words.prefixes):
            return _SWRLB + text.removeprefix("swrlb:")
        iri, first = self._words.iri(predicate), arguments[0]
        of_data = first.text in data or self._expressions.value_clues(first) == [DATA]
        return iri if is_plainly_built_in(iri, len(arguments)) or (of_data and arguments[1:]) else None


def _atoms(item: Item) -> list[Node]:
    return [atom for side in item.parts for atom in side.parts]
