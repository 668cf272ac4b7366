"""Which steps the tests reached, and which ways each conditional went."""

from fractions import Fraction

from rpn.checking.flow import consecutive, step_ranges
from rpn.listing.structure import Listing, Step
from rpn.machine import Flow, Instruction, State


class Coverage:
    """A watcher for `run_test`, which notes each step that runs."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.reached: set[int] = set()
        self.branches: set[tuple[int, bool]] = set()  # a step, and whether it skipped the next

    def __call__(self, step: int, instruction: Instruction, state: State) -> None:
        program = self.listing.instructions
        # Neither a key pressed by hand, whose step is 0, nor a step that a test has keyed in is one of the listing's.
        if 1 <= step <= len(program) and program[step - 1] is instruction:
            self.reached.add(step)
            if instruction.flow is Flow.SKIP and not state.message:
                self.branches.add((step, state.step != self.listing.model.spec.step_after(step)))

    def percentage(self) -> Fraction:
        """How many in a hundred of the steps and branches, taken together, were reached."""
        steps = self.listing.working_steps
        reached = [step.number in self.reached for step in steps]
        reached += [(step.number, skips) in self.branches for step, skips in self._all_branches()]
        return Fraction(100 * sum(reached), len(reached)) if reached else Fraction(100)

    def _all_branches(self) -> list[tuple[Step, bool]]:
        conditionals = [step for step in self.listing.working_steps if step.instruction.flow is Flow.SKIP]
        return [(step, skips) for step in conditionals for skips in (False, True)]

    def report(self) -> list[str]:
        """A line of totals, and a line for each gap."""
        listing, model, steps = self.listing, self.listing.model, self.listing.working_steps
        missed = [step.number for step in steps if step.number not in self.reached]
        branches = self._all_branches()
        untaken = [(step, skips) for step, skips in branches if (step.number, skips) not in self.branches]
        totals = f"{len(steps) - len(missed)} of {len(steps)} steps"
        if branches:
            totals += f" and {len(branches) - len(untaken)} of {len(branches)} branches"
        gaps = [(run[0], f"{step_ranges(run, model)} never ran") for run in consecutive(missed)]
        for step, skips in untaken:
            if step.number in self.reached:
                way = "skipped the next step" if skips else "went on to the next step"
                gaps.append((step.number, f"{step_ranges([step.number], model)} ({step.instruction.text}) never {way}"))
        lines = [f"{listing.name}:{steps[number - 1].line}: {gap}" for number, gap in sorted(gaps)]
        return [f"{listing.name}: {totals} reached", *lines]
