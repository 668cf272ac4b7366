"""Every function stays close to the truth, as mpmath gives it, and is defined for any argument."""

import decimal
import inspect
from decimal import Decimal

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn.arithmetic.common import DomainError
from tests.arithmetic.support import MODELS, MODES, numbers

mp = mpmath.mp.clone()
mp.dps = 40
RADIANS = {"DEG": mp.pi / 180, "RAD": 1, "GRD": mp.pi / 200}

every_model = pytest.mark.parametrize("model", MODELS)
modes = st.sampled_from(MODES)


def exact(x):
    return mp.mpf(str(x))


def assert_close(model, result, truth, *, hp25, units=1):
    """The later models are within a unit of the tenth digit. The HP-25 is allowed the given error on top of that."""
    unit = mp.mpf(10) ** (result.adjusted() - 9) if result else 0
    assert abs(exact(result) - truth) <= units * unit + (hp25 if model == "HP-25" else 0)


@every_model
@given(x=numbers(-12, 1).filter(lambda x: abs(x) < 99))  # beyond, 10^x may leave the range
def test_exponentials(model, x):
    truth = mp.exp(exact(x))
    assert_close(model, MODELS[model].exp(x), truth, hp25=truth * 1e-9)
    truth = 10 ** exact(x)
    assert_close(model, MODELS[model].exp10(x), truth, hp25=truth * (1 + abs(exact(x))) * 2e-9)


@every_model
@given(x=numbers(signs="+") | numbers(-1, 0, "+"))
def test_logarithms(model, x):
    assert_close(model, MODELS[model].ln(x), mp.ln(exact(x)), hp25=2e-10)
    truth = mp.log10(exact(x))
    assert_close(model, MODELS[model].log(x), truth, hp25=1e-10 + abs(truth) * 5e-10)


@every_model
@given(y=numbers(-2, 1, "+"), x=numbers(-2, 0))
def test_powers(model, y, x):
    truth = exact(y) ** exact(x)
    # x multiplies the error of ln y, on every model.
    assert_close(model, MODELS[model].power(y, x), truth, hp25=truth * 2e-8, units=2)


@every_model
@given(angle=numbers(-9, 2), mode=modes)
def test_sines_cosines_and_tangents(model, angle, mode):
    functions, radians = MODELS[model], exact(angle) * RADIANS[mode]
    # Reducing the angle costs an absolute error, which near a zero of the function is many units.
    error = (1 + abs(radians)) * 2e-9 if model == "HP-25" else 1e-10 + abs(radians) * 1e-12
    y, x = functions.to_rectangular(angle, Decimal(1), mode)
    for sine, cosine in [(functions.sin(angle, mode), functions.cos(angle, mode)), (y, x)]:
        assert abs(exact(sine) - mp.sin(radians)) <= error
        assert abs(exact(cosine) - mp.cos(radians)) <= error
    assert abs(mp.sin(mp.atan(exact(functions.tan(angle, mode))) - radians)) <= 3 * error


@every_model
@given(x=numbers(-9, -1), slope=numbers(-12, 12), mode=modes)
def test_inverse_functions(model, x, slope, mode):
    functions, radian = MODELS[model], 1 / RADIANS[mode]
    error = 2e-9 * radian / mp.sqrt(1 - exact(x) ** 2)
    assert_close(model, functions.asin(x, mode), mp.asin(exact(x)) * radian, hp25=error)
    assert_close(model, functions.atan(slope, mode), mp.atan(exact(slope)) * radian, hp25=2e-9 * radian)
    # An arc cosine near 0 is the small difference of two angles, on every model.
    assert abs(exact(functions.acos(x, mode)) - mp.acos(exact(x)) * radian) <= error


@every_model
@given(y=numbers(-3, 3), x=numbers(-3, 3), mode=modes)
def test_polar_coordinates(model, y, x, mode):
    angle, radius = MODELS[model].to_polar(y, x, mode)
    assert_close(model, angle, mp.atan2(exact(y), exact(x)) / RADIANS[mode], hp25=3e-9 / RADIANS[mode])
    assert_close(model, radius, mp.hypot(exact(y), exact(x)), hp25=exact(radius) * 5e-10)


@every_model
@given(hours=st.integers(0, 99), minutes=st.integers(0, 59), seconds=st.integers(1, 59))
def test_hours(model, hours, minutes, seconds):
    clock = Decimal(f"{hours}.{minutes:02}{seconds:02}")
    result = MODELS[model].to_hours(clock)
    assert_close(model, result, hours + mp.mpf(minutes) / 60 + mp.mpf(seconds) / 3600, hp25=0)
    assert abs(MODELS[model].to_hms(result) - clock) <= Decimal("1e-6" if model == "HP-25" else "1e-8")


AWKWARD = ["0", "-0", "0e50", "1", "-1", "90", "100.0000000", "0.9999999999", "1e-99", "-9.999999999e99", "5e-100"]
operands = numbers() | numbers(-2, 2) | st.sampled_from(AWKWARD).map(Decimal)


def outcome(function, values, mode):
    """The digits of the results, or None for an Error."""
    names = list(inspect.signature(function).parameters)
    try:
        result = function(*(mode if name == "mode" else value for name, value in zip(names, values, strict=False)))
    except DomainError:
        return None
    return [value.as_tuple() for value in (result if isinstance(result, tuple) else [result])]


@every_model
@given(values=st.tuples(operands, operands, operands), mode=modes)
def test_any_arguments_give_ten_digits_or_an_error_whatever_the_decimal_context(model, values, mode):
    hostile = decimal.Context(1, decimal.ROUND_CEILING, -1, 1, traps=list(decimal.getcontext().traps))
    for name, function in MODELS[model]._asdict().items():
        if function is None or name == "round_significant":  # Its second argument is a count, not a number.
            continue
        results = outcome(function, values, mode)
        assert all(len(result.digits) <= 10 for result in results or []), name
        with decimal.localcontext(hostile):
            assert outcome(function, values, mode) == results, name
