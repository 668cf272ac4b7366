"""The HP-25's own last digits."""

import random
from decimal import Decimal

import pytest

from rpn.arithmetic.common import DomainError, overflows
from rpn.arithmetic.hp25 import HP25
from rpn.arithmetic.hp25.logarithms import FACTOR_LOGS, LN_10, estimate, multiply_out
from tests.arithmetic.support import call, decimals, held

KNOWN = {
    "exp -0.2": "0.8187307531",
    "exp 0": "1",
    "exp -0": "1",
    "exp -1e-20": "1",
    "exp 1": "2.718281828",
    "exp -1": "0.3678794411",
    "exp 230.2585092": "9.999999e99",
    "exp -227.9559242": "1.000000007e-99",
    "exp -227.9559243": "0",
    "exp -1e99": "0",
    "ln 0.7": "-0.3566749439",
    "ln 1": "0",
    "ln 2": "0.6931471805",
    "ln 1.000000001": "1e-9",
    "log 2": "0.3010299956",
    "power 2 3": "8.000000002",
    "power 3 2": "9.000000006",
    "sin 130 DEG": "0.7660444436",
    "cos 130 DEG": "-0.6427876091",
    "tan 130 DEG": "-1.191753595",
    "sin 180 DEG": "0",
    "cos 90 DEG": "0",
    "sin 360 DEG": "0",
    "sin 720 DEG": "4e-9",
    "cos 60 DEG": "0.5000000001",
    "sin 1e99 DEG": "-0.2819476562",
    "sin 1e-99 DEG": "0",
    "sin 1.234567891e-5 RAD": "1.23456e-5",
    "sin -1.234567891e-5 RAD": "-1.23458294e-5",
    "tan 9.999999999e-6 RAD": "9.999999999e-6",
    "atan 2.5 RAD": "1.19028995",
    "atan 2.5 DEG": "68.19859052",
    "asin 1 DEG": "90",
    "asin 1 GRD": "100",
    "asin 0.5 DEG": "30.00000001",
    "acos 0.5 DEG": "59.99999999",
    "acos -1 DEG": "180",
    "to_polar 0 -1 DEG": "-180 1",
    "to_polar 0 0 DEG": "0 0",
    "to_hms 1.23456789": "1.140444",
    "to_hms -1.999999999": "-1.5959994",
    "to_hours 1.9999": "2.6775",
    "deviation 3 6 14": "1",
}


@pytest.mark.parametrize(("text", "wanted"), KNOWN.items())
def test_known_value(text, wanted):
    assert held(HP25, text) == decimals(wanted)


@pytest.mark.parametrize(
    "text",
    [
        *("ln 0", "log -1", "power -2 2", "power 0 2", "power 0 0", "asin 1.000000001 DEG", "acos -1.000000001 RAD"),
        *("to_hms 100000", "to_hours -100000", "deviation 0 1 1", "deviation 1 1 1"),
    ],
)
def test_error(text):
    with pytest.raises(DomainError):
        call(HP25, text)


@pytest.mark.parametrize("text", ["exp 230.2585093", "exp 1e99", "exp10 101", "power 1e99 1e99"])
def test_overflow(text):
    assert overflows(call(HP25, text))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("tan 90 DEG", "9.99999999e99"),
        ("tan 270 DEG", "-9.99999999e99"),
        ("deviation 0 1e50 1", "9.999999999e99"),  # (Σx)² overflows before the division by n = 0
        ("deviation -1e-50 1e30 1", "-9.999999999e99"),
        ("deviation 0.9999999999 0 1e95", "-9.999999999e99"),
    ],
)
def test_a_large_value_from_inside_a_function_is_no_overflow(text, wanted):
    assert call(HP25, text) == Decimal(wanted)


def test_too_long_a_radius_is_no_overflow():
    assert call(HP25, "to_polar 9e99 9e99 DEG") == (45, Decimal("9.999999999e99"))


def test_few_powers_of_ten_are_exact():
    exact = [n for n in range(-99, 100) if HP25.exp10(Decimal(n)) == Decimal(f"1e{n}")]
    assert exact == [-40, -30, -20, -10, *range(-4, 5), 10, 20, 30, 40]


def test_polar_takes_minus_zero_for_a_negative_x():
    # 1 ÷ −0 is a slope of −90°, to which half a turn is added: 3.141592654 − 1.570796327.
    assert call(HP25, "to_polar 1 -0 RAD") == (Decimal("1.570796327"), 1)
    assert call(HP25, "to_polar -1 -0 RAD") == (Decimal("-1.570796327"), 1)


def test_polar_leaves_y_alone_at_the_origin():
    assert call(HP25, "to_polar -0 0 DEG")[0].is_signed()


def test_rectangular_can_leave_minus_zero_in_y():
    assert [str(call(HP25, f"to_rectangular {angle} 0 DEG")[0]) for angle in (30, 210)] == ["0", "-0"]


def test_a_negative_variance_is_no_error():
    assert call(HP25, "deviation 2 4 4") == 2


def test_a_correction_below_1e_minus_200_wipes_out_the_sum_of_squares():
    assert call(HP25, "deviation 101 1e-99 400") == 0
    assert call(HP25, "deviation 101 2e-99 400") == 2


def test_the_product_of_factors_keeps_thirteen_digits():
    assert multiply_out(2_102_585_093_000) == 8_187_307_530_632


def test_the_estimate_of_the_product_stays_within_its_bounds():
    rng = random.Random(25)
    steps = [logarithm // 10**level for level, logarithm in enumerate(FACTOR_LOGS)]
    # Where one count gives way to the next, a wrong row of the table would show.
    borders = [sum(rng.randrange(4) * step for step in steps) // 10 * 10 for _ in range(2000)]
    rests = [0, LN_10, *(rest + side for rest in borders if 0 < rest < LN_10 for side in (-10, 0, 10))]
    rests += [rng.randrange(0, LN_10, 10) for _ in range(10_000)]
    assert {multiply_out(rest) - estimate(rest) for rest in rests} <= set(range(-11, 2))


def test_exp_always_rounds_as_the_product_of_factors_does():
    rng = random.Random(1975)
    for rest in (rng.randrange(0, LN_10, 1000) for _ in range(20_000)):
        assert HP25.exp(Decimal(f"{rest // 1000}e-9")) == Decimal(f"{(multiply_out(rest) + 500) // 1000}e-9")
