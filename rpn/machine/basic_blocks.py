"""A program cut into basic blocks: steps that always run one after another, so that little need be checked between."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from rpn.machine.instruction import STRAIGHT, Instruction
from rpn.machine.operations.snippets import snippet_of
from rpn.machine.spec import ModelSpec
from rpn.machine.state import State

# A function that runs the steps and returns how many ran; how many there are; and the next step, unless the last one
# jumps or skips. It is a plain tuple, which unpacks fastest.
Block = tuple[Callable[[State], int], int, int]


class Blocks(dict[int, Block]):
    """The block that starts at each step, worked out when that step is first reached."""

    def __init__(self, program: tuple[Instruction, ...], spec: ModelSpec) -> None:
        self.program, self._spec = program, spec

    def __missing__(self, first: int) -> Block:
        program, last = self.program, first
        while last < len(program) and program[last - 1].flow in STRAIGHT:
            last += 1
        steps = program[first - 1 : last]
        self[first] = _compile_block(steps), len(steps), self._spec.step_after(last)
        return self[first]


@lru_cache(maxsize=1024)
def _compile_block(steps: tuple[Instruction, ...]) -> Callable[[State], int]:
    """A function that runs these steps in turn until one stops the program, and returns how many ran.

    It is made from the steps' own lines of Python (see `snippets`), which saves a call for most steps. For `2 RCL 1`:

        def run(state):
            call_1(state)
            if not state.running: return 1
            state.entry = None
            if state.lift: ...  # and the other lines of RCL
            return 2
    """
    lines, may_be_in_number = ["def run(state):"], True
    values: dict[str, Any] = {}
    for count, step in enumerate(steps, 1):
        snippet = snippet_of(step.run)
        values |= {f"{name}_{count}": value for name, value in snippet.values.items()}
        if may_be_in_number and step.ends_entry:
            lines.append("    state.entry = None")
        lines.append(snippet.body(f"_{count}"))
        if snippet.can_stop:
            lines.append(f"    if not state.running: return {count}")
        may_be_in_number = not step.ends_entry
    lines.append(f"    return {len(steps)}")
    exec("\n".join(lines), values)
    run: Callable[[State], int] = values["run"]
    return run
