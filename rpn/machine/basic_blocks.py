"""A program cut into basic blocks: steps that always run one after another, so that little need be checked between."""

from typing import NamedTuple

from rpn.machine.design import Design
from rpn.machine.instruction import STRAIGHT, Instruction
from rpn.machine.state import Action


class Block(NamedTuple):
    actions: tuple[tuple[int, Action], ...]  # each after its step number
    ends_entry: bool  # only its first step can find a number to end
    next_step: int  # unless its last step jumps or skips


class Blocks(dict[int, Block]):
    """The block that starts at each step, worked out when that step is first reached."""

    def __init__(self, program: tuple[Instruction, ...], design: Design) -> None:
        self.program, self._design = program, design

    def __missing__(self, first: int) -> Block:
        program, last = self.program, first
        while last < len(program) and _share_a_block(program[last - 1], program[last]):
            last += 1
        actions = tuple((step, program[step - 1].run) for step in range(first, last + 1))
        self[first] = Block(actions, program[first - 1].ends_entry, self._design.step_after(last))
        return self[first]


def _share_a_block(before: Instruction, after: Instruction) -> bool:
    ends_a_number = after.ends_entry and not before.ends_entry
    return before.flow in STRAIGHT and not ends_a_number
