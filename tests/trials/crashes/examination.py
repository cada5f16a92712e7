"""What must hold of a store whose writer was killed."""

from pyoxigraph import NamedNode

from owlk_store import ConstraintViolation, Store
from owlk_store.constraints.index import read_states
from owlk_store.constraints.terms import INDEX_GRAPH, RULE
from owlk_store.store.graphs import INFERRED
from tests.trials.crashes.doors import lines
from tests.trials.crashes.workload import DEFAULTS, RULES, described


class Damage(AssertionError):
    """A promise is broken."""


def examine(folder, states):
    """Which of the states the store is in: the last acknowledged one, or the next. It writes to the store."""
    with Store(folder) as store:
        held = {str(quad) for quad in store.quads() if quad.predicate != RULE}
        settings, rules = {name: store.settings[name] for name in DEFAULTS}, bool(store.rules())
        state = next(
            (s for s in states if (s.triples(), s.settings, s.rules) == (held, settings, rules)), None
        )
        if state is None:
            near = "; ".join(_difference(held, each.triples()) for each in states)
            raise Damage(f"the data or the settings are not those of a whole commit: {near}; {settings}")
        if state.nations is not None:
            if violations := store.check().violations:
                raise Damage(f"a key or a rule is broken: {violations[0].message}")
            with _fresh(state) as fresh:
                _same("the key index", _index(store), _index(fresh), unless=not _has_index(store))
                _same("the inferences", _inferred(store), _inferred(fresh))
            _try_the_guard(store, states, state)
    return state


def _fresh(state):
    fresh = Store()
    with fresh.transaction():
        fresh.load(data=lines(state.triples()), format="nt")
        if state.rules:
            fresh.load(data=RULES, format="rules")
    fresh.settings.reasoning = state.settings["reasoning"]
    return fresh


def _has_index(store):
    """A write with the guard off marks the index as not to be trusted, and the next judged one renews it."""
    return all(read_states(store._database.oxigraph).values())


def _index(store):
    """Individuals and their digests."""
    oxigraph = store._database.oxigraph
    quads = (
        q for key in read_states(oxigraph) for q in oxigraph.quads_for_pattern(None, key, None, INDEX_GRAPH)
    )
    return {(quad.subject, quad.object) for quad in quads if isinstance(quad.subject, NamedNode)}


def _inferred(store):
    """As a reader gets them. With reasoning off, none may be left behind."""
    if store.settings.reasoning == "off":
        return set(store._database.oxigraph.quads_for_pattern(None, None, None, INFERRED))
    return set(store.quads(graph=INFERRED))


def _try_the_guard(store, states, state):
    """A key value that the last step dealt with is refused if it is taken, and accepted if it is free."""
    store.settings.guard = "enforce"
    first, last = (set((each.nations or {}).values()) for each in (states[0], states[-1]))
    taken = set(state.nations.values())
    for number, code in enumerate([min(taken), *sorted(first - last)[:1], *sorted(last - first)[:1]], 1):
        try:
            store.update(f"INSERT DATA {{ {lines(described([(number, code)]))} }}")
        except ConstraintViolation:
            if code not in taken:
                raise Damage(f"the guard refuses the free key value {code}") from None
        else:
            if code in taken:
                raise Damage(f"the guard accepts the key value {code} again")


def _same(what, held, wanted, unless=False):
    if held != wanted and not unless:
        raise Damage(f"{what} and a fresh store disagree: {_difference(held, wanted)}")


def _difference(held, wanted):
    return f"{len(wanted - held)} missing, {len(held - wanted)} too many"
