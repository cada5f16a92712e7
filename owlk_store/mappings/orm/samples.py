"""The sample population, as individuals and their assertions."""

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.translation import Translation
from owlk_store.mappings.orm.values import literal
from owlk_store.mappings.orm.vocabulary import Property
from owlk_store.mappings.orm.wording import fact_text
from owlk_store.owl import model as m


def map_samples(out: Translation) -> None:
    _Samples(out).run()


class _Samples:
    def __init__(self, out: Translation) -> None:
        self._out = out
        self._vocabulary = out.vocabulary
        self._individuals: dict[orm.Instance, m.NamedIndividual] = {}
        self._used: set[orm.Instance] = set()

    def run(self) -> None:
        out = self._out
        for sample in out.model.samples:
            try:
                self._fact(sample)
                self._used.update(sample.players.values())
            except orm.Unmappable as reason:
                players = ", ".join(word for each in sample.players.values() for word in _words(each))
                out.leave_out(f'the sample fact ({players}) of "{fact_text(sample.fact)}"', reason)
        for instance in out.model.instances:
            try:
                if instance.type in self._vocabulary.classes:
                    self._individual(instance)
                elif instance.type.is_value and instance not in self._used:
                    raise orm.Unmappable("it is in no complete fact, and a literal cannot stand alone")
            except orm.Unmappable as reason:
                out.leave_out(f"the sample value {instance.value!r} of {instance.type.name}", reason)

    def _literal(self, instance: orm.Instance) -> m.Literal:
        if instance.value is None:
            raise orm.Unmappable(f"it has an instance of {instance.type.name} in the place of a value")
        return literal(instance.value, instance.type.data_type())

    def _individual(self, instance: orm.Instance) -> m.NamedIndividual:
        if instance not in self._individuals:
            if instance.type not in self._vocabulary.classes:
                raise orm.Unmappable(f"it has a value of {instance.type.name} in the place of an entity")
            value = self._literal(instance) if instance.type.is_value else None
            top, namer = _original(instance), self._vocabulary.namer
            if top not in self._individuals:
                words = _words(top)
                iri = namer.individual(top.type, words) if words else namer.fresh(f"{top.type.name} sample")
                self._individuals[top] = m.NamedIndividual(iri)
                self._out.declare(self._individuals[top], " ".join([top.type.name, *words]))
            individual = self._individuals[instance] = self._individuals[top]
            for each in (each for each in (top.type, instance.type) if each in self._vocabulary.classes):
                self._out.add(m.ClassAssertion(self._vocabulary.classes[each], individual))
            if value is not None:
                self._out.add(
                    m.DataPropertyAssertion(self._vocabulary.holders[instance.type], individual, value)
                )
        return self._individuals[instance]

    def _fact(self, sample: orm.SampleFact) -> None:
        vocabulary, fact, players = self._vocabulary, sample.fact, sample.players
        if any(role not in players for role in fact.roles):
            raise orm.Unmappable("it lacks a player for some role")
        if fact in vocabulary.reified:
            whole = players.get(fact.itself) if fact.itself else None
            parts = [players[role] for role in fact.roles]
            subject = self._individual(whole or orm.Instance(vocabulary.reified[fact], identified_by=parts))
            self._out.add([self._link(subject, vocabulary.links[role], players[role]) for role in fact.roles])
        elif len(fact.roles) == 1:
            self._out.add(
                m.ClassAssertion(vocabulary.players[fact], self._individual(players[fact.roles[0]]))
            )
        elif not fact.is_subtyping:
            start, forward = vocabulary.properties[fact]
            self._out.add(self._link(self._individual(players[start]), forward, players[fact.other(start)]))

    def _link(self, subject: m.NamedIndividual, over: Property, end: orm.Instance) -> m.Axiom:
        if isinstance(over, m.DataProperty):
            return m.DataPropertyAssertion(over, subject, self._literal(end))
        return m.ObjectPropertyAssertion(over, subject, self._individual(end))


def _original(instance: orm.Instance) -> orm.Instance:
    seen = {instance}
    while instance.same_as is not None and instance.same_as not in seen:
        instance = instance.same_as
        seen.add(instance)
    return instance


def _words(instance: orm.Instance) -> list[str]:
    """The values that identify an instance."""
    words, seen, waiting = [], set(), [instance]
    while waiting:
        each = _original(waiting.pop())
        if each.value is not None:
            words.append(each.value)
        elif each not in seen:
            seen.add(each)
            waiting += reversed(each.identified_by)
    return words
