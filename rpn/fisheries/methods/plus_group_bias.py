"""Hiramatsu's account of how errors in ageing build up as a plus group is rebuilt. Equation numbers are the paper's."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files import Table
from rpn.fisheries.methods.arrays import floats, mean_survival
from rpn.fisheries.methods.plus_group import PlusGroupYear
from rpn.fisheries.methods.pope import pope_n

_MOST_ROUNDS = 200
_SETTLED = 1e-12


class YearCheck(NamedTuple):
    """A year's `catch_ratio`, R, and what the final plus group holds of the fish that joined it as that year ended."""

    year: int | str | None
    ratio: float
    suspect: bool | None
    final_age: int | str
    share: float
    n: float


class Diagnosis(NamedTuple):
    """The signs of wrong ages in one table of catches."""

    rows: list[YearCheck]  # the first has no year: it is for the fish that were in the plus group from the start
    threshold: float  # A year is suspect if its R is above this.
    verdict: str
    notes: list[str]


def split_by_catches(
    plus_catch: ArrayLike, younger_catch: ArrayLike, survivors: ArrayLike, m: ArrayLike, alpha: ArrayLike = 1.0
) -> PlusGroupYear:
    """One year back by equations 4 and 5: Pope's total, shared in proportion to the catches.

    This is an expansion about α = 1, and NaN where it does not settle. `solve_plus_group` gives the exact answer.
    """
    plus_catch, younger_catch, survivors, m, alpha = floats(plus_catch, younger_catch, survivors, m, alpha)
    total = pope_n(plus_catch + younger_catch, survivors, m)
    beta = np.ones(total.shape)  # fish per catch at the younger age, over fish per catch in the plus group
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(_MOST_ROUNDS):
            fish_per_catch = total / (plus_catch + beta * younger_catch)
            f = -np.log1p(-np.exp(m / 2) / (beta * fish_per_catch))
            previous, beta = beta, 1 + (1 - f / 2) * (alpha - 1)
            if not np.any(np.abs(beta - previous) > _SETTLED):
                break
        settled = np.abs(beta - previous) <= _SETTLED
        f = np.where(settled, f, np.nan)[()]  # `[()]` gives a number, not an array, where the inputs were numbers
        fish_per_catch = np.where(settled, fish_per_catch, np.nan)
        return PlusGroupYear(f, fish_per_catch * beta * younger_catch, fish_per_catch * plus_catch)


def carry_over(f: ArrayLike, m: ArrayLike) -> Floats:
    """ρ of equation 11: the share of a year's estimate that comes from the next year's, and not from the catch."""
    f, m = floats(f, m)
    return 1 - f * mean_survival(f + m) * np.exp(m / 2)


def bias_ratio(f: ArrayLike, m: ArrayLike, error: ArrayLike, years: ArrayLike) -> Floats:
    """Estimate / true for the plus group so many years back (equation 10), with α = 1 and a steady F.

    Every year, `error` times the plus group's true catch is wrongly moved into it from the age below.
    """
    rho, error, years = floats(carry_over(f, m), error, years)
    growth = rho * (1 + error)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # With q for the growth, the series is 1 + q + … + q^(years − 1). Its usual closed form is 0/0 at q = 1 and
        # loses its digits close by, so expm1 is used wherever q has a logarithm.
        by_expm1 = np.expm1(years * np.log(growth)) / (growth - 1)
        series = np.where(growth > 0, by_expm1, (1 - growth**years) / (1 - growth))
        return 1 + error * np.where(growth == 1, years, series)


def bias_limit(f: ArrayLike, m: ArrayLike, error: ArrayLike) -> Floats:
    """The value at which `bias_ratio` levels off, or infinity where it never does."""
    rho, error = floats(carry_over(f, m), error)
    growth = rho * (1 + error)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(error == 0, 1.0, np.where(np.abs(growth) >= 1, np.inf, 1 + error / (1 - growth)))


def catch_ratio(plus_catch: ArrayLike, younger_catch: ArrayLike) -> Floats:
    """R, the plus group's share of the two classes' catch. NaN where neither was caught."""
    plus_catch, younger_catch = floats(plus_catch, younger_catch)
    with np.errstate(invalid="ignore"):
        return plus_catch / (plus_catch + younger_catch)


def is_suspect(ratio: ArrayLike, m: ArrayLike) -> NDArray[np.bool_]:
    """R > e^−M (equation 13): such a year makes the plus group larger going back, even before its catch is added."""
    ratio, m = floats(ratio, m)
    return ratio > np.exp(-m)


def implied_ages(ratios: ArrayLike) -> Floats:
    """Each age's share of the plus group, youngest first, after a run of years with these R and α = 1.

    There is one more share than years: the last is of the fish that were in the plus group from the start.
    """
    latest_first = np.asarray(ratios, dtype=float)[::-1]
    at_least_this_old = np.concatenate([[1], np.cumprod(latest_first)])
    return np.asarray(at_least_this_old * np.concatenate([1 - latest_first, [1]]))


def diagnose(catches: Table, m: float, final_n: float) -> Diagnosis:
    """The signs of wrong ages in catches whose last age is a plus group, of which `final_n` fish are left."""
    ratios = catch_ratio(catches.values[:, -1], catches.values[:, -2])
    original_share, *shares = implied_ages(ratios)[::-1]
    plus_age = catches.ages[-1]
    # The fish that were in the plus group from the start are at least this old by the end.
    oldest = len(ratios) + (plus_age if isinstance(plus_age, int) else 0)
    rows = [YearCheck(None, np.nan, None, f"{oldest}+", original_share, original_share * final_n)]
    for years_gone, (year, ratio, share) in enumerate(zip(catches.years, ratios, shares, strict=True), 1):
        suspect = None if np.isnan(ratio) else bool(is_suspect(ratio, m))
        rows.append(YearCheck(year, ratio, suspect, oldest - years_gone, share, share * final_n))
    threshold = float(np.exp(-m))
    verdict = f"R is above e^−M = {threshold:.3f} in {is_suspect(ratios, m).sum()} of {len(ratios)} years."
    notes = [*catches.notes]
    if not catches.plus_group:
        notes.append(f"The file marks no plus group; its last age, {plus_age}, is taken as one.")
    if gaps := [str(row.year) for row in rows[1:] if row.suspect is None]:
        notes.append(f"There is no R for {', '.join(gaps)}: a catch is missing, or both are zero.")
    return Diagnosis(rows, threshold, verdict, notes)


def still_alive(n: float, f: ArrayLike, m: ArrayLike) -> float:
    """What is left of the first year's plus group after the years whose F are given (equation 14)."""
    f, m = floats(f, m)
    return float(n * np.exp(-np.sum(f + m)))
