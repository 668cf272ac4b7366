"""sin, cos, tan and →R. Each finds a tangent by rotating a vector, and the rest from a right triangle."""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import OVERFLOW, AngleMode
from rpn.arithmetic.digits import pseudo_divide, rotate
from rpn.arithmetic.hp67.angles import ReducedAngle, reduce_angle
from rpn.arithmetic.hp67.wide import UNIT, WIDE_ONE, Wide, hypotenuse, narrow, wide_divide, wide_multiply, widen


class CircularFunctions(NamedTuple):
    """The functions of one model. The HP-29C and the HP-67 differ only in these two fields."""

    arcs: tuple[int, ...]  # atan 10^−level, for levels 1 to 6
    rounds_opposite: bool  # The HP-67 rounds this side to eleven digits, which spoils about one sine in fifteen.

    def sin(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        return narrow(self._sine(reduced, reduced.from_vertical), _sine_is_negative(angle, reduced))

    def cos(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        return narrow(self._sine(reduced, not reduced.from_vertical), _cosine_is_negative(reduced))

    def tan(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce_angle(angle, mode)
        if not reduced.tiny:
            size = self._tangent(reduced.radians, reduced.from_vertical)
        elif not reduced.from_vertical:
            size = reduced.radians
        elif reduced.radians[0]:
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
        rest, first = (10 * mantissa, 1) if exponent == -1 else (mantissa, -exponent - 1)
        counts, rest = pseudo_divide(rest, self.arcs[first - 1 :])
        turns = list(enumerate(counts, first))
        coarsest = next((level for level, count in turns if count), len(self.arcs))
        x, y = UNIT, rest // 10
        for level, count in reversed(turns[coarsest - first :]):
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
