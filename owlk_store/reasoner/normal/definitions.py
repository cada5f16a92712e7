"""Lazy unfolding: which defined classes are replaced by their definition.

In A ≡ ∀R.B the half ∀R.B ⊑ A cannot be absorbed, and would put a choice on every individual. If that
is all that is said of A, and the definition is not cyclic, A is only a name for the expression.
"""

from __future__ import annotations

from owlk_store.owl import model
from owlk_store.owl.vocabulary import NOTHING, THING
from owlk_store.reasoner.normal.expressions import operands_of

_ABSORBABLE = (
    model.ObjectSomeValuesFrom,
    model.ObjectIntersectionOf,
    model.ObjectUnionOf,
    model.ObjectHasValue,
    model.ObjectOneOf,
    model.ObjectHasSelf,
    model.DataSomeValuesFrom,
    model.DataHasValue,
)


def lazy_definitions(axioms: list[model.Axiom]) -> list[tuple[str, model.ClassExpression, model.Axiom]]:
    """The classes to replace, with definition and axiom. Each comes after those that it uses."""
    definitions = _sole_definitions(axioms)
    uses: dict[str, list[str]] = {}
    lazy: set[str] = set()
    for name, (expression, _) in definitions.items():
        names, absorbable = _survey(expression)
        uses[name] = list(dict.fromkeys([used for used in names if used in definitions]))
        if not absorbable:
            lazy.add(name)
    found: list[tuple[str, model.ClassExpression, model.Axiom]] = []
    for name in _acyclic_order(uses):
        if name in lazy or any(used in lazy for used in uses[name]):
            lazy.add(name)
            found.append((name, definitions[name][0], definitions[name][1]))
    return found


def _sole_definitions(axioms: list[model.Axiom]) -> dict[str, tuple[model.ClassExpression, model.Axiom]]:
    definitions: dict[str, tuple[model.ClassExpression, model.Axiom]] = {}
    constrained = {THING, NOTHING}
    for axiom in axioms:
        if isinstance(axiom, model.SubClassOf):
            if isinstance(axiom.sub, model.Class):
                constrained.add(axiom.sub.iri)
        elif isinstance(axiom, (model.EquivalentClasses, model.DisjointClasses)):
            names = [operand.iri for operand in axiom.operands if isinstance(operand, model.Class)]
            others = [operand for operand in axiom.operands if not isinstance(operand, model.Class)]
            defines = isinstance(axiom, model.EquivalentClasses) and len(names) == len(others) == 1
            if defines and names[0] not in definitions:
                definitions[names[0]] = (others[0], axiom)
            else:
                constrained.update(names)
    return {name: definition for name, definition in definitions.items() if name not in constrained}


def _survey(expression: model.ClassExpression) -> tuple[list[str], bool]:
    """The classes that an expression names, and whether absorption takes the whole of it."""
    names: list[str] = []
    absorbable = True
    seen: set[int] = set()
    todo = [expression]
    while todo:
        part = todo.pop()
        if isinstance(part, model.Class):
            names.append(part.iri)
        elif id(part) not in seen:
            seen.add(id(part))
            absorbable = absorbable and isinstance(part, _ABSORBABLE)
            todo.extend(operands_of(part))
    return names, absorbable


def _acyclic_order(uses: dict[str, list[str]]) -> list[str]:
    """The names that lead to no cycle, each after those that it uses."""
    users: dict[str, list[str]] = {}
    for name, used in uses.items():
        for other in used:
            users.setdefault(other, []).append(name)
    waiting = {name: len(used) for name, used in uses.items()}
    order = [name for name, count in waiting.items() if count == 0]
    done = 0
    while done < len(order):
        for user in users.get(order[done], []):
            waiting[user] -= 1
            if waiting[user] == 0:
                order.append(user)
        done += 1
    return order
