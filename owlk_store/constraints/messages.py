"""Findings in words: the key, the individuals, the values, and why the key applies."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Final

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.findings import Finding
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.report import Violation
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.terms import Term, why_ill_typed
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

_KINDS: Final = ("duplicate", "multiple", "missing", "ill-typed")
#: A message lists this many individuals or values, and counts the rest.
_LISTED: Final = 6
#: Reasons cost look-ups, so only this many violations of one key have them.
_EXPLAINED: Final = 1000
_LONGEST_TERM: Final = 200


def violations_of(
    findings: Iterable[Finding],
    key: CompiledKey,
    view: View,
    *,
    missing: str,
    names: Names | None,
    monitor: Monitor,
    proposed: bool = False,
    plain: View | None = None,
) -> list[Violation]:
    """`proposed`: a change would bring the state about. `plain`: the view without its inferences."""
    writer = _Writer(key, view, plain or view, names)
    errors = {"duplicate", "multiple", "missing"} if missing == "error" else {"duplicate", "multiple"}
    violations = []
    for count, finding in enumerate(sorted(findings, key=_order)):
        if not count & 0x3FF:
            monitor.check()
        statement, advice = writer.statement(finding)
        if finding.kind in errors:
            state = "would be broken" if proposed else "is broken"
        else:
            state = "lacks a value" if finding.kind == "missing" else "has an ill-typed value"
        reasons = dict.fromkeys(writer.reasons(finding)) if count < _EXPLAINED else ()
        name, backwards = finding.roles[0]
        violations.append(
            Violation(
                finding.kind,
                "error" if finding.kind in errors else "warning",
                key.name,
                list(finding.individuals),
                list(finding.values),
                "\n  ".join([f"{writer.title} {state}", statement, *reasons]),
                advice,
                (name, backwards) if len(finding.roles) == 1 and isinstance(name, NamedNode) else None,
            )
        )
    return violations


def errors_first(violations: list[Violation]) -> list[Violation]:
    return sorted(violations, key=lambda violation: violation.severity != "error")


def _order(finding: Finding) -> tuple[int, list[str], list[str]]:
    return _KINDS.index(finding.kind), list(map(str, finding.individuals)), list(map(str, finding.values))


class _Writer:
    def __init__(self, key: CompiledKey, view: View, plain: View, names: Names | None) -> None:
        self.key = key
        self.view = view
        self.plain = plain
        self.words = Wording(key.rules, names)
        self.title = key.title(self.words)
        self.roles = {role: self.words.role(role) for role in key.roles}

    def statement(self, finding: Finding) -> tuple[str, str]:
        """What is wrong, and what to do."""
        who = self.listed(finding.individuals)
        roles = [self.roles[role] for role in finding.roles]
        values = finding.values
        if finding.kind == "duplicate":
            shared = "  ".join(
                f"{role} {self.term(value)}" for role, value in zip(roles, values, strict=True)
            )
            return f"{who} share  {shared}", self.join_advice(finding.individuals)
        if finding.kind == "missing":
            return f"{who} has no value for {' or '.join(roles)}", ""
        if finding.kind == "multiple":
            statement = f"{who} has {len(values):,} values for {roles[0]}:  {self.listed(values)}"
            joinable = all(isinstance(value, NamedNode) for value in values)
            return statement, f"Keep one value. {self.join_advice(values) if joinable else ''}".rstrip()
        reason = why_ill_typed(values[0]) if isinstance(values[0], Literal) else None
        return f"{who} has  {roles[0]} {self.term(values[0])}  but {reason}", ""

    def reasons(self, finding: Finding) -> Iterator[str]:
        plain, words, on_class = self.plain, self.words, self.key.on_class
        roles = finding.roles if finding.kind == "duplicate" else finding.roles[:1] * len(finding.values)
        pairs = list(zip(roles, finding.values, strict=True))[:_LISTED]
        for individual in finding.individuals[:_LISTED]:
            who = self.term(individual)
            yield from self.other_names(individual)
            alone = plain.identify(individual)
            if not plain.holds(alone, on_class):
                yield f"the reasoner finds that {who} is a {words.term(on_class)}"
            elif because := words.why_member(plain, alone, on_class):
                yield f"{who} is a {words.term(on_class)} because {because}"
            for role, term in pairs:
                value = plain.identify(term)
                written = plain.values(alone, role).get(value)
                if written is None:
                    yield f"the reasoner finds that {who} has {self.roles[role]} {self.term(term)}"
                elif because := words.why_value(plain, alone, role, value):
                    yield f"{who} has {self.roles[role]} {self.term(term)} because {because}"
                elif written != term:
                    yield f"{who} has {self.roles[role]} {self.term(written)}, the same as {self.term(term)}"

    def other_names(self, individual: Term) -> Iterator[str]:
        others = self.view.names(individual)[1:]
        if others:
            yield f"{self.term(individual)} is the same as {self.listed(others)}"

    def join_advice(self, terms: Sequence[Term]) -> str:
        if not all(isinstance(term, NamedNode) for term in terms[:2]):
            return "If they are one thing, state it once, or join them with owl:sameAs."
        return f"If they are one thing, add  {self.term(terms[1])} owl:sameAs {self.term(terms[0])}."

    def listed(self, terms: Sequence[Term]) -> str:
        words = [self.term(term) for term in terms[:_LISTED]]
        if len(terms) > _LISTED:
            words.append(f"{len(terms) - _LISTED:,} more")
        return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"

    def term(self, term: Term) -> str:
        text = self.words.names.term(term)
        return text if len(text) <= _LONGEST_TERM else f"{text[: _LONGEST_TERM - 40]}...{text[-37:]}"
