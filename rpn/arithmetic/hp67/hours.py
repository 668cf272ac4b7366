"""Decimal hours and H.MMSS. The digits are converted in place, so rounding can leave 60 seconds or 60 minutes."""

from decimal import Decimal

from rpn.arithmetic.basic import add
from rpn.arithmetic.common import limit, overflows
from rpn.arithmetic.hp67.wide import narrow, widen

WHOLE_EXPONENT = 9  # A number with this exponent, or a larger one, has no fraction.


def to_hms(x: Decimal) -> Decimal:
    mantissa, exponent = widen(x)
    if exponent >= WHOLE_EXPONENT:
        return x
    for place in _hour_and_minute(exponent):
        fraction = mantissa % place
        converted = mantissa - fraction + _six_tenths(fraction)
        mantissa = (converted + 500) // 1000 * 1000  # It is rounded to ten digits each time.
    return narrow((mantissa, exponent), x < 0)


def to_hours(x: Decimal) -> Decimal:
    mantissa, exponent = widen(x)
    if exponent >= WHOLE_EXPONENT:
        return x
    fraction, seconds = (mantissa % place for place in _hour_and_minute(exponent))
    minutes = (fraction - seconds) // 10 + _five_thirds(seconds // 10)
    return narrow((mantissa - fraction + 10 * _five_thirds(minutes), exponent), x < 0)


def add_hms(y: Decimal, x: Decimal) -> Decimal:
    total = add(limit(to_hours(y)), limit(to_hours(x)))
    return total if overflows(total) else to_hms(limit(total))


def _hour_and_minute(exponent: int) -> tuple[int, int]:
    """What one hour and one minute are worth in the mantissa of an H.MMSS number."""
    return 10 ** (12 - exponent), 10 ** (10 - exponent)


def _six_tenths(digits: int) -> int:
    """0.6 × digits, with the calculator's truncation."""
    return digits - 4 * (digits // 10)


def _five_thirds(digits: int) -> int:
    """digits ÷ 0.6, as the series 1 + 0.6 + 0.06 + …, with each term truncated."""
    total, term = digits, _six_tenths(digits)
    while term:
        total, term = total + term, term // 10
    return total
