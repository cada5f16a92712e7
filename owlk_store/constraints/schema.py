"""The keys of one state of the store, compiled with the part of the schema that they depend on."""

from functools import cached_property
from hashlib import blake2b
from typing import Final

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.axioms import KeyAxiom, read_keys
from owlk_store.constraints.implied.compiler import compile_rules
from owlk_store.constraints.implied.expressions import class_wording
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.gaps import why_not_simple
from owlk_store.constraints.implied.impact import Impact
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Gap, Rules
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.report import bare
from owlk_store.constraints.terms import OWN, RULE, TYPE, Node, Term, owl
from owlk_store.errors import InputError, LimitError
from owlk_store.owl.names import Names
from owlk_store.owl.sizes import MAX_KEY_DEPTH

#: Raise this whenever index entries, or what the rules imply, change: stores then rebuild their index.
_INDEX_VERSION: Final = 1


class CompiledKey:
    def __init__(self, axiom: KeyAxiom, rules: Rules) -> None:
        self.axiom = axiom
        self.on_class, self.roles, self.is_owlk = axiom.on_class, axiom.roles, axiom.is_owlk
        self.rules = rules
        self.reach = rules.reach([axiom.on_class], axiom.roles)
        #: What reports call the key: its IRI or, for an owl:hasKey, that of its class.
        self.name = bare(axiom.node or axiom.on_class)

    @cached_property
    def impact(self) -> Impact:
        return Impact(self.rules, self.reach, self.roles)

    @cached_property
    def fingerprint(self) -> NamedNode:
        """A name that changes with anything in the schema that could change the key's instances or values."""
        rules, reach = self.rules, self.reach
        parts = [f"{lower} < {upper}" for upper in reach.concepts for lower in rules.below.get(upper, ())]
        parts += [f"{role} {stated}" for role in reach.roles for stated in rules.sources(role).stated]
        parts += [
            f"{role} {rules.sources(role).given} {rules.sources(role).received}" for role in reach.roles
        ]
        parts += map(repr, [*reach.rules, *rules.same_as(), *rules.singletons, self.axiom, _INDEX_VERSION])
        return NamedNode(
            f"{OWN}key:{blake2b(chr(10).join(sorted(parts)).encode(), digest_size=12).hexdigest()}"
        )

    def title(self, words: Wording) -> str:
        """As in "key :K on :C"."""
        if self.axiom.node is None:
            label = f"owl:hasKey ({' '.join(map(words.role, self.roles))})"
        elif isinstance(self.axiom.node, BlankNode):
            label = f"({' '.join(map(words.role, self.roles))})"
        else:
            label = words.term(self.axiom.node)
        return f"key {label} on {words.term(self.on_class)}"


def _check_depth(read: SchemaReader, key: KeyAxiom) -> None:
    level = {key.on_class} if isinstance(key.on_class, BlankNode) else set()
    seen = set(level)
    for _ in range(MAX_KEY_DEPTH):
        parts = (part for node in level for part in class_wording(read, node).parts)
        level = {part for part in parts if isinstance(part, BlankNode)} - seen
        if not level:
            return
        seen |= level
    name = "a key" if key.node is None else f"the key {key.node}"
    raise LimitError(f"the class of {name} is nested more than {MAX_KEY_DEPTH} deep, which is the limit")


class Schema:
    """`questions` tells whether a change calls for a new one. A malformed key is left out of `keys`."""

    def __init__(self, facts: Facts) -> None:
        read = SchemaReader(facts)
        declared = read_keys(read)
        self.untyped: list[Node] = declared.untyped
        for key in declared.keys:
            _check_depth(read, key)
        self.rules = compile_rules(
            read,
            [key.on_class for key in declared.keys],
            [role for key in declared.keys for role in key.roles],
        )
        self.keys: list[CompiledKey] = []
        self._faults: list[tuple[CompiledKey | None, Gap]] = [(None, fault) for fault in declared.faults]
        self.not_simple: dict[KeyAxiom, Gap] = {}
        for axiom in declared.keys:
            self._add(read, CompiledKey(axiom, self.rules))
        self.has_rules = bool(read.all_subjects(RULE))
        self.questions = read.questions

    def _add(self, read: SchemaReader, key: CompiledKey) -> None:
        fault = self._fault(read, key)
        if fault is None:
            self.keys.append(key)
        else:
            self._faults.append((key, fault))

    def _fault(self, read: SchemaReader, key: CompiledKey) -> Gap | None:
        parts: list[Term] = [key.on_class]
        seen = set(parts)
        for part in parts:
            if isinstance(part, BlankNode):
                expression = self.rules.wording[part]
                if not expression.text:
                    return Gap(
                        "its class is, or has in it, a blank node that is no whole class expression", ()
                    )
                parts.extend(each for each in dict.fromkeys(expression.parts) if each not in seen)
                seen.update(expression.parts)
        for role in key.roles:
            if role.backwards and owl("DatatypeProperty") in read.objects(role.property, TYPE):
                return Gap("{} is a data property, which has no inverse", (role.property,))
            reason = why_not_simple(read, self.rules, role)
            if reason is not None and key.is_owlk:
                return Gap("its properties must be simple, but " + reason.text, reason.terms)
            if reason is not None:  # OWL 2 allows it in an owl:hasKey
                self.not_simple[key.axiom] = reason
        return None

    @property
    def is_sound(self) -> bool:
        return not self._faults

    def require_sound(self, names: Names | None) -> None:
        """Raise `InputError` if a key is malformed."""
        if self._faults:
            words = Wording(self.rules, names)
            lines = [
                words.gap(fault) if key is None else f"{key.title(words)} is malformed: {words.gap(fault)}"
                for key, fault in self._faults[:10]
            ]
            if len(self._faults) > len(lines):
                lines.append(f"... and {len(self._faults) - len(lines):,} more")
            raise InputError("\n".join(lines))
