"""The examples of the manual do what they show. `reader.py` says how a block is run."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from owlk_store import InputError
from tests.manual.pages import PAGES, Page
from tests.manual.reader import Reader

FIRST = ["README.md", "docs/tutorial.md"]

pytestmark = pytest.mark.skipif(not all(map(shutil.which, ["bash", "curl"])), reason="needs bash and curl")


@pytest.fixture
def reader(tmp_path, owlk_command):
    return Reader(tmp_path, owlk_command)


@pytest.mark.parametrize(
    "name", [name if name in FIRST else pytest.param(name, marks=pytest.mark.slow) for name in PAGES]
)
def test_a_page(name, reader):
    reader.follow(Page.at(name), name)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("console", "$ echo one\ntwo"),
        ("console", "$ echo one >&2"),
        ("console", "$ owlk --help >/dev/null; echo refused:\nrefused:"),
        ("console", "echo one"),
        ("sh", "true\nfalse | cat"),
        ("sh", "true  # status 2"),
        ("sh", "echo localhost:7878"),
        ("python", "print(1)  # 2"),
        ("turtle", ":a :b :c ."),
        ("sparql", "SELECT {"),
        ("prolog", ":- not <urn:x:p>(X)."),
        ("text", "refused: by nobody"),
        ("", "no language"),
    ],
)
def test_a_wrong_example_fails(language, text, reader):
    with pytest.raises((AssertionError, InputError), match=r"page\.md:1"):
        reader.follow(Page(f"```{language}\n{text}\n```"), "page.md")


def test_the_example_database_is_what_its_script_makes(checkout):
    with (
        closing(sqlite3.connect(":memory:")) as made,
        closing(sqlite3.connect(checkout / "examples/shop.sqlite")) as kept,
    ):
        made.executescript((checkout / "examples/shop.sql").read_text(encoding="utf-8"))
        assert list(made.iterdump()) == list(kept.iterdump())
