"""All the runs on one stock, with their notes and one verdict: what the command and `vpa` both report."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rpn.fisheries.analysis.comparison import Analysis, analyse, verdict_sentences
from rpn.fisheries.analysis.inputs import Inputs
from rpn.fisheries.analysis.notes import plan_notes
from rpn.fisheries.analysis.selectivity import selectivity_note
from rpn.fisheries.analysis.summary import Summariser, make_summariser
from rpn.fisheries.arrays import Floats
from rpn.fisheries.files import Table
from rpn.fisheries.plan import make_plan
from rpn.fisheries.rates import Rate

if TYPE_CHECKING:
    from rpn.listing import Listing


@dataclass(frozen=True)
class Study:
    """A run for each M and terminal F that is compared, or a single run."""

    inputs: Inputs
    runs: tuple[Analysis, ...]
    summariser: Summariser | None  # None for one cohort

    @property
    def agrees(self) -> bool:
        return all(run.agrees for run in self.runs)

    @property
    def compared(self) -> list[str]:
        """What differs between the runs: "terminal F", "M", both or neither."""
        settings = [_settings(run) for run in self.runs]
        # Runs that share a rate hold the same object. `is` also works for tables, whose arrays `==` cannot compare.
        return [name for name in settings[0] if any(each[name] is not settings[0][name] for each in settings)]

    def compared_values(self, run: Analysis) -> list[str]:
        """A run's value of each thing that is compared, in a few characters."""
        return [rate_label(_settings(run)[name]) for name in self.compared]

    def label(self, run: Analysis) -> str:
        """What tells a run from the others, such as "terminal F 0.5"."""
        return ", ".join(map(" ".join, zip(self.compared, self.compared_values(run), strict=True)))

    def summary_columns(self, run: Analysis, pope: bool = False) -> dict[str, Floats]:
        """A run's summary by the names of its fields, followed by Pope's and the true one if they are wanted."""
        assert self.summariser
        sources = {"": run.calculator, "_pope": run.pope if pope else None, "_true": self.inputs.truth}
        return {
            name + suffix: values
            for suffix, estimates in sources.items()
            if estimates
            for name, values in self.summariser.of(estimates)._asdict().items()
        }

    def verdict_sentences(self) -> tuple[str, str]:
        return verdict_sentences(self.runs, self.label)

    def notes(self) -> list[str]:
        first = self.runs[0]
        notes = [*map(str, first.listing.warnings), *self.inputs.notes, *plan_notes(first.plan)]
        if self.summariser:
            notes += self.summariser.notes(first.calculator)
        for run in self.runs:
            if warning := selectivity_note(run.plan, run.reference):
                return [*notes, warning]  # The other runs would only repeat it.
        return notes


def run_study(
    inputs: Inputs,
    listing: Listing,
    tolerance: float,
    wants_summary: bool = False,
    after_each_cell: Callable[[], None] = lambda: None,
) -> Study:
    """Check all the inputs, and only then make each run. `after_each_cell` can show progress."""
    plans = [make_plan(inputs.catches, assumptions) for assumptions in inputs.runs]
    for_summary = (inputs.fbar, inputs.weights, inputs.maturity)
    summariser = None
    if wants_summary or not inputs.catches.one_cohort or any(each is not None for each in for_summary):
        summariser = make_summariser(plans[0], *for_summary)  # For one cohort this raises an error.
    return Study(inputs, tuple(analyse(plan, listing, tolerance, after_each_cell) for plan in plans), summariser)


def rate_label(rate: Rate, listed_by: str = "age") -> str:
    """A rate in a few characters: its value, or what it goes by if it has several."""
    if isinstance(rate, float | int):
        return f"{rate:g}"
    return "by year" if isinstance(rate, Table) and not rate.ages else f"by {listed_by}"


def _settings(run: Analysis) -> dict[str, Rate]:
    return {"terminal F": run.plan.assumptions.terminal_f, "M": run.plan.assumptions.m}
