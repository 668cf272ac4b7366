"""The yearly summary, and several runs side by side, for people."""

from collections.abc import Sequence

import click
import numpy as np

from rpn.cli.cohort.tables import decimals_for, fixed
from rpn.cli.output import echo_table
from rpn.fisheries.analysis.study import Study, terminal_f_label
from rpn.fisheries.arrays import Floats

_F_DECIMALS = 3


def echo_summary(study: Study) -> None:
    series = {name: runs[0] for name, runs in _yearly_series(study).items()}
    columns = [_texts(values, name) for name, values in series.items()]
    rows = zip(map(str, study.inputs.catches.years), *columns, strict=True)
    echo_table(["Year", *(name.replace(" (", "\n(") for name in series)], rows)


def echo_runs_together(study: Study) -> None:
    """A table for each quantity, with a column for each terminal F, and how far apart they are."""
    catches = study.inputs.catches
    axis, labels = catches.timeline
    if catches.one_cohort:
        series = {"F": [run.calculator.f[0] for run in study.runs], "N": [run.calculator.n[0] for run in study.runs]}
    else:
        series = _yearly_series(study)
        if not any(name.startswith("F") for name in series):
            series = {"F (mean of all ages)": [run.trend.yearly.f for run in study.runs], **series}
    headings = [axis.capitalize(), *map(terminal_f_label, study.runs), "Spread"]
    for position, (name, runs) in enumerate(series.items()):
        if position:
            click.echo()
        values = np.array(runs)
        with np.errstate(all="ignore"):
            spread = [
                f"{each:.1%}" if np.isfinite(each) else "-" for each in np.ptp(values, axis=0) / values.mean(axis=0)
            ]
        columns = np.reshape(_texts(values.ravel(), name), values.shape).tolist()
        echo_table(headings, zip(map(str, labels), *columns, spread, strict=True), f"{name}, by terminal F")


def _yearly_series(study: Study) -> dict[str, list[Floats]]:
    """Each quantity that the inputs allow, with its values in each run."""
    summariser = study.summariser
    assert summariser
    summaries = [summariser.of(run.calculator) for run in study.runs]
    series = {f"Recruits (age {study.inputs.catches.ages[0]})": [each.recruits for each in summaries]}
    if summariser.fbar_ages:
        series[f"Fbar (ages {summariser.fbar_ages})"] = [each.fbar for each in summaries]
    if summariser.weights is not None:
        series["Biomass"] = [each.biomass for each in summaries]
        if summariser.maturity is not None:
            series["Spawning biomass"] = [each.ssb for each in summaries]
    return series


def _texts(values: Floats, name: str) -> Sequence[str]:
    decimals = _F_DECIMALS if name.startswith("F") else decimals_for(values)
    return [fixed(value, decimals) for value in values]
