from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def ontologies():
    """The folder of real ontologies, with their expected classification."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "ontologies"
    if not folder.is_dir():
        pytest.skip("needs the reference data in ../shared")
    return folder
