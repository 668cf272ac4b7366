"""The functions of the HP-67 and the HP-29C.

Both work to thirteen digits, truncate at every step and round once, at the end. They differ in one constant and in
one rounding of the sine, and the HP-67 has six functions more.
"""

from rpn.arithmetic import basic
from rpn.arithmetic.common import Arithmetic
from rpn.arithmetic.hp67 import algebra, hours, logarithms
from rpn.arithmetic.hp67.algebra import factorial, percent_change, round_significant
from rpn.arithmetic.hp67.angles import to_degrees, to_radians
from rpn.arithmetic.hp67.circular import CircularFunctions
from rpn.arithmetic.hp67.hours import add_hms
from rpn.arithmetic.hp67.inverse import InverseFunctions

__all__ = ["HP29C", "HP67", "add_hms", "factorial", "percent_change", "round_significant", "to_degrees", "to_radians"]


def _arithmetic(*, second_arc: int, rounds_opposite: bool) -> Arithmetic:
    # atan 10^−level in units of 10^−(13 + level), for levels 1 to 6.
    arcs = (9_966_865_249_116, second_arc, 9_999_996_666_669, 9_999_999_966_667, 9_999_999_999_667, 9_999_999_999_997)
    circular, inverse = CircularFunctions(arcs, rounds_opposite), InverseFunctions(arcs)
    return Arithmetic(
        add=basic.add,
        subtract=basic.subtract,
        multiply=basic.multiply,
        divide=algebra.divide,
        percent=basic.percent,
        power=logarithms.power,
        square_root=basic.square_root,
        exp=logarithms.exp,
        exp10=logarithms.exp10,
        ln=logarithms.ln,
        log=logarithms.log,
        to_hms=hours.to_hms,
        to_hours=hours.to_hours,
        sin=circular.sin,
        cos=circular.cos,
        tan=circular.tan,
        asin=inverse.asin,
        acos=inverse.acos,
        atan=inverse.atan,
        to_rectangular=circular.to_rectangular,
        to_polar=inverse.to_polar,
        deviation=algebra.deviation,
    )


HP67 = _arithmetic(second_arc=9_999_666_686_667, rounds_opposite=True)
HP29C = _arithmetic(second_arc=9_999_666_686_665, rounds_opposite=False)
