"""Rules back to text."""

from collections.abc import Callable

from pyoxigraph import Literal

from owlk_store.owl.rules.tree import (
    Arithmetic,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Condition,
    Expression,
    Rule,
    Variable,
)

Show = Callable[[object], str]


def rule_text(rule: Rule, show: Show = str) -> str:
    """One statement that reads back as an equivalent rule. `show` writes a constant."""
    sizes = {
        part.count.name: f"Size{part.count.name}"
        for part in rule.body
        if isinstance(part, Cardinality) and part.count.anonymous
    }

    def expression(part: Expression, inner: bool = False) -> str:
        if isinstance(part, Variable):
            return sizes.get(part.name, "_" if part.anonymous else part.name)
        if isinstance(part, Arithmetic):
            text = f"{expression(part.left, True)} {part.operator} {expression(part.right, True)}"
            return f"({text})" if inner else text
        return show(part)

    def call(atom: Atom, group: int | None = None) -> str:
        name = atom.predicate if isinstance(atom.predicate, str) else show(atom.predicate)
        arguments = [
            f"<{text}>" if i == group else text for i, text in enumerate(map(expression, atom.arguments))
        ]
        return f"{name}({', '.join(arguments)})"

    def condition(part: Condition) -> str:
        match part:
            case Atom():
                return ("not " * part.negated + "asserted " * part.asserted or "K ") + call(part)
            case Cardinality(members, count):
                return f"K cardinality({expression(members)}, {expression(count)})"
            case Assignment(variable, value):
                return f"{expression(variable)} = {expression(value)}"
            case Comparison():
                return f"{expression(part.left)} {part.operator} {expression(part.right)}"

    body = ", ".join(map(condition, rule.body))
    if rule.head is not None:
        return f"K {call(rule.head, rule.group)}{' :- ' * bool(body)}{body}."
    label = [rule.name, *["warning"] * (rule.severity == "warning")]
    label += [] if rule.message is None else [str(Literal(rule.message))]
    return f"[{', '.join(label)}]\n:- {body}." if rule.name else f":- {body}."


def standing_alone(rules: list[Rule], show: Show = str) -> str:
    """The rules as they were written, after the declarations that they rely on."""
    declared: dict[str, str] = {}
    opening: list[str] = []
    lines: list[str] = []
    for rule in rules:
        for directive, iri in rule.context:
            if declared.get(directive) != iri:
                (lines if directive in declared else opening).append(f"{directive} <{iri}> .")
                declared[directive] = iri
        lines.append(rule.text or rule_text(rule, show))
    return "\n".join(opening + lines)
