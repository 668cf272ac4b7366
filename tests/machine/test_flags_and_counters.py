"""Flags, counters and indirect jumps, as HP's handbooks state their rules."""

from decimal import Decimal

import pytest

from rpn import Calculator, parse_listing


def run(model, *steps):
    calc = Calculator.from_listing(parse_listing("\n".join([f"model: {model}", *steps])))
    calc.press("R/S")
    return calc


@pytest.mark.parametrize(("flag", "times_true"), [(0, 2), (1, 2), (2, 1), (3, 1)])
def test_testing_clears_flags_2_and_3_and_no_other(flag, times_true):
    calc = run("HP-67", "1", f"SF {flag}", f"F? {flag}", "STO + 5", f"F? {flag}", "STO + 5")
    assert calc.registers[5] == times_true


@pytest.mark.parametrize(("model", "index", "address"), [("HP-29C", "0", 0), ("HP-67", "I", 25)])
@pytest.mark.parametrize(
    ("counter", "before", "after", "skips"),
    [
        ("DSZ", "1", "0", True),
        ("DSZ", "1.5", "0.5", True),
        ("DSZ", "0.25", "-0.75", True),
        ("DSZ", "2", "1", False),
        ("DSZ", "0", "-1", False),
        ("ISZ", "-1", "0", True),
        ("ISZ", "-1.5", "-0.5", True),
        ("ISZ", "-0.25", "0.75", True),
        ("ISZ", "0", "1", False),
        ("ISZ", "-2", "-1", False),
    ],
)
def test_a_counter_skips_when_its_whole_part_is_zero(model, index, address, counter, before, after, skips):
    calc = run(model, before, f"STO {index}", "7", counter, "STO 5")
    assert (calc.registers[address], calc.registers[5]) == (Decimal(after), 0 if skips else 7)


@pytest.mark.parametrize(("model", "store", "jump"), [("HP-29C", "STO 0", "GTO i"), ("HP-67", "STO I", "GTO (i)")])
def test_an_index_past_the_last_label_is_an_error_with_its_step_and_cause(model, store, jump):
    fault = run(model, "2", "0", store, jump).fault
    assert (fault.step, fault.cause) == (4, "the index 20 stands for no label or step")


def test_a_key_pressed_by_hand_can_be_a_fault_and_a_single_step_counts_as_one():
    calc = Calculator("HP-25")
    calc.press("0 1/x")
    assert (calc.fault.step, calc.fault.key) == (0, "1/x")
    calc.press("SST")
    assert calc.steps_run == 1


@pytest.mark.parametrize(("index", "shown"), [("-99", "-99.00"), ("-100", "Error")])
def test_an_hp29c_counts_back_99_steps_and_no_more(index, shown):
    calc = Calculator("HP-29C")
    calc.press(f"{index} STO 0 GTO i")
    assert calc.display == shown
