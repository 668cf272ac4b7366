"""Gray's joint estimate of F and M: on his table, under his noise, and on tables that cannot be fitted."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rpn.fisheries.methods.natural_mortality import REGRESSIONS, FitError, approximate_survival, fit_mortality
from tests.fisheries.methods.papers import GRAY_CATCH, GRAY_F, GRAY_SELECTIVITY, GRAY_TABLE_1, fish, percent_error

pytestmark = pytest.mark.filterwarnings("error")


def approximation_error(z):
    return percent_error(approximate_survival(z), (1 - np.exp(-z)) / z)


def test_the_error_of_equation_2():
    errors = approximation_error(np.array([0.5, 1, 1.5, 2, 3, 4]))
    assert errors == pytest.approx([1.8, 1.4, -0.9, -4.9, -16.8, -31.1], abs=0.05)


def test_that_error_is_under_2_percent_below_a_z_of_1_6():
    assert np.abs(approximation_error(np.linspace(0.01, 1.6, 160))).max() == pytest.approx(1.88, abs=0.005)
    assert approximation_error(1.66) == pytest.approx(-2, abs=0.05)


def test_the_fit_to_table_1():
    fit = fit_mortality(GRAY_CATCH, GRAY_TABLE_1)
    assert [fit.m, fit.k] == pytest.approx([0.301567, 0.991528], abs=1e-5)
    assert_allclose(fit.selectivity, [0.099948, 0.099948, 0.398601, 0.697503, 0.898515, 1, 1, 1, 1], atol=1e-5)
    yearly_f = [0.695281, 0.396758, 0.595305, 0.198749, 0.099536, 0.495871, 1.106456, 0.595305, 0.099536, 1.001250]
    assert_allclose(fit.yearly_f, yearly_f, atol=1e-5)
    assert fit.m_by_iteration[:6] == pytest.approx([0.26325, 0.29833, 0.30088, 0.30141, 0.30153, 0.30156], abs=1e-5)
    assert np.isfinite(fit.decline_residual).sum() == 72
    assert_allclose([fit.n_from_index, fit.n_from_catch], [GRAY_TABLE_1] * 2, rtol=0.02)
    assert fit.warnings == []


def test_the_ordinary_fit_to_table_1():
    fit = fit_mortality(GRAY_CATCH, GRAY_TABLE_1, "ordinary")
    assert [fit.m, fit.k] == pytest.approx([0.301579, 0.991560], abs=1e-5)


def test_six_iterations_fix_the_third_decimal(monkeypatch):
    def estimates(iterations):
        monkeypatch.setattr("rpn.fisheries.methods.natural_mortality._MOST_ITERATIONS", iterations)
        fit = fit_mortality(GRAY_CATCH, GRAY_TABLE_1)
        assert fit.warnings == [f"the estimates had not settled after {iterations} iterations"]
        return [fit.m, *fit.selectivity, *fit.yearly_f]

    fifth, sixth = np.abs(np.diff([estimates(4), estimates(5), estimates(6)], axis=0)).max(axis=1)
    assert sixth < 0.0005 < fifth


@pytest.mark.parametrize("regression", REGRESSIONS)
@pytest.mark.parametrize("gaps", [[], [(0, 0), (3, 8), (4, 2), (9, 1)]], ids=["whole", "gaps"])
def test_catches_made_with_equation_2_give_back_the_truth(regression, gaps):
    catch, index = GRAY_F * GRAY_TABLE_1 * np.exp(-(GRAY_F + 0.3) / 2.25), GRAY_TABLE_1 / 40
    for year, age in gaps:
        catch[year, age], index[age, year % 9] = 0, np.nan
    fit = fit_mortality(catch, index, regression)
    assert [fit.m, fit.k / 40] == pytest.approx([0.3, 1], abs=1e-5)
    assert_allclose(fit.f, GRAY_F, atol=2e-5)
    assert np.nanmax(np.abs([fit.catch_residual, fit.decline_residual])) < 5e-5


def test_a_year_with_no_survey_and_an_age_with_no_catch_get_no_f():
    catch, index = GRAY_CATCH.copy(), GRAY_TABLE_1.copy()
    catch[:, -1], index[4] = 0, np.nan
    fit = fit_mortality(catch, index)
    assert np.isnan(fit.yearly_f).nonzero()[0].tolist() == [4]
    assert_allclose(fit.selectivity, [*GRAY_SELECTIVITY[:-1], np.nan], atol=0.005)
    assert fit.m == pytest.approx(0.3, abs=0.005)


def simulate(rng, sigma):
    """Gray's design, with M = 0.2: catches for 12 years and 10 ages, an index with one more of each, and the true N."""
    selectivity = np.array([*GRAY_SELECTIVITY, 1])
    f = np.outer(rng.uniform(0.1, 1.2, 12), selectivity)
    n = np.empty((13, 11))
    n[0] = rng.uniform(1e4, 1e7, 11) * np.exp(-np.cumsum([0, *(0.65 * selectivity + 0.2)]))
    n[1:, 0] = rng.uniform(1e4, 1e7, 12)
    for year in range(12):
        n[year + 1, 1:] = fish(n[year, :-1], f[year], 0.2)[1]
    catch = fish(n[:-1, :-1], f, 0.2)[0]
    return catch * rng.lognormal(0, sigma, catch.shape), n * rng.lognormal(0, sigma, n.shape), n


@cache
def noisy_stocks(sigma):
    rng = np.random.default_rng(1977)
    return [simulate(rng, sigma) for _ in range(100)]


def noisy_m(sigma, regression):
    fits = [fit_mortality(catch, index, regression) for catch, index, _ in noisy_stocks(sigma)]
    return np.array([fit.m for fit in fits if fit.converged])


def test_noise_pushes_the_gm_estimate_down_and_the_ordinary_one_up():
    gm, ordinary = ([noisy_m(sigma, regression) for sigma in (0.1, 0.4)] for regression in REGRESSIONS)
    assert gm[1].mean() < gm[0].mean() < 0.2 < ordinary[0].mean() < ordinary[1].mean()
    assert np.mean(gm[1] < 0) > 0.4
    assert (ordinary[1] > 0).sum() == 100


@pytest.mark.parametrize(("sigma", "published"), [(0.4, [0.914, 0.817]), (0.6, [0.785, 0.619])])
def test_the_correlation_of_noisy_with_true_numbers(sigma, published):
    def correlation(tables):
        return np.corrcoef([table.ravel() for table in tables])[0, 1]

    pairs = [stock[1:] for stock in noisy_stocks(sigma)]
    raw = np.mean([correlation(pair) for pair in pairs])
    within_ages = np.mean([correlation([n - n.mean(axis=0) for n in pair]) for pair in pairs])
    assert [raw, within_ages] == pytest.approx(published, abs=0.05)


def test_doubtful_fits_are_reported_and_not_clipped():
    fits = [fit_mortality(catch, index) for catch, index, _ in noisy_stocks(0.6)[:40]]
    said = " ".join(warning for fit in fits for warning in fit.warnings)
    assert all(doubt in said for doubt in ("M is negative", "Z is above 1.6", "had not settled"))
    assert all(("M is negative" in fit.warnings) == (fit.m < 0) for fit in fits if fit.converged)


def test_an_index_that_rises_with_fishing_is_reported():
    index = 1 / GRAY_TABLE_1
    fit = fit_mortality(GRAY_F * index, index)
    assert any("F is not positive" in warning for warning in fit.warnings)


def test_with_gaps_the_residuals_are_those_of_true_least_squares():
    catch, index, _ = simulate(np.random.default_rng(5), 0.2)
    catch[[0, 0, 5, 11], [0, 4, 9, 2]] = 0
    residuals = fit_mortality(catch, index).catch_residual
    assert np.isnan(residuals).sum() == 4
    assert_allclose([*np.nansum(residuals, axis=0), *np.nansum(residuals, axis=1)], 0, atol=1e-10)


@pytest.mark.parametrize(
    ("catch", "index", "cause"),
    [
        (GRAY_CATCH, GRAY_TABLE_1[1:], "at most one more"),
        (GRAY_CATCH[0], GRAY_TABLE_1[0], "must be a table"),
        (-GRAY_CATCH, GRAY_TABLE_1, "negative"),
        (GRAY_CATCH[:2, :3], GRAY_TABLE_1[:2, :3], "at least 3 cells"),
        (np.kron(np.eye(2), np.ones((3, 3))), GRAY_TABLE_1[:6, :6], "share no year or age"),
        (GRAY_TABLE_1 / 3, GRAY_TABLE_1, "nothing tells F from M"),
    ],
)
def test_tables_that_cannot_be_fitted(catch, index, cause):
    with pytest.raises(FitError, match=cause):
        fit_mortality(catch, index)
