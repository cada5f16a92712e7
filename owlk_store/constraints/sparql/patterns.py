"""Graph patterns for the members of a concept and the values of a role, with the rules unfolded."""

from typing import Final, NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.rules import All, OneOf, Rule, Rules, Some, Typed
from owlk_store.constraints.sparql import literals
from owlk_store.constraints.sparql.text import Lines, Vocabulary, block, union, values
from owlk_store.constraints.terms import OWN, TYPE, VOCABULARIES, Node, Role, Term
from owlk_store.owl.immutable import immutable

#: The function that the store's own check gives Oxigraph, for the one spelling of a value.
VALUE_FUNCTION: Final = NamedNode(OWN + "value")
# Limits of the unfolding, beyond which people cannot read a query and some engines cannot parse it.
_MOST_TURNS: Final = 2
_DEEPEST: Final = 5
_MOST_PATTERNS: Final = 60

RECURSIVE: Final = (
    "The class or a property has a recursive or very large definition, which SPARQL cannot follow to its end."
    " This query follows it for a few steps. `owlk check` is exact."
)
UNNAMED: Final = "The schema mentions a blank node that a query cannot name. `owlk check` is exact."
JOINS: Final = (
    "An owl:oneOf with one member may make two names one individual, which this query does not see."
    " `owlk check` is exact."
)
DATA_RANGE: Final = "SPARQL can only approximate an OWL data range. `owlk check` is exact."


@immutable
class Style:
    """`aliases`: allow for owl:sameAs. `portable`: use nothing but standard SPARQL.

    `spellings`: allow for data that spells one value in several ways.
    """

    aliases: bool = True
    portable: bool = True
    spellings: bool = True


class _Place(NamedTuple):
    """Where the unfolding is. `assumed` concepts are those that would already settle the question here."""

    assumed: frozenset[Node] = frozenset()
    route: tuple[Node, ...] = ()

    def next_door(self) -> "_Place":
        return _Place(frozenset(), self.route)


class Patterns:
    """A pattern that can match nothing is None. `caveats` says where the patterns fall short."""

    def __init__(self, rules: Rules, facts: Facts, vocabulary: Vocabulary, style: Style) -> None:
        self.rules, self.facts, self.style = rules, facts, style
        self.variable, self.term = vocabulary.variable, vocabulary.term
        self.caveats: dict[str, None] = {JOINS: None} if rules.singletons else {}
        self._made = 0

    def members(self, concept: Node, individual: str) -> Lines | None:
        return self._members(concept, individual, _Place())

    def values(
        self, role: Role, individual: str, value: str, *, things: bool, spellings: bool
    ) -> Lines | None:
        """`things`: values may be individuals. `spellings`: they may be literals, spelt in several ways."""
        things, spellings = things and self.style.aliases, spellings and self.style.spellings
        name = self.variable("name") if self.style.aliases else individual
        written = self.variable("written") if things or spellings else value
        lines = self._edges(role, name, written, _Place())
        if lines is None:
            return None
        lines = lines + self._identify(name, individual)
        if things:
            thing = self.variable("thing") if spellings else value
            lines += self._identify(written, thing)
        if spellings:
            lines += self._spell(written, value, thing if things else written)
        return self._enclose(lines, individual, value)

    def _members(self, concept: Node, individual: str, place: _Place) -> Lines | None:
        if concept in place.assumed:
            return None
        self._made += 1
        definition = self.rules.definition(concept)
        rules = [rule for rule in definition.rules if rule.head not in place.assumed]
        too_far = len(place.route) >= _DEEPEST or self._made > _MOST_PATTERNS
        if rules and (too_far or place.route.count(concept) >= _MOST_TURNS):
            self.caveats[RECURSIVE] = None
            rules = []
        steps = [rule for rule in rules if isinstance(rule, Some) and self._is_step(rule, concept)]
        if not steps:
            return self._unfold(concept, rules, individual, place)
        # C ≡ A ⊔ ∃R.C holds wherever a path of R leads to an A.
        start, name = self.variable("start"), self.variable("name")
        rules = [rule for rule in definition.rules if rule not in steps]
        base = self._unfold(concept, rules, start, place.next_door())
        if base is None:
            return None
        stated = [each for step in steps for each in self.rules.sources(step.role).stated]
        path = "|".join(dict.fromkeys("^" * (not backwards) + self.term(p) for p, backwards in stated))
        spread = f"{start} ({path}|{self._same_as()[1:-1]})* {name} . FILTER(!isLiteral({name}))"
        return self._enclose([*base, spread, *self._identify(name, individual)], individual)

    def _is_step(self, rule: Some, concept: Node) -> bool:
        """Whether a property path can follow the rule. The store's own check is faster without one."""
        if rule.filler is None or not self.style.portable or not self.style.aliases:
            return False
        sources, definition = self.rules.sources(rule.role), self.rules.definition
        returns = rule.filler in definition(concept).classes and concept in definition(rule.filler).classes
        return returns and bool(sources.stated) and not sources.given and not sources.received

    def _unfold(self, concept: Node, rules: list[Rule], individual: str, place: _Place) -> Lines | None:
        name = self.variable("name") if self.style.aliases else individual
        classes = [each for each in self.rules.definition(concept).classes if each not in place.assumed]
        inside = _Place(place.assumed.union(classes), (*place.route, concept))
        ways = [*self._stated(classes, name), *(self._by_rule(rule, name, inside) for rule in rules)]
        found = [way for way in ways if way]
        return self._enclose(union(found) + self._identify(name, individual), individual) if found else None

    def _stated(self, classes: list[Node], name: str) -> list[Lines | None]:
        named = [self.term(each) for each in classes if isinstance(each, NamedNode)]
        ways: list[Lines | None] = []
        if len(named) == 1:
            ways.append([f"{name} a {named[0]} ."])
        elif named:
            variable = self.variable("class")
            ways.append([*values(variable, named), f"{name} a {variable} ."])
        # An assertion such as `:x a [ … ]` cannot be matched, since its class has no name.
        unnamed = (each for each in classes if isinstance(each, BlankNode))
        ways.append(
            self._listed(name, [x for each in unnamed for x in self.facts.neighbours(each, TYPE, True)])
        )
        return ways

    def _listed(self, name: str, members: list[Term]) -> Lines | None:
        named = [
            self.term(each) for each in members if not isinstance(each, Literal) and self._can_name(each)
        ]
        return values(name, sorted(set(named))) if named else None

    def _can_name(self, term: Term) -> bool:
        if not isinstance(term, NamedNode | Literal):
            self.caveats[UNNAMED] = None
        return isinstance(term, NamedNode | Literal)

    def _by_rule(self, rule: Rule, name: str, place: _Place) -> Lines | None:
        if isinstance(rule, All):
            parts = [self._members(operand, name, place) for operand in rule.operands]
            return None if None in parts else [line for part in parts for line in part or ()]
        if isinstance(rule, OneOf):
            return self._listed(name, list(rule.members))
        if isinstance(rule, Some):
            return self._restriction(rule, name, place)
        if isinstance(rule, Typed):
            kind = self.variable("class")
            tests = [f'  && !STRSTARTS(STR({kind}), "{namespace}")' for namespace in VOCABULARIES]
            return [f"{name} a {kind} .", f"FILTER(isBlank({kind}) || isIRI({kind})", *tests, ")"]
        return None

    def _restriction(self, rule: Some, name: str, place: _Place) -> Lines | None:
        other = self.variable("other")
        lines = self._edges(rule.role, name, other, place)
        if lines is None or (rule.value is not None and not self._can_name(rule.value)):
            return None
        if isinstance(rule.value, Literal):
            value = self.variable("value")
            test = f"FILTER(sameTerm({value}, {self.term(rule.value)}))"
            return block("{", [*lines, *self._spell(other, value, other), test])
        if rule.value is not None:
            if self.style.aliases:
                return [f"{self.term(rule.value)} {self._same_as()}* {other} .", *lines]
            return [*values(other, [self.term(rule.value)]), *lines]
        if rule.filler is None:
            return lines
        if literals.is_data_range(self.rules, rule.filler):
            self.caveats[DATA_RANGE] = None
            value = self.variable("value")
            test = literals.in_data_range(self.rules, rule.filler, value, self.term)
            return block("{", [*lines, *self._spell(other, value, other), f"FILTER({test})"])
        neighbour = self.variable("neighbour") if self.style.aliases else other
        filler = self._members(rule.filler, neighbour, place.next_door())
        if filler is None:
            return None
        return [*self._enclose(lines + self._identify(other, neighbour), name, neighbour), *filler]

    def _edges(self, role: Role, name: str, value: str, place: _Place) -> Lines | None:
        sources = self.rules.sources(role)
        ways = []
        for predicate, backwards in sources.stated:
            if backwards:
                ways.append([f"{value} {self.term(predicate)} {name} . FILTER(!isLiteral({name}))"])
            else:
                ways.append([f"{name} {self.term(predicate)} {value} ."])
        for supplies, member, constant, where in (
            (sources.given, name, value, place),
            (sources.received, value, name, place.next_door()),
        ):
            for supply in supplies:
                members = self._members(supply.concept, member, where)
                if members is not None and self._can_name(supply.value):
                    ways.append(block("{", [*members, f"BIND({self.term(supply.value)} AS {constant})"]))
        return union(ways) if ways else None

    def _same_as(self) -> str:
        return "(" + "|".join(f"{term}|^{term}" for term in map(self.term, self.rules.same_as())) + ")"

    def _identify(self, name: str, individual: str) -> Lines:
        """Binds `individual` to the last of the names that owl:sameAs joins to `name`."""
        if not self.style.aliases:
            return []
        alias, last = self.variable("alias"), self.variable("last")
        select = f"SELECT {name} (MAX({alias}) AS {last})"
        where = f"WHERE {{ {name} {self._same_as()}+ {alias} }} GROUP BY {name}"
        # IRI() is for engines whose MAX gives a string.
        return [
            f"OPTIONAL {{ {select}",
            f"           {where} }}",
            f"BIND(COALESCE(IRI({last}), {last}, {name}) AS {individual})",
        ]

    def _spell(self, written: str, value: str, fallback: str) -> Lines:
        if not self.style.spellings:
            return [f"BIND({fallback} AS {value})"]
        if self.style.portable:
            self.caveats[literals.VALUE_CAVEAT] = None
            return literals.one_spelling(written, value, fallback)
        return [f"BIND(IF(isLiteral({written}), {VALUE_FUNCTION}({written}), {fallback}) AS {value})"]

    def _enclose(self, lines: Lines, *variables: str) -> Lines:
        if len(lines) == 1 and "FILTER" not in lines[0]:
            return lines
        return block(f"{{ SELECT DISTINCT {' '.join(variables)} WHERE {{", lines, "} }")
