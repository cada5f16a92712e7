"""Follows a page as its reader would: block by block, in a new folder that has only `examples/`.

console    Each `$ command` is run by bash, and must print the lines below it, errors included.
sh         Each command is run, and what it prints is not compared.
python     The blocks of a page share their names. What they print must be the comments on their `print`s.
a syntax   The block must be read with no warning and nothing left out.
text       Not checked: formulas and diagrams.

In shown output `...` stands for any text. A command must exit with 0, with 1 if it is `owlk` and shows
`refused:`, or with N if it ends in `# status N`. Each has its own shell, so `cd` and `export` do not last.
`owlk serve ... &` really gets a free port, and `kill %1` stops the page's first server.
A block that cannot run needs a line `<!-- not run: REASON -->` just before it.
"""

import contextlib
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
import warnings
from pathlib import Path

from owlk_store import Store
from owlk_store.formats import read
from tests.manual.pages import ROOT

FORMATS = {
    "abstract": "abstract",
    "manchester": "manchester",
    "nquads": "nquads",
    "ntriples": "ntriples",
    "obo": "obo",
    "ofn": "functional",
    "prolog": "rules",
    "trig": "trig",
    "turtle": "turtle",
    "xml": None,
    "yaml": "sof",
}
LOOPBACK = re.compile(r"\b(localhost|127\.0\.0\.1):(\d+)")
PATIENCE = 120


class Reader:
    def __init__(self, scratch, owlk_command):
        self.scratch, self.folder = scratch, scratch / "reader"
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        (scratch / "owlk").write_text(f'#!/bin/sh\nexec {shlex.join(owlk_command)} "$@"\n')
        (scratch / "owlk").chmod(0o755)
        path = os.pathsep.join([str(scratch), str(Path(sys.executable).parent), os.environ["PATH"]])
        self.environment = os.environ | {"PATH": path, "no_proxy": "*"}
        self.names, self.servers, self.ports = {}, [], {}

    def follow(self, page, name):
        try:
            with contextlib.chdir(self.folder):
                for block in page.blocks():
                    try:
                        if not block.excuse:
                            self.block(block.language, block.text)
                    except Exception as fault:
                        fault.add_note(f"in the block at {name}:{block.line}")
                        raise
        finally:
            for server in self.servers:
                server.kill()
                server.wait()

    def block(self, language, text):
        if language in ("console", "sh"):
            for command, shown in commands(text, prompt="$ " if language == "console" else ""):
                self.command(command, shown if language == "console" else "...")
        elif language == "python":
            self.python(text)
        elif language == "json":
            json.loads(text)
        elif language == "sparql":
            with Store() as store:
                (store.update if re.search(r"\b(INSERT|DELETE)\b", text) else store.query)(text)
        elif language in FORMATS:
            with warnings.catch_warnings(action="error"):
                document = read(data=text, format=FORMATS[language], base="http://example.org/")
            assert document.quads
            assert not document.warnings
            assert not document.left_out
        else:
            assert language == "text", f"no way to check a block in {language!r}"
            assert not re.match(r"\$ |(refused|warning|error):", text), "show output in a console block"

    def command(self, command, shown):
        stated = re.search(r"# status (\d+)$", command)
        refused = command.startswith("owlk") and re.search("(?m)^refused:", shown)
        expected = int(stated[1]) if stated else int(bool(refused))
        if serve := re.fullmatch(r"(owlk serve .*?) *&( +#.*)?", command):
            status, output = 0, self.serve(serve[1])
        elif job := re.fullmatch(r"kill((?: %\d)+)( +#.*)?", command):
            status, output = max(self.stop(int(number)) for number in re.findall(r"\d", job[1])), ""
        else:
            process = self.start(self.with_real_ports(command), subprocess.PIPE)
            try:
                output, status = process.communicate(timeout=PATIENCE)[0], process.returncode
            finally:
                process.kill()
        assert status == expected, f"$ {command}\nhas status {status}, and prints:\n{output}"
        self.compare(f"$ {command}", shown, output)

    def python(self, source):
        prints = re.findall(r"(?m)^ *print\(.*?(?:  # (.*))?$", source)
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(self.with_real_ports(source), self.names)
        self.compare(source, "\n".join(comment or "..." for comment in prints), output.getvalue())

    def compare(self, what, shown, output):
        for named, real in self.ports.items():
            output = output.replace(f":{real}/", f":{named}/")
        output = "\n".join(line.rstrip() for line in output.strip().splitlines())
        pattern = ".*".join(map(re.escape, shown.strip().split("...")))
        assert re.fullmatch(pattern, output, re.DOTALL), f"{what}\nshows:\n{shown}\nbut prints:\n{output}"

    def start(self, command, output):
        return subprocess.Popen(
            ["bash", "-e", "-o", "pipefail", "-c", command],
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    def serve(self, command):
        named = re.search(r"--port (\d+)", command)
        log = self.scratch / f"server-{len(self.servers)}.log"
        with log.open("w") as output:
            self.servers.append(self.start(f"exec {command} --port 0", output))
        deadline = time.monotonic() + PATIENCE
        while not (address := re.search(r"127\.0\.0\.1:(\d+)/\n", log.read_text())):
            assert self.servers[-1].poll() is None, log.read_text()
            assert time.monotonic() < deadline
            time.sleep(0.02)
        self.servers[-1].named_port = named[1] if named else "7878"
        self.ports[self.servers[-1].named_port] = address[1]
        return log.read_text()

    def stop(self, job):
        server = self.servers[job - 1]
        del self.ports[server.named_port]
        server.terminate()
        return server.wait(PATIENCE)

    def with_real_ports(self, text):
        """An example may call only the servers that its page has started."""
        for address in LOOPBACK.finditer(text):
            assert address[2] in self.ports, f"the page has started no server at {address[0]}"
        return LOOPBACK.sub(lambda address: f"{address[1]}:{self.ports[address[2]]}", text)


def commands(text, prompt):
    """Each command, with the lines shown below it."""
    found = []
    for line in text.splitlines():
        if found and not found[-1][1] and is_unfinished(found[-1][0]):
            found[-1][0] += "\n" + line
        elif line.startswith(prompt) and line.strip():
            found.append([line.removeprefix(prompt), ""])
        else:
            assert found, f"the block does not start with {prompt!r}"
            found[-1][1] += line + "\n"
    return found


def is_unfinished(command):
    if here := re.search(r"<< ?'?(\w+)'?", command.partition("\n")[0]):
        return not command.endswith("\n" + here[1])
    try:
        shlex.split(command, comments=True)
    except ValueError:
        return True
    return False
