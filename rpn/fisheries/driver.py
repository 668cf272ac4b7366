"""Every cohort of a plan, rebuilt by the operator at the calculator."""

import math
from collections.abc import Callable

import numpy as np

from rpn.fisheries.methods.plus_group import solve_plus_group
from rpn.fisheries.operator import Operator, Period
from rpn.fisheries.plan import Place, Plan, Role

_NO_SURVIVORS = Period(math.nan, math.nan)


def drive(plan: Plan, operator: Operator, advance: Callable[[], None] = lambda: None) -> dict[Place, Period]:
    """What the calculator gives for each cell that it reaches. `advance` is called after every one."""
    periods: dict[Place, Period] = {}
    shared: dict[int, Period] = {}  # by row, how the F of the two oldest classes was found
    # The last row first, as a joined row needs next year's plus group.
    for row, column in reversed(np.argwhere(plan.roles == Role.START).tolist()):
        place, found = (row, column), Period(float(plan.start_f[row, column]), math.nan)
        if plan.is_joined(place):
            if row not in shared:
                shared[row] = _join(plan, operator, row, periods.get((row + 1, plan.true_ages), _NO_SURVIVORS))
                found = shared[row]
            else:
                found = shared[row]._replace(iterations=0, restarts=0)  # they are counted once
            if column == plan.true_ages:
                found = found._replace(f=found.f * (plan.assumptions.alpha or 1))
        if found.f > 0:
            start = operator.start(plan.catch[place], found.f, plan.m[place], plan.assumptions.complete)
            found = start if start.failure else found._replace(f=start.f, n=start.n)
        periods[place] = found
        advance()
        for earlier in plan.earlier(place):
            if math.isnan(found.n):
                break
            periods[earlier] = found = operator.back(plan.catch[earlier], plan.m[earlier])
            advance()
    return periods


def _join(plan: Plan, operator: Operator, row: int, next_year: Period) -> Period:
    """F of the age below the plus group, from the calculator's own count of next year's plus group."""
    if math.isnan(next_year.n):
        return _NO_SURVIVORS
    (younger, plus), (m, plus_m), alpha = plan.catch[row, -2:], plan.m[row, -2:], plan.assumptions.alpha or 1
    if alpha == 1 and m == plus_m:
        # Two classes with the same rates are one cohort, which is a job that the listing knows.
        operator.resume(next_year.n, next_year.f, m)
        return operator.back(younger + plus, m)
    f = float(solve_plus_group(plus, younger, next_year.n, m, alpha, plus_m=plus_m).f)
    return Period(
        f,
        math.nan,
        failure="the listing cannot solve two classes with different rates",
        remedy="keyed in Restrepo and Legault's F from numpy",
    )
