"""Units of angle, and the reduction of any angle to the first eighth of a turn."""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import AngleMode
from rpn.arithmetic.hp67.wide import Wide, finish, normal, over, shift, times, widen

# Mantissas of thirteen digits.
QUARTER_PI = 7_853_981_633_975
HALF_PI = 1_570_796_326_795
FORTY_FIVE = 4_500_000_000_000


class Reduced(NamedTuple):
    quadrant: int  # 0 to 3
    mirrored: bool  # measured back from the end of the quadrant
    radians: Wide  # π/4 at most

    @property
    def from_vertical(self) -> bool:
        """Whether the nearest axis is the y axis, so that sine and cosine change places."""
        return (self.quadrant % 2 == 1) != self.mirrored

    @property
    def tiny(self) -> bool:
        """Whether the angle passes for its own sine and tangent."""
        return self.radians[0] == 0 or self.radians[1] <= -8


def to_radians(x: Decimal) -> Decimal:
    return finish(times(over(widen(x), (FORTY_FIVE, 2)), (QUARTER_PI, 0)), x < 0)


def to_degrees(x: Decimal) -> Decimal:
    return finish(times(over(widen(x), (QUARTER_PI, -2)), (FORTY_FIVE, 0)), x < 0)


def reduce(angle: Decimal, mode: AngleMode) -> Reduced:
    """Reduce the angle's size. Degrees and grads are reduced before they become radians, so sin 180° is exactly 0."""
    mantissa, exponent = widen(angle)
    if mode == "RAD":
        if exponent < -1:
            return Reduced(0, False, (mantissa, exponent))
        quadrant, mirrored, rest = _fold(shift(mantissa, exponent + 1), QUARTER_PI)
        return Reduced(quadrant, mirrored, normal(rest, -1))
    if mode == "GRD":
        mantissa -= mantissa // 10
    quadrant, mirrored, degrees = 0, False, (mantissa, exponent)
    if exponent > 0:
        quadrant, mirrored, rest = _fold(shift(mantissa, exponent - 1), FORTY_FIVE)
        degrees = normal(rest, 1)
    return Reduced(quadrant, mirrored, times(over(degrees, (FORTY_FIVE, 1)), (QUARTER_PI, -1)))


def in_mode(radians: Wide, mode: AngleMode) -> Wide:
    if mode == "RAD":
        return radians
    grads, exponent = over(radians, (HALF_PI, -2))
    return grads - grads // 10 if mode == "DEG" else grads, exponent


def _fold(angle: int, eighth_turn: int) -> tuple[int, bool, int]:
    quadrant, rest = divmod(angle % (8 * eighth_turn), 2 * eighth_turn)
    mirrored = rest >= eighth_turn
    return quadrant, mirrored, 2 * eighth_turn - rest if mirrored else rest
