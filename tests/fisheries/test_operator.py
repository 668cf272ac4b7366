"""One period at a time: each way in which Table 1 fails, and what the operator does about it."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn.fisheries.driving.operator import Operator
from tests.fisheries.helpers import PROGRAMS, altered, fished, listing


def period(m, guess, catch, program="mesnil", tolerance=1e-4):
    operator = Operator(listing(program) if isinstance(program, str) else program, tolerance)
    operator.resume(1000, guess, m)
    return operator.back(catch, m)


def catch_for(f, m):
    return fished(1000 * math.exp(f + m), f, m)


@pytest.mark.parametrize("program", ["mesnil", "mesnil-hp29c", "mesnil-hp67"])
def test_the_program_leaves_the_wrong_root_by_itself(program):
    found = period(0.2, 0.1, 1500, program)
    assert (found.f, found.restarts, found.intervention) == (pytest.approx(0.848560, abs=1e-6), 1, "")


def test_the_49_steps_stop_on_the_wrong_root():
    found = period(0.2, 0.1, 1500, "mesnil-hp25")
    assert found.f == pytest.approx(0.848560, abs=1e-6)
    assert found.intervention == "wrong root: stopped on F = -0.2; keyed in Pope's F = 0.8575 as the start"


def test_an_overshoot_overflows():
    assert period(0.2, 0.1, 643).failure == "overflow: halted on 9.9999999 99"


def test_an_endless_restart_is_seen_at_once():
    found = period(0.0167, 1, 30000)
    assert found.failure.startswith("endless restart")
    assert 2 <= found.restarts <= 3


def test_an_endless_loop_that_the_header_does_not_describe_is_stopped_too():
    found = period(0.0167, 1, 30000, altered("cohort-restart: 46\n", ""))
    assert (found.f, found.failure) == (pytest.approx(3.421999, abs=1e-6), "endless loop: stopped after 20,000 steps")


def test_without_natural_mortality_the_wrong_root_is_not_negative():
    assert period(0, 1, 2_979_958).failure == "wrong value: settled on F = 0"


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize(
    ("m", "guess", "f"),
    [(0.2, 0.1, 0.455194), (0.0167, 1, 3.421999), (0.05, 1, 4), (0.1, 1, 6), (1, 0.1, 3), (0, 1, 8), (0, 1, 10)],
)
def test_every_known_failure_ends_in_the_true_f(program, m, guess, f):
    found = period(m, guess, catch_for(f, m), program)
    assert (found.f, found.n) == pytest.approx((f, 1000 * math.exp(f + m)), rel=1e-6)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_zero_catch_is_an_error_that_has_an_exact_answer(program):
    found = period(0.2, 0.5, 0, program)
    assert (found.f, found.n) == (0, pytest.approx(1000 * math.exp(0.2), rel=2e-9))
    assert found.intervention == "zero catch: the display shows Error; keyed in the exact F = 0"


def test_an_f_below_the_tolerance_still_gets_its_leading_digits():
    found = period(0, 0.5, catch_for(1e-6, 0))
    assert found.f == pytest.approx(1e-6, rel=0.02)
    assert found.failure.startswith("too few digits")


def test_a_tolerance_that_ten_digits_cannot_meet_is_relaxed_and_said_to_be():
    found = [period(0.2, 1, catch, tolerance=1e-20) for catch in range(100, 130)]
    assert not any(math.isnan(each.f) for each in found)
    assert any(each.remedy.endswith("and a tolerance of 1e-07") for each in found)


def test_iterations_are_newtons_steps():
    f, r, m, steps = 0.5, 1000 / 1100, 0.2, 0
    while True:
        z = f + m
        previous, f = f, ((r * f + z) * f + m) * math.exp(-z) / (r + (r * f + z - r - 1) * math.exp(-z))
        steps += 1
        if abs(f - previous) <= 1e-4:
            break
    assert period(m, 0.5, 1100).iterations == steps


def test_a_natural_mortality_too_small_for_the_calculator_is_keyed_as_none():
    assert period(1e-201, 0.5, catch_for(1, 0)).f == pytest.approx(1)


def test_a_listing_that_cannot_be_resumed_fails_in_the_open():
    program = altered("cohort-resume:", "# cohort-resume:")
    operator = Operator(program)
    operator.start(8, 0.5, 0.2)
    found = operator.back(0, 0.2)
    assert math.isnan(found.n)
    assert "no cohort-resume" in found.remedy


@pytest.mark.parametrize("program", ["mesnil", "mesnil-hp29c", "mesnil-hp67"])
@given(catch=st.floats(1e-30, 1e30))
def test_a_catch_of_any_size_is_keyed_with_ten_digits(program, catch):
    # With F = 1 and M = 0, part 1 gives the catch back as N.
    assert Operator(listing(program)).start(catch, 1, 0, complete=True).n == float(f"{catch:.9e}")


def test_a_period_is_timed_as_on_the_real_calculator():
    operator = Operator(listing("mesnil-hp25"))
    for _ in range(2):
        operator.resume(22.24805927, 0.5, 0.2)
        assert operator.back(25, 0.2).milliseconds == pytest.approx(11_468, rel=0.05)  # counted in the microcode
