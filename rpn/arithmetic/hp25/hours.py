"""Decimal hours and H.MMSS. Both conversions see seven decimal places and no more."""

from decimal import Decimal

from rpn.arithmetic.basic import divide
from rpn.arithmetic.common import DomainError
from rpn.arithmetic.digits import rounded, scaled

PLACES = 7
HOUR, MINUTE = 10**7, 10**5  # their places in H.MMSSsss


def to_hms(x: Decimal) -> Decimal:
    digits = _digits(x)
    for place in (HOUR, MINUTE):
        fraction = digits % place
        digits += 6 * (fraction // 10) - fraction  # The fraction becomes sixtieths: 0.5 hours is 0.30.
    return rounded(digits, -PLACES, x < 0)


def to_hours(x: Decimal) -> Decimal:
    hours, rest = divmod(_digits(x), HOUR)
    minutes, milliseconds = divmod(rest, MINUTE)
    milliseconds += 60_000 * (60 * hours + minutes)
    return divide(rounded(milliseconds, -3, x < 0), Decimal(3600))


def _digits(x: Decimal) -> int:
    """|x| in units of 10^−7. From 100,000 hours on, the calculator shows Error."""
    if x.copy_abs() >= 100_000:
        raise DomainError
    return scaled(x, PLACES)
