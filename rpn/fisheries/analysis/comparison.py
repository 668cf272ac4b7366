"""The main job: the calculator's F and N for every cell, beside the reference's, and a verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.analysis.allowance import allowance
from rpn.fisheries.analysis.notes import cell_note, nothing_to_rebuild
from rpn.fisheries.arrays import Estimates
from rpn.fisheries.driving.operator import Operator, Period
from rpn.fisheries.driving.procedure import Procedure
from rpn.fisheries.driving.stock import drive
from rpn.fisheries.files.table import Name
from rpn.fisheries.limits import DEFAULT_TOLERANCE, TOLERANCE_RANGE
from rpn.fisheries.methods.pope import pope_f
from rpn.fisheries.plan import Place, Plan
from rpn.fisheries.rates import AssumptionError
from rpn.fisheries.reference.stock import AgeClass, rebuild
from rpn.text import count

if TYPE_CHECKING:
    from rpn.listing import Listing


class CellResult(NamedTuple):
    """One cell. The fields, in this order, are the columns of the CSV output; NaN and None are left empty."""

    year: Name | None
    age: Name | None
    catch: float
    f: float
    n: float
    f_reference: float
    n_reference: float
    operator: str  # what went wrong, and what the operator did about it
    f_difference: float
    n_difference: float  # relative
    iterations: int | None
    restarts: int | None
    agrees: bool | None
    note: str
    f_pope: float
    n_pope: float


@dataclass(frozen=True)
class Analysis:
    """One run of a listing through a plan, and its comparison with the reference."""

    plan: Plan
    listing: Listing
    procedure: Procedure
    tolerance: float
    periods: dict[Place, Period]

    @cached_property
    def calculator(self) -> Estimates:
        f, n = np.full((2, *self.plan.catch.shape), np.nan)
        for place, period in self.periods.items():
            f[place], n[place] = period.f, period.n
        return Estimates(f, n)

    @cached_property
    def reference(self) -> Estimates:
        return rebuild(self.plan)

    @cached_property
    def pope(self) -> Estimates:
        """Pope's approximation. Its cohorts start as the exact ones do, and any mean F is over its own Fs."""
        return rebuild(self.plan, pope_f, _popes_plus_group)

    @cached_property
    def difference(self) -> Estimates:
        return self.difference_from_reference(self.calculator)

    @cached_property
    def disagrees(self) -> NDArray[np.bool_]:
        """The cells where the calculator gave nothing, or is further off than the tolerance explains."""
        allowed = allowance(self.plan, self.reference, self.tolerance)
        is_close = (abs(self.difference.f) <= allowed.f) & (abs(self.difference.n) <= allowed.n)  # False for NaN
        return self.plan.has_answer & ~is_close

    @cached_property
    def interventions(self) -> dict[str, list[Place]]:
        """Each thing that the operator did, with the cells where it was done, by year and then by age."""
        found: dict[str, list[Place]] = {}
        for place in sorted(place for place, period in self.periods.items() if period.failure):
            found.setdefault(self.periods[place].intervention, []).append(place)
        return found

    @property
    def agrees(self) -> bool:
        return not self.disagrees.any()

    @property
    def keyed_in_count(self) -> int:
        """How many cells got an F that the calculator did not work out, apart from the user's guesses."""
        return sum(period.is_keyed_in for period in self.periods.values())

    @property
    def solved_count(self) -> int:
        """How many cells the calculator gave an answer for, apart from those whose F was keyed in for it."""
        return sum(period.n > 0 and not period.is_keyed_in for period in self.periods.values())

    @property
    def guessed_count(self) -> int:
        """How many of the solved cells have the user's guess as their F."""
        return sum(self.plan.is_assumed(place) and period.n > 0 for place, period in self.periods.items())

    @property
    def verdict(self) -> str:
        return " ".join(verdict_sentences([self]))

    def difference_from_reference(self, estimates: Estimates) -> Estimates:
        """The estimates less the reference's: absolute in F, and relative in N."""
        return Estimates(estimates.f - self.reference.f, estimates.n / self.reference.n - 1)

    def yearly(self, estimates: Estimates) -> Estimates:
        """Each year's mean F and total N, over the cells that can be rebuilt."""
        has_answer = self.plan.has_answer
        cell_counts = np.where(has_answer.any(axis=1), has_answer.sum(axis=1), np.nan)
        total_f, total_n = (values.sum(axis=1, where=has_answer) for values in estimates)
        return Estimates(total_f / cell_counts, np.where(has_answer.any(axis=1), total_n, np.nan))

    def trend(self, estimates: Estimates) -> Estimates:
        """The figures of `yearly`, for the years that can be compared with one another.

        A year that lacks more ages than most years do is left out, as it would look like a collapse of the stock.
        """
        gaps = self.plan.wants_a_catch.sum(axis=1)
        return Estimates(*np.where(gaps > np.median(gaps), np.nan, self.yearly(estimates)))

    @property
    def trend_has_every_age(self) -> bool:
        """Whether most years have every age rebuilt. If not, the totals of `trend` are of only some ages."""
        return bool(np.median(self.plan.wants_a_catch.sum(axis=1)) == 0)

    @property
    def yearly_effort(self) -> NDArray[np.int_]:
        """A row for each year, with its count of iterations and its count of restarts."""
        counts = np.zeros((len(self.plan.catch), 2), dtype=int)
        for (row, _), period in self.periods.items():
            counts[row] += period.iterations, period.restarts
        return counts

    def results(self) -> Iterator[tuple[Place, CellResult]]:
        """Each cell that the file lists, by year and then by age."""
        catches, has_answer = self.plan.catches, self.plan.has_answer
        columns = {"catch": catches.values}
        by_suffix = {
            "": self.calculator,
            "_reference": self.reference,
            "_difference": self.difference,
            "_pope": self.pope,
        }
        for suffix, (f, n) in by_suffix.items():
            columns |= {f"f{suffix}": f, f"n{suffix}": n}
        numbers = np.stack([*columns.values()], axis=-1)
        for row, column in np.argwhere(catches.listed).tolist():
            place = row, column
            period = self.periods.get(place)
            result = CellResult(
                year=catches.year(row, column),
                age=catches.age(column),
                **dict(zip(columns, numbers[place].tolist(), strict=True)),
                operator=period.intervention if period else "",
                iterations=period.iterations if period and self.procedure.estimate_step else None,
                restarts=period.restarts if period else None,
                agrees=not self.disagrees[place] if has_answer[place] else None,
                note=cell_note(self.plan, place, reached=period is not None),
            )
            yield place, result


def verdict_sentences(runs: Sequence[Analysis], label: Callable[[Analysis], str] = lambda _: "") -> tuple[str, str]:
    """Whether the calculator agrees with the reference, and how much of the work was its own. `label` names a run."""
    cells = count(sum(int(run.plan.has_answer.sum()) for run in runs), "cell")
    if len(runs) > 1:
        cells += f" of {len(runs)} runs"
    if wrong := [run for run in runs if not run.agrees]:
        # Cohorts are rebuilt backwards, so the first cell to go wrong is the last in the table.
        first = wrong[0].plan.catches.cell_name(*np.argwhere(wrong[0].disagrees)[-1])
        where = f"{first} with {label(wrong[0])}" if len(runs) > 1 else first
        wrong_cells = sum(run.disagrees.sum() for run in wrong)
        agreement = f"DISAGREED with the reference in {wrong_cells:,} of {cells}, first at {where}."
    else:
        f, n = np.max([run.difference.largest() for run in runs], axis=0)
        agreement = f"Agreed with the reference in {cells}: F to {f:.0e}, N to {n:.0e} (relative)."
    solved, guessed, keyed_in = np.sum(
        [(run.solved_count, run.guessed_count, run.keyed_in_count) for run in runs], axis=0
    ).tolist()
    work = f"The calculator solved {count(solved, 'cell')} ({guessed:,} from a guessed F)"
    return agreement, f"{work}; {keyed_in:,} {'was' if keyed_in == 1 else 'were'} keyed in for it."


def analyse(
    plan: Plan,
    listing: Listing,
    tolerance: float = DEFAULT_TOLERANCE,
    after_each_cell: Callable[[], None] = lambda: None,
) -> Analysis:
    """Run the listing on every cohort. `after_each_cell` can show progress."""
    finest, coarsest = TOLERANCE_RANGE
    if not finest <= tolerance <= coarsest:
        raise AssumptionError(f"--tolerance: must be from {finest:g} to {coarsest:g}, not {tolerance:g}")
    if not plan.has_answer.any():
        raise AssumptionError(f"{plan.catches.name}: {nothing_to_rebuild(plan)}")
    operator = Operator(listing, tolerance)
    return Analysis(plan, listing, operator.procedure, tolerance, drive(plan, operator, after_each_cell))


def _popes_plus_group(classes: tuple[AgeClass, AgeClass], survivors: float) -> tuple[list[float], list[float]]:
    """F and N of the two oldest classes, by Restrepo and Legault's equation 11, which takes the catch at mid-year."""
    catch, m, relative_f = np.array(classes).T
    f = relative_f * pope_f((catch / relative_f * np.exp(-m / 2)).sum(), survivors, 0)
    return f.tolist(), (catch * np.exp(m / 2) / -np.expm1(-f)).tolist()
