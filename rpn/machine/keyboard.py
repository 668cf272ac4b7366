"""What a key does, given the keys before it and the position of the mode switch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rpn.machine import editor, sequences
from rpn.machine.instruction import STRAIGHT, Flow, Instruction
from rpn.machine.keystrokes import PRGM, RUN
from rpn.machine.model import Faces, Model
from rpn.machine.state import DATA_ENTRY_FLAG, State

if TYPE_CHECKING:
    from rpn.machine.machine import Machine, Watcher


def press(machine: Machine, face: str, watcher: Watcher | None) -> None:
    state, model = machine.state, machine.model
    state.merging = state.waiting = False
    if face in (PRGM, RUN):
        _switch(state, model, editing=face == PRGM)
    elif state.running:
        state.running, state.entry = False, None
    elif state.message and model.design.generation == 2:
        state.message = ""
    elif not (state.pending or state.editing) and face in model.whole_keys:  # most keys, by the shortest way
        state.message = ""
        _perform(machine, model.whole_keys[face], watcher)
    else:
        keys = sequences.continued(state.pending, face, model)
        if sequences.is_unfinished(keys, model):
            state.pending = keys
            return
        if state.pending and len(keys) == 1 and model.design.generation == 1:
            state.entry = None  # the abandoned prefix had ended the number
        state.pending, state.message = (), ""
        _complete(machine, keys, watcher)


def _switch(state: State, model: Model, *, editing: bool) -> None:
    if state.editing != editing:
        state.editing, state.message, state.entry, state.running = editing, "", None, False
        if model.design.generation == 1 or not editing:
            state.pending = ()


def _complete(machine: Machine, keys: Faces, watcher: Watcher | None) -> None:
    state, model = machine.state, machine.model
    instruction = model.sequences.get(keys)
    if not state.programmed and len(keys) == 1 and keys[0] in model.design.defaults:
        instruction = model.instructions[model.design.defaults[keys[0]]]
    if instruction is None:
        _command(machine, keys, watcher)
    elif state.editing:
        editor.store(state, model, instruction)
    else:
        _perform(machine, instruction, watcher)


def _command(machine: Machine, keys: Faces, watcher: Watcher | None) -> None:
    """The keys that act at once, and cannot be stored."""
    state, model = machine.state, machine.model
    command = model.commands.get(keys)
    if command == "SST" and not state.editing:
        _step_over(machine, watcher)
        return
    if model.design.generation == 1 or command in ("BST", None):
        state.entry = None
    if command is None:
        state.step = sequences.step_named(keys, model)
    else:
        editor.COMMANDS[command](state, model)


def _step_over(machine: Machine, watcher: Watcher | None) -> None:
    """SST on a GSB runs the whole subroutine, and stops when it returns."""
    state = machine.state
    calls = state.program[state.next_step - 1].flow is Flow.CALL
    machine.single_step(watcher)
    if calls and not state.message:
        state.returns, state.running = (*state.returns[:-1], -state.returns[-1]), True


def _perform(machine: Machine, instruction: Instruction, watcher: Watcher | None) -> None:
    state = machine.state
    if instruction.flow not in STRAIGHT:
        _steer(machine, instruction, watcher)
        return
    machine.execute(instruction, watcher)
    if instruction.types and DATA_ENTRY_FLAG not in state.flags and instruction.function != "CHS":
        state.flags |= {DATA_ENTRY_FLAG}


def _steer(machine: Machine, instruction: Instruction, watcher: Watcher | None) -> None:
    """From the keyboard, R/S, RTN and GSB have no running program to act on, so they differ."""
    state, flow = machine.state, instruction.flow
    if flow is Flow.STOP:
        # The first generation only starts, so a program's first digits join a number that is being keyed in.
        if machine.model.design.generation == 2:
            machine.execute(instruction, watcher)
        state.running = True
        return
    if flow is Flow.RETURN:
        state.returns, state.step = (), 0
    searched_from = state.next_step
    if instruction.indirect and machine.model.design.index_in(state.registers) < 0:
        state.step += 1  # to count back from the step shown, as if the jump stood there
    machine.execute(instruction, watcher)
    if state.message and flow in (Flow.CALL, Flow.JUMP):
        state.step = searched_from
    elif flow is Flow.CALL:
        state.returns, state.running = (), True
