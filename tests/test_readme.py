"""The README's examples do what they say."""

import re
import shlex
import shutil

import pytest


@pytest.fixture
def block(checkout, tmp_path, monkeypatch):
    shutil.copytree(checkout / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    readme = (checkout / "README.md").read_text(encoding="utf-8")
    return lambda language: re.search(rf"(?s)```{language}\n(.*?)```", readme)[1]


def test_the_session(block, owlk):
    steps = block("console").split("$ owlk ")[1:]
    assert steps
    for step in steps:
        command, _, shown = step.partition("\n")
        done = owlk(*shlex.split(command), status=int(shown.startswith("refused")))
        assert done.stderr + done.stdout == shown


def test_the_python_example(block, capsys):
    exec(block("python"), {})
    assert capsys.readouterr().out.split() == re.findall(r"print.*# (\w+)", block("python"))
