"""A plan carried out in numpy, an age at a time for all cohorts, and how far from it a sound calculator may be."""

from collections.abc import Callable

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.methods.plus_group import solve_plus_group
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.reference.catch_equation import fishing_mortality, stock_size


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
