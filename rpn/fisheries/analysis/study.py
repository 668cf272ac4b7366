"""One stock's inputs and all its runs: what the command and the Python function both do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from rpn.fisheries.analysis.comparison import Analysis, analyse
from rpn.fisheries.analysis.notes import plan_notes
from rpn.fisheries.analysis.summary import Summariser, summariser
from rpn.fisheries.files import Table
from rpn.fisheries.plan import Assumptions, make_plan
from rpn.fisheries.rates import Rate

if TYPE_CHECKING:
    from rpn.listing import Listing


@dataclass(frozen=True)
class Inputs:
    title: str
    catches: Table
    assumptions: Assumptions
    other_fs: Sequence[float] = ()  # further terminal Fs, each for a run of its own
    wants_summary: bool = False
    fbar: str | None = None
    weights: Rate | None = None
    maturity: Rate | None = None

    def file_notes(self) -> list[str]:
        """What was read from each file but that of the catches."""
        assumed = self.assumptions
        given = {"M": assumed.m, "the terminal F": assumed.terminal_f, "the oldest F": assumed.oldest_f}
        given |= {"weights": self.weights, "maturity": self.maturity}
        notes = []
        for name, table in given.items():
            if isinstance(table, Table):
                notes.append(" ".join([f"Took {name} from {table.extent()}.", *table.notes]))
        return notes


@dataclass(frozen=True)
class Study:
    inputs: Inputs
    runs: tuple[Analysis, ...]  # the first has the assumptions' own terminal F
    summariser: Summariser | None  # None for one cohort

    @property
    def agrees(self) -> bool:
        return all(run.agrees for run in self.runs)

    def notes(self) -> list[str]:
        first = self.runs[0]
        notes = [*map(str, first.listing.warnings), *self.inputs.file_notes(), *plan_notes(first.plan)]
        return notes + self.summariser.notes() if self.summariser else notes


def run_study(inputs: Inputs, listing: Listing, tolerance: float, advance: Callable[[], None] = lambda: None) -> Study:
    """Check all the inputs, and then run the listing for each terminal F. `advance` is called for each cell."""
    others = [replace(inputs.assumptions, terminal_f=f) for f in inputs.other_fs]
    plans = [make_plan(inputs.catches, each) for each in (inputs.assumptions, *others)]
    summary_inputs = (inputs.fbar, inputs.weights, inputs.maturity)
    is_asked_for = inputs.wants_summary or any(each is not None for each in summary_inputs)
    summary = summariser(plans[0], *summary_inputs) if is_asked_for or not inputs.catches.one_cohort else None
    return Study(inputs, tuple(analyse(plan, listing, tolerance, advance) for plan in plans), summary)


def terminal_f_label(run: Analysis) -> str:
    """A run's terminal F, in a few characters."""
    f = run.plan.assumptions.terminal_f
    return f"{f:g}" if isinstance(f, float | int) else "by age"
