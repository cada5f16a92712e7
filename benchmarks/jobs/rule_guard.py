"""Small changes under LUBM's constraints."""

import random
from collections import Counter

from . import timed

UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
PROPERTIES = ["publicationAuthor", "teacherOf", "worksFor", "doctoralDegreeFrom"]


def owlk(files, folder, count, seed):
    """Each sample is the mean of some changes: for each property, a triple goes and comes back.

    LUBM breaks its constraints, so the guard is at `warn`, which judges alike. The answer says whether the
    last changes were said to bring what two whole checks differ by.
    """
    from pyoxigraph import DefaultGraph, NamedNode

    from owlk_store import Store

    rng = random.Random(seed)
    with Store(folder) as store:
        store.settings.guard = "warn"
        store.load(files)
        triples = [
            sorted(str(quad.triple) for quad in store.quads(None, NamedNode(UB + name), None, DefaultGraph()))
            for name in PROPERTIES
        ]
        samples = []
        for _ in range(count):
            updates = [
                f"{verb} DATA {{ {triple} }}"
                for triple in map(rng.choice, triples)
                for verb in ("DELETE", "INSERT")
            ]
            samples.append(sum(timed(store.update, update)[0] for update in updates) / len(updates))
        before = Counter(each.message for each in store.check().violations)
        outcome = store.update(
            f"PREFIX ub: <{UB}> DELETE DATA {{ {' . '.join(rng.sample(triples[1], 20))} }};"
            " INSERT DATA { <urn:x:paper> ub:publicationAuthor <urn:x:nobody> }"
        )
        brought = Counter(each.message for each in store.check().violations) - before
        return samples, bool(brought) and brought == Counter(each.message for each in outcome.violations)
