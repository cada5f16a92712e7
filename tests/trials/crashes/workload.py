"""Random work for a writer, with the state that each step must leave. It knows nothing of the store."""

from typing import NamedTuple

EX = "http://example.org/"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
OWLK = "http://dieuthu.free.fr/2007/orm2owl/owlk#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
INTEGER = "<http://www.w3.org/2001/XMLSchema#integer>"

SCHEMA = frozenset(
    [
        f"<{EX}NationKey> {TYPE} <{OWLK}ICAssertion>",
        f"<{EX}NationKey> <{OWLK}onClass> <{EX}Nation>",
        f"<{EX}NationKey> <{OWLK}byProperty> <{EX}flag>",
        f"<{EX}NationKey> <{OWLK}byProperty> <{EX}code>",
        f"<{EX}code> {TYPE} <{OWL}DatatypeProperty>",
        f"<{EX}flag> {TYPE} <{OWL}DatatypeProperty>",
        f"<{EX}capital> {TYPE} <{OWL}ObjectProperty>",
        f"<{EX}capital> <{OWL}inverseOf> <{EX}capitalOf>",
        f"<{EX}Republic> <{RDFS}subClassOf> <{EX}Nation>",
        f"<{EX}Kingdom> <{RDFS}subClassOf> <{EX}Nation>",
        f"<{EX}Kingdom> <{OWL}disjointWith> <{EX}Republic>",
        f"<{EX}Port> <{RDFS}subClassOf> <{EX}City>",
    ]
)
AXIOM = f"<{EX}Nation> <{RDFS}subClassOf> <{EX}Polity>"
RULES = f"@prefix ex: <{EX}> .\n[capitals-are-cities] :- K ex:capital(N, C), not ex:City(C).\n"
DEFAULTS = {"guard": "enforce", "missing": "warn", "reasoning": "off", "sync": "on-close"}
#: So many nations make a write of over 20,000 quads, which a new folder takes in bulk.
BULK = 4100

_CHOICES = {
    "guard": ["enforce", "enforce", "warn", "off"],
    "missing": ["warn", "error"],
    "reasoning": ["off", "on-query", "on-commit"],
    "sync": ["on-close", "on-commit"],
}
_WRITES = ["update", "update", "transaction", "transaction", "load", "schema change", "refused", "query"]


class State(NamedTuple):
    """What a store must hold. `nations` gives the key value of each, and is None before the first load."""

    nations: dict | None = None
    settings: dict = DEFAULTS
    axiom: bool = False
    rules: bool = False

    def triples(self):
        if self.nations is None:
            return set()
        return {*SCHEMA, *([AXIOM] if self.axiom else []), *described(self.nations.items())}


class Step(NamedTuple):
    """One commit. `detail` is the setting to change, or whether a first load brings the rules."""

    kind: str
    after: State
    added: tuple = ()
    removed: tuple = ()
    detail: object = None


def described(nations):
    for number, code in nations:
        nation, city = f"<{EX}n{number}>", f"<{EX}c{number}>"
        yield f"{nation} {TYPE} <{EX}{'Kingdom' if number % 3 else 'Republic'}>"
        yield f'{nation} <{EX}flag> "flag {code % 7}"'
        yield f'{nation} <{EX}code> "{code}"^^{INTEGER}'
        yield f"{nation} <{EX}capital> {city}"
        yield f"{city} {TYPE} <{EX}Port>"


def plan(rng, state, count, *, bulk, settings):
    """`count` steps from a state. With `bulk` the first is a large load; `settings` may be changed or not."""
    steps = []
    for _ in range(count):
        kind = rng.choice(_WRITES + (["setting", "setting", "setting", "reason"] if settings else []))
        if state.nations is None:
            kind = "first bulk load" if bulk else "first load"
        elif bulk and not steps and len(state.nations) < BULK:
            kind = "large load"
        elif kind == "refused" and state.settings["guard"] != "enforce":
            kind = "update"
        steps.append(_step(rng, state, kind, rules=settings))
        state = steps[-1].after
    return steps


def _step(rng, state, kind, rules):
    old = state.nations or {}

    def new(count):
        return {rng.getrandbits(48): rng.getrandbits(48) for _ in range(count)}

    if kind == "query":
        return Step(kind, state)
    if kind in ("setting", "reason"):
        name = rng.choice([*_CHOICES, "reasoning", "reasoning"]) if kind == "setting" else "reasoning"
        value = rng.choice(_CHOICES[name]) if kind == "setting" else state.settings[name]
        value = "on-query" if (kind, value) == ("reason", "off") else value
        return Step(kind, state._replace(settings=state.settings | {name: value}), detail=(name, value))
    if kind == "schema change":
        change = {"removed" if state.axiom else "added": (AXIOM,)}
        return Step(kind, state._replace(axiom=not state.axiom), **change)
    if kind == "refused":
        good = list(described(new(3).items()))
        if state.rules and rng.random() < 0.5:
            return Step(kind, state, tuple(good[:-1]))  # The last capital is no city.
        return Step(kind, state, (*good, *described([(0, rng.choice(list(old.values())))])))
    if kind.startswith("first"):
        after = state._replace(
            nations=new(BULK if "bulk" in kind else 40), rules=rules and rng.random() < 0.6
        )
        return Step(kind, after, tuple(sorted(after.triples())), detail=after.rules)
    nations = old | new({"large load": BULK, "load": 30}.get(kind, rng.randint(1, 5)))
    if kind in ("update", "transaction"):
        one, other, gone = rng.sample(list(old), 3)
        nations[one], nations[other] = old[other], old[one]  # Half of this swap would break the key.
        del nations[gone]
    added, removed = (
        set(described(nations.items() - old.items())),
        set(described(old.items() - nations.items())),
    )
    after = state._replace(nations=nations)
    return Step(kind, after, tuple(sorted(added - removed)), tuple(sorted(removed - added)))
