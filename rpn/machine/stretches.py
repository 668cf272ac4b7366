"""A program decoded into stretches: steps that always follow one another, so that little need be checked between."""

from typing import NamedTuple

from rpn.machine.design import Design
from rpn.machine.instruction import STRAIGHT, Action, Instruction
from rpn.machine.operations.flow import following


class Stretch(NamedTuple):
    actions: tuple[tuple[Action, int], ...]  # each with its step number
    ends_entry: bool  # only its first step can find a number to end
    next_step: int


class Stretches(dict[int, Stretch]):
    """The stretch of at most `longest` steps that starts at each step, decoded when it is first reached."""

    def __init__(self, program: tuple[Instruction, ...], design: Design, longest: int) -> None:
        self.program, self._design, self._longest = program, design, longest

    def __missing__(self, first: int) -> Stretch:
        program, last = self.program, first
        while last < min(len(program), first + self._longest - 1) and _joined(program[last - 1], program[last]):
            last += 1
        actions = tuple((program[step - 1].run, step) for step in range(first, last + 1))
        self[first] = Stretch(actions, program[first - 1].ends_entry, following(last, self._design))
        return self[first]


def _joined(before: Instruction, after: Instruction) -> bool:
    return before.flow in STRAIGHT and (before.ends_entry or not after.ends_entry)
