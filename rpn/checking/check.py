"""Checking a whole listing: its program, and the names and keys of its tests."""

from collections.abc import Iterator

from rpn.checking.flow import FlowGraph
from rpn.checking.program import check_program
from rpn.listing.keying import keyed
from rpn.listing.problems import Problems
from rpn.listing.structure import Expectation, Listing, ListingTest
from rpn.listing.tables import all_cases
from rpn.machine import Flow, Instruction, UnknownKeyError
from rpn.machine.keystrokes import PRGM
from rpn.machine.state import ERROR
from rpn.text import quoted


def check(listing: Listing) -> Problems:
    """The mistakes and warnings that show without running the listing. The reader's own are not among them."""
    problems = listing.problems()
    check_program(FlowGraph(listing), problems)
    _check_test_names(listing, problems)
    for line, message in dict.fromkeys(lost for test in all_cases(listing) for lost in _lost_jumps(test, listing)):
        problems.error(line, message)
    return problems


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
            return  # the reader has reported it
        for group in groups:
            if group.text.upper() == PRGM:
                return  # from here on the program may be another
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
