"""The query of one constraint, with its helper predicates and the schema unfolded into it."""

import textwrap
from collections.abc import Sequence
from typing import Final, NamedTuple

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.sparql.atoms import AtomPatterns, nothing, spelling
from owlk_store.constraints.rules.sparql.paths import as_path, as_spread
from owlk_store.constraints.sparql.literals import is_data_range
from owlk_store.constraints.sparql.patterns import DATA_RANGE, Style
from owlk_store.constraints.sparql.text import Lines, Vocabulary, block, union
from owlk_store.constraints.terms import TYPE, Role
from owlk_store.owl.names import Names
from owlk_store.owl.rules import (
    Argument,
    Arithmetic,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Expression,
    Program,
    Rule,
    Variable,
)

# Limits of the unfolding, beyond which people cannot read a query and some engines cannot parse it.
_MOST_TURNS: Final = 3
_DEEPEST: Final = 12
_MOST_CALLS: Final = 60

CUT_SHORT: Final = (
    "A helper predicate is recursive in a way that no property path can say, or is very large. This query"
    " follows it for a few steps only, so it may miss violations or, under `not` and in counts, give false"
    " ones. `owlk check` is exact."
)
PATH_LITERALS: Final = (
    "A property path goes backwards along a property. If that has literals as values, the path may start at"
    " one, and joins them only as they are spelt. `owlk check` is exact."
)
_NUMBERS: Final = (
    "An engine may take a very large or very precise number for a type error, or round it."
    " `owlk check` does not."
)
_ONE_NAME: Final = "It takes different names for different things: the data had no owl:sameAs."
_LAST_NAME: Final = "Of the names that owl:sameAs joins, the last stands for all."


class RuleQuery(NamedTuple):
    """`columns` names the query's variable for each of the rule's. `caveats` say where it is not exact."""

    text: str
    columns: dict[str, str]
    caveats: tuple[str, ...]


def compile_query(
    program: Program,
    rule: Rule,
    facts: Facts,
    names: Names | None = None,
    aliases: bool | None = None,
    reach: Reach | None = None,
    spellings: bool = True,
    caveats: Sequence[str] = (),
) -> RuleQuery:
    """A SELECT with a row for each violation. `facts` has the schema.

    `aliases` says whether to allow for owl:sameAs; by default, only if `facts` has it.
    `caveats` are added to the query's own.
    """
    reach = reach or Reach(program, facts)
    if aliases is None:
        aliases = any(any(facts.matching(predicate=name)) for name in reach.rules.same_as())
    vocabulary = Vocabulary(Names({**program.prefixes, **(names.prefixes if names else {})}))
    compiler = _Compiler(program, reach, facts, vocabulary, Style(aliases=aliases, spellings=spellings))
    scope = {name: vocabulary.variable(name) for name in rule.variables}
    selected = " ".join(scope.values()) or f"(true AS {vocabulary.variable('broken')})"
    columns = {name: variable[1:] for name, variable in scope.items()}
    lines = [f"SELECT DISTINCT {selected}", *block("WHERE {", compiler.body(rule, scope))]
    compiler.caveats.update(dict.fromkeys(caveats))
    notes = [
        f"rule [{rule.name}]: a row for each violation.",
        "Run it with all asserted graphs merged as the default graph.",
        _LAST_NAME if aliases else _ONE_NAME,
        *[_NUMBERS] * compiler.computes,
        *compiler.caveats,
    ]
    remarks = [f"# {line}" for note in notes for line in textwrap.wrap(note, 100)]
    text = "\n".join([*remarks, *vocabulary.declarations(lines), *lines])
    return RuleQuery(text, columns, tuple(compiler.caveats))


class _Compiler:
    def __init__(
        self, program: Program, reach: Reach, facts: Facts, vocabulary: Vocabulary, style: Style
    ) -> None:
        self.program, self.reach, self.facts = program, reach, facts
        self.vocabulary, self.style = vocabulary, style
        self.variable, self.term = vocabulary.variable, vocabulary.term
        self.caveats: dict[str, None] = {}
        self.route: list[str] = []
        self.calls = 0
        self.computes = False

    def patterns(self) -> AtomPatterns:
        """Each atom has limits of its own."""
        patterns = AtomPatterns(self.reach.rules, self.facts, self.vocabulary, self.style)
        self.caveats.update(patterns.caveats)
        patterns.caveats = self.caveats
        return patterns

    def body(self, rule: Rule, scope: dict[str, str]) -> Lines:
        """`scope` maps the rule's variables to the query's, and gains the rest. A set is held as its size."""
        counts = [part for part in rule.body if isinstance(part, Cardinality)]
        for part in counts:
            scope.setdefault(part.set.name, self.name(part.count, scope))
        positive = [atom for atom in rule.atoms if not atom.negated]
        ranges = [atom for atom in positive if self.is_range(atom)]
        positive = [atom for atom in positive if atom not in ranges]
        bound = {each for atom in positive for each in atom.arguments}
        things = {atom.arguments[0] for atom in positive if not atom.is_helper}
        takes_literals = self.patterns().takes_literals
        things.update(a.triple[2] for a in positive if not a.is_helper and not takes_literals(a.triple[1]))
        lines: Lines = []
        for atom in positive:
            lines += self.atom(atom, scope, things)
        for atom in ranges:
            if isinstance(atom.arguments[0], Variable) and atom.arguments[0] not in bound:
                lines += nothing([self.name(atom.arguments[0], scope)])
        for condition in rule.body:
            if isinstance(condition, Cardinality):
                if scope[condition.set.name] != scope[condition.count.name]:
                    lines.append(f"BIND({scope[condition.set.name]} AS {scope[condition.count.name]})")
            elif isinstance(condition, Assignment):
                lines += self.bind(condition.expression, self.name(condition.variable, scope), scope)
            elif isinstance(condition, Comparison):
                lines += self.comparison(condition, scope)
            elif self.is_range(condition):
                self.caveats[DATA_RANGE] = None
                value, _, concept = condition.triple
                assert isinstance(concept, NamedNode)
                test = self.patterns().in_range(concept, self.expression(value, scope))
                lines.append(f"FILTER({'!' * condition.negated}{test})")
            elif condition.negated:
                shares = any(isinstance(a, Variable) and not a.anonymous for a in condition.arguments)
                # MINUS is a hash join in most engines, but removes nothing if no variable is shared.
                lines += block(
                    "MINUS {" if shares else "FILTER NOT EXISTS {", self.atom(condition, scope, things)
                )
        return lines

    def is_range(self, atom: Atom) -> bool:
        if atom.is_helper or atom.asserted:
            return False
        _, name, kind = atom.triple
        return name == TYPE and isinstance(kind, NamedNode) and is_data_range(self.reach.rules, kind)

    def name(self, variable: Variable, scope: dict[str, str]) -> str:
        if variable.name not in scope:
            scope[variable.name] = self.variable("any" if variable.anonymous else variable.name)
        return scope[variable.name]

    def atom(self, atom: Atom, scope: dict[str, str], things: set[Argument]) -> Lines:
        """The pattern is made over distinct variables. Constants and repeats are then tested."""
        patterns = self.patterns()
        arguments: Sequence[Argument] = atom.arguments if atom.is_helper else atom.triple[::2]
        is_class = atom.predicate == TYPE or (not atom.is_helper and len(atom.arguments) == 1)
        kind = arguments[1] if is_class and not atom.asserted else None
        if isinstance(kind, NamedNode):
            arguments = arguments[:1]
        ends: list[str] = []
        wanted: dict[str, Argument] = {}
        for argument in arguments:
            if isinstance(argument, Variable) and self.name(argument, scope) not in ends:
                ends.append(scope[argument.name])
            else:
                ends.append(self.variable("term"))
                wanted[ends[-1]] = argument
        if isinstance(atom.predicate, str):
            lines: Lines | None = self.helper(atom.predicate, ends)
        elif isinstance(kind, NamedNode):
            lines = patterns.members(kind, ends[0])
        elif kind is not None:
            lines = patterns.typed(ends[0], ends[1], self.reach.classes)
        else:
            name, value = atom.triple[1:]
            ignored = value in things or isinstance(value, NamedNode)
            spelt = isinstance(value, Literal) or (
                patterns.takes_literals(name) and not ignored and not getattr(value, "anonymous", False)
            )
            if atom.asserted:
                lines = patterns.asserted(ends[0], name, ends[1], spelt)
            else:
                lines = patterns.values(Role(name), ends[0], ends[1], things=True, spellings=spelt)
        lines = lines or nothing(ends)
        by_value = self.style.aliases or any(isinstance(each, Literal) for each in wanted.values())
        if len(lines) == 1 and len(words := lines[0].split(" ")) == 4 and not by_value:
            return [" ".join(self.expression(wanted[w], scope) if w in wanted else w for w in words)]
        for end, argument in wanted.items():
            lines = lines + self.comparison(Comparison("=", Variable(end), argument), scope | {end: end})
        return block("{", lines) if wanted else lines

    def helper(self, name: str, ends: list[str]) -> Lines:
        rules = self.program.helpers[name]
        if name in self.program.recursive and (lines := self.recursion(name, ends)) is not None:
            return [f"# {name}", *lines]
        ends = ends or [self.variable("holds")]
        self.calls += 1
        if self.route.count(name) >= _MOST_TURNS or len(self.route) >= _DEEPEST or self.calls > _MOST_CALLS:
            self.caveats[CUT_SHORT] = None
            return nothing(ends)
        group, inner = self.program.groups.get(name), list(ends)
        if group is not None:
            inner[group] = self.variable("member")
        self.route.append(name)
        if rows := _names_only(rules):
            ways = self.patterns().table(rows, inner)
        else:
            ways = union([self.derived(rule, inner) for rule in rules])
        self.route.pop()
        if group is None:
            return [f"# {name}", *block(f"{{ SELECT DISTINCT {' '.join(ends)} WHERE {{", ways, "} }")]
        keys, count = (
            "".join(f"{end} " for end in ends if end != ends[group]),
            f"COUNT(DISTINCT {inner[group]})",
        )
        # Some engines make a group of no rows.
        closing = f"}} {'GROUP BY ' * bool(keys)}{keys}HAVING ({count} > 0) }}"
        opening = f"{{ SELECT {keys}({count} AS {ends[group]}) WHERE {{"
        return [f"# {name}", opening, *("  " + line for line in ways), closing]

    def recursion(self, name: str, ends: list[str]) -> Lines | None:
        """A recursive helper predicate by a property path, if one can say it."""
        rules, patterns = self.program.helpers[name], self.patterns()
        is_alone = (name,) in self.program.strata and len(self.route) < _DEEPEST
        spread = as_spread(name, rules, patterns.step) if len(ends) == 1 and is_alone else None
        bases, path = spread or ([], as_path(name, rules, patterns.step))
        if path is None:
            return None
        properties = {a.predicate for rule in rules if rule not in bases for a in rule.atoms}
        spelt = any(patterns.takes_literals(each) for each in properties if isinstance(each, NamedNode))
        if spelt and "^" in path.replace("|^owl:sameAs", ""):
            self.caveats[PATH_LITERALS] = None
        if spread is None:
            return patterns.linked(ends[0], patterns.from_any_name(path), ends[1], spelt)
        start = self.variable("start")
        self.route.append(name)
        first, again = (union([self.derived(rule, [end]) for rule in bases]) for end in (ends[0], start))
        self.route.pop()
        further = [*block("{", again), *patterns.linked(start, patterns.from_any_name(path), ends[0], spelt)]
        return block(f"{{ SELECT DISTINCT {ends[0]} WHERE {{", union([first, further]), "} }")

    def derived(self, rule: Rule, ends: list[str]) -> Lines:
        """The body of a helper predicate's rule, which binds `ends` to the arguments of its head."""
        assert rule.head is not None
        scope: dict[str, str] = {}
        arguments = rule.head.arguments or (Literal(True),)
        rest = [
            (argument, end)
            for argument, end in zip(arguments, ends, strict=True)
            if not isinstance(argument, Variable) or scope.setdefault(argument.name, end) != end
        ]
        lines = self.body(rule, scope)
        return lines + [line for argument, end in rest for line in self.bind(argument, end, scope)]

    def bind(self, value: Expression, variable: str, scope: dict[str, str]) -> Lines:
        if isinstance(value, Variable):
            return [f"BIND({scope[value.name]} AS {variable})"]
        if isinstance(value, Arithmetic):
            return self.patterns().computed(self.expression(value, scope), variable)
        return self.patterns().constant(value, variable)

    def comparison(self, test: Comparison, scope: dict[str, str]) -> Lines:
        if test.operator not in ("=", "!="):
            left, right = self.expression(test.left, scope), self.expression(test.right, scope)
            # Some engines take any term to be at most itself, where the standard has a type error.
            is_open = "=" in test.operator and not isinstance(test.left, Literal | Arithmetic)
            is_open &= not isinstance(test.right, Literal | Arithmetic)
            return [f"FILTER({f'isLiteral({left}) && ' * is_open}{left} {test.operator} {right})"]
        lines, sides, typed = [], [], False
        for side in (test.left, test.right):
            if isinstance(side, Arithmetic) or (isinstance(side, NamedNode) and self.style.aliases):
                sides.append(self.variable("side"))
                lines += self.bind(side, sides[-1], scope)
            elif isinstance(side, Literal):
                sides.append(self.term(spelling(side)))
                typed |= side.datatype.value.endswith(("#double", "#float", "#dateTime"))
            else:
                sides.append(self.expression(side, scope))
        left, right = sides
        same = f"sameTerm({left}, {right})"
        if typed:
            same = f"COALESCE(DATATYPE({left}) = DATATYPE({right}) && {left} = {right}, false)"
        return [*lines, f"FILTER({'!' * (test.operator == '!=')}{same})"]

    def expression(self, value: Expression, scope: dict[str, str]) -> str:
        if isinstance(value, Arithmetic):
            self.computes = True
            left, right = self.expression(value.left, scope), self.expression(value.right, scope)
            return f"({left} {value.operator} {right})"
        if isinstance(value, Variable):
            return self.name(value, scope)
        return self.term(spelling(value) if isinstance(value, Literal) else value)


def _names_only(rules: list[Rule]) -> list[tuple[NamedNode, ...]]:
    """The rows of a helper predicate that is several facts about named things. Else none."""
    heads = [rule.head.arguments for rule in rules if rule.head is not None and not rule.body]
    rows = [tuple(each for each in head if isinstance(each, NamedNode)) for head in heads]
    return rows if len(rows) == len(rules) > 1 and rows == heads else []
