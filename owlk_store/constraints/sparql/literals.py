"""OWL's value equality and data ranges, as nearly as standard SPARQL can say them."""

from collections.abc import Callable
from typing import Final

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.implied.rules import All, InRange, OneOf, Rules
from owlk_store.constraints.sparql.text import Lines
from owlk_store.constraints.terms import Node, Term
from owlk_store.owl import model
from owlk_store.owl.vocabulary import XSD

VALUE_CAVEAT: Final = (
    "Standard SPARQL cannot give OWL's value equality exactly. This query equates decimals with integers,"
    " the kinds of string, and language tags in any case. It compares other literals as the engine stores"
    " them, so it may tell apart two spellings of one rational, binary, duration, time or very long"
    " number. `owlk check` is exact."
)
_TESTS: Final = {
    "minInclusive": "{} >= {}",
    "minExclusive": "{} > {}",
    "maxInclusive": "{} <= {}",
    "maxExclusive": "{} < {}",
    "length": "STRLEN({}) = {}",
    "minLength": "STRLEN({}) >= {}",
    "maxLength": "STRLEN({}) <= {}",
    "pattern": 'REGEX({}, CONCAT("^(", {}, ")$"))',
    "langRange": "langMatches(LANG({}), {})",
}


def one_spelling(written: str, value: str, fallback: str) -> Lines:
    """Binds `value` to one spelling of the literal `written`, and to `fallback` for any other term."""
    return [
        "BIND(COALESCE(",
        f"  IF(isNumeric({written}) && DATATYPE({written}) NOT IN (xsd:float, xsd:double),",
        f"    IF({written} = FLOOR({written}), xsd:integer(FLOOR({written})),",
        f'      STRDT(REPLACE(STR({written}), "0+$", ""), xsd:decimal)),',
        f'  IF(LANG({written}) != "", STRLANG(STR({written}), LCASE(LANG({written}))),',
        f"  IF(DATATYPE({written}) IN (xsd:string, xsd:token, xsd:normalizedString,",
        "                            xsd:Name, xsd:NCName, xsd:NMTOKEN, xsd:language),",
        f"    STR({written}), {written}))),",
        f"  {fallback}) AS {value})",
    ]


def is_data_range(rules: Rules, concept: Node) -> bool:
    concepts = [concept]
    for each in concepts:
        for rule in rules.definition(each).rules:
            if isinstance(rule, InRange):
                return True
            if isinstance(rule, OneOf) and any(isinstance(member, Literal) for member in rule.members):
                return True
            if isinstance(rule, All):
                concepts.extend(operand for operand in rule.operands if operand not in concepts)
    return False


def in_data_range(
    rules: Rules, concept: Node, value: str, write: Callable[[Term], str], depth: int = 0
) -> str:
    """An expression that is true if `value`, a literal in its one spelling, is in the data range."""
    tests = []
    for rule in rules.definition(concept).rules:
        if isinstance(rule, InRange):
            tests.append(_in_range(rule.range, value, write))
        elif isinstance(rule, OneOf):
            tests += [f"sameTerm({value}, {write(m)})" for m in rule.members if isinstance(m, Literal)]
        elif isinstance(rule, All) and depth < 3:
            parts = (in_data_range(rules, operand, value, write, depth + 1) for operand in rule.operands)
            tests.append(" && ".join(f"({part})" for part in parts))
    return " || ".join(tests) or "false"


def _in_range(data_range: model.DataRange, value: str, write: Callable[[Term], str]) -> str:
    if isinstance(data_range, model.DatatypeRestriction):
        tests = [_in_range(data_range.datatype, value, write)]
        for facet, bound in data_range.facets:
            text = write(Literal(bound.lexical, datatype=NamedNode(bound.datatype)))
            tests.append(_TESTS[facet.rpartition("#")[2]].format(value, text))
        return " && ".join(tests)
    assert isinstance(data_range, model.Datatype)
    from owlk_store.owl.values.kinds import INTEGER_BOUNDS, STRING_PATTERNS

    iri = data_range.iri
    if iri in INTEGER_BOUNDS:
        bounds = zip((">=", "<="), INTEGER_BOUNDS[iri], strict=True)
        limits = [f"{value} {sign} {bound}" for sign, bound in bounds if bound is not None]
        return " && ".join([f"DATATYPE({value}) = xsd:integer", *limits])
    if iri == XSD + "decimal" or iri.endswith(("owl#real", "owl#rational")):
        return f"DATATYPE({value}) IN (xsd:integer, xsd:decimal)"
    return f"DATATYPE({value}) = {'xsd:string' if iri in STRING_PATTERNS else write(NamedNode(iri))}"
