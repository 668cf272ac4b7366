"""A whole calculator: keys going in, a program running, and a display."""

from collections.abc import Sequence
from typing import Self

from rpn.errors import RpnError
from rpn.machine import keyboard
from rpn.machine.display import lit_text
from rpn.machine.instruction import Instruction
from rpn.machine.keystrokes import read_keys
from rpn.machine.presets import Presets
from rpn.machine.processor import Processor
from rpn.machine.state import FAULTS, Fault, Watcher

MAX_STEPS = 1_000_000


class StepBudgetError(RpnError):
    """A program was still running when its steps ran out. It has been stopped where it was."""


class Machine(Processor):
    """One model and its state. `shown`, `steps_run` and `milliseconds_run` count from the start of the last `press`."""

    def copy(self) -> Self:
        """A calculator in the same state, which shares nothing with this one that can change."""
        copy = type(self)(self.model)
        copy.state, copy.shown = self.state.copy(), self.shown.copy()
        copy.steps_run, copy.milliseconds_run = self.steps_run, self.milliseconds_run
        return copy

    def load(self, instructions: Sequence[Instruction]) -> None:
        """Replace the program, and stand at its top in RUN mode."""
        state = self.state
        state.program = (*instructions, *self.model.empty_program[len(instructions) :])
        state.programmed, state.from_listing = bool(instructions), True
        state.step, state.returns, state.pending, state.entry, state.message = 0, (), (), None, ""
        state.running = state.paused = state.editing = state.merging = state.waiting = False

    def read_program_card(self, instructions: Sequence[Instruction], presets: Presets) -> None:
        """Load a program as a card reader does. One that is held at a PAUSE goes on with the new steps.

        After MERGE the steps go in below the current one, and nothing else changes.
        """
        state = self.state
        step, returns, paused = state.step, state.returns, state.paused
        if state.merging:
            kept = step - 1 if paused else step  # During a pause, `step` is already the one after the PAUSE.
            from_listing = state.from_listing
            self.load((*state.program[:kept], *instructions)[: self.model.steps])
            state.step, state.returns, state.from_listing = step, returns, from_listing
        else:
            self.load(instructions)
            presets.apply(state)
        state.paused = paused and self.model.behaviour.takes_keys_in_pause

    @property
    def lit(self) -> str:
        """The display's text from its leftmost position, blanks included."""
        return lit_text(self.state, self.model)

    @property
    def display(self) -> str:
        return self.lit.strip()

    @property
    def fault(self) -> Fault | None:
        """The Error or OF that the display shows, if any."""
        return self.state.fault if self.state.message in FAULTS else None

    def press(self, keys: str, max_steps: int = MAX_STEPS, watcher: Watcher | None = None) -> None:
        """Press a line of keys, letting each program that starts run until it stops."""
        strokes = read_keys(keys, self.model)
        self.shown, self.steps_run, self.milliseconds_run = [], 0, 0
        state, spent = self.state, 0
        for stroke in strokes:
            if stroke.is_digits and watcher is None and keyboard.takes_digits(state):
                keyboard.press_digits(self, stroke.text)
                continue
            faces = stroke.after(state.pending) if state.pending else stroke.faces
            for face in faces:
                keyboard.press(self, face, watcher)
                if state.running:
                    spent = self.finish(max_steps, watcher, spent)

    def finish(self, max_steps: int = MAX_STEPS, watcher: Watcher | None = None, spent: int = 0) -> int:
        """Let a running program go on until it stops, within the `max_steps` of which `spent` have already run.

        Returns how many have run by then.
        """
        state = self.state
        try:
            spent += self.run(max_steps - spent, watcher)
            if state.running:
                at = self.model.step_number(state.next_step)
                raise StepBudgetError(f"the program was still running after {max_steps:,} steps, at step {at}")
        finally:
            state.running = False  # After Ctrl-C too, or else the next key would only stop the program.
        return spent

    def key(self, face: str, watcher: Watcher | None = None) -> None:
        """Press one physical key, or move the mode switch. A program that this starts waits for `run`."""
        keyboard.press(self, face, watcher)
