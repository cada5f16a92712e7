"""What fuzzing has found, each with the others of its kind."""

from decimal import Decimal

import pytest

from owlk_store.formats import read
from owlk_store.mappings.sql.catalogue import Column, Table
from owlk_store.mappings.sql.checks import failures
from owlk_store.mappings.sql.values import Converter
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
