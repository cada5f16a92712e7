import shutil

import pytest

from owlk_store import Store


@pytest.fixture
def examples(checkout, tmp_path):
    """The files of examples/, in the folder where `owlk` runs."""
    return shutil.copytree(checkout / "examples", tmp_path / "examples")


@pytest.fixture
def flights(examples, tmp_path):
    """The folder of a store that holds the example."""
    with Store(tmp_path / "flights.db") as store:
        store.load(examples / "flights.ttl")
    return tmp_path / "flights.db"


@pytest.fixture
def contents():
    """The asserted quads and the settings of a store."""

    def look(path):
        with Store(path, create=False) as store:
            return set(store.quads()), dict(store.settings)

    return look
