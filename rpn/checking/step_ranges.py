"""Naming a set of steps in a message."""

from collections.abc import Iterable

from rpn.machine import Model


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
