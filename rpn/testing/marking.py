"""Marking a learner's answer to a lesson's question."""

from rpn.lessons import Question
from rpn.machine import Machine, StepBudgetError
from rpn.testing.runner import unmet

MOST_STEPS = 20_000  # for each check, so that an endless program is told at once


def mistake_in(question: Question, machine: Machine) -> str:
    """What is wrong with the answer on this calculator, without giving the right one. Empty if it is right."""
    if not question.checks:
        (line,) = question.marking_lines(machine.model)
        return "that is not the answer" if unmet(line, machine) else ""
    copy = machine.copy()
    copy.state.running, copy.state.pending, copy.state.message = False, (), ""
    for line, written in zip(question.marking_lines(copy.model), question.checks, strict=True):
        try:
            if line.keys:
                copy.press(line.keys, MOST_STEPS)
        except StepBudgetError:
            return f"after {written.keys}, your program does not stop"
        if unmet(line, copy):
            return f"after {written.keys or 'a test'}, your program shows {copy.display}"
    return ""
