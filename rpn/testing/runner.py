"""Running one test on a fresh calculator, and comparing what it shows with what the test expects."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest
from rpn.listing.values import NOTHING, UNKNOWN, as_number, plain_display, with_step_numbers
from rpn.machine import MAX_STEPS, Machine, StepBudgetError, Watcher
from rpn.machine.display import exact_text


class Failure(NamedTuple):
    line: KeyLine
    expectation: Expectation | None  # None where the program did not stop
    actual: str = ""  # as an expectation would state it


def run_test(
    listing: Listing, test: ListingTest, max_steps: int = MAX_STEPS, watcher: Watcher | None = None
) -> list[Failure]:
    """Every expectation that is not met. A program that does not stop ends the test."""
    machine, failures = listing.loaded(), list[Failure]()
    for line in test.lines:
        try:
            press(machine, line, listing, max_steps, watcher)
        except StepBudgetError:
            return [*failures, Failure(line, None)]
        failures += unmet(line, machine)
    return failures


def press(machine: Machine, line: KeyLine, listing: Listing, max_steps: int, watcher: Watcher | None) -> None:
    if line.keys:  # a line with none goes on about the keys before it, and their pauses
        machine.press(with_step_numbers(line.keys, listing), max_steps, watcher)


def unmet(line: KeyLine, machine: Machine) -> list[Failure]:
    """The line's expectations that the calculator does not meet as it stands."""
    failures = []
    for expectation in line.expectations:
        subject, value = expectation.subject, expectation.value
        if subject == "display" or (not expectation.label and machine.state.message):
            actual = " ".join(machine.display.split())
            met = plain_display(value) == plain_display(actual)
        elif subject == "shown":
            actual = " | ".join(" ".join(display.split()) for display in machine.shown) or NOTHING
            met = list(map(plain_display, value.split("|"))) == list(map(plain_display, actual.split("|")))
        else:
            number = machine.state.registers[subject] if isinstance(subject, int) else getattr(machine.state, subject)
            actual, met = exact_text(number), value != UNKNOWN and _is_near(number, expectation)
        if not met:
            failures.append(Failure(line, expectation, actual))
    return failures


def _is_near(number: Decimal, expectation: Expectation) -> bool:
    """In fractions, so that a difference equal to the tolerance is within it, whatever its digits."""
    wanted, tolerance = as_number(expectation.value), expectation.tolerance
    assert wanted is not None
    if not tolerance:
        return number == wanted
    allowed = Fraction(tolerance.amount) * (abs(Fraction(wanted)) / 100 if tolerance.percent else 1)
    return abs(Fraction(number) - Fraction(wanted)) <= allowed
