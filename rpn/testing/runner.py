"""Running one test on a fresh calculator, and comparing what it shows with what the test expects."""

from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from rpn.checking.check import expectations_after
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest
from rpn.listing.values import NOTHING, UNKNOWN, as_number, plain_display
from rpn.machine import MAX_STEPS, Fault, Instruction, Machine, State, StepBudgetError, Watcher
from rpn.machine.keystrokes import read_keys
from rpn.machine.number_format import exact_text
from rpn.machine.state import ERROR, REGISTER_OVERFLOW

ANSWERED_UNTOUCHED = "the answer is right before any key is pressed, so the question asks nothing"
STEPS_IN_SLICE = 2000

_Result = TypeVar("_Result")


class Failure(NamedTuple):
    line: KeyLine
    expectation: Expectation | None  # None if the program did not stop, or if a lesson's question is at fault
    actual: str = ""  # as an expectation would state it; or what is wrong with the question
    number: Decimal | None = None  # what the register or the display holds, with all its digits


class Outcome(NamedTuple):
    test: ListingTest
    failures: list[Failure]
    unexpected: list[tuple[KeyLine, Fault]]  # each Error or OF that no expectation looks at


def run_test(
    listing: Listing, test: ListingTest, max_steps: int = MAX_STEPS, watcher: Watcher | None = None
) -> list[Failure]:
    """Every expectation of the test that is not met."""
    return outcome_of(listing, test, max_steps, watcher).failures


def outcome_of(
    listing: Listing, test: ListingTest, max_steps: int = MAX_STEPS, watcher: Watcher | None = None
) -> Outcome:
    """Run a test, and note what goes wrong. A program that does not stop ends the test."""
    return to_the_end(outcome_in_slices(listing, test, max_steps, watcher))


def outcomes_of(
    listing: Listing, tests: Iterable[ListingTest], max_steps: int = MAX_STEPS, watcher: Watcher | None = None
) -> Iterator[Outcome]:
    """Run some of a listing's tests, in their order.

    Each of a lesson's questions starts with the keys of all the pages before it. Those are pressed only once here, or
    else the time would grow with the square of the number of questions.
    """
    machine, lines_pressed = listing.loaded(), 0
    for test in tests:
        if not test.lead_in:
            yield outcome_of(listing, test, max_steps, watcher)
            continue
        try:
            for line in test.lines[lines_pressed : test.lead_in]:
                ahead = machine.copy()  # If the line does not stop, `machine` must stay as it was before it.
                ahead.press(listing.with_step_numbers(line.keys), max_steps, watcher)
                machine, lines_pressed = ahead, lines_pressed + 1
        except StepBudgetError:
            pass  # The test itself meets this line, and reports it.
        yield to_the_end(outcome_in_slices(listing, test, max_steps, watcher, start=(machine.copy(), lines_pressed)))


def to_the_end(slices: Generator[None, None, _Result]) -> _Result:
    """Run all the slices of a piece of work without a break, and return its result."""
    while True:
        try:
            next(slices)
        except StopIteration as end:
            result: _Result = end.value
            return result


def outcome_in_slices(
    listing: Listing,
    test: ListingTest,
    max_steps: int = MAX_STEPS,
    watcher: Watcher | None = None,
    start: tuple[Machine, int] | None = None,
) -> Generator[None, None, Outcome]:
    """As `outcome_of`, but yielding every few thousand steps and after each line.

    `start` is a calculator on which the test's first lines have been pressed already, and the number of those lines.
    """
    machine, lines_pressed = start or (listing.loaded(), 0)
    outcome = Outcome(test, [], [])
    faults: list[Fault] = []

    def watch(step: int, instruction: Instruction, state: State) -> None:
        if state.message in (ERROR, REGISTER_OVERFLOW):
            faults.append(Fault(state.message, step, instruction.text, state.cause))
        if watcher:
            watcher(step, instruction, state)

    answered = None  # the calculator as a lesson's worked answer leaves it
    for index, line in enumerate(test.lines[lines_pressed:], lines_pressed):
        faults.clear()
        try:
            if line.keys:  # A line with no keys says more about the keys before it, so their pauses must stay.
                yield from press_in_slices(machine, listing.with_step_numbers(line.keys), max_steps, watch)
                yield
        except StepBudgetError:
            outcome.failures.append(Failure(line, expectation=None))
            break
        outcome.failures.extend(unmet(line, machine))
        if test.marking and index + 1 == test.marking.lines:
            answered = machine.copy()
        if line.keys and faults:
            # A bare expectation looks at the display, so it checks the last fault if that is still showing.
            is_showing = machine.state.message == faults[-1].message
            checks_display = any(not each.label for each in expectations_after(test, index))
            unchecked = faults[:-1] if is_showing and checks_display else faults
            outcome.unexpected.extend((line, fault) for fault in unchecked)
    if test.marking and answered and not outcome.failures and (mistake := test.marking.mistake_on(answered)):
        outcome.failures.append(Failure(test.lines[-1], None, mistake))
    if test.must_fail:
        failures = [] if outcome.failures else [Failure(test.lines[-1], None, ANSWERED_UNTOUCHED)]
        return Outcome(test, failures, unexpected=[])
    return outcome


def press_in_slices(
    machine: Machine, keys: str, max_steps: int = MAX_STEPS, watcher: Watcher | None = None
) -> Generator[None, None, None]:
    """Do what `Machine.press` does, but yield after every few thousand steps or keys."""
    strokes = read_keys(keys, machine.model)
    machine.press("")  # This starts the counts of steps, time and paused displays afresh.
    state = machine.state
    steps_run = 0
    work_in_slice = 0  # the keys and steps since the last yield
    for stroke in strokes:
        for face in stroke.after(state.pending):
            machine.key(face, watcher)
            work_in_slice += 1
            while True:
                if work_in_slice >= STEPS_IN_SLICE:
                    yield
                    work_in_slice = 0
                if not state.running:
                    break
                if max_steps - steps_run > STEPS_IN_SLICE - work_in_slice:
                    steps = machine.run(STEPS_IN_SLICE - work_in_slice, watcher)
                else:  # The last of the budget is left to `finish`, which raises if the program still runs.
                    steps = machine.finish(max_steps, watcher, steps_run) - steps_run
                steps_run, work_in_slice = steps_run + steps, work_in_slice + steps


def unmet(line: KeyLine, machine: Machine) -> list[Failure]:
    """The line's expectations that the calculator does not meet as it stands."""
    failures, state = [], machine.state
    for expectation in line.expectations:
        subject, value = expectation.subject, expectation.value
        if subject == "display" or (not expectation.label and state.message):
            actual = " ".join(machine.display.split())
            number = None if state.message or state.editing else state.x
            met = plain_display(value) == plain_display(actual)
        elif subject == "shown":
            actual = " | ".join(" ".join(display.split()) for display in machine.shown) or NOTHING
            number = None
            met = list(map(plain_display, value.split("|"))) == list(map(plain_display, actual.split("|")))
        else:
            number = state.registers[subject] if isinstance(subject, int) else getattr(state, subject)
            actual = exact_text(number)
            met = value != UNKNOWN and _is_near(number, expectation)
        if not met:
            failures.append(Failure(line, expectation, actual, number))
    return failures


def _is_near(number: Decimal, expectation: Expectation) -> bool:
    """Whether the number is the expected one, within any tolerance."""
    wanted, tolerance = as_number(expectation.value), expectation.tolerance
    assert wanted is not None
    if not tolerance:
        return number == wanted
    # Fractions are exact, so a difference equal to the tolerance is within it, whatever its digits.
    allowed = Fraction(tolerance.amount)
    if tolerance.percent:
        allowed *= abs(Fraction(wanted)) / 100
    return abs(Fraction(number) - Fraction(wanted)) <= allowed
