"""Whole cohorts and stocks, against simulations whose true F and N are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import nan
from numpy.testing import assert_allclose

from rpn.fisheries.analysis.notes import plan_notes
from rpn.fisheries.rates import AssumptionError
from tests.fisheries.helpers import PROGRAMS, altered, fished, run

WHITING = [599, 860, 1071, 269, 69, 25, 8]
FISHING = st.floats(-3, 1).map(lambda power: 10**power)
NATURAL = st.one_of(st.just(0.0), st.floats(0, 2))


def simulate(m, alpha=1.0, years=8):
    """The catch, F and N of a stock of four true ages and a plus group."""
    random = np.random.default_rng(2)
    f, n = random.uniform(0.1, 1, (years, 5)), random.uniform(500, 5000, (years, 5))
    f[:, -1] = alpha * f[:, -2]
    for year in range(1, years):
        survivors = n[year - 1] * np.exp(-f[year - 1] - m)
        n[year, 1:] = survivors[:-1]
        n[year, -1] += survivors[-1]
    return fished(n, f, m), f, n


def assert_recovers(analysis, f, n):
    assert analysis.agrees
    assert_allclose(analysis.calculator, (f, n), rtol=1e-6)
    assert_allclose(analysis.reference, (f, n), rtol=1e-11)


def notes(analysis):
    return " ".join(plan_notes(analysis.plan))


@pytest.mark.parametrize("program", PROGRAMS)
@settings(max_examples=100)
@given(f=st.lists(FISHING, min_size=2, max_size=6), m=NATURAL, tolerance=st.sampled_from([1e-3, 1e-4]))
def test_the_calculator_is_held_to_the_reference(program, f, m, tolerance):
    f = np.array(f)
    n = 1e9 * np.cumprod([1, *np.exp(-f[:-1] - m)])
    analysis = run(fished(n, f, m), m, f[-1], program, tolerance)
    assert analysis.agrees
    assert_allclose(analysis.calculator.f[0], f, atol=len(f) * tolerance)
    assert_allclose(analysis.calculator.n[0], n, rtol=len(f) * tolerance)


@pytest.mark.parametrize("program", PROGRAMS)
def test_m_by_age_and_terminal_f_by_age_and_year_recover_a_stock(program):
    m = np.array([0.8, 0.4, 0.3, 0.2, 0.2])
    catch, f, n = simulate(m)
    assert_recovers(run(catch, [*m], [*f[-1]], program, oldest_f=[*f[:, -2]], plus_group=True), f, n)


@pytest.mark.parametrize(
    ("alpha", "m", "on_the_calculator"),
    [(1, 0.2, True), (1.6, 0.2, False), (0.5, 0.2, False), (1, np.array([0.4, 0.3, 0.3, 0.2, 0.1]), False)],
)
def test_the_plus_group_is_followed_back_from_the_last_year_alone(alpha, m, on_the_calculator):
    catch, f, n = simulate(m, alpha)
    analysis = run(catch, np.broadcast_to(m, 5).tolist(), [*f[-1, :-1]], alpha=alpha)
    assert_recovers(analysis, f, n)
    younger, plus = analysis.periods[0, 3], analysis.periods[0, 4]
    assert ("from numpy" in younger.remedy, "from numpy" in plus.remedy) == (not on_the_calculator,) * 2
    assert (plus.iterations > 0) == on_the_calculator


def test_a_plus_group_starts_afresh_after_a_year_with_no_catch():
    analysis = run([[9, 8, 7], [9, 8, 7], [9, 8, 0], [9, 8, 7]], alpha=1)
    assert analysis.agrees
    assert analysis.calculator.f[1, 1:].tolist() == [0.5, 0.5]
    assert analysis.calculator.f[0, 1] != 0.5
    assert "In 1 year before one with no plus-group catch" in notes(analysis)


def test_a_plus_group_cannot_be_followed_across_a_gap():
    analysis = run([[9, 8, 7], [9, nan, 7], [9, 8, 7]], alpha=1)
    assert analysis.agrees
    assert analysis.plan.has_answer.tolist() == [[False] * 3, [True, False, False], [True] * 3]


def test_complete_fishing_changes_only_the_start():
    analysis = run(WHITING, complete=True)
    assert (analysis.agrees, analysis.calculator.n[0, -1]) == (True, 11.2)


def test_a_zero_within_a_cohort_is_no_fishing():
    analysis = run([100, 0, 25, 8])
    f, n = analysis.calculator
    assert analysis.agrees
    assert (f[0, 1], n[0, 1]) == (0, pytest.approx(54.44328931 * np.exp(0.2)))


def test_a_cohort_starts_at_its_last_positive_catch():
    analysis = run([25, 8, 0, 0])
    assert_allclose(analysis.calculator.n[0], [54.44328931, 22.24805927, nan, nan], rtol=1e-9)
    assert "No catch at age 2 to 3, so the cohort starts at its last positive catch" in notes(analysis)


def test_such_a_cohort_keeps_its_own_terminal_f():
    assert run([[5, 6, 7], [8, 0, 9]], terminal_f=[0.1, 0.2, 0.3]).calculator.f[0, 0] == 0.2


def test_a_missing_catch_costs_only_what_needs_it():
    analysis = run([[69, 25, 8], [69, nan, 8], [69, 25, 8]])
    assert analysis.agrees
    assert np.argwhere(np.isnan(analysis.calculator.n)).tolist() == [[0, 0], [1, 1]]
    assert "Missing catch: 2002 age 1. Left empty for want of it: 1 earlier cell." in notes(analysis)


@pytest.mark.parametrize(("catch", "message"), [([5, 6, nan, 0], "missing catch of age 2"), ([0, 0], "is zero")])
def test_says_when_nothing_can_be_rebuilt(catch, message):
    with pytest.raises(AssumptionError, match=message):
        run(catch)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("16  +", "16  −"),  # another equation
        ("50  +", "50  −"),  # a wrong N from a right F
        ("69  +", "69  −"),  # a negative last N
        ("70  ÷", "70  ×"),  # a wrong last N
        ("40  GTO 42", "40  GTO 03"),  # never stops
        ("02  STO 2", "02  STO 7"),  # r is never stored
    ],
)
def test_a_listing_with_a_slip_in_it_disagrees(old, new):
    analysis = run(WHITING, program=altered(old, new))
    assert not analysis.agrees
    assert analysis.verdict.startswith("DISAGREED")


def test_a_small_error_passes_only_if_the_tolerance_explains_it():
    program = altered("cohort-f: ENTER {catch} R/S", "cohort-f: ENTER {catch} ENTER 1.0003 × R/S")
    assert run(WHITING, program=program, tolerance=1e-3).agrees
    assert not run(WHITING, program=program, tolerance=1e-4).agrees


def test_where_the_calculator_overflows_the_reference_is_not_passed_off_as_its_answer():
    analysis = run([1e20] * 30, m=9)
    youngest = next(analysis.results())[1]
    assert (analysis.agrees, youngest.note) == (False, "the calculator failed in a later period")
    assert np.isnan([youngest.f, youngest.n]).all()
    assert youngest.n_reference > 1e100


def test_popes_approximation_takes_the_catch_at_mid_year():
    n = run([69, 25, 8]).pope.n[0]
    assert_allclose(n[:-1], n[1:] * np.exp(0.2) + np.array([69, 25]) * np.exp(0.1), rtol=1e-14)
    assert n[-1] == pytest.approx(22.24805927)


def test_the_trend_has_each_years_mean_f_and_total_n_but_leaves_out_a_year_with_a_gap():
    analysis = run([[10, np.nan], [30, 20], [50, 40], [70, 60]])
    f, n = analysis.trend(analysis.calculator)
    assert analysis.trend_has_every_age
    assert np.isnan([f[0], n[0]]).all()
    assert f[1:] == pytest.approx(analysis.calculator.f[1:].mean(axis=1))
    assert (f[3], n[3]) == pytest.approx((0.5, 130 / fished(1, 0.5, 0.2)))
