"""Restrepo and Legault: their experiment, their fitted corrections, and the exact root."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from rpn.fisheries.methods.plus_group import cohort_stages, plus_group_stages, solve_plus_group
from rpn.fisheries.methods.pope import pope_f
from tests.fisheries.methods.papers import columns, fish, fish_plus_group

# What each ratio of estimate to truth can be, anywhere in the box that the paper samples.
BOUNDS = {
    ("I", "eq7"): (1.0003, 1.0828),
    ("I", "eq13"): (0.9694, 1.0047),
    ("I", "newton1"): (0.9991, 1),
    ("I", "newton2"): (0.999999, 1),
    ("II", "eq10"): (0.574, 1.839),
    ("II", "eq11"): (0.727, 1.416),
    ("II", "eq14"): (0.840, 1.164),
    ("II", "newton1"): (0.960, 1),
    ("II", "newton2"): (0.9974, 1),
}


@pytest.fixture(scope="module")
def experiment():
    """The paper's experiment with 400,000 draws: M, α, and estimate / true F by case and stage."""
    draws = np.random.default_rng(1994).uniform([500, 500, 0.05, 0.05, 0.5], [1500, 1500, 3, 1, 2], (400_000, 5))
    n_plus, n_younger, f, m, alpha = draws.T
    plus_catch, younger_catch, survivors = fish_plus_group(n_plus, n_younger, f, m, alpha)
    estimates = [
        *cohort_stages(*fish(n_younger, f, m), m),
        pope_f(plus_catch + younger_catch, survivors, m),
        *plus_group_stages(plus_catch, younger_catch, survivors, m, alpha),
    ]
    return m, alpha, {stage: estimate / f for stage, estimate in zip(BOUNDS, estimates, strict=True)}


@pytest.mark.parametrize("row", columns("restrepo-table-1.csv"), ids=lambda row: f"{row['case']}-{row['stage']}")
def test_table_1(experiment, row):
    ratio = experiment[2][row["case"], row["stage"]]
    centre, spread = (0.001, 0.001) if row["stage"].startswith("newton") else (0.007, 0.002)
    assert ratio.mean() == pytest.approx(row["mean"], abs=centre)
    assert np.median(ratio) == pytest.approx(row["median"], abs=centre)
    assert ratio.std() / ratio.mean() == pytest.approx(row["cv"], abs=spread)
    low, high = BOUNDS[row["case"], row["stage"]]
    assert low - 0.001 <= ratio.min() <= row["min"] + 0.001
    assert row["max"] - 0.001 <= ratio.max() <= high + 0.001


def test_the_worst_errors_of_case_1_are_8_and_3_percent(experiment):
    worst = [100 * np.abs(experiment[2]["I", stage] - 1).max() for stage in ("eq7", "eq13")]
    assert worst == pytest.approx([8.3, 3.1], abs=0.1)


def test_a_newton_step_never_lands_above_the_root(experiment):
    assert max(experiment[2][case, "newton1"].max() for case in ("I", "II")) <= 1 + 1e-12


def least_absolute_deviations(terms, ratio):
    """By iteratively reweighted least squares, on the first 20,000 draws."""
    design, ratio = np.column_stack(np.broadcast_arrays(*terms))[:20_000], ratio[:20_000]
    weighted = design.T
    for _ in range(100):
        coefficients = np.linalg.solve(weighted @ design, weighted @ ratio)
        weighted = design.T / np.maximum(np.abs(ratio - design @ coefficients), 1e-7)
    return coefficients


def test_a_refit_gives_the_coefficients_of_equation_13(experiment):
    m, _, ratios = experiment
    refit = least_absolute_deviations([1, m], ratios["I", "eq7"])
    assert (np.abs(refit - [0.9970, 0.0808]) < 3 * np.array([0.0003, 0.0006])).all()


def test_a_refit_gives_the_coefficients_of_equation_14(experiment):
    m, alpha, ratios = experiment
    refit = least_absolute_deviations([1, np.log(alpha), m, alpha * m], ratios["II", "eq11"])
    assert (np.abs(refit - [0.9951, 0.2053, 0.0636, 0.0161]) < 3 * np.array([0.0019, 0.009, 0.014, 0.013])).all()


def test_worked_case_1():
    assert cohort_stages(350, 500, 0.2) == pytest.approx([0.4906553, 0.4842821, 0.4868813, 0.4868957], abs=1e-7)
    assert solve_plus_group(0, 350, 500, 0.2) == pytest.approx([0.4868957, 993.768, 0], rel=1e-6)


@pytest.mark.parametrize(
    ("year", "stages", "root", "numbers"),
    [
        ((600, 300, 850, 0.2, 1), [0.6719558, 0.6646184, 0.6657899, 0.6657920], 0.6657920, [673.452, 1346.903]),
        ((600, 300, 850, 0.2, 1.5), [0.5568464, 0.5081216, 0.5183795, 0.5185994], 0.5185995, [811.011, 1208.947]),
        ((400, 500, 300, 0.4, 0.6), [1.4312565, 1.5565062, 1.5794865, 1.5798784], 1.5798785, [726.977, 768.404]),
    ],
)
def test_worked_case_2(year, stages, root, numbers):
    assert plus_group_stages(*year) == pytest.approx(stages, abs=1e-7)
    exact = solve_plus_group(*year)
    assert exact.f == pytest.approx(root, abs=1e-7)
    assert exact[1:] == pytest.approx(numbers, abs=1e-3)


def test_the_exact_root_recovers_a_stock_far_outside_the_fitted_box():
    rng = np.random.default_rng(3)
    n_plus, n_younger, f, alpha = 10 ** rng.uniform([0, 0, -6, -1.5], [9, 9, 1, 1.5], (20_000, 4)).T
    m = rng.uniform(-0.3, 3, len(f)).clip(0)
    year = solve_plus_group(*fish_plus_group(n_plus, n_younger, f, m, alpha), m, alpha)
    assert_allclose(year, [f, n_younger, n_plus], rtol=1e-12)


@given(f=st.floats(0.001, 5), m=st.floats(0, 2), plus_m=st.floats(0, 2), alpha=st.floats(0.2, 5))
def test_the_plus_group_can_have_its_own_m(f, m, plus_m, alpha):
    (plus_catch, plus_left), (catch, left) = fish(700, alpha * f, plus_m), fish(400, f, m)
    year = solve_plus_group(plus_catch, catch, plus_left + left, m, alpha, plus_m=plus_m)
    assert year == pytest.approx([f, 400, 700], rel=1e-11)


@pytest.mark.filterwarnings("error")
def test_years_with_nothing_to_solve_leave_the_others_alone():
    year = solve_plus_group([0, np.nan, 600, 600], [0, 300, 300, 300], [850, 850, 0, 850], 0.2)
    assert_allclose(year.f, [0, np.nan, np.nan, 0.6657920], atol=1e-7)
    assert_allclose(year.n_plus, [np.nan, np.nan, np.nan, 1346.903], atol=1e-3)
