"""How far from the reference a sound calculator may be.

The bounds follow a cohort backwards, as the calculator does. With C for the catch, S for the survivors and s for the
sensitivity dF / d ln(C/S), they rest on ln N = ln S + F + M:

- Newton's method stops within one tolerance of its root. That error in F is also a relative error in N.
- A relative error e in S moves the root by −s·e, and so leaves (1 − s)·e in N. This is why errors fade as a cohort is
  rebuilt.
- Where N comes from a given F and the cell's own catch, an error d in F moves ln S by −d/s, and so ln N by (1 − 1/s)·d.
"""

import numpy as np

from rpn.fisheries.arrays import Estimates
from rpn.fisheries.limits import ATTAINABLE_PRECISION
from rpn.fisheries.plan import Plan
from rpn.fisheries.reference import sensitivity

_ROUNDING = 1e-8  # the relative error of one period's ten-digit arithmetic
_MARGIN = 1.1  # The bounds are only linear estimates, so the tolerance is taken to be 10% larger than it is.


@np.errstate(all="ignore")
def allowance(plan: Plan, exact: Estimates, tolerance: float) -> Estimates:
    """The largest errors that the tolerance explains: absolute in F, and relative in N."""
    stopping_error = _MARGIN * max(tolerance, ATTAINABLE_PRECISION)
    s = sensitivity(exact.f, plan.m)
    n_error_per_f_error = 1 / s - 1  # where N comes from the cell's own catch

    # A cell that starts from the user's F has only rounding errors. Its 1 − e^−Z loses digits when Z is small.
    f_error = _ROUNDING * exact.f
    n_error = _ROUNDING * (1 + 1 / (exact.f + plan.m))

    # In a joined year one F is solved for, from next year's plus group. The oldest true age has that F and its error,
    # and the plus group has α times both. The pair is no more sensitive than the more sensitive of the two.
    relative_f = np.array([1, plan.alpha])
    for row in plan.joined_rows:
        pair = np.s_[row, -2:]
        pair_sensitivity, inherited = np.nanmax(s[pair] / relative_f), n_error[row + 1, -1]
        f_error[pair] = relative_f * (stopping_error + pair_sensitivity * inherited)
        n_error[pair] += f_error[pair] * n_error_per_f_error[pair]

    for cells, next_cells in plan.steps_back():
        inherited = n_error[next_cells]
        f_error[cells] = stopping_error + s[cells] * inherited
        n_error[cells] = stopping_error + (1 - s[cells]) * inherited + _ROUNDING
        # An F that is the mean of younger ages' Fs has the mean of their errors.
        for place, younger in plan.averaged_cells(cells.row):
            f_error[place] += f_error[younger].mean()
            n_error[place] += f_error[place] * n_error_per_f_error[place]
    return Estimates(f_error, n_error)
