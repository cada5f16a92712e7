"""Ring constraints: axioms where OWL 2 has them (SC, TR), and else rules."""

from typing import Final

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.counting import population
from owlk_store.mappings.orm.expressions import NOTHING, all_of, any_of, at_most, disjoint, functional, some
from owlk_store.mappings.orm.projections import Projections
from owlk_store.mappings.orm.translation import Statement, Translation, statement_of
from owlk_store.mappings.orm.vocabulary import inverse
from owlk_store.owl import model as m

_REACHES: Final = (
    "K reaches(X, Y) :- K related(X, Y).",
    "K reaches(X, Z) :- K related(X, Y), K reaches(Y, Z).",
)
#: The body of the rule for each kind, and the variables that its message shows.
_RULES: Final = {
    "irreflexive": ("K related(X, X)", "X"),
    "reflexive": ("K related(X, _), not related(X, X)", "X"),
    "purely reflexive": ("K related(X, Y), X != Y", "XY"),
    "symmetric": ("K related(X, Y), not related(Y, X)", "XY"),
    "asymmetric": ("K related(X, Y), K related(Y, X)", "XY"),
    "antisymmetric": ("K related(X, Y), K related(Y, X), X != Y", "XY"),
    "transitive": ("K related(X, Y), K related(Y, Z), not related(X, Z)", "XYZ"),
    "intransitive": ("K related(X, Y), K related(Y, Z), K related(X, Z)", "XYZ"),
    "strongly intransitive": ("K related(X, Y), K related(X, Z), K reaches(Y, Z)", "XYZ"),
    "acyclic": ("K reaches(X, X)", "X"),
}
_IRREFLEXIVE: Final = ("irreflexive", "asymmetric", "acyclic", "intransitive", "strongly intransitive")
#: The kinds that `_axioms` says in full.
_SAID: Final = ("irreflexive", "reflexive", "purely reflexive", "symmetric", "asymmetric")


def map_ring(out: Translation, constraint: orm.Constraint, projections: Projections) -> None:
    if len(constraint.roles) != 2 or len(constraint.sequences) != 1:
        raise orm.Malformed("it is not on two roles")
    sequence, why = constraint.sequences[0], statement_of(constraint)
    projection = projections.of(sequence)
    # What all the ring constraints on these roles say, and which of them says it.
    kinds = {
        kind: statement_of(other)
        for other in out.model.constraints
        if set(other.roles) == set(constraint.roles)
        for kind in other.rings
    }
    own = _directed(projection.as_property())
    over = _directed(projections.stand_in(sequence)) if out.for_reasoning else own
    # OWL 2 DL cannot count along a transitive property, nor call it irreflexive.
    is_transitive = own is not None and "transitive" in kinds and _may_be_transitive(out, constraint, kinds)
    for kind in constraint.rings:
        if own is not None and kind == "transitive" and is_transitive:
            out.add(m.TransitiveObjectProperty(_named(own)), why)
            continue
        is_allowed = not is_transitive or kind == "symmetric"
        if over is not None and is_allowed:
            out.add(_axioms(kind, over), why)
        if own is None or not is_allowed or kind not in _SAID:
            body, shown = _RULES[
                "acyclic" if is_transitive and kind in ("irreflexive", "asymmetric") else kind
            ]
            helpers = projection.helpers("related", out.names) + list(_REACHES) * ("reaches" in body)
            out.rule(why, helpers, body, shown)
            if out.for_reasoning:
                _approximate(out, constraint, kind, kinds, own, projection.column(0), projection.column(1))
    if over is not None and not is_transitive:
        irreflexive = [kinds[kind] for kind in _IRREFLEXIVE if kind in kinds]
        for kind in ("antisymmetric", "transitive"):
            if kind in kinds and irreflexive:
                out.add(m.AsymmetricObjectProperty(_named(over)), kinds[kind], irreflexive[0])


def _directed(found: tuple[m.PropertyExpression, bool] | None) -> m.ObjectPropertyExpression | None:
    if found is None or not isinstance(found[0], m.ObjectProperty):
        return None
    return found[0] if found[1] else inverse(found[0])


def _named(over: m.ObjectPropertyExpression) -> m.ObjectProperty:
    return over.property if isinstance(over, m.ObjectInverseOf) else over


def _may_be_transitive(out: Translation, ring: orm.Constraint, kinds: dict[str, Statement]) -> bool:
    if out.for_reasoning and set(kinds) - {"transitive", "symmetric"}:
        return False
    fact = ring.roles[0].fact
    for other in out.model.constraints:
        joined = [
            role for each in other.sequences for join in each.joins for use in join.uses for role in use
        ]
        if any(role.fact is fact for role in other.roles + joined):
            spans = set(other.roles) == set(fact.roles)
            if other.kind in ("uniqueness", "frequency") and not spans:
                return False
            if other.kind in ("subset", "equality", "exclusion") and len(other.sequences[0].roles) > 1:
                return False
    return True


def _axioms(kind: str, over: m.ObjectPropertyExpression) -> list[m.Axiom]:
    """What follows from one kind. In ORM, only those who play the first role need be reflexive."""
    if kind == "symmetric":
        return [m.SymmetricObjectProperty(_named(over))]
    if kind in ("asymmetric", "acyclic"):
        return [m.AsymmetricObjectProperty(_named(over))]
    if kind in _IRREFLEXIVE:
        return [m.IrreflexiveObjectProperty(_named(over))]
    if kind in ("reflexive", "purely reflexive"):
        limit = [at_most(1, over)] * (kind != "reflexive")
        return [m.SubClassOf(some(over), all_of([m.ObjectHasSelf(_named(over)), *limit]))]
    return []


def _approximate(
    out: Translation,
    ring: orm.Constraint,
    kind: str,
    kinds: dict[str, Statement],
    own: m.ObjectPropertyExpression | None,
    first: m.ClassExpression | None,
    second: m.ClassExpression | None,
) -> None:
    """Give the reasoner a simple shape of population in which the rule holds."""
    why = statement_of(ring)
    if first is None or second is None:
        out.suffice([m.SubClassOf(population(out, ring.roles[0].fact), NOTHING)], why)
        return
    if kind == "acyclic" or ("transitive" in kinds and kind in _IRREFLEXIVE):
        both = (
            why if kind == "acyclic" else why._replace(text=f"{why.text}, and so, being transitive, acyclic")
        )
        out.acyclic.append((both, first, second))
    needs_loops = not {"symmetric", "reflexive", "purely reflexive"}.isdisjoint(kinds)
    if own is not None and "symmetric" in kinds and kind == "intransitive":  # pairs
        out.suffice([functional(own)], why)
    elif needs_loops and kind not in _IRREFLEXIVE:  # one individual, related to itself
        out.suffice([m.SubClassOf(any_of([first, second]), out.someone())], why)
    else:  # no two steps in a row
        out.suffice(disjoint([first, second]), why)
