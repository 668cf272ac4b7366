"""White tabulates no results, so these are his statements, and values worked out from his equations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from rpn import RpnError
from rpn.fisheries.methods.mid_year import FORMULAE, SEASONS, MidYear, mid_year_numbers, seasonal_numbers
from tests.fisheries.methods.papers import columns, fish, percent_error

M, F = np.meshgrid([0.1, 0.2, 0.3], [0.1, 0.3, 0.5], indexing="ij")
rates, times = st.floats(0, 5), st.floats(0, 1)
ROUNDING = 1 + 1e-12


def errors(season):
    """Each formula's percentage error at mid-year, by M and F."""
    true = seasonal_numbers(1, F, M, 0.5, SEASONS[season])
    return MidYear(*percent_error(np.array(mid_year_numbers(1, F, M)), true))


def test_every_result_has_its_formula():
    assert tuple(FORMULAE) == MidYear._fields


@pytest.mark.parametrize(
    ("t", "expected"),
    [
        (0.25, [951.2294, 576.9498, 839.4570, 874.1463, 719.1639]),
        (0.5, [904.8374, 548.8116, 704.6881, 748.2927, 719.1639]),
    ],
)
def test_worked_example(t, expected):
    assert mid_year_numbers(1000, 0.5, 0.2, t) == pytest.approx(expected, abs=1e-4)


def test_the_nine_cases():
    table = columns("white-mid-year.csv")
    for name, numbers in mid_year_numbers(1, table["F"], table["M"])._asdict().items():
        assert_allclose(numbers, table[name], atol=1e-6)
    for name, season in SEASONS.items():
        assert_allclose(seasonal_numbers(1, table["F"], table["M"], 0.5, season), table[f"true_{name}"], atol=1e-6)


@pytest.mark.parametrize("season", SEASONS)
def test_a_season_has_the_requested_f_by_the_end_of_the_year(season):
    assert_allclose(seasonal_numbers(1, F, M, 1, SEASONS[season]), np.exp(-F - M), rtol=1e-14)


def test_linear_and_average_do_well_in_a_summer_fishery():
    summer = errors("summer")
    worst = [np.abs(error).max() for error in (summer.linear, summer.average, summer.log_linear)]
    assert (np.ceil(np.multiply(worst, 10)) / 10).tolist() == [3.4, 3.0, 4.4]


def test_the_choice_is_critical_in_an_early_fishery():
    heavy = np.array(errors("february"))[:, :, -1]
    assert_allclose(heavy[1], -8.2, atol=0.05)
    others = np.delete(heavy, 1, axis=0)
    assert [others.min(), others.max()] == pytest.approx([17.9, 51.3], abs=0.05)


def test_the_wrong_formula_can_be_far_out():
    summer, february = errors("summer"), errors("february")
    assert np.max([summer, february]) == february.catch_after.max() == pytest.approx(51.3, abs=0.05)
    assert np.min([summer, february]) == summer.catch_before.min() == pytest.approx(-25.5, abs=0.05)


def test_errors_grow_with_f_except_for_linear_in_summer():
    growing = {
        (season, name): (np.diff(np.abs(error), axis=1) > 0).all()
        for season in SEASONS
        for name, error in errors(season)._asdict().items()
    }
    assert [case for case, grows in growing.items() if not grows] == [("summer", "linear")]


def test_a_larger_m_does_not_shrink_the_errors():
    assert_allclose(np.diff([errors(season)[:3] for season in SEASONS], axis=2), 0, atol=1e-10)
    assert (np.diff(errors("february")[3:], axis=1) > 0).all()


def test_the_summer_curve_is_the_upper_one_until_september():
    months = np.arange(1, 12).reshape(-1, 1, 1) / 12
    lead = percent_error(*(seasonal_numbers(1, F, M, months, SEASONS[name]) for name in ("summer", "february")))
    assert (lead[:9] > 0).all()
    assert (lead[9:] < 0).all()
    assert lead.min() == pytest.approx(-0.54, abs=0.01)


@given(f=rates, m=rates, t=times, season=st.lists(st.floats(0, 10), min_size=1, max_size=12).filter(any))
def test_any_season_lies_between_catch_before_and_catch_after(f, m, t, season):
    numbers, true = mid_year_numbers(1, f, m, t), seasonal_numbers(1, f, m, t, season)
    assert numbers.catch_before / ROUNDING <= true <= numbers.catch_after * ROUNDING


@given(f=rates, m=rates, t=times)
def test_steady_fishing_is_log_linear_and_below_the_straight_line(f, m, t):
    numbers = mid_year_numbers(1, f, m, t)
    assert seasonal_numbers(1, f, m, t, [3] * 12) == pytest.approx(numbers.log_linear)
    assert numbers.log_linear <= numbers.linear * ROUNDING


@given(f=st.floats(0.001, 5), m=rates)
def test_the_average_gives_the_catch_and_lies_between_the_two_curves(f, m):
    numbers = mid_year_numbers(1, f, m)
    assert f * numbers.average == pytest.approx(fish(1, f, m)[0])
    assert numbers.log_linear <= numbers.average <= numbers.linear


def test_both_curves_run_from_n_to_its_survivors():
    ends = mid_year_numbers(1000, 0.5, 0.2, [0, 1])
    assert_allclose([ends.log_linear, ends.linear], [[1000, 496.5853]] * 2, atol=1e-4)


@pytest.mark.filterwarnings("error")
def test_with_no_deaths_every_formula_gives_n():
    assert mid_year_numbers(1000, 0, 0) == (1000,) * 5


@pytest.mark.parametrize("season", [[], [0, 0], [1, -1], [1, np.nan]])
def test_a_senseless_season_is_refused(season):
    with pytest.raises(RpnError, match="weights"):
        seasonal_numbers(1, 0.5, 0.2, 0.5, season)
