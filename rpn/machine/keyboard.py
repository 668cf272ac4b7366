"""What a key does, given the keys before it and the position of the mode switch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rpn.machine import editor
from rpn.machine.instruction import Flow, Instruction
from rpn.machine.keystrokes import PRGM, RUN
from rpn.machine.model import Faces, Model
from rpn.machine.state import DATA_ENTRY_FLAG, ERROR, State

if TYPE_CHECKING:
    from rpn.machine.machine import Machine, Watcher

_GO_TO_STEP = ("GTO", ".")


def press(machine: Machine, face: str, watcher: Watcher | None) -> None:
    state, model = machine.state, machine.model
    state.merging = state.waiting = False
    if face in (PRGM, RUN):
        _switch(state, model, editing=face == PRGM)
    elif state.running:
        state.running, state.entry = False, None
    elif state.message and model.design.generation == 2:
        state.message = ""
    else:
        keys = (*state.pending, face)
        if not (keys in model.sequences or keys in model.unfinished or keys in model.commands or _is_step(keys, model)):
            keys = (face,)
        _sequence(machine, keys, watcher)


def _switch(state: State, model: Model, *, editing: bool) -> None:
    if state.editing != editing:
        state.editing, state.message, state.entry, state.running = editing, "", None, False
        if model.design.generation == 1:
            state.pending = ()


def _is_step(keys: Faces, model: Model) -> bool:
    """Whether the keys are GTO, the point, and some digits of a step number."""
    return keys[:2] == _GO_TO_STEP and model.design.generation == 2 and all(map(str.isdigit, keys[2:]))


def _sequence(machine: Machine, keys: Faces, watcher: Watcher | None) -> None:
    state, model = machine.state, machine.model
    instruction = model.sequences.get(keys)
    if keys in model.unfinished or (not instruction and _is_step(keys, model) and len(keys) < 2 + model.step_digits):
        state.pending = keys
        return
    state.pending, state.message = (), ""
    if instruction is None:
        _command(machine, keys, watcher)
    elif state.editing:
        editor.store(state, model, instruction)
    elif not state.programmed and len(keys) == 1 and keys[0] in model.design.defaults:
        _perform(machine, model.instructions[model.design.defaults[keys[0]]], watcher)
    else:
        _perform(machine, instruction, watcher)


def _command(machine: Machine, keys: Faces, watcher: Watcher | None) -> None:
    """The keys that act at once, and cannot be stored."""
    state, model = machine.state, machine.model
    command = model.commands.get(keys)
    if command == "SST" and not state.editing:
        machine.single_step(watcher)
        return
    state.entry = None
    if command is not None:
        editor.COMMANDS[command](state, model)
    elif (step := int("".join(keys[2:]))) <= model.steps:
        state.step = step
    else:
        state.message = ERROR


def _perform(machine: Machine, instruction: Instruction, watcher: Watcher | None) -> None:
    """An instruction from the keyboard. R/S, RTN and GSB have no running program to act on, so they differ."""
    state = machine.state
    if instruction.flow is Flow.RETURN:
        state.returns, state.step = (), 0
    machine.execute(instruction, watcher)
    if instruction.flow is Flow.STOP:
        state.running = True
    if instruction.flow is Flow.CALL and not state.message:
        state.returns, state.running = (), True
    if instruction.types and instruction.function != "CHS":
        state.flags |= {DATA_ENTRY_FLAG}
