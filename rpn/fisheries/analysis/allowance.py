"""How far from the reference a sound calculator may be."""

import numpy as np

from rpn.fisheries.arrays import Estimates
from rpn.fisheries.limits import FINEST_TOLERANCE
from rpn.fisheries.plan import Plan
from rpn.fisheries.reference import sensitivity

_ROUNDING = 1e-8  # relative, in one period's ten-digit arithmetic


@np.errstate(all="ignore")
def allowance(plan: Plan, exact: Estimates, tolerance: float) -> Estimates:
    """The largest errors that the tolerance explains: absolute in F, and relative in N.

    Newton's method stops within one tolerance of its root. An error e in the survivors moves that root by s·e, where s
    is the sensitivity, and so leaves (1 − s)·e in N: this is why errors fade as a cohort is rebuilt.
    """
    stop = 1.1 * max(tolerance, FINEST_TOLERANCE)  # The tenth extra covers what this linear estimate leaves out.
    s = sensitivity(exact.f, plan.m)
    f_error = _ROUNDING * exact.f
    n_error = _ROUNDING * (1 + 1 / (exact.f + plan.m))  # 1 − e^−Z loses digits when Z is small
    ratios = np.array([1, plan.alpha])
    # The two oldest classes of a joined year take their F, and so their error, from next year's plus group.
    for row in plan.joined:
        pair = np.s_[row, -2:]
        f_error[pair] = ratios * (stop + np.nanmax(s[pair] / ratios) * n_error[row + 1, -1])
        n_error[pair] += f_error[pair] * (1 / s[pair] - 1)
    for cells, next_cells in plan.backwards():
        inherited = n_error[next_cells]
        f_error[cells] = stop + s[cells] * inherited
        n_error[cells] = stop + (1 - s[cells]) * inherited + _ROUNDING
        for place, younger in plan.means(row=cells[0]):
            f_error[place] += f_error[younger].mean()
            n_error[place] += f_error[place] * (1 / s[place] - 1)
    return Estimates(f_error, n_error)
