"""One set of rows, printed as a table, as CSV or as JSON, for the subcommands of `rpn fisheries`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import click

from rpn.cli.output import echo_csv, echo_json, echo_table, echo_text, significant

Rows = Sequence[Sequence[Any]]


class Column(NamedTuple):
    name: str  # for CSV and JSON; empty if the column is only ever in a table
    heading: str  # for a table; empty if tables leave the column out
    style: str = ""  # a table's format for numbers; six significant digits unless given

    def text(self, value: object) -> str:
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return ""
        if isinstance(value, bool):
            return "yes" if value else ""
        if not isinstance(value, float):
            return str(value)
        if self.style:
            return format(value, self.style)
        return f"{value:.0f}" if 1e5 <= value < 1e12 else significant(value, 6)


def echo_rows(output_format: str, title: str, columns: Sequence[Column], rows: Rows, about: Mapping[str, Any]) -> None:
    """Print the rows in this format.

    `about` holds what is true of all the rows. JSON has it as fields; in a table the title says it.
    """
    names = [column.name for column in columns]
    if output_format == "csv":
        echo_csv(names, rows)
    elif output_format == "json":
        echo_json({**about, "rows": [dict(zip(names, row, strict=True)) for row in rows]})
    else:
        echo_text(title)
        echo_columns(columns, rows)


def echo_columns(columns: Sequence[Column], rows: Rows) -> None:
    """Print a blank line and a table, without the columns that have nothing in them."""
    texts = {column: [column.text(row[index]) for row in rows] for index, column in enumerate(columns)}
    filled = {column.heading: cells for column, cells in texts.items() if column.heading and any(cells)}
    if filled:
        click.echo()
        echo_table(list(filled), zip(*filled.values(), strict=True))


def echo_remark(output_format: str, text: str) -> None:
    """Print a sentence under a table. CSV and JSON leave it out."""
    if output_format == "table":
        click.echo()
        echo_text(text)
