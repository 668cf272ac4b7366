"""The classic programs against Python's own answers, on more inputs than their listings' tests hold."""

import math
import statistics
from datetime import date
from functools import cache

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from rpn import Calculator
from rpn.reading import read_listing

few = settings(max_examples=30)
small = st.integers(-99, 99)
nine_digits = st.integers(1, 999_999_999)
listing = cache(read_listing)


def after(name, keys):
    calc = Calculator.from_listing(listing(name))
    calc.press(keys)
    return calc


def xy(calc):
    return float(calc.stack[0]), float(calc.stack[1])


@few
@given(small.filter(bool), small, small)
def test_quadratic(a, b, c):
    x, y = xy(after("quadratic-hp25", f"{a} ENTER {b} ENTER {c} R/S R/S"))
    first, second = (complex(x, y), complex(x, -y)) if b * b < 4 * a * c else (x, y)
    assert (first + second, first * second) == pytest.approx((-b / a, c / a), rel=1e-8, abs=1e-8)
    assert abs(first) <= abs(second) * (1 + 1e-8)


@few
@given(nine_digits, nine_digits)
@example(999_999_999, 2)
def test_gcd(a, b):
    divisor, multiple = xy(after("gcd-hp25", f"{a} ENTER {b} R/S"))
    assert divisor == math.gcd(a, b)
    assert multiple == pytest.approx(math.lcm(a, b), rel=1e-9)


@given(st.dates(date(1583, 1, 1)))
def test_weekday(day):
    assert after("weekday-hp25", f"{day.year} ENTER {day.month} ENTER {day.day} R/S").stack[0] == day.isoweekday() % 7


@few
@given(st.integers(1, 999_999))
@example(999_999_999)
def test_factors(n):
    calc, factors = after("factors-hp29c", f"{n} GSB 1"), []
    while calc.stack[0] and len(factors) < 30:
        factors.append(int(calc.stack[0]))
        calc.press("R/S")
    assert math.prod(factors) == n
    assert factors == sorted(factors)
    assert all(factor > 1 and all(factor % d for d in range(2, math.isqrt(factor) + 1)) for factor in factors)


@few
@given(st.lists(small, min_size=1, max_size=27))
def test_median(numbers):
    calc = after("median-hp29c", " ".join(f"{number} GSB 1" for number in numbers) + " GSB 3 GSB 2")
    assert list(map(float, calc.shown)) == sorted(numbers)
    assert calc.stack[0] == statistics.median(numbers)


@pytest.mark.parametrize("extra", [0, 99])
def test_median_refuses_a_28th_number_and_keeps_the_rest(extra):
    calc = after("median-hp29c", " ".join(f"{number} GSB 1" for number in [*range(27, 0, -1), extra]))
    assert calc.display == "Error"
    calc.press("CLx GSB 3")
    assert list(map(float, calc.shown)) == list(range(1, 28))


@few
@given(st.lists(small, min_size=1, max_size=11), st.integers(-4, 4))
def test_polynomial(coefficients, x):
    keys = f"{len(coefficients) - 1} GSB 0 {' R/S '.join(map(str, coefficients))} R/S {x} GSB 1"
    polynomial = np.poly1d(coefficients)
    assert xy(after("polynomial-hp29c", keys)) == (polynomial(x), polynomial.deriv()(x))


@few
@given(st.integers(1, 480), st.integers(1, 300), st.integers(100, 999_999))
@example(1, 1, 100)
@example(2, 1, 777)
def test_loan(n, hundredths, amount):
    i = hundredths / 10_000
    calc = after("loan-hp67", f"{n} A {hundredths / 100} B {amount} C D")
    assert xy(calc)[0] == pytest.approx(amount / sum((1 + i) ** -k for k in range(1, n + 1)), rel=1e-5)
    calc.press("B")
    assert xy(calc)[0] == pytest.approx(100 * i, abs=1e-3)


@few
@given(st.lists(st.tuples(small, small), min_size=2, max_size=8))
def test_curve(points):
    xs, ys = zip(*points, strict=True)
    assume(len(set(xs)) > 1 and len(set(ys)) > 1)
    calc = after("curve-hp67", "A " + " ".join(f"{y} ENTER {x} D" for x, y in points) + " E")
    slope, intercept = statistics.linear_regression(xs, ys)
    assert xy(calc)[0] == pytest.approx(statistics.correlation(xs, ys) ** 2, abs=1e-8)
    calc.press("7 f e")
    assert xy(calc)[0] == pytest.approx(intercept + 7 * slope, abs=1e-4)


@few
@given(st.integers(1, 30), st.integers(1, 30), st.integers(1, 30))
def test_triangle_is_the_same_from_any_three_parts(u, v, w):
    a, b, c = v + w, u + w, u + v  # any triangle's sides are such sums
    angle_b, angle_c = (2 * math.degrees(math.atan(math.sqrt(u * v * w / (u + v + w)) / each)) for each in (v, w))
    for keys in (
        f"{a} ENTER {b} ENTER {c} A",
        f"{a} ENTER {angle_c:.7f} ENTER {b} B",
        f"{angle_b:.7f} ENTER {a} ENTER {angle_c:.7f} C",
    ):
        calc = after("triangle-hp67", keys)
        parts = [a, b, c, 180 - angle_b - angle_c, angle_b, angle_c]
        assert list(map(float, calc.shown)) == pytest.approx(parts, abs=0.0051)
        assert xy(calc)[0] == pytest.approx(math.sqrt(u * v * w * (u + v + w)), rel=1e-6)
