"""Where an axiom goes in a document, and its text there."""

import re
from typing import Any, Final, NamedTuple

from owlk_store.formats.manchester.rendering import Renderer, Unwritable
from owlk_store.formats.manchester.rules import EQUALITIES, VARIABLES, is_plainly_built_in
from owlk_store.formats.manchester.sections import CHARACTERISTICS, GROUPS, SECTIONS
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import Atom, Rule, Variable

_SECTIONS: Final = {
    section.axiom: (kind, keyword, section.order)
    for kind, sections in SECTIONS.items()
    for keyword, section in reversed(sections.items())
}
_GROUPS: Final = {axiom: keyword for keyword, axioms in GROUPS.items() for axiom in axioms.values()}
_CHARACTERISTICS: Final = {
    axiom: (kind, word) for kind, axioms in CHARACTERISTICS.items() for word, axiom in axioms.items()
}
_EQUALITIES: Final = {kind: word for word, kind in EQUALITIES.items()}
_FACTS: Final = {
    m.ObjectPropertyAssertion: "",
    m.DataPropertyAssertion: "",
    m.NegativeObjectPropertyAssertion: "not ",
    m.NegativeDataPropertyAssertion: "not ",
}


class Entry(NamedTuple):
    """`kind` and `subject` are those of its frame. A clause that stands alone has neither."""

    kind: type | None
    subject: object
    keyword: str
    text: str


def entry_of(axiom: Any, renderer: Renderer) -> Entry:
    """For all but declarations, annotation assertions and OWL-K's keys. Raises `Unwritable`."""
    kind, text, parts = type(axiom), renderer.text, parts_of(axiom)
    if kind in _GROUPS:
        members = sorted(parts[0], key=lambda one: (not isinstance(one, m.Entity), text(one)))
        if len(members) == 1:
            members *= 2
        if len(members) > 2 or not isinstance(members[0], m.Entity):
            return Entry(None, None, _GROUPS[kind], ", ".join(map(text, members)))
        parts = tuple(members)
    if kind in _SECTIONS:
        frame, keyword, order = _SECTIONS[kind]
        subject, other = parts[::-1] if order == "ef" else parts
        return Entry(frame, subject, keyword, text(other))
    if kind in _CHARACTERISTICS:
        frame, word = _CHARACTERISTICS[kind]
        return Entry(frame, axiom.property, "Characteristics", word)
    if kind in _FACTS:
        return Entry(m.NamedIndividual, parts[1], "Facts", f"{_FACTS[kind]}{text(parts[0])} {text(parts[2])}")
    if kind is m.SubPropertyChainOf:
        if len(axiom.chain) < 2:
            raise Unwritable("a chain needs at least two properties")
        return Entry(m.ObjectProperty, axiom.sup, "SubPropertyChain", " o ".join(map(text, axiom.chain)))
    if kind is m.HasKey:
        return Entry(m.Class, axiom.on_class, "HasKey", ", ".join(map(text, axiom.properties)))
    if kind is m.DisjointUnion:
        if len(axiom.operands) < 2:
            raise Unwritable("a disjoint union needs at least two classes")
        return Entry(m.Class, axiom.whole, "DisjointUnionOf", ", ".join(map(text, axiom.operands)))
    body, head = (", ".join([_atom(atom, axiom, renderer) for atom in side]) for side in parts)
    return Entry(None, None, "Rule", f"{body} -> {head}".strip())


def _atom(atom: Atom, rule: Rule, renderer: Renderer) -> str:
    predicate = atom.predicate
    if isinstance(predicate, str):
        if not is_plainly_built_in(predicate, len(atom.arguments)) and not _is_told_by_use(atom, rule):
            raise Unwritable(f"the built-in <{predicate}> could not be told from a property or a datatype")
        name = renderer.name(predicate)
        name = name if ":" in name else f"<{predicate}>"
    elif isinstance(predicate, m.ClassExpression | m.DataRange):
        name = renderer.operand(predicate)
    else:
        name = _EQUALITIES.get(atom.kind) or renderer.text(predicate)
    arguments = [
        _variable(one) if isinstance(one, Variable) else renderer.text(one) for one in atom.arguments
    ]
    return f"{name}({', '.join(arguments)})"


def _is_told_by_use(atom: Atom, rule: Rule) -> bool:
    values = [one.arguments[1] for one in rule.body + rule.head if one.kind == "DatavaluedPropertyAtom"]
    first = atom.arguments[0]
    return len(atom.arguments) == 2 and (isinstance(first, m.Literal) or first in values)


def _variable(variable: Variable) -> str:
    name = variable.iri.removeprefix(VARIABLES)
    return f"?{name}" if re.fullmatch(r"\w+", name) else f"?<{variable.iri}>"
