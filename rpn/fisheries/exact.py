"""A plan carried out in numpy, an age at a time for all cohorts, and how far from it a sound calculator may be."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rpn.fisheries.methods.plus_group import solve_plus_group
from rpn.fisheries.operator import FINEST_TOLERANCE
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.reference import Floats, fishing_mortality, sensitivity, stock_size

_ROUNDING = 1e-8  # relative, in one period's ten-digit arithmetic


class Estimates(NamedTuple):
    """NaN where a cell has none."""

    f: Floats
    n: Floats

    def largest(self) -> tuple[float, float]:
        """The greatest size of each, or NaN if no cell has one."""
        return float(np.fmax.reduce(abs(self.f), axis=None)), float(np.fmax.reduce(abs(self.n), axis=None))


@np.errstate(all="ignore")
def rebuild(plan: Plan, solve: Callable[[Floats, Floats, Floats], Floats] = fishing_mortality) -> Estimates:
    """F and N for every cell. `solve` gives F from the catch, the survivors and M."""
    starts = plan.roles == Role.START
    f = np.where(starts, plan.start_f, np.nan)
    n = stock_size(plan.catch, f, plan.m, plan.assumptions.complete)
    alpha = plan.alpha
    for row in plan.joined:
        (younger, plus), (m, plus_m) = plan.catch[row, -2:], plan.m[row, -2:]
        year = solve_plus_group(plus, younger, n[row + 1, -1], m, alpha, plus_m=plus_m)
        f[row, -2:] = np.where(starts[row, -2:], [year.f, alpha * year.f], np.nan)
        n[row, -2:] = np.where(starts[row, -2:], [year.n_younger, year.n_plus], np.nan)
    for column in reversed(range(plan.true_ages - 1)):
        back = plan.roles[:, column] == Role.BACK
        survivors, m = plan.later(n, column)[back], plan.m[back, column]
        f[back, column] = solve(plan.catch[back, column], survivors, m)
        n[back, column] = survivors * np.exp(f[back, column] + m)
    return Estimates(f, np.where(np.isinf(n), np.nan, n))


@np.errstate(all="ignore")
def allowance(plan: Plan, exact: Estimates, tolerance: float) -> Estimates:
    """The largest errors that the tolerance explains: absolute in F, and relative in N.

    Newton's method stops within one tolerance of its root. An error e in the survivors moves that root by s·e, where s
    is the sensitivity, and so leaves (1 − s)·e in N: this is why errors fade as a cohort is rebuilt.
    """
    stop = 1.1 * max(tolerance, FINEST_TOLERANCE)  # with a margin, as the bound is one of first order
    s = sensitivity(exact.f, plan.m)
    f_error = _ROUNDING * exact.f
    n_error = _ROUNDING * (1 + 1 / (exact.f + plan.m))  # 1 − e^−Z loses digits when Z is small
    ratios = np.array([1, plan.alpha])
    for row in plan.joined:
        pair = np.s_[row, -2:]
        f_error[pair] = ratios * (stop + np.nanmax(s[pair] / ratios) * n_error[row + 1, -1])
        n_error[pair] += f_error[pair] * (1 / s[pair] - 1)
    for column in reversed(range(plan.true_ages - 1)):
        back = plan.roles[:, column] == Role.BACK
        inherited = plan.later(n_error, column)[back]
        f_error[back, column] = stop + s[back, column] * inherited
        n_error[back, column] = stop + (1 - s[back, column]) * inherited + _ROUNDING
    return Estimates(f_error, n_error)
