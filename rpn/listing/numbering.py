"""Checking the step numbers that a listing gives against the steps that its lines turn out to hold."""

import re
from collections.abc import Sequence

from rpn.listing.draft import Draft, StepLine
from rpn.listing.problems import Problems
from rpn.listing.sources import is_comment
from rpn.listing.structure import Step
from rpn.listing.vocabulary import meanings
from rpn.machine import Flow, Model

RUN_ON = "several steps are on one line: put a line break before each step number"
RENUMBER = "If you have added or deleted lines, run `rpn format --renumber`"
_BEFORE_A_NAME = re.compile(r"[-–(fgh]|[-.]?[0-9]{1,2}(-[0-9]{2})?")  # a dash, a prefix or a keycode


class NumberCheck:
    """Give it each line of a draft in turn, and then call `check_end`."""

    def __init__(self, draft: Draft, model: Model, problems: Problems) -> None:
        self._draft, self._model, self._problems = draft, model, problems
        self._previous: StepLine | None = None
        self._previous_true_number = 0  # the true number of that line's first step
        self._misnumbered: list[
            tuple[StepLine, str]
        ] = []  # lines whose numbers are off for a known reason, with messages

    def unused_before(self, line: StepLine, steps: Sequence[Step]) -> int:
        """Check a line's number, given the steps above it. Returns how many steps it leaves out on purpose."""
        unused = self._check(line, steps) if line.number else 0
        self._previous, self._previous_true_number = line, len(steps) + unused + 1
        return unused

    def check_end(self, steps: Sequence[Step]) -> None:
        """Report what only the whole program shows.

        Numbers that are off are a mistake if a jump goes to one of them, and otherwise only a warning. The last step
        may also be missing, or be hidden in a comment.
        """
        jumps = [step.instruction for step in steps if step.instruction.function == "GTO nn" and not step.target]
        farthest = max((int(jump.operand) for jump in jumps), default=0)
        for line, message in self._misnumbered:
            assert line.number
            if farthest > 0 and farthest >= int(line.number.text):  # GTO 00 means the same however steps are counted.
                message += ", and it is not clear where the jumps go: renumber"
                self._problems.error(line.line, message, *line.number.span)
            else:
                self._problems.warn(line.line, message, *line.number.span)
        last = self._previous
        if not last or not last.number or last.unknown:
            return
        expected = self._expected(steps)
        end = self._draft.end
        if end and int(end.number.text) > expected:
            self._problems.error(end.line, self._out_of_order(int(end.number.text), expected), *end.number.span)
        elif self._comment_holds_step(last, expected) and self._comment_holds_step(last, expected + 1):
            self._problems.error(last.line, RUN_ON)
        elif self._comment_holds_step(last, expected) and not end:
            message = f"if this comment holds step {self._model.step_number(expected)}, give each step a line"
            self._problems.warn(last.line, message)

    def _check(self, line: StepLine, steps: Sequence[Step]) -> int:
        """Report a number that is not the next one. Returns the size of a gap that is to be filled, if any."""
        assert line.number
        value, expected, before = int(line.number.text), self._expected(steps), self._previous
        if value != expected and self._counts_lines(value):
            cause = "the number before this takes several steps" if before else "a calculator's steps count from 1"
            self._misnumbered.append((line, f"{cause}, so this is step {self._model.step_number(len(steps) + 1)}"))
            return 0
        if value in (expected, len(steps) + 1) or (before and before.unknown and value > expected):
            return 0
        message = self._out_of_order(value, expected)
        advice = f". {RENUMBER}" if "model" in self._draft.fields else ""  # A pasted page has no header.
        is_stated_fragment = not before and "layout" in self._draft.fields
        if value < expected:
            is_after_several = before and len(before.names) > 1
            message += ", since the step before this is read as several" if is_after_several else advice
        elif before and self._comment_holds_step(before, expected):
            self._problems.error(before.line, RUN_ON)
            return 0
        elif before and self._is_above(line, expected):
            message += ". A line above has that number, but cannot be read as a step"
        elif value <= self._model.steps and (_ends_in_jump(steps) or is_stated_fragment):
            self._problems.warn(line.line, f"{message}: the gap is filled with {self._model.filler.text}")
            return value - expected
        elif not before:
            message += ". To load a fragment at these steps, add 'layout: numbered' above it"
        else:
            message += advice
        self._problems.error(line.line, message, *line.number.span)
        return 0

    def _expected(self, steps: Sequence[Step]) -> int:
        """The next number, counting on from the one last given, so that one mistake is reported once."""
        if not (self._previous and self._previous.number):
            return 1
        return int(self._previous.number.text) + len(steps) + 1 - self._previous_true_number

    def _counts_lines(self, value: int) -> bool:
        """Whether the listing counts from 0, or has counted a whole number such as 3.5 as one step."""
        before = self._previous
        if not (before and before.number):
            return value == 0
        return len(before.names) == 1 and before.names[0].number is not None and value == int(before.number.text) + 1

    def _comment_holds_step(self, line: StepLine, number: int) -> bool:
        """Whether a line's comment holds this step number, followed by a step."""
        assert line.number
        padded = f"{number:0{len(line.number.text)}}"
        for found in re.finditer(rf"(?<![\w.]){padded}[.)\]-]?[\s:|{{}}]", line.comment):
            words = re.split(r'[\s,:|{}"]+', line.comment[found.end() :][:80].strip(" \t:|{"))
            while len(words) > 1 and _BEFORE_A_NAME.fullmatch(words[0]) and not self._is_step(words):
                del words[0]
            if self._is_step(words):
                return True
        return False

    def _is_step(self, words: Sequence[str]) -> bool:
        """Whether a step starts with these words."""
        starts = ("".join(words[:length]) for length in (1, 2, 3))
        return any(text and meanings(text, self._model) for text in starts) or words[0].upper() in ("STO", "GTO")

    def _is_above(self, line: StepLine, number: int) -> bool:
        """Whether this step number stands on one of the lines between the previous step and this one."""
        between = self._problems.lines[self._previous.line if self._previous else 0 : line.line - 1]
        return any(re.search(rf"(?<![\w.])0*{number}\b", text) for text in between if not is_comment(text))

    def _out_of_order(self, value: int, expected: int) -> str:
        number = self._model.step_number
        if value < expected:
            return f"step {number(value)} is repeated or out of order: step {number(expected)} comes next"
        if value == expected + 1:
            return f"step {number(expected)} is missing before step {number(value)}"
        return f"steps {number(expected)} to {number(value - 1)} are missing before step {number(value)}"


def _ends_in_jump(steps: Sequence[Step]) -> bool:
    """Whether the last step is a GTO that no conditional can skip."""
    flows = [step.instruction.flow for step in steps[-2:]]
    return flows[-1:] == [Flow.JUMP] and flows[0] is not Flow.SKIP
