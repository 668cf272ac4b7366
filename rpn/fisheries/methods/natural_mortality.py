"""Gray's estimate of natural and fishing mortality together, from catches and an abundance index.

F is a selectivity by age times a level by year, M is one number, and the stock is k times the index. Two regressions
take turns until they agree: catch per index gives the pattern of F, and the index's decline along each cohort gives
the scale of F and, as its intercept, M. Equation numbers are the paper's.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rpn.errors import RpnError
from rpn.fisheries.arrays import Floats
from rpn.fisheries.methods.arrays import floats, numbers_from_catch

Regression = Literal["gm", "ordinary"]
REGRESSIONS: tuple[Regression, ...] = ("gm", "ordinary")

# Equation 2 takes (1 − e^−Z)/Z to be e^(−Z/2.25), which is within 2% for Z up to 1.6.
_DIVISOR = 2.25
_LARGEST_Z = 1.6
_MOST_ITERATIONS = 200
_SETTLED = 1e-9


class FitError(RpnError):
    """The catches and the index cannot give an estimate."""


@dataclass(frozen=True)
class MortalityFit:
    """The result of Gray's fit.

    Tables are years by ages, in the shape of the catch, and NaN in the cells that were left out.
    """

    m: float
    k: float  # the stock over the index
    selectivity: Floats  # 1 at the oldest age that has one
    yearly_f: Floats
    n_from_index: Floats
    n_from_catch: Floats
    catch_residual: Floats  # of equation 6
    decline_residual: Floats  # of equation 8
    m_by_iteration: tuple[float, ...]
    converged: bool

    @property
    def f(self) -> Floats:
        return np.outer(self.yearly_f, self.selectivity)

    @property
    def correlation(self) -> float:
        """The correlation between the two estimates of N, which is Gray's measure of the fit."""
        known = np.isfinite(self.n_from_index * self.n_from_catch)
        if known.sum() < 2:
            return np.nan
        with np.errstate(all="ignore"):
            return float(np.corrcoef(self.n_from_index[known], self.n_from_catch[known])[0, 1])

    @property
    def warnings(self) -> list[str]:
        """The reasons to distrust the fit. Impossible values are reported here, and are not clipped."""
        if not self.converged:
            return [f"the estimates had not settled after {len(self.m_by_iteration)} iterations"]
        f = self.f[np.isfinite(self.f)]
        z = f + self.m
        warnings = []
        if self.m < 0:
            warnings.append("M is negative")
        if f.min() <= 0:
            warnings.append("F is not positive: the index does not fall faster where fishing is heavier")
        if z.max() > _LARGEST_Z:
            warnings.append(
                f"Z is above {_LARGEST_Z} in {np.sum(z > _LARGEST_Z)} of {z.size} cells, where Gray's form of the "
                "catch equation is 2% or more out"
            )
        return warnings


def approximate_survival(z: ArrayLike) -> Floats:
    """Equation 2's approximation of (1 − e^−Z)/Z. It makes the catch equation linear in logarithms."""
    (z,) = floats(z)
    return np.exp(-z / _DIVISOR)


def fit_line(x: Floats, z: Floats, regression: Regression) -> tuple[float, float]:
    """Slope and intercept of z on x. The geometric mean (GM) line allows for error in x too, and is the steeper."""
    covariance = np.mean((x - x.mean()) * (z - z.mean()))
    slopes = {"gm": np.sign(covariance) * z.std() / x.std(), "ordinary": covariance / x.var()}
    slope = slopes[regression]
    return float(slope), float(z.mean() - slope * x.mean())


def fit_mortality(catch: ArrayLike, index: ArrayLike, regression: Regression = "gm") -> MortalityFit:
    """Fit tables of years by ages that start at the same year and age. The index may have one more of each.

    Cells that are zero or NaN have no logarithm, and are left out. So is a year or an age that has only such cells.
    """
    catch, index, decline = _line_up(catch, index)
    log_ratio = np.log(catch) - np.log(index)
    known = np.isfinite(log_ratio)
    followed = np.isfinite(decline) & np.outer(known.any(axis=1), known.any(axis=0))
    if followed.sum() < 3:
        raise FitError("the index must follow a fished cohort from one year to the next in at least 3 cells")
    fit_pattern = _two_way_regression(known)

    f = np.zeros(catch.shape)
    m_by_iteration: list[float] = []
    with np.errstate(all="ignore"):  # A fit that runs away ends in NaN, and is reported as not converged.
        for _ in range(_MOST_ITERATIONS):
            y = log_ratio + f / _DIVISOR
            by_year, by_age = fit_pattern(y)
            pattern = np.exp(np.add.outer(by_year, by_age))  # F × k × e^(−M/2.25)
            x = pattern[followed]
            is_first_pass = not m_by_iteration
            if is_first_pass and np.ptp(x) <= _SETTLED * x.max():
                raise FitError("catch per index is the same in every cell, so nothing tells F from M")
            scale, m = fit_line(x, decline[followed], regression)
            m_by_iteration.append(m)
            previous, f = f, scale * pattern
            change = np.abs(f - previous)[known].max()
            if not change > _SETTLED:  # Unlike `<=`, this also ends the loop on NaN.
                break
        k = float(np.exp(m / _DIVISOR) / scale)
        return MortalityFit(
            m=m,
            k=k,
            selectivity=np.exp(by_age),
            yearly_f=scale * np.exp(by_year),
            n_from_index=k * index,
            n_from_catch=numbers_from_catch(catch, f, m),
            catch_residual=y - np.add.outer(by_year, by_age),
            decline_residual=decline - f - m,
            m_by_iteration=tuple(m_by_iteration),
            converged=bool(change <= _SETTLED),
        )


def _line_up(catch: ArrayLike, index: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The catch, the index and the fall in its logarithm over the next year, all in the shape of the catch."""
    catch, index = np.asarray(catch, dtype=float), np.asarray(index, dtype=float)
    if catch.ndim != 2 or index.ndim != 2 or not set(np.subtract(index.shape, catch.shape)) <= {0, 1}:
        raise FitError("the index must be a table of the catch's years and ages, with at most one more of each")
    if (catch < 0).any() or (index < 0).any():
        raise FitError("neither a catch nor an index can be negative")
    padded = np.full(np.add(catch.shape, 1), np.nan)
    padded[: index.shape[0], : index.shape[1]] = np.where(index > 0, index, np.nan)
    return np.where(catch > 0, catch, np.nan), padded[:-1, :-1], np.log(padded[:-1, :-1] / padded[1:, 1:])


def _two_way_regression(known: NDArray[np.bool_]) -> Callable[[Floats], tuple[Floats, Floats]]:
    """Least squares of the known cells on a term for each year and one for each age, the oldest age's being zero."""
    years, ages = known.any(axis=1), known.any(axis=0)
    used = np.ix_(years, ages)
    counts = known[used].astype(float)
    # The years' terms are eliminated first, which leaves only as many equations as ages, however long the series.
    weights_in_year = counts / counts.sum(axis=1, keepdims=True)
    normal_matrix = (np.diag(counts.sum(axis=0)) - counts.T @ weights_in_year)[:-1, :-1]
    if normal_matrix.size and np.linalg.matrix_rank(normal_matrix, tol=1e-9) < len(normal_matrix):
        raise FitError("the cells above zero fall into groups that share no year or age, so F cannot be compared")
    inverse = np.linalg.inv(normal_matrix)

    def fit(table: Floats) -> tuple[Floats, Floats]:
        y = np.where(known, table, 0)[used]
        by_year, by_age = (np.full(size, np.nan) for size in known.shape)
        by_age[ages] = np.append(inverse @ (y.sum(axis=0) - y.sum(axis=1) @ weights_in_year)[:-1], 0)
        by_year[years] = ((y - by_age[ages]) * weights_in_year).sum(axis=1)
        return by_year, by_age

    return fit
