"""Answers many claims from one classification or realisation, instead of one run for each."""

from collections.abc import Callable, Sequence

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v
from owlk_store.owl.values import IllTypedLiteral, is_opaque, value_of
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.reasoner import Reasoner

_BUILT_IN = (v.THING, v.NOTHING, v.TOP_OBJECT_PROPERTY, v.TOP_DATA_PROPERTY)


def answer_together(
    claims: Sequence[m.Axiom], reasoner: Reasoner, extended: Callable[[list[m.Axiom]], Reasoner], least: int
) -> dict[m.Axiom, bool]:
    """The verdicts on those claims of which at least `least` can share a run. The premise is consistent."""
    verdicts: dict[m.Axiom, bool] = {}
    facts = [claim for claim in claims if isinstance(claim, m.ClassAssertion) and _is_fact(claim)]
    if len(facts) >= least:
        verdicts |= _facts(facts, reasoner.realise())
    attributes = [claim for claim in claims if isinstance(claim, m.SubDataPropertyOf)]
    if len(attributes) >= least:
        supers = reasoner.classify_data_properties().supers
        known = [claim for claim in attributes if claim.sub.iri in supers and claim.sup.iri in supers]
        verdicts |= {claim: claim.sup.iri in supers[claim.sub.iri] for claim in known}
    rest = [one for one in claims if isinstance(one, m.SubClassOf | m.ClassAssertion) and one not in verdicts]
    if len(rest) >= least:
        verdicts |= _inclusions(rest, extended)
    return verdicts


def _is_fact(claim: m.ClassAssertion) -> bool:
    """Is it of a kind that a realisation lists in full?"""
    if not isinstance(claim.individual, m.NamedIndividual):
        return False
    match claim.type:
        case m.Class(iri) | m.ObjectHasValue(m.ObjectProperty(iri), m.NamedIndividual()):
            return iri not in _BUILT_IN
        case m.DataHasValue() | m.ObjectOneOf((m.NamedIndividual(),)):
            return True
    return False


def _facts(claims: list[m.ClassAssertion], facts: Realisation) -> dict[m.Axiom, bool]:
    """Names that the premise lacks are left open, and so is a data value that is not listed."""
    number = {individual: index for index, individual in enumerate(facts.individuals)}
    links = {name: set(pairs) for name, pairs in facts.links.items()}
    values = {name: set(pairs) for name, pairs in facts.values.items()}
    leader = {member: group[0] for group in facts.same for member in group}
    verdicts: dict[m.Axiom, bool] = {}
    for claim in claims:
        subject = number.get(claim.individual)
        if subject is None:
            continue
        match claim.type:
            case m.Class(iri):
                verdicts[claim] = iri in facts.types[subject]
            case m.ObjectHasValue(m.ObjectProperty(iri), target) if target in number:
                verdicts[claim] = (subject, number[target]) in links.get(iri, ())
            case m.ObjectOneOf((other,)) if other in number:
                verdicts[claim] = leader.get(subject, subject) == leader.get(number[other], number[other])
            case m.DataHasValue(attribute, literal):
                try:
                    value = value_of(literal.lexical, literal.datatype, literal.language)
                except IllTypedLiteral:
                    continue
                if not is_opaque(value) and (subject, value) in values.get(attribute.iri, ()):
                    verdicts[claim] = True
    return verdicts


def _inclusions(
    claims: Sequence[m.SubClassOf | m.ClassAssertion],
    extended: Callable[[list[m.Axiom]], Reasoner],
) -> dict[m.Axiom, bool]:
    """A claim between names is read off the hierarchy. Any other gets a fresh class of its counterexamples,
    which is unsatisfiable iff it holds. Such a class may be empty, so it changes no other answer.
    """
    named: dict[m.Axiom, tuple[str, str]] = {}
    probes: dict[m.Axiom, str] = {}
    axioms: list[m.Axiom] = []
    for claim in claims:
        if isinstance(claim, m.SubClassOf):
            sub, sup = claim.sub, claim.sup
        else:
            sub, sup = m.ObjectOneOf((claim.individual,)), claim.type
        if isinstance(sub, m.Class) and isinstance(sup, m.Class) and not {sub.iri, sup.iri} & set(_BUILT_IN):
            named[claim] = sub.iri, sup.iri
            axioms += [m.Declaration(sub), m.Declaration(sup)]
        else:
            probe = m.Class(f"counterexamples {len(probes)}")
            probes[claim] = probe.iri
            axioms.append(m.SubClassOf(probe, m.ObjectIntersectionOf((sub, m.ObjectComplementOf(sup)))))
    taxonomy = extended(axioms).classify()
    empty = set(taxonomy.unsatisfiable)
    verdicts = {claim: probe in empty for claim, probe in probes.items()}
    for inclusion, (below, above) in named.items():
        verdicts[inclusion] = below == above or below in empty or above in taxonomy.supers[below]
    return verdicts
