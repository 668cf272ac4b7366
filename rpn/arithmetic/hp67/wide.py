"""The thirteen-digit working numbers.

A wide number is a pair (mantissa, exponent) worth mantissa × 10^(exponent − 12). It has no sign. It is normalised when
its mantissa has thirteen digits, or when it is (0, 0). Every operation here truncates.
"""

from decimal import Decimal
from math import isqrt

from rpn.arithmetic.digits import rounded, split

Wide = tuple[int, int]

UNIT = 10**12
WIDE_ZERO: Wide = (0, 0)
WIDE_ONE: Wide = (UNIT, 0)


def widen(x: Decimal) -> Wide:
    """|x| as a wide number."""
    return split(x, 13)


def narrow(value: Wide, negative: bool = False) -> Decimal:
    """A wide number, rounded to ten digits and given its sign."""
    mantissa, exponent = value
    return rounded(mantissa, exponent - 12, negative)


def shift(digits: int, places: int) -> int:
    """⌊digits × 10^places⌋. Given the two halves of a wide number, that is its value in units of 10^−12."""
    scale: int = 10 ** abs(places)
    return digits * scale if places >= 0 else digits // scale


def normalise(mantissa: int, exponent: int) -> Wide:
    """The same value with a mantissa of thirteen digits."""
    if not mantissa:
        return WIDE_ZERO
    surplus = len(str(mantissa)) - 13
    return shift(mantissa, -surplus), exponent + surplus


def wide_multiply(a: Wide, b: Wide) -> Wide:
    (a_mantissa, a_exponent), (b_mantissa, b_exponent) = a, b
    return normalise(a_mantissa * b_mantissa // UNIT, a_exponent + b_exponent)


def wide_divide(a: Wide, b: Wide) -> Wide:
    (a_mantissa, a_exponent), (b_mantissa, b_exponent) = a, b
    exponent = a_exponent - b_exponent
    return normalise(quotient(a_mantissa, b_mantissa, tag=exponent), exponent)


def quotient(dividend: int, divisor: int, tag: int) -> int:
    """⌊dividend × 10^12 ÷ divisor⌋, but one more about once in a million times.

    For the last three digits of the quotient, the calculator needs room for another value, the tag. It keeps that in
    the divisor's last three digits, which makes the divisor slightly wrong.
    """
    head, rest = divmod(dividend * 10**9, divisor)
    tagged = divisor - divisor % 1000 + tag % 1000
    rest += 1000
    while rest >= tagged:
        rest -= 1000
    return 1000 * head + 1000 * rest // tagged


def wide_root(value: Wide) -> Wide:
    """The square root of a normalised number, to twelve digits."""
    mantissa, exponent = value
    radicand = 10 * mantissa if exponent % 2 else mantissa - mantissa % 2
    return 10 * isqrt(radicand * 10**10), exponent // 2


def hypotenuse(side: Wide) -> Wide:
    """√(1 + side²)."""
    mantissa, exponent = wide_multiply(side, side)
    if exponent < 0:
        return wide_root((UNIT + shift(mantissa, exponent), 0))
    one = shift(UNIT, -exponent) if exponent < 12 else 0
    return wide_root(normalise(mantissa + one, exponent))
