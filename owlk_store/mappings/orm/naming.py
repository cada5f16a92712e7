"""Local names for the parts of a model, each given once."""

import re
from collections import Counter

from owlk_store.mappings.orm.model import FactType, ObjectType, Reading, Role
from owlk_store.mappings.orm.wording import PLACE, reading_text


def local_name(text: str) -> str:
    """The words of a text, joined by underscores."""
    name = "_".join(re.findall(r"\w+", text))
    return name if re.match(r"[^\W\d]", name) else "_" + name


def reading_from(role: Role) -> Reading | None:
    return next((reading for reading in role.fact.readings if reading.roles[0] is role), None)


class Namer:
    def __init__(self, namespace: str, is_numbered: bool) -> None:
        self.namespace = namespace
        self.is_numbered = is_numbered
        self._taken: set[str] = set()
        self._predicates: Counter[str] = Counter()
        self._individuals: dict[tuple[object, ...], str] = {}

    def fresh(self, text: str) -> str:
        """An IRI that nothing else has."""
        wanted = name = local_name(text)
        number = 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return self.namespace + name

    def individual(self, of: ObjectType, values: list[str]) -> str:
        """The IRI of the instance that these values identify."""
        key = (of, *values)
        if key not in self._individuals:
            self._individuals[key] = self.fresh(" ".join([of.name, *values]))
        return self._individuals[key]

    def expect(self, facts: list[FactType]) -> None:
        """Take note of all readings, so that no name depends on which fact type comes first."""
        self._predicates.update(_predicate(role) for fact in facts for role in fact.roles)

    def property_from(self, role: Role) -> str:
        """The words of the reading, and more if other fact types have the same."""
        predicate, reading = _predicate(role), reading_from(role)
        if predicate and self._predicates[predicate] == 1 and predicate not in self._taken:
            return self.fresh(predicate)
        if predicate and self.is_numbered:
            return self.fresh(f"{predicate} {role.id}")
        if reading is not None:
            return self.fresh(reading_text(reading))
        other = role.fact.roles[0] if len(role.fact.roles) == 1 else role.fact.other(role)
        return self.fresh(f"{role.player.name} has {other.name or other.player.name}")


def _predicate(role: Role) -> str:
    reading = reading_from(role)
    return local_name(PLACE.sub(" ", reading.text)).strip("_") if reading else ""
