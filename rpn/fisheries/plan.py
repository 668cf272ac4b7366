"""Deciding how each cell of the catches gets its F and N, once for both the calculator and the reference.

A cell is one age in one year. A cohort runs down a diagonal of the table, and is rebuilt from its last cell backwards.

The last age may be a plus group, which holds all older fish too. The other ages are true ages. Given α, the ratio of
the plus group's F to that of the oldest true age, the two are solved together from next year's plus group, which their
survivors make up. Such a year is called joined.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.arrays import Floats, Mask
from rpn.fisheries.files import Table
from rpn.fisheries.files.table import Name
from rpn.fisheries.limits import ALPHA_RANGE
from rpn.fisheries.rates import OLDEST_F, SELECTIVITY, TERMINAL_F, AssumptionError, M, MeanOfYoungerAges, Rate

Place = tuple[int, int]  # row and column
NO_MEAN = -1


class CellsInRow(NamedTuple):
    """Some cells of one row. Like a `Place`, this can index an array."""

    row: int
    columns: NDArray[np.intp] | list[int]


class Role(IntEnum):
    """How a cell gets its F and N, or why it gets none.

    The code relies on this order: the first two have an answer, and the last two lack one for want of a catch.
    """

    START = 0  # F is assumed, and N follows from the cell's own catch
    BACK = 1  # F and N follow from the cohort's next period
    NO_CATCH_LEFT = 2  # no catch here or later in the cohort, so nothing says how many fish there were
    MISSING = 3  # its own catch is missing
    CUT_OFF = 4  # it would follow from a cell whose catch is missing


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
    mean_row: NDArray[np.intp]  # with --oldest-f mean, the row whose mean F replaces `start_f`; else NO_MEAN
    roles: NDArray[np.int8]
    plus_group: bool
    joined_rows: tuple[int, ...]  # those of the joined years, the last first

    @property
    def catch(self) -> Floats:
        return self.catches.values

    @property
    def has_answer(self) -> Mask:
        """The cells that get an F and an N."""
        return self.roles <= Role.BACK

    @property
    def wants_a_catch(self) -> Mask:
        """The cells that get no answer because their own catch, or a later one, is missing."""
        return self.roles >= Role.MISSING

    @property
    def true_age_count(self) -> int:
        ages = len(self.catch[0])
        return ages - 1 if self.plus_group else ages

    @property
    def oldest_true_column(self) -> int:
        return self.true_age_count - 1

    @property
    def alpha(self) -> float:
        """The plus group's F over that of the age below it. Unless the user gives it, the two Fs are equal."""
        return 1 if self.assumptions.alpha is None else self.assumptions.alpha

    def age_label(self, column: int) -> str:
        """A column's age as tables and figures show it, with a + for the plus group."""
        return f"{self.catches.age(column)}{'+' if column == self.true_age_count else ''}"

    def timeline(self) -> tuple[str, list[Name]]:
        """The catches' timeline, with a + for the plus group if it runs along the ages."""
        axis, names = self.catches.timeline()
        if axis == "year":
            return axis, [*names]
        return axis, [*names[:-1], self.age_label(len(names) - 1)]

    def is_plus_group(self, place: Place) -> bool:
        _, column = place
        return column > self.oldest_true_column

    def is_joined(self, place: Place) -> bool:
        """Whether the cell is the plus group or the oldest true age, in a joined year."""
        row, column = place
        return column >= self.oldest_true_column and row in self.joined_rows

    def is_averaged(self, place: Place) -> bool:
        """Whether the cell's F is a mean over younger ages."""
        return int(self.roles[place]) == Role.START and int(self.mean_row[place]) != NO_MEAN

    def is_assumed(self, place: Place) -> bool:
        """Whether the cell's F is the user's guess."""
        return int(self.roles[place]) == Role.START and not self.is_joined(place) and not self.is_averaged(place)

    def is_last(self, place: Place) -> bool:
        """Whether the table ends here for this cell's cohort."""
        row, column = place
        is_last_year = row == len(self.catch) - 1 and not self.catches.one_cohort
        return is_last_year or column >= self.oldest_true_column

    def columns_to_average(self, row: int) -> list[int]:
        """The columns over which this year's mean F is taken: those below the oldest true age that have an F."""
        rule, oldest = self.assumptions.oldest_f, self.oldest_true_column
        if not isinstance(rule, MeanOfYoungerAges):
            return []
        return [column for column in range(oldest - rule.ages, oldest) if self.roles[row, column] <= Role.BACK]

    def averaged_cells(self, row: int) -> Iterator[tuple[Place, CellsInRow]]:
        """Each cell of this row whose F is a mean, with the cells that it is the mean of."""
        for column in np.flatnonzero((self.roles[row] == Role.START) & (self.mean_row[row] != NO_MEAN)).tolist():
            source = int(self.mean_row[row, column])
            yield (row, column), CellsInRow(source, self.columns_to_average(source))

    def steps_back(self) -> Iterator[tuple[CellsInRow, CellsInRow]]:
        """The cells that are rebuilt, a period at a time from the last, each with the same cohorts' next cells."""
        if self.catches.one_cohort:
            for column in reversed(np.flatnonzero(self.roles[0] == Role.BACK).tolist()):
                yield CellsInRow(0, [column]), CellsInRow(0, [column + 1])
        else:
            for row in reversed(range(len(self.catch) - 1)):
                columns = np.flatnonzero(self.roles[row] == Role.BACK)
                yield CellsInRow(row, columns), CellsInRow(row + 1, columns + 1)

    def earlier_cells(self, place: Place) -> Iterator[Place]:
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
    joined_rows = _join_plus_group(roles) if assumptions.alpha is not None else ()
    m, mean_row = M.per_cell(assumptions.m, catches), np.full(catch.shape, NO_MEAN)
    plan = Plan(catches, assumptions, m, start_f, mean_row, roles, plus_group, joined_rows)
    _set_roles_from_later_periods(plan)
    if isinstance(assumptions.oldest_f, MeanOfYoungerAges):
        _set_mean_rows(plan, assumptions.oldest_f)
    for values in (start_f, mean_row):
        _copy_back_along_cohorts(plan, values)
    needs_m = plan.has_answer
    needs_m[[*joined_rows], -2:] = True  # A joined year uses the M of both its classes, even if one has no catch.
    M.check(plan.m, needs_m, catches)
    flag = TERMINAL_F.flag if assumptions.selectivity is None else f"{TERMINAL_F.flag} times {SELECTIVITY.flag}"
    needs_start_f = (roles == Role.START) & (mean_row == NO_MEAN)
    TERMINAL_F._replace(flag=flag).check(start_f, needs_start_f, catches)
    return plan


def _rows_per_period(catches: Table) -> int:
    """How many rows down a cohort's next period lies. One cohort is held as a single row."""
    return 0 if catches.one_cohort else 1


def _successive_ages(plan: Plan) -> Iterator[tuple[tuple[slice, int], tuple[slice, int]]]:
    """From the oldest true age down: the cells of an age that have a next period, and the cells of that period."""
    shift, years = _rows_per_period(plan.catches), len(plan.catch)
    for column in reversed(range(plan.oldest_true_column)):
        yield (slice(years - shift), column), (slice(shift, years), column + 1)


def _set_roles_from_later_periods(plan: Plan) -> None:
    """Mark each cell as rebuilt from its next period, or as cut off by a missing catch.

    A cell keeps the role that its own catch gave it if that catch is missing, or if all the later ones are zero.
    """
    for cells, next_cells in _successive_ages(plan):
        own, later = plan.roles[cells], plan.roles[next_cells]
        plan.roles[cells] = np.select(
            [own == Role.MISSING, later >= Role.MISSING, later == Role.NO_CATCH_LEFT],
            [own, Role.CUT_OFF, own],
            Role.BACK,
        )


def _copy_back_along_cohorts(plan: Plan, values: Floats | NDArray[np.intp]) -> None:
    """Copy each cohort's last value to its earlier cells. If its last catches are zero, it starts at one of those."""
    for cells, next_cells in _successive_ages(plan):
        values[cells] = values[next_cells]


def _set_mean_rows(plan: Plan, rule: MeanOfYoungerAges) -> None:
    """Mark the years before the last in which there is a mean F above zero. The others keep the terminal F."""
    oldest = plan.oldest_true_column
    if plan.assumptions.alpha is not None:
        raise AssumptionError("--alpha gives the oldest true age its F, and cannot go with --oldest-f mean")
    if rule.ages > oldest:
        below = f"{plan.catches.name} has only {oldest} below its oldest true age"
        raise AssumptionError(f"--oldest-f: mean:{rule.ages} needs that many ages, and {below}")
    for row in range(len(plan.catch) - 1):
        if plan.catch[row, plan.columns_to_average(row)].any():
            plan.mean_row[row, oldest:] = row


def has_plus_group(catches: Table, flag: bool | None, alpha: float | None) -> bool:
    """Whether the last age is a plus group: --alpha says so, or else --plus-group does, or else its label."""
    return alpha is not None or (catches.plus_group if flag is None else flag)


def _check_plus_group(catches: Table, assumptions: Assumptions, plus_group: bool) -> None:
    alpha = assumptions.alpha
    if alpha is not None:
        if not ALPHA_RANGE.includes(alpha):
            raise AssumptionError(
                f"--alpha: the ratio of two Fs must be from {ALPHA_RANGE.least} to {ALPHA_RANGE.most}, not {alpha:g}"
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
    """The assumed F of each cell. Only the edges count: the last row, the oldest true age and the plus group."""
    factors = [(TERMINAL_F, assumptions.terminal_f)]
    if assumptions.selectivity is not None:
        factors.append((SELECTIVITY, assumptions.selectivity))
    f, plus_group_has_its_own = np.ones(catches.values.shape), False
    for quantity, rate in factors:
        values = quantity.per_cell(rate, catches, last_optional=plus_group)
        if plus_group and np.isnan(values[-1, -1]):  # The user gave the plus group no value.
            values[-1, -1] = values[-1, -2]
        elif not isinstance(rate, float | int):
            plus_group_has_its_own = True
        f *= values
    if assumptions.oldest_f is not None:
        _set_oldest_f(f, catches, assumptions, column=len(f[0]) - (2 if plus_group else 1))
    if plus_group:
        # The plus group follows the age below it, except in the last year if the user gave it an F of its own.
        rows = slice(-1) if plus_group_has_its_own else slice(None)
        alpha = 1 if assumptions.alpha is None else assumptions.alpha
        f[rows, -1] = f[rows, -2] * alpha
    return f


def _set_oldest_f(f: Floats, catches: Table, assumptions: Assumptions, column: int) -> None:
    """Put the values of --oldest-f in the oldest true age's column.

    The last year keeps its terminal F, unless a list or a file gives that year a value too.
    """
    oldest_f = assumptions.oldest_f
    if catches.one_cohort:
        raise AssumptionError(f"--oldest-f needs a table of years by ages, and {catches.name} is one cohort")
    if oldest_f is None or isinstance(oldest_f, MeanOfYoungerAges):
        return
    by_year = OLDEST_F.per_cell(oldest_f, catches, last_optional=True)
    needed = np.zeros(f.shape, dtype=bool)
    needed[:-1, column] = catches.values[:-1, column] > 0
    OLDEST_F.check(by_year, needed, catches)
    f[:-1, column] = by_year[:-1, column]
    last = by_year[-1, column]
    if isinstance(oldest_f, float | int) or np.isnan(last):
        return
    terminal_f_is_by_age = not isinstance(assumptions.terminal_f, float | int)
    if terminal_f_is_by_age and not np.isclose(last, f[-1, column], rtol=1e-12, atol=0):
        cell = catches.cell_name(len(f) - 1, column)
        raise AssumptionError(f"--terminal-f gives {cell} an F of {f[-1, column]:g}, and --oldest-f {last:g}")
    f[-1, column] = last


def _join_plus_group(roles: NDArray[np.int8]) -> tuple[int, ...]:
    """Find the rows of the joined years, the last first.

    Where a missing catch keeps a year from being joined, this changes the roles of its two oldest classes to CUT_OFF.
    """
    joined = []
    for row in reversed(range(len(roles) - 1)):
        pair, later = roles[row, -2:], roles[row + 1, -1]
        if later >= Role.MISSING or (later == Role.START and Role.MISSING in pair):
            pair[pair != Role.MISSING] = Role.CUT_OFF
        elif later == Role.START and Role.START in pair:
            joined.append(row)
    return tuple(joined)
