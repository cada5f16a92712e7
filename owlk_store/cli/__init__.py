"""The `owlk` command. This module imports nothing heavy, so that `owlk --help` is quick.

To add a command, add a row to COMMANDS and a module of that name to `commands/`. The module's
docstring is its help. It has `EXAMPLES`, `configure(parser)`, and `run(arguments)` for the exit status.
"""

import sys

COMMANDS = {
    "load": "add files to a store, all or nothing",
    "update": "run a SPARQL update, unless it would break a key or a rule",
    "query": "answer a SPARQL query, or a named one",
    "check": "list everything that breaks a key or a rule",
    "keys": "list the keys, or the SPARQL that they compile to",
    "rules": "list the constraint rules or their SPARQL, or remove one",
    "reason": "decide consistency, and work out the inferences",
    "classify": "print or draw the inferred class hierarchy",
    "entails": "decide whether the axioms of a file follow",
    "explain": "say why a triple holds, or why there is an inconsistency",
    "orm": "find what can never be populated in an ORM model",
    "export": "write out what a store holds",
    "convert": "convert a file, a store or a database to another format",
    "config": "show or change the settings of a store",
    "backup": "copy a store, served or not, to a new folder",
    "rebuild": "derive the key index and the inferences afresh",
    "sites": "list or change the endpoints that a store's guard reads too",
    "serve": "answer SPARQL over HTTP, with a page to work in",
}

_HELP = """\
usage: owlk COMMAND ...

A triplestore that guards keys, reasons over OWL 2 DL, and answers SPARQL.

commands:
{commands}

options:
  -h, --help  show this help; `owlk COMMAND --help` shows that of a command
  --version   show the version, and whether the reasoner is compiled

example:
  owlk load flights.db examples/flights.ttl
  owlk query flights.db --reason @hierarchy

exit status:
  0  done; valid, consistent, entailed
  1  the answer is no: a key or rule is broken, inconsistent, not entailed
  2  bad input or usage
  3  no answer: a time-out, a limit, or an axiom that cannot be decided"""


def main(argv: list[str] | None = None) -> int:
    """Run one command as this process's whole work, and return the exit status."""
    words = sys.argv[1:] if argv is None else argv
    if words[:1] == ["help"] and words[1:]:
        words = [words[1], "--help"]
    if not words:
        print(_help(), file=sys.stderr)
        return 2
    if words[0] in COMMANDS:
        from owlk_store.cli.running import run_command

        return run_command(words[0], words[1:])
    if words[0] in ("-h", "--help", "help"):
        return _show(_help())
    if words[0] in ("-V", "--version"):
        return _show(_version())
    from difflib import get_close_matches

    near = get_close_matches(words[0], COMMANDS, n=1)
    advice = f"Did you mean `owlk {near[0]}`?" if near else "`owlk --help` lists them."
    print(f"error: there is no command {words[0]!r}. {advice}", file=sys.stderr)
    return 2


def _show(text: str) -> int:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        from owlk_store.cli.running import reader_left

        return reader_left()
    except OSError as error:
        from owlk_store.cli.running import output_failed

        return output_failed(error)
    return 0


def _help() -> str:
    return _HELP.format(commands="\n".join(f"  {name:<10}  {job}" for name, job in COMMANDS.items()))


def _version() -> str:
    import pyoxigraph

    from owlk_store.version import VERSION, is_compiled

    build = "compiled" if is_compiled() else "interpreted"
    return f"owlk {VERSION} ({build}; Python {sys.version.split()[0]}, pyoxigraph {pyoxigraph.__version__})"
