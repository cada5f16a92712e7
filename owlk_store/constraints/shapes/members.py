"""Who is in the class of a key: as SHACL's targets, which may be too many, and as a test in SPARQL.

SHACL forbids `VALUES` and restricts sub-queries, so the patterns of `sparql/` cannot serve.
"""

import re
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.rules import All, OneOf, Rule, Rules, Some, Typed
from owlk_store.constraints.sparql import literals
from owlk_store.constraints.sparql.text import Vocabulary
from owlk_store.constraints.terms import TYPE, VOCABULARIES, Node, Role, Term, owl

_MOST_TURNS: Final = 2
_DEEPEST: Final = 4
_MOST_TESTS: Final = 40
#: pySHACL looks for the forbidden keywords with patterns that these endings of a name would match too.
_LIKE_A_KEYWORD: Final = re.compile(r"(?i)(inus|ervice|values|select|\Was)$")

RECURSIVE: Final = "the instances that only a long way through a recursive or very large definition leads to"
UNNAMED: Final = "the blank nodes that the schema names as instances or values"
SUPPLIED: Final = "the values that only an owl:hasValue gives"
DATA_RANGE: Final = "the exact bounds of a data range in its class"


class Members:
    """`aliases`: allow for owl:sameAs at each step. `shortfalls` says what the results do not cover."""

    def __init__(self, rules: Rules, facts: Facts, vocabulary: Vocabulary, aliases: bool) -> None:
        self._rules, self._facts, self._vocabulary = rules, facts, vocabulary
        self.aliases = aliases
        self.shortfalls: dict[str, None] = {}
        self._made = 0
        self.same = "(" + "|".join(f"{p}|^{p}" for p in map(self.term, rules.same_as())) + ")*"

    def term(self, term: Term) -> str:
        text = self._vocabulary.term(term)
        return str(term) if _LIKE_A_KEYWORD.search(text) else text

    def path(self, role: Role) -> str:
        """From an individual to its values."""
        steps = ["^" * backwards + self.term(p) for p, backwards in self._rules.sources(role).stated]
        path = steps[0] if len(steps) == 1 else f"({'|'.join(steps)})"
        return f"{self.same}/{path}/{self.same}" if self.aliases else path

    def targets(self, concept: Node) -> tuple[dict[tuple[str, Term], None], bool]:
        """Target properties of SHACL with their values, and whether they give the instances and no more."""
        targets: dict[tuple[str, Term], None] = {}
        exact, concepts = not self.aliases, [concept]
        for each in concepts:  # which grows
            definition = self._rules.definition(each)
            targets |= {("targetClass", c): None for c in definition.classes if isinstance(c, NamedNode)}
            targets |= {("targetNode", member): None for member in self._listed(each)}
            for rule in definition.rules:
                if isinstance(rule, All):
                    concepts += [operand for operand in rule.operands if operand not in concepts]
                elif isinstance(rule, Typed):
                    targets["targetSubjectsOf", TYPE] = None
                elif isinstance(rule, Some):
                    for name, backwards in self._rules.sources(rule.role).stated:
                        targets["targetObjectsOf" if backwards else "targetSubjectsOf", name] = None
                        exact &= not backwards or self._facts.has(name, TYPE, owl("ObjectProperty"))
                is_domain = isinstance(rule, Some) and rule.filler is None and rule.value is None
                exact &= is_domain or isinstance(rule, OneOf)
        return targets, exact

    def test(self, concept: Node, variable: str) -> str:
        """An expression that is true if the variable is bound to an instance."""
        self._made = 0
        return self._test(concept, variable, frozenset(), ())

    def _test(self, concept: Node, variable: str, assumed: frozenset[Node], route: tuple[Node, ...]) -> str:
        """`assumed` concepts are those that would already settle the question for this variable."""
        if concept in assumed:
            return "false"
        self._made += 1
        definition = self._rules.definition(concept)
        rules = [
            rule for rule in definition.rules if rule.head not in assumed and not isinstance(rule, OneOf)
        ]
        if rules and (
            len(route) >= _DEEPEST or self._made > _MOST_TESTS or route.count(concept) >= _MOST_TURNS
        ):
            self.shortfalls[RECURSIVE] = None
            rules = []
        ways = []
        if classes := [each for each in definition.classes if isinstance(each, NamedNode)]:
            ways.append(self._leads_to(variable, self._from_any_name("rdf:type/rdfs:subClassOf*"), classes))
        if listed := self._listed(concept):
            names = f"{variable} IN ({', '.join(map(self.term, listed))})"
            ways.append(self._leads_to(variable, self.same, listed) if self.aliases else names)
        inside = assumed.union(definition.classes)
        ways += [self._by_rule(rule, variable, inside, (*route, concept)) for rule in rules]
        return "\n  || ".join(way for way in ways if way != "false") or "false"

    def _by_rule(self, rule: Rule, variable: str, assumed: frozenset[Node], route: tuple[Node, ...]) -> str:
        if isinstance(rule, All):
            parts = [self._test(operand, variable, assumed, route) for operand in rule.operands]
            return "false" if "false" in parts else " && ".join(f"({part})" for part in parts)
        if isinstance(rule, Typed):
            kind = self._vocabulary.variable("class")
            own = " && ".join(f'!STRSTARTS(STR({kind}), "{namespace}")' for namespace in VOCABULARIES)
            types = f"{variable} {self._from_any_name('rdf:type')} {kind}"
            return f"EXISTS {{ {types} FILTER(isBlank({kind}) || isIRI({kind}) && {own}) }}"
        if not isinstance(rule, Some):
            return "false"
        sources = self._rules.sources(rule.role)
        if any(supply.concept not in assumed for supply in sources.given) or sources.received:
            self.shortfalls[SUPPLIED] = None
        if not sources.stated or (rule.value is not None and not self._can_name(rule.value)):
            return "false"
        if isinstance(rule.value, NamedNode):
            return self._leads_to(variable, self.path(rule.role), [rule.value])
        other = self._vocabulary.variable("neighbour")
        edge = f"{variable} {self.path(rule.role)} {other}"
        if rule.value is None and rule.filler is None:
            return f"EXISTS {{ {edge} }}"
        if rule.filler is not None and not literals.is_data_range(self._rules, rule.filler):
            test = self._test(rule.filler, other, frozenset(), route)
            return "false" if test == "false" else f"EXISTS {{ {edge} FILTER({test}) }}"
        return f"EXISTS {{ {edge} .\n{self._literal_test(rule, other)} }}"

    def _literal_test(self, rule: Some, written: str) -> str:
        value = self._vocabulary.variable("literal")
        if rule.filler is None:
            assert rule.value is not None
            test = f"sameTerm({value}, {self.term(rule.value)})"
        else:
            self.shortfalls[DATA_RANGE] = None
            test = literals.in_data_range(self._rules, rule.filler, value, self.term)
        return "\n".join([*literals.one_spelling(written, value, written), f"FILTER({test})"])

    def _from_any_name(self, path: str) -> str:
        return f"{self.same}/{path}" if self.aliases else path

    def _leads_to(self, variable: str, path: str, ends: list[NamedNode]) -> str:
        # The end is left open even if there is one only, so that no engine starts from it.
        end = self._vocabulary.variable("end")
        return f"EXISTS {{ {variable} {path} {end} FILTER({end} IN ({', '.join(map(self.term, ends))})) }}"

    def _listed(self, concept: Node) -> list[NamedNode]:
        """The members of enumerations, and those of classes that have no name to ask for."""
        definition = self._rules.definition(concept)
        members = [member for rule in definition.rules if isinstance(rule, OneOf) for member in rule.members]
        for each in definition.classes:
            if isinstance(each, BlankNode):
                members += self._facts.neighbours(each, TYPE, True)
        return [
            each for each in dict.fromkeys(members) if self._can_name(each) and isinstance(each, NamedNode)
        ]

    def _can_name(self, term: Term) -> bool:
        if not isinstance(term, NamedNode | Literal):
            self.shortfalls[UNNAMED] = None
        return isinstance(term, NamedNode | Literal)
