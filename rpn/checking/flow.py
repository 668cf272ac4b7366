"""Where a program can go from each step, whatever the data, and how a message names a set of steps."""

from collections.abc import Callable, Iterable
from functools import cached_property

from rpn.listing.keying import keyed_instructions
from rpn.listing.structure import Listing
from rpn.machine import Flow, Instruction, Model
from rpn.machine.operations.labels import find_label

END = 0  # the top of an HP-25's memory, or the filler after the last step: either stops the program


class FlowGraph:
    """A listing's steps, by number, and the ways from one to another."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.model = listing.model
        self.steps = range(1, len(listing.steps) + 1)

    def instruction(self, step: int) -> Instruction:
        return self.listing.instructions[step - 1]

    def after(self, step: int, count: int = 1) -> int:
        """The step that lies `count` steps further down, or END."""
        for _ in range(count):
            step = self.model.spec.step_after(step)
        return step if step in self.steps else END

    def target(self, step: int) -> int | None:
        """Where a GTO or GSB leads; None for an indirect one, and where no step has its label."""
        jump = self.instruction(step)
        if jump.function == "GTO nn":
            return int(jump.operand) if int(jump.operand) in self.steps else END
        return find_label(self.listing.instructions, jump.operand, step + 1)  # The search starts below the jump.

    def next_in_routine(self, step: int) -> list[int]:
        """The steps that can come next, taking a subroutine as one step. After R/S the user can go on."""
        flow = self.instruction(step).flow
        if flow is Flow.JUMP:
            target = self.target(step)
            return [] if target is None else [target]
        if flow is Flow.RETURN:
            return []
        if flow is Flow.SKIP:
            return [self.after(step), self.after(step, 2)]
        return [self.after(step)]

    def next_steps(self, step: int) -> list[int]:
        """The steps that can come next, including the first of a subroutine that this step calls."""
        called = self.target(step) if self.instruction(step).flow is Flow.CALL else None
        return self.next_in_routine(step) + ([called] if called else [])

    @cached_property
    def keyed_starts(self) -> set[int]:
        """The top of the program, and each step that the keys in its tests or its header go to by number."""
        keyed = {int(each.operand) for each in keyed_instructions(self.listing) if each.function == "GTO nn"}
        return {step for step in self.steps if step == 1 or step in keyed}

    def starts(self) -> set[int]:
        """Every step at which the user can be expected to start: `keyed_starts`, labels and named steps."""
        labels = {step for step in self.steps if self.instruction(step).flow is Flow.LABEL}
        return self.keyed_starts | labels | set(self.listing.step_names.values())

    def number_keys(self, step: int) -> list[Instruction]:
        """The digits, points, CHS and EEX that stand in a row from this step on."""
        keys = []
        for instruction in self.listing.instructions[step - 1 :]:
            if not instruction.types:
                break
            keys.append(instruction)
        return keys

    def joins_keyed_number(self, step: int) -> bool:
        """Whether R/S at this step would add digits to a number that the user has just keyed in."""
        has_digits = any(key.function != "CHS" for key in self.number_keys(step))
        return has_digits and not self.model.behaviour.run_key_ends_entry

    def follows_stop(self, step: int) -> bool:
        """Whether the step before this one is R/S."""
        return step > 1 and self.instruction(step - 1).flow is Flow.STOP


def reachable(starts: Iterable[int], next_steps: Callable[[int], list[int]]) -> set[int]:
    """The starts and every step that they lead to. It includes END if the program can get there."""
    reached, waiting = set(), list(starts)
    while waiting:
        step = waiting.pop()
        if step not in reached:
            reached.add(step)
            if step != END:
                waiting += next_steps(step)
    return reached


def consecutive(steps: Iterable[int]) -> list[list[int]]:
    """The steps in order, grouped into unbroken runs."""
    runs: list[list[int]] = []
    for step in sorted(steps):
        if runs and runs[-1][-1] == step - 1:
            runs[-1].append(step)
        else:
            runs.append([step])
    return runs


def step_ranges(steps: Iterable[int], model: Model) -> str:
    """`step 03`, or `steps 03-07, 12`."""
    runs = consecutive(steps)
    ranges = []
    for run in runs:
        first, last = model.step_number(run[0]), model.step_number(run[-1])
        ranges.append(first if first == last else f"{first}-{last}")
    noun = "step" if sum(map(len, runs)) == 1 else "steps"
    return f"{noun} {', '.join(ranges)}"
