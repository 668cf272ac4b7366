"""The table that `rpn run --profile` prints: how often each step ran, and for how long on the real calculator."""

from collections import Counter
from collections.abc import Iterator

from rpn.listing import Listing
from rpn.machine import Instruction, State, step_milliseconds
from rpn.text import visible


class Profile:
    """Counts the steps of a listing as they run. Pass `watch` to the machine as its watcher."""

    def __init__(self, listing: Listing) -> None:
        self._model = listing.model
        # A row is a step number with its instruction, because keys in PRGM mode can change a step between two runs.
        self._comments = {(step.number, step.instruction): step.comment for step in listing.steps}
        self._runs: Counter[tuple[int, Instruction]] = Counter()
        self._milliseconds: Counter[tuple[int, Instruction]] = Counter()

    def watch(self, step: int, instruction: Instruction, state: State) -> None:
        if step:
            self._runs[step, instruction] += 1
            self._milliseconds[step, instruction] += step_milliseconds(self._model, step, state)

    def lines(self) -> Iterator[str]:
        """A heading, a row for each step that is in the listing or has run, and the totals."""
        yield f"{'step':5}{'key':12}{'runs':>9}{'seconds':>11}{'share':>7}"
        for row in sorted(self._comments | self._runs, key=lambda row: row[0]):
            step, instruction = row
            figures = self._figures(self._runs[row], self._milliseconds[row])
            line = f"{self._model.step_number(step):5}{instruction.keyed_text:12}{figures}"
            comment = self._comments.get(row)
            yield f"{line}  # {visible(comment)}" if comment else line.rstrip()
        yield f"{'total':17}{self._figures(self._runs.total(), self._milliseconds.total())}".rstrip()

    def _figures(self, runs: int, milliseconds: int) -> str:
        if not runs:
            return f"{0:9}{'':18}"
        return f"{runs:9,} {milliseconds / 1000:10,.2f}{milliseconds / self._milliseconds.total():7.0%}"
