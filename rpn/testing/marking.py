"""Marking a learner's answer to a lesson's question."""

from collections.abc import Generator
from decimal import Decimal
from typing import NamedTuple

from rpn.lessons import Question
from rpn.machine import Machine, StepBudgetError
from rpn.testing.runner import Failure, press_in_slices, to_the_end, unmet

MOST_STEPS = 20_000  # for each check, so that an endless program is soon found out
_LARGEST = Decimal("9.999999999e99")  # what an overflow leaves in X


class Miss(NamedTuple):
    """The first thing that is wrong with an answer."""

    keys: str  # of the check, as the lesson has them; empty if there are none
    failure: Failure  # It holds the right answer, so it is for the teacher alone.
    display: str


def first_miss(question: Question, machine: Machine) -> Miss | None:
    """What is wrong with the answer on this calculator, which is left as it is. None if the answer is right."""
    return to_the_end(_first_miss_in_slices(question, machine))


def mistake_in(question: Question, machine: Machine) -> str:
    """What is wrong with the answer, in words that do not give the right one. Empty if it is right."""
    return to_the_end(mistake_in_slices(question, machine))


def mistake_in_slices(question: Question, machine: Machine) -> Generator[None, None, str]:
    """As `mistake_in`, but yielding every few thousand steps."""
    miss = yield from _first_miss_in_slices(question, machine)
    if not miss:
        return ""
    if not question.checks:
        return "that is not the answer"
    outcome = f"shows {miss.display}" if miss.failure.expectation else "does not stop"
    if miss.failure.number is not None and abs(miss.failure.number) == _LARGEST:
        outcome += ", which means that a result was too large"
    first_step = machine.state.program[0]
    if first_step.types and first_step.function != "CHS" and not machine.model.behaviour.run_key_ends_entry:
        outcome += ". Its first digits join the number that was just keyed in, so start with ENTER"
    return f"given the keys {miss.keys}, your program {outcome}" if miss.keys else f"your program {outcome}"


def _first_miss_in_slices(question: Question, machine: Machine) -> Generator[None, None, Miss | None]:
    lines = question.marking_lines(machine.model)
    if not question.checks:
        failures = unmet(lines[0], machine)
        return Miss("", failures[0], machine.display) if failures else None
    copy = machine.copy()
    copy.state.running, copy.state.pending, copy.state.message = False, (), ""
    for line, written in zip(lines, question.checks, strict=True):
        try:
            if line.keys:
                yield from press_in_slices(copy, line.keys, MOST_STEPS)
        except StepBudgetError:
            return Miss(written.keys, Failure(line, None), copy.display)
        if failures := unmet(line, copy):
            return Miss(written.keys, failures[0], copy.display)
    return None
