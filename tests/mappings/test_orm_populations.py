"""Random models, against a search with z3 for a finite population that uses nothing of the mapping."""

import random
from itertools import product

import pytest
import z3

from owlk_store import Store
from owlk_store.formats.document import Source
from owlk_store.inference.satisfiability import satisfiability
from owlk_store.mappings.orm.model import RINGS, FactType
from owlk_store.mappings.orm.reading import read_model
from owlk_store.monitor import Monitor
from tests.mappings.orm_models import Norma


def random_model(seed):
    chance, model = random.Random(seed), Norma("A", "B")
    model.value("V", "integer", [(1, 2)])
    model.subtype("S", "A")
    family, facts = {}, []
    for number in range(3):
        players = chance.choices("AABSV", k=chance.choice([1, 2, 2, 2, 3]))
        reading = f" r{number} ".join(f"<{each}>" for each in players) + f" r{number}" * (len(players) == 1)
        facts.append(model.fact(reading, objectified=f"O{number}" if chance.random() < 0.2 else None))
        family |= dict(zip(facts[-1], "".join(players).replace("S", "A"), strict=True))
    sequences = [list(each) for fact in facts for size in (1, 2) for each in product(fact, repeat=size)]
    sequences = [each for each in sequences if len(set(each)) == len(each)]
    for _ in range(chance.randint(3, 6)):
        roles = chance.choice(sequences)
        kinds = [family[role] for role in roles]
        alike = [each for each in sequences if each != roles and [family[role] for role in each] == kinds]
        choice = chance.randrange(6)
        if choice == 0:
            model.unique(*roles)
        elif choice == 1:
            model.mandatory(roles[0])
        elif choice == 2:
            model.frequency(*chance.choice([(2, 0), (2, 2), (1, 2), (3, 0)]), *roles)
        elif choice == 3 and len(roles) == 2 and kinds[0] == kinds[1]:
            model.ring(chance.choice(RINGS), *roles)
        elif alike:
            model.compare(chance.choice(["Subset", "Equality", "Exclusion"]), roles, chance.choice(alike))
    return model


class Search:
    """Each family of object types has `size` things, and a value type its two values."""

    def __init__(self, model, size):
        self.solver = z3.Solver()
        self.things = {each: range(2 if each.is_value else size) for each in model.object_types}
        self.exists = {(each, x): z3.FreshBool() for each, things in self.things.items() for x in things}
        self.rows = {}
        for fact in model.fact_types:
            if fact.is_subtyping:
                sub, sup = (role.player for role in fact.roles)
                self.solver.add(
                    [z3.Implies(self.exists[sub, x], self.exists[sup, x]) for x in self.things[sub]]
                )
                continue
            rows = product(*(self.things[role.player] for role in fact.roles))
            self.rows[fact] = {row: z3.FreshBool() for row in rows}
            for row, holds in self.rows[fact].items():
                players = [self.exists[role.player, x] for role, x in zip(fact.roles, row, strict=True)]
                self.solver.add(z3.Implies(holds, z3.And(players)))
        for constraint in model.constraints:
            if constraint.kind != "value":
                self.solver.add(list(self.demands(constraint)))

    def groups(self, roles):
        found = {}
        for row, holds in self.rows[roles[0].fact].items():
            found.setdefault(tuple(row[role.fact.roles.index(role)] for role in roles), []).append(holds)
        return found

    def demands(self, constraint):
        kind, roles = constraint.kind, constraint.sequences[0].roles
        sides = [
            {key: z3.Or(rows) for key, rows in self.groups(s.roles).items()} for s in constraint.sequences
        ]
        for key, rows in self.groups(roles).items():
            one, other = sides[0][key], sides[-1][key]
            if kind in ("uniqueness", "frequency"):
                yield z3.Implies(one, z3.AtLeast(*rows, constraint.least))
                yield z3.AtMost(*rows, constraint.most or len(rows))
            elif kind == "mandatory":
                yield z3.Implies(self.exists[roles[0].player, key[0]], one)
            elif kind != "ring":
                yield {"subset": z3.Implies(one, other), "equality": one == other}.get(kind, ~(one & other))
        for ring in constraint.rings:
            yield from self.ring(ring, sides[0], self.things[roles[0].player])

    def ring(self, kind, r, things):
        reach = {pair: z3.FreshBool() for pair in r}
        for x, y, z in product(things, repeat=3):
            yield z3.Implies(r[x, y], reach[x, y]) & z3.Implies(r[x, y] & reach[y, z], reach[x, z])
            yield z3.Implies(
                r[x, y],
                {
                    "irreflexive": x != y,
                    "reflexive": r[x, x],
                    "purely reflexive": x == y,
                    "symmetric": r[y, x],
                    "asymmetric": ~r[y, x],
                    "antisymmetric": z3.Implies(r[y, x], x == y),
                    "transitive": z3.Implies(r[y, z], r[x, z]),
                    "intransitive": ~(r[y, z] & r[x, z]),
                    "strongly intransitive": ~(reach[y, z] & r[x, z]),
                    "acyclic": ~reach[x, x],
                }[kind],
            )

    def can_populate(self, part):
        if isinstance(part, FactType):
            return self.solver.check(z3.Or(list(self.rows[part].values()))) == z3.sat
        return self.solver.check(z3.Or([self.exists[part, x] for x in self.things[part]])) == z3.sat


def disagreements(seed, size=4):
    """What is called unsatisfiable but has a population, and what satisfiable but has none so small."""
    text = str(random_model(seed))
    with Store() as store:
        store.load(data=text, base="urn:m")
        assert store.reason().consistent
    model = read_model(Source("random.orm", text.encode(), None, False, Monitor()))
    found, search = satisfiability(model, Monitor(20)), Search(model, size)
    empty, undecided = ({each.about for each in some} for some in (found.unsatisfiable, found.undecided))
    parts = [*found.fact_types, *(each for each in found.object_types if each.name in "ABS")]
    possible = set(filter(search.can_populate, parts))
    return empty & possible, set(parts) - possible - empty - undecided


@pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 90), marks=pytest.mark.slow)])
def test_the_verdicts_agree_with_the_search(seeds):
    for seed in seeds:
        assert disagreements(seed) == (set(), set()), seed
