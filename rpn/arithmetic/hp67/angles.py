"""Units of angle, and the reduction of any angle to the first eighth of a turn."""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import AngleMode
from rpn.arithmetic.hp67.wide import Wide, narrow, normalise, shift, wide_divide, wide_multiply, widen

# Mantissas of thirteen digits.
QUARTER_PI = 7_853_981_633_975
HALF_PI = 1_570_796_326_795
FORTY_FIVE = 4_500_000_000_000


class ReducedAngle(NamedTuple):
    """An angle of any size, as its quadrant and its distance from the nearest axis."""

    quadrant: int  # 0 to 3
    mirrored: bool  # measured back from the end of the quadrant
    radians: Wide  # π/4 at most

    @property
    def from_vertical(self) -> bool:
        """Whether the nearest axis is the y axis, so that sine and cosine change places."""
        return (self.quadrant % 2 == 1) != self.mirrored

    @property
    def tiny(self) -> bool:
        """Whether the angle is so small that it is taken as its own sine and tangent."""
        mantissa, exponent = self.radians
        return mantissa == 0 or exponent <= -8


def to_radians(x: Decimal) -> Decimal:
    return narrow(wide_multiply(wide_divide(widen(x), (FORTY_FIVE, 2)), (QUARTER_PI, 0)), x < 0)


def to_degrees(x: Decimal) -> Decimal:
    return narrow(wide_multiply(wide_divide(widen(x), (QUARTER_PI, -2)), (FORTY_FIVE, 0)), x < 0)


def reduce_angle(angle: Decimal, mode: AngleMode) -> ReducedAngle:
    """Bring the angle's absolute value into the first eighth of a turn.

    Degrees and grads are reduced before they become radians, so sin 180° is exactly 0.
    """
    mantissa, exponent = widen(angle)
    if mode == "RAD":
        if exponent < -1:
            return ReducedAngle(0, False, (mantissa, exponent))
        quadrant, mirrored, rest = _into_first_eighth(shift(mantissa, exponent + 1), QUARTER_PI)
        return ReducedAngle(quadrant, mirrored, normalise(rest, -1))
    if mode == "GRD":
        mantissa -= mantissa // 10
    quadrant, mirrored, degrees = 0, False, (mantissa, exponent)
    if exponent > 0:
        quadrant, mirrored, rest = _into_first_eighth(shift(mantissa, exponent - 1), FORTY_FIVE)
        degrees = normalise(rest, 1)
    return ReducedAngle(quadrant, mirrored, wide_multiply(wide_divide(degrees, (FORTY_FIVE, 1)), (QUARTER_PI, -1)))


def in_mode(radians: Wide, mode: AngleMode) -> Wide:
    """An angle in radians, converted to the mode's unit."""
    if mode == "RAD":
        return radians
    grads, exponent = wide_divide(radians, (HALF_PI, -2))
    if mode == "DEG":
        return grads - grads // 10, exponent
    return grads, exponent


def _into_first_eighth(angle: int, eighth_turn: int) -> tuple[int, bool, int]:
    """The quadrant, whether the angle lies in its second half, and the distance to the nearest axis."""
    quadrant, rest = divmod(angle % (8 * eighth_turn), 2 * eighth_turn)
    mirrored = rest >= eighth_turn
    return quadrant, mirrored, 2 * eighth_turn - rest if mirrored else rest
