"""White's five formulae for the numbers alive part of the way through a year."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rpn.errors import RpnError
from rpn.fisheries.arrays import Floats
from rpn.fisheries.methods.arrays import floats, mean_survival

# The paper's two fisheries, as relative fishing mortality from January to December.
SEASONS = {
    "summer": (0.05, 0.05, 0.05, 0.1, 0.3, 0.6, 0.6, 0.4, 0.3, 0.2, 0.1, 0.05),
    "february": (0.15, 1.0, 0.15, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05),
}

# White asks that a report state its formula, because the names in use are ambiguous.
FORMULAE = {
    "catch_after": "N e^(−Mt)",
    "catch_before": "N e^(−Mt − F)",
    "log_linear": "N e^(−Zt)",
    "linear": "N (1 − t + t e^−Z)",
    "average": "N (1 − e^−Z)/Z",
}


class MidYear(NamedTuple):
    """The numbers by each of `FORMULAE`."""

    catch_after: Floats
    catch_before: Floats
    log_linear: Floats
    linear: Floats
    average: Floats


def mid_year_numbers(n: ArrayLike, f: ArrayLike, m: ArrayLike, t: ArrayLike = 0.5) -> MidYear:
    """Of N fish at the start of the year, those alive when the fraction t of it has passed."""
    n, f, m, t = floats(n, f, m, t)
    z = f + m
    return MidYear(
        catch_after=n * np.exp(-m * t),
        catch_before=n * np.exp(-m * t - f),
        log_linear=n * np.exp(-z * t),
        linear=n * (1 - t + t * np.exp(-z)),
        average=n * mean_survival(z),
    )


def read_season(text: str) -> Sequence[float]:
    """A season's name, or twelve weights with commas between them."""
    try:
        weights = SEASONS.get(text.lower()) or [float(weight) for weight in text.split(",")]
    except ValueError:
        weights = []
    if len(weights) != 12:
        raise RpnError(f"--season: give {', '.join(SEASONS)}, or 12 monthly weights such as 0,0,1,1,2,2,2,1,1,0,0,0")
    return weights


def seasonal_numbers(n: ArrayLike, f: ArrayLike, m: ArrayLike, t: ArrayLike, season: ArrayLike) -> Floats:
    """The true numbers at t, where `season` is the relative fishing mortality in equal parts of the year."""
    n, f, m, t = floats(n, f, m, t)
    weights = np.asarray(season, dtype=float)
    if not (np.isfinite(weights).all() and (weights >= 0).all() and weights.any()):
        raise RpnError("a season's weights must be zero or more, and at least one must be above zero")
    so_far = np.concatenate([[0], np.cumsum(weights / weights.max())])
    fished = np.interp(t, np.linspace(0, 1, len(so_far)), so_far / so_far[-1])
    return np.asarray(n * np.exp(-m * t - f * fished))
