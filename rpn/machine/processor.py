"""Carrying out instructions: one from the keyboard, a single step, or a running program.

A program that nothing watches runs a block at a time. A block is a row of steps that always run in order: it ends at
the first jump, test or stop. The step counter, the step budget and the real time are then brought up to date once for
the whole block, which is faster than doing so after each step.
"""

from collections.abc import Iterator

from rpn.arithmetic.common import ZERO
from rpn.machine.catalogue import CATALOGUE
from rpn.machine.instruction import STRAIGHT_FLOWS, Instruction
from rpn.machine.model import Model
from rpn.machine.state import ERROR, FAULTS, Fault, Operation, State, Watcher
from rpn.machine.timing import milliseconds_without_search, step_milliseconds

MOST_SHOWN = 10_000  # A run that pauses more often than this keeps only its latest displays.

# These also end a block, so that one angle mode holds for all its steps. The time of a sine depends on the mode.
_ANGLE_MODES = ("DEG", "RAD", "GRD")


class Processor:
    """Runs one model's instructions on a state. `Machine` adds the keyboard and the display."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.state = model.switched_on()
        # These three grow with every step, until `Machine.press` resets them.
        self.shown: list[str] = []  # the displays on which the program has paused
        self.steps_run = 0
        self.milliseconds_run = 0  # the real calculator's time for those steps
        self._blocks: dict[int, _Block] = {}  # the blocks met so far in `_program_in_blocks`, by their first steps
        self._program_in_blocks = self.state.program

    def execute(self, instruction: Instruction, watcher: Watcher | None = None, step: int = 0) -> None:
        """Carry out one instruction. `step` is where it stands in the program, or 0 for a key."""
        state = self.state
        if instruction.ends_entry:
            state.entry, state.underflowed = None, False
        instruction.run(state)
        if state.message:
            self._note_fault(step, instruction)
        if step:  # Only the steps of a program are timed.
            self.milliseconds_run += step_milliseconds(self.model, step, state)
        if watcher:
            watcher(step, instruction, state)
        if state.shown:
            self._collect_shown()

    def single_step(self, watcher: Watcher | None = None) -> None:
        """Run the next step of a program that is not running."""
        state = self.state
        if state.step > self.model.steps:
            self.return_to_top()
            return
        step = self._run_step(watcher)
        if state.message == ERROR and not self.model.behaviour.single_step_passes_error:
            state.step = step
        self.steps_run += 1

    def run(self, limit: int, watcher: Watcher | None = None) -> int:
        """Go on with a running program for at most `limit` steps, and return how many ran."""
        state = self.state
        # A watcher must see every step, so it rules out blocks. Single steps also use up a limit that ends mid-block.
        count = self._run_blocks(limit) if watcher is None else 0
        while state.running and count < limit and state.step <= self.model.steps:
            step = self._run_step(watcher)
            count += 1
            if not state.running:
                self._stop_at(step)
        if state.running and state.step > self.model.steps:
            self.return_to_top()
        self.steps_run += count
        return count

    def return_to_top(self) -> None:
        """Stop at the top of memory, as an HP-25 does when it looks for a step past its last."""
        state = self.state
        state.step, state.running, state.entry, state.x = 0, False, None, state.x or ZERO

    def _run_step(self, watcher: Watcher | None) -> int:
        """Run the next step, and return its number."""
        state = self.state
        step = state.next_step
        state.step = self.model.spec.step_after(step)
        self.execute(state.program[step - 1], watcher, step)
        return step

    def _run_blocks(self, limit: int) -> int:
        """Run steps as `_run_step` would, but a block at a time, while whole blocks fit. Returns how many ran."""
        state, count = self.state, 0
        if state.program is not self._program_in_blocks:
            self._blocks, self._program_in_blocks = {}, state.program
        blocks, last_step = self._blocks, self.model.steps
        while state.running and state.step <= last_step:
            first, angle = state.step or 1, state.angle  # From the top of memory, step 0, a program starts at step 1.
            if first not in blocks:
                blocks[first] = _Block(self.model, state.program, first)
            block = blocks[first]
            if count + block.size > limit:
                break
            state.step = block.step_after
            for step, operation in block.operations:
                operation(state)
                if not state.running:
                    if step + 1 < first + block.size:  # It stopped short of the block's end.
                        state.step = step + 1
                    break
            count += step + 1 - first  # `step` is now the last one that ran.
            self.milliseconds_run += block.milliseconds(step, angle, state)
            if not state.running:
                self._stop_at(step)
            if state.shown:
                self._collect_shown()
        return count

    def _stop_at(self, step: int) -> None:
        """Set the current step to where the real calculator stands after this step has stopped a program."""
        state = self.state
        instruction = state.program[step - 1]
        if state.message:
            self._note_fault(step, instruction)
        state.entry, state.underflowed = None, False
        if state.message == ERROR:
            state.step = step
        elif instruction.flow in STRAIGHT_FLOWS:
            # On a model that stays on the step, the stop came from a number out of range, or from a held PAUSE.
            stays_on_step = self.model.behaviour.overflow_stays_on_step and not state.paused
            state.step = step if stays_on_step else self.model.spec.step_after(step)

    def _note_fault(self, step: int, instruction: Instruction) -> None:
        state = self.state
        if state.message in FAULTS:
            cause = state.cause or CATALOGUE[instruction.function].error
            state.fault = Fault(state.message, step, instruction.text, cause)

    def _collect_shown(self) -> None:
        self.shown += self.state.shown
        self.state.shown = ()
        del self.shown[:-MOST_SHOWN]


class _Block:
    """The steps from `first` to the next one that can lead elsewhere."""

    def __init__(self, model: Model, program: tuple[Instruction, ...], first: int) -> None:
        self._model, self._first = model, first
        self._times: dict[tuple[int, int, str], int] = {}  # what `milliseconds` has worked out so far
        steps: list[Instruction] = []
        for instruction in program[first - 1 :]:
            steps.append(instruction)
            if instruction.flow not in STRAIGHT_FLOWS or instruction.function in _ANGLE_MODES:
                break
        self.operations = list(enumerate(_operations(steps), first))  # each step's number, and what it does
        self.size = len(steps)
        self.step_after = model.spec.step_after(first + self.size - 1)

    def milliseconds(self, last: int, angle: str, state: State) -> int:
        """The real time of a pass that began in this angle mode, ran as far as step `last`, and left this state."""
        key = last, state.step, angle
        if key not in self._times:
            self._times[key] = step_milliseconds(self._model, last, state) + sum(
                milliseconds_without_search(self._model, state.program[step - 1], step + 1, in_radians=angle == "RAD")
                for step in range(self._first, last)
            )
        return self._times[key]


def _operations(steps: list[Instruction]) -> Iterator[Operation]:
    """What each step does.

    Most instructions first end any number that is being keyed in, and forget any underflow. That only makes a
    difference next to the keys of a number, or at either end of the block, so it is left out everywhere else.
    """
    ends_entry = [False, *(instruction.ends_entry for instruction in steps), False]
    for index, instruction in enumerate(steps):
        before, this, after = ends_entry[index : index + 3]
        must_end_entry = this and not (before and after)
        yield _ending_entry(instruction.run) if must_end_entry else instruction.run


def _ending_entry(operation: Operation) -> Operation:
    def run(state: State) -> None:
        state.entry, state.underflowed = None, False
        operation(state)

    return run
