import os
import shlex
import shutil
import subprocess

import pytest


@pytest.mark.skipif(shutil.which("sh") is None, reason="needs a POSIX shell")
def test_the_demo_tells_the_whole_story(checkout, owlk_command, tmp_path):
    (tmp_path / "owlk").write_text(f'#!/bin/sh\nexec {shlex.join(owlk_command)} "$@"\n')
    (tmp_path / "owlk").chmod(0o755)
    environment = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    demo = ["sh", checkout / "examples" / "demo.sh"]
    story = subprocess.run(demo, env=environment, capture_output=True, text=True, check=True).stdout
    assert "refused: key :FlightKey" in story
    assert "warning" not in story
    assert "\nfalse\n" in story
    assert story.split()[-2:] == [":f3", ":albatross"]
