"""Long chains of subclasses or sub-properties, which stand or fall as one.

    A ⊑ B    B ⊑ C    no other axiom mentions B
    ───────────────────────────────────────────
                      A ⊑ C

Both sides say the same of everything but B, and one premise without the other says nothing of it.
"""

from collections.abc import Sequence
from typing import Any, Final

from owlk_store.owl import model as m
from owlk_store.reasoner.explanation.signature import symbols

#: A hierarchy with more levels than this is worth shortening.
DEEP: Final = 100
_LINKS: Final = (m.SubClassOf, m.SubObjectPropertyOf, m.SubDataPropertyOf)
_NAMED: Final = (m.Class, m.ObjectProperty, m.DataProperty)


def is_link(axiom: m.Axiom) -> bool:
    """Whether it puts one name under another, and neither is built in."""
    return (
        isinstance(axiom, _LINKS)
        and isinstance(axiom.sub, _NAMED)
        and isinstance(axiom.sup, _NAMED)
        and len(symbols(axiom)) == 2
    )


def is_deep(axioms: Sequence[m.Axiom]) -> bool:
    """Whether some path of links is longer than `DEEP`."""
    above: dict[str, list[str]] = {}
    for axiom in axioms:
        if isinstance(axiom, _LINKS) and isinstance(axiom.sub, _NAMED) and isinstance(axiom.sup, _NAMED):
            above.setdefault(axiom.sub.iri, []).append(axiom.sup.iri)
    heights: dict[str, int] = {}
    pending = [(name, False) for name in above]
    while pending:
        name, is_ready = pending.pop()
        if is_ready:
            heights[name] = 1 + max(heights.get(upper, 0) for upper in above[name])
            if heights[name] > DEEP:
                return True
        elif name in above and name not in heights:
            heights[name] = 0
            pending += [(name, True), *((upper, False) for upper in above[name])]
    return False


def runs(axioms: Sequence[m.Axiom], conclusions: Sequence[m.Axiom]) -> list[list[m.Axiom]]:
    """The axioms in groups, each a chain from the bottom up or else one axiom. Dead ends are left out."""
    links: dict[Any, None] = dict.fromkeys(filter(is_link, axioms))
    others = [axiom for axiom in axioms if axiom not in links]
    kept = set(symbols((*conclusions, *others)))
    leaving: dict[str, set[Any]] = {}
    entering: dict[str, set[Any]] = {}
    for link in links:
        for table, own, other in ((leaving, link.sub, link.sup), (entering, link.sup, link.sub)):
            table.setdefault(own.iri, set()).add(link)
            table.setdefault(other.iri, set())
    pending = list(leaving)
    while pending:
        name = pending.pop()
        if name not in kept and not (leaving[name] and entering[name]):
            for link in leaving[name] | entering[name]:
                del links[link]
                leaving[link.sub.iri].remove(link)
                entering[link.sup.iri].remove(link)
                pending += link.sub.iri, link.sup.iri
    following = {}
    for name, onward in leaving.items():
        if name not in kept and len(onward) == len(entering[name]) == 1:
            (lower,), (upper,) = entering[name], onward
            if type(lower) is type(upper):
                following[lower] = upper
    later = set(following.values())
    groups = [[axiom] for axiom in others]
    for link in links:
        if link not in later:
            groups.append(run := [link])
            while run[-1] in following:
                run.append(following[run[-1]])
    return groups


def shortened(axioms: Sequence[m.Axiom], conclusions: Sequence[m.Axiom]) -> list[m.Axiom]:
    """Axioms from which the conclusions follow just if they do from these, with one for each chain."""
    groups: list[list[Any]] = runs(axioms, conclusions)
    return [run[0] if len(run) == 1 else type(run[0])(run[0].sub, run[-1].sup) for run in groups]
