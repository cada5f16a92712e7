"""The mapping as a whole, in the order of the thesis's section 6.5."""

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.comparing import map_comparison, map_mandatory
from owlk_store.mappings.orm.counting import map_cardinality, map_count, population
from owlk_store.mappings.orm.expressions import NOTHING
from owlk_store.mappings.orm.projections import Projections
from owlk_store.mappings.orm.rings import map_ring
from owlk_store.mappings.orm.samples import map_samples
from owlk_store.mappings.orm.structure import map_structure
from owlk_store.mappings.orm.translation import Statement, Translation
from owlk_store.mappings.orm.value_constraints import map_value_comparison, map_values
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m


def translate(
    model: orm.Model, namespace: str, monitor: Monitor, *, for_reasoning: bool = False
) -> Translation:
    out = Translation(model, namespace, for_reasoning)
    projections = Projections(out)
    map_structure(out)
    unread = list(model.unread)
    for constraint in model.constraints:
        monitor.check()
        try:
            _map_constraint(out, constraint, projections)
        except orm.Unmappable as reason:
            out.leave_out(f"the constraint {constraint.name}", reason)
            if not isinstance(reason, orm.Malformed):
                unread.append((constraint.name, constraint.roles))
    if for_reasoning:
        for name, roles in unread:
            why = Statement("left out", "a constraint was left out", name)
            out.suffice((m.SubClassOf(population(out, role.fact), NOTHING) for role in roles), why)
    else:
        map_samples(out)
    return out


def _map_constraint(out: Translation, constraint: orm.Constraint, projections: Projections) -> None:
    kind = constraint.kind
    if constraint.on_type is None and not (
        constraint.sequences and all(s.roles for s in constraint.sequences)
    ):
        raise orm.Malformed("it has no roles")
    if kind in ("value", "cardinality") and not constraint.ranges:
        raise orm.Malformed("it has no values")
    if kind in ("uniqueness", "frequency"):
        map_count(out, constraint)
    elif kind == "mandatory":
        map_mandatory(out, constraint)
    elif kind == "value":
        map_values(out, constraint)
    elif kind == "cardinality":
        map_cardinality(out, constraint)
    elif kind == "comparison":
        map_value_comparison(out, constraint)
    elif kind == "ring":
        map_ring(out, constraint, projections)
    else:
        map_comparison(out, constraint, projections)
