"""What is to be done with each cell of the catches, settled once for the calculator and the reference alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files import Table
from rpn.fisheries.limits import ALPHAS
from rpn.fisheries.rates import OLDEST_F, TERMINAL_F, AssumptionError, M, Rate

Place = tuple[int, int]  # row and column
_Scalar = TypeVar("_Scalar", bound=np.generic)


class Role(IntEnum):
    START = 0  # F is assumed, and N follows from the cell's own catch
    BACK = 1  # F and N follow from the cohort's next period
    SPENT = 2  # no catch here or later in the cohort, so nothing says how many fish there were
    MISSING = 3
    CUT_OFF = 4  # needs a missing catch


@dataclass(frozen=True)
class Assumptions:
    m: Rate
    terminal_f: Rate  # in the last year, and at the oldest true age unless `oldest_f` is given
    oldest_f: Rate | None = None
    complete: bool = False  # no fish survive a cohort's last period
    plus_group: bool | None = None  # None leaves it to the file
    alpha: float | None = None  # the plus group's F over the next age's; with it, the plus group is followed back


@dataclass(frozen=True)
class Plan:
    """Each array has the shape of the catches."""

    catches: Table
    assumptions: Assumptions
    m: Floats
    start_f: Floats  # the terminal F of the cell's cohort
    roles: NDArray[np.int8]
    plus_group: bool
    joined: tuple[int, ...]  # the rows, last first, whose two oldest classes get their F from next year's plus group

    @property
    def catch(self) -> Floats:
        return self.catches.values

    @property
    def known(self) -> NDArray[np.bool_]:
        """The cells that get an F and an N."""
        return self.roles <= Role.BACK

    @property
    def true_ages(self) -> int:
        return int(self.catch.shape[1] - self.plus_group)

    @property
    def alpha(self) -> float:
        return self.assumptions.alpha or 1

    def is_joined(self, place: Place) -> bool:
        return place[1] >= self.true_ages - 1 and place[0] in self.joined

    def is_assumed(self, place: Place) -> bool:
        """Whether the cell's F is the user's guess."""
        return int(self.roles[place]) == Role.START and not self.is_joined(place)

    def is_last(self, place: Place) -> bool:
        """Whether the table ends here for this cell's cohort."""
        return place[1] >= self.true_ages - 1 or (place[0] == len(self.catch) - 1 and not self.catches.one_cohort)

    def later(self, values: NDArray[_Scalar], column: int, beyond: float = np.nan) -> NDArray[_Scalar]:
        """For each cell of a column, the value in its cohort's next period, or `beyond` where there is none."""
        found = np.full(len(values), beyond, dtype=values.dtype)
        if column + 1 < self.true_ages:
            following = values[self._rows_per_period :, column + 1]
            found[: len(following)] = following
        return found

    def earlier(self, place: Place) -> Iterator[Place]:
        """The cells that are rebuilt from this one, in their order."""
        row, column = place
        while (row := row - self._rows_per_period) >= 0 and (column := column - 1) >= 0:
            if self.roles[row, column] != Role.BACK:
                return
            yield row, column

    @property
    def _rows_per_period(self) -> int:
        return 0 if self.catches.one_cohort else 1


def make_plan(catches: Table, assumptions: Assumptions) -> Plan:
    plus_group = _has_plus_group(catches, assumptions)
    catch = catches.values
    edge_f = _edge_f(catches, assumptions, plus_group)
    roles = np.select([np.isnan(catch), catch == 0], [Role.MISSING, Role.SPENT], Role.START).astype(np.int8)
    joined = _join_plus_group(roles) if assumptions.alpha is not None else ()
    plan = Plan(catches, assumptions, M.spread(assumptions.m, catches), edge_f, roles, plus_group, joined)
    for column in reversed(range(plan.true_ages - 1)):
        later, own = plan.later(roles, column, Role.SPENT), roles[:, column]
        roles[:, column] = np.select(
            [own == Role.MISSING, later >= Role.MISSING, later == Role.SPENT], [own, Role.CUT_OFF, own], Role.BACK
        )
        inner = slice(None) if catches.one_cohort else slice(-1)
        edge_f[inner, column] = plan.later(edge_f, column)[inner]
    needs_m = plan.known
    needs_m[[*joined], -2:] = True
    M.check(plan.m, needs_m, catches)
    TERMINAL_F.check(edge_f, roles == Role.START, catches)
    return plan


def _has_plus_group(catches: Table, assumptions: Assumptions) -> bool:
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
    plus_group = alpha is not None or (catches.plus_group if assumptions.plus_group is None else assumptions.plus_group)
    if plus_group and catches.values.shape[1] < 2:
        raise AssumptionError(f"{catches.name}: a plus group needs an age below it, and there is only one age")
    return plus_group


def _edge_f(catches: Table, assumptions: Assumptions, plus_group: bool) -> Floats:
    """The assumed F in the last row, at the oldest true age and in the plus group."""
    f = TERMINAL_F.spread(assumptions.terminal_f, catches, last_optional=plus_group)
    by_age = not isinstance(assumptions.terminal_f, float | int)
    oldest = -1 - plus_group
    if assumptions.oldest_f is not None:
        if catches.one_cohort:
            raise AssumptionError(f"--oldest-f needs a table of years by ages, and {catches.name} is one cohort")
        by_year = OLDEST_F.spread(assumptions.oldest_f, catches, last_optional=True)
        needed = np.zeros(f.shape, dtype=bool)
        needed[:-1, oldest] = catches.values[:-1, oldest] > 0
        OLDEST_F.check(by_year, needed, catches)
        f[:-1, oldest] = by_year[:-1, oldest]
        corner = by_year[-1, oldest]
        if not isinstance(assumptions.oldest_f, float | int) and not np.isnan(corner):
            if by_age and corner != f[-1, oldest]:
                cell = catches.cell_name(len(f) - 1, f.shape[1] + oldest)
                raise AssumptionError(f"--terminal-f gives {cell} an F of {f[-1, oldest]:g}, and --oldest-f {corner:g}")
            f[-1, oldest] = corner
    if plus_group:
        own = f[-1, -1] if by_age else np.nan
        f[:, -1] = f[:, -2] * (assumptions.alpha or 1)
        if not np.isnan(own):
            f[-1, -1] = own
    return f


def _join_plus_group(roles: NDArray[np.int8]) -> tuple[int, ...]:
    """Follow the plus group back. It starts afresh after a year with no catch, but cannot cross a missing one."""
    joined = []
    for row in reversed(range(len(roles) - 1)):
        pair, later = roles[row, -2:], roles[row + 1, -1]
        if later >= Role.MISSING or (later == Role.START and Role.MISSING in pair):
            pair[pair != Role.MISSING] = Role.CUT_OFF
        elif later == Role.START and Role.START in pair:
            joined.append(row)
    return tuple(joined)
