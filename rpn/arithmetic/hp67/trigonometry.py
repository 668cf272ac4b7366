"""Angles: their units, the circular functions, and the inverses of those.

sin, cos, tan and →R bring the angle into the first eighth of a turn, find its tangent by rotating a vector, and take
the rest from a right triangle. asin, acos, atan and →P form a tangent, and add up the rotations that bring its vector
back to the axis.
"""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import LARGEST, OVERFLOW, AngleMode, DomainError
from rpn.arithmetic.digits import pseudo_divide, rotate, rotate_back, scaled
from rpn.arithmetic.hp67.wide import (
    UNIT,
    WIDE_ONE,
    WIDE_ZERO,
    Wide,
    hypotenuse,
    narrow,
    normalise,
    quotient,
    shift,
    wide_divide,
    wide_multiply,
    wide_root,
    widen,
)

# These are mantissas of thirteen digits, which get their exponents where they are used.
QUARTER_PI = 7_853_981_633_975
HALF_PI = 1_570_796_326_795
FORTY_FIVE = 4_500_000_000_000

# x̄ can leave −0 in Y, and →P then gives a wrong angle. These are its radians, keyed by whether x is negative.
_ANGLE_OF_MINUS_ZERO = {False: (1_146_018_366_025, 0), True: (4_141_592_653_590, 0)}  # 9 − 5π/2 and π + 1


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
            return ReducedAngle(quadrant=0, mirrored=False, radians=(mantissa, exponent))
        quadrant, mirrored, rest = _into_first_eighth(shift(mantissa, exponent + 1), QUARTER_PI)
        return ReducedAngle(quadrant, mirrored, normalise(rest, -1))
    if mode == "GRD":
        mantissa -= mantissa // 10  # A grad is nine tenths of a degree.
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


class CircularFunctions(NamedTuple):
    """sin, cos, tan and →R of one model. The HP-29C and the HP-67 differ only in these two fields."""

    arcs: tuple[int, ...]  # atan 10^−level, for levels 1 to 6
    rounds_opposite: bool  # The HP-67 rounds the opposite side to eleven digits, which spoils one sine in fifteen.

    def sin(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        return narrow(self._sine(reduced, reduced.from_vertical), _sine_is_negative(angle, reduced))

    def cos(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        return narrow(self._sine(reduced, not reduced.from_vertical), _cosine_is_negative(reduced))

    def tan(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        mantissa, _ = reduced.radians
        if not reduced.tiny:
            size = self._tangent(reduced.radians, reduced.from_vertical)
        elif not reduced.from_vertical:
            size = reduced.radians
        elif mantissa:
            size = wide_divide(WIDE_ONE, reduced.radians)
        else:
            return OVERFLOW  # The calculator's result is positive at every pole.
        return narrow(size, _sine_is_negative(angle, reduced) != _cosine_is_negative(reduced))

    def to_rectangular(self, angle: Decimal, radius: Decimal, mode: AngleMode) -> tuple[Decimal, Decimal]:
        reduced, length = reduce_angle(angle, mode), widen(radius)
        if reduced.tiny:
            across = wide_multiply(reduced.radians, length)
            y, x = (length, across) if reduced.from_vertical else (across, length)
        else:
            opposite, longest = triangle_sides(
                self._tangent(reduced.radians, not reduced.from_vertical), self.rounds_opposite
            )
            y = wide_divide(length, longest)
            x = wide_multiply(opposite, y)
        return (
            narrow(y, _sine_is_negative(angle, reduced) != (radius < 0)),
            narrow(x, _cosine_is_negative(reduced) != (radius < 0)),
        )

    def _sine(self, reduced: ReducedAngle, complement: bool) -> Wide:
        """The sine of a reduced angle, or of its complement."""
        if reduced.tiny:
            return WIDE_ONE if complement else reduced.radians
        return wide_divide(*triangle_sides(self._tangent(reduced.radians, complement), self.rounds_opposite))

    def _tangent(self, radians: Wide, complement: bool) -> Wide:
        """The tangent of a reduced angle that is not tiny, or of its complement."""
        mantissa, exponent = radians
        # A small angle starts at a finer level, so that no digits are lost.
        rest, first_level = (10 * mantissa, 1) if exponent == -1 else (mantissa, -exponent - 1)
        counts, rest = pseudo_divide(rest, self.arcs[first_level - 1 :])
        turns = list(enumerate(counts, first_level))
        coarsest = next((level for level, count in turns if count), len(self.arcs))
        x, y = UNIT, rest // 10
        for level, count in reversed(turns[coarsest - first_level :]):
            x, y = rotate(x, y // 10, level, count)
        run, rise = (x - 1, 0), (y, -coarsest)
        return wide_divide(run, rise) if complement else wide_divide(rise, run)


def triangle_sides(tangent: Wide, rounds_opposite: bool) -> tuple[Wide, Wide]:
    """The opposite side and the hypotenuse of the triangle whose adjacent side is 1."""
    mantissa, exponent = tangent
    opposite = (mantissa + 50) // 100 * 100 if rounds_opposite else mantissa
    if opposite == 10 * UNIT:
        # The carry leaves the last two digits behind in the tangent, the first of them doubled.
        tens, units = divmod(mantissa % 100, 10)
        opposite, mantissa, exponent = UNIT, UNIT + 10 * (2 * tens % 10) + units, exponent + 1
    return (opposite, exponent), hypotenuse((mantissa, exponent))


def _sine_is_negative(angle: Decimal, reduced: ReducedAngle) -> bool:
    return (angle < 0) != (reduced.quadrant >= 2)


def _cosine_is_negative(reduced: ReducedAngle) -> bool:
    return reduced.quadrant in (1, 2)


class InverseFunctions(NamedTuple):
    """asin, acos, atan and →P of one model, which depend on its constants."""

    arcs: tuple[int, ...]  # atan 10^−level, for levels 1 to 6

    def asin(self, x: Decimal, mode: AngleMode) -> Decimal:
        tangent, vertical = _tangent_from_sine(x)
        return narrow(self._angle(tangent, mode, complement=vertical), x < 0)

    def acos(self, x: Decimal, mode: AngleMode) -> Decimal:
        tangent, vertical = _tangent_from_sine(x)
        return narrow(self._angle(tangent, mode, complement=vertical != (x >= 0), obtuse=x < 0))

    def atan(self, x: Decimal, mode: AngleMode) -> Decimal:
        return narrow(self._angle(widen(x), mode, complement=False), x < 0)

    def to_polar(self, y: Decimal, x: Decimal, mode: AngleMode) -> tuple[Decimal, Decimal]:
        if x and not y and y.is_signed():
            return narrow(in_mode(_ANGLE_OF_MINUS_ZERO[x < 0], mode), negative=True), x.copy_abs()
        tangent = wide_divide(widen(y), widen(x)) if x else WIDE_ZERO
        _, exponent = tangent
        negative = y < 0
        if not y or exponent < -99:
            tangent, radius, negative = WIDE_ZERO, x.copy_abs(), False
        elif not x or exponent > 99:
            tangent, radius = widen(LARGEST), y.copy_abs()
        else:
            radius = narrow(wide_multiply(hypotenuse(tangent), widen(x)))
        return narrow(self._angle(tangent, mode, complement=x < 0, obtuse=x < 0), negative), radius

    def _angle(self, tangent: Wide, mode: AngleMode, *, complement: bool, obtuse: bool = False) -> Wide:
        """The angle that has this tangent, or the complement of that angle. `obtuse` adds a right angle to it."""
        mantissa, exponent = tangent
        if tangent == WIDE_ONE:
            radians = (QUARTER_PI, -1)
        elif mantissa and exponent >= 0:  # The tangent is above 1, so work with its reciprocal.
            radians, complement = self._arctangent(wide_divide(WIDE_ONE, tangent)), not complement
        else:
            radians = self._arctangent(tangent)
        if complement:
            radians = normalise(HALF_PI - shift(*radians), 0)
        if obtuse:
            radians = (HALF_PI + shift(*radians), 0)
        return in_mode(radians, mode)

    def _arctangent(self, tangent: Wide) -> Wide:
        """The angle in radians for a tangent below 1. The result is not normalised."""
        mantissa, exponent = tangent
        if not mantissa or -exponent > len(self.arcs):
            return tangent
        x, y, turns = UNIT, mantissa, []
        for level in range(-exponent, len(self.arcs) + 1):
            count, x, y = rotate_back(x, y, level)
            turns.append(count * self.arcs[level - 1])
            y *= 10
        total = quotient(y, x, tag=y // 10 - x)
        for turned in reversed(turns):
            total = (total + turned) // 10
        return total, exponent


def _tangent_from_sine(sine: Decimal) -> tuple[Wide, bool]:
    """The size of the tangent, and whether it is that of the complement, as it must be when the sine is ±1."""
    if sine.copy_abs() > 1:
        raise DomainError
    if sine.copy_abs() == 1:
        return WIDE_ZERO, True
    cosine = WIDE_ONE
    if units := scaled(sine, 13):
        one_plus_sine, one_minus_sine = (UNIT + units // 10, 0), normalise(10 * UNIT - units, -1)
        cosine = wide_root(wide_multiply(one_plus_sine, one_minus_sine))
    return wide_divide(widen(sine), cosine), False
