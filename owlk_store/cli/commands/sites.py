"""List the SPARQL endpoints whose data the store's keys and rules cover too, or change that list.

The guard and `owlk check` then read the store and its sites as one. Credentials are never stored:
set OWLK_SITE_1_URL, with OWLK_SITE_1_TOKEN or OWLK_SITE_1_USER and OWLK_SITE_1_PASSWORD.
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, status, terminal

EXAMPLES = ["owlk sites claims.db --add http://127.0.0.1:7881/query", "owlk sites claims.db"]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    for flag, job in (("--add", "register a site"), ("--remove", "forget a site")):
        parser.add_argument(flag, metavar="URL", action="append", default=[], help=f"{job}; may be repeated")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store import Store

    with Store(arguments.store, create=bool(arguments.add)) as store:
        if arguments.add or arguments.remove:
            store.sites.change(add=arguments.add, remove=arguments.remove, timeout=arguments.timeout)
        sites = list(store.sites)
    if sites:
        terminal.show("\n".join(sites))
    else:
        terminal.tell("there are no sites")
    return status.DONE
