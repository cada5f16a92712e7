"""Which object types and roles of an ORM model can never be populated, and why.

What is empty under the model's axioms is empty in the model. Some constraints are more than axioms can
say, so the rest is asked about again under stronger axioms. What only these make empty is undecided.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.formats.document import LeftOut
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.counting import population
from owlk_store.mappings.orm.expressions import NOTHING, some
from owlk_store.mappings.orm.mapping import translate
from owlk_store.mappings.orm.translation import Statement, Translation
from owlk_store.mappings.orm.wording import fact_text, listed, player_text
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner.entailment import Consequences
from owlk_store.reasoner.explanation import justify
from owlk_store.reasoner.reasoner import Reasoner
from owlk_store.reasoner.unsupported import UnsupportedAxioms

_UNEXPLAINED: Final = Statement(
    "unknown", "(the reasoner reached a limit before it could say which constraints)"
)


class Finding(NamedTuple):
    """An object type, or a fact type: if one of its roles is empty, all are."""

    about: orm.ObjectType | orm.FactType
    because: list[Statement]

    def title(self) -> str:
        if isinstance(self.about, orm.ObjectType):
            return f"The object type {self.about.name}"
        roles = list(map(player_text, self.about.roles))
        return f'The role{"s" * (len(roles) > 1)} of {listed(roles)} in "{fact_text(self.about)}"'

    def to_json(self) -> dict[str, Any]:
        because = [{"kind": each.kind, "name": each.name or None, "text": each.text} for each in self.because]
        if isinstance(self.about, orm.ObjectType):
            return {"object_type": self.about.name, "because": because}
        roles = list(map(player_text, self.about.roles))
        return {"fact_type": fact_text(self.about), "roles": roles, "because": because}


@dataclass
class Satisfiability:
    """Each verdict is None where it depends on something undecided."""

    object_types: list[orm.ObjectType]
    fact_types: list[orm.FactType]
    left_out: list[LeftOut]
    unsatisfiable: list[Finding] = field(default_factory=list)
    undecided: list[Finding] = field(default_factory=list)

    def _all_can(self, kind: type) -> bool | None:
        if any(isinstance(each.about, kind) for each in self.unsatisfiable):
            return False
        return None if any(isinstance(each.about, kind) for each in self.undecided) else True

    @property
    def verdicts(self) -> dict[str, bool | None]:
        """Whether some object type can be populated, whether each can, and whether each role can."""
        types = {each for each in self.object_types if not each.is_value} or set(self.object_types)
        possible = types - {each.about for each in self.unsatisfiable}
        certain = possible - {each.about for each in self.undecided}
        schema = True if certain or not types else None if possible else False
        return {
            "schema": schema,
            "concepts": self._all_can(orm.ObjectType),
            "roles": self._all_can(orm.FactType),
        }

    def to_json(self) -> dict[str, Any]:
        return self.verdicts | {
            "unsatisfiable": [each.to_json() for each in self.unsatisfiable],
            "undecided": [each.to_json() for each in self.undecided],
            "left_out": [each._asdict() for each in self.left_out],
        }

    def to_text(self) -> str:
        words = {True: "satisfiable", False: "unsatisfiable", None: "undecided"}
        roles = sum(len(fact.roles) for fact in self.fact_types)
        sizes = {
            "schema": "",
            "concepts": f" ({len(self.object_types)} in all)",
            "roles": f" ({roles} in all)",
        }
        lines = [f"{name}: {words[verdict]}{sizes[name]}" for name, verdict in self.verdicts.items()]
        for findings, ending in (
            (self.unsatisfiable, "can never be populated, because"),
            (self.undecided, "may or may not be possible, since the reasoner cannot decide"),
        ):
            for finding in findings:
                lines += ["", f"{finding.title()} {ending}", *(f"  {each}" for each in finding.because)]
        return "\n".join(lines)


def satisfiability(model: orm.Model, monitor: Monitor) -> Satisfiability:
    out = translate(model, "urn:owlk:orm#", monitor, for_reasoning=True)
    vocabulary = out.vocabulary
    known = (each for each in model.object_types if not each.is_implied)
    found = Satisfiability(list(known), vocabulary.facts, out.left_out)
    probes = _probes(out, found)
    empty = _empty(out, monitor, stronger=False)
    if _rule_out_endless_chains(out, monitor):
        empty = _empty(out, monitor, stronger=False)
    for about in [about for about, probe in probes.items() if probe.iri in empty]:
        needed = _why_empty(list(out.axioms), probes.pop(about), monitor)
        found.unsatisfiable.append(Finding(about, _statements(out, needed) or [_UNEXPLAINED]))
    try:
        doubtful = _empty(out, monitor, stronger=True) if out.stronger else set()
    except TimeLimitError:
        if not found.unsatisfiable:
            raise
        found.undecided += (Finding(about, [_UNEXPLAINED]) for about in probes)
        return found
    for about in (about for about, probe in probes.items() if probe.iri in doubtful):
        needed = _why_empty([*out.axioms, *out.stronger], probes[about], monitor)
        causes = dict.fromkeys(out.stronger[each] for each in needed if each in out.stronger)
        found.undecided.append(Finding(about, list(causes) or [_UNEXPLAINED]))
    return found


def _probes(out: Translation, found: Satisfiability) -> dict[orm.ObjectType | orm.FactType, m.Class]:
    """For each object type and fact type, a named class that can have an instance just if it can."""
    vocabulary = out.vocabulary
    probes: dict[orm.ObjectType | orm.FactType, m.Class] = {}
    parts: list[orm.ObjectType | orm.FactType] = [*found.object_types, *found.fact_types]
    for about in parts:
        if isinstance(about, orm.FactType):
            members = population(out, about)
        elif about in vocabulary.datatypes:
            members = some(m.DataProperty(vocabulary.namer.fresh("probe")), vocabulary.datatypes[about])
        else:
            members = vocabulary.classes[about]
        probes[about] = members if isinstance(members, m.Class) else m.Class(vocabulary.namer.fresh("probe"))
        if probes[about] is not members:
            out.add(m.SubClassOf(probes[about], members))
    return probes


def _rule_out_endless_chains(out: Translation, monitor: Monitor) -> bool:
    """Populations are finite, so an acyclic relation in which every step has a next one is empty."""
    finite = Statement("implicit", "a population is finite, so a chain that never ends is a cycle")
    before = len(out.axioms)
    for why, first, second in out.acyclic:
        axioms = list(out.axioms)
        consequences = Consequences(axioms, monitor)
        for endless in (m.SubClassOf(second, first), m.SubClassOf(first, second)):
            with suppress(UnsupportedAxioms):  # The stronger axioms then leave it undecided.
                if consequences.follows(endless) and not consequences.follows(m.SubClassOf(first, NOTHING)):
                    causes = _statements(out, _needed(axioms, endless, monitor))
                    out.add(m.SubClassOf(first, NOTHING), *causes, why, finite)
    return len(out.axioms) > before


def _empty(out: Translation, monitor: Monitor, *, stronger: bool) -> set[str]:
    """A key that the reasoner cannot decide gives way to a stronger axiom: its class has one instance."""
    while True:
        try:
            axioms = [*out.axioms, *(out.stronger if stronger else ())]
            return set(Reasoner(axioms, monitor).classify().unsatisfiable)
        except UnsupportedAxioms as error:
            key = error.axioms[0][0]
            if not isinstance(key, m.ICAssertion) or key not in out.axioms:
                raise
            why = out.axioms[key][0]
            if not stronger:
                del out.axioms[key]
                out.suffice([m.SubClassOf(key.on_class, out.someone())], why)
            elif (vacant := m.SubClassOf(key.on_class, NOTHING)) not in out.stronger:
                out.suffice([vacant], why)
            else:
                raise


def _why_empty(axioms: list[m.Axiom], probe: m.Class, monitor: Monitor) -> list[m.Axiom]:
    """No axioms if there is no answer: the verdict stands all the same."""
    try:
        return _needed(axioms, m.SubClassOf(probe, NOTHING), monitor)
    except UndecidedError:
        return []


def _needed(axioms: list[m.Axiom], conclusion: m.Axiom, monitor: Monitor) -> list[m.Axiom]:
    found = justify(axioms, [conclusion], certain=True, monitor=monitor)
    assert found is not None
    return [found.wholes.get(axiom, axiom) for axiom in found.axioms]


def _statements(out: Translation, axioms: Iterable[m.Axiom]) -> list[Statement]:
    """That a fact type exists goes without saying, where a constraint names it."""
    statements = list(dict.fromkeys(each for axiom in axioms for each in out.axioms[axiom]))
    said = " ".join(each.text for each in statements if each.kind != "fact type")
    return [
        each
        for each in statements
        if each.kind != "fact type" or each.text[each.text.index('"') :] not in said
    ]
