"""A plan carried out in numpy, a year at a time for all cohorts."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.reference.catch_equation import fishing_mortality, stock_size

_BRACKET = (-700.0, math.log(1e5))  # of ln F
_HALVINGS = 64  # enough to narrow the bracket to the last digit


class AgeClass(NamedTuple):
    """The plus group, or the age below it, in a joined year."""

    catch: float
    m: float
    relative_f: float  # its F over that of the age below the plus group


Solver = Callable[[Floats, Floats, Floats], Floats]  # F, from the catch, the survivors and M
PlusGroupSolver = Callable[[tuple[AgeClass, AgeClass], float], tuple[list[float], list[float]]]  # as `share_out`


def share_out(classes: tuple[AgeClass, AgeClass], survivors: float) -> tuple[list[float], list[float]]:
    """F and N of the plus group and the age below it, whose survivors together make next year's plus group.

    F is found by bisection, so that it shares nothing with Restrepo and Legault's method, which it checks.
    """
    low, high = _BRACKET
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if sum(_survivors(each, math.exp(middle)) for each in classes) > survivors:
            low = middle
        else:
            high = middle
    f = [math.exp(high) * each.relative_f if survivors > 0 else math.nan for each in classes]
    return f, [float(stock_size(each.catch, own, each.m)) for each, own in zip(classes, f, strict=True)]


def _survivors(age_class: AgeClass, younger_f: float) -> float:
    """How many fish survive if this class's catch was taken at this F. A higher F means fewer."""
    f = younger_f * age_class.relative_f
    z = f + age_class.m
    return age_class.catch * (z / f) * math.exp(-z) / -math.expm1(-z)


@np.errstate(all="ignore")
def rebuild(plan: Plan, solve: Solver = fishing_mortality, solve_plus_group: PlusGroupSolver = share_out) -> Estimates:
    """F and N for every cell: exact, unless other solvers are given."""
    starts = plan.roles == Role.START
    f = np.where(starts, plan.start_f, np.nan)
    n = stock_size(plan.catch, f, plan.m, plan.assumptions.complete)
    for row in plan.joined_rows:
        younger = AgeClass(float(plan.catch[row, -2]), float(plan.m[row, -2]), relative_f=1)
        plus = AgeClass(float(plan.catch[row, -1]), float(plan.m[row, -1]), relative_f=plan.alpha)
        pair_f, pair_n = solve_plus_group((younger, plus), n[row + 1, -1])
        f[row, -2:] = np.where(starts[row, -2:], pair_f, np.nan)
        n[row, -2:] = np.where(starts[row, -2:], pair_n, np.nan)
    for cells, next_cells in plan.steps_back():
        f[cells] = solve(plan.catch[cells], n[next_cells], plan.m[cells])
        n[cells] = n[next_cells] * np.exp(f[cells] + plan.m[cells])
        for place, younger_cells in plan.averaged_cells(cells.row):
            f[place] = f[younger_cells].mean()
            n[place] = stock_size(plan.catch[place], f[place], plan.m[place], plan.assumptions.complete)
    return Estimates(f, np.where(np.isinf(n), np.nan, n))
