"""Random updates and queries give what plain Oxigraph gives, by every means of reading a draft."""

import random
from collections import Counter
from contextlib import nullcontext

import pyoxigraph
import pytest

from owlk_store import InputError, Store
from owlk_store.store import pending

PROLOGUE = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"
NODES = [":a", ":b", ":c", "<http://example.org/x/../y>"]
LITERALS = ["1", '"01"^^xsd:int', "1.50", "1e0", '"a;}\\"#"@EN', '"_:x"', '"1"^^xsd:boolean', "'''{\n'''"]
PREDICATES = [":p", ":q"]
GRAPHS = [":g", ":h"]
PATTERNS = [
    "?s ?p ?o",
    "?s :p ?o BIND(:q AS ?p)",
    "?s :p+ ?o BIND(:p AS ?p)",
    "?s ?p ?x . ?x :q ?o",
    "GRAPH ?g { ?s ?p ?o }",
    "GRAPH :g { ?s ?p ?o }",
    "GRAPH ?g {} BIND(?g AS ?s) BIND(:p AS ?p) BIND(1 AS ?o)",
    "?s ?p ?o FILTER NOT EXISTS { GRAPH ?g { ?s ?p ?o } }",
    "?s ?p ?x OPTIONAL { GRAPH :h { ?x :p ?o } } # } ;\n",
    "?s ?p ?x FILTER(isNumeric(?x) && ?x<3) BIND(?x + 1 AS ?o)",
    "{ SELECT ?s ?p (COUNT(*) AS ?o) { ?s ?p [] } GROUP BY ?s ?p }",
    "GRAPH ?g { SELECT * { ?s ?p ?o } }",
    "VALUES (?s ?p ?o ?g) { (:a :p '02'^^xsd:byte :g) (:b :q UNDEF :h) (1 :p 1 2) }",
]
TEMPLATES = ["?s ?p ?o", "?o ?p ?s", "?s :q $o", "GRAPH :g { ?s ?p ?o }", "GRAPH ?g { ?s :p ?o }", ":a :p 1"]
FRESH = ["?s :p [ :q ?o ]", "_:n :p ?s . GRAPH :h { _:n :q 1 }"]


def data(rng, blank):
    def triple():
        subject = rng.choice(NODES + ["[]"] * blank)
        value = rng.choice([*NODES, *NODES, *LITERALS, "<<( :a :p '01'^^xsd:int )>>"])
        return f"{subject} {rng.choice(PREDICATES)} {value} ."

    parts = [triple() for _ in range(rng.randint(0, 5))]
    return " ".join(f"GRAPH {rng.choice(GRAPHS)} {{ {t} }}" if rng.random() < 0.4 else t for t in parts)


def operation(rng):
    silent = rng.choice(["", "SILENT", "SILENT"])
    kind = rng.choices(range(7), [6, 2, 7, 1, 1, 1, 2])[0]
    if kind == 0:
        return f"INSERT DATA {{ {data(rng, True)} }}"
    if kind == 1:
        return f"delete data {{ {data(rng, False)} }}"
    if kind == 2:
        delete, insert = (
            f"DELETE {{ {rng.choice(TEMPLATES)} }}",
            f"INSERT {{ {rng.choice(TEMPLATES + FRESH)} }}",
        )
        using = rng.choice(["", "", "", "USING :g", "USING NAMED :h", "USING :h USING NAMED :g"])
        verbs = rng.choice([delete, insert, insert, delete + insert])
        return f"{rng.choice(['', '', 'WITH :g'])} {verbs} {using} WHERE {{ {rng.choice(PATTERNS)} }}"
    if kind == 3:
        return (
            f"DELETE WHERE {{ {rng.choice(['?s :p ?o', 'GRAPH ?g { :a ?p ?o }', '?s :p ?x . ?x ?p ?o'])} }}"
        )
    if kind == 4:
        return f"CREATE {silent} GRAPH {rng.choice(GRAPHS)}"
    if kind == 5:
        target = rng.choice(["DEFAULT", "NAMED", "ALL", "GRAPH :g", "GRAPH :h"])
        return f"{rng.choice(['CLEAR', 'DROP'])} {silent} {target}"
    source, target = rng.choices(["DEFAULT", ":g", "GRAPH :h"], k=2)
    return f"{rng.choice(['ADD', 'COPY', 'MOVE'])} {silent} {source} TO {target}"


def shape(quads):
    """The number of blank nodes, and the quads with their blank nodes all alike."""
    quads = list(quads)
    blank = {term for quad in quads for term in quad if isinstance(term, pyoxigraph.BlankNode)}
    return len(blank), rows(quads)


def rows(solutions):
    return Counter(
        tuple("_" if isinstance(term, pyoxigraph.BlankNode) else term for term in row) for row in solutions
    )


def compare_queries(rng, door, plain):
    pattern, dataset = rng.choice(PATTERNS), rng.choice(["", "", "FROM :g", "FROM :h FROM NAMED :g"])
    for form in ("SELECT ?s ?p ?o ?g", "CONSTRUCT { ?s :p ?o }", "ASK"):
        query = f"{PROLOGUE}{form} {dataset} {{ {pattern} }}"
        ours, theirs = door.query(query), plain.query(query)
        assert isinstance(ours, type(theirs))
        if form == "ASK":
            assert bool(ours) == bool(theirs), query
        elif form.startswith("SELECT"):
            assert rows(ours) == rows(theirs), query
        else:
            assert rows(set(ours)) == rows(set(theirs)), query


def run(store, rng, means):
    plain = pyoxigraph.Store()
    for _ in range(4):
        with nullcontext() if means == "commit" else store.transaction():
            for _ in range(4):
                request = PROLOGUE + " ;\n".join(operation(rng) for _ in range(rng.randint(1, 3)))
                try:
                    plain.update(request)
                except RuntimeError:
                    with pytest.raises(InputError, match="exist"):
                        store.update(request)
                else:
                    store.update(request)
                assert shape(store.quads()) == shape(plain), request
                assert set(store.graphs()) == set(plain.named_graphs()), request
                compare_queries(rng, store, plain)
                if len(plain) > 150:
                    return
        assert shape(store.quads()) == shape(plain)
        assert set(store.graphs()) == set(plain.named_graphs())


@pytest.mark.parametrize("means", ["commit", "replay", "copy"])
@pytest.mark.parametrize("seeds", [range(15), pytest.param(range(15, 200), marks=pytest.mark.slow)], ids=str)
def test_random_requests(means, seeds, monkeypatch, tmp_path):
    if means == "copy":
        monkeypatch.setattr(pending, "replay", lambda *_: None)
    for seed in seeds:
        with Store(tmp_path / str(seed) if seed % 10 == 0 else None) as store:
            run(store, random.Random(seed), means)
