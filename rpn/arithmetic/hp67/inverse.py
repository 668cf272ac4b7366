"""asin, acos, atan and →P. Each forms a tangent, and adds up the rotations that bring it back to the axis."""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import LARGEST, AngleMode, DomainError
from rpn.arithmetic.digits import rotate_back, scaled
from rpn.arithmetic.hp67.angles import HALF_PI, QUARTER_PI, in_mode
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

# x̄ can leave −0 in Y, and →P then gives a wrong angle. These are its radians, keyed by whether x is negative.
_OF_MINUS_ZERO = {False: (1_146_018_366_025, 0), True: (4_141_592_653_590, 0)}  # 9 − 5π/2 and π + 1


class InverseFunctions(NamedTuple):
    """The functions of one model, which depend on its constants."""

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
            return narrow(in_mode(_OF_MINUS_ZERO[x < 0], mode), True), x.copy_abs()
        tangent = wide_divide(widen(y), widen(x)) if x else WIDE_ZERO
        negative = y < 0
        if not y or tangent[1] < -99:
            tangent, radius, negative = WIDE_ZERO, x.copy_abs(), False
        elif not x or tangent[1] > 99:
            tangent, radius = widen(LARGEST), y.copy_abs()
        else:
            radius = narrow(wide_multiply(hypotenuse(tangent), widen(x)))
        return narrow(self._angle(tangent, mode, complement=x < 0, obtuse=x < 0), negative), radius

    def _angle(self, tangent: Wide, mode: AngleMode, *, complement: bool, obtuse: bool = False) -> Wide:
        """The angle with this tangent, or its complement; and if obtuse, a right angle more."""
        if tangent == WIDE_ONE:
            radians = (QUARTER_PI, -1)
        elif tangent[0] and tangent[1] >= 0:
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
        total = quotient(y, x, y // 10 - x)
        for turned in reversed(turns):
            total = (total + turned) // 10
        return total, exponent


def _tangent_from_sine(sine: Decimal) -> tuple[Wide, bool]:
    """The size of the tangent, and whether it is that of the complement, as it must be when the sine is ±1."""
    if sine.copy_abs() > 1:
        raise DomainError
    if sine.copy_abs() == 1:
        return WIDE_ZERO, True
    places = scaled(sine, 13)
    cosine = (
        wide_root(wide_multiply((UNIT + places // 10, 0), normalise(10 * UNIT - places, -1))) if places else WIDE_ONE
    )
    return wide_divide(widen(sine), cosine), False
