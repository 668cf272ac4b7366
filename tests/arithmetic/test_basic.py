"""The operations that the three models share, and the range of numbers."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given

from rpn.arithmetic import basic
from rpn.arithmetic.common import LARGEST, DomainError, fractional_part, integer_part, limit, overflows
from tests.arithmetic.support import call, numbers


def to_ten_digits(value):
    """An exact fraction, rounded with ties away from zero."""
    if not value:
        return 0
    unit = Fraction(10) ** (len(str(int(abs(value) * 10**300))) - 310)
    return math.floor(abs(value) / unit + Fraction(1, 2)) * unit * (1 if value > 0 else -1)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("subtract 5 1.234500001e-6", "4.999998766"),
        ("add -1.234500001e-6 5", "4.999998766"),
        ("subtract 1.234500001e-6 5", "-4.999998766"),
        ("subtract 1 5.000000001e-11", "1"),
        ("subtract 1 5.001e-11", "1"),
        ("subtract 1 5.1e-11", "0.9999999999"),
        ("subtract 2 1.000005001e-4", "1.999900000"),
        ("subtract 2 1.000000501e-3", "1.998999999"),
    ],
)
def test_digits_beyond_the_three_guard_digits_are_forgotten(text, wanted):
    assert call(basic, text) == Decimal(wanted)


@given(numbers(-8, 8), numbers(-8, 8))
def test_a_sum_is_the_rounded_sum_of_the_operands_cut_to_thirteen_places(y, x):
    unit = Fraction(10) ** (max(y.adjusted(), x.adjusted()) - 12)
    cut_y, cut_x = (math.trunc(Fraction(operand) / unit) * unit for operand in (y, x))
    assert basic.add(y, x) == to_ten_digits(cut_y + cut_x)
    assert basic.subtract(y, x) == to_ten_digits(cut_y - cut_x)


@pytest.mark.parametrize("zero", ["0", "-0", "0e99", "0e-150"])
def test_adding_zero_loses_no_digit(zero):
    small = Decimal("1.234567891e-50")
    assert basic.add(small, Decimal(zero)) == basic.add(Decimal(zero), small) == small


@given(numbers(), numbers())
def test_products_and_quotients_are_correctly_rounded_and_not_limited(y, x):
    assert basic.multiply(y, x) == to_ten_digits(Fraction(y) * Fraction(x))
    assert basic.percent(y, x) == to_ten_digits(Fraction(y) * Fraction(x) / 100)
    assert basic.divide(y, x) == to_ten_digits(Fraction(y) / Fraction(x))


def test_a_tie_goes_away_from_zero():
    assert call(basic, "multiply -2.000000001 0.5") == Decimal("-1.000000001")


@given(numbers(signs="+"))
def test_a_root_is_correctly_rounded(x):
    assert basic.square_root(x) == to_ten_digits(Fraction(math.isqrt(int(Fraction(x) * 10**200)), 10**100))


@pytest.mark.parametrize("text", ["divide 1 0", "divide 0 0", "divide 1 -0", "square_root -1e-99", "square_root -0"])
def test_errors(text):
    with pytest.raises(DomainError):
        call(basic, text)


@pytest.mark.parametrize(
    ("x", "whole", "fraction"),
    [("-12.75", "-12", "-0.75"), ("1e-99", "0", "1e-99"), ("0.005", "0", "0.005"), ("1.5e99", "1.5e99", "0")],
)
def test_whole_and_fractional_parts_are_exact(x, whole, fraction):
    assert (integer_part(Decimal(x)), fractional_part(Decimal(x))) == (Decimal(whole), Decimal(fraction))


def test_a_register_holds_exponents_of_two_digits():
    assert limit(Decimal("-1e100")) == LARGEST.copy_negate()
    assert limit(Decimal("1e-99")) == Decimal("1e-99")
    assert str(limit(Decimal("-9.999999999e-100"))) == str(limit(Decimal("-0"))) == "0"
    assert [overflows(Decimal(x)) for x in ("9.999999999e99", "-1e100", "0e150")] == [False, True, False]
