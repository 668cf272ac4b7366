"""The yearly summary, and several runs side by side, for people."""

from typing import NamedTuple

import click
import numpy as np

from rpn.cli.cohort.tables import decimals_for, fixed
from rpn.cli.output import echo_table
from rpn.fisheries.analysis.study import Study
from rpn.fisheries.arrays import Floats

_F_DECIMALS = 3


class _Series(NamedTuple):
    title: str
    by_run: list[Floats]
    true: Floats | None = None

    def columns(self) -> list[list[str]]:
        """The text of each run's values and then of any true ones, all with the same decimals."""
        columns = self.by_run if self.true is None else [*self.by_run, self.true]
        decimals = _F_DECIMALS if self.title.startswith("F") else decimals_for(np.array(columns))
        return [[fixed(value, decimals) for value in column] for column in columns]


def echo_summary(study: Study) -> None:
    """Print one run, with a row for each year. Each true value stands to the right of its estimate."""
    headings, columns = ["Year"], [[*map(str, study.inputs.catches.years)]]
    for series in _yearly_series(study):
        headings += [series.title.replace(" ", "\n", 1)] + ([] if series.true is None else ["True"])
        columns += series.columns()
    echo_table(headings, zip(*columns, strict=True))


def echo_runs_together(study: Study) -> None:
    """Print a table for each quantity, with a column for each run and one for how far apart the runs are."""
    axis, labels = study.runs[0].plan.timeline()
    if study.summariser:
        every_series = _yearly_series(study)
        if "fbar" not in study.summariser.titles:
            true = study.inputs.truth and study.runs[0].trend(study.inputs.truth).f
            mean_f = [run.trend(run.calculator).f for run in study.runs]
            every_series.insert(0, _Series("F (mean of all ages)", mean_f, true))
    else:
        f, n = zip(*(run.calculator for run in study.runs), strict=True)
        every_series = [_Series("F", [*np.concatenate(f)]), _Series("N", [*np.concatenate(n)])]
    by_run = ["\n".join(study.compared_values(run)) for run in study.runs]
    headings = [axis.capitalize(), *by_run, *(["True"] if study.inputs.truth else []), "Spread"]
    for position, series in enumerate(every_series):
        if position:
            click.echo()
        rows = zip(map(str, labels), *series.columns(), _spread(series.by_run), strict=True)
        echo_table(headings, rows, f"{series.title}, by {' and '.join(study.compared)}")


def _yearly_series(study: Study) -> list[_Series]:
    """Each quantity of the summary that the inputs allow."""
    assert study.summariser
    by_run = [study.summary_columns(run) for run in study.runs]
    return [
        _Series(title, [columns[name] for columns in by_run], by_run[0].get(f"{name}_true"))
        for name, title in study.summariser.titles.items()
    ]


def _spread(by_run: list[Floats]) -> list[str]:
    """The range of the runs over their mean."""
    with np.errstate(all="ignore"):
        spread = np.ptp(by_run, axis=0) / np.mean(by_run, axis=0)
    return [f"{each:.1%}" if np.isfinite(each) else "-" for each in spread]
