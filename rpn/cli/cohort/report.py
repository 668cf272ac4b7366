"""What `rpn cohort` prints, and where."""

import math
import sys
from pathlib import Path

import click

from rpn.cli.cohort.tables import echo_cells, echo_interventions, echo_pope, echo_years_by_ages
from rpn.cli.output import echo_csv, echo_json, echo_note, echo_text, significant, styled
from rpn.fisheries.analysis.comparison import Analysis, Result
from rpn.fisheries.analysis.notes import plan_notes
from rpn.fisheries.files import Table
from rpn.fisheries.plan import Place
from rpn.fisheries.rates import Rate
from rpn.text import visible


def report(analysis: Analysis, title: str, output_format: str, *, cells: bool, pope: bool, plot: bool) -> None:
    """Only a table shares standard output with the plot and the verdict: CSV and JSON have it to themselves."""
    notes, aside = [*map(str, analysis.listing.warnings), *plan_notes(analysis.plan)], output_format != "table"
    fields = [field for field in Result._fields if pope or not field.endswith("_pope")]
    if output_format == "csv":
        echo_csv(fields, (_csv_row(analysis, *cell)[: len(fields)] for cell in analysis.results()))
    elif output_format == "json":
        echo_json(_document(analysis, title, notes, fields))
    else:
        _echo_heading(analysis, title)
        (echo_cells if cells or analysis.plan.catches.one_cohort else echo_years_by_ages)(analysis)
        echo_interventions(analysis)
        if pope:
            echo_pope(analysis)
    if plot:
        from rpn.cli.cohort.plot import draw

        sys.stdout.flush()
        click.echo("\n" + draw(analysis, (sys.stderr if aside else sys.stdout).encoding), err=aside)
    if not aside:
        click.echo()
    for note in notes:
        echo_note(note)
    sys.stdout.flush()
    click.echo(styled(visible(analysis.verdict), "green" if analysis.agrees else "red", bold=True), err=aside)


def _echo_heading(analysis: Analysis, title: str) -> None:
    assumed, listing = analysis.plan.assumptions, analysis.listing
    terms = [f"M {_rate(assumed.m, analysis.plan.catches.period)}", f"terminal F {_rate(assumed.terminal_f, 'age')}"]
    if assumed.oldest_f is not None:
        terms.append(f"oldest F {_rate(assumed.oldest_f, 'year')}")
    if assumed.complete:
        terms.append("fishing complete")
    click.echo(styled(visible(title), bold=True))
    program = Path(listing.name).name.removesuffix(".rpn")
    echo_text(f"{program} on the {listing.model.name}: {', '.join(terms)}, tolerance {analysis.tolerance:g}")
    click.echo()


def _rate(rate: Rate, listed_by: str) -> str:
    if isinstance(rate, Table):
        return f"from {rate.name}"
    return f"{rate:g}" if isinstance(rate, float | int) else f"by {listed_by}"


def _csv_row(analysis: Analysis, place: Place, result: Result) -> list[object]:
    """What was given keeps its own digits, what was worked out gets ten, and a difference gets two."""
    shown: dict[str, object] = {
        "catch": "" if math.isnan(result.catch) else f"{result.catch:.15g}",
        "f_difference": significant(result.f_difference, 2),
        "n_difference": significant(result.n_difference, 2),
    }
    if analysis.plan.is_assumed(place) and not math.isnan(result.f):
        shown |= dict.fromkeys(("f", "f_reference", "f_pope"), f"{result.f:.10g}")
    return list((result._asdict() | shown).values())


def _document(analysis: Analysis, title: str, notes: list[str], fields: list[str]) -> dict[str, object]:
    plan = analysis.plan
    f_difference, n_difference = analysis.difference.largest()
    return {
        "title": title,
        "program": analysis.listing.name,
        "model": analysis.listing.model.name,
        "tolerance": analysis.tolerance,
        "complete": plan.assumptions.complete,
        "plus_group": plan.plus_group,
        "alpha": plan.assumptions.alpha,
        "agrees": analysis.agrees,
        "verdict": analysis.verdict,
        "largest_f_difference": f_difference,
        "largest_n_difference": n_difference,
        "notes": notes,
        "cells": [
            dict(zip(fields, result, strict=False)) | {"m": plan.m[place]} for place, result in analysis.results()
        ],
    }
