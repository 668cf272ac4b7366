"""How a catch-equation listing fares by itself over a grid of mortalities.

Each case is made forwards, from a known F, so the errors are against the truth and not against another solver.
"""

from collections import Counter
from itertools import product
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from rpn.fisheries.driving.operator import Operator
from rpn.fisheries.reference import catch_of
from rpn.listing import Listing

M_GRID = (0, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2)
F_GRID = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 10)
GUESSES = (0.1, 0.5, 2)  # A listing's first guess is the F that is still in it from the cohort's next period.
_SURVIVORS = 1000


class Score(NamedTuple):
    """Iterations, errors and time are over the cases that did not fail, and None if there is nothing to count."""

    cases: int
    failures: int
    causes: Counter[str]  # of the failures
    mean_iterations: float | None
    most_iterations: int | None
    median_error: float | None  # in F, relative
    worst_error: float | None
    mean_seconds: float | None  # that a period would take on the real calculator


def try_listing(listing: Listing, tolerance: float) -> Score:
    """Run one period for every M, F and first guess. A case fails if an operator would have had to step in."""
    operator = Operator(listing, tolerance)
    causes: Counter[str] = Counter()
    iterations, errors, seconds = [], [], []
    cases = list(product(M_GRID, F_GRID, GUESSES))
    for m, f, guess in cases:
        operator.resume(_SURVIVORS, guess, m)
        period = operator.back(float(catch_of(_SURVIVORS * np.exp(f + m), f, m)), m)
        if period.failure:
            kind, _, _ = period.failure.partition(":")  # It reads like "wrong root: stopped on F = -0.2".
            causes[kind] += 1
        else:
            iterations.append(period.iterations)
            errors.append(abs(period.f / f - 1))
            seconds.append(period.milliseconds / 1000)
    has_iterations = any(iterations)  # They are all zero if the listing has no cohort-estimate to count them by.
    return Score(
        cases=len(cases),
        failures=causes.total(),
        causes=causes,
        mean_iterations=fmean(iterations) if has_iterations else None,
        most_iterations=max(iterations) if has_iterations else None,
        median_error=median(errors) if errors else None,
        worst_error=max(errors, default=None),
        mean_seconds=fmean(seconds) if seconds else None,
    )
