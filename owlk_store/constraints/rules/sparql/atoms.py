"""Graph patterns for the atoms of rules that speak of classes and properties."""

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.implied.rules import Rules
from owlk_store.constraints.sparql import literals
from owlk_store.constraints.sparql.patterns import Patterns
from owlk_store.constraints.sparql.text import Lines, block, union, values
from owlk_store.constraints.terms import TYPE, Role, canonical, owl


class AtomPatterns(Patterns):
    """Each variable is bound to the one term that stands for an individual or, if `spelt`, a value."""

    def takes_literals(self, name: NamedNode) -> bool:
        is_object = name == TYPE or self.facts.has(name, TYPE, owl("ObjectProperty"))
        return not is_object or self.facts.has(name, TYPE, owl("DatatypeProperty"))

    def asserted(self, subject: str, name: NamedNode, value: str, spelt: bool) -> Lines:
        return self.linked(subject, "a" if name == TYPE else self.term(name), value, spelt)

    def linked(self, subject: str, path: str, value: str, spelt: bool) -> Lines:
        aliases, spelt = self.style.aliases, spelt and self.style.spellings
        name = self.variable("name") if aliases else subject
        written = self.variable("written") if aliases or spelt else value
        lines = [f"{name} {path} {written} .", *self._identify(name, subject)]
        thing = self.variable("thing") if aliases and spelt else value if aliases else written
        lines += self._identify(written, thing)
        if spelt:
            lines += self._spell(written, value, thing)
        return self._enclose(lines, subject, value)

    def typed(self, individual: str, kind: str, classes: list[NamedNode]) -> Lines:
        """The individuals with each of their classes: those stated, and those of `classes`."""
        ways, pairs = [self.asserted(individual, TYPE, kind, False)], []
        for each in classes:
            definition = self.rules.definition(each)
            if definition.rules or self.style.aliases or not _all_named(self.rules, each):
                self._made = 0
                if (members := self.members(each, individual)) is not None:
                    ways.append([f"# {self.term(each)}", *members, *self.constant(each, kind)])
            else:
                pairs += [
                    f"({self.term(low)} {self.term(each)})" for low in definition.classes if low != each
                ]
        if pairs:
            stated = self.variable("stated")
            ways.append([*values(f"({stated} {kind})", pairs), f"{individual} a {stated} ."])
        return self._enclose(union(ways), individual, kind)

    def constant(self, term: NamedNode | Literal, variable: str) -> Lines:
        """Binds a variable to the term that stands for a constant."""
        if isinstance(term, Literal):
            return [f"BIND({self.term(spelling(term))} AS {variable})"]
        if not self.style.aliases:
            return [f"BIND({self.term(term)} AS {variable})"]
        name = self.variable("name")
        return self._enclose([*values(name, [self.term(term)]), *self._identify(name, variable)], variable)

    def table(self, rows: list[tuple[NamedNode, ...]], variables: list[str]) -> Lines:
        """Binds the variables to the terms that stand for each row of names."""
        names = [self.variable("name") for _ in variables] if self.style.aliases else variables
        lines = [
            f"VALUES ({' '.join(names)}) {{",
            *(f"  ({' '.join(map(self.term, row))})" for row in rows),
            "}",
        ]
        return lines + [line for pair in zip(names, variables, strict=True) for line in self._identify(*pair)]

    def computed(self, expression: str, variable: str) -> Lines:
        """Binds a variable to one spelling of a number, and fails on a type error."""
        result = self.variable("result")
        lines = [f"BIND({expression} AS {result})", *self._spell(result, variable, result)]
        return [*lines, f"FILTER(BOUND({variable}))"]

    def step(self, role: Role) -> str | None:
        """A property path for the values of a role, if one can give them all."""
        sources = self.rules.sources(role)
        if sources.given or sources.received:
            return None
        ways = ["^" * backwards + self.term(name) for name, backwards in sources.stated]
        path = ways[0] if len(ways) == 1 else f"({'|'.join(ways)})"
        return f"({path}/{self._same_as()}*)" if self.style.aliases else path

    def from_any_name(self, path: str) -> str:
        return f"{self._same_as()}*/{path}" if self.style.aliases else path

    def in_range(self, concept: NamedNode, value: str) -> str:
        return f"COALESCE({literals.in_data_range(self.rules, concept, value, self.term)}, false)"


def spelling(literal: Literal) -> Literal:
    """A constant as `literals.one_spelling` would leave it."""
    usual = canonical(literal)
    is_plain = usual.language or usual.datatype.value.endswith(
        ("#integer", "#decimal", "#string", "#boolean")
    )
    return usual if is_plain else literal


def nothing(variables: list[str]) -> Lines:
    """A pattern with no match. Some engines refuse an empty VALUES, and some ignore FILTER(false)."""
    return block("{", [f"{variable} <urn:owlk:nothing> <urn:owlk:nobody> ." for variable in variables])


def _all_named(rules: Rules, concept: NamedNode) -> bool:
    return all(isinstance(each, NamedNode) for each in rules.definition(concept).classes)
