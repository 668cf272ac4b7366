"""Where a program can go from each step, whatever the data."""

from collections.abc import Callable, Iterable

from rpn.listing.keying import keyed_instructions
from rpn.listing.structure import Listing
from rpn.machine import Flow
from rpn.machine.operations.flow import following
from rpn.machine.operations.labels import find_label

END = 0  # the top of an HP-25's memory, or the filler after the last step: either stops the program


class Paths:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.program = listing.instructions

    def after(self, step: int, count: int = 1) -> int:
        for _ in range(count):
            step = following(step, self.listing.model.design)
        return step if step <= len(self.program) else END

    def target(self, step: int) -> int | None:
        """Where a GTO or GSB leads; None for an indirect one, and where no step has its label."""
        jump = self.program[step - 1]
        if jump.function == "GTO nn":
            return int(jump.operand) if int(jump.operand) <= len(self.program) else END
        return find_label(self.program, jump.operand, step + 1)

    def within_routine(self, step: int) -> list[int]:
        """The steps that can come next, taking a subroutine as one step. After R/S the user can go on."""
        flow = self.program[step - 1].flow
        if flow is Flow.JUMP:
            return [target] if (target := self.target(step)) is not None else []
        return [] if flow is Flow.RETURN else [self.after(step), *[self.after(step, 2)] * (flow is Flow.SKIP)]

    def onward(self, step: int) -> list[int]:
        called = self.target(step) if self.program[step - 1].flow is Flow.CALL else None
        return self.within_routine(step) + ([called] if called else [])

    def entries(self) -> set[int]:
        """Where the user starts it: the top, each label or named step, and each step that its tests go to."""
        steps = self.listing.steps
        keyed = {int(each.operand) for each in keyed_instructions(self.listing) if each.function == "GTO nn"}
        return {each.number for each in steps if each.number in {1, *keyed} or each.names or self._label(each.number)}

    def _label(self, step: int) -> str:
        return self.program[step - 1].operand if self.program[step - 1].flow is Flow.LABEL else ""


def reachable(starts: Iterable[int], onward: Callable[[int], list[int]]) -> set[int]:
    """Includes END if the program can get there."""
    reached, waiting = set(), list(starts)
    while waiting:
        if (step := waiting.pop()) not in reached:
            reached.add(step)
            waiting += onward(step) if step != END else []
    return reached
