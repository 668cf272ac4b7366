"""Describing a failed test, and an Error that a test passes over.

The steps that led to a failure are found by running the test again, so that passing tests need not record theirs.
"""

from collections import deque
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn.checking.flow import step_ranges
from rpn.listing.problems import Problem
from rpn.listing.structure import Listing, ListingTest
from rpn.listing.values import as_number
from rpn.machine import Flow, Instruction, Model, State, StepBudgetError
from rpn.machine.number_format import exact_text
from rpn.testing.runner import Failure, Outcome
from rpn.text import visible

_STEPS_SHOWN = 8
_FAILURES_SHOWN = 20
_STEPS_TRACED = 5000  # An endless loop is looked for among this many.


class _TracedStep(NamedTuple):
    step: int  # 0 for a key that was pressed by hand
    instruction: Instruction
    stack: tuple[Decimal, ...]  # after the step


def title(test: ListingTest) -> str:
    """A test's title for a report: `test a square`."""
    return f"test {test.name}".rstrip()


def cause_of(failure: Failure, max_steps: int) -> str:
    """What went wrong, in one line."""
    if expectation := failure.expectation:
        actual = f"{expectation.label} = {failure.actual}" if expectation.label else failure.actual
        return f"expected {expectation}, got {actual}"
    return failure.actual or f"still running after {max_steps:,} steps"


def describe(listing: Listing, test: ListingTest, failures: Sequence[Failure], max_steps: int) -> str:
    """Each failure, with the last steps before the first and before an endless loop."""
    if failures and not failures[0].expectation and failures[0].actual:  # A lesson's question is at fault.
        return visible(f"{listing.name}:{test.line}: {title(test)}: {failures[0].actual}")
    lines = []
    for failure in failures[:_FAILURES_SHOWN]:
        line = failure.line
        is_endless = not failure.expectation
        trace = _replay(listing, test, failure, max_steps) if failure is failures[0] or is_endless else []
        cause = cause_of(failure, max_steps)
        if is_endless:
            cause += f", in the loop at {_loop(trace, listing)}"
        lines.append(f"{listing.name}:{line.line}: {title(test)}: {cause}")
        if hint := _hint(failure):
            lines.append(f"    hint: {hint}")
        if line.keys:
            lines.append(f"    keys: {line.keys}")
        if trace:
            lines += _table(trace[-_STEPS_SHOWN:], listing.model)
    if len(failures) > _FAILURES_SHOWN:
        lines.append(f"and {len(failures) - _FAILURES_SHOWN:,} more in this test")
    return visible("\n".join(lines))


def fault_warnings(listing: Listing, outcome: Outcome) -> list[Problem]:
    """A warning for each Error or OF that its test does not expect."""
    problems = listing.problems()
    for line, fault in outcome.unexpected:
        if not line.line:
            continue  # These keys only lead up to a lesson's question, and the lesson's own test covers them.
        key = fault.key
        if fault.step:  # It is 0 for a key that was pressed by hand.
            event = f"the program stopped in {fault.message} at {step_ranges([fault.step], listing.model)}, {key}"
        else:
            event = f"the key {key} gave {fault.message}"
        remedy = f"If that is meant, end a line there with '=> {fault.message}'"
        problems.warn(line.line, f"{title(outcome.test)}: {event}. {remedy}")
    return list(dict.fromkeys(problems.warnings))


def _hint(failure: Failure) -> str:
    """What to write instead, where the expected number is right as far as its digits go. Otherwise empty."""
    expectation, number = failure.expectation, failure.number
    if not expectation or expectation.tolerance or number is None:
        return ""
    wanted = as_number(expectation.value)
    if wanted is None:
        return ""
    if number == wanted:
        return f"a bare value must read just as the display does; to compare the number, write X = {expectation.value}"
    half_last_digit = Decimal(5).scaleb(int(wanted.as_tuple().exponent) - 1)
    if abs(number - wanted) <= half_last_digit:
        return f"it rounds to that; to allow for rounding, write {expectation} ± {half_last_digit:g}"
    return ""


def _replay(listing: Listing, test: ListingTest, failure: Failure, max_steps: int) -> list[_TracedStep]:
    """The last steps up to the failure or, in a program that does not stop, the steps that it goes on to."""
    machine, trace = listing.loaded(), deque[_TracedStep](maxlen=_STEPS_TRACED)

    def record(step: int, instruction: Instruction, state: State) -> None:
        trace.append(_TracedStep(step, instruction, state.stack))

    try:
        for line in test.lines:
            machine.press(listing.with_step_numbers(line.keys), max_steps, record if failure.expectation else None)
            if line is failure.line:
                break
    except StepBudgetError:
        machine.state.running = True
        machine.run(min(_STEPS_TRACED, max(max_steps, 2 * listing.model.steps)), record)
    return list(trace)


def _loop(trace: Sequence[_TracedStep], listing: Listing) -> str:
    """The steps of an endless loop, with the label or the name of the first."""
    steps = {each.step for each in trace}
    name = ""
    if min(steps) <= len(listing.steps):  # A test may have keyed in more steps than the listing has.
        first = listing.steps[min(steps) - 1]
        name = first.instruction.text if first.instruction.flow is Flow.LABEL else ", ".join(first.names)
    where = step_ranges(steps, listing.model)
    return f"{where} ({name})" if name else where


def _table(trace: Sequence[_TracedStep], model: Model) -> list[str]:
    rows: list[tuple[str, ...]] = [("step", "key", "X", "Y", "Z", "T")]
    for step, instruction, stack in trace:
        rows.append((model.step_number(step) if step else "", instruction.text, *map(exact_text, stack)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [f"    {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows]
