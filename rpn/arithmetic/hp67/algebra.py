"""Division, what is built on it, and the two functions that only count digits."""

import math
from decimal import Decimal

from rpn.arithmetic import basic
from rpn.arithmetic.basic import multiply, subtract
from rpn.arithmetic.common import ONE, OVERFLOW, ZERO, DomainError, fractional_part, overflows
from rpn.arithmetic.digits import EXACT, rounded, split
from rpn.arithmetic.hp67.wide import finish, over, root, widen

# More than the largest relative error that the tag can bring into a quotient, which is 2 × 10^−17.
_NUDGE = Decimal("1.0000000000000001")


def divide(y: Decimal, x: Decimal) -> Decimal:
    """Correctly rounded, except that a quotient a hair below a tie may go up. Only those need the long way."""
    nearest = basic.divide(y, x)
    if nearest == basic.divide(EXACT.multiply(y, _NUDGE), x):
        return nearest
    return finish(over(widen(y), widen(x)), nearest < 0)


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
    return finish(root((mantissa, exponent % 200 - (200 if exponent < 0 else 0))))


def factorial(x: Decimal) -> Decimal:
    if x < 0 or fractional_part(x):
        raise DomainError
    return rounded(math.factorial(int(x)), 0) if x < 70 else OVERFLOW


def round_significant(x: Decimal, count: int) -> Decimal:
    """x to so many significant digits, or to more if that avoids an overflow. With none, 0.5 still goes up to 1."""
    if count < 0:
        return ZERO
    if count >= 10:
        return x
    mantissa, exponent = split(x, 10)
    unit = 10 ** (10 - count)
    result = rounded((mantissa + unit // 2) // unit * unit, exponent - 9, x < 0)
    return round_significant(x, count + 1) if overflows(result) else result
