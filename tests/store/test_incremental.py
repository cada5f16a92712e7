"""Which changes are followed, what they cost, and what the guard sees of them."""

import logging
import re

import pytest

from owlk_store import ConstraintViolation, InconsistentError, Store, TimeLimitError
from owlk_store.store.derived import Derived
from tests.oracles.changes import HEADER

SCHEMA = """
:Person a owl:Class . :Unit a owl:Class . :Dept a owl:Class ; rdfs:subClassOf :Unit .
:Robot a owl:Class ; owl:disjointWith :Person . :Badged a owl:Class . :Gate a owl:Class .
:worksFor a owl:ObjectProperty ; rdfs:domain :Person ; rdfs:range :Unit .
:heads a owl:ObjectProperty , owl:InverseFunctionalProperty ; rdfs:subPropertyOf :worksFor .
:partOf a owl:ObjectProperty , owl:TransitiveProperty . :admits a owl:ObjectProperty .
:badge a owl:DatatypeProperty . :source a owl:AnnotationProperty .
:Chair owl:equivalentClass [ owl:onProperty :heads ; owl:someValuesFrom :Dept ] .
:Gate rdfs:subClassOf [ owl:onProperty :admits ; owl:allValuesFrom :Badged ] .
:BadgeKey a owlk:ICAssertion ; owlk:onClass :Badged ; owlk:byProperty :badge .
:ann :heads :maths . :maths a :Dept ; :partOf :science . :science :partOf :university .
:gate a :Gate ; :admits :ann . :ann :badge 1 . :bob :badge 1 .
"""


def staff(size):
    return "".join(f":w{n} :worksFor :maths ; :badge {n + 10} ; a :Badged .\n" for n in range(size))


@pytest.fixture
def notes(caplog):
    """What has been logged since the last call."""
    caplog.set_level(logging.INFO, "owlk_store")

    def take():
        text = "\n".join(caplog.messages)
        caplog.clear()
        return text

    return take


def opened(path, reasoning, more="", guard="enforce"):
    store = Store(path)
    store.settings.guard = guard
    store.load(data=HEADER + SCHEMA + more, format="ttl")
    store.settings.reasoning = reasoning
    store.query("ASK { ?s ?p ?o }")
    return store


def inferred(store, triple):
    return bool(store.query(f"ASK {{ GRAPH <urn:owlk:inferred> {{ {triple} }} }}"))


@pytest.mark.parametrize("reasoning", ["on-commit", "on-query"])
def test_support_comes_and_goes(reasoning, notes):
    with opened(None, reasoning) as store:
        notes()
        store.update("INSERT DATA { :ann :worksFor :maths . :maths :partOf :university }")
        assert not inferred(store, ":ann :worksFor :maths")
        store.update("DELETE DATA { :ann :heads :maths . :maths :partOf :university }")
        assert not inferred(store, ":ann a :Chair")  # it lost its last support
        assert inferred(store, ":ann a :Person")  # it has another
        assert inferred(store, ":maths :partOf :university")  # no longer asserted, but entailed
        assert "afresh" not in notes()


def test_the_outcome_counts():
    with opened(None, "on-commit") as store:
        outcome = store.update("DELETE DATA { :ann :heads :maths } ; INSERT DATA { :cy :worksFor :maths }")
        counts = {"asserted": 1, "retracted": 1, "inferred": 1, "withdrawn": 3}
        assert outcome.to_json() == {"conforms": True, "violations": [], **counts}


@pytest.mark.parametrize("cause", [":gate :admits :bob", ":bob owl:sameAs :ann", ":bob :heads :maths"])
def test_a_merge_comes_apart_in_another_process(cause, tmp_path, notes):
    with opened(tmp_path / "db", "on-query", guard="off") as store:
        notes()
        store.update(f"INSERT DATA {{ {cause} }}")
        assert inferred(store, ":ann owl:sameAs :bob . :bob a :Chair")
    with Store(tmp_path / "db") as store:
        store.update(f"DELETE DATA {{ {cause} }}")
    with Store(tmp_path / "db") as store:
        assert not inferred(store, ":bob ?p ?o")
        assert "afresh" not in notes()
    with Store(tmp_path / "db") as store:
        assert inferred(store, ":ann a :Chair")
        assert notes() == ""


def test_the_guard_sees_inferred_types_and_a_key_does_not_excuse_itself(notes):
    with opened(None, "on-commit") as store:
        notes()
        with pytest.raises(ConstraintViolation, match="the reasoner finds that :bob is a :Badged") as refusal:
            store.update("INSERT DATA { :gate :admits :bob }")
        assert [each.kind for each in refusal.value.violations] == ["duplicate"]
        store.update("INSERT DATA { :gate :admits :bob . :bob :heads :maths }")  # one head, so one person
        with pytest.raises(ConstraintViolation, match=":ann and :bob share"):
            store.update("DELETE DATA { :bob :heads :maths }")
        assert "afresh" not in notes()


def test_the_guard_forgets_the_inferences_with_the_setting():
    with opened(None, "on-commit") as store:
        store.settings.reasoning = "on-query"
        store.update("INSERT DATA { :bob a :Badged }")
        assert inferred(store, ":ann owl:sameAs :bob")
        with pytest.raises(ConstraintViolation):
            store.settings.reasoning = "on-commit"


def test_an_inconsistency_is_refused_and_explained_without_a_fresh_run(notes):
    with opened(None, "on-commit", staff(100)) as store:
        notes()
        with pytest.raises(ConstraintViolation) as refusal:
            store.update("INSERT DATA { :w7 a :Robot }")
        (violation,) = refusal.value.violations
        assert violation.kind == "inconsistent"
        assert ":w7 :worksFor :maths" in violation.message
        assert "afresh" not in notes()
        assert not store.query("ASK { :w7 a :Robot }")


def test_under_on_query_an_inconsistent_store_says_so_and_can_be_mended():
    with opened(None, "on-query") as store:
        store.update("INSERT DATA { :ann a :Robot }")
        with pytest.raises(InconsistentError):
            store.query("ASK { :ann a :Chair }")
        assert store.query("ASK { :ann a :Robot }", asserted=True)
        store.update("DELETE DATA { :ann a :Robot }")
        assert inferred(store, ":ann a :Chair")


def test_a_time_out_commits_nothing_and_spoils_nothing():
    with opened(None, "on-commit") as store:
        with pytest.raises(TimeLimitError):
            store.update("DELETE DATA { :ann :heads :maths }", timeout=1e-9)
        assert inferred(store, ":ann a :Chair")
        store.update("DELETE DATA { :ann :heads :maths }")
        assert not inferred(store, ":ann a :Chair")


@pytest.mark.parametrize("reasoning", ["on-commit", "on-query"])
def test_annotations_cost_no_reasoning(reasoning, tmp_path, monkeypatch):
    opened(tmp_path / "db", reasoning).close()
    monkeypatch.setattr("owlk_store.inference.premises.Reasoner", None)
    with Store(tmp_path / "db") as store:
        store.update("""INSERT DATA {
            :ann rdfs:label "Ann" . :Dept :source :handbook .
            [] a owl:Axiom ; owl:annotatedSource :Dept ; owl:annotatedProperty rdfs:subClassOf ;
                owl:annotatedTarget :Unit ; rdfs:comment "by statute" }""")
        assert inferred(store, ":ann a :Chair")


@pytest.mark.parametrize(
    ("more", "change", "reason"),
    [
        ("", ":Chair rdfs:subClassOf :Badged", "the schema changed: :Chair rdfs:subClassOf :Badged"),
        ("", ":ann :likes :bob", "the schema does not foresee :ann :likes :bob"),
        (":Unit rdfs:subClassOf [ owl:oneOf ( :maths :art ) ] .", ":cy a :Person", "the schema has nominals"),
        (staff(2500), ":maths owl:sameAs :mathematics", "reaches a large part of the data"),
    ],
    ids=["axiom", "undeclared", "nominals", "far"],
)
def test_a_fresh_run_says_why(more, change, reason, notes):
    with opened(None, "on-commit", more) as store:
        notes()
        store.update(f"INSERT DATA {{ {change} }}")
        assert re.search("reasoning afresh: .*" + reason, notes())


def test_a_long_chain_is_followed_to_its_end(notes):
    chain = "".join(f":g{n} :admits :g{n + 1} .\n" for n in range(200))
    passed = ":Open rdfs:subClassOf [ owl:onProperty :admits ; owl:allValuesFrom :Open ] ."
    with opened(None, "on-commit", chain + passed) as store:
        notes()
        assert store.update("INSERT DATA { :g0 a :Open }").inferred == 200
        assert store.update("DELETE DATA { :g99 :admits :g100 }").withdrawn == 101
        assert "afresh" not in notes()


@pytest.mark.parametrize(
    "change",
    [
        "INSERT DATA { :new :worksFor :maths ; :badge 5 ; a :Badged }",
        "DELETE DATA { :ann :heads :maths }",
        "DELETE DATA { :maths :partOf :science }",
    ],
)
@pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")
def test_as_many_triples_are_read_in_ten_times_the_data(change, monkeypatch):
    matching, counts = Derived.matching, []

    def counting(*arguments):
        for quad in matching(*arguments):
            counts[-1] += 1
            yield quad

    for size in (100, 1000):
        with opened(None, "on-commit", staff(size)) as store, monkeypatch.context() as patch:
            counts.append(0)
            patch.setattr(Derived, "matching", counting)
            store.update(change)
    assert 0 < counts[0] == counts[1] < 400


def test_a_transaction_follows_its_own_writes(notes):
    with opened(None, "on-commit") as store:
        notes()
        with store.transaction():
            store.update("DELETE DATA { :ann :heads :maths } ; INSERT DATA { :cy :heads :maths }")
            assert inferred(store, ":cy a :Chair")
            assert not inferred(store, ":ann a :Chair")
        assert "afresh" not in notes()


def test_verbose_on_the_command_line(owlk, tmp_path):
    opened(tmp_path / "db", "on-commit").close()
    done = owlk("update", "db", "DELETE DATA { :ann :heads :maths }", "--verbose")
    assert done.stderr.startswith("followed the change: reasoned about ")
    assert done.stdout == "1 triple retracted, 3 triples withdrawn\n"
    done = owlk("update", "db", "INSERT DATA { :Dept rdfs:subClassOf :Thing }", "--verbose")
    assert done.stderr == "reasoning afresh: the schema changed: :Dept rdfs:subClassOf :Thing\n"
