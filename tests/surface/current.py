"""The public surface of the package as it is, as facts about each subject.

  name@1  an argument in that position      name=V      an option and its default
  !name   something that must be given      --flag:V    a value that a flag takes

A fact may be added but never removed, except for those with ! where it is the other way round.
"""

import inspect
import io
import warnings
from collections.abc import Mapping
from pathlib import Path

import pyoxigraph
import rdflib.store

import owlk_store
from owlk_store import Store, named_queries
from owlk_store.cli import COMMANDS
from owlk_store.cli.running import parser_of
from owlk_store.formats.syntaxes import SYNTAXES
from owlk_store.plugin import OWLKStore
from owlk_store.server.app import application
from owlk_store.server.service import Service
from owlk_store.store import SETTINGS

EXAMPLES = Path(__file__).parents[2] / "examples"
#: Their values are of internal types. docs/install.md names them too.
INTERNAL = {"Explanation.axioms", "Hierarchy.names", "Hierarchy.taxonomy", "Key.on_class", "Key.properties"}
#: Members that these define are theirs to keep.
FOREIGN = (Exception, tuple, rdflib.store.Store())


def signature(function):
    facts = []
    for place, each in enumerate(inspect.signature(function).parameters.values(), 1):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            facts.append("*" if each.kind == each.VAR_POSITIONAL else "**")
            continue
        if each.kind != each.KEYWORD_ONLY:
            facts.append(f"{each.name}@{place}")
        facts.append(f"!{each.name}" if each.default is each.empty else f"{each.name}={each.default!r}")
    return facts


def members(thing):
    """Of an instance, since its class does not show what `__init__` sets."""
    kind = type(thing)
    inherited = {name for base in FOREIGN if _is(thing, base) for name in dir(base)}
    if isinstance(thing, Mapping):
        inherited |= {name for name in dir(kind) if name in dir(dict)}
    names = [
        name
        for name in dir(thing)
        if name[0] != "_" and name not in inherited and f"{kind.__name__}.{name}" not in INTERNAL
    ]
    protocols = ["__bool__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__", "__setitem__"]
    yield f"{kind.__name__} has", names + [name for name in protocols if hasattr(kind, name)]
    for name in names:
        if inspect.isfunction(getattr(kind, name, None)):
            yield f"{kind.__name__}.{name}()", signature(getattr(thing, name))


def _is(thing, base):
    return isinstance(thing, base if isinstance(base, type) else type(base))


def library():
    yield "owlk_store has", owlk_store.__all__
    for name in owlk_store.__all__:
        thing = getattr(owlk_store, name)
        if isinstance(thing, type) and issubclass(thing, Exception):
            bases = [base.__name__ for base in thing.__mro__[1:-3]]
            yield f"{name} is", bases
    for maker in (Store, owlk_store.Access, owlk_store.convert, OWLKStore):
        yield f"{maker.__name__}()", signature(maker)

    with Store() as store, warnings.catch_warnings(action="ignore"):
        outcome = store.load([EXAMPLES / "flights.ttl", EXAMPLES / "rules/01-key.rules"])
        things = [store, outcome, store.access, store.settings, store.prefixes, store.sites, OWLKStore()]
        things += [store.keys()[0], store.rules()[0], store.check(), store.classify(), store.explain()]
        things += [store.reason(), store.entails(pyoxigraph.Triple(*[pyoxigraph.NamedNode("a:a")] * 3))]
        things.append(owlk_store.convert(EXAMPLES / "rules/01-key.rules", io.BytesIO(), "ofn")[0])
        try:
            store.update((EXAMPLES / "duplicate-flight.ru").read_text())
        except owlk_store.ConstraintViolation as refusal:
            things += [refusal, refusal.violations[0]]
        with store.transaction() as transaction:
            for thing in [*things, transaction]:
                yield from members(thing)


def commands():
    for name in COMMANDS:
        facts, place = [], 0
        for action in parser_of(name)._actions:
            place += not action.option_strings
            for word in action.option_strings or [f"@{place}"]:
                facts.append(word + ("" if action.nargs == 0 or not action.option_strings else ":…"))
                facts += [f"{word}:{choice}" for choice in action.choices or ()]
                if action.nargs in ("+", "*"):
                    facts.append(f"{word}:many")
                if action.required and action.nargs not in ("?", "*"):
                    facts.append(f"!{word}")
                if action.nargs != 0 and action.default not in (None, [], ()):
                    facts.append(f"{word}={action.default}")
        yield f"owlk {name}", facts


def routes():
    with Store() as store:
        for route in application(Service(store))._router.routes:
            if not route.path.startswith(("/api/", "/page/")):
                yield f"route {route.path}", sorted(route.methods)


def names():
    yield "named queries", named_queries.names()
    for name, values in SETTINGS.items():
        yield f"setting {name}", [*values, f"default={values[0]}"]
    for syntax in SYNTAXES:
        if spellings := [*syntax.names, *syntax.extensions]:
            yield f"format {spellings[0]}", spellings + ["written"] * (syntax.write is not None)


def surface():
    return {subject: facts for part in (library, commands, routes, names) for subject, facts in part()}
