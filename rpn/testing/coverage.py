"""Which steps the tests reached, and which ways each conditional went."""

from collections.abc import Iterator

from rpn.listing.structure import Listing
from rpn.machine import Flow, Instruction, State
from rpn.machine.operations.flow import following
from rpn.testing.report import runs, step_ranges


class Coverage:
    """A watcher for `run_test`."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.reached: set[int] = set()
        self.branches: set[tuple[int, bool]] = set()  # a step, and whether it skipped the next

    def __call__(self, step: int, instruction: Instruction, state: State) -> None:
        # A test may key in another program, and its steps are not the listing's.
        if self.listing.instructions[step - 1 : step] == (instruction,):
            self.reached.add(step)
            if instruction.flow is Flow.SKIP and not state.message:
                self.branches.add((step, state.step != following(step, self.listing.model.design)))

    def report(self) -> Iterator[str]:
        listing, model, steps = self.listing, self.listing.model, self.listing.working_steps
        missed = [step.number for step in steps if step.number not in self.reached]
        ways = [(step, skips) for step in steps if step.instruction.flow is Flow.SKIP for skips in (False, True)]
        untaken = [(step, skips) for step, skips in ways if (step.number, skips) not in self.branches]
        branches = f" and {len(ways) - len(untaken)} of {len(ways)} branches" if ways else ""
        yield f"{listing.name}: {len(steps) - len(missed)} of {len(steps)} steps{branches} reached"
        gaps = [(first, f"{step_ranges(range(first, last + 1), model)} never ran") for first, last in runs(missed)]
        for step, skips in untaken:
            if step.number in self.reached:
                way = "skipped the next step" if skips else "went on to the next step"
                gaps.append((step.number, f"{step_ranges([step.number], model)} ({step.instruction.text}) never {way}"))
        yield from (f"{listing.name}:{steps[number - 1].line}: {gap}" for number, gap in sorted(gaps))
