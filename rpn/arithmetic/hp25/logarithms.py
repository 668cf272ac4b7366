"""ln, and the functions that are chained from ln and e^x with no special case for whole numbers."""

from decimal import Decimal

from rpn.arithmetic.basic import divide, multiply
from rpn.arithmetic.common import DomainError
from rpn.arithmetic.digits import raise_to_one, rounded, split
from rpn.arithmetic.hp25.exponential import FACTOR_LOGS, LN_10, exp

ROUNDED_LN_10 = rounded(LN_10, -12)


def ln(x: Decimal) -> Decimal:
    """The natural logarithm.

    The mantissa is raised to 10 by factors whose logarithms are known, and these are added up. Only ten decimal places
    are kept, so the result has few significant digits near x = 1.
    """
    if x <= 0:
        raise DomainError
    mantissa, exponent = split(x, 12)
    shortfall, counts = 10**12 - mantissa, []
    for level in range(len(FACTOR_LOGS)):
        count, shortfall = raise_to_one(shortfall, level)
        counts.append(count)
        shortfall *= 10
    total = shortfall
    for count, logarithm in zip(reversed(counts), reversed(FACTOR_LOGS), strict=True):
        total = total // 10 + count * logarithm
    return rounded(abs((exponent + 1) * LN_10 - total) // 100, -10, exponent < 0)


def log(x: Decimal) -> Decimal:
    return divide(ln(x), ROUNDED_LN_10)


def exp10(x: Decimal) -> Decimal:
    return exp(multiply(x, ROUNDED_LN_10))


def power(y: Decimal, x: Decimal) -> Decimal:
    return exp(multiply(ln(y), x))
