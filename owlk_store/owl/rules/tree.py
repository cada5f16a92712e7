"""The syntax tree of rules. A constant is a pyoxigraph term. Places and wording take no part in equality."""

from collections.abc import Iterator
from typing import Any, Final, NamedTuple

from pyoxigraph import Literal, NamedNode

from owlk_store.errors import InputError
from owlk_store.owl.vocabulary import RDF

TYPE: Final = NamedNode(RDF + "type")
#: `{X}` in a message stands for the value of X.
PLACEHOLDER: Final = r"\{([^\W\d_]\w*)\}"


class Place(NamedTuple):
    """Where something is written."""

    source: str = "<data>"
    line: int = 1
    column: int = 1

    def error(self, reason: str) -> InputError:
        return InputError(f"{self.source}, line {self.line}, column {self.column}: {reason}")


NOWHERE: Final = Place()


class _Part:
    __match_args__: tuple[str, ...] = ()
    place: Place
    _hash = 0

    def _parts(self) -> tuple[Any, ...]:
        return tuple([getattr(self, field) for field in self.__match_args__])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Part) and type(other) is type(self) and self._parts() == other._parts()

    def __hash__(self) -> int:
        self._hash = self._hash or hash(self._parts())
        return self._hash

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._parts()))})"

    @property
    def line(self) -> int:
        return self.place.line

    @property
    def column(self) -> int:
        return self.place.column


class Variable(_Part):
    """Each `_` of a rule is a variable of its own: `_1`, `_2` and so on."""

    __match_args__ = ("name",)

    def __init__(self, name: str, place: Place = NOWHERE) -> None:
        self.name, self.place = name, place
        self.anonymous = name.startswith("_")


Constant = NamedNode | Literal
Argument = Variable | NamedNode | Literal


class Arithmetic(_Part):
    """`operator` is one of + - * /. `-X` is read as `0 - X`."""

    __match_args__ = ("operator", "left", "right")

    def __init__(
        self, operator: str, left: "Expression", right: "Expression", place: Place = NOWHERE
    ) -> None:
        self.operator, self.left, self.right, self.place = operator, left, right, place
        self.depth: int = 1 + max(side.depth if isinstance(side, Arithmetic) else 0 for side in (left, right))


Expression = Variable | NamedNode | Literal | Arithmetic


class Atom(_Part):
    """A class (one argument) or a property (two) if `predicate` is an IRI, else a helper predicate."""

    __match_args__ = ("predicate", "arguments", "negated", "asserted")

    def __init__(
        self,
        predicate: NamedNode | str,
        arguments: tuple[Argument, ...],
        negated: bool = False,
        asserted: bool = False,
        place: Place = NOWHERE,
    ) -> None:
        self.predicate, self.arguments, self.place = predicate, arguments, place
        self.negated, self.asserted = negated, asserted
        self.is_helper = isinstance(predicate, str)

    @property
    def triple(self) -> tuple[Argument, NamedNode, Argument]:
        """The pattern that a class or a property stands for: `C(X)` is `X rdf:type C`."""
        assert isinstance(self.predicate, NamedNode)
        if len(self.arguments) == 1:
            return self.arguments[0], TYPE, self.predicate
        return self.arguments[0], self.predicate, self.arguments[1]


class Comparison(_Part):
    """`operator` is one of = != < <= > >=."""

    __match_args__ = ("operator", "left", "right")

    def __init__(self, operator: str, left: Expression, right: Expression, place: Place = NOWHERE) -> None:
        self.operator, self.left, self.right, self.place = operator, left, right, place


class Assignment(_Part):
    """`X = expression`, where nothing else binds X. It fails on a type error."""

    __match_args__ = ("variable", "expression")

    def __init__(self, variable: Variable, expression: Expression, place: Place = NOWHERE) -> None:
        self.variable, self.expression, self.place = variable, expression, place


class Cardinality(_Part):
    """`cardinality(S, N)`. Nothing else binds `count`, and one positive atom binds `set`."""

    __match_args__ = ("set", "count")

    def __init__(self, set: Variable, count: Variable, place: Place = NOWHERE) -> None:
        self.set, self.count, self.place = set, count, place


Condition = Atom | Comparison | Assignment | Cardinality


def variables_of(part: Condition | Expression) -> Iterator[Variable]:
    """Each occurrence of a variable, from left to right."""
    waiting: list[object] = [part]
    while waiting:
        match waiting.pop():
            case Variable() as variable:
                yield variable
            case Atom(_, arguments):
                waiting += reversed(arguments)
            case Comparison(_, left, right) | Arithmetic(_, left, right):
                waiting += [right, left]
            case Assignment(first, second) | Cardinality(first, second):
                waiting += [second, first]


class Rule(_Part):
    """A constraint if `head` is None, else a rule of a helper predicate. A fact has an empty body.

    In a `Program` the body can be run from left to right: the positive atoms, then the cardinalities,
    the assignments, the comparisons and the negated atoms. `group` is the position of `<X>` in the head.
    """

    __match_args__ = ("head", "body", "group", "name", "severity", "message")

    def __init__(
        self,
        head: Atom | None,
        body: tuple[Condition, ...],
        group: int | None = None,
        name: str = "",
        severity: str = "error",
        message: str | None = None,
        text: str = "",
        place: Place = NOWHERE,
        sets: frozenset[str] = frozenset(),
        context: tuple[tuple[str, str], ...] = (),
    ) -> None:
        self.head, self.body, self.group, self.place = head, body, group, place
        self.name, self.severity, self.message = name, severity, message
        #: The statement as it was written, and the declarations that it relies on.
        self.text, self.context = text, context
        #: The variables that stand for sets. They occur in one positive atom, and in cardinalities.
        self.sets = sets
        named = (each.name for part in body for each in variables_of(part) if not each.anonymous)
        #: The named variables other than sets. A binding of these is one violation.
        self.variables = tuple(name for name in dict.fromkeys(named) if name not in sets)
        self.atoms = tuple(part for part in body if isinstance(part, Atom))

    def changed(self, **changes: Any) -> "Rule":
        fields = (*self.__match_args__, "text", "place", "sets", "context")
        return Rule(**{field: getattr(self, field) for field in fields} | changes)
