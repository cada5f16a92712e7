"""Small changes under `reasoning on-commit`, beside a fresh run on the same store."""

import random

from . import timed

UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
PROPERTIES = ["headOf", "worksFor", "advisor", "subOrganizationOf"]


def owlk(files, folder, count, seed):
    """Each change removes one or two triples, or puts back some that are out. The answer says whether the
    inferences then equal those of the fresh run.
    """
    from pyoxigraph import DefaultGraph, NamedNode

    from owlk_store import Store

    rng = random.Random(seed)
    with Store(folder) as store:
        store.load(files)
        store.settings.reasoning = "on-commit"
        present = {
            name: sorted(
                str(quad.triple) for quad in store.quads(None, NamedNode(UB + name), None, DefaultGraph())
            )
            for name in PROPERTIES
        }
        absent = {name: [] for name in PROPERTIES}
        samples = []
        for step in range(count):
            name = PROPERTIES[step % len(PROPERTIES)]
            removes = present[name] and (not absent[name] or rng.random() < 0.6)
            source, target = (present[name], absent[name]) if removes else (absent[name], present[name])
            moved = [
                source.pop(rng.randrange(len(source))) for _ in range(min(rng.randint(1, 2), len(source)))
            ]
            target += moved
            update = f"{'DELETE' if removes else 'INSERT'} DATA {{ {' . '.join(moved)} }}"
            samples.append(timed(store.update, update)[0])
        followed = {quad.triple for quad in store.quads(graph="urn:owlk:inferred")}
        seconds, reasoning = timed(store.reason)
        return {"change": samples, "fresh": [seconds]}, followed == set(reasoning.triples)
