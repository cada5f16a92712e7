"""Show the settings of a store, show one, or change one.

settings, the default first:
  guard        enforce, warn, off         going back to enforce checks the whole store first
  missing      warn, error, off           what it is for an instance to lack a key value
  reasoning    off, on-query, on-commit   when the inferences are brought up to date
  unsupported  error, ignore              whether to reason on without axioms outside OWL 2 DL
  sync         on-close, on-commit        when commits are forced to the disk, to outlive a power cut
  closed       off, or some of domain,range,cardinality,subclass,specific-type,redundant-type
                                          the axioms that are constraints; turning one on checks the store
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, status
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

EXAMPLES = ["owlk config flights.db", "owlk config flights.db missing error"]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    parser.add_argument("name", metavar="NAME", nargs="?", help="the setting")
    parser.add_argument("value", metavar="VALUE", nargs="?", help="its new value")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store import Store

    name, value = arguments.name, arguments.value
    with (
        Deadline(arguments.timeout, hard=False) as deadline,
        Store(arguments.store, create=value is not None) as store,
    ):
        if name == "closed" and value is None:
            print(",".join(store.switches()) or "off")
        elif name == "closed":
            reports.print_violations(store.set_switches(value, **deadline.step()))
        elif value is not None and name in store.settings:
            store.settings.set(name, value, **deadline.step())
        elif name is None:
            print("\n".join(f"{setting} {current}" for setting, current in store.settings.items()))
            if switches := store.switches():
                print("closed", ",".join(switches))
        elif name in store.settings:
            print(store.settings[name])
        else:
            known = ", ".join([*store.settings, "closed"])
            raise InputError(f"there is no setting {name!r}. The settings are {known}.")
    return status.DONE
