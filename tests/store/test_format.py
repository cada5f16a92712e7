"""Stores that earlier releases have written, and exports as a way from one store to another."""

import re
import shutil
from pathlib import Path

import pyoxigraph
import pytest
from pyoxigraph import CanonicalizationAlgorithm, Dataset

from owlk_store import ConstraintViolation, Store

FIXTURE = Path(__file__).parent / "format1" / "store"
SPAIN = (
    ":spain a :Republic ; :code 34 ; :flag :rojigualda ; :capital :madrid . :madrid a :City ; :name 'Madrid'"
)
REFUSED = {
    SPAIN.replace("34 ; :flag :rojigualda", "33.0 ; :flag :tricolore"): "duplicate",
    SPAIN.replace("34 ; :flag :rojigualda", "81 ; :flag :hinomaru"): "duplicate",
    SPAIN.replace("'Madrid'", "'Roma'"): "duplicate",
    SPAIN.replace(":code 34 ;", ""): "missing",
    SPAIN.replace("; :capital :madrid", ""): "rule",
}


@pytest.fixture
def old(tmp_path):
    with Store(shutil.copytree(FIXTURE, tmp_path / "old"), create=False) as store:
        yield store


def test_format_1_is_read_guarded_and_reasoned_about(old, column, caplog):
    caplog.set_level("INFO", "owlk_store")
    assert (old.settings.missing, old.settings.reasoning) == ("error", "on-commit")
    assert old.prefixes[""] == "http://example.org/"
    assert sorted(graph.value[19:] for graph in old.graphs()) == ["asia", "empty"]
    assert (len(old.keys()), old.switches()) == (2, ("range",))
    assert len(column(old, "SELECT ?n { ?n a :Nation FILTER isIRI(?n) }")) == 2
    for data, kind in REFUSED.items():
        with pytest.raises(ConstraintViolation) as refusal:
            old.update(f"INSERT DATA {{ {data} }}")
        assert [violation.kind for violation in refusal.value.violations] == [kind]
    assert old.update(f"INSERT DATA {{ {SPAIN} }}").inferred == 1
    assert "afresh" not in caplog.text
    kept = set(old.quads(inferred=True))
    assert old.check().conforms and old.reason().consistent
    assert set(old.quads(inferred=True)) == kept


def test_the_docs_name_all_that_the_fixture_holds(tmp_path, checkout):
    raw = pyoxigraph.Store(shutil.copytree(FIXTURE, tmp_path / "old"))
    names = set(re.findall(r"<urn:owlk:([a-z]+)", "".join(map(str, raw))))
    page = (checkout / "docs" / "store-format.md").read_text(encoding="utf-8")
    assert len(names) > 15
    assert [name for name in names if not re.search(rf"`{name}`|urn:owlk:{name}\b", page)] == []


def canonical(store):
    dataset = Dataset(store.quads())
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


@pytest.mark.parametrize("name", ["all.trig", "all.nq.gz", "all.jsonld"])
def test_an_export_gives_a_new_store_the_same_data_keys_and_rules(old, tmp_path, name):
    old.export(tmp_path / name)
    with Store() as new:
        new.prefixes.update(old.prefixes)
        new.load(tmp_path / name)
        assert canonical(new) == canonical(old)
        assert sorted(map(str, new.keys())) == sorted(map(str, old.keys()))
        assert list(map(str, new.rules())) == list(map(str, old.rules()))
        assert new.switches() == ("range",)
