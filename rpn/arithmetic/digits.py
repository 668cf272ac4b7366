"""Between decimal numbers and the integers that the calculators' routines work on."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal, DivisionByZero, InvalidOperation, Overflow

from rpn.arithmetic.common import ZERO


def context(digits: int) -> Context:
    """A context with every field set, so that none is inherited from `decimal.DefaultContext`."""
    return Context(digits, ROUND_HALF_UP, -999_999, 999_999, 1, 0, [], [DivisionByZero, InvalidOperation, Overflow])


TEN_DIGITS = context(10)
EXACT = context(40)  # room for any product of two operands


def rounded(digits: int, exponent: int, negative: bool = False) -> Decimal:
    """±digits × 10^exponent to ten digits, with ties away from zero. Zero has no sign."""
    return TEN_DIGITS.scaleb(-digits if negative else digits, exponent) if digits else ZERO


def scaled(x: Decimal, places: int) -> int:
    """⌊|x| × 10^places⌋."""
    return abs(int(EXACT.scaleb(x, places)))


def split(x: Decimal, digits: int) -> tuple[int, int]:
    """The mantissa of |x| as an integer of so many digits, and the exponent of its first digit. Zero is (0, 0)."""
    exponent = x.adjusted() if x else 0
    return scaled(x, digits - 1 - exponent), exponent


def pseudo_divide(rest: int, constants: Iterable[int]) -> tuple[list[int], int]:
    """How often each constant goes into what the one before left, moving one place left after each.

    This is how both generations take an angle or a logarithm apart. The last remainder comes back already moved.
    """
    counts = []
    for constant in constants:
        count, rest = divmod(rest, constant)
        counts.append(count)
        rest *= 10
    return counts, rest


def raise_to_one(shortfall: int, level: int) -> tuple[int, int]:
    """Multiply a number just under 1 by 1 + 10^−level for as long as it does not pass 1.

    The number is known by how far it falls short, in units of 10^−(12 + level). Gives the count and the new shortfall.
    """
    count, place = 0, 10**level
    while (smaller := shortfall + shortfall // place - 10**12) >= 0:
        count, shortfall = count + 1, smaller
    return count, shortfall


def turn(x: int, y: int, level: int, count: int) -> tuple[int, int]:
    """Turn a vector count times by atan 10^−level, letting it grow. y is in units 10^level times finer than x."""
    place = 100**level
    for _ in range(count):
        x, y = x - y // place, y + x
    return x, y


def turn_back(x: int, y: int, level: int) -> tuple[int, int, int]:
    """Turn a vector back by atan 10^−level for as long as it does not cross the axis. Gives the count, x and y."""
    count, place = 0, 100**level
    while y >= x:
        count, x, y = count + 1, x + y // place, y - x
    return count, x, y
