"""What a model becomes: axioms and rules, each with the statements of the model that it comes from."""

import re
from collections.abc import Iterable
from typing import Final, NamedTuple

from owlk_store.formats.document import LeftOut
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.vocabulary import Vocabulary
from owlk_store.mappings.orm.wording import constraint_text
from owlk_store.owl import model as m
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import RDFS, XSD

LABEL: Final = m.AnnotationProperty(RDFS + "label")
COMMENT: Final = m.AnnotationProperty(RDFS + "comment")


class Statement(NamedTuple):
    """Something that the model says. A constraint has a name."""

    kind: str
    text: str
    name: str = ""

    def __str__(self) -> str:
        return f"{self.text}  [{self.name}]" if self.name else self.text


def statement_of(constraint: orm.Constraint) -> Statement:
    return Statement(constraint.kind, constraint_text(constraint), constraint.name)


class Translation:
    """Every population of the model fits `axioms`, and one that fits `stronger` as well fits the model.

    `for_reasoning` gives up the natural shape of the data, to say more in axioms.
    """

    def __init__(self, model: orm.Model, namespace: str, for_reasoning: bool) -> None:
        self.model = model
        self.for_reasoning = for_reasoning
        self.vocabulary = Vocabulary(model, namespace, for_reasoning)
        self.names = Names({"": namespace})
        self.axioms: dict[m.Axiom, tuple[Statement, ...]] = {}
        self.stronger: dict[m.Axiom, Statement] = {}
        #: The text of each rule, by its name.
        self.rules: dict[str, str] = {}
        self.left_out = list(model.left_out)
        #: For each acyclic constraint, the players of its two roles.
        self.acyclic: list[tuple[Statement, m.ClassExpression, m.ClassExpression]] = []
        # Rules of one name replace each other in a store, so those of two models must differ.
        self._rule_prefix = re.split(r"[/:]", namespace.rstrip("#/:"))[-1].partition(".")[0]

    def add(self, axioms: m.Axiom | Iterable[m.Axiom], *why: Statement) -> None:
        for axiom in [axioms] if isinstance(axioms, m.Axiom) else axioms:
            self.axioms.setdefault(axiom, why)

    def suffice(self, axioms: Iterable[m.Axiom], why: Statement) -> None:
        """Give axioms under which a constraint is sure to hold, where no axioms say just what it says."""
        for axiom in axioms:
            self.stronger.setdefault(axiom, why)

    def declare(self, entity: m.Entity, label: str, notes: Iterable[str] = ()) -> None:
        self.add(m.Declaration(entity))
        self.annotate(entity.iri, LABEL, [label])
        self.annotate(entity.iri, COMMENT, notes)

    def annotate(self, iri: str, how: m.AnnotationProperty, texts: Iterable[str]) -> None:
        self.add(m.AnnotationAssertion(how, iri, m.Literal(text, XSD + "string")) for text in texts)

    def rule(self, why: Statement, helpers: Iterable[str], body: str, culprits: Iterable[str]) -> None:
        """`culprits` are the variables that its message shows."""
        wanted = name = re.sub(r'[\s\[\],"]+', "_", f"{self._rule_prefix}/{why.name or why.kind}")
        number = 1
        while name in self.rules:
            number += 1
            name = f"{wanted}_{number}"
        shown = ", ".join(f"{{{variable}}}" for variable in culprits)
        text = " ".join(why.text.translate({ord("{"): "(", ord("}"): ")", ord('"'): "'"}).split())
        message = self.names.literal(f"{text}, but this fails for {shown}", XSD + "string")
        lines = [
            f"@prefix : <{self.vocabulary.namer.namespace}> .",
            *helpers,
            f"[{name}, {message}]",
            f":- {body}.",
        ]
        self.rules[name] = "\n".join(lines)

    def someone(self, count: int = 1) -> m.ObjectOneOf:
        """A class of at most so many individuals, of which nothing else is known."""
        fresh = self.vocabulary.namer.fresh
        return m.ObjectOneOf(tuple(m.NamedIndividual(fresh("someone")) for _ in range(count)))

    def leave_out(self, what: str, reason: object) -> None:
        self.left_out.append(LeftOut(what, str(reason)))
