"""The thirteen-digit working numbers.

A wide number is a pair (mantissa, exponent) worth mantissa × 10^(exponent − 12). It has no sign. It is normal when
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
    return split(x, 13)


def finish(value: Wide, negative: bool = False) -> Decimal:
    return rounded(value[0], value[1] - 12, negative)


def shift(digits: int, places: int) -> int:
    """⌊digits × 10^places⌋. Given the two halves of a wide number, that is its value in units of 10^−12."""
    scale: int = 10 ** abs(places)
    return digits * scale if places >= 0 else digits // scale


def normal(mantissa: int, exponent: int) -> Wide:
    if not mantissa:
        return WIDE_ZERO
    surplus = len(str(mantissa)) - 13
    return shift(mantissa, -surplus), exponent + surplus


def times(a: Wide, b: Wide) -> Wide:
    return normal(a[0] * b[0] // UNIT, a[1] + b[1])


def over(a: Wide, b: Wide) -> Wide:
    exponent = a[1] - b[1]
    return normal(quotient(a[0], b[0], exponent), exponent)


def quotient(dividend: int, divisor: int, tag: int) -> int:
    """⌊dividend × 10^12 ÷ divisor⌋, or about once in a million times one more.

    The last three digits come from a divisor whose own last three have been overwritten by the tag, an unrelated
    value that the calculator has to keep meanwhile.
    """
    head, rest = divmod(dividend * 10**9, divisor)
    tagged = divisor - divisor % 1000 + tag % 1000
    rest += 1000
    while rest >= tagged:
        rest -= 1000
    return 1000 * head + 1000 * rest // tagged


def root(value: Wide) -> Wide:
    """Twelve digits of the square root of a normal number."""
    mantissa, exponent = value
    radicand = 10 * mantissa if exponent % 2 else mantissa - mantissa % 2
    return 10 * isqrt(radicand * 10**10), exponent // 2


def hypotenuse(side: Wide) -> Wide:
    """√(1 + side²)."""
    mantissa, exponent = times(side, side)
    if exponent < 0:
        return root((UNIT + shift(mantissa, exponent), 0))
    one = shift(UNIT, -exponent) if exponent < 12 else 0
    return root(normal(mantissa + one, exponent))
