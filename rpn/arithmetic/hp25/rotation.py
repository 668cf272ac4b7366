"""Converting an angle in radians to a vector and back, by rotations whose tangents are powers of ten."""

from decimal import Decimal

from rpn.arithmetic.digits import pseudo_divide, rotate, rotate_back, rounded, scaled, split

EIGHTH_TURN = 785_398_163_500  # π/4 in units of 10^−12
# atan 10^−level in units of 10^−(11 + level), for levels 1 to 4.
ARCS = (99_668_652_496, 99_996_666_866, 99_999_966_666, 99_999_999_666)


def direction(angle: Decimal) -> tuple[Decimal, Decimal]:
    """The x and y of a vector that points along the angle. Its length means nothing."""
    rest = scaled(angle, 12) % (8 * EIGHTH_TURN)
    if angle < 0:
        rest = 8 * EIGHTH_TURN - rest
    eighths, rest = divmod(rest - rest % 10, EIGHTH_TURN)
    counts, rest = pseudo_divide(rest, ARCS)
    x, y = 9_999_999_999, rest // 10
    for level, count in reversed(list(enumerate([eighths, *counts]))):
        x, y = rotate(x, y // 10, level, count)
    return rounded(x, 0), rounded(y, 0)


def arctangent(tangent: Decimal) -> Decimal:
    """The angle in radians that has this tangent."""
    mantissa, exponent = split(tangent, 11)
    if exponent < 0:
        x, y = 10**10, scaled(tangent, 10)
    else:
        x, y = 10**10 // 10**exponent, mantissa
    eighths, x, y = rotate_back(x, y, 0)
    counts = []
    for level in range(1, len(ARCS) + 1):
        count, x, y = rotate_back(x, 10 * y, level)
        counts.append(count)
    # What is left of the angle is taken as its own tangent, which is rounded to nine places.
    x, y = x // 1000, y // 1000
    total = 1000 * ((2 * 10**9 * y + x) // (2 * x))
    for count, angle in zip(reversed(counts), reversed(ARCS), strict=True):
        total = total // 10 + count * angle
    return rounded(total + eighths * EIGHTH_TURN, -12, tangent < 0)
