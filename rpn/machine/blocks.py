"""A program cut into blocks, so that a run with no watcher has little to do between one step and the next.

A block is a row of steps that always run in order: it ends at the first jump, test or stop. The step counter, the step
budget and the real time are then brought up to date once for the whole block.
"""

from collections.abc import Iterator

from rpn.machine.instruction import STRAIGHT, Instruction
from rpn.machine.model import Model
from rpn.machine.state import Action, State
from rpn.machine.timing import milliseconds_before, step_milliseconds

# These also end a block, so that one angle mode holds for all its steps. The time of a sine depends on the mode.
_ANGLE_MODES = ("DEG", "RAD", "GRD")


class Block:
    """The steps from `first` to the next one that can lead elsewhere."""

    def __init__(self, model: Model, program: tuple[Instruction, ...], first: int) -> None:
        self._model, self._first = model, first
        self._times: dict[tuple[int, int, str], int] = {}
        steps: list[Instruction] = []
        for instruction in program[first - 1 :]:
            steps.append(instruction)
            if instruction.flow not in STRAIGHT or instruction.function in _ANGLE_MODES:
                break
        self.actions = list(enumerate(_actions(steps), first))  # each step's number, and what it does
        self.size = len(steps)
        self.step_after = model.spec.step_after(first + self.size - 1)

    def milliseconds(self, last: int, angle: str, state: State) -> int:
        """The real time of a pass that began in this angle mode, ran as far as step `last`, and left this state."""
        key = last, state.step, angle
        if key not in self._times:
            self._times[key] = step_milliseconds(self._model, last, state) + sum(
                milliseconds_before(self._model, state.program[step - 1], step + 1, in_radians=angle == "RAD")
                for step in range(self._first, last)
            )
        return self._times[key]


def _actions(steps: list[Instruction]) -> Iterator[Action]:
    """What each step does.

    Most instructions first end any number that is being keyed in, and forget any underflow. That only makes a
    difference next to the keys of a number, or at either end of the block, so it is left out everywhere else.
    """
    ends_entry = [False, *(instruction.ends_entry for instruction in steps), False]
    for index, instruction in enumerate(steps):
        before, this, after = ends_entry[index : index + 3]
        yield _ending_entry(instruction.run) if this and not (before and after) else instruction.run


def _ending_entry(action: Action) -> Action:
    def run(state: State) -> None:
        state.entry, state.underflowed = None, False
        action(state)

    return run
