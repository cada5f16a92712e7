"""What must hold of each parser for any bytes. An `OwlkError` is a fine answer; any other error is a find.

No check opens a file or a socket, whatever its input says.
"""

import io
import re
import sqlite3
from contextlib import closing, suppress
from functools import cache
from itertools import islice

import pyoxigraph
import pyparsing
from starlette.exceptions import HTTPException
from starlette.requests import Request

from owlk_store import Store, formats
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.endpoint import Endpoint
from owlk_store.errors import InputError, OwlkError
from owlk_store.formats.abstract import plain as abstract_plain
from owlk_store.formats.abstract import quick as abstract_quick
from owlk_store.formats.decoding import to_utf8
from owlk_store.formats.document import Source
from owlk_store.formats.functional import parse_functional
from owlk_store.formats.functional import plain as functional_plain
from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.manchester import plain as manchester_plain
from owlk_store.formats.manchester import quick as manchester_quick
from owlk_store.formats.obo import grammar as obo
from owlk_store.formats.obo.lines import pattern_of
from owlk_store.formats.obo.plain import parser_of
from owlk_store.formats.rules import parse_rules
from owlk_store.formats.scanning import Fault
from owlk_store.formats.syntaxes import SYNTAXES, detect
from owlk_store.mappings.sql.catalogue import Column, Table
from owlk_store.mappings.sql.checks import failures
from owlk_store.mappings.sql.values import Converter
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.rules import program_triples, rule_text
from owlk_store.owl.rules.quick import read_text
from owlk_store.owl.values import is_usual_spelling, literal_of, value_of
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.reasoner.datatypes.patterns import automaton_of
from owlk_store.server import negotiation, requests, uploads
from owlk_store.server.policy import Policy
from owlk_store.store.sparql.prologue import Prologue
from owlk_store.store.sparql.queries import read_query
from owlk_store.store.sparql.updates import read_update

BASE = "http://example.org/base"
NAMES = {"": "http://e/", **PREFIXES}
_WRITTEN = [syntax for syntax in SYNTAXES if syntax.write]
_SHAPES = sorted({*obo.HEADER.values(), *(s for tags in obo.STANZAS.values() for s in tags.values())})
_SQL_TYPES = "integer decimal double string boolean date dateTime time duration hexBinary".split()  # noqa: SIM905
#: A request with one of these might name a file or a host, so it is parsed and not run.
_REACHES_OUT = re.compile(r"(?i)service|load|\\u")
#: Against the grammar, Oxigraph takes a semicolon with no operation, and no declaration after one.
_OXIGRAPH_ERRS = re.compile(r"(?is)\A[^{]*;\s*(#[^\n]*)?\s*\Z|;.*(prefix|base|version)")


def _text(data):
    return data.decode(errors="replace")


def _read(data, format, lenient=False):
    base = BASE if len(data) % 5 else None
    return formats.read(data=data, format=format, base=base, lenient=lenient, known=lambda _: True)


def reading(format):
    def check(data):
        try:
            _read(data, format)
        except InputError:
            _read(data, format, lenient=True)

    return check


def _agree(fast, plain, text):
    """Both give the same tree, or both refuse."""

    def outcome(parse):
        try:
            return parse(text)
        except (Fault, InputError, manchester_quick.Mismatch):
            return "refused"

    ours = outcome(fast)
    try:
        theirs = outcome(plain)
    except RecursionError:  # pyparsing takes a dozen frames for each bracket
        return
    assert ours == theirs, f"the fast parser gives {ours}, and its twin {theirs}"


@cache
def _functional_grammar():
    return functional_plain._Grammar(Terms(None, False))


def functional_twins(data):
    grammar = _functional_grammar()  # building it takes longer than a hundred parses
    grammar._terms = Terms(None, False)
    _agree(
        lambda text: parse_functional(text)[0],
        lambda text: grammar.document.parse_string(text)[-1][0],
        _text(data).lstrip("\ufeff"),
    )


def manchester_twins(data):
    _agree(lambda text: manchester_quick.Parser(text).document(), manchester_plain.parse, _text(data))


def abstract_twins(data):
    _agree(lambda text: abstract_quick.parse(text, lambda _: None), abstract_plain.parse, _text(data))


def obo_twins(data):
    """The first byte chooses the shape, and the rest is what follows a tag."""
    shape = _SHAPES[sum(data[:1]) % len(_SHAPES)]
    text = re.split("[\r\n]", _text(data[1:]))[0]
    match = pattern_of(shape).match(text)
    try:
        plain = [word.strip() for word in parser_of(shape).parse_string(text)]
    except pyparsing.ParseBaseException:
        plain = None
    assert (match and [word.strip() for word in match.groups("")]) == plain


def rules_twins(data):
    def said(parse):
        return lambda text: list(map(rule_text, parse(text, "f").rules))

    _agree(said(read_text), said(parse_rules), _text(data))


def rules(data):
    """What a store keeps of a rule must be readable when the store is next opened."""
    program = read_text(_text(data), "f")
    program_triples(program)
    try:
        read_text("\n".join(map(rule_text, program.rules)), "f")
    except OwlkError as error:
        raise AssertionError(f"a printed rule does not read back: {error}") from None


def decoding(data):
    encoding = (None, None, None, "latin-1", "utf-16", "shift_jis", "utf-7")[len(data) % 7]
    content = to_utf8(data, "f", encoding)
    content.decode()
    for name in ("f", "f.owl", "f.yaml", "f.omn", "f.nq", "f.rules"):
        detect(Source(name, content, None, False, Monitor()))


def _triples(data):
    try:
        return list(pyoxigraph.parse(_HEAD + data, pyoxigraph.RdfFormat.TURTLE))
    except SyntaxError:
        return []


_HEAD = "".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in NAMES.items()).encode()


def axioms(data):
    """Turtle without prefixes, read as axioms, and as keys and rules by a store."""
    if quads := _triples(data):
        read_ontology(quads, annotations=True)
        with Store() as store:
            store.load(data=pyoxigraph.serialize(quads, format=pyoxigraph.RdfFormat.N_QUADS), format="nq")


def writing(data):
    """What a writer makes of any triples can be read again."""
    syntax, output = _WRITTEN[len(data) % len(_WRITTEN)], io.BytesIO()
    formats.write(_triples(data), output, syntax, NAMES)
    try:
        formats.read(data=output.getvalue(), format=syntax.names[0], known=lambda _: True)
    except InputError as error:
        raise AssertionError(f"{syntax.title} does not read back: {error}") from None


def _oxigraph_takes(run, text):
    try:
        run(text, prefixes=NAMES)
    except SyntaxError:
        return False
    except RuntimeError:  # such as a graph that is not there
        pass
    return True


def _request(data, outline, method):
    """A request is refused as bad syntax exactly if Oxigraph refuses it."""
    text = _text(data).lstrip("\ufeff")
    if _REACHES_OUT.search(text) or _OXIGRAPH_ERRS.search(text):
        outline(text, Prologue(NAMES))
        return
    with Store() as store:
        try:
            getattr(store, method)(text, prefixes=NAMES)
        except SyntaxError as error:
            assert not _oxigraph_takes(getattr(pyoxigraph.Store(), method), text), f"only we refuse: {error}"
        else:
            assert _oxigraph_takes(getattr(pyoxigraph.Store(), method), text), "only Oxigraph refuses"


def query(data):
    _request(data, read_query, "query")


def update(data):
    _request(data, read_update, "update")


def literal(data):
    """A datatype's short name, a space, and a lexical form."""
    name, _, lexical = _text(data).partition(" ")
    prefix, _, local = name.partition(":")
    datatype = NAMES.get(prefix, "") + local
    value = value_of(lexical, datatype)
    is_usual_spelling(lexical, datatype)
    canonical = literal_of(value)
    try:
        again = value_of(canonical.lexical, canonical.datatype, canonical.language)
    except InputError as error:
        raise AssertionError(f"the canonical form is ill-typed: {error}") from None
    assert again == value


def pattern(data):
    automaton = automaton_of(_text(data))
    if (count := automaton.count(5)) is not None:
        assert (count == 0) == automaton.is_empty()
    assert all(map(automaton.contains, islice(automaton.members(), 3)))


def sql_check(data):
    """A condition on columns that are named after their datatypes, and the same text as a value of each."""
    text = _text(data)
    table = Table(("", "t"), "t", {name: Column(name, name, enforced=name) for name in _SQL_TYPES})
    for brackets in (False, True):
        failures(text, table, brackets)
    for column in table.columns.values():
        Converter(column, True).literal(text)


def sql_table(data):
    """What stands between the brackets of CREATE TABLE."""
    with closing(sqlite3.connect(":memory:")) as database:
        try:
            database.execute("CREATE TABLE p (id INTEGER PRIMARY KEY, name TEXT UNIQUE)")
            database.execute(f"CREATE TABLE t ({_text(data)})")
        except (sqlite3.Error, ValueError):
            return
        with suppress(sqlite3.Error):
            database.execute("INSERT INTO t DEFAULT VALUES")
        database.commit()
        content = database.serialize()
    formats.read(data=content, base=BASE)


class _Canned(Endpoint):
    """Gives the answers in turn, and makes no request."""

    def __init__(self, answers):
        super().__init__(Address("http://site.invalid/query"), Monitor())
        self._answers = iter(answers)

    def post(self, query):
        return next(self._answers, b"")


def site_answer(data):
    """One answer on each line."""
    _Canned(data.split(b"\n")).select(["s", "o"], "?s ?p ?o", literals=["o"])


def site_address(data):
    address = Address(_text(data))
    address.credentials()
    address.storable()


def _upload(request, body):
    with Store() as store, store.transaction() as transaction:
        uploads.read_upload(request, body, BASE, 1 << 20, transaction)


def http(data):
    """A query string on the first line, then headers, an empty line and a body."""
    head, _, body = data.partition(b"\n\n")
    query_string, *lines = head.replace(b"\r", b"").replace(b"\0", b"").split(b"\n")
    headers = [(name.lower(), value.strip()) for name, _, value in (line.partition(b":") for line in lines)]
    request = Request({"type": "http", "query_string": query_string, "headers": headers})
    for step in (
        lambda: negotiation.negotiate(request, negotiation.GRAPHS),
        lambda: Policy(token="secret").authorise(request),
        lambda: requests.time_limit(requests.parameters(request), 60),
        lambda: requests.saved_text(body, requests.content_type(request)[1]),
        lambda: _upload(request, body),
    ):
        with suppress(HTTPException, OwlkError):
            step()
