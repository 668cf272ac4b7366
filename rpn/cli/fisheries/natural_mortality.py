"""`rpn fisheries natural-mortality`: Gray's joint estimate of M and F."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rpn.cli.common import file_options
from rpn.cli.fisheries.rows import Column, echo_columns, echo_remark, echo_rows
from rpn.cli.output import echo_note, echo_text, format_option

if TYPE_CHECKING:
    from collections.abc import Mapping

    from rpn.fisheries.files import Table
    from rpn.fisheries.methods.natural_mortality import MortalityFit, Regression

_HEADINGS = {"gm": "GM", "ordinary": "Ordinary"}
_BY_CELL = ("f", "n_from_index", "n_from_catch", "catch_residual", "decline_residual")


@click.command("natural-mortality")
@click.argument("catch_file", metavar="[CATCHES", required=False, type=click.Path(path_type=Path))
@click.argument("index_file", metavar="INDEX]", required=False, type=click.Path(path_type=Path))
@click.option("--regression", type=click.Choice(list(_HEADINGS)), help="Use only this one.  [default: both]")
@click.option("--index-sheet", metavar="NAME", help="The workbook's sheet that holds the index.")
@click.option("--index-column", metavar="NAME", help="The column that holds the index.")
@format_option
@file_options
def command(
    catch_file: Path | None,
    index_file: Path | None,
    regression: Regression | None,
    index_sheet: str | None,
    index_column: str | None,
    output_format: str,
    **file_flags: Any,
) -> None:
    """Gray's estimate of M and F from catches and an index.

    CATCHES and INDEX are tables of years by ages; the index is abundance at the start of the year, already corrected
    for selectivity. Noise pushes M down in Gray's geometric mean (GM) regression and up in the ordinary one, so both
    are shown. CSV and JSON have every cell's F, two estimates of N, and residuals. The exit status is 1 if a fit does
    not settle.

    \b
      rpn fisheries natural-mortality catches.csv survey.csv
    """
    from rpn.cli.fisheries.inputs import example, match_index, read_years_by_ages
    from rpn.fisheries.files import Hints
    from rpn.fisheries.methods.natural_mortality import REGRESSIONS, FitError, fit_mortality

    if catch_file and not index_file:
        raise click.UsageError("Missing INDEX: catches alone cannot tell F from M.")
    catches = read_years_by_ages(catch_file or example("gray-catch"), Hints(**file_flags))
    index_hints = Hints(**file_flags).for_another_file("--index-", index_sheet, index_column)
    index = read_years_by_ages(index_file or example("gray-index"), index_hints, "index")
    catch, abundance, notes = match_index(catches, index)
    title = f"{catches.name} and {index.name}" if catch_file else "Gray's Table 1, where the true M is 0.3"
    try:
        fits = {each: fit_mortality(catch, abundance, each) for each in REGRESSIONS if regression in (None, each)}
    except FitError as error:
        raise FitError(f"{title}: {error}") from None

    if output_format == "table":
        _echo_summary(title, catches, fits)
    else:
        _echo_cells(output_format, catches, fits)
    notes += [f"{_HEADINGS[name]} regression: {warning}." for name, fit in fits.items() for warning in fit.warnings]
    for note in (*catches.notes, *index.notes, *notes):
        echo_note(note)
    if not all(fit.converged for fit in fits.values()):
        sys.exit(1)


def _echo_summary(title: str, catches: Table, fits: Mapping[Regression, MortalityFit]) -> None:
    echo_text(title)
    echo_columns(
        [Column("", heading) for heading in ("Regression", "M", "k", "Iterations", "Correlation")],
        [(_HEADINGS[name], fit.m, fit.k, len(fit.m_by_iteration), fit.correlation) for name, fit in fits.items()],
    )
    for axis, labels, quantity, values in (
        ("Age", catches.ages, "Selectivity", [fit.selectivity for fit in fits.values()]),
        ("Year", catches.years, "Full F", [fit.yearly_f for fit in fits.values()]),
    ):
        columns = [Column("", axis), *(Column("", f"{quantity}\n{_HEADINGS[name]}", ".4f") for name in fits)]
        echo_columns(columns, list(zip(labels, *values, strict=True)))
    echo_remark(
        "table",
        "F is selectivity × full F, and N is k × the index. The correlation is between that N and the one that the "
        "catches give. With noisy data GM tends to put M too low, and ordinary regression too high.",
    )


def _echo_cells(output_format: str, catches: Table, fits: Mapping[Regression, MortalityFit]) -> None:
    rows = []
    for name, fit in fits.items():
        tables = [getattr(fit, field) for field in _BY_CELL]
        for row, year in enumerate(catches.years):
            for column, age in enumerate(catches.ages):
                cells = [table[row, column] for table in tables]
                rows.append((name, year, age, fit.m, fit.k, fit.selectivity[column], fit.yearly_f[row], *cells))
    names = ("regression", "year", "age", "m", "k", "selectivity", "yearly_f", *_BY_CELL)
    fields = ("m", "k", "correlation", "converged", "m_by_iteration", "warnings")
    about = {name: {field: getattr(fit, field) for field in fields} for name, fit in fits.items()}
    echo_rows(output_format, "", [Column(name, "") for name in names], rows, {"fits": about})
