"""The standard deviation, from the sums."""

from decimal import Decimal

from rpn.arithmetic.basic import divide, multiply, square_root, subtract
from rpn.arithmetic.common import ONE, ZERO, limit, overflows


def deviation(n: Decimal, total: Decimal, squares: Decimal) -> Decimal:
    """The sample standard deviation, from n, Σx and Σx².

    If a step overflows, the calculator stops there and gives the largest number. That does not halt a program, and it
    hides any Error that a later step would have shown.
    """
    squared_total = multiply(total, total)
    if overflows(squared_total):
        return limit(squared_total)
    correction = divide(squared_total, n)
    if overflows(correction):
        return limit(correction)
    # The calculator has a fault here: subtracting a correction below 1e-200 gives zero.
    spread = ZERO if correction and correction.adjusted() < -200 else subtract(squares, correction)
    variance = multiply(divide(ONE, subtract(n, ONE)), spread)
    if overflows(variance):
        return limit(variance)
    return square_root(limit(variance).copy_abs())
