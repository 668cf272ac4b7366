"""What `vpa` returns: plain arrays, which print as a short table."""

from __future__ import annotations

import html
import math
import textwrap
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.analysis.comparison import Analysis
from rpn.fisheries.analysis.inputs import what_was_read
from rpn.fisheries.analysis.study import Study
from rpn.fisheries.arrays import Floats
from rpn.text import visible

_MOST_ROWS = 12
_MOST_NOTES = 3
_WIDTH = 80  # of the lines under the table


@dataclass(frozen=True, repr=False)
class VPAResult:
    """The result of `vpa`.

    The tables are years by ages, both ascending. For one cohort they have a value for each age. NaN is a cell with no
    answer. With `compare_f` or `compare_m`, the arrays are those of the first run, `runs` has every run, and `agrees`
    and `verdict` are about them all.
    """

    years: NDArray[Any]
    ages: NDArray[Any]
    catch: Floats
    f: Floats  # the calculator's, as is n
    n: Floats
    f_reference: Floats
    n_reference: Floats
    f_pope: Floats
    n_pope: Floats
    summary: dict[str, NDArray[Any]]  # year, recruits, fbar, biomass and ssb; empty for one cohort
    agrees: bool
    verdict: str
    notes: tuple[str, ...]  # the first says what was read
    title: str = ""
    label: str = ""  # what tells this run from others, such as "terminal F 0.5"
    plus_group: bool = False
    runs: tuple[VPAResult, ...] = ()

    def __repr__(self) -> str:
        rows = [[visible(cell) for cell in row] for row in self._table()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
        remarks = [textwrap.fill(visible(remark), _WIDTH, break_on_hyphens=False) for remark in self._remarks()]
        return "\n".join([visible(self._heading()), *lines, *remarks])

    def _repr_html_(self) -> str:
        """The same table for a notebook. Its HTML class keeps MathJax from reading dollar signs as formulae."""

        def element(tag: str, text: str) -> str:
            return f"<{tag}>{html.escape(visible(text))}</{tag}>"

        headings, *rows = self._table()
        head = "".join(element("th", cell) for cell in headings)
        body = "".join(f"<tr>{''.join(element('td', cell) for cell in row)}</tr>" for row in rows)
        table = (
            f"<table>{element('caption', self._heading())}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )
        remarks = "".join(element("p", remark) for remark in self._remarks())
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}{remarks}</div>'

    def _heading(self) -> str:
        return f"{self.title}: {self.label}" if self.label else self.title

    def _table(self) -> list[list[str]]:
        """The headings and the rows: a stock by year, or one cohort by age. A long one loses its middle."""
        columns: dict[str, NDArray[Any]]
        if self.summary:
            axis, labels = "year", [*map(str, self.years)]
            columns = {name: values for name, values in self.summary.items() if name != "year"}
            columns = {name: values for name, values in columns.items() if not np.isnan(values).all()}
            if "fbar" not in columns:
                columns["mean f"] = np.ma.masked_invalid(self.f).mean(axis=1).filled(np.nan)
        else:
            axis, labels = ("age", [*map(str, self.ages)]) if len(self.ages) else ("year", [*map(str, self.years)])
            labels[-1] += "+" if self.plus_group else ""
            columns = {"catch": self.catch, "f": self.f, "n": self.n}
        texts = [[_number(value, is_given=name == "catch") for value in values] for name, values in columns.items()]
        rows = [[*row] for row in zip(labels, *texts, strict=True)]
        if len(rows) > _MOST_ROWS:
            rows[_MOST_ROWS // 2 - 1 : -_MOST_ROWS // 2] = [["…"] * len(rows[0])]
        return [[axis, *columns], *rows]

    def _remarks(self) -> list[str]:
        """The verdict's first sentence, and the last notes, which are those that bear most on the results."""
        agreement, _, _ = self.verdict.partition(" The calculator solved")
        remarks = [agreement]
        if len(self.runs) > 1:
            remarks.append(f"This is the first of {len(self.runs)} runs; .runs has them all.")
        notes = self.notes[1:]  # The first only says what was read.
        remarks += [f"Note: {textwrap.shorten(note, 5 * _WIDTH)}" for note in notes[-_MOST_NOTES:]]
        if len(notes) > _MOST_NOTES:
            remarks.append(f".notes has {len(notes) - _MOST_NOTES} more.")
        return remarks


def result_of(study: Study) -> VPAResult:
    notes = (what_was_read(study.inputs.part.whole), *study.notes())
    runs = tuple(_result_of_run(study, run, notes) for run in study.runs)
    return replace(runs[0], agrees=study.agrees, verdict=" ".join(study.verdict_sentences()), runs=runs)


def _result_of_run(study: Study, run: Analysis, notes: tuple[str, ...]) -> VPAResult:
    catches = study.inputs.catches
    summary: dict[str, NDArray[Any]] = {}
    if study.summariser:
        summary = {"year": np.array(catches.years), **study.summary_columns(run)}

    def table(values: Floats) -> Floats:
        return (values[0] if catches.one_cohort else values).copy()

    return VPAResult(
        years=np.array(catches.years),
        ages=np.array(catches.ages),
        catch=table(catches.values),
        f=table(run.calculator.f),
        n=table(run.calculator.n),
        f_reference=table(run.reference.f),
        n_reference=table(run.reference.n),
        f_pope=table(run.pope.f),
        n_pope=table(run.pope.n),
        summary={name: values.copy() for name, values in summary.items()},
        agrees=run.agrees,
        verdict=run.verdict,
        notes=notes,
        title=study.inputs.title,
        label=study.label(run),
        plus_group=run.plan.plus_group,
    )


def _number(value: float, is_given: bool) -> str:
    """An input with its own digits, or a result with at least three."""
    if math.isnan(value):
        return "-"
    if is_given:
        return f"{value:.10g}"
    return f"{value:.0f}" if 100 <= value < 1e12 else f"{value:#.3g}"
