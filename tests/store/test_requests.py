"""Queries and updates: datasets, our own graphs, errors, limits and access."""

import pytest
from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, parse

from owlk_store import Access, InputError, OwlkWarning, Store
from owlk_store.errors import LimitError
from owlk_store.store.sparql.limits import MAX_DEPTH, MAX_LINKS

GRAPHS = "INSERT DATA { :a :p 0, 1 GRAPH :g { :a :p 1, 2 } GRAPH :h { :a :p 2, 3 } GRAPH :k { :a :p 4 } }"


@pytest.fixture(params=["committed", "uncommitted"])
def door(request, store):
    door = store if request.param == "committed" else store.begin()
    door.update(GRAPHS)
    yield door
    if door is not store:
        door.rollback()


@pytest.mark.parametrize(
    ("query", "options", "expected"),
    [
        ("{ :a :p ?o }", {}, "01"),
        ("{ :a :p ?o }", {"union": True}, "01234"),
        ("FROM :g { :a :p ?o }", {"union": True}, "12"),
        ("from :g FROM :h FROM :g { :a :p ?o }", {}, "123"),
        ("FROM:g FROM:k { :a :p ?o }", {}, "124"),
        ("FROM :absent { :a :p ?o }", {}, ""),
        ("FROM NAMED :g { :a :p ?o }", {}, ""),
        ("FROM NAMED :g FROM NAMED :g { GRAPH ?g { :a :p ?o } }", {}, "12"),
        ("FROM :g { GRAPH ?g { :a :p ?o } }", {}, ""),
        ("FROM :g FROM :h FROM NAMED :k { { :a :p ?o } UNION { GRAPH ?g { :a :p ?o } } }", {}, "1234"),
        ("{ :a :p ?o FILTER(?o != 'FROM :g') } # FROM :h", {}, "01"),
        ("{ GRAPH:k { :a :p ?o } }", {}, "4"),
        ("FROM :g { :a :p ?o }", {"default_graphs": ["http://example.org/k"]}, "4"),
        ("{ GRAPH ?g { :a :p ?o } }", {"named_graphs": [NamedNode("http://example.org/h")]}, "23"),
    ],
)
def test_datasets(door, column, query, options, expected):
    assert "".join(column(door, "SELECT ?o " + query, **options)) == expected


def test_the_union_follows_each_commit(store, column):
    for update, expected in [
        ("INSERT DATA { :a :p 1 GRAPH :g { :a :p 2 } }", "12"),
        ("INSERT DATA { GRAPH :g { :a :p 3 } GRAPH :h { :a :p 3 } }", "123"),
        ("DROP GRAPH :h", "123"),
        ("INSERT DATA { GRAPH :g { :a :p 1 } }", "123"),
        ("INSERT DATA { :a :p 4 }", "1234"),
    ]:
        store.update(update)
        assert "".join(column(store, "SELECT ?o { :a :p ?o }", union=True)) == expected


def test_using_merges_its_graphs(door):
    assert door.update("INSERT { [] :q ?o } USING :g USING :h WHERE { :a :p ?o }").asserted == 3
    with pytest.raises(InputError, match="USING"):
        door.update("INSERT { :a :q ?o } USING :g WHERE { :a :p ?o }", default_graphs=["x:g"])


@pytest.mark.parametrize("uncommitted", [False, True])
@pytest.mark.parametrize(
    "pattern",
    [
        "{ GRAPH ?g { ?s ?p ?o } }",
        "{ GRAPH ?g {} }",
        "{ GRAPH ?g { SELECT ?s { ?s ?p ?o } } }",
        "{ GRAPH <urn:owlk:settings> {} }",
        "{ VALUES ?g { <urn:owlk:settings> } FILTER EXISTS { GRAPH ?g { ?s ?p ?o } } }",
        "FROM <urn:owlk:settings> { ?s ?p ?o }",
        "FROM NAMED <urn:owlk:settings> { GRAPH ?g { ?s ?p ?o } }",
    ],
)
def test_hidden_graphs_are_invisible(nations, pattern, uncommitted):
    with nations.transaction():
        if uncommitted:
            nations.update("INSERT DATA { :a :p 1 }")
        assert not nations.query("ASK " + pattern)
        assert not nations.query("ASK " + pattern, union=True)
        assert nations.update("ADD <urn:owlk:settings> TO DEFAULT").asserted == 0
        assert list(nations.quads(graph="urn:owlk:settings")) == []
        assert b"urn:owlk:" not in nations.export(format="nq")


@pytest.mark.parametrize("graph", ["<urn:owlk:inferred>", "<urn:owlk:settings>"])
@pytest.mark.parametrize(
    "update",
    [
        "INSERT DATA { GRAPH @ { :a :p 1 } }",
        "DELETE DATA { GRAPH @ { :a :p 1 } }",
        "DELETE WHERE { GRAPH @ { ?s ?p ?o } }",
        "WITH @ INSERT { :a :p 1 } WHERE { FILTER(false) }",
        "INSERT { GRAPH ?g { :a :p 1 } } WHERE { BIND(@ AS ?g) }",
        "CREATE SILENT GRAPH @",
        "CLEAR SILENT GRAPH @",
        "DROP GRAPH @",
        "COPY DEFAULT TO @",
        "MOVE @ TO DEFAULT",
        "LOAD SILENT <file:///absent.ttl> INTO GRAPH @",
    ],
)
def test_our_graphs_cannot_be_written(graph, update):
    store = Store()
    with pytest.raises(InputError, match=r"read-only|reserved"):
        store.update("PREFIX : <x:> INSERT DATA { :b :p 2 };" + update.replace("@", graph))
    assert list(store.quads()) == []


def test_nor_by_load_or_add(store):
    name = NamedNode("urn:owlk:inferred")
    for write in (
        lambda: store.load(data="<x:a> <x:p> 1 .", format="ttl", graph=name),
        lambda: store.load(data="<x:a> <x:p> <x:b> <urn:owlk:inferred> .", format="nq"),
        lambda: store.add(Quad(name, name, name, name)),
        lambda: store.add_graph(name),
        lambda: store.remove_graph(name),
    ):
        with pytest.raises(InputError, match="read-only"):
            write()


def test_what_is_random_is_evaluated_once(store):
    store.update(
        "INSERT { ?b :p ?u, ?r } WHERE { BIND(BNODE() AS ?b) BIND(UUID() AS ?u) BIND(RAND() AS ?r) };"
        "INSERT { ?b :q ?o } WHERE { ?b :p ?o }; DELETE WHERE { ?b :p ?o ; :q ?o }"
    )
    assert list(store.quads()) == []


def test_each_operation_may_declare_prefixes(store):
    store.update(
        "BASE <x:/a/> PREFIX n: <n#> INSERT DATA { n:a <p> 1 }; PREFIX n: <m#> INSERT DATA { n:a <p> 1 };"
    )
    assert {quad.subject.value for quad in store.quads()} == {"x:/a/n#a", "x:/a/m#a"}


def test_counts_are_net(store):
    store.update("INSERT DATA { :a :p 1 }")
    outcome = store.update("DELETE DATA { :a :p '01'^^xsd:int, 5 }; INSERT DATA { :a :p +1, 2, 02 }")
    assert (outcome.asserted, outcome.retracted) == (1, 0)


def test_a_graph_named_by_a_blank_node_can_go(store):
    store.load(data="_:g { _:a <x:p> 1 }", format="trig")
    assert [type(graph) for graph in store.graphs()] == [BlankNode]
    assert store.update("DROP NAMED; INSERT { :a :p ?g } WHERE { GRAPH ?g {} }").retracted == 1
    assert (store.graphs(), list(store.quads())) == ([], [])


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        (
            "update",
            "PREFIX a: <x:>\nINSERT DATA { a:a a:p 1 };\n  DELETE DATA { b:a a:p 1 }",
            "line 3, column 17: the prefix b:",
        ),
        (
            "update",
            "INSERT DATA { <x:a> <x:p> 1 }; CLEAR EVERYTHING",
            "line 1, column 38: unexpected 'EVERYTHING'",
        ),
        ("update", "INSERT DATA {\n<x:a> <x:p> 1", "line 2, column 14: the request ends too early"),
        ("update", "INSERT DATA { <a> <x:p> 1 }", "column 15: <a> is a relative IRI"),
        ("update", "INSERT DATA { _:a <x:p> 1 }; INSERT DATA { _:a <x:p> 2 }", "share the blank node _:a"),
        ("update", "CLEAR ALL;; CLEAR ALL", "column 11"),
        ("update", "DELETE DATA { [] <x:p> 1 }", "column 15: DELETE cannot name a blank node"),
        ("update", "SELECT * {}", "column 1: unexpected 'SELECT'; expected an update"),
        ("update", "INSERT DATA { ?x <x:p> 1 }", "column 15: DATA cannot hold the variable"),
        ("update", "INSERT DATA { <x:a b> <x:p> 1 }", "column 15: <x:a b> is no IRI"),
        ("update", "INSERT DATA { <x:a> <x:p> 'a }", "column 27: this string is not closed"),
        ("query", "SELECT * WHERE { ?s ?p }", "column 24: unexpected '}'"),
        ("query", "ASK {\n  FILTER(?o > )\n}\n\n# end", "line 2, column 15"),
        ("query", "# é\nPREFIX a: <relative> ASK {}", "line 2, column 11"),
        ("query", "PREFIX a: <x:>\n\nSELECT * FROM b:g { 'é' ?p ?o }", "line 3, column 15"),
        ("query", "SELECT * { GRAPH", "ends too early"),
        ("query", "", "line 1, column 1"),
        ("query", "ASK { ?s ?p '\ud800' }", "not valid Unicode"),
    ],
)
def test_syntax_errors_have_their_place(method, text, message):
    with pytest.raises(InputError, match=message):
        getattr(Store(), method)(text)


@pytest.mark.parametrize(
    "pattern",
    [
        "{" * 20_000 + "}" * 20_000,
        "FILTER(" + "STR(" * 5000 + "1" + ")" * 5001,
        "FILTER(?a<" + "(" * 20_000 + "1>2" + ")" * 20_001,
        "?s ?p " + "[ ?p " * 5000 + "1" + "]" * 5000,
        "FILTER(1" + "+1" * 20_000 + ")",
        "FILTER(" + "!" * 20_000 + "true)",
        "?s <x:p>" + "|<x:p>" * 20_000 + " ?o",
        "{}" + " UNION {}" * 20_000,
        "?s ?p ?o" + " MINUS { ?s ?p ?o }" * 3900,
        "?s ?p (" + "1 " * 20_000 + ")",
    ],
    ids=range(10),
)
def test_what_would_crash_oxigraph_is_refused(pattern):
    with pytest.raises(LimitError, match="which is the limit"):
        Store().query(f"ASK {{ {pattern} }}")
    with pytest.raises(LimitError, match="which is the limit"):
        Store().update(f"INSERT {{ <x:a> <x:p> 1 }} WHERE {{ {pattern} }}")


def test_below_the_limits_requests_work():
    store, depth = Store(), MAX_DEPTH - 2
    assert store.query("ASK { FILTER(" + "STR(" * depth + "1" + ")" * depth + ") }")
    assert store.query("ASK { FILTER(1" + "+1" * (MAX_LINKS - 5) + ") }")
    assert store.query("ASK { FILTER(1 IN (1" + ", <x:a>, 'b'^^<x:t>" * MAX_LINKS + ")) }")
    values = " ".join(f"(-{n} '{{(')" for n in range(5000))
    assert (
        store.update(f"INSERT {{ <x:a> <x:p> ?n }} WHERE {{ VALUES (?n ?m) {{ {values} }} }}").asserted
        == 5000
    )


def test_load_reads_a_local_file(store, tmp_path):
    file = tmp_path / "é b.ttl"
    file.write_text("<x:a> <x:p> 01 .")
    outcome = store.update(
        f"LOAD <{file.as_uri()}> INTO GRAPH :g; ADD :g TO DEFAULT; LOAD SILENT <file:///absent>"
    )
    assert outcome.asserted == 2
    with pytest.raises(InputError, match="absent"):
        store.update("LOAD <file:///absent.ttl>")
    store.access = Access(files=False)
    with pytest.raises(InputError, match="not allowed"):
        store.update(f"LOAD <{file.as_uri()}>")


def test_load_fetches_only_if_allowed(other_host):
    with pytest.raises(InputError, match="nothing is fetched"):
        Store().update(f"LOAD <{other_host.url}>")
    with pytest.warns(OwlkWarning, match="nothing is fetched"):
        Store().update(f"LOAD SILENT <{other_host.url}>")
    assert len(other_host.asked) == 0
    assert Store(access=Access(network=True)).update(f"LOAD <{other_host.url}>").asserted == 1
    assert len(other_host.asked) == 1


def test_service_can_be_forbidden(other_host):
    store = Store(access=Access(service=False))
    for pattern in (f"SERVICE <{other_host.url}> {{}}", "serviceSILENT:x{}", "FILTER(0<1)SERVICE:x#>\n{}"):
        with pytest.raises(InputError, match="SERVICE is not allowed"):
            store.query(f"PREFIX : <{other_host.url}> ASK {{ {pattern} }}")
        with pytest.raises(InputError, match="SERVICE is not allowed"):
            store.update(f"PREFIX : <{other_host.url}> INSERT {{ :a :p 1 }} WHERE {{ {pattern} }}")
    assert not store.query("PREFIX service: <x:> ASK { ?service service:SERVICE 'SERVICE <x:y> {}' }")
    assert len(other_host.asked) == 0


def test_export_restores_cardinalities_and_loads_again(door, tmp_path):
    door.update("INSERT DATA { :r owl:maxCardinality '1'^^xsd:nonNegativeInteger }")
    door.export(tmp_path / "all.trig.gz")
    copy = Store()
    copy.load(tmp_path / "all.trig.gz")
    assert set(copy.quads()) == set(door.quads())
    merged = list(parse(door.export(format="nt", union=True), RdfFormat.N_TRIPLES))
    assert sorted(quad.object.datatype.value.partition("#")[2] for quad in merged) == [
        *["integer"] * 5,
        "nonNegativeInteger",
    ]


def test_a_bad_file_leaves_the_store_as_it_was(store, tmp_path):
    (tmp_path / "good.ttl").write_text("<x:a> <x:p> 1 .")
    (tmp_path / "bad.ttl").write_text("<x:a> <x:p> 2 .\n<x:a> <x:p> .")
    with pytest.raises(InputError, match=r"bad\.ttl, line 2"):
        store.load([tmp_path / "good.ttl", tmp_path / "bad.ttl"])
    assert list(store.quads()) == []


def test_an_import_that_the_store_holds_is_not_missing(store, recwarn):
    store.update("INSERT DATA { :base a owl:Ontology }")
    imports = "<x:top> <http://www.w3.org/2002/07/owl#imports> <http://example.org/%s> ."
    store.load(data=imports % "base", format="nt")
    assert not recwarn
    with pytest.warns(OwlkWarning, match="example.org/other") as caught:
        store.load(data=imports % "other", format="nt")
    assert caught[0].filename == __file__
