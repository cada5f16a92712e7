"""Refuses a rule with no clear meaning, and puts the body of any other in an order that can be run."""

import re
from collections.abc import Mapping

from owlk_store.owl.rules.tree import (
    PLACEHOLDER,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Condition,
    Rule,
    Variable,
    variables_of,
)


def require_uniform(rules: list[Rule]) -> dict[str, Rule]:
    """The first rule of each helper predicate. The others must have the same shape of head."""
    heads: dict[str, Rule] = {}
    for rule in rules:
        if rule.head is None:
            continue
        name = str(rule.head.predicate)
        first = heads.setdefault(name, rule)
        _require_arity(rule.head, first)
        if first != rule and (first.group is not None or rule.group is not None):
            raise rule.head.place.error(
                f"{name} groups, so it can have one rule only, and it has one at line {first.line}. "
                "Gather the members with another helper predicate, and group that."
            )
    return heads


def require_defined(rules: list[Rule], heads: Mapping[str, Rule]) -> None:
    for atom in (atom for rule in rules for atom in rule.atoms):
        if isinstance(atom.predicate, str):
            if atom.predicate not in heads:
                raise atom.place.error(
                    f"no rule defines the helper predicate {atom.predicate}. A helper predicate belongs to "
                    f"its file, and a class or a property needs a prefix, as in :{atom.predicate}."
                )
            _require_arity(atom, heads[atom.predicate])


def _require_arity(atom: Atom, first: Rule) -> None:
    assert first.head is not None
    wanted, given = len(first.head.arguments), len(atom.arguments)
    if wanted != given:
        raise atom.place.error(
            f"{atom.predicate} has {wanted} argument{'s' * (wanted != 1)} at line {first.line}, "
            f"but {given} here"
        )


def made_safe(rule: Rule, groups: Mapping[str, int]) -> Rule:
    """The rule with its body in order, and each `=` that binds a variable as an `Assignment`."""
    positive = [atom for atom in rule.atoms if not atom.negated]
    negative = [atom for atom in rule.atoms if atom.negated]
    sets = _sets(rule, groups)
    bound = {variable for atom in positive for variable in variables_of(atom)}
    binders: list[Condition] = []
    tests = [part for part in rule.body if isinstance(part, Comparison)]
    for part in rule.body:
        if isinstance(part, Cardinality):
            count = part.count
            if count in bound:
                count = Variable(f"_size{len(binders)}", part.place)
                tests.append(Comparison("=", count, part.count, part.place))
            binders.append(Cardinality(part.set, count, part.place))
            bound.add(count)
        elif isinstance(part, Assignment):  # the rule has been here before
            binders.append(part)
            bound.add(part.variable)
    while found := next(((test, a) for test in tests if (a := _assignment(test, bound))), None):
        tests.remove(found[0])
        binders.append(found[1])
        bound.add(found[1].variable)
    for test in tests:
        # In `X = Y + 1` the fault is Y's.
        _require_bound([*variables_of(test.right), *variables_of(test.left)], bound, "in a comparison")
    for atom in negative:
        named = [variable for variable in variables_of(atom) if not variable.anonymous]
        _require_bound(named, bound, "under not", " Write _ if any value will do.")
    if rule.head is not None:
        _require_bound(list(variables_of(rule.head)), bound, "in the head")
    safe = rule.changed(body=(*positive, *binders, *tests, *negative), sets=sets)
    for name in re.findall(PLACEHOLDER, rule.message or ""):
        if name not in safe.variables:
            what = "is a set: show its cardinality" if name in sets else "is not a variable of the rule"
            raise rule.place.error(f"the message has {{{name}}}, which {what}")
    return safe


def _assignment(test: Comparison, bound: set[Variable]) -> Assignment | None:
    if test.operator == "=":
        for target, value in ((test.left, test.right), (test.right, test.left)):
            free = isinstance(target, Variable) and target not in bound
            if free and isinstance(target, Variable) and bound.issuperset(variables_of(value)):
                return Assignment(target, value, test.place)
    return None


def _require_bound(variables: list[Variable], bound: set[Variable], where: str, advice: str = "") -> None:
    for variable in variables:
        if variable not in bound:
            raise variable.place.error(
                f"the variable {'_' if variable.anonymous else variable.name} is unsafe: it occurs {where}, "
                f"but no positive atom of the body gives it a value.{advice}"
            )


def _sets(rule: Rule, groups: Mapping[str, int]) -> frozenset[str]:
    """The variables that stand for sets, which can only be counted."""
    holders: dict[Variable, Variable] = {}
    for atom in rule.atoms:
        if isinstance(atom.predicate, str) and atom.predicate in groups:
            holder = atom.arguments[groups[atom.predicate]]
            if not isinstance(holder, Variable) or (atom.negated and not holder.anonymous):
                wanted = "_ under not" if atom.negated else "a variable"
                position = groups[atom.predicate] + 1
                raise atom.place.error(f"argument {position} of {atom.predicate} is a set, so write {wanted}")
            holders[holder] = holder
    seen: set[Variable] = set()
    for part in (*rule.body, *([rule.head] if rule.head else [])):
        if isinstance(part, Cardinality) and part.set not in holders:
            raise part.set.place.error(
                f"the variable {part.set.name} is unsafe: cardinality needs a set, "
                "from a helper predicate that has <X> in its head"
            )
        for variable in [part.count] if isinstance(part, Cardinality) else variables_of(part):
            if variable in holders and (variable in seen or variable is not holders[variable]):
                raise variable.place.error(f"{variable.name} is a set, which only cardinality can use")
            seen.add(variable)
    return frozenset(holder.name for holder in holders)
