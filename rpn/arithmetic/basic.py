"""The operations in which the two generations agree. None limits its exponent, and a zero result may have a sign."""

from decimal import ROUND_DOWN, Decimal

from rpn.arithmetic.common import ONE, DomainError
from rpn.arithmetic.digits import EXACT, TEN_DIGITS

GUARD_DIGITS = 3
_WITHIN_GUARD = frozenset(range(-GUARD_DIGITS, GUARD_DIGITS + 1))  # Exponents this close lose no digit in a sum.

# These methods are looked up once, because programs spend most of their time in them.
multiply = TEN_DIGITS.multiply
_sum = TEN_DIGITS.add
_difference = TEN_DIGITS.subtract
_quotient = TEN_DIGITS.divide


def add(y: Decimal, x: Decimal) -> Decimal:
    """y + x, rounded. The smaller operand first loses the digits that lie beyond the larger one's guard digits."""
    gap = y.adjusted() - x.adjusted()
    if gap in _WITHIN_GUARD or not (y and x):
        return _sum(y, x)
    larger, smaller = (y, x) if gap > 0 else (x, y)
    last_place = EXACT.scaleb(ONE, larger.adjusted() - 9 - GUARD_DIGITS)
    return _sum(larger, smaller.quantize(last_place, ROUND_DOWN, EXACT))


def subtract(y: Decimal, x: Decimal) -> Decimal:
    if y.adjusted() - x.adjusted() in _WITHIN_GUARD:
        return _difference(y, x)
    return add(y, x.copy_negate())


def divide(y: Decimal, x: Decimal) -> Decimal:
    """y ÷ x, correctly rounded. That is always the HP-25's quotient, and nearly always the HP-67's."""
    if not x:
        raise DomainError
    return _quotient(y, x)


def percent(y: Decimal, x: Decimal) -> Decimal:
    return multiply(EXACT.scaleb(y, -2), x)


def square_root(x: Decimal) -> Decimal:
    """√x, correctly rounded. `decimal` rounds a tie to even, but no root of a ten-digit number is a tie."""
    if x.is_signed():  # That includes −0.
        raise DomainError
    return TEN_DIGITS.sqrt(x)
