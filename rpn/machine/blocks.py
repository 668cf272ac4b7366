"""A program cut into blocks, so that a run with no watcher has little to do between one step and the next.

A block is a row of steps that always run in order: it ends at the first jump, test or stop. The step counter, the step
budget and the real time are then brought up to date once for the whole block.
"""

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
        self.actions: list[tuple[int, Action]] = []  # each step's number, and what it does
        may_be_in_number = True
        for step, instruction in enumerate(program[first - 1 :], first):
            ends_number = may_be_in_number and instruction.ends_entry
            self.actions.append((step, _ending_number(instruction.run) if ends_number else instruction.run))
            may_be_in_number = not instruction.ends_entry
            if instruction.flow not in STRAIGHT or instruction.function in _ANGLE_MODES:
                break
        self.size = len(self.actions)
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


def _ending_number(action: Action) -> Action:
    """The same action, for a step at which a number may still be being keyed in."""

    def run(state: State) -> None:
        state.entry = None
        action(state)

    return run
