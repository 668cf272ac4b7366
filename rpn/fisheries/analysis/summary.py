"""A stock year by year: recruits, Fbar, biomass and spawning biomass."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rpn.fisheries.analysis.narrowing import label_range
from rpn.fisheries.analysis.notes import name_cells
from rpn.fisheries.arrays import Estimates, Floats, Mask
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.rates import MATURITY, WEIGHT, AssumptionError, Quantity, Rate
from rpn.text import count


class Summary(NamedTuple):
    """A value for each year. It is NaN where an input is not given, or a cell that it needs cannot be rebuilt."""

    recruits: Floats  # N at the youngest age
    fbar: Floats  # the mean F over the ages that the user chose
    biomass: Floats  # as the year starts
    ssb: Floats  # spawning stock biomass


@dataclass(frozen=True)
class Summariser:
    """The ages, weights and maturity of a summary, checked against the catches."""

    plan: Plan
    fbar_columns: range | None
    weights: Floats | None
    maturity: Floats | None

    @property
    def titles(self) -> dict[str, str]:
        """The fields of a Summary that the inputs allow, each with its title."""
        titles = {"recruits": f"Recruits (age {self.plan.age_label(0)})"}
        if self.fbar_columns:
            first, last = (self.plan.age_label(self.fbar_columns[end]) for end in (0, -1))
            titles["fbar"] = f"Fbar (age {first})" if first == last else f"Fbar (ages {first}–{last})"
        if self.weights is not None:
            titles["biomass"] = "Biomass"
            if self.maturity is not None:
                titles["ssb"] = "Spawning biomass"
        return titles

    def of(self, estimates: Estimates) -> Summary:
        """The summary of these estimates, which may be the calculator's, Pope's or the truth."""
        f = np.where(self._after_last_catch, 0.0, estimates.f)
        unknown = np.full(len(f), np.nan)
        biomass, ssb = (unknown if each is None else self._total(estimates, each) for each in self._weights_per_fish)
        fbar = f[:, self.fbar_columns].mean(axis=1) if self.fbar_columns else unknown
        return Summary(estimates.n[:, 0], fbar, biomass, ssb)

    def notes(self, estimates: Estimates) -> list[str]:
        notes = []
        if self.maturity is not None and self.weights is None:
            notes.append("Spawning biomass needs --weights as well as --maturity.")
        for quantity, values in (WEIGHT, self.weights), (MATURITY, self.maturity):
            if values is not None and (gaps := np.argwhere(np.isnan(values) & self.plan.has_answer).tolist()):
                cells = name_cells(self.plan.catches, gaps)
                notes.append(f"No {quantity.symbol} is given for {cells}, so any total that needs it is left empty.")
        if self.weights is not None and (
            weightless := np.argwhere((self.weights == 0) & self.plan.has_answer).tolist()
        ):
            notes.append(f"The weight is zero for {name_cells(self.plan.catches, weightless)}, which adds no biomass.")
        if self._after_last_catch.any() and (self.fbar_columns or self.weights is not None):
            note = "In the summary, cells after a cohort's last positive catch count as F = 0 and no fish."
            unseen = [self._is_mostly_unseen(estimates, each) for each in self._weights_per_fish if each is not None]
            if years := int(np.any(unseen, axis=0).sum()):
                note += f" In {count(years, 'year')} they hold most of a biomass, which is therefore left empty."
            notes.append(note)
        return notes

    @property
    def _after_last_catch(self) -> Mask:
        cells: Mask = self.plan.roles == Role.NO_CATCH_LEFT
        return cells

    @property
    def _weights_per_fish(self) -> tuple[Floats | None, Floats | None]:
        """What one fish adds to the biomass, and what it adds to the spawning biomass."""
        if self.weights is None or self.maturity is None:
            return self.weights, None
        return self.weights, np.where(self.maturity == 0, 0.0, self.weights * self.maturity)

    def _total(self, estimates: Estimates, per_fish: Floats) -> Floats:
        totals = np.where(self._after_last_catch | (per_fish == 0), 0.0, estimates.n * per_fish).sum(axis=1)
        return np.where(self._is_mostly_unseen(estimates, per_fish), np.nan, totals)

    def _is_mostly_unseen(self, estimates: Estimates, per_fish: Floats) -> Mask:
        """The years in which most of this total lies in cohorts that are never caught again, as after a closure.

        No catch tells how many such fish there are. The survivors of the year before give a rough idea.
        """
        unseen = self._after_last_catch
        n = np.nan_to_num(estimates.n)
        survival = np.exp(-np.nan_to_num(estimates.f) - np.nan_to_num(self.plan.m))
        for row in np.flatnonzero(unseen[1:].any(axis=1)) + 1:
            survivors = n[row - 1, :-1] * survival[row - 1, :-1]  # They are now a year older.
            n[row, 1:] = np.where(unseen[row, 1:], survivors, n[row, 1:])
        biomass = np.nan_to_num(n * per_fish)
        left_out, counted = biomass.sum(axis=1, where=unseen), biomass.sum(axis=1, where=~unseen)
        is_all_unseen = (counted == 0) & (unseen & (per_fish != 0)).any(axis=1)
        years: Mask = (left_out > counted) | is_all_unseen
        return years


def make_summariser(plan: Plan, fbar: str | None, weights: Rate | None, maturity: Rate | None) -> Summariser:
    """Check a summary's inputs against the catches. `fbar` is a range of ages, such as `2-4`."""
    catches = plan.catches
    if catches.one_cohort:
        raise AssumptionError(f"a summary needs a table of years by ages, and {catches.name} is one cohort")
    columns = None if fbar is None else label_range("--fbar", fbar, catches, "age")
    return Summariser(plan, columns, _by_cell(WEIGHT, weights, plan), _by_cell(MATURITY, maturity, plan))


def _by_cell(quantity: Quantity, rate: Rate | None, plan: Plan) -> Floats | None:
    """A weight or maturity for each cell. A gap empties its own year's total. Gaps in every year are refused."""
    if rate is None:
        return None
    values = quantity.per_cell(rate, plan.catches)
    gaps = np.isnan(values) & plan.has_answer
    has_a_whole_year = (plan.has_answer.any(axis=1) & ~gaps.any(axis=1)).any()
    needed = (plan.has_answer & ~gaps) if has_a_whole_year else plan.has_answer
    quantity.check(values, needed, plan.catches)
    return values
