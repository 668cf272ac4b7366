from itertools import pairwise

import pytest

from rpn import parse_listing, read_listing
from rpn.machine import StepBudgetError
from rpn.testing.runner import STEPS_IN_SLICE, press_in_slices, to_the_end
from rpn.testing.slices import Verdict, run_in_slices

COUNT_DOWN = "model: HP-25\ntop: ENTER\nagain: 1 − x≠0\nGTO again\nPAUSE\n"


def test_each_test_gets_a_verdict():
    tests = "test right\n  3 R/S => 0.00\ntest wrong\n  1\n  R/S => 1.00, Y = 7\ntest endless\n  .5 R/S => 0.00\n"
    assert to_the_end(run_in_slices(parse_listing(COUNT_DOWN + tests), 5000)) == [
        Verdict("right", 6),
        Verdict("wrong", 8, "expected 1.00, got 0.00\nexpected Y = 7, got Y = 0", 10),
        Verdict("endless", 11, "still running after 5,000 steps", 12),
    ]


def test_an_endless_program_gives_way_after_each_slice():
    machine, counts = parse_listing(COUNT_DOWN).loaded(), [0]
    with pytest.raises(StepBudgetError, match="after 9,000 steps"):
        counts.extend(machine.steps_run for _ in press_in_slices(machine, ".5 R/S", 9000))
    assert max(after - before for before, after in pairwise([*counts, 9000])) <= STEPS_IN_SLICE
    assert (machine.steps_run, machine.state.running) == (9000, False)


@pytest.mark.parametrize(
    ("listing", "keys"),
    [
        (parse_listing(COUNT_DOWN), "1200 R/S 700 R/S f FIX 3"),
        (read_listing("loan-hp67"), "60 A .5 B 20000 C D"),
        (read_listing("docking-hp67"), "[HOLD] A [GO] 4 [GO]"),
    ],
)
def test_slices_do_what_one_press_does(listing, keys):
    whole, sliced = listing.loaded(), listing.loaded()
    whole.press(keys)
    to_the_end(press_in_slices(sliced, keys))
    assert (sliced.state, sliced.shown) == (whole.state, whole.shown)
    assert (sliced.steps_run, sliced.milliseconds_run) == (whole.steps_run, whole.milliseconds_run)
