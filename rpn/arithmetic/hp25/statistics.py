"""The standard deviation, from the sums."""

from decimal import Decimal

from rpn.arithmetic.basic import divide, multiply, square_root, subtract
from rpn.arithmetic.common import ONE, ZERO, limit, overflows


def deviation(n: Decimal, total: Decimal, squares: Decimal) -> Decimal:
    """The first value to overflow is the result, limited so that a program runs on. It forestalls any later Error."""
    squared_total = multiply(total, total)
    if overflows(squared_total):
        return limit(squared_total)
    correction = divide(squared_total, n)
    if overflows(correction):
        return limit(correction)
    # So small a correction wipes out the sum of squares, where it should leave it as it is.
    spread = ZERO if correction and correction.adjusted() < -200 else subtract(squares, correction)
    variance = multiply(divide(ONE, subtract(n, ONE)), spread)
    if overflows(variance):
        return limit(variance)
    return square_root(limit(variance).copy_abs())
