"""The nesting of class expressions."""

from __future__ import annotations

from owlk_store.owl import model


def operands_of(expression: model.ClassExpression) -> tuple[model.ClassExpression, ...]:
    """The class expressions directly inside one."""
    if isinstance(expression, (model.ObjectIntersectionOf, model.ObjectUnionOf)):
        return expression.operands
    if isinstance(
        expression,
        (
            model.ObjectSomeValuesFrom,
            model.ObjectAllValuesFrom,
            model.ObjectMinCardinality,
            model.ObjectMaxCardinality,
            model.ObjectExactCardinality,
        ),
    ):
        return (expression.filler,)
    if isinstance(expression, model.ObjectComplementOf):
        return (expression.operand,)
    return ()
