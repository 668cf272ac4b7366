"""`rpn fisheries plus-group-check`: Hiramatsu's signs of wrong ages."""

import math
from pathlib import Path
from typing import Any

import click

from rpn.cli.file_options import file_options
from rpn.cli.fisheries.options import FISH, m_option
from rpn.cli.fisheries.rows import Column, echo_remark, echo_rows
from rpn.cli.output import echo_note, format_option


@click.command("plus-group-check")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@m_option
@click.option("--final-n", type=FISH, help="The plus group in the year after the last catch.")
@format_option
@file_options
def command(file: Path | None, m: float | None, final_n: float | None, output_format: str, **hints: Any) -> None:
    """Hiramatsu's signs of wrong ages in a plus group.

    FILE holds catches by year and age, and its last age is the plus group. R is that group's share of the two oldest
    classes' catch, and a year is suspect if R > e^−M. With α = 1 the Rs also say how old the fish in the final plus
    group are: each year's row has the age of those that joined it after that year.

    \b
      rpn fisheries plus-group-check catches.csv --m 0.14
    """
    from rpn.cli.fisheries.inputs import BLUEFIN_FINAL_N, BLUEFIN_M, example, read_years_by_ages
    from rpn.fisheries.files import Hints
    from rpn.fisheries.methods.plus_group_bias import diagnose

    if file and m is None:
        raise click.UsageError("Missing --m: catches alone cannot give it.")
    catches = read_years_by_ages(file or example("bluefin-shares"), Hints(**hints))
    m = BLUEFIN_M if m is None else m
    found = diagnose(catches, m, final_n or (math.nan if file else BLUEFIN_FINAL_N))
    columns = [
        Column("year", "Year"),
        Column("ratio", "R", ".5f"),
        Column("suspect", "Suspect"),
        Column("final_age", "Final age"),
        Column("share", "Share", ".2%"),
        Column("n", "Fish", ".0f" if (final_n or math.inf) >= 1000 else ""),
    ]
    title = catches.name if file else "Bluefin tuna, from Hiramatsu's Table 2"
    echo_rows(output_format, f"{title}, with M = {m:g}", columns, found.rows, {"m": m, "threshold": found.threshold})
    echo_remark(output_format, found.verdict)
    for note in found.notes:
        echo_note(note)
