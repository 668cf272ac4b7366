"""Which instructions could stand at the ten steps of Table 1 that were restored from a damaged scan."""

import math
from functools import cache

import pytest

from rpn import read_listing
from rpn.fisheries.reference import fishing_mortality
from rpn.machine import Machine, StepBudgetError

TABLE_1 = read_listing("mesnil")
RESTORED = [step.number for step in TABLE_1.steps if "†" in step.comment]
M, TERMINAL_F = 0.2, 0.5
LAST_CATCH, *EARLIER_CATCHES = 8, 25, 69, 269, 1071, 860, 599  # the whiting, from age 6 back to age 0


@cache
def keys_and_answers():
    """Each line of keys that rebuilds the whiting cohort, with the number that it should leave in X."""
    z = TERMINAL_F + M
    n = LAST_CATCH * z / TERMINAL_F
    lines = [(f"{M} STO 0 {TERMINAL_F} STO 1 1e-4 STO 5 {LAST_CATCH} GTO 55 R/S", n)]
    n /= -math.expm1(-z)
    lines.append(("R/S", n))
    for catch in EARLIER_CATCHES:
        f = float(fishing_mortality(catch, n, M))
        n *= math.exp(f + M)
        lines += [(f"ENTER {catch} R/S", f), ("R/S", n)]
    return lines


def worst_error(step, name, periods=6):
    """The largest relative error with this instruction at this step. Anything above 1% counts as infinite."""
    program = list(TABLE_1.instructions)
    program[step - 1] = TABLE_1.model.instructions[name]
    machine, worst = Machine(TABLE_1.model), 0
    machine.load(program)
    for keys, answer in keys_and_answers()[: 2 + 2 * periods]:
        try:
            machine.press(keys, max_steps=2000)  # The true listing needs fewer than 300.
        except StepBudgetError:
            return math.inf
        worst = max(worst, abs(float(machine.state.x) / answer - 1))
        if machine.fault or worst > 0.01:
            return math.inf
    return worst


def test_ten_steps_are_marked_as_restored():
    assert RESTORED == [1, 14, 20, 24, 29, 36, 39, 50, 61, 70]


@pytest.mark.parametrize("step", RESTORED)
def test_no_other_instruction_gives_the_right_answers_but_at_steps_24_and_50(step):
    names = list(read_listing("mesnil-hp25").model.instructions)
    assert len(names) == 194
    errors = {name: worst_error(step, name) for name in names}
    ours = TABLE_1.steps[step - 1].instruction.name
    assert errors.pop(ours) < 2e-8  # Newton leaves an error of about the square of the tolerance.
    if step == 24:
        assert errors.pop("EEX") < 2e-8  # It also keys in a 1.
    if step == 50:
        assert 1e-6 < errors.pop("RCL 6") < 4e-5  # It recalls a stale Z, made from the last estimate of F but one.
    assert [name for name, error in errors.items() if error <= 0.01] == []


def test_a_stale_z_at_step_50_stays_within_4e_6_for_three_periods():
    assert worst_error(50, "RCL 6", periods=3) < 4e-6
