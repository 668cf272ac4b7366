import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn.fisheries.reference import catch_of, fishing_mortality, sensitivity, stock_size

NATURAL = st.floats(0, 3)
FISHING = st.floats(-6, 1).map(lambda power: 10**power)


def caught_per_survivor(f, m):
    return f / (f + m) * mpmath.expm1(f + m)


@mpmath.workdps(40)
@pytest.mark.parametrize("m", [0, 1e-9, 0.0167, 0.2, 1, 3])
def test_the_root_is_mpmaths_to_twelve_digits(m):
    for f in np.geomspace(1e-6, 10, 29):
        catch = float(caught_per_survivor(mpmath.mpf(f), m))
        root = mpmath.findroot(lambda x, catch=catch: caught_per_survivor(x, m) / catch - 1, (f * 0.999, f * 1.001))
        assert fishing_mortality(catch, 1, m) == pytest.approx(float(root), rel=1e-13, abs=0)


@given(rates=st.lists(st.tuples(FISHING, NATURAL), min_size=1, max_size=12), recruits=st.floats(1, 1e12))
def test_a_cohort_run_forwards_is_recovered(rates, recruits):
    f, m = np.transpose(rates)
    n = recruits * np.cumprod([1, *np.exp(-f - m)])
    catch = f / (f + m) * n[:-1] * -np.expm1(-f - m)
    np.testing.assert_allclose(catch_of(n[:-1], f, m), catch, rtol=1e-13)
    survivors = stock_size(catch[-1], f[-1], m[-1])
    for age in reversed(range(len(f) - 1)):
        found = fishing_mortality(catch[age], survivors, m[age])
        survivors = survivors * np.exp(found + m[age])
        np.testing.assert_allclose([found, survivors], [f[age], n[age]], rtol=1e-12)


def test_many_equations_are_solved_at_once_in_their_shape():
    random = np.random.default_rng(1)
    f, m = 10 ** random.uniform(-6, 1, (300, 100)), random.uniform(0, 3, 100)
    catch = (f / (f + m) * np.expm1(f + m)).T
    np.testing.assert_allclose(fishing_mortality(catch, 1, m[:, np.newaxis]), f.T, rtol=1e-12)


def test_holds_far_outside_the_usual_range():
    f, m = np.meshgrid([1e-30, 1e-12, 50, 300], [0, 10, 40])
    np.testing.assert_allclose(fishing_mortality(f / (f + m) * np.expm1(f + m), 1, m), f, rtol=1e-12)


def test_no_catch_is_no_fishing_and_nonsense_has_no_root():
    found = fishing_mortality([0, 0, -1, 1, np.nan, 1, -1], [5, 5, 5, 0, 5, 5, -5], [0.2, 0, 0.2, 0.2, 0.2, -1, 0.2])
    np.testing.assert_array_equal(found, [0, 0, *[np.nan] * 5])


def test_complete_fishing_leaves_no_survivors():
    assert stock_size(8, 0.5, 0.2, complete=True) == pytest.approx(8 * 0.7 / 0.5)


@given(f=FISHING, m=NATURAL)
def test_sensitivity_is_the_slope_of_the_root(f, m):
    catch = catch_of(np.exp(f + m), f, m)
    lower, upper = fishing_mortality(catch * np.exp([-1e-4, 1e-4]), 1, m)
    assert sensitivity(f, m) == pytest.approx((upper - lower) / 2e-4, rel=1e-6)
