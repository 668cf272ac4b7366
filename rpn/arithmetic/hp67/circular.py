"""sin, cos, tan and →R. Each finds a tangent or a cotangent by turning a vector, and the rest from a right triangle."""

from decimal import Decimal
from typing import NamedTuple

from rpn.arithmetic.common import OVERFLOW, AngleMode
from rpn.arithmetic.digits import pseudo_divide, turn
from rpn.arithmetic.hp67.angles import Reduced, reduce
from rpn.arithmetic.hp67.wide import UNIT, WIDE_ONE, Wide, finish, hypotenuse, over, times, widen


class Circular(NamedTuple):
    arcs: tuple[int, ...]  # of levels 1 to 6
    rounds_opposite: bool  # to eleven digits, which costs the HP-67 the last digit of about one sine in fifteen

    def sin(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce(angle, mode)
        return finish(self._sine(reduced, reduced.from_vertical), _sine_is_negative(angle, reduced))

    def cos(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce(angle, mode)
        return finish(self._sine(reduced, not reduced.from_vertical), _cosine_is_negative(reduced))

    def tan(self, angle: Decimal, mode: AngleMode) -> Decimal:
        reduced = reduce(angle, mode)
        if not reduced.tiny:
            size = self._tangent(reduced.radians, reduced.from_vertical)
        elif not reduced.from_vertical:
            size = reduced.radians
        elif reduced.radians[0]:
            size = over(WIDE_ONE, reduced.radians)
        else:
            return OVERFLOW  # positive at every pole
        return finish(size, _sine_is_negative(angle, reduced) != _cosine_is_negative(reduced))

    def to_rectangular(self, angle: Decimal, radius: Decimal, mode: AngleMode) -> tuple[Decimal, Decimal]:
        reduced, length = reduce(angle, mode), widen(radius)
        if reduced.tiny:
            across = times(reduced.radians, length)
            y, x = (length, across) if reduced.from_vertical else (across, length)
        else:
            opposite, longest = sides(self._tangent(reduced.radians, not reduced.from_vertical), self.rounds_opposite)
            y = over(length, longest)
            x = times(opposite, y)
        return (
            finish(y, _sine_is_negative(angle, reduced) != (radius < 0)),
            finish(x, _cosine_is_negative(reduced) != (radius < 0)),
        )

    def _sine(self, reduced: Reduced, complement: bool) -> Wide:
        if reduced.tiny:
            return WIDE_ONE if complement else reduced.radians
        return over(*sides(self._tangent(reduced.radians, complement), self.rounds_opposite))

    def _tangent(self, radians: Wide, complement: bool) -> Wide:
        """The tangent of a reduced angle that is not tiny, or of its complement."""
        mantissa, exponent = radians
        rest, first = (10 * mantissa, 1) if exponent == -1 else (mantissa, -exponent - 1)
        counts, rest = pseudo_divide(rest, self.arcs[first - 1 :])
        turns = list(enumerate(counts, first))
        coarsest = next((level for level, count in turns if count), len(self.arcs))
        x, y = UNIT, rest // 10
        for level, count in reversed(turns[coarsest - first :]):
            x, y = turn(x, y // 10, level, count)
        run, rise = (x - 1, 0), (y, -coarsest)
        return over(run, rise) if complement else over(rise, run)


def sides(tangent: Wide, rounds_opposite: bool) -> tuple[Wide, Wide]:
    """The opposite side and the hypotenuse of the triangle whose adjacent side is 1."""
    mantissa, exponent = tangent
    opposite = (mantissa + 50) // 100 * 100 if rounds_opposite else mantissa
    if opposite == 10 * UNIT:
        # The carry leaves the last two digits behind in the tangent, the first of them doubled.
        tens, units = divmod(mantissa % 100, 10)
        opposite, mantissa, exponent = UNIT, UNIT + 10 * (2 * tens % 10) + units, exponent + 1
    return (opposite, exponent), hypotenuse((mantissa, exponent))


def _sine_is_negative(angle: Decimal, reduced: Reduced) -> bool:
    return (angle < 0) != (reduced.quadrant >= 2)


def _cosine_is_negative(reduced: Reduced) -> bool:
    return reduced.quadrant in (1, 2)
