"""A calculator at work: one model, one state, keys going in and a program running."""

from collections.abc import Callable, Sequence

from rpn.errors import RpnError
from rpn.machine import keyboard
from rpn.machine.display import lit_text
from rpn.machine.instruction import STRAIGHT, Instruction
from rpn.machine.keystrokes import read_keys
from rpn.machine.model import Model
from rpn.machine.state import ERROR, State
from rpn.machine.stretches import Stretches

MAX_STEPS = 1_000_000
MOST_SHOWN = 10_000  # paused displays that are kept; a longer run keeps its last
_LONGEST_STRETCH = 50

Watcher = Callable[[int, Instruction, State], None]
"""Called after each instruction with its step number (0 if it came from the keyboard) and the state it left."""


class StepBudgetError(RpnError):
    """A program was still running when its steps ran out. It has been stopped where it was."""


class Machine:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.state = model.switched_on()
        self.shown: list[str] = []  # the paused displays since the last `press` began
        self._decode()

    def load(self, instructions: Sequence[Instruction]) -> None:
        """Replace the program, and stand at its top in RUN mode."""
        state = self.state
        state.program = (*instructions, *self.model.empty_program[len(instructions) :])
        state.programmed = bool(instructions)
        state.step, state.returns, state.pending, state.entry, state.message = 0, (), (), None, ""
        state.running = state.editing = state.merging = state.waiting = False

    def read_program_card(self, instructions: Sequence[Instruction]) -> None:
        """Load a program as from a card. After MERGE it goes below the current step, and the steps above stay."""
        state = self.state
        step, returns, running, merging = state.step, state.returns, state.running, state.merging
        # In a running program's PAUSE, the current step is already the one after it.
        kept = state.program[: step - running] if merging else ()
        self.load((*kept, *instructions)[: self.model.steps])
        state.running = running
        if merging:
            state.step, state.returns = step, returns

    @property
    def lit(self) -> str:
        """The display from its leftmost position, blanks included."""
        return lit_text(self.state, self.model)

    @property
    def display(self) -> str:
        return self.lit.strip()

    def press(self, keys: str, max_steps: int = MAX_STEPS, watcher: Watcher | None = None) -> None:
        """Press a line of keys, letting each program that starts run until it stops."""
        strokes = read_keys(keys, self.model)
        self.shown = []
        state, spent = self.state, 0
        for stroke in strokes:
            for face in stroke.after(state.pending):
                keyboard.press(self, face, watcher)
                if state.running:
                    spent = self.finish(max_steps, watcher, spent)

    def finish(self, max_steps: int = MAX_STEPS, watcher: Watcher | None = None, spent: int = 0) -> int:
        """Let a running program go on until it stops, and return how much of the budget is then spent."""
        state = self.state
        try:
            spent += self.run(max_steps - spent, watcher)
            if state.running:
                at = self.model.step_number(state.next_step)
                raise StepBudgetError(f"the program was still running after {max_steps:,} steps, at step {at}")
        finally:
            state.running = False  # also after Ctrl-C, so that the next key is not spent on stopping it
        return spent

    def key(self, face: str, watcher: Watcher | None = None) -> None:
        """Press one physical key, or move the mode switch. A program that this starts waits for `run`."""
        keyboard.press(self, face, watcher)

    def execute(self, instruction: Instruction, watcher: Watcher | None = None) -> None:
        """Carry out an instruction that is not in program memory."""
        state = self.state
        if instruction.ends_entry:
            state.entry = None
        instruction.run(state)
        if watcher:
            watcher(0, instruction, state)
        if state.shown:
            self._collect_shown()

    def single_step(self, watcher: Watcher | None = None) -> None:
        """Run the next step, as SST does."""
        self._steps(1, watcher)

    def run(self, limit: int, watcher: Watcher | None = None) -> int:
        """Go on with a running program for at most `limit` steps, and return how many ran."""
        state = self.state
        if not state.running or limit < 1:
            return 0
        count = self._steps(limit, watcher)
        if not state.running:
            state.entry = None
        return count

    def _steps(self, limit: int, watcher: Watcher | None) -> int:
        """Run one step, and then more while the program is running."""
        state = self.state
        if state.program is not self._singles.program:
            self._decode()
        was_running, left, step = state.running, limit, state.next_step
        stretches = self._stretches if watcher is None else self._singles
        while left:
            if left < _LONGEST_STRETCH:
                stretches = self._singles
            first = step
            actions, ends_entry, state.step = stretches[first]
            if ends_entry:
                state.entry = None
            for run, step in actions:  # noqa: B007
                run(state)
                if not state.running:
                    break
            left -= step - first + 1
            if watcher is not None:
                watcher(step, state.program[step - 1], state)
            if state.shown:
                self._collect_shown()
            if not state.running or not state.step:
                self._stop(step, was_running, cut_short=step != actions[-1][1])
                break
            step = state.step
        return limit - left

    def _stop(self, step: int, was_running: bool, *, cut_short: bool) -> None:
        """Stand where the calculator would, after this step has stopped the program or was stepped alone."""
        state = self.state
        if self.model.design.generation == 2:
            failed = state.message == ERROR
        else:  # an overflow counts, but a single step moves on
            failed = was_running and not state.running and state.program[step - 1].flow in STRAIGHT
        if failed or cut_short:
            state.step = step if failed else step + 1
        state.running = False

    def _decode(self) -> None:
        self._singles = Stretches(self.state.program, self.model.design, 1)
        self._stretches = Stretches(self.state.program, self.model.design, _LONGEST_STRETCH)

    def _collect_shown(self) -> None:
        self.shown += self.state.shown
        self.state.shown = ()
        del self.shown[:-MOST_SHOWN]
