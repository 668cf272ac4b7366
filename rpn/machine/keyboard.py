"""What a key does, given the keys before it and the position of the mode switch."""

from rpn.arithmetic.common import ZERO
from rpn.machine import editor, sequences
from rpn.machine.instruction import Flow, Instruction
from rpn.machine.keystrokes import CONTROLS, GO, HOLD, PRGM
from rpn.machine.model import Faces
from rpn.machine.operations import entry, labels
from rpn.machine.processor import Processor
from rpn.machine.state import CARD, DATA_ENTRY_FLAG, ERROR, State, Watcher

_WITHOUT_JUMP = (Flow.NEXT, Flow.LABEL, Flow.SKIP)


def press(processor: Processor, face: str, watcher: Watcher | None) -> None:
    """Press one key or control. A program that this starts is left for the caller to run."""
    state, model = processor.state, processor.model
    if face in CONTROLS:
        _control(processor, face)
        return
    state.merging = state.waiting = False
    state.after_8_or_9 = face in ("8", "9") and not _awaits_register(state.pending)
    if state.running or (state.paused and not model.behaviour.takes_keys_in_pause):  # The key only stops the program.
        state.running, state.paused, state.entry = False, False, None
    elif state.message and model.behaviour.key_only_clears_error:
        state.message = ""
    elif not (state.pending or state.editing) and face in model.whole_keys:
        state.message = ""
        _perform(processor, model.whole_keys[face], watcher)
    else:
        _continue_sequence(processor, face, watcher)
    if not state.pending:  # A prefix key leaves the display as it is.
        state.carry_widens = False


def takes_digits(state: State) -> bool:
    """Whether digit keys would do nothing but key in a number."""
    return not (state.pending or state.editing or state.message or state.running or state.paused)


def press_digits(processor: Processor, digits: str) -> None:
    """Press several digit keys at once, where `takes_digits` allows it."""
    state = processor.state
    state.merging = state.waiting = state.carry_widens = False
    state.after_8_or_9 = digits[-1] in "89"
    entry.type_digits(state, processor.model.behaviour, digits)
    _note_data_entry(state)


def _awaits_register(pending: Faces) -> bool:
    return bool(pending) and pending[0] in ("STO", "RCL")


def _control(processor: Processor, control: str) -> None:
    """Act on [PRGM], [RUN], [HOLD] or [GO], which are written like keys."""
    state = processor.state
    if control == HOLD:
        state.holds_pauses = True
    elif control != GO:
        _move_switch(processor, editing=control == PRGM)
    elif state.paused:
        _end_pause(state)
        state.entry, state.pending = None, ()
        if "PAUSE" not in processor.model.spec.neutral:
            state.lift = True


def _move_switch(processor: Processor, *, editing: bool) -> None:
    state, model = processor.state, processor.model
    state.merging = state.waiting = False
    if state.editing == editing:
        return
    state.editing, state.entry, state.running, state.paused = editing, None, False, False
    state.carry_widens = not editing and state.after_8_or_9 and model.behaviour.carry_widens_after_8_or_9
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
    abandons_pending_keys = bool(state.pending) and len(keys) == 1
    if abandons_pending_keys and model.behaviour.prefix_ends_entry:
        state.entry = None
    state.pending, state.message = (), ""
    instruction = model.sequences.get(keys)
    if not state.programmed and len(keys) == 1 and keys[0] in model.spec.defaults:
        instruction = model.instructions[model.spec.defaults[keys[0]]]
    if instruction is None:
        _act_at_once(processor, keys, watcher)
    elif state.editing:
        editor.store(state, model, instruction)
    else:
        _perform(processor, instruction, watcher)
    if state.editing and state.step > model.steps:
        processor.return_to_top()


def _act_at_once(processor: Processor, keys: Faces, watcher: Watcher | None) -> None:
    """Act on keys that cannot be stored: SST, BST, DEL, the two that clear, and GTO with a point."""
    state, model = processor.state, processor.model
    immediate = model.commands.get(keys)  # None for `GTO . nnn`
    if state.paused and immediate in ("SST", "BST", None):
        _move_in_pause(processor, keys, watcher)
        return
    if immediate == "SST" and not state.editing:
        _single_step(processor, watcher)
        return
    if model.behaviour.prefix_ends_entry:
        state.entry = None
    # These keys also turn an HP-25's −0 into 0.
    if immediate == "CLEAR PRGM" or (immediate == "CLEAR PREFIX" and not state.editing):
        state.x = state.x or ZERO
    if immediate is None:
        editor.move_to(state, model, sequences.step_named(keys, model))
    else:
        editor.IMMEDIATE_EFFECTS[immediate](state, model)


def _move_in_pause(processor: Processor, keys: Faces, watcher: Watcher | None) -> None:
    """Act on SST, BST or GTO . nnn while an HP-67 is held at a PAUSE."""
    state, model = processor.state, processor.model
    immediate = model.commands.get(keys)
    state.entry = None
    if immediate == "SST":
        # No step runs, but the program will stop at its next RTN, as after SST on a GSB.
        state.stops_at_return = True
    elif immediate == "BST":
        # The step above the PAUSE is carried out as if it were keyed, and the program will go on from below it.
        state.step = model.spec.step_before(state.step)
        _perform(processor, state.program[model.spec.step_before(state.step) - 1], watcher)
    else:
        editor.move_to(state, model, sequences.step_named(keys, model))
        _end_pause(state)
        if state.step == 0:  # The top of memory acts as a stop.
            state.step, state.running = 1, False


def _end_pause(state: State) -> None:
    """Let a program that is held at a PAUSE run on, unless it came there by a single step."""
    state.running = not state.pause_was_stepped
    state.paused = state.pause_was_stepped = False


def _single_step(processor: Processor, watcher: Watcher | None) -> None:
    """Carry out SST in RUN mode. On a GSB it starts the program, which stops again at the first RTN."""
    state = processor.state
    instruction = state.program[state.next_step - 1]
    processor.single_step(watcher)
    if instruction.types and instruction.function != "CHS":
        _note_data_entry(state)
    if instruction.flow is Flow.CALL and not state.message:
        _start(state)
        state.stops_at_return = True
    elif instruction.function == "PAUSE" and state.holds_pauses and processor.model.behaviour.takes_keys_in_pause:
        state.paused = state.pause_was_stepped = True


def _perform(processor: Processor, instruction: Instruction, watcher: Watcher | None) -> None:
    """Carry out an instruction from the keyboard in RUN mode."""
    state, flow, was_paused = processor.state, instruction.flow, processor.state.paused
    if flow in _WITHOUT_JUMP:
        processor.execute(instruction, watcher)
        if instruction.types and instruction.function != "CHS":
            _note_data_entry(state)
        elif instruction.function == "PAUSE":  # As a key it turns −0 into 0, which as a step it does not.
            state.x = state.x or ZERO
    elif state.paused:
        # A jump, a call, a return or a stop ends the pause, and acts as a step of the program would.
        _end_pause(state)
        if flow is Flow.CALL and not state.running:  # The PAUSE was stepped, so this acts like SST on a GSB.
            state.running = state.stops_at_return = True
        processor.execute(instruction, watcher)
    elif flow is Flow.STOP:
        if processor.model.behaviour.run_key_ends_entry:
            state.entry = None
        _start(state)
    elif flow is Flow.RETURN:
        state.returns, state.step = (), 0
        processor.execute(instruction, watcher)
    else:
        _jump(processor, instruction, watcher)
    if was_paused and state.message:
        state.paused = False
        if state.message == ERROR:  # The program stands on its PAUSE, as on any step that has failed.
            state.step = processor.model.spec.step_before(state.step)


def _jump(processor: Processor, jump: Instruction, watcher: Watcher | None) -> None:
    """Carry out GTO or GSB from the keyboard. GSB also starts the program, which its RTN will stop."""
    state, spec = processor.state, processor.model.spec
    original_step, shown_step = state.step, state.next_step  # The two differ only at the top of memory.
    index = spec.index_in(state.registers)
    if jump.indirect and index < 0:
        state.step = shown_step + 1  # It counts back as if it stood at the step shown.
    processor.execute(jump, watcher)
    if state.message:
        # A search that fails goes round the whole memory, and so ends on step 1 if it began at the top.
        searched = not jump.indirect or labels.label_at(index, spec) is not None
        state.step = shown_step if searched else original_step
    elif jump.flow is Flow.CALL:
        state.returns = ()
        _start(state)


def _start(state: State) -> None:
    state.running = True
    state.stops_at_return = state.pause_was_stepped = state.underflowed = False


def _note_data_entry(state: State) -> None:
    """Set the flag by which an HP-67's program can tell that a number was keyed in."""
    if DATA_ENTRY_FLAG not in state.flags:
        state.flags |= {DATA_ENTRY_FLAG}
