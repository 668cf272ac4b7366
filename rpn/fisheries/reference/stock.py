"""A plan carried out in numpy, a year at a time for all cohorts."""

from collections.abc import Callable

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.reference.catch_equation import fishing_mortality, stock_size
from rpn.fisheries.reference.plus_group import AgeClass, share_out

Solver = Callable[[Floats, Floats, Floats], Floats]  # F, from the catch, the survivors and M
PlusGroupSolver = Callable[[tuple[AgeClass, AgeClass], float], tuple[list[float], list[float]]]


@np.errstate(all="ignore")
def rebuild(plan: Plan, solve: Solver = fishing_mortality, solve_plus_group: PlusGroupSolver = share_out) -> Estimates:
    """F and N for every cell: exact, unless other solvers are given."""
    starts = plan.roles == Role.START
    f = np.where(starts, plan.start_f, np.nan)
    n = stock_size(plan.catch, f, plan.m, plan.assumptions.complete)
    for row in plan.joined:
        (younger, plus), (m, plus_m) = plan.catch[row, -2:].tolist(), plan.m[row, -2:].tolist()
        pair_f, pair_n = solve_plus_group((AgeClass(younger, m, 1), AgeClass(plus, plus_m, plan.alpha)), n[row + 1, -1])
        f[row, -2:] = np.where(starts[row, -2:], pair_f, np.nan)
        n[row, -2:] = np.where(starts[row, -2:], pair_n, np.nan)
    for cells, next_cells in plan.backwards():
        f[cells] = solve(plan.catch[cells], n[next_cells], plan.m[cells])
        n[cells] = n[next_cells] * np.exp(f[cells] + plan.m[cells])
        for place, younger in plan.means(row=cells[0]):
            f[place] = f[younger].mean()
            n[place] = stock_size(plan.catch[place], f[place], plan.m[place], plan.assumptions.complete)
    return Estimates(f, np.where(np.isinf(n), np.nan, n))
