"""Running all of a listing's tests a slice at a time, so that a screen or a server can do other work in between."""

from collections.abc import Generator
from typing import NamedTuple

from rpn.listing.structure import Listing
from rpn.listing.tables import all_cases
from rpn.machine import MAX_STEPS
from rpn.testing.report import cause_of
from rpn.testing.runner import outcome_in_slices


class Verdict(NamedTuple):
    """How one test ended."""

    name: str
    line: int  # of its title
    failure: str = ""  # in plain words, with a line for each expectation that was not met; empty if it passed
    failure_line: int = 0  # of the first such expectation


def run_in_slices(listing: Listing, max_steps: int = MAX_STEPS) -> Generator[None, None, list[Verdict]]:
    """Run every test, yielding every few thousand steps and after each test. Returns a verdict on each."""
    verdicts = []
    for test in all_cases(listing):
        failures = (yield from outcome_in_slices(listing, test, max_steps)).failures
        causes = "\n".join(cause_of(failure, max_steps) for failure in failures)
        verdicts.append(Verdict(test.name, test.line, causes, failures[0].line.line if failures else 0))
        yield
    return verdicts
