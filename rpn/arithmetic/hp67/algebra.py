"""Division, percent change, the standard deviation, the factorial and rounding."""

import math
from decimal import Decimal

from rpn.arithmetic import basic
from rpn.arithmetic.basic import multiply, subtract
from rpn.arithmetic.common import ONE, OVERFLOW, ZERO, DomainError, fractional_part, overflows
from rpn.arithmetic.digits import EXACT, rounded, split
from rpn.arithmetic.hp67.wide import narrow, wide_divide, wide_root, widen

# This factor covers the largest relative error that the tag in `wide.quotient` can cause, which is 2 × 10^−17.
_TAG_MARGIN = Decimal("1.0000000000000001")


def divide(y: Decimal, x: Decimal) -> Decimal:
    """y ÷ x. It is correctly rounded, except that a quotient just below a tie may be rounded up.

    Only those few quotients go through the calculator's own, slower, method.
    """
    nearest = basic.divide(y, x)
    if nearest == basic.divide(EXACT.multiply(y, _TAG_MARGIN), x):
        return nearest
    return narrow(wide_divide(widen(y), widen(x)), nearest < 0)


def percent_change(y: Decimal, x: Decimal) -> Decimal:
    return divide(EXACT.scaleb(subtract(x, y), 2), y)


def deviation(n: Decimal, total: Decimal, squares: Decimal) -> Decimal:
    """The standard deviation. Exponents beyond ±200, which arise nowhere else, wrap round in two of its steps."""
    if n <= 1:
        raise DomainError
    correction = divide(multiply(total, total), n)
    seems_huge = correction and correction.adjusted() < -200
    spread = correction if seems_huge else subtract(correction, squares)
    mantissa, exponent = widen(divide(spread, subtract(ONE, n)))
    wrapped = exponent % 200 - 200 if exponent < 0 else exponent % 200
    return narrow(wide_root((mantissa, wrapped)))


def factorial(x: Decimal) -> Decimal:
    if x < 0 or fractional_part(x):
        raise DomainError
    return rounded(math.factorial(int(x)), 0) if x < 70 else OVERFLOW


def round_significant(x: Decimal, count: int) -> Decimal:
    """x rounded to `count` significant digits, or to more if that avoids an overflow.

    With a count of 0, a first digit of 5 or more still rounds up: 0.5 gives 1.
    """
    if count < 0:
        return ZERO
    if count >= 10:
        return x
    mantissa, exponent = split(x, 10)
    unit = 10 ** (10 - count)
    result = rounded((mantissa + unit // 2) // unit * unit, exponent - 9, x < 0)
    return round_significant(x, count + 1) if overflows(result) else result
