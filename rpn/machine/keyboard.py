"""What a key does, given the keys before it and the position of the mode switch."""

from rpn.arithmetic.common import ZERO
from rpn.machine import editor, sequences
from rpn.machine.instruction import Flow, Instruction
from rpn.machine.keystrokes import CONTROLS, GO, HOLD, PRGM
from rpn.machine.model import Faces
from rpn.machine.operations import entry, labels
from rpn.machine.processor import Processor
from rpn.machine.state import CARD, DATA_ENTRY_FLAG, State, Watcher

_WITHOUT_JUMP = (Flow.NEXT, Flow.LABEL, Flow.SKIP)
_STOP = Flow.STOP  # looking up an enum's member is slow


def press(processor: Processor, face: str, watcher: Watcher | None) -> None:
    """Press one key or control. A program that this starts is left for the caller to run."""
    state, model = processor.state, processor.model
    if face in CONTROLS:
        _control(processor, face)
        return
    state.merging = state.waiting = state.just_stored = False
    if state.running or (state.paused and not model.behaviour.takes_keys_in_pause):
        state.running, state.paused, state.entry = False, False, None
    elif state.message and model.behaviour.key_only_clears_error:
        state.message = ""
    elif not (state.pending or state.editing) and face in model.whole_keys:
        state.message = ""
        _perform(processor, model.whole_keys[face], watcher)
    else:
        _continue_sequence(processor, face, watcher)


def takes_digits(state: State) -> bool:
    """Whether digit keys would do nothing but key in a number."""
    return not (state.pending or state.editing or state.message or state.running or state.paused)


def press_digits(state: State, digits: str) -> None:
    """Press several digit keys at once, where `takes_digits` allows it."""
    state.merging = state.waiting = state.just_stored = False
    entry.type_digits(state, digits)
    _note_data_entry(state)


def _control(processor: Processor, control: str) -> None:
    """Act on [PRGM], [RUN], [HOLD] or [GO], which are written like keys."""
    state = processor.state
    if control == HOLD:
        state.holds_pauses = True
    elif control != GO:
        _move_switch(processor, editing=control == PRGM)
    elif state.paused:
        state.paused, state.running = False, True
        state.entry, state.pending = None, ()
        if "PAUSE" not in processor.model.spec.neutral:
            state.lift = True


def _move_switch(processor: Processor, *, editing: bool) -> None:
    state, model = processor.state, processor.model
    state.merging = state.waiting = False
    if state.editing == editing:
        return
    state.editing, state.entry, state.running, state.paused = editing, None, False, False
    if state.message != CARD:
        state.message = ""
    if not (editing and model.behaviour.prefix_survives_switch):
        state.pending = ()
    if editing and state.step > model.steps:
        processor.return_to_top()


def _continue_sequence(processor: Processor, face: str, watcher: Watcher | None) -> None:
    """Add a key to those that are pending, and act on them if they are now complete."""
    state, model = processor.state, processor.model
    keys = sequences.continued(state.pending, face, model)
    if sequences.is_unfinished(keys, model):
        state.pending = keys
        return
    if state.pending and len(keys) == 1 and model.behaviour.prefix_ends_entry:
        state.entry = None
    state.pending, state.message = (), ""
    instruction = model.sequences.get(keys)
    if not state.programmed and len(keys) == 1 and keys[0] in model.spec.defaults:
        instruction = model.instructions[model.spec.defaults[keys[0]]]
    if instruction is None:
        _command(processor, keys, watcher)
    elif state.editing:
        editor.store(state, model, instruction)
    else:
        _perform(processor, instruction, watcher)
    if state.editing and state.step > model.steps:
        processor.return_to_top()


def _command(processor: Processor, keys: Faces, watcher: Watcher | None) -> None:
    """Act on keys that cannot be stored: SST, BST, DEL, the two that clear, and GTO with a point."""
    state, model = processor.state, processor.model
    command = model.commands.get(keys)
    if state.paused and command in ("SST", "BST"):
        # No step runs, but the program will stop at its next RTN, as after SST on a GSB.
        state.entry = None
        if command == "SST":
            state.stops_at_return = True
        return
    if command == "SST" and not state.editing:
        _single_step(processor, watcher)
        return
    if model.behaviour.prefix_ends_entry:
        state.entry = None
    if command in ("CLEAR PRGM", "CLEAR PREFIX") and not state.editing:
        state.x = state.x or ZERO
    if command is None:
        editor.move_to(state, model, sequences.step_named(keys, model))
    else:
        editor.COMMANDS[command](state, model)


def _single_step(processor: Processor, watcher: Watcher | None) -> None:
    """SST in RUN mode. On a GSB it starts the program, which stops again at the first RTN."""
    state = processor.state
    instruction = state.program[state.next_step - 1]
    processor.single_step(watcher)
    if instruction.types and instruction.function != "CHS":
        _note_data_entry(state)
    if instruction.flow is Flow.CALL and not state.message:
        _start(state)
        state.stops_at_return = True


def _perform(processor: Processor, instruction: Instruction, watcher: Watcher | None) -> None:
    """Carry out an instruction from the keyboard in RUN mode."""
    state, flow = processor.state, instruction.flow
    if flow in _WITHOUT_JUMP:
        processor.execute(instruction, watcher)
        if instruction.types and instruction.function != "CHS":
            _note_data_entry(state)
    elif state.paused:
        # A jump, a call, a return or a stop ends the pause, and acts as a step of the program would.
        state.paused, state.running = False, True
        processor.execute(instruction, watcher)
    elif flow is _STOP:
        if processor.model.behaviour.run_key_ends_entry:
            state.entry = None
        _start(state)
    elif flow is Flow.RETURN:
        state.returns, state.step = (), 0
        processor.execute(instruction, watcher)
    else:
        _jump(processor, instruction, watcher)
    if state.message:
        state.paused = False


def _jump(processor: Processor, jump: Instruction, watcher: Watcher | None) -> None:
    """GTO or GSB from the keyboard. GSB starts the program, with no way back."""
    state, spec = processor.state, processor.model.spec
    step_before, shown_step = state.step, state.next_step
    index = spec.index_in(state.registers)
    if jump.indirect and index < 0:
        state.step = shown_step + 1  # to count back as if the jump stood at the step shown
    processor.execute(jump, watcher)
    if state.message:
        searched = not jump.indirect or labels.label_at(index, spec) is not None
        state.step = shown_step if searched else step_before
    elif jump.flow is Flow.CALL:
        state.returns = ()
        _start(state)


def _start(state: State) -> None:
    state.running = True
    state.stops_at_return = state.underflowed = False


def _note_data_entry(state: State) -> None:
    """Set the flag by which an HP-67's program can tell that a number was keyed in."""
    if DATA_ENTRY_FLAG not in state.flags:
        state.flags |= {DATA_ENTRY_FLAG}
