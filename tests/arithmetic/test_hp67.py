"""The last digits of the HP-67 and the HP-29C."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn.arithmetic.common import DomainError, overflows
from rpn.arithmetic.hp67 import HP29C, HP67
from rpn.arithmetic.hp67.trigonometry import triangle_sides
from rpn.arithmetic.hp67.wide import UNIT, hypotenuse, narrow, quotient, wide_divide, wide_root, widen
from tests.arithmetic.support import call, decimals, held, numbers

both_models = pytest.mark.parametrize("model", [HP67, HP29C], ids=["HP-67", "HP-29C"])

KNOWN = {
    "divide 4.999999999 9.999999999": "0.5",
    "divide -1 7.427795708": "-0.1346294432",
    "exp 2.5": "12.18249396",
    "exp 230.2585092": "9.999999006e99",
    "exp -227.9559242": "1.000000006e-99",
    "exp -227.9559243": "0",
    "exp10 -99": "1e-99",
    "ln 1": "0",
    "ln 35": "3.555348061",
    "ln 1.05": "0.04879016417",
    "log 35": "1.544068044",
    "power 2 3": "8",
    "power 3 201": "7.968419661e95",
    "power 0 2": "0",
    "power -2 3": "-8",
    "power -2 -2": "0.25",
    "power -2 0": "1",
    "power -1 9999999999": "-1",
    "power -1 1.000000001e10": "1",
    "sin 180 DEG": "0",
    "cos 90 DEG": "0",
    "tan 180 DEG": "0",
    "cos 200 GRD": "-1",
    "sin 1e99 DEG": "-0.984807753",
    "sin 1e99 RAD": "0.681958764",
    "sin 3.141592654 RAD": "-4.1e-10",
    "sin 1e-99 DEG": "0",
    "asin 0.6 DEG": "36.86989765",
    "asin -1 GRD": "-100",
    "acos -1 DEG": "180",
    "acos 1 DEG": "0",
    "acos 0 DEG": "90",
    "atan 1 DEG": "45",
    "to_polar 0 0 DEG": "0 0",
    "to_polar 0 -2 DEG": "180 2",
    "to_polar -3 0 DEG": "-90 3",
    "to_polar -1e-60 -1e60 DEG": "180 1e60",
    "to_polar 1e60 1e-60 DEG": "90 1e60",
    "to_rectangular 270 -2 DEG": "2 0",
    "to_hms 1.2345": "1.14042",
    "to_hours -1.2345": "-1.395833333",
    "to_hours 1234567891": "1234567891",
    "deviation 3 6 14": "1",
    "deviation 2 4 4": "2",  # the variance is −4
}


@both_models
@pytest.mark.parametrize(("text", "wanted"), KNOWN.items())
def test_known_value(model, text, wanted):
    assert held(model, text) == decimals(wanted)


@both_models
@pytest.mark.parametrize(
    "text",
    [
        *("divide 0 0", "ln 0", "log -1", "power 0 0", "power 0 -1", "power -8 0.5"),
        *("asin 1.000000001 DEG", "acos -1.000000001 RAD", "deviation 1 1 1", "deviation -2 1 1"),
    ],
)
def test_error(model, text):
    with pytest.raises(DomainError):
        call(model, text)


@pytest.mark.parametrize(
    ("text", "negative"),
    [
        *((text, False) for text in ("exp 230.2585093", "tan 90 DEG", "tan -90 DEG", "tan 270 DEG")),
        ("power -10 101", True),
    ],
)
def test_overflow(text, negative):
    result = call(HP67, text)
    assert (overflows(result), result < 0) == (True, negative)


def test_the_hp67_rounds_the_opposite_side_and_the_hp29c_does_not():
    differing = [n for n in range(1, 90) if call(HP67, f"sin {n} DEG") != call(HP29C, f"sin {n} DEG")]
    assert differing == [51, 58, 61, 62, 67, 74, 79]
    assert [call(model, "sin 61 DEG") for model in (HP67, HP29C)] == decimals("0.8746197072 0.8746197071")
    assert [call(model, "cos 1e-6 RAD") for model in (HP67, HP29C)] == decimals("0.9999999999 1")


@pytest.mark.parametrize(("last_two", "left"), [(50, 0), (67, 27), (99, 89)])
def test_a_carry_in_the_opposite_side_leaves_two_digits_in_the_tangent(last_two, left):
    assert triangle_sides((9_999_999_999_900 + last_two, 2), True) == ((UNIT, 3), hypotenuse((UNIT + left, 3)))


def test_wide_numbers_are_truncated():
    assert wide_divide((2 * UNIT, 0), (3 * UNIT, 0)) == (6_666_666_666_660, -1)
    assert wide_root((2 * UNIT, 0)) == (1_414_213_562_370, 0)
    assert hypotenuse((1_333_333_333_333, 0)) == (1_666_666_666_660, 0)


def test_a_quotient_can_exceed_its_floor():
    dividend, divisor = 4_999_999_999_000, 9_999_999_999_000
    assert quotient(dividend, divisor, 0) == dividend * UNIT // divisor + 1 == 499_999_999_950


@st.composite
def quotients_just_below_a_tie(draw):
    """y ÷ x, where y × 2 × 10^9 falls short of an odd multiple of x by very little."""
    x = 10 * draw(st.integers(10**8, 10**9 - 1)) + draw(st.sampled_from([1, 3, 7, 9]))
    y = -draw(st.sampled_from([1, 3, 5, 7, 21, 99])) * pow(2 * 10**9, -1, x) % x
    y += x if y + x < 10**10 else 0
    return Decimal(f"{y}e{draw(st.integers(-5, 5))}"), Decimal(x)


@given(quotients_just_below_a_tie() | st.tuples(numbers(), numbers()))
def test_the_short_way_to_divide_agrees_with_the_long_way(operands):
    y, x = operands
    assert HP67.divide(y, x) == narrow(wide_divide(widen(y), widen(x)), (y < 0) != (x < 0))


def test_zero_divided_by_a_negative_count_is_minus_zero():
    assert call(HP67, "divide 0 -2").is_signed()


def test_exponents_wrap_inside_the_standard_deviation():
    # (Σx)² ÷ n = 4e−208 passes for the larger operand. Then the variance is 4e−218, and its root gets 91 − 100.
    assert call(HP67, "deviation 1e10 2e-99 7") == Decimal("2e-9")
    # The variance is 3.6e207 less a little, and its root gets the exponent 3.
    assert call(HP67, "deviation 1.000000001 1.897366596e99 0") == Decimal("5999.999997")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("factorial 0", "1"),
        ("factorial 13", "6227020800"),
        ("factorial 69", "1.711224524e98"),
        ("factorial 70", "9.999999999e99"),
        ("factorial 1e99", "9.999999999e99"),
        ("percent_change 80 100", "25"),
        ("add_hms 1.4530 0.1430", "2"),
        ("add_hms 2 -0.0001", "1.5959"),
        ("to_radians 180", "3.141592654"),
        ("to_degrees -1", "-57.29577951"),
    ],
)
def test_known_value_of_a_function_that_only_the_hp67_has(text, wanted):
    assert held(HP67, text) == decimals(wanted)


def test_a_sum_of_hours_can_overflow():
    assert overflows(call(HP67, "add_hms 9e99 9e99"))


@pytest.mark.parametrize("text", ["factorial -1", "factorial 70.5", "percent_change 0 1"])
def test_error_in_a_function_that_only_the_hp67_has(text):
    with pytest.raises(DomainError):
        call(HP67, text)


@pytest.mark.parametrize(
    ("x", "count", "wanted"),
    [
        ("-1.245", 3, "-1.25"),
        ("1.234567891", 10, "1.234567891"),
        ("0.005", 0, "0.01"),
        ("0.004999999999", 0, "0"),
        ("0.0009", -1, "0"),
        ("0", 3, "0"),
        ("9.999578967e99", 3, "9.9996e99"),
        ("9.999999999e99", 1, "9.999999999e99"),
    ],
)
def test_rounding_to_significant_digits(x, count, wanted):
    assert HP67.round_significant(Decimal(x), count) == Decimal(wanted)
