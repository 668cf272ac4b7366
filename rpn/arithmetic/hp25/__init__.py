"""The HP-25's functions.

Four routines work on integers of about thirteen digits: e^x, ln, a rotation and its inverse. All other functions
chain these with ten-digit operations and round at every link, which is why 2³ is 8.000000002. The constants are
the calculator's own, wrong last digits included, and the results depend on them.
"""

from rpn.arithmetic import basic
from rpn.arithmetic.common import Arithmetic
from rpn.arithmetic.hp25 import hours, logarithms, statistics, trigonometry

__all__ = ["HP25"]

HP25 = Arithmetic(
    add=basic.add,
    subtract=basic.subtract,
    multiply=basic.multiply,
    divide=basic.divide,
    percent=basic.percent,
    power=logarithms.power,
    square_root=basic.square_root,
    exp=logarithms.exp,
    exp10=logarithms.exp10,
    ln=logarithms.ln,
    log=logarithms.log,
    to_hms=hours.to_hms,
    to_hours=hours.to_hours,
    sin=trigonometry.sin,
    cos=trigonometry.cos,
    tan=trigonometry.tan,
    asin=trigonometry.asin,
    acos=trigonometry.acos,
    atan=trigonometry.atan,
    to_rectangular=trigonometry.to_rectangular,
    to_polar=trigonometry.to_polar,
    deviation=statistics.deviation,
)
