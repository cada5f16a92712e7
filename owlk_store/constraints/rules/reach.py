"""The part of the schema that bears on the classes and properties of some rules."""

from typing import Final

from pyoxigraph import NamedNode

from owlk_store.constraints import terms
from owlk_store.constraints.implied.compiler import compile_rules
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.terms import TYPE, Role, owl
from owlk_store.owl.rules import Program

_MADE_BY: Final = ("equivalentClass", "intersectionOf", "unionOf", "disjointUnionOf", "oneOf", "onProperty")
_ENTERED_BY: Final = (terms.SUB_CLASS_OF, terms.DOMAIN, terms.RANGE, owl("equivalentClass"), terms.FIRST)


class Reach:
    """If a rule has a variable for a class, `classes` are those that can have members beyond the stated."""

    def __init__(self, program: Program, facts: Facts) -> None:
        concepts: dict[NamedNode, None] = {}
        roles: dict[Role, None] = {}
        any_class = False
        for atom in (atom for rule in program.rules for atom in rule.atoms):
            if not atom.is_helper and not atom.asserted:
                _, name, value = atom.triple
                if name != TYPE:
                    roles[Role(name)] = None
                elif isinstance(value, NamedNode):
                    concepts[value] = None
                else:
                    any_class = True
        self.roles = list(roles)
        self.classes = _classes(facts) if any_class else []
        reader = SchemaReader(facts)
        self.rules = compile_rules(reader, [*concepts, *self.classes, owl("Nothing")], roles)
        #: Tells the guard whether a change calls for a new one.
        self.questions = reader.questions
        self.questions.whole.update([*_ENTERED_BY, *map(owl, _MADE_BY)] if any_class else ())


def _classes(facts: Facts) -> list[NamedNode]:
    found = {each.object for predicate in _ENTERED_BY for each in facts.matching(predicate=predicate)}
    found.update(each.subject for name in _MADE_BY for each in facts.matching(predicate=owl(name)))
    named = (each for each in found if isinstance(each, NamedNode))
    return sorted((each for each in named if not terms.is_datatype(each) and each != terms.THING), key=str)
