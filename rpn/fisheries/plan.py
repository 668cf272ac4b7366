"""Deciding how each cell of the catches gets its F and N, once for both the calculator and the reference.

A cell is one age in one year. A cohort runs down a diagonal of the table, and is rebuilt from its last cell backwards.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.arrays import Floats, Mask
from rpn.fisheries.files import Table
from rpn.fisheries.files.table import Name
from rpn.fisheries.limits import ALPHAS
from rpn.fisheries.rates import OLDEST_F, SELECTIVITY, TERMINAL_F, AssumptionError, M, MeanOfYoungerAges, Rate

Place = tuple[int, int]  # row and column
Places = tuple[int, NDArray[np.intp]]  # a row and some of its columns
NO_MEAN = -1


class Role(IntEnum):
    """How a cell gets its F and N, or why it gets none. The code relies on this order: the first two have an answer."""

    START = 0  # F is assumed, and N follows from the cell's own catch
    BACK = 1  # F and N follow from the cohort's next period
    NO_CATCH_LEFT = 2  # no catch here or later in the cohort, so nothing says how many fish there were
    MISSING = 3
    CUT_OFF = 4  # needs a missing catch


@dataclass(frozen=True)
class Assumptions:
    """What the user assumes for one run."""

    m: Rate
    terminal_f: Rate  # in the last year, and at the oldest true age unless `oldest_f` is given
    oldest_f: Rate | MeanOfYoungerAges | None = None
    complete: bool = False  # no fish survive a cohort's last period
    plus_group: bool | None = None  # None leaves it to the file
    alpha: float | None = None  # the plus group's F over the next age's; with it, the plus group is followed back
    selectivity: Rate | None = None  # multiplies the terminal F, age by age


@dataclass(frozen=True)
class Plan:
    """The catches, with each cell's role and assumed rates. Each array has the shape of the catches."""

    catches: Table
    assumptions: Assumptions
    m: Floats
    start_f: Floats  # the terminal F of the cell's cohort
    mean_year: NDArray[np.intp]  # with --oldest-f mean, the row whose mean F replaces `start_f`; else NO_MEAN
    roles: NDArray[np.int8]
    plus_group: bool
    joined: tuple[int, ...]  # the rows, last first, whose two oldest classes get their F from next year's plus group

    @property
    def catch(self) -> Floats:
        return self.catches.values

    @property
    def known(self) -> Mask:
        """The cells that get an F and an N."""
        return self.roles <= Role.BACK

    @property
    def true_ages(self) -> int:
        ages = len(self.catch[0])
        return ages - 1 if self.plus_group else ages

    @property
    def alpha(self) -> float:
        return self.assumptions.alpha or 1

    def age_label(self, column: int) -> str:
        """A column's age as tables and figures show it, with a + for the plus group."""
        return f"{self.catches.age(column)}{'+' if column == self.true_ages else ''}"

    def timeline(self) -> tuple[str, list[Name]]:
        """The catches' timeline, with a + for the plus group if it runs along the ages."""
        axis, names = self.catches.timeline()
        return axis, [*names] if axis == "year" else [*names[:-1], self.age_label(len(names) - 1)]

    def is_joined(self, place: Place) -> bool:
        """Whether the cell is one of the two oldest classes, in a year whose F comes from next year's plus group."""
        return place[1] >= self.true_ages - 1 and place[0] in self.joined

    def is_averaged(self, place: Place) -> bool:
        """Whether the cell's F is a mean over younger ages."""
        return int(self.roles[place]) == Role.START and int(self.mean_year[place]) != NO_MEAN

    def is_assumed(self, place: Place) -> bool:
        """Whether the cell's F is the user's guess."""
        return int(self.roles[place]) == Role.START and not self.is_joined(place) and not self.is_averaged(place)

    def is_last(self, place: Place) -> bool:
        """Whether the table ends here for this cell's cohort."""
        return place[1] >= self.true_ages - 1 or (place[0] == len(self.catch) - 1 and not self.catches.one_cohort)

    def averaged(self, row: int) -> list[int]:
        """The columns over which this year's mean F is taken: those below the oldest true age that have an F."""
        rule, oldest = self.assumptions.oldest_f, self.true_ages - 1
        if not isinstance(rule, MeanOfYoungerAges):
            return []
        return [column for column in range(oldest - rule.ages, oldest) if self.roles[row, column] <= Role.BACK]

    def means(self, row: int) -> Iterator[tuple[Place, tuple[int, list[int]]]]:
        """Each cell of this row whose F is a mean, with the row and the columns that it is the mean of."""
        for column in np.flatnonzero((self.roles[row] == Role.START) & (self.mean_year[row] != NO_MEAN)).tolist():
            year = int(self.mean_year[row, column])
            yield (row, column), (year, self.averaged(year))

    def backwards(self) -> Iterator[tuple[Places, Places]]:
        """The cells that are rebuilt, a period at a time from the last, each with the same cohorts' next cells."""
        if self.catches.one_cohort:
            for column in np.flatnonzero(self.roles[0] == Role.BACK)[::-1, np.newaxis]:
                yield (0, column), (0, column + 1)
        else:
            for row in reversed(range(len(self.catch) - 1)):
                columns = np.flatnonzero(self.roles[row] == Role.BACK)
                yield (row, columns), (row + 1, columns + 1)

    def earlier(self, place: Place) -> Iterator[Place]:
        """The same cohort's earlier cells that are rebuilt from this one, the nearest first."""
        row, column = place
        while True:
            row, column = row - _rows_per_period(self.catches), column - 1
            if row < 0 or column < 0 or self.roles[row, column] != Role.BACK:
                return
            yield row, column


def make_plan(catches: Table, assumptions: Assumptions) -> Plan:
    """Give each cell its role and its rates. Raises AssumptionError if the assumptions do not fit the catches."""
    plus_group = has_plus_group(catches, assumptions.plus_group, assumptions.alpha)
    _check_plus_group(catches, assumptions, plus_group)
    catch = catches.values
    start_f = _edge_f(catches, assumptions, plus_group)
    roles = np.select([np.isnan(catch), catch == 0], [Role.MISSING, Role.NO_CATCH_LEFT], Role.START).astype(np.int8)
    joined = _join_plus_group(roles) if assumptions.alpha is not None else ()
    m, mean_year = M.spread(assumptions.m, catches), np.full(catch.shape, NO_MEAN)
    plan = Plan(catches, assumptions, m, start_f, mean_year, roles, plus_group, joined)
    _set_roles_from_later_periods(plan)
    if isinstance(assumptions.oldest_f, MeanOfYoungerAges):
        _set_mean_years(plan, assumptions.oldest_f)
    for values in (start_f, mean_year):
        _copy_down_cohorts(plan, values)
    needs_m = plan.known
    needs_m[[*joined], -2:] = True
    M.check(plan.m, needs_m, catches)
    flag = TERMINAL_F.flag if assumptions.selectivity is None else f"{TERMINAL_F.flag} times {SELECTIVITY.flag}"
    TERMINAL_F._replace(flag=flag).check(start_f, (roles == Role.START) & (mean_year == NO_MEAN), catches)
    return plan


def _rows_per_period(catches: Table) -> int:
    return 0 if catches.one_cohort else 1


def _neighbours(plan: Plan) -> Iterator[tuple[tuple[slice, int], tuple[slice, int]]]:
    """From the oldest true age down: the cells of an age that have a next period, and the cells of that period."""
    shift, years = _rows_per_period(plan.catches), len(plan.catch)
    for column in reversed(range(plan.true_ages - 1)):
        yield (slice(years - shift), column), (slice(shift, years), column + 1)


def _set_roles_from_later_periods(plan: Plan) -> None:
    """Mark each cell as rebuilt from its next period, or as cut off by a gap. Before only zeros, it keeps its role."""
    for cells, next_cells in _neighbours(plan):
        own, later = plan.roles[cells], plan.roles[next_cells]
        plan.roles[cells] = np.select(
            [own == Role.MISSING, later >= Role.MISSING, later == Role.NO_CATCH_LEFT],
            [own, Role.CUT_OFF, own],
            Role.BACK,
        )


def _copy_down_cohorts(plan: Plan, values: Floats | NDArray[np.intp]) -> None:
    """Copy each cohort's last value to its other cells, as one that ends in zero catches starts at one of those."""
    for cells, next_cells in _neighbours(plan):
        values[cells] = values[next_cells]


def _set_mean_years(plan: Plan, rule: MeanOfYoungerAges) -> None:
    """Mark the years before the last in which there is a mean F above zero. The others keep the terminal F."""
    oldest = plan.true_ages - 1
    if plan.assumptions.alpha is not None:
        raise AssumptionError("--alpha gives the oldest true age its F, and cannot go with --oldest-f mean")
    if rule.ages > oldest:
        below = f"{plan.catches.name} has only {oldest} below its oldest true age"
        raise AssumptionError(f"--oldest-f: mean:{rule.ages} needs that many ages, and {below}")
    for row in range(len(plan.catch) - 1):
        if plan.catch[row, plan.averaged(row)].any():
            plan.mean_year[row, oldest:] = row


def has_plus_group(catches: Table, flag: bool | None, alpha: float | None) -> bool:
    """Whether the last age is a plus group: --alpha says so, or else --plus-group does, or else its label."""
    return alpha is not None or (catches.plus_group if flag is None else flag)


def _check_plus_group(catches: Table, assumptions: Assumptions, plus_group: bool) -> None:
    alpha = assumptions.alpha
    if alpha is not None:
        if not ALPHAS[0] <= alpha <= ALPHAS[1]:
            raise AssumptionError(
                f"--alpha: the ratio of two Fs must be from {ALPHAS[0]} to {ALPHAS[1]}, not {alpha:g}"
            )
        if assumptions.plus_group is False:
            raise AssumptionError("--alpha is about a plus group, and cannot go with --no-plus-group")
        if assumptions.complete:
            raise AssumptionError("--alpha follows survivors into the plus group, and --complete says there are none")
        if catches.one_cohort:
            raise AssumptionError(f"--alpha needs a table of years by ages, and {catches.name} is one cohort")
    if plus_group and catches.values.shape[1] < 2:
        raise AssumptionError(f"{catches.name}: a plus group needs an age below it, and there is only one age")


def _edge_f(catches: Table, assumptions: Assumptions, plus_group: bool) -> Floats:
    """The assumed F in the last row, at the oldest true age and in the plus group."""
    factors = [(TERMINAL_F, assumptions.terminal_f)]
    if assumptions.selectivity is not None:
        factors.append((SELECTIVITY, assumptions.selectivity))
    f, plus_group_has_its_own = np.ones(catches.values.shape), False
    for quantity, rate in factors:
        values = quantity.spread(rate, catches, last_optional=plus_group)
        if plus_group and np.isnan(values[-1, -1]):
            values[-1, -1] = values[-1, -2]
        elif not isinstance(rate, float | int):
            plus_group_has_its_own = True
        f *= values
    if assumptions.oldest_f is not None:
        _set_oldest_f(f, catches, assumptions, column=len(f[0]) - (2 if plus_group else 1))
    if plus_group:
        # The plus group follows the age below it, except in the last year if the user gave it an F of its own.
        rows = slice(-1) if plus_group_has_its_own else slice(None)
        f[rows, -1] = f[rows, -2] * (assumptions.alpha or 1)
    return f


def _set_oldest_f(f: Floats, catches: Table, assumptions: Assumptions, column: int) -> None:
    """Put the values of --oldest-f in the oldest true age's column. One value for all years leaves out the last."""
    oldest_f = assumptions.oldest_f
    if catches.one_cohort:
        raise AssumptionError(f"--oldest-f needs a table of years by ages, and {catches.name} is one cohort")
    if oldest_f is None or isinstance(oldest_f, MeanOfYoungerAges):
        return
    by_year = OLDEST_F.spread(oldest_f, catches, last_optional=True)
    needed = np.zeros(f.shape, dtype=bool)
    needed[:-1, column] = catches.values[:-1, column] > 0
    OLDEST_F.check(by_year, needed, catches)
    f[:-1, column] = by_year[:-1, column]
    last = by_year[-1, column]
    if isinstance(oldest_f, float | int) or np.isnan(last):
        return
    if not isinstance(assumptions.terminal_f, float | int) and not np.isclose(last, f[-1, column], rtol=1e-12, atol=0):
        cell = catches.cell_name(len(f) - 1, column)
        raise AssumptionError(f"--terminal-f gives {cell} an F of {f[-1, column]:g}, and --oldest-f {last:g}")
    f[-1, column] = last


def _join_plus_group(roles: NDArray[np.int8]) -> tuple[int, ...]:
    """The rows, last first, whose two oldest classes are solved from next year's plus group.

    Where a missing catch prevents that, their roles are changed to CUT_OFF.
    """
    joined = []
    for row in reversed(range(len(roles) - 1)):
        pair, later = roles[row, -2:], roles[row + 1, -1]
        if later >= Role.MISSING or (later == Role.START and Role.MISSING in pair):
            pair[pair != Role.MISSING] = Role.CUT_OFF
        elif later == Role.START and Role.START in pair:
            joined.append(row)
    return tuple(joined)
