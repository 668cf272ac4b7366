"""The allowance is what a solver that always misses by the tolerance can really be out by: no less, and little more."""

import numpy as np
import pytest

from rpn.fisheries.analysis.allowance import allowance
from rpn.fisheries.plan import Assumptions, make_plan
from rpn.fisheries.rates import MeanOfYoungerAges
from rpn.fisheries.reference import fishing_mortality, stock_size
from rpn.fisheries.reference.stock import rebuild, share_out
from tests.fisheries.helpers import catches

TOLERANCE = 1e-4
MISSES = (-TOLERANCE, TOLERANCE)
CATCHES = [[120, 940, 610, 205, 90], [95, 1010, 480, 230, 120], [160, 720, 530, 190, 140], [130, 800, 410, 220, 150]]


def rebuilt_with(plan, rng):
    """The stock when every root is missed by the tolerance, on one side or the other."""

    def solve(catch, survivors, m):
        return fishing_mortality(catch, survivors, m) + rng.choice(MISSES, catch.shape)

    def solve_plus_group(classes, survivors):
        younger_f = share_out(classes, survivors)[0][0] + rng.choice(MISSES)
        f = [younger_f * each.relative_f for each in classes]
        return f, [float(stock_size(each.catch, own, each.m)) for each, own in zip(classes, f, strict=True)]

    return rebuild(plan, solve, solve_plus_group)


# The margin is a tenth. It is more where the allowance adds up errors that cannot all be at their worst together.
@pytest.mark.parametrize(
    ("assumed", "most_slack"),
    [({}, 1.11), ({"oldest_f": MeanOfYoungerAges(2)}, 1.5), ({"alpha": 1}, 1.11), ({"alpha": 1.5}, 1.3)],
    ids=["cohorts", "mean F", "plus group", "plus group with its own F"],
)
def test_the_allowance_is_the_worst_case(assumed, most_slack):
    plan = make_plan(catches(CATCHES), Assumptions(0.2, 0.5, **assumed))
    exact = rebuild(plan)
    rng = np.random.default_rng(1)
    runs = [rebuilt_with(plan, rng) for _ in range(300)]
    worst_f = np.max([abs(run.f - exact.f) for run in runs], axis=0)
    worst_n = np.max([abs(run.n / exact.n - 1) for run in runs], axis=0)
    for worst, allowed in zip((worst_f, worst_n), allowance(plan, exact, TOLERANCE), strict=True):
        assert (worst <= allowed).all()
        assert (allowed <= most_slack * worst + 1e-7).all()
