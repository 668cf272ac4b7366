"""Marking a learner's answer to a lesson's question."""

from collections.abc import Generator

from rpn.lessons import Question
from rpn.machine import Machine, StepBudgetError
from rpn.testing.runner import press_in_slices, to_the_end, unmet

MOST_STEPS = 20_000  # for each check, so that an endless program is told at once


def mistake_in(question: Question, machine: Machine) -> str:
    """What is wrong with the answer on this calculator, without giving the right one. Empty if it is right."""
    return to_the_end(mistake_in_slices(question, machine))


def mistake_in_slices(question: Question, machine: Machine) -> Generator[None, None, str]:
    """As `mistake_in`, but yielding every few thousand steps."""
    if not question.checks:
        (line,) = question.marking_lines(machine.model)
        return "that is not the answer" if unmet(line, machine) else ""
    copy = machine.copy()
    copy.state.running, copy.state.pending, copy.state.message = False, (), ""
    for line, written in zip(question.marking_lines(copy.model), question.checks, strict=True):
        try:
            if line.keys:
                yield from press_in_slices(copy, line.keys, MOST_STEPS)
        except StepBudgetError:
            return f"after {written.keys}, your program does not stop"
        if unmet(line, copy):
            return f"after {written.keys or 'a test'}, your program shows {copy.display}"
    return ""
