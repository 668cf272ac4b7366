"""Conversions between decimal numbers and integers, and the shift-and-add steps that both generations use.

The calculators work out logarithms and angles in levels. Level n has one constant: the factor 1 + 10^−n for a
logarithm, or the angle atan 10^−n for a rotation. Applying either takes only a shift and an addition.
"""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal, DivisionByZero, InvalidOperation, Overflow

from rpn.arithmetic.common import ZERO


def context(digits: int) -> Context:
    """A context with every field set, so that none is inherited from `decimal.DefaultContext`."""
    traps = [DivisionByZero, InvalidOperation, Overflow]
    return Context(digits, ROUND_HALF_UP, Emin=-999_999, Emax=999_999, capitals=1, clamp=0, flags=[], traps=traps)


TEN_DIGITS = context(10)
EXACT = context(40)  # room for any product of two operands


def rounded(digits: int, exponent: int, negative: bool = False) -> Decimal:
    """±digits × 10^exponent to ten digits, with ties away from zero. Zero has no sign."""
    return TEN_DIGITS.scaleb(-digits if negative else digits, exponent) if digits else ZERO


def scaled(x: Decimal, places: int) -> int:
    """|x| as a whole number of units of 10^−places, rounded down."""
    return abs(int(EXACT.scaleb(x, places)))


def split(x: Decimal, digits: int) -> tuple[int, int]:
    """The mantissa of |x| as an integer of so many digits, and the exponent of its first digit. Zero is (0, 0)."""
    exponent = x.adjusted() if x else 0
    return scaled(x, digits - 1 - exponent), exponent


def pseudo_divide(rest: int, constants: Iterable[int]) -> tuple[list[int], int]:
    """Split a number into a count of each level's constant, and a remainder.

    Each constant is taken as often as it fits into what the one before left. The remainder is multiplied by ten after
    each level, the last one included.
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


def rotate(x: int, y: int, level: int, count: int) -> tuple[int, int]:
    """Rotate the vector (x, y) by atan 10^−level, `count` times. The vector grows a little each time.

    y is in units that are 10^level times finer than those of x.
    """
    place = 100**level
    for _ in range(count):
        x, y = x - y // place, y + x
    return x, y


def rotate_back(x: int, y: int, level: int) -> tuple[int, int, int]:
    """Rotate (x, y) towards the x axis by atan 10^−level, as often as it fits. Gives the count, x and y."""
    count, place = 0, 100**level
    while y >= x:
        count, x, y = count + 1, x + y // place, y - x
    return count, x, y
