"""The papers' approximate solutions of one year, set beside the exact one."""

from typing import NamedTuple

import numpy as np

from rpn.fisheries.methods.arrays import numbers_from_catch
from rpn.fisheries.methods.plus_group import cohort_stages, plus_group_stages, solve_plus_group
from rpn.fisheries.methods.plus_group_bias import split_by_catches


class Approximation(NamedTuple):
    """One estimate of F, and the numbers that go with it. They are NaN where the approximation breaks down."""

    stage: str
    f: float
    error_percent: float
    n: float
    n_plus: float | None


@np.errstate(all="ignore")
def compare_stages(
    plus_catch: float, younger_catch: float, survivors: float, m: float, alpha: float
) -> list[Approximation]:
    """Each approximation of F in turn, and last the exact root. A plus catch of 0 means an ordinary cohort."""
    givens = plus_catch, younger_catch, survivors, m, alpha
    exact = solve_plus_group(*givens)

    def stage(name: str, f: float, n: float, n_plus: float) -> Approximation:
        return Approximation(name, f, float(100 * (f / exact.f - 1)), n, n_plus if plus_catch else None)

    rows = [stage("Hiramatsu", *map(float, split_by_catches(*givens)))] if plus_catch else []
    estimates = plus_group_stages(*givens) if plus_catch else cohort_stages(younger_catch, survivors, m)
    for name, estimate in zip(("Pope", "corrected", "Newton 1", "Newton 2"), estimates, strict=True):
        f = np.array([1, alpha]) * (estimate if estimate > 0 else np.nan)
        # The numbers that give the catches at this F, scaled so that they leave the known survivors.
        n = numbers_from_catch([younger_catch, plus_catch], f, m)
        rows.append(stage(name, float(estimate), *(n * survivors / np.sum(n * np.exp(-f - m))).tolist()))
    return [*rows, stage("exact", *map(float, exact))]


def outside_fit(f: float, m: float, alpha: float) -> str:
    """A warning, if the year lies outside the box in which Restrepo and Legault fitted their corrections."""
    box = ("F", f, 0.05, 3), ("M", m, 0.05, 1), ("α", alpha, 0.5, 2)
    outside = [f"{name} from {low} to {high}" for name, value, low, high in box if not low <= value <= high]
    return f"The correction was fitted for {' and '.join(outside)}, and may be poor here." if outside else ""
