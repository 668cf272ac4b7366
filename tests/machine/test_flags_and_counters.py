"""Flags, ISZ and DSZ, as HP's handbooks state their rules."""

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
