"""Program memory from the keyboard: storing, deleting and moving between steps."""

from collections.abc import Callable

from rpn.machine.instruction import Instruction
from rpn.machine.model import Model
from rpn.machine.state import State


def store(state: State, model: Model, instruction: Instruction) -> None:
    """Put an instruction after the step shown. After the last step there is no room, and the key is lost."""
    behaviour, program, step = model.behaviour, state.program, state.step
    if step == model.steps:
        if not behaviour.memory_is_circular:
            state.step += 1  # This is past the end, from where the keyboard returns it to the top.
        return
    if behaviour.storing_enables_lift:
        state.lift = True
    # Inserting a step pushes the last one out of memory.
    rest = program[step:-1] if behaviour.inserts_steps else program[step + 1 :]
    state.program = (*program[:step], instruction, *rest)
    state.step, state.programmed = step + 1, True


def move_to(state: State, model: Model, step: int) -> None:
    """Go to a step without running anything, as GTO . 07 does."""
    state.step, state.entry = step, None
    if model.behaviour.moving_enables_lift:
        state.lift = True


def _forward(state: State, model: Model) -> None:
    state.step = model.spec.step_after(state.step)


def _back(state: State, model: Model) -> None:
    step = model.spec.step_before(state.step)
    if state.editing:
        state.step = step
    else:
        move_to(state, model, step)


def _delete(state: State, model: Model) -> None:
    if state.editing and state.step:
        state.program = (*state.program[: state.step - 1], *state.program[state.step :], model.filler)
        state.step -= 1


def _clear(state: State, model: Model) -> None:
    if state.editing:
        state.program, state.programmed, state.from_listing = model.empty_program, False, False
        if model.behaviour.clearing_enables_lift:
            state.lift = True
        if model.behaviour.clearing_resets_modes:
            new = model.switched_on()
            state.notation, state.places, state.angle, state.flags = new.notation, new.places, new.angle, new.flags
    if state.editing or model.behaviour.clearing_in_run_mode_rewinds:
        state.step = 0


# This gives what each of the catalogue's IMMEDIATE_KEYS does. SST in RUN mode runs a step instead: see `keyboard.py`.
IMMEDIATE_EFFECTS: dict[str, Callable[[State, Model], None]] = {
    "SST": _forward,
    "BST": _back,
    "DEL": _delete,
    "CLEAR PRGM": _clear,
    "CLEAR PREFIX": lambda _state, _model: None,
}
