"""Describing a failed test. The steps that led to it are found by running it again, so passing tests pay nothing."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from rpn.listing.structure import Listing, ListingTest
from rpn.machine import Flow, Instruction, Model, State, StepBudgetError
from rpn.machine.display import exact_text
from rpn.testing.runner import Failure, press
from rpn.text import visible

_STEPS_SHOWN = 8
_FAILURES_SHOWN = 20
_LOOP_SEARCH = 5000  # steps

_Moment = tuple[int, Instruction, tuple[Decimal, ...]]  # a step, and the stack that it left


def describe(listing: Listing, test: ListingTest, failures: Sequence[Failure], max_steps: int) -> str:
    """Each failure, with the last steps before the first and before an endless loop."""
    lines = []
    for failure in failures[:_FAILURES_SHOWN]:
        line, expectation = failure.line, failure.expectation
        history = _replay(listing, test, failure, max_steps) if failure is failures[0] or not expectation else []
        if expectation:
            cause = f"expected {expectation}, got {expectation.label and f'{expectation.label} = '}{failure.actual}"
        else:
            cause = f"still running after {max_steps:,} steps, in the loop at {_loop(history, listing)}"
        lines.append(f"{listing.name}:{line.line}: {f'test {test.name}'.rstrip()}: {cause}")
        lines += [f"    keys: {line.keys}"] * bool(line.keys)
        lines += _table(history[-_STEPS_SHOWN:], listing.model)
    if len(failures) > _FAILURES_SHOWN:
        lines.append(f"and {len(failures) - _FAILURES_SHOWN:,} more in this test")
    return visible("\n".join(lines))


def _replay(listing: Listing, test: ListingTest, failure: Failure, max_steps: int) -> list[_Moment]:
    """The last steps up to the failure or, in a program that does not stop, the steps that it goes on to."""
    machine, history = listing.loaded(), deque[_Moment](maxlen=_LOOP_SEARCH)

    def record(step: int, instruction: Instruction, state: State) -> None:
        history.append((step, instruction, state.stack))

    try:
        for line in test.lines:
            press(machine, line, listing, max_steps, record if failure.expectation else None)
            if line is failure.line:
                break
    except StepBudgetError:
        machine.state.running = True
        machine.run(min(_LOOP_SEARCH, max(max_steps, 2 * listing.model.steps)), record)
    return list(history)


def _loop(history: Sequence[_Moment], listing: Listing) -> str:
    steps = sorted({step for step, _, _ in history})
    name = ""
    for start in listing.steps[steps[0] - 1 : steps[0]]:
        name = start.instruction.text if start.instruction.flow is Flow.LABEL else ", ".join(start.names)
    return step_ranges(steps, listing.model) + (name and f" ({name})")


def _table(history: Sequence[_Moment], model: Model) -> Iterator[str]:
    rows = [
        (model.step_number(step) if step else "", instruction.text, *map(exact_text, stack))
        for step, instruction, stack in history
    ]
    if rows:
        rows.insert(0, ("step", "key", "X", "Y", "Z", "T"))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield from (f"    {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows)


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Ascending numbers, as the first and last of each unbroken run."""
    found: list[tuple[int, int]] = []
    for number in numbers:
        found.append((found.pop()[0] if found and found[-1][1] == number - 1 else number, number))
    return found


def step_ranges(steps: Sequence[int], model: Model) -> str:
    """`step 03`, or `steps 03-07, 12`."""
    spans = ("-".join(map(model.step_number, dict.fromkeys(run))) for run in runs(steps))
    return f"step{'s' * (len(steps) != 1)} {', '.join(spans)}"
