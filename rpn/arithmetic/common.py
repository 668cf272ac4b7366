"""What the generations share: the range of numbers, and the list of functions that each must supply."""

from collections.abc import Callable
from decimal import Decimal
from typing import Literal, NamedTuple

ZERO = Decimal(0)
ONE = Decimal(1)
PI = Decimal("3.141592654")
LARGEST = Decimal("9.999999999e99")
OVERFLOW = Decimal("1e100")
UNDERFLOW = Decimal("1e-100")

AngleMode = Literal["DEG", "RAD", "GRD"]
Unary = Callable[[Decimal], Decimal]
Binary = Callable[[Decimal, Decimal], Decimal]
Circular = Callable[[Decimal, AngleMode], Decimal]
Conversion = Callable[[Decimal, Decimal, AngleMode], tuple[Decimal, Decimal]]


class DomainError(ArithmeticError):
    """The calculator shows Error for these arguments."""


def overflows(value: Decimal) -> bool:
    return bool(value) and value.adjusted() > 99


def underflows(value: Decimal) -> bool:
    return bool(value) and value.adjusted() < -99


def limit(value: Decimal) -> Decimal:
    """The value as a register can hold it: overflow gives the largest number, underflow and −0 give 0."""
    if not value or value.adjusted() < -99:
        return ZERO
    return LARGEST.copy_sign(value) if value.adjusted() > 99 else value


class Arithmetic(NamedTuple):
    """One calculator's functions.

    Results are rounded to ten digits but not limited, so the machine can tell an overflow, which stops a program,
    from a large value. Where the calculator gives up early, the result is ±OVERFLOW or UNDERFLOW. Arguments come in
    the order in which they were keyed, (y, x), and so do the two results of a conversion. An Error raises DomainError.
    No result depends on the thread's decimal context.
    """

    add: Binary
    subtract: Binary
    multiply: Binary
    divide: Binary
    percent: Binary
    power: Binary
    square_root: Unary
    exp: Unary
    exp10: Unary
    ln: Unary
    log: Unary
    to_hms: Unary
    to_hours: Unary
    sin: Circular
    cos: Circular
    tan: Circular
    asin: Circular
    acos: Circular
    atan: Circular
    to_rectangular: Conversion
    to_polar: Conversion
    deviation: Callable[[Decimal, Decimal, Decimal], Decimal]  # from n, Σx and Σx²

    # A model that has no key for one of these can leave it out.
    percent_change: Binary | None = None
    factorial: Unary | None = None
    to_radians: Unary | None = None
    to_degrees: Unary | None = None
    add_hms: Binary | None = None
    round_significant: Callable[[Decimal, int], Decimal] | None = None  # to this many digits


def integer_part(x: Decimal) -> Decimal:
    return Decimal(int(x))


def fractional_part(x: Decimal) -> Decimal:
    sign, digits, exponent = x.as_tuple()
    places = -int(exponent)
    return Decimal((sign, digits[-places:], -places)) if places > 0 else ZERO
