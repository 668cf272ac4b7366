"""What `rpn cohort` prints, and where."""

import sys
from pathlib import Path
from typing import NamedTuple

import click

from rpn.cli.cohort import records
from rpn.cli.cohort.tables import (
    echo_cells,
    echo_interventions,
    echo_pope,
    echo_runs_together,
    echo_summary,
    echo_years_by_ages,
)
from rpn.cli.output import echo_csv, echo_json, echo_note, echo_text, styled
from rpn.fisheries.analysis.study import Study, rate_label
from rpn.fisheries.files import Table
from rpn.fisheries.rates import MeanOfYoungerAges, Rate
from rpn.text import visible


class ReportFlags(NamedTuple):
    """The flags that choose what is printed."""

    cells: bool
    pope: bool
    plot: bool
    summary: bool


def report(study: Study, output_format: str, flags: ReportFlags) -> None:
    """Print a study in the chosen format. CSV and JSON have standard output to themselves."""
    is_for_people = output_format == "table"
    if output_format == "csv":
        echo_csv(*records.csv_table(study, summary=flags.summary, pope=flags.pope))
    elif output_format == "json":
        echo_json(records.document(study, summary=flags.summary, pope=flags.pope))
    else:
        _echo_heading(study)
        _echo_tables(study, flags)
    if flags.plot:
        from rpn.cli.cohort.plot import draw  # Only --plot should wait for plotext to load.

        sys.stdout.flush()
        encoding = (sys.stdout if is_for_people else sys.stderr).encoding
        click.echo("\n" + draw(study.runs, encoding), err=not is_for_people)
    if is_for_people:
        click.echo()
    for note in study.notes():
        echo_note(note)
    sys.stdout.flush()
    agreement, work = study.verdict_sentences()
    if is_for_people:
        click.echo(work)
        click.echo(styled(visible(agreement), "green" if study.agrees else "red", bold=True))
    else:
        click.echo(visible(f"{agreement} {work}"), err=True)


def _echo_tables(study: Study, flags: ReportFlags) -> None:
    """Print the tables.

    A summary, or a comparison of runs, takes the place of each run's tables of F and N unless --cells is given.
    """
    if len(study.runs) > 1:
        echo_runs_together(study)
    elif flags.summary:
        echo_summary(study)
    is_brief = flags.summary or len(study.runs) > 1
    for run in study.runs:
        if len(study.runs) > 1 and (flags.cells or flags.pope or run.interventions or not run.agrees):
            click.echo(f"\nWith {study.label(run)}")
        if flags.cells and is_brief:
            click.echo()
        if flags.cells or (run.plan.catches.one_cohort and not is_brief):
            echo_cells(run)
        elif not is_brief:
            echo_years_by_ages(run)
        echo_interventions(run)
        if flags.pope:
            echo_pope(run)


def _echo_heading(study: Study) -> None:
    first, assumed = study.runs[0], study.inputs.runs[0]
    period = first.plan.catches.period
    m_labels = dict.fromkeys(_rate_text(each.m, period) for each in study.inputs.runs)
    f_labels = dict.fromkeys(_rate_text(each.terminal_f, period) for each in study.inputs.runs)
    terms = [f"M {' or '.join(m_labels)}", f"terminal F {' or '.join(f_labels)}"]
    if assumed.selectivity is not None:
        terms.append(f"selectivity {_rate_text(assumed.selectivity, period)}")
    if isinstance(assumed.oldest_f, MeanOfYoungerAges):
        terms.append(f"oldest F the mean of {assumed.oldest_f.ages} below it")
    elif assumed.oldest_f is not None:
        terms.append(f"oldest F {_rate_text(assumed.oldest_f, 'year')}")
    if assumed.complete:
        terms.append("fishing complete")
    click.echo(styled(visible(study.inputs.title), bold=True))
    program = Path(first.listing.name).name.removesuffix(".rpn")
    echo_text(f"{program} on the {first.listing.model.name}: {', '.join(terms)}, tolerance {first.tolerance:g}")
    click.echo()


def _rate_text(rate: Rate, listed_by: str) -> str:
    return f"from {rate.name}" if isinstance(rate, Table) else rate_label(rate, listed_by)
