"""Materialising files, and querying the result, in each tool."""

from pathlib import Path

from . import rounds_of, timed


def rows(store, text):
    """Run a query to its end, and count its rows or triples. ASK has one if it holds."""
    result = store.query(text)
    return sum(1 for _ in result) if hasattr(result, "__iter__") else int(bool(result))


def texts(queries):
    return {name: Path(path).read_text(encoding="utf-8") for name, path in queries.items()}


def materialise(store, files):
    store.load(files)
    if not store.reason().consistent:
        raise SystemExit("the ontology and data are inconsistent")


def owlk(files, folder, queries, closure):
    from pyoxigraph import RdfFormat

    from owlk_store import Store

    with Store(folder) as store:
        store.settings.guard = "off"
        seconds, _ = timed(materialise, store, files)
        if closure:
            store.query("CONSTRUCT WHERE { ?s ?p ?o }").serialize(closure, RdfFormat.N_TRIPLES)
        return [seconds], {name: rows(store, text) for name, text in texts(queries).items()}


def save(triples, closure):
    """Write rdflib's triples, but for those that are not RDF, which OWL RL's rules also derive."""
    from rdflib import Literal, URIRef

    with open(closure, "w", encoding="utf-8") as stream:
        for subject, predicate, value in triples:
            if isinstance(predicate, URIRef) and not isinstance(subject, Literal):
                stream.write(f"{subject.n3()} {predicate.n3()} {value.n3()} .\n")


def reasonable(files, closure):
    import rdflib  # noqa: F401 (reason() would import it on the clock)
    from reasonable import PyReasoner

    def run():
        reasoner = PyReasoner()
        for file in files:
            reasoner.load_file(file)
        return reasoner.reason()

    seconds, triples = timed(run)
    save(triples, closure)
    return [seconds], None


def owlrl(files, closure):
    import rdflib
    from owlrl import DeductiveClosure, OWLRL_Semantics

    def run():
        graph = rdflib.Graph()
        for file in files:
            graph.parse(file)
        DeductiveClosure(OWLRL_Semantics).expand(graph)
        return graph

    seconds, triples = timed(run)
    save(triples, closure)
    return [seconds], None


def time_queries(store, queries, rounds, patience):
    """The samples and the count of each query. A first run warms the caches, and counts only if slow."""
    samples, counts = {}, {}
    for name, text in texts(queries).items():
        seconds, counts[name] = timed(rows, store, text)
        samples[name] = [seconds]
        if seconds < patience:
            samples[name], counts[name] = rounds_of(lambda text=text: rows(store, text), rounds, patience)
    return samples, counts


def query_owlk(files, folder, **how):
    """On disk the store is one that was materialised before. Both tools open theirs afresh."""
    from owlk_store import Store

    with Store(folder) as store:
        if not folder:
            store.settings.guard = "off"
            materialise(store, files)
        return time_queries(store, **how)


def fill_pyoxigraph(closure, folder):
    import pyoxigraph

    store = pyoxigraph.Store(folder)
    seconds, _ = timed(lambda: store.load(path=closure, lenient=True))
    store.flush()
    return [seconds], None


def query_pyoxigraph(closure, folder, **how):
    import pyoxigraph

    store = pyoxigraph.Store(folder)
    if not folder:
        store.load(path=closure, lenient=True)
    return time_queries(store, **how)
