"""A stock year by year: recruits, Fbar, biomass and spawning biomass; and its selectivity by age."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.plan import Plan, Role
from rpn.fisheries.rates import MATURITY, WEIGHT, AssumptionError, Rate
from rpn.text import quoted


class Summary(NamedTuple):
    """A value for each year. It is NaN where an input is not given, or a cell that it needs cannot be rebuilt."""

    recruits: Floats  # N at the youngest age
    fbar: Floats
    biomass: Floats  # as the year starts
    ssb: Floats


@dataclass(frozen=True)
class Summariser:
    """The ages, weights and maturity of a summary, checked against the catches."""

    plan: Plan
    fbar_columns: range | None
    weights: Floats | None
    maturity: Floats | None

    @property
    def fbar_ages(self) -> str:
        """The ages of Fbar as text, such as `2–4`; empty if none are chosen."""
        if not self.fbar_columns:
            return ""
        first, last = (self.plan.catches.ages[self.fbar_columns[end]] for end in (0, -1))
        return str(first) if first == last else f"{first}–{last}"

    def of(self, estimates: Estimates) -> Summary:
        f, n = self._with_zeros(estimates)
        unknown = np.full(len(n), np.nan)
        return Summary(
            estimates.n[:, 0],
            f[:, self.fbar_columns].mean(axis=1) if self.fbar_columns else unknown,
            unknown if self.weights is None else (n * self.weights).sum(axis=1),
            unknown if self.weights is None or self.maturity is None else self._ssb(n, self.weights, self.maturity),
        )

    def notes(self) -> list[str]:
        notes = []
        if self.maturity is not None and self.weights is None:
            notes.append("Spawning biomass needs --weights as well as --maturity.")
        if (self.plan.roles == Role.NO_CATCH_LEFT).any() and (self.fbar_columns or self.weights is not None):
            notes.append("In the summary, cells after a cohort's last positive catch count as F = 0 and no fish.")
        return notes

    def _with_zeros(self, estimates: Estimates) -> Estimates:
        return Estimates(*np.where(self.plan.roles == Role.NO_CATCH_LEFT, 0.0, estimates))

    @staticmethod
    def _ssb(n: Floats, weights: Floats, maturity: Floats) -> Floats:
        ssb: Floats = np.where(maturity == 0, 0.0, n * weights * maturity).sum(axis=1)
        return ssb


def summariser(plan: Plan, fbar: str | None, weights: Rate | None, maturity: Rate | None) -> Summariser:
    """Check a summary's inputs against the catches. `fbar` is a range of ages, such as `2-4`."""
    catches = plan.catches
    if catches.one_cohort:
        raise AssumptionError(f"a summary needs a table of years by ages, and {catches.name} is one cohort")
    by_cell: list[Floats | None] = []
    for quantity, rate in ((WEIGHT, weights), (MATURITY, maturity)):
        values = None if rate is None else quantity.spread(rate, catches)
        if values is not None:
            quantity.check(values, plan.known, catches)
            values[np.isnan(values) & (plan.roles == Role.NO_CATCH_LEFT)] = 0
        by_cell.append(values)
    return Summariser(plan, None if fbar is None else _columns(fbar, plan), *by_cell)


def _columns(text: str, plan: Plan) -> range:
    found = re.fullmatch(r"\s*([0-9]{1,4})(?:\s*(?:[-–:]|\.\.)\s*([0-9]{1,4}))?\+?\s*", text)
    if not found or int(found[1]) > int(found[2] or found[1]):
        raise AssumptionError(f"--fbar: {quoted(text)} is not a range of ages from younger to older, such as 2-4")
    first, last, ages = int(found[1]), int(found[2] or found[1]), plan.catches.ages
    if first not in ages or last not in ages:
        raise AssumptionError(f"--fbar: {plan.catches.name} has the ages {ages[0]} to {ages[-1]}, not {text.strip()}")
    return range(ages.index(first), ages.index(last) + 1)


def selectivity(f: Floats) -> Floats:
    """Each year's F at age over that year's largest. The last year is left out, as it only repeats the guess."""
    f = f[:-1] if len(f) > 1 else f
    with np.errstate(invalid="ignore"):
        relative: Floats = f / np.fmax.reduce(f, axis=1, keepdims=True)
    return relative
