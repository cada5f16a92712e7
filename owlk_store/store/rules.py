"""Replacing and removing stored rules, and turning switches on and off, in a draft."""

from collections.abc import Iterable

from pyoxigraph import NamedNode, Quad

from owlk_store.errors import InputError, LimitError
from owlk_store.owl.rules import RULE, Program
from owlk_store.owl.rules.stored import rule_node, stored_program, switch_triple
from owlk_store.owl.rules.vocabulary import switches_in
from owlk_store.store.draft import Draft
from owlk_store.store.notices import warn


def _program(quad: Quad) -> Program | None:
    """None if it is malformed, which must not stand in the way of its removal."""
    try:
        return stored_program(quad.subject, quad.object)
    except (InputError, LimitError):
        return None


def _name(quad: Quad) -> str | None:
    program = _program(quad)
    return program.constraints[0].name if program and program.constraints else None


def _is_named(quad: Quad, name: str) -> bool:
    own = _name(quad)
    return own == name or (own is None and quad.subject == rule_node(name))


def make_way(draft: Draft, new: Iterable[Quad]) -> None:
    """Retract the rules whose names some new ones take, with a warning for each that says something else."""
    named: dict[str, Quad] = {}
    for quad in new:
        if (name := _name(quad)) and _program(named.setdefault(name, quad)) != _program(quad):
            raise InputError(f"two different rules are named [{name}] in what is being loaded. Rename one.")
    nodes = {rule_node(name): name for name in named}
    notices = []
    for quad in list(draft.quads(None, RULE)):
        name = _name(quad) or nodes.get(quad.subject)  # type: ignore[arg-type]
        if name in named and quad.object != named[name].object:
            draft.delete([quad])
            if _program(quad) != _program(named[name]):
                notices.append(f"this load replaces the rule [{name}] with a different one")
    warn(dict.fromkeys(notices))


def remove_rules(draft: Draft, names: Iterable[str]) -> None:
    """A name may be in its brackets. It may also be the IRI of the triple, as for a malformed rule."""
    stored = list(draft.quads(None, RULE))
    for given in names:
        name = given[1:-1] if given[:1] + given[-1:] in ("[]", "<>") else given
        found = [
            quad
            for quad in stored
            if _is_named(quad, name) or (isinstance(quad.subject, NamedNode) and quad.subject.value == name)
        ]
        if not found:
            raise InputError(_why_absent(draft, stored, name))
        draft.delete(found)


def _why_absent(draft: Draft, stored: list[Quad], name: str) -> str:
    from difflib import get_close_matches

    if (switch := name.partition(":")[0]) in switches(draft.quads(None, RULE)):
        return (
            f"[{name}] is no stored rule. The switch {switch} makes its rules from the axioms: "
            "turn it off with `owlk config STORE closed ...`, or delete the axiom."
        )
    near = get_close_matches(name, [each for each in map(_name, stored) if each], n=1)
    return f"there is no rule [{name}]. " + (
        f"Did you mean [{near[0]}]?" if near else "`owlk rules` lists them."
    )


def switches(stored: Iterable[Quad]) -> tuple[str, ...]:
    """Those that some owlk:rule triples turn on."""
    programs = (_program(quad) for quad in stored)
    return switches_in([name for program in programs if program is not None for name in program.closed])


def set_switches(draft: Draft, chosen: str | Iterable[str]) -> None:
    """Leave just these on."""
    wanted = switches_in(chosen)
    stored = [quad for quad in draft.quads(None, RULE) if switches([quad])]
    kept = [quad for quad in stored if set(switches([quad])) <= set(wanted)]
    draft.delete(set(stored) - set(kept))
    draft.insert([Quad(*switch_triple(name)) for name in wanted if name not in switches(kept)])
