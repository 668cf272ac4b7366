"""e^x and ln, and the functions that are chained from them with no special case for whole numbers.

The calculator finds e^x as a power of ten times a product of factors 1 + 10^−level, each of which costs one shift and
one addition. `multiply_out` is that method. `estimate` finds nearly the same product from tables in half the time, and
stands in for it whenever the difference cannot reach the tenth digit.
"""

from bisect import bisect_right
from decimal import Decimal
from functools import cache

from rpn.arithmetic.basic import divide, multiply
from rpn.arithmetic.common import ONE, OVERFLOW, UNDERFLOW, ZERO, DomainError
from rpn.arithmetic.digits import TEN_DIGITS, pseudo_divide, raise_to_one, rounded, split

# In units of 10^−12: ln 10, and 10^level × ln(1 + 10^−level) for levels 0 to 5.
LN_10 = 2_302_585_093_000
FACTOR_LOGS = (693_147_180_553, 953_101_798_055, 995_033_085_093, 999_500_330_850, 999_950_000_000, 999_995_000_000)
ROUNDED_LN_10 = rounded(LN_10, -12)

# The calculator's product is at most 11 below the estimate and 1 above it. So the two can round differently only if
# the estimate's last three digits are in this range, which includes a margin.
NEAR_TIE = frozenset(range(499, 520))

_FOURTH_LOG, _FIFTH_LOG = FACTOR_LOGS[4] // 10, FACTOR_LOGS[5] // 100  # in units of 10^−15
_OVERFLOWING_POWER = 100 * LN_10  # From this argument on, e^x overflows.
_BITS = 100  # the binary places that `estimate` keeps in its finest table
_TO_UNITS = Decimal("1e12")
_round_and_scale = TEN_DIGITS.scaleb
_latest = (ZERO, ONE)  # the last argument of `exp`, and its result


def exp(x: Decimal) -> Decimal:
    """e^x. The latest result is kept, since programs with so few registers often work the same power out again."""
    global _latest
    argument, result = _latest
    if x != argument:
        result = _exp_of_units(int(multiply(x, _TO_UNITS)))
        _latest = x, result
    return result


def _exp_of_units(units: int) -> Decimal:
    """e^x, for x in units of 10^−12."""
    if not -_OVERFLOWING_POWER < units < _OVERFLOWING_POWER:
        return OVERFLOW if units > 0 else UNDERFLOW
    decade, rest = divmod(units, LN_10)
    if units < 0 and not rest:  # For a negative x the calculator's rest is above zero, and can be a whole ln 10.
        decade, rest = decade - 1, LN_10
    rest -= rest % 10  # The calculator has no room for the last digit.
    product = estimate(rest)
    if product % 1000 in NEAR_TIE:
        product = multiply_out(rest)
    return _round_and_scale(product, decade - 12)


def multiply_out(rest: int) -> int:
    """e^rest for a rest from 0 to ln 10, both in units of 10^−12."""
    counts, rest = pseudo_divide(rest, FACTOR_LOGS)
    product = 10**17 + rest // 10**8 * 10**7
    for level in (5, 4, 3, 2, 1):
        place = 10**level
        for _ in range(counts[level]):
            product += product // place
        product //= 10
    return product << counts[0]  # The factor of level 0 is 2.


def estimate(rest: int) -> int:
    """What `multiply_out` would give if it did not truncate as it goes."""
    starts, coarse, fine = _tables()
    rest *= 1000
    row = bisect_right(starts, rest) - 1
    fourth, rest = divmod(rest - starts[row], _FOURTH_LOG)
    fifth, rest = divmod(rest, _FIFTH_LOG)
    return coarse[row] * fine[fourth][fifth] * (10**10 + rest // 10**5) >> _BITS


@cache
def _tables() -> tuple[list[int], list[int], list[list[int]]]:
    """The three tables that `estimate` uses.

    The first two give the logarithm and the value of each product of factors of levels 0 to 3, in units of 10^−15.
    The third gives the value of each product of levels 4 and 5, by their two counts. It is scaled by 2^_BITS ÷ 10^13,
    so that a binary shift brings the whole product to units of 10^−12.
    """
    # A row has the start and end of a range of rests that use the same factors, then their product as a fraction.
    rows = [(0, 1000 * LN_10 + 1, 10**15, 1)]
    for level in range(4):
        place, step = 10**level, FACTOR_LOGS[level] * 10 ** (3 - level)
        rows = [
            (first, min(first + step, end), numerator * (place + 1) ** count, denominator * place**count)
            for start, end, numerator, denominator in rows
            for count, first in enumerate(range(start, end, step))
        ]
    fine = [
        [2**_BITS * 10_001**fourth * 100_001**fifth // 10 ** (13 + 4 * fourth + 5 * fifth) for fifth in range(10)]
        for fourth in range(10)
    ]
    starts = [start for start, _, _, _ in rows]
    coarse = [numerator // denominator for _, _, numerator, denominator in rows]
    return starts, coarse, fine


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
    return rounded(abs((exponent + 1) * LN_10 - total) // 100, -10, negative=exponent < 0)


def log(x: Decimal) -> Decimal:
    return divide(ln(x), ROUNDED_LN_10)


def exp10(x: Decimal) -> Decimal:
    return exp(multiply(x, ROUNDED_LN_10))


def power(y: Decimal, x: Decimal) -> Decimal:
    return exp(multiply(ln(y), x))
