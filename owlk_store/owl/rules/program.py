"""A set of rules that is safe and stratified."""

import re
from collections.abc import Iterable, Mapping
from itertools import chain

from owlk_store.owl.rules.rendering import Show, rule_text, standing_alone
from owlk_store.owl.rules.safety import made_safe, require_defined, require_uniform
from owlk_store.owl.rules.strata import stratify
from owlk_store.owl.rules.tokens import TOKENS
from owlk_store.owl.rules.tree import Rule


class Program:
    """Raises `InputError`, with the place and the reason, unless the rules have one clear meaning."""

    def __init__(
        self,
        rules: Iterable[Rule] = (),
        prefixes: Mapping[str, str] | None = None,
        closed: Iterable[str] = (),
    ) -> None:
        given = list(rules)
        self.prefixes = dict(prefixes or {})
        #: The switches that are on. `read_program` adds the constraints that they stand for.
        self.closed = tuple(dict.fromkeys(closed))
        heads = require_uniform(given)
        require_defined(given, heads)
        #: The position of the set, for each helper predicate that groups. Such a predicate has one rule.
        self.groups = {name: rule.group for name, rule in heads.items() if rule.group is not None}
        self.rules = tuple(dict.fromkeys(made_safe(rule, self.groups) for rule in given))
        #: The rules of each helper predicate.
        self.helpers: dict[str, list[Rule]] = {}
        for rule in self.rules:
            if rule.head is not None:
                self.helpers.setdefault(str(rule.head.predicate), []).append(rule)
        #: Helper predicates that depend on each other, each lot after those that it uses.
        #: `recursive` has those that depend on themselves.
        self.strata, self.recursive = stratify(self.helpers)
        self._order = {name: place for place, name in enumerate(chain.from_iterable(self.strata))}
        self.rules = tuple(dict.fromkeys(self._named(rule) for rule in self.rules))
        self.constraints = tuple(rule for rule in self.rules if rule.head is None)
        #: What `source` gives for the stored constraints, whose helpers may have been renamed since.
        self.sources: dict[str, str] = {}
        #: The switch behind each constraint that no one wrote, by its name.
        self.generated: dict[str, str] = {}
        #: The axioms that a switch should cover but cannot, in words.
        self.unread: list[str] = []
        named: dict[str, Rule] = {}
        for rule in self.constraints:
            if not re.fullmatch(TOKENS["label"], rule.name):
                raise rule.place.error(
                    f"{rule.name!r} cannot be the name of a rule. A name has no comma, square bracket, "
                    "double quote or line break, and no space at either end."
                )
            first = named.setdefault(rule.name, rule)
            if first is not rule:
                where = f"{first.place.source}, line {first.line}"
                raise rule.place.error(f"another rule is named [{rule.name}] ({where}). Rename one of them.")

    def _named(self, rule: Rule) -> Rule:
        """A constraint with no name gets one from what it says."""
        if rule.head is not None or rule.name:
            return rule
        from hashlib import blake2b

        text = "\n".join(sorted(map(rule_text, self._with_helpers(rule))))
        return rule.changed(name="rule-" + blake2b(text.encode(), digest_size=4).hexdigest())

    def _with_helpers(self, rule: Rule) -> list[Rule]:
        return [*(each for name in self.needed_by(rule) for each in self.helpers[name]), rule]

    def source(self, rule: Rule, show: Show = str) -> str:
        """A text that stands alone: the prefixes and the helper rules of a constraint, and itself.

        `show` writes the constants of a rule that was built, not parsed.
        """
        if rule.name in self.sources:
            return self.sources[rule.name]
        *helpers, _ = self._with_helpers(rule)
        return standing_alone([*sorted(helpers, key=lambda each: each.place[1:]), rule], show)

    def needed_by(self, rule: Rule) -> list[str]:
        """The helper predicates that a rule depends on, each after those that it uses."""
        found: set[str] = set()
        waiting = [rule]
        while waiting:
            for atom in waiting.pop().atoms:
                if isinstance(atom.predicate, str) and atom.predicate not in found:
                    found.add(atom.predicate)
                    waiting += self.helpers[atom.predicate]
        return sorted(found, key=self._order.__getitem__)

    def __bool__(self) -> bool:
        return bool(self.constraints)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Program) and set(self.rules) == set(other.rules)

    def __hash__(self) -> int:
        return hash(frozenset(self.rules))

    def __repr__(self) -> str:
        return f"<Program {', '.join(rule.name for rule in self.constraints)}>"
