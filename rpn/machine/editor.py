"""Program memory from the keyboard: storing, deleting and moving between steps."""

from collections.abc import Callable

from rpn.machine.instruction import Instruction
from rpn.machine.model import Model
from rpn.machine.operations.flow import following
from rpn.machine.state import State


def store(state: State, model: Model, instruction: Instruction) -> None:
    """Put an instruction after the step shown. The first generation overwrites; the second inserts."""
    if state.step == model.steps:  # no room: the key is lost
        state.step = 0 if model.design.generation == 1 else state.step
        return
    step = state.step + 1
    rest = state.program[step:] if model.design.generation == 1 else state.program[step - 1 : -1]
    state.program, state.step, state.programmed = (*state.program[: step - 1], instruction, *rest), step, True


def _forward(state: State, model: Model) -> None:
    state.step = following(state.step, model.design)


def _back(state: State, model: Model) -> None:
    if model.design.generation == 1:
        state.step = max(state.step - 1, 0)
    else:
        state.step = state.step - 1 if state.step > 1 else model.steps


def _delete(state: State, model: Model) -> None:
    if state.editing and state.step:
        state.program = (*state.program[: state.step - 1], *state.program[state.step :], model.empty_program[0])
        state.step -= 1


def _clear(state: State, model: Model) -> None:
    if state.editing:
        state.program, state.programmed = model.empty_program, False
        if model.design.clearing_resets_modes:
            new = model.switched_on()
            state.notation, state.places, state.angle, state.flags = new.notation, new.places, new.angle, new.flags
    if state.editing or model.design.generation == 1:
        state.step = 0


COMMANDS: dict[str, Callable[[State, Model], None]] = {
    "SST": _forward,
    "BST": _back,
    "DEL": _delete,
    "CLEAR PRGM": _clear,
    "CLEAR PREFIX": lambda _state, _model: None,
}
