"""A program cut into basic blocks: steps that always run one after another, so that little need be checked between."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from rpn.machine.design import Design
from rpn.machine.instruction import STRAIGHT, Instruction
from rpn.machine.state import State


class Block(NamedTuple):
    run: Callable[[State], int]  # returns how many steps ran: fewer than `size` if one stopped the program
    size: int
    next_step: int  # unless its last step jumps or skips


class Blocks(dict[int, Block]):
    """The block that starts at each step, worked out when that step is first reached."""

    def __init__(self, program: tuple[Instruction, ...], design: Design) -> None:
        self.program, self._design = program, design

    def __missing__(self, first: int) -> Block:
        program, last = self.program, first
        while last < len(program) and program[last - 1].flow in STRAIGHT:
            last += 1
        steps = program[first - 1 : last]
        self[first] = Block(_in_turn(steps), len(steps), self._design.step_after(last))
        return self[first]


@lru_cache(maxsize=1024)
def _in_turn(steps: tuple[Instruction, ...]) -> Callable[[State], int]:
    """A function that runs these steps in turn until one stops the program, and returns how many ran.

    It is the loop written out, because Python speeds up a call that always goes to the same function. For `2 ×`:

        def run(state):
            step_1(state)
            if not state.running: return 1
            state.entry = None
            step_2(state)
            if not state.running: return 2
            return 2
    """
    lines, may_be_in_number = ["def run(state):"], True
    for count, step in enumerate(steps, 1):
        if may_be_in_number and step.ends_entry:
            lines.append("    state.entry = None")
        lines += [f"    step_{count}(state)", f"    if not state.running: return {count}"]
        may_be_in_number = not step.ends_entry
    lines.append(f"    return {len(steps)}")
    names: dict[str, Any] = {f"step_{count}": step.run for count, step in enumerate(steps, 1)}
    exec("\n".join(lines), names)
    run: Callable[[State], int] = names["run"]
    return run
