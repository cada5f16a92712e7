"""The constraints that each switch stands for."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Final

from pyoxigraph import BlankNode, NamedNode

from owlk_store.owl.names import Names
from owlk_store.owl.rules.closed.axioms import LITERAL, THING, Axioms, Form, Role, Term, UnreadableError
from owlk_store.owl.rules.closed.members import ANY, Body, Members, Scope, X, negated
from owlk_store.owl.rules.closed.types import type_rules
from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.stored import Matching
from owlk_store.owl.rules.tree import Atom, Rule
from owlk_store.owl.vocabulary import OWL, OWLK, RDF, RDFS

_COUNTS: Final = ("min", "max", "exactly")


def closed_world(matching: Matching, switches: Collection[str], taken: Collection[str] = ()) -> Program:
    """The constraints of some switches, under names that are not `taken`."""
    reader = _Reader(Axioms(matching), switches)
    reader.read()
    helpers, found = reader.members.rules(), reader.constraints
    for rule in type_rules(reader.axioms, switches):
        if rule.head is None:
            found[rule] = (rule.name, rule.name)
        else:
            helpers.append(rule)
    uses = Counter(rule.name for rule in found)
    constraints, generated = [], {}
    for rule, (switch, identity) in sorted(found.items(), key=lambda item: (item[0].name, item[1])):
        name = rule.name
        while uses[name] > 1 or name in taken or name in generated:
            from hashlib import blake2b

            name = f"{rule.name}:{blake2b((name + identity).encode(), digest_size=3).hexdigest()}"
        constraints.append(rule if name == rule.name else rule.changed(name=name, text=""))
        generated[name] = switch
    program = Program([*helpers, *constraints])
    program.generated, program.unread = generated, list(dict.fromkeys(reader.unread))
    return program


class _Reader:
    def __init__(self, axioms: Axioms, switches: Collection[str]) -> None:
        self.axioms, self.switches, self.members = axioms, switches, Members(axioms)
        #: Each with its switch, and the IRIs that tell it from others of the same name.
        self.constraints: dict[Rule, tuple[str, str]] = {}
        self.unread: list[str] = []

    def read(self) -> None:
        for switch in (each for each in ("domain", "range") if each in self.switches):
            for name, concept in self.axioms.pairs("rdfs:" + switch):
                with self._reporting(switch, name, "rdfs:" + switch, concept):
                    self._end(switch, self.axioms.role(name), concept)
        if "cardinality" in self.switches:
            for kind, inverse in (("FunctionalProperty", False), ("InverseFunctionalProperty", True)):
                for name in self.axioms.instances(OWL + kind):
                    with self._reporting("cardinality", name, "a", NamedNode(OWL + kind)):
                        role = self.axioms.role(name)
                        self._count(THING, Form("max", (THING,), Role(role[0], role[1] != inverse), 1))
        if "cardinality" in self.switches or "subclass" in self.switches:
            for lower, upper in self._inclusions():
                self._include(lower, upper)

    @contextmanager
    def _reporting(self, switch: str, subject: Term, verb: str, value: Term) -> Iterator[None]:
        try:
            yield
        except UnreadableError as reason:
            sides = [
                Names().term(each) if isinstance(each, NamedNode) else self.axioms.words(each)
                for each in (subject, value)
            ]
            self.unread.append(f"the switch {switch} does not check {sides[0]} {verb} {sides[1]}: {reason}")

    def _add(self, switch: str, about: Term, words: str, body: Body, message: str) -> None:
        parts = (switch, self.axioms.words(about), words)
        name = ":".join("-".join(re.findall(r"[\w.-]+", part)) for part in parts)
        # A brace in a value must not pass for a placeholder.
        message = re.sub(r"\{(?![XY]\})", "{ ", message)
        identity = f"{about if isinstance(about, NamedNode) else ''} {body}"
        self.constraints[Rule(None, tuple(body), name=name, message=message)] = (switch, identity)

    def _end(self, switch: str, role: Role, concept: Term) -> None:
        """p rdfs:domain C    K p(X, _)    X is not stated to be a C
        ─────────────────────────────────────────────────────────
                                violation
        """
        if concept in (THING, LITERAL, NamedNode(RDFS + "Resource")):
            return
        if role.property.value.startswith((RDF, RDFS, OWL, OWLK)):
            raise UnreadableError("the property is built in")
        words, members, scope = self.axioms.words(concept), self.members, Scope(role.atom(X, ANY))
        if switch == "domain":
            body: Body = [role.atom(X, ANY), negated(members.stated(concept, X, scope))]
            message = f"{{X}} has a value for {role}, but is not stated to be in its domain {words}"
        else:
            body = members.outsiders(role, concept, scope)
            how = "in" if members.is_data_range(concept) else "stated to be in"
            message = f"{{Y}}, a value of {role} for {{X}}, is not {how} its range {words}"
        self._add(switch, role.property, words, body, message)

    def _inclusions(self) -> list[tuple[Term, Term]]:
        """Of a definition, only what it demands of the named class counts. The other half is a way in."""
        axioms = self.axioms
        equal = [pair for a, b in axioms.pairs("equivalentClass") for pair in ((a, b), (b, a))]
        pairs = axioms.pairs("rdfs:subClassOf")
        pairs += [(a, b) for a, b in equal if isinstance(a, NamedNode) or isinstance(b, BlankNode)]
        for name in ("intersectionOf", "unionOf", "disjointUnionOf", "oneOf", "complementOf", "onProperty"):
            pairs += [(own, own) for own, _ in axioms.pairs(name) if isinstance(own, NamedNode)]
        return list(dict.fromkeys(pairs))

    def _include(self, lower: Term, upper: Term) -> None:
        """Each conjunct on the right is a constraint of its own. If both sides are one, its forms count."""
        switch = "subclass" if "subclass" in self.switches else "cardinality"
        waiting = [upper]
        for part in waiting:
            with self._reporting(switch, lower, "rdfs:subClassOf", part):
                if self.members.is_data_range(lower) or self.members.is_data_range(part):
                    return
                if isinstance(part, NamedNode) and part != lower:
                    self._superclass(lower, part)
                    continue
                for form in self.axioms.forms(part):
                    if form.kind == "and":
                        waiting += [each for each in dict.fromkeys(form.parts) if each not in waiting]
                    elif form.kind in _COUNTS:
                        self._count(lower, form)
                    elif form.kind == "some":
                        self._some(lower, form)
                    elif "subclass" in self.switches:
                        self._other(lower, form)
                    elif self._counts_within(form):
                        raise UnreadableError(f"a cardinality inside `{form.kind}` needs the switch subclass")

    def _counts_within(self, form: Form) -> bool:
        forms, seen = [form], set[Term]()
        for each in forms:
            inner = {part for part in each.parts if isinstance(part, BlankNode)} - seen
            seen |= inner
            if each.kind in ("and", "or", "not", "some", "only"):
                forms += [found for part in inner for found in self.axioms.forms(part)]
        return any(each.kind in _COUNTS for each in forms)

    def _superclass(self, lower: Term, upper: NamedNode) -> None:
        if "subclass" in self.switches and upper != THING:
            body: Body = [
                self.members.stated(lower, X, Scope()),
                Atom(upper, (X,), negated=True, asserted=True),
            ]
            words = self.axioms.words(upper)
            message = f"{{X}} is in {self.axioms.words(lower)}, but does not have the stated type {words}"
            self._add("subclass", lower, words, body, message)

    def _instance(self, lower: Term) -> Atom:
        return self.members.known(lower, X, Scope())

    def _demand(self, switch: str, lower: Term, form: Form, breach: Body, but: str) -> None:
        words = self.axioms.form_words(form)
        if lower == THING and not any(isinstance(part, Atom) and part.negated for part in breach):
            self._add(switch, lower, words, breach, f"{{X}} {but}")
        else:
            message = f"{{X}} is in {self.axioms.words(lower)}, but {but}"
            self._add(switch, lower, words, [self._instance(lower), *breach], message)

    def _count(self, lower: Term, form: Form) -> None:
        """The count stays inside a helper, so that a violation is the same one while it is being mended."""
        if "cardinality" not in self.switches or form.role is None:
            return
        number, role, (filler,) = form.number, form.role, form.parts
        scope = Scope(self._instance(lower))
        values = f"{number} value{'s' * (number != 1)} for {role}{self._within(filler)}"
        if form.kind != "max" and number > 0:
            breach: Body = [negated(self.members.at_least(number, role, filler, scope))]
            self._demand("cardinality", lower, form._replace(kind="min"), breach, f"has fewer than {values}")
        if form.kind != "min":
            breach = [self.members.at_least(number + 1, role, filler, scope)]
            self._demand("cardinality", lower, form._replace(kind="max"), breach, f"has more than {values}")

    def _some(self, lower: Term, form: Form) -> None:
        """Either switch turns this on: it is a minimum of one."""
        assert form.role is not None
        scope = Scope(self._instance(lower))
        breach: Body = [negated(self.members.at_least(1, form.role, form.parts[0], scope))]
        but = f"has no value for {form.role}{self._within(form.parts[0])}"
        self._demand("subclass" if "subclass" in self.switches else "cardinality", lower, form, breach, but)

    def _within(self, filler: Term) -> str:
        return "" if filler in (THING, LITERAL) else f" in {self.axioms.words(filler)}"

    def _other(self, lower: Term, form: Form) -> None:
        members, words, scope = self.members, self.axioms.words, Scope(self._instance(lower))
        if form.kind == "only" and form.role is not None:
            if form.parts[0] not in (THING, LITERAL):
                but = f"its value {{Y}} for {form.role} is not stated to be in {words(form.parts[0])}"
                self._demand("subclass", lower, form, members.outsiders(form.role, form.parts[0], scope), but)
        elif form.kind == "not":
            breach: Body = [members.known(form.parts[0], X, scope)]
            self._demand("subclass", lower, form, breach, f"is in {words(form.parts[0])} too")
        else:
            but = f"is not stated to fit ({self.axioms.form_words(form)})"
            self._demand("subclass", lower, form, [negated(members.fitting(form, scope))], but)
