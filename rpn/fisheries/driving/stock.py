"""Every cohort of a plan, rebuilt by the operator at the calculator."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from rpn.fisheries.driving.operator import Operator, Period
from rpn.fisheries.methods.plus_group import solve_plus_group
from rpn.fisheries.plan import Place, Plan, Role


def drive(plan: Plan, operator: Operator, after_each_cell: Callable[[], None] = lambda: None) -> dict[Place, Period]:
    """What the calculator gives for each cell that it reaches. `after_each_cell` can show progress."""
    periods: dict[Place, Period] = {}
    for place, period in _starts(plan, periods, operator):
        if period.f > 0:  # It is NaN if no F could be found to start from.
            start = operator.start(plan.catch[place], period.f, plan.m[place], plan.assumptions.complete)
            period = start if start.failure else period._replace(f=start.f, n=start.n)
        periods[place] = period
        after_each_cell()
        for earlier in plan.earlier_cells(place):
            if math.isnan(period.n):
                break
            periods[earlier] = period = operator.back(plan.catch[earlier], plan.m[earlier])
            after_each_cell()
    return periods


def _starts(plan: Plan, done: dict[Place, Period], operator: Operator) -> Iterator[tuple[Place, Period]]:
    """Each cohort's last cell, with a `Period` that has the F to start it from, but no N yet.

    Some of these Fs depend on results in `done`, which the caller fills in between one cell and the next. Later years
    come first, since a joined year needs the next year's plus group.
    """
    for row in reversed(range(len(plan.catch))):
        starts = [(row, column) for column in np.flatnonzero(plan.roles[row] == Role.START).tolist()]
        for place in starts:
            if plan.is_averaged(place):
                yield place, _mean(plan, done, operator, int(plan.mean_row[place]))
            elif not plan.is_joined(place):
                yield place, Period(plan.start_f[place], math.nan)
        next_year = done.get((row + 1, plan.oldest_true_column + 1))  # its plus group
        if row in plan.joined_rows and next_year and next_year.n > 0:
            joined = _join(plan, operator, row, next_year)._replace(n=math.nan)
            for place in filter(plan.is_joined, reversed(starts)):
                f = joined.f * plan.alpha if plan.is_plus_group(place) else joined.f
                yield place, joined._replace(f=f)
                joined = joined._replace(iterations=0, restarts=0)  # They count for the first of the two cells only.


def _mean(plan: Plan, done: dict[Place, Period], operator: Operator, row: int) -> Period:
    """The oldest age's F in this year, as the mean of the calculator's own Fs at the ages below it."""
    younger = [done[row, column].f if (row, column) in done else math.nan for column in plan.columns_to_average(row)]
    if not all(f >= 0 for f in younger):
        return Period(math.nan, math.nan, failure="a younger age has no F to average", remedy="gave up")
    return Period(operator.mean(younger), math.nan)


def _join(plan: Plan, operator: Operator, row: int, next_year: Period) -> Period:
    """F of the age below the plus group, from the calculator's own count of next year's plus group."""
    younger_catch, plus_catch = plan.catch[row, -2:]
    m, plus_m = plan.m[row, -2:]
    if plan.alpha == 1 and m == plus_m:
        # Two classes with the same rates are one cohort, which is a job that the listing knows.
        operator.resume(next_year.n, next_year.f, m)
        return operator.back(younger_catch + plus_catch, m)
    f = float(solve_plus_group(plus_catch, younger_catch, next_year.n, m, plan.alpha, plus_m=plus_m).f)
    return Period(
        f,
        math.nan,
        failure="the listing cannot solve two classes with different rates",
        remedy="keyed in Restrepo and Legault's F from numpy",
        is_keyed_in=True,
    )
