"""catch-hp25 by its own keys, with no operator, against cohorts that were run forwards."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import Calculator
from rpn.fisheries.analysis.trial import try_listing
from rpn.fisheries.driving.procedure import keyed
from rpn.reading import parse_listing, read_listing
from tests.fisheries.methods.papers import fish

FOUR_ITERATIONS = 11 + 4 * 32 + 6  # steps: no period may take more
m, f = st.floats(0, 2).map(lambda m: round(m, 9)), st.floats(-3, 1).map(lambda exponent: 10**exponent)


@pytest.fixture(scope="module")
def listing():
    return read_listing("catch-hp25")


def ready(listing, m, keys, tolerance=1e-4, max_steps=FOUR_ITERATIONS):
    calculator = Calculator.from_listing(listing, max_steps=max_steps)
    calculator.press(f"{keyed(m)} STO 0 {keyed(tolerance)} STO 5 {keys}")
    return calculator


def period(calculator, catch):
    calculator.press(f"{keyed(catch)} R/S")
    assert calculator.display != "Error"
    return float(calculator.stack[0]), float(calculator.registers[3])


def assert_recovers(listing, f, m, n=1e6, **options):
    catch, survivors = fish(n, f, m)
    found = period(ready(listing, m, f"{keyed(survivors)} STO 3", **options), catch)
    assert found == (pytest.approx(f, rel=1e-6), pytest.approx(n, rel=1e-7)), (f, m)


def test_it_fits_a_real_hp25(listing):
    assert (listing.model.name, listing.model.steps) == ("HP-25", 49)
    assert len(listing.steps) <= 49


@settings(max_examples=300)
@given(f=f, m=m, size=st.floats(-3, 12))
def test_any_period_converges_in_four_iterations(listing, f, m, size):
    assert_recovers(listing, f, m, 10**size)


@pytest.mark.parametrize("m", [0, 1e-6, 0.001, 0.0167, 0.05, 0.1, 0.2, 0.5, 1, 1.5, 2])
def test_so_does_a_grid(listing, m):
    for f in np.geomspace(0.001, 10, 60):
        assert_recovers(listing, f, m)


@given(f=f, m=m, tolerance=st.sampled_from([1e-7, 1e-9, 0]))
def test_a_tolerance_too_fine_for_ten_digits_does_not_hang_it(listing, f, m, tolerance):
    assert_recovers(listing, f, m, tolerance=tolerance, max_steps=20_000)


@pytest.mark.parametrize(("f", "m"), [(1e-6, 0.2), (1e-6, 10), (1, 10), (50, 0.2), (100, 10)])
def test_it_goes_well_beyond_that_range(listing, f, m):
    assert_recovers(listing, f, m, max_steps=400)


@given(rates=st.lists(f | st.just(0), max_size=5), terminal_f=f, m=m)
def test_part_1_starts_a_cohort_that_is_then_rebuilt(listing, rates, terminal_f, m):
    n, history = 1e9, []
    for rate in [*rates, terminal_f]:
        catch, survivors = fish(n, rate, m) if rate else (0, n * np.exp(-m))
        history.append((catch, (rate, n)))
        n = survivors
    calculator = ready(listing, m, f"{keyed(terminal_f)} STO 1")
    for catch, truth in reversed(history):
        assert period(calculator, catch) == pytest.approx(truth, rel=3e-6)


def test_the_trial_finds_nothing_wrong_with_it(listing):
    score = try_listing(listing, 1e-4)
    assert (score.cases, score.failures, score.most_iterations) == (408, 0, 4)
    assert score.median_error < score.worst_error < 1e-6


def test_the_trial_counts_a_listing_that_only_guesses():
    header = "model: HP-25\ncohort-start: {catch}\ncohort-resume: {n} STO 3\ncohort-f: R/S\ncohort-n: RCL 3\n"
    score = try_listing(parse_listing(f"{header}01 9\n02 9\n"), 1e-4)
    assert score == (408, 408, {"wrong value": 408}, None, None, None, None, None)
