"""Rules are enforced whichever way a change comes in."""

import subprocess
import sys

import pyoxigraph
import pytest
from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, Triple

from owlk_store import ConstraintViolation, Store
from owlk_store.constraints.terms import RULE
from owlk_store.errors import InputError, OwlkWarning
from owlk_store.store import filling, writing

EX = "http://example.org/"
PREFIXES = f"""PREFIX : <{EX}> PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"""
RULES = PREFIXES + "[authors] :- K :author(P, A), not :Faculty(A)."
DATA = PREFIXES + ":Professor rdfs:subClassOf :Faculty . :ann a :Professor . :paper :author :ann ."
BAD = Triple(NamedNode(EX + "paper"), NamedNode(EX + "author"), NamedNode(EX + "bob"))
AS_TRIPLE = f"<urn:owlk:rule:authors> {RULE} {Literal(RULES)} ."
ONLY_FACULTY = (
    ":Journal rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :editor ; owl:allValuesFrom :Faculty ] ."
)


def filled(store, rules=RULES, data=DATA):
    store.load(data=PREFIXES + data, format="trig")
    store.load(data=PREFIXES + rules, format="rules")
    return store


@pytest.fixture(params=["memory", "disk"])
def store(request, tmp_path):
    with Store(tmp_path / "db" if request.param == "disk" else None) as store:
        yield filled(store)


def refused(store, write, *arguments, **options):
    """The names of the broken constraints. Nothing may have changed."""
    before = set(store._database.oxigraph)
    with pytest.raises(ConstraintViolation) as refusal:
        write(*arguments, **options)
    assert set(store._database.oxigraph) == before
    return [each.constraint for each in refusal.value.violations]


@pytest.mark.parametrize(
    "update",
    [
        "INSERT DATA { :paper :author :bob }",
        "INSERT DATA { GRAPH :g { :paper :author [] } }",
        "DELETE DATA { :ann a :Professor }",
        "DELETE WHERE { ?c rdfs:subClassOf ?d }",
        "INSERT DATA { :wrote owl:inverseOf :author . :bob :wrote :paper }",
        "DELETE { ?p :author ?a } INSERT { ?a :author ?p } WHERE { ?p :author ?a }",
    ],
)
def test_an_update(store, update):
    assert refused(store, store.update, update) == ["authors"]


def test_add_remove_and_load(store):
    assert refused(store, store.add, BAD) == ["authors"]
    assert refused(store, store.remove, list(store.quads(NamedNode(EX + "ann")))) == ["authors"]
    assert refused(store, store.load, data=f"{BAD} .", format="nt") == ["authors"]


def test_a_transaction_is_judged_at_its_end(store):
    transaction = store.begin()
    transaction.add(BAD)
    assert refused(store, transaction.commit) == ["authors"]
    transaction.update("INSERT DATA { :bob a :Faculty }")
    assert transaction.commit().asserted == 2


def test_graph_operations(store):
    store.update("INSERT DATA { GRAPH :g { :bob a :Faculty } :paper :author :bob }")
    for update in ("DROP GRAPH :g", "CLEAR NAMED", "COPY DEFAULT TO :g"):
        assert refused(store, store.update, update) == ["authors"]
    assert refused(store, store.remove_graph, EX + "g") == ["authors"]
    store.update("MOVE :g TO :h")
    store.update("DROP ALL")
    store.add(BAD)


def test_a_new_rule_is_checked_over_old_data(store):
    rule = PREFIXES + "[dated] :- :author(P, _), not :year(P, _)."
    assert refused(store, store.load, data=rule, format="rules") == ["dated"]
    outcome = store.load(data=rule.replace("[dated]", "[dated, warning]"), format="rules")
    assert [(each.constraint, each.severity) for each in outcome.violations] == [("dated", "warning")]


def test_a_malformed_rule_is_refused_and_can_be_removed(store):
    unsafe = Triple(NamedNode(EX + "r"), RULE, Literal(PREFIXES + "[r] :- not :A(X)."))
    with pytest.raises(InputError, match="unsafe"):
        store.add(unsafe)
    store.settings.guard = "off"
    store.add(unsafe)
    store.settings.guard = "warn"
    assert store.remove(unsafe).violations == []


@pytest.mark.parametrize("setting", ["warn", "off"])
def test_going_back_to_enforce(store, setting):
    store.settings.guard = setting
    assert len(store.add(BAD).violations) == (setting == "warn")
    assert refused(store, store.settings.set, "guard", "enforce") == ["authors"]
    store.remove(BAD)
    store.settings.guard = "enforce"
    assert refused(store, store.add, BAD) == ["authors"]


def test_an_old_violation_is_not_reported_again(store):
    store.settings.guard = "warn"
    store.add(BAD)
    for triples in (
        "GRAPH :g { :paper :author :bob }",
        ":bob owl:sameAs :zed",
        ":Dean rdfs:subClassOf :Faculty",
        ":paper :author :zed",
    ):
        assert store.update(f"INSERT DATA {{ {triples} }}").violations == []
    assert len(store.update("INSERT DATA { :book :author :zed }").violations) == 1


def test_joining_and_parting_individuals(store):
    store.update("INSERT DATA { :paper :author :bob . :bob owl:sameAs :ann }")
    assert refused(store, store.update, "DELETE DATA { :bob owl:sameAs :ann }") == ["authors"]
    store.load(data=PREFIXES + "[own] :- :author(P, A), :reviewer(P, A).", format="rules")
    store.update("INSERT DATA { :paper :reviewer :cy }")
    assert refused(store, store.update, "INSERT DATA { :cy owl:sameAs :ann }") == ["own"]


@pytest.mark.parametrize("setting", ["enforce", "off"])
def test_a_value_is_found_in_a_spelling_that_came_later(setting):
    store = filled(Store(), "[taken] :- :wants(X, V), :has(Y, V).", ':a :has "x" .')
    store.update('INSERT DATA { :b :wants "y" }')
    store.settings.guard = setting
    store.update('INSERT DATA { :a :has "z"^^xsd:token }')
    store.settings.guard = "enforce"
    assert refused(store, store.update, 'INSERT DATA { :b :wants "z" }') == ["taken"]


@pytest.mark.parametrize("way", ["memory", "disk"])
@pytest.mark.parametrize("sound", [True, False])
def test_a_bulk_load(tmp_path, monkeypatch, way, sound):
    monkeypatch.setattr(writing, "LARGE", 1000)
    fills = []
    monkeypatch.setattr(filling, "fill", lambda *given, fill=filling.fill: fills.append(1) or fill(*given))
    rows = "".join(f"<{EX}publications/{n}> <{EX}author> <{EX}ann> .\n" for n in range(3500))
    (tmp_path / "all.ttl").write_text(DATA + AS_TRIPLE + rows + ("" if sound else f"{BAD} ."))
    with Store(tmp_path / "db" if way == "disk" else None) as store:
        if sound:
            store.load(tmp_path / "all.ttl")
            assert refused(store, store.add, BAD) == ["authors"]
        else:
            assert refused(store, store.load, tmp_path / "all.ttl") == ["authors"]
    assert bool(fills) == (way == "memory")


def test_a_folder_that_another_program_wrote(tmp_path):
    plain = pyoxigraph.Store(tmp_path / "db")
    plain.load(f"{DATA} {AS_TRIPLE} {BAD} .", RdfFormat.TURTLE)
    del plain
    with Store(tmp_path / "db") as store:
        assert refused(store, store.add, Quad(RULE, NamedNode(EX + "p"), RULE)) == ["authors"]
        store.remove(BAD)
        assert store.rebuild().violations == []
        assert refused(store, store.add, BAD) == ["authors"]


@pytest.mark.parametrize("reasoning", ["on-query", "on-commit"])
def test_rules_see_inferences(store, reasoning):
    store.update(f"INSERT DATA {{ {ONLY_FACULTY} :jacm a :Journal ; :editor :bob }}")
    assert refused(store, store.add, BAD) == ["authors"]
    store.settings.reasoning = reasoning
    store.add(BAD)
    assert refused(store, store.update, "DELETE DATA { :jacm a :Journal }") == ["authors"]
    store.settings.guard = "off"
    store.update("INSERT DATA { :jacm :editor :cy . :paper :author :cy }")
    store.settings.guard = "enforce"
    assert refused(store, store.update, "DELETE DATA { :jacm :editor :cy }") == ["authors"]
    with pytest.warns(OwlkWarning, match=r"\[authors\] has 2 more violations without the inferences"):
        store.settings.reasoning = "off"


def test_on_query_accepts_a_state_with_no_model(store):
    store.settings.reasoning = "on-query"
    with pytest.warns(OwlkWarning, match="checked without inferences"):
        store.update("INSERT DATA { :ann a owl:Nothing }")
    assert refused(store, store.add, BAD) == ["authors"]


def test_helpers_nested_deeper_than_the_stack():
    chain = "".join(f"h{n + 1}(X) :- h{n}(X).\n" for n in range(300))
    store = filled(Store(), f"h0(X) :- :A(X).\n{chain}[deep] :- h300(X), not :B(X).", ":a a :A, :B .")
    assert refused(store, store.update, "INSERT DATA { :b a :A }") == ["deep"]


def test_the_rdflib_plugin(tmp_path):
    rdflib = pytest.importorskip("rdflib")
    filled(Store(tmp_path / "db")).close()
    graph = rdflib.Graph(store="OWLK")
    graph.open(str(tmp_path / "db"))
    graph.add(tuple(rdflib.URIRef(term.value) for term in BAD))
    with pytest.raises(ConstraintViolation, match="authors"):
        graph.commit()
    graph.rollback()
    graph.close()


def test_the_command(tmp_path, owlk):
    filled(Store(tmp_path / "db")).close()
    done = owlk("update", "db", "INSERT DATA { :paper :author :bob }", status=1)
    assert "refused: rule [authors] is broken by P = :paper, A = :bob" in done.stderr


def test_a_store_with_no_rules_imports_nothing_for_them():
    script = """if True:
        import sys, owlk_store
        store = owlk_store.Store()
        store.update("INSERT DATA { <a:s> <a:p> 1 }; DELETE DATA { <a:s> <a:p> 2 }")
        store.update("DELETE DATA { <a:s> <a:p> 1 }")
        print([each for each in sys.modules if "ints.rules" in each or "owl.rules" in each])
    """
    assert subprocess.check_output([sys.executable, "-P", "-c", script], text=True).strip() == "[]"
