"""The grammar, its quick twin, and the rules that are refused."""

import random
import re

import pytest
from pyoxigraph import Literal, NamedNode

from owlk_store import InputError, Store
from owlk_store.errors import LimitError
from owlk_store.formats.rules import parse_rules
from owlk_store.owl.rules import Atom, Comparison, Program, Rule, Variable, program_triples, rule_text
from owlk_store.owl.rules.quick import read_text

HEAD = "@prefix : <urn:x:> .\n"
both = pytest.mark.parametrize("parse", [parse_rules, read_text])

EVERYTHING = """PREFIX ex: <urn:ex:>
@base <http://example.org/a/> . @closed domain, range .
flag. fact(:a, "b#c"@en, -1.5e3, true).  # a comment
K set(:c, <X>) :- K :p(:c, X).
up(X, Y) :- asserted <p>(X, Y).  up(X, Z) :- up(X, Y), ex:p(Y, Z).
[a name, warning, "{X} has {N}"] :- set(X, S), cardinality(S, N), (N + 1) * -N <= 4 / 2, flag.
:- up(X, X), not K :A(X), not asserted :p(X, _), fact(_, _, V, _), W = V - 1, W != "1"^^xsd:int.
"""


def said(parse, text):
    """The rules without their names, each on a line, in a form that does not depend on the spelling."""
    rules = parse(HEAD + text, "f").rules
    return [re.sub(r"<urn:x:(\S*?)>", r":\1", rule_text(r.changed(name=""), short)) for r in rules]


def short(term):
    return term.value if isinstance(term, Literal) else str(term)


@both
@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        (":- K :e(X, Y), K :e(Z, Y), X ≠ Z.", ":- K :e(X, Y), K :e(Z, Y), X != Z."),
        (":-K :e(X,Y),:e(Z,Y),X<>Z.", ":- K :e(X, Y), K :e(Z, Y), X != Z."),
        (":- not K :B(X), :A(X) .", ":- K :A(X), not :B(X)."),
        (":- :p(X,Y),:q(X,Z),Y<Z,Z>3.", ":- K :p(X, Y), K :q(X, Z), Y < Z, Z > 3."),
        (":- :p(X, K), K ≥ 1, K K ≤ 2.5.", ":- K :p(X, K), K >= 1, K <= 2.5."),
        (":- :p(X, 'A'), :p(X, N), N-1-2 > 2+N*3.", ":- K :p(X, A), K :p(X, N), (N - 1) - 2 > 2 + (N * 3)."),
        (":- :p(X, Y), Y = :a.", ":- K :p(X, Y), Y = :a."),
        (":- :a.b-c(X), not asserted :B(X).", ":- K :a.b-c(X), not asserted :B(X)."),
        (":- :Größe(Ü).", ":- K :Größe(Ü)."),
        (":- T > 1, T = N * 2, :p(_, N).", ":- K :p(_, N), T = N * 2, T > 1."),
    ],
)
def test_spellings(parse, text, meaning):
    assert said(parse, text) == [meaning]


@both
def test_a_grouping_rule_as_fang_writes_it(parse):
    text = """K student_set(:csc4710, <X>) :- K :enroll(:csc4710, X).
              :- K student_set(:csc4710, S), K cardinality(S, Count), K Count > 40."""
    helper, constraint = parse(HEAD + text, "f").rules
    assert (helper.group, constraint.variables, constraint.sets) == (1, ("Count",), {"S"})


@both
@pytest.mark.parametrize(
    ("text", "at", "reason"),
    [
        (":- :A(X), not :p(X, Y).", "Y)", "the variable Y is unsafe: it occurs under not"),
        (":- :A(X), Y > 3.", "Y >", "the variable Y is unsafe: it occurs in a comparison"),
        (":- :A(X), Z = Y + 1.", "Y +", "the variable Y is unsafe"),
        ("h(X, Y) :- :A(X).", "Y)", "the variable Y is unsafe: it occurs in the head"),
        ("h(<Y>) :- :A(X).", "Y>", "the variable Y is unsafe"),
        (":- :A(S), cardinality(S, N).", "S, N", "cardinality needs a set"),
        ("a(X) :- :A(X), not b(X).\nb(X) :- a(X).", "not b", "a cycle through negation: a -> not b -> a"),
        ("a(X) :- :A(X),\n\tnot a(X).", "not a", "a cycle through negation: a -> not a"),
        ("g(<X>) :- n(X).\nn(N) :- g(S), cardinality(S, N).", "n(X)", "a cycle through grouping"),
        ("n(0).\nn(M) :- n(N), M = N + 1.", "M) :-", "no end to its values"),
        ("g(<X>) :- :A(X).\n:- g(S), :p(S, _).", "S, _", "is a set"),
        ("g(<X>, <Y>) :- :p(X, Y).", "<Y>", "only one variable"),
        (":- :p(X, <Y>).", "<Y>", "only the head"),
        (":- hasEmail(X, Y).", "hasEmail", "needs a prefix, as in :hasEmail"),
        (":- :p(X, csc4710).", "csc4710", "as in :csc4710"),
        (":- ub:A(X).", "ub:A", "the prefix ub: is not declared"),
        (":- :p(X, Y, Z).", ":p(", "has 3 arguments"),
        ("h(:a).\n:- h(X, Y).", "h(X", "h has 1 argument at line 2, but 2 here"),
        (":A(X) :- :B(X).", ":A(", "cannot be the head"),
        ("h(:a).\n:- asserted h(X).", "h(X", "only a class or a property can be asserted"),
        (":- :A(X) :B(X).", ":B(", "expected ',' or '.'"),
        (":- :A(X), .", ".", "expected an atom"),
        ('[a, "{Q}"] :- :A(X).', "[a", "{Q}, which is not a variable"),
        ("[a, fatal] :- :A(X).", "fatal", "expected warning, error or a message"),
        ("[a] :- :A(X).\n[a] :- :B(X).", "[a] :- :B", "another rule is named [a]"),
        (':- :p(X, "x"^^xsd:integer).', '"x"', "integer"),
        ("@closed ranges .", "ranges", "there is no switch 'ranges'"),
    ],
)
def test_a_refusal_has_its_line_its_column_and_the_reason(parse, text, at, reason):
    before = (HEAD + text)[: len(HEAD) + text.index(at)]
    line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
    with pytest.raises(InputError, match=f"^f, line {line}, column {column}: .*{re.escape(reason)}"):
        parse(HEAD + text, "f")


@both
@pytest.mark.parametrize("sum", ["(" * 5000 + "X" + ")" * 5000, "- " * 5000 + "X", "X" + " + 1" * 5000])
def test_arithmetic_has_a_limit_of_depth(parse, sum):
    with pytest.raises(LimitError, match="nested more than 25 deep"):
        parse(f"{HEAD}:- :p(_, X), {sum} > 1.", "f")


def test_a_long_chain_of_helpers_needs_no_deep_stack():
    chain = "".join(f"h{n + 1}(X) :- h{n}(X).\n" for n in range(1200))
    assert len(read_text(f"{HEAD}h0(X) :- :A(X).\n{chain}:- h1200(X).", "f").strata) == 1201


@both
def test_printed_rules_read_back_alike(parse):
    program = parse(HEAD + EVERYTHING, "f")
    assert (len(program.rules), program.closed, program.recursive) == (7, ("domain", "range"), {"up"})
    printed = list(map(rule_text, program.rules))
    assert list(map(rule_text, parse("\n".join(printed), "f").rules)) == printed
    for rule in program.constraints:
        assert parse(program.source(rule), "f").constraints == (rule,)


def test_the_two_parsers_agree_on_damaged_text():
    def outcome(parse, text):
        try:
            return [(rule, rule.text, rule.place) for rule in parse(text, "f").rules]
        except InputError as error:
            return str(error)

    rng, kinds = random.Random(7), set()
    pieces = re.findall(r"\w+|\s+|:-|.", EVERYTHING)
    for _ in range(100):
        damaged = list(pieces)
        damaged[rng.randrange(len(pieces))] = rng.choice(["", " ", *pieces])
        text = HEAD + "".join(damaged)
        found = outcome(parse_rules, text)
        assert found == outcome(read_text, text), text
        kinds.add(type(found))
    assert kinds == {list, str}


def test_a_program_that_is_built_in_python_is_stored_and_checked():
    x, y, knows = Variable("X"), Variable("Y"), NamedNode("urn:x:knows")
    body = (Atom(knows, (y, x), negated=True), Atom(knows, (x, y)), Comparison("!=", x, y))
    rule = Rule(None, body, name="mutual", severity="warning", message='{X} is "unknown" to {Y}')
    with Store() as store:
        store.load(data=HEAD + ":a :knows :b .")
        store.add(program_triples(Program([rule])))
        (found,) = store.check().violations
    assert (found.constraint, found.severity, found.message) == ("mutual", "warning", ':a is "unknown" to :b')


@pytest.mark.parametrize("name", ["fk(a, b)", "a[0]", ' a"', "a\nb"])
def test_a_built_rule_cannot_have_a_name_that_would_not_read_back(name):
    with pytest.raises(InputError, match="cannot be the name of a rule"):
        Program([Rule(None, (Atom(NamedNode("urn:x:A"), (Variable("X"),)),), name=name)])
