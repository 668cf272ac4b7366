"""The circular functions. Angles go into radians before they are reduced, so sin 720° is not quite 0."""

from decimal import Decimal

from rpn.arithmetic.basic import add, divide, multiply, square_root, subtract
from rpn.arithmetic.common import LARGEST, ONE, PI, ZERO, AngleMode, limit
from rpn.arithmetic.hp25.rotation import arctangent, direction

HALF_PI = Decimal("1.570796327")
RIGHT_ANGLE = {"DEG": Decimal(90), "GRD": Decimal(100)}
SMALL = Decimal("1e-5")  # below this, an angle is taken as its own sine and tangent
STEEPEST = Decimal("9.999999990e99")  # stands for a division by zero, and is no overflow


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
    return height.copy_negate() if y < 0 else height, multiply(radius, cosine)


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
    return _out_of_radians(radians, mode), min(radius, LARGEST)  # too long a radius does not stop a program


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
