"""What fuzzing has found, each with the others of its kind."""

from decimal import Decimal

import pytest
from starlette.requests import Request

from owlk_store import Store
from owlk_store.errors import InputError, LimitError
from owlk_store.formats import read
from owlk_store.mappings.sql.catalogue import Column, Table
from owlk_store.mappings.sql.checks import failures
from owlk_store.mappings.sql.tokens import tokens
from owlk_store.mappings.sql.values import Converter
from owlk_store.server.uploads import read_upload
from tests.mappings.orm_models import Norma, tag


@pytest.mark.parametrize("datatype", ["integer", "decimal"])
@pytest.mark.parametrize("number", ["1E+999999999", "1E-999999999", "Infinity"])
def test_a_number_in_sql_is_not_written_out_to_a_billion_digits(number, datatype):
    column = Column("a", datatype)
    converter = Converter(column, False)
    assert (converter.literal(Decimal(number)).value, converter.misfits) == (number, 1)
    assert failures(f"a > '{number}'::numeric", Table(("", "t"), "t", {"a": column}), False) is None


@pytest.mark.parametrize(
    ("kind", "stray"),
    [
        ("Cardinality", tag("ValueRange", MinValue="a", MaxValue="b")),
        ("Value", tag("CardinalityRange", From=0, To=2)),
    ],
)
def test_an_orm_constraint_with_ranges_of_the_other_kind_is_listed(kind, stray):
    model = Norma("A")
    model.value("V")
    model.objects["V" if kind == "Value" else "A"][1].append(
        tag(f"{kind}Restriction", tag(f"{kind}Constraint", stray, Name="Odd"))
    )
    assert read(data=str(model)).left_out == [("the constraint Odd", "it has no values")]


def test_a_long_run_of_digits_is_scanned_once():
    """A pattern that backtracks over the digits would need hours."""
    digits = "9" * 1_000_000
    assert [token.kind for token in tokens(digits + "x", False)] == ["word"]
    with pytest.raises(InputError, match="line 1"):
        read(data=f':- <a:p>(X, {digits}" .', format="rules")


@pytest.mark.parametrize(
    ("headers", "error", "message"),
    [
        ("Content-Disposition: a; b=" + '"' * 100_000, LimitError, "limit of 2,000 characters"),
        ("Content-Disposition: a" + ";\r\n " * 100_000, LimitError, "limit of 2,000 characters"),
        ("Content-Disposition: a; " + "(" * 1900, InputError, "is malformed"),
        ("Content-Type: message/rfc822\r\n\r\n" * 2000, InputError, "is malformed"),
    ],
    ids=["long", "folded", "brackets", "nested"],
)
def test_a_form_that_is_too_much_for_pythons_parser_is_refused(headers, error, message):
    sent = [(b"content-type", b"multipart/form-data; boundary=b")]
    request = Request({"type": "http", "query_string": b"", "headers": sent})
    body = f"--b\r\n{headers}\r\n\r\n\r\n--b--\r\n".encode()
    with Store() as store, store.transaction() as transaction, pytest.raises(error, match=message):
        read_upload(request, body, "urn:x", 1 << 20, transaction)
