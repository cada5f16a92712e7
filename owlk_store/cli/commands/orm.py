"""Find the object types and roles of an ORM model that can never be populated, and say why.

MODEL is a NORMA .orm file or an Orthogonal Toolbox export. The status is 0 if everything can be populated,
1 if something cannot, and 3 if that depends on a constraint which the reasoner cannot decide. The sample
population is no part of the question: `owlk check` and `owlk reason` test that.
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.monitor import Monitor

EXAMPLES = ["owlk orm examples/library.orm", "owlk orm examples/library.orm --format json --timeout 60"]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="the file of the model")
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.formats.decoding import read_bytes, to_utf8
    from owlk_store.formats.document import Source
    from owlk_store.formats.syntaxes import refuse_impostor
    from owlk_store.inference.satisfiability import satisfiability
    from owlk_store.mappings.orm.reading import read_model

    path = arguments.model
    with Deadline(arguments.timeout) as deadline:
        monitor = Monitor(**deadline.step())
        content = to_utf8(read_bytes(path), path, arguments.encoding)
        source = Source(path, content, None, arguments.lenient, monitor)
        refuse_impostor(source)
        found = satisfiability(read_model(source), monitor)
    if arguments.format == "json":
        reports.print_json(found.to_json())
    else:
        for each in found.left_out:
            terminal.warn(str(each))
        terminal.show(found.to_text())
    return status.NO if found.unsatisfiable else status.UNDECIDED if found.undecided else status.DONE
