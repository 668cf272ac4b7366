"""The circular functions. Angles go into radians before they are reduced, so sin 720° is not quite 0.

All of them rest on `direction` and `arctangent`, which turn an angle into a vector and back by small rotations.
"""

from decimal import Decimal

from rpn.arithmetic.basic import add, divide, multiply, square_root, subtract
from rpn.arithmetic.common import LARGEST, ONE, PI, ZERO, AngleMode, limit
from rpn.arithmetic.digits import pseudo_divide, rotate, rotate_back, rounded, scaled, split

HALF_PI = Decimal("1.570796327")
RIGHT_ANGLE = {"DEG": Decimal(90), "GRD": Decimal(100)}
SMALL = Decimal("1e-5")  # An angle below this is taken as its own sine and tangent.
STEEPEST = Decimal("9.999999990e99")  # The calculator uses this for a slope with no run, and does not overflow.

EIGHTH_TURN = 785_398_163_500  # π/4 in units of 10^−12
# atan 10^−level in units of 10^−(11 + level), for levels 1 to 4.
ARCS = (99_668_652_496, 99_996_666_866, 99_999_966_666, 99_999_999_666)


def sin(angle: Decimal, mode: AngleMode) -> Decimal:
    radians = _into_radians(angle, mode)
    if _is_small(radians):
        return radians
    x, y = direction(radians)
    return _sine_from_tangent(_slope(y, x.copy_abs()))


def cos(angle: Decimal, mode: AngleMode) -> Decimal:
    x, y = direction(_into_radians(angle, mode))
    return _sine_from_tangent(_slope(x, y.copy_abs()))


def tan(angle: Decimal, mode: AngleMode) -> Decimal:
    radians = _into_radians(angle, mode)
    if _is_small(radians):
        return radians
    x, y = direction(radians)
    return _slope(y, x)


def to_rectangular(angle: Decimal, radius: Decimal, mode: AngleMode) -> tuple[Decimal, Decimal]:
    x, y = direction(_into_radians(angle, mode))
    cotangent = _slope(x, y.copy_abs())
    cosine = _sine_from_tangent(cotangent)
    sine = limit(multiply(divide(ONE, cotangent), cosine)) if cosine else ONE
    height = limit(multiply(radius, sine))
    # The sign goes on last, so a height of zero can become −0.
    if y < 0:
        height = height.copy_negate()
    return height, multiply(radius, cosine)


def asin(x: Decimal, mode: AngleMode) -> Decimal:
    return _out_of_radians(x if _is_small(x) else arctangent(_tangent_from_sine(x)), mode)


def acos(x: Decimal, mode: AngleMode) -> Decimal:
    return _out_of_radians(subtract(HALF_PI, arctangent(_tangent_from_sine(x))), mode)


def atan(x: Decimal, mode: AngleMode) -> Decimal:
    return _out_of_radians(x if _is_small(x) else arctangent(x), mode)


def to_polar(y: Decimal, x: Decimal, mode: AngleMode) -> tuple[Decimal, Decimal]:
    if not x and not y:
        return y, ZERO
    radians = atan(limit(_slope(y, x)), "RAD")
    if x.is_signed():
        radians = add(radians, PI) if radians < 0 else subtract(radians, PI)
    radius = square_root(add(multiply(x, x), multiply(y, y)))
    return _out_of_radians(radians, mode), min(radius, LARGEST)  # An overflowing radius stops no program.


def _into_radians(angle: Decimal, mode: AngleMode) -> Decimal:
    return angle if mode == "RAD" else multiply(divide(angle, RIGHT_ANGLE[mode]), HALF_PI)


def _out_of_radians(radians: Decimal, mode: AngleMode) -> Decimal:
    return radians if mode == "RAD" else multiply(divide(radians, HALF_PI), RIGHT_ANGLE[mode])


def _is_small(value: Decimal) -> bool:
    return value.copy_abs() < SMALL


def _slope(rise: Decimal, run: Decimal) -> Decimal:
    """rise ÷ run, or ±STEEPEST where the run is zero."""
    if run:
        return divide(rise, run)
    return STEEPEST if rise.is_signed() == run.is_signed() else STEEPEST.copy_negate()


def _sine_from_tangent(tangent: Decimal) -> Decimal:
    return divide(tangent, square_root(add(ONE, multiply(tangent, tangent))))


def _tangent_from_sine(sine: Decimal) -> Decimal:
    return _slope(sine, square_root(subtract(ONE, multiply(sine, sine))))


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
