"""Checking a whole listing: its program, and the names and keys of its tests."""

import re
from collections.abc import Iterator
from itertools import pairwise

from rpn.checking.flow import FlowGraph
from rpn.checking.program import check_program
from rpn.listing.keying import keyed
from rpn.listing.problems import Problem, Problems
from rpn.listing.structure import Expectation, Listing, ListingTest, Reading, Step
from rpn.listing.tables import all_cases
from rpn.machine import Flow, Instruction, UnknownKeyError
from rpn.machine.keystrokes import PRGM
from rpn.machine.state import ERROR
from rpn.text import quoted
from rpn.typed_keys import key_warnings, run_together

_JUMP_OR_LABEL = re.compile("lbl|label|go?to|gsb|gosub", re.IGNORECASE)


def check_reading(reading: Reading) -> list[Problem]:
    """All that is wrong with a text, in order: what the reader found, and what `check` can find in spite of that."""
    listing, problems = reading.listing, list(reading.problems)
    if listing and reading.steps_are_in_place and not any(_may_steer(step, listing) for step in listing.steps):
        found = check(listing)
        problems += [*found.errors, *found.warnings]
    return sorted(problems)


def _may_steer(step: Step, listing: Listing) -> bool:
    """Whether a step is unreadable and may be a jump or a label, without which the flow cannot be followed."""
    text = listing.text_of(step)
    return step.is_unreadable and (not text or bool(_JUMP_OR_LABEL.search(text)))


def check(listing: Listing) -> Problems:
    """The mistakes and warnings that show without running the listing. The reader's own are not among them."""
    problems = listing.problems()
    check_program(FlowGraph(listing), problems)
    check_digits(listing, problems)
    _check_test_names(listing, problems)
    cases = all_cases(listing)
    # A table repeats its test's lines for each row, so repeats are dropped.
    for line, message in dict.fromkeys(lost for test in cases for lost in _lost_jumps(test, listing)):
        problems.error(line, message)
    for line, keys in dict.fromkeys((line.line, line.keys) for test in cases for line in test.lines):
        for message in key_warnings(listing.with_step_numbers(keys), listing.model):
            problems.warn(line, message)
    return problems


def check_digits(listing: Listing, problems: Problems) -> None:
    """Warn of single digits side by side on one line, as in `2 3 +`. The reader warns of longer numbers."""
    for index, (first, second) in enumerate(pairwise(listing.steps)):
        if first.line != second.line or first.span == second.span or not _is_written_digit(second, listing):
            continue
        digit = second.instruction.text
        is_exponent = index > 0 and listing.instructions[index - 1].function == "EEX"
        if _is_written_digit(first, listing) and not is_exponent:
            problems.warn(second.line, run_together(first.instruction.text, digit), *second.span)
        elif first.instruction.function == "GTO nn" and re.fullmatch(r"(?i)gto [0-9]", listing.text_of(first)):
            message = f"this is read as {first.instruction.text} and then the digit {digit}: give a GTO both its digits"
            problems.warn(second.line, message, first.span[0], second.span[1])


def _is_written_digit(step: Step, listing: Listing) -> bool:
    return step.instruction.text.isdigit() and listing.text_of(step) == step.instruction.text


def _check_test_names(listing: Listing, problems: Problems) -> None:
    first_lines: dict[str, int] = {}
    for test in listing.tests:
        if test.name and first_lines.setdefault(test.name, test.line) != test.line:
            problems.warn(test.line, f"the test on line {first_lines[test.name]} is also named {quoted(test.name)}")


def _lost_jumps(test: ListingTest, listing: Listing) -> Iterator[tuple[int, str]]:
    """The line and the message for each key that goes to a missing label, unless the test expects that Error."""
    labels = {each.operand for each in listing.instructions if each.flow is Flow.LABEL}
    for index, line in enumerate(test.lines):
        try:
            groups = list(keyed(listing.with_step_numbers(line.keys), listing.model))
        except UnknownKeyError:
            return  # The reader has reported the unknown key.
        for group in groups:
            if group.text.upper() == PRGM:
                return  # From here on, the test may have keyed in other labels.
            for key in group.meanings:
                if isinstance(key, str) or not _needs_label(key) or key.operand in labels:
                    continue
                if not any(each.value == ERROR for each in expectations_after(test, index)):
                    yield line.line, f"this test's {key.text} has nowhere to go: there is no LBL {key.operand}"


def _needs_label(key: Instruction) -> bool:
    return key.flow in (Flow.JUMP, Flow.CALL) and not key.indirect and key.function != "GTO nn"


def expectations_after(test: ListingTest, index: int) -> list[Expectation]:
    """All that a test expects once this line's keys are pressed: on the line, and on those below with no keys."""
    expectations = list(test.lines[index].expectations)
    for below in range(index + 1, len(test.lines)):
        if test.lines[below].keys:
            break
        expectations += test.lines[below].expectations
    return expectations
