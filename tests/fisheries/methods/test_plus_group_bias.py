"""Hiramatsu's figures. His four biases do not follow from his equation 10, so the recomputed ones stand here."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from rpn.fisheries.methods import plus_group_bias as hiramatsu
from rpn.fisheries.methods.plus_group import solve_plus_group
from tests.fisheries.methods.papers import BLUEFIN_RATIOS, columns, fish_plus_group, percent_error

M = 0.14


def percent_bias(error, years):
    return percent_error(hiramatsu.bias_ratio(M, M, error, years), 1)


def test_the_threshold_is_0_869():
    assert hiramatsu.is_suspect([0.869357, 0.869359], M).tolist() == [False, True]


def test_eleven_bluefin_years_are_suspect():
    years = np.arange(1970, 1990)[hiramatsu.is_suspect(BLUEFIN_RATIOS, M)]
    assert years.tolist() == [1970, 1972, 1973, 1974, 1976, 1977, 1978, 1979, 1980, 1985, 1986]


def test_883_fish_of_the_1970_plus_group_are_left():
    assert hiramatsu.still_alive(234911, [2.7846 / 20] * 20, M) == pytest.approx(883, abs=1)


def test_table_3_follows_from_table_2():
    published, shares = columns("hiramatsu-table-3.csv")["n"], hiramatsu.implied_ages(BLUEFIN_RATIOS)
    assert published.sum() == 13324
    assert_allclose(13324 * shares, published, atol=1.5)
    assert shares.sum() == pytest.approx(1)
    assert [100 * shares[-1], 100 * published[-1] / 13324] == pytest.approx([6.6, 6.6], abs=0.05)


def test_in_table_1_the_stock_halves_while_its_estimate_falls_twentyfold():
    table = columns("hiramatsu-table-1.csv")
    assert [table[n][0] / table[n][-1] for n in ("n_true", "n_estimate")] == pytest.approx([2, 20], rel=0.07)


@pytest.mark.parametrize(
    ("error", "by_equation_10", "by_exact_analysis"),
    [(0.1, 134.8, 135.3), (0.2, 613.5, 616.4), (-0.1, -45.6, -45.7), (-0.2, -65.6, -65.7)],
)
def test_the_bias_after_twenty_years(error, by_equation_10, by_exact_analysis):
    assert percent_bias(error, 20) == pytest.approx(by_equation_10, abs=0.05)
    steady = 1 / np.expm1(2 * M)  # the plus group that one recruit a year keeps up
    plus_catch, younger_catch, n = fish_plus_group(steady, 1, M, M, 1)
    for _ in range(20):
        n = solve_plus_group(plus_catch * (1 + error), younger_catch - error * plus_catch, n, M).n_plus
    assert percent_error(n, steady) == pytest.approx(by_exact_analysis, abs=0.05)


def test_the_bias_grows_towards_its_limit():
    assert hiramatsu.carry_over(M, M) == pytest.approx(0.869038, abs=1e-6)
    assert percent_bias(0.1, [0, 1, 2, 5, 10, 20]) == pytest.approx([0, 10, 19.559, 45.784, 82.333, 134.8], abs=1e-3)
    assert hiramatsu.bias_limit(M, M, 0.1) == pytest.approx(3.26973, abs=1e-5)


def test_the_bias_has_no_limit_from_an_error_of_0_151():
    assert np.isinf(hiramatsu.bias_limit(M, M, [0, 0.150, 0.151])).tolist() == [False, False, True]


def test_with_no_fishing_the_error_compounds():
    assert hiramatsu.bias_ratio(0, M, 0.1, 20) == pytest.approx(1.1**20)


@pytest.mark.filterwarnings("error")
@given(f=st.floats(0, 10), m=st.floats(0, 1), error=st.floats(-1, 1), years=st.integers(0, 30), edge=st.booleans())
def test_equation_10_is_the_recurrence_even_where_it_is_0_over_0(f, m, error, years, edge):
    rho, b = hiramatsu.carry_over(f, m), 1
    if edge and rho > 0.5:
        error = 1 / rho - 1
    for _ in range(years):
        b = (1 + error) * (rho * b + 1 - rho)
    assert hiramatsu.bias_ratio(f, m, error, years) == pytest.approx(b, rel=1e-9, abs=1e-12)


@pytest.mark.parametrize(
    ("alpha", "approximate", "exact"),
    [
        (1, [677.615, 1355.231], [673.452, 1346.903]),
        (1.116, [712.687, 1320.159], [709.305, 1311.021]),
        (1.5, [827.102, 1205.744], [811.011, 1208.947]),
    ],
)
def test_worked_split(alpha, approximate, exact):
    assert hiramatsu.split_by_catches(600, 300, 850, 0.2, alpha)[1:] == pytest.approx(approximate, abs=1e-3)
    assert solve_plus_group(600, 300, 850, 0.2, alpha)[1:] == pytest.approx(exact, abs=1e-3)


@pytest.mark.filterwarnings("error")
def test_with_no_catch_there_is_no_ratio_and_no_split():
    assert_allclose(hiramatsu.catch_ratio([0, 600], [0, 300]), [np.nan, 2 / 3])
    assert not hiramatsu.is_suspect(np.nan, M)
    assert np.isnan(hiramatsu.split_by_catches(0, 0, 850, 0.2).n_plus)
