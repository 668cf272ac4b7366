"""Logarithms and powers, by way of products of factors 1 + 10^−level. Chained steps keep all thirteen digits."""

from decimal import Decimal

from rpn.arithmetic.common import OVERFLOW, ZERO, DomainError, fractional_part
from rpn.arithmetic.digits import pseudo_divide, raise_to_one, rounded, scaled
from rpn.arithmetic.hp67.wide import (
    UNIT,
    WIDE_ONE,
    WIDE_ZERO,
    Wide,
    narrow,
    normalise,
    quotient,
    shift,
    wide_divide,
    widen,
)

# In units of 10^−12: ln 10, and 10^level × ln(1 + 10^−level) for levels 0 to 11.
LN_10 = 2_302_585_092_994
FACTOR_LOGS = (
    *(693_147_180_560, 953_101_798_043, 995_033_085_317, 999_500_333_084, 999_950_003_333, 999_995_000_033),
    *(UNIT - 5 * 10 ** (11 - level) for level in range(6, 12)),
)
LEVELS_USED = 7  # One calculation uses this many of the levels.


def exp(x: Decimal) -> Decimal:
    return _exp(scaled(x, 12), x < 0)


def exp10(x: Decimal) -> Decimal:
    return _exp_of_product((LN_10, 0), widen(x), x < 0)


def ln(x: Decimal) -> Decimal:
    return narrow(_ln(x), x < 1)


def log(x: Decimal) -> Decimal:
    return narrow(wide_divide(_ln(x), (LN_10, 0)), x < 1)


def power(y: Decimal, x: Decimal) -> Decimal:
    if not y and x > 0:
        return ZERO
    if y < 0 and fractional_part(x):
        raise DomainError
    base = y.copy_abs()
    size = _exp_of_product(_ln(base), widen(x), negative=(base < 1) != (x < 0))
    is_odd_power_of_negative = y < 0 and int(x) % 2 == 1
    return size.copy_negate() if is_odd_power_of_negative else size


def _exp_of_product(a: Wide, b: Wide, negative: bool) -> Decimal:
    """e^(±a × b). The product is not normalised, and so keeps a fourteenth digit."""
    (a_mantissa, a_exponent), (b_mantissa, b_exponent) = a, b
    return _exp(shift(a_mantissa * b_mantissa // UNIT, a_exponent + b_exponent), negative)


def _exp(units: int, negative: bool) -> Decimal:
    """e to the power ±units × 10^−12."""
    decade, rest = divmod(units, LN_10)
    if decade > 99:
        return ZERO if negative else OVERFLOW
    if negative:
        decade, rest = -decade - 1, LN_10 - rest
    # The product is known by its excess over 1, which starts as the remainder.
    counts, excess = pseudo_divide(rest, FACTOR_LOGS[:LEVELS_USED])
    place = 10**LEVELS_USED
    for count in reversed(counts):
        excess, place = excess // 10, place // 10
        for _ in range(count):
            excess += excess // place + UNIT
    return rounded(UNIT + excess, decade - 12)


def _ln(x: Decimal) -> Wide:
    """|ln x|. Near x = 1 the work starts at a finer level, so that no digits are lost."""
    if x <= 0:
        raise DomainError
    mantissa, exponent = widen(x)
    if (mantissa, exponent) == WIDE_ONE:
        return WIDE_ZERO
    shortfall, first_level = _shortfall(mantissa, exponent)
    counts = []
    for level in range(first_level, min(first_level + LEVELS_USED, len(FACTOR_LOGS))):
        count, shortfall = raise_to_one(shortfall, level)
        counts.append((level, count))
        shortfall *= 10
    total = shortfall
    for level, count in reversed(counts):
        total = total // 10 + count * FACTOR_LOGS[level]
    if exponent in (0, -1):
        return normalise(total, -first_level)
    return normalise(abs((exponent + 1) * LN_10 - total), 0)


def _shortfall(mantissa: int, exponent: int) -> tuple[int, int]:
    """How far below 1 the argument lies, in units of 10^−(12 + level), and that level.

    An argument between 1 and 10 is first inverted, and any other outside 0.1 to 1 is brought there by a power of ten.
    """
    if exponent == 0:
        excess, scale = normalise(mantissa - UNIT, 0)
        digits, scale = normalise(quotient(excess, mantissa, tag=-scale), scale)
        return digits // 10, -scale - 1
    if exponent == -1:
        digits, scale = normalise(10 * UNIT - mantissa, 0)
        return digits // 10, -scale
    return UNIT - mantissa // 10, 0
