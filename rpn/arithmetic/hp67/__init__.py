"""The functions of the HP-67 and the HP-29C.

Both work to thirteen digits, truncate at every step and round once, at the end. They differ in one constant and in
one rounding of the sine, and only the HP-67 has keys for the last six functions.
"""

from rpn.arithmetic import basic
from rpn.arithmetic.common import Arithmetic
from rpn.arithmetic.hp67 import algebra, hours, logarithms, trigonometry

__all__ = ["HP29C", "HP67"]


def _arithmetic(*, second_arc: int, rounds_opposite: bool) -> Arithmetic:
    # atan 10^−level in units of 10^−(13 + level), for levels 1 to 6.
    arcs = (9_966_865_249_116, second_arc, 9_999_996_666_669, 9_999_999_966_667, 9_999_999_999_667, 9_999_999_999_997)
    circular, inverse = trigonometry.CircularFunctions(arcs, rounds_opposite), trigonometry.InverseFunctions(arcs)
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
        percent_change=algebra.percent_change,
        factorial=algebra.factorial,
        to_radians=trigonometry.to_radians,
        to_degrees=trigonometry.to_degrees,
        add_hms=hours.add_hms,
        round_significant=algebra.round_significant,
    )


HP67 = _arithmetic(second_arc=9_999_666_686_667, rounds_opposite=True)
HP29C = _arithmetic(second_arc=9_999_666_686_665, rounds_opposite=False)
