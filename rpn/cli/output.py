"""Results as a table for people, or as CSV or JSON for programs."""

import csv
import json
import math
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence

import click

from rpn.text import visible

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "csv", "json"], case_sensitive=False),
    default="table",
    show_default=True,
    help="How to print the results.",
)

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"-?[0-9.]+(e[-+]?[0-9]+)?")


def width() -> int:
    """The terminal's width in columns."""
    return shutil.get_terminal_size().columns


def significant(value: float, digits: int = 10) -> str:
    """A number with this many significant digits, trailing zeros included; empty for NaN."""
    if math.isnan(value):
        return ""
    return f"{value:#.{digits}g}".removesuffix(".") if value else "0"


def styled(text: str, colour: str | None = None, bold: bool = False, dim: bool = False) -> str:
    """Text with a terminal style, which click.echo drops again where the output is not a terminal."""
    return click.style(text, fg=None if os.environ.get("NO_COLOR") else colour, bold=bold or None, dim=dim or None)


def fits(headings: Sequence[str], rows: Sequence[Sequence[str]], gap: int) -> bool:
    """Whether a table goes across the terminal in one piece, with this many blanks between its columns."""
    return len(_parts(_widths(headings, rows), gap)) == 1


def echo_table(headings: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Print right-aligned columns, whose headings may have several lines."""
    cells = [[visible(cell) for cell in row] for row in rows]
    headings = [visible(heading) for heading in headings]
    widths = _widths(headings, cells)
    # Columns are two blanks apart, unless the table would fit in one piece only with one.
    gap = 1 if len(_parts(widths, 1)) == 1 and len(_parts(widths, 2)) > 1 else 2
    # Shorter headings get blank lines above them, so that they all end on the same row.
    heading_lines = [heading.split("\n") for heading in headings]
    height = max(map(len, heading_lines))
    heading_rows = list(zip(*([""] * (height - len(lines)) + lines for lines in heading_lines), strict=True))

    def line(row: Sequence[str], part: list[int]) -> str:
        return (" " * gap).join(row[column].rjust(widths[column]) for column in part).rstrip()

    for number, part in enumerate(_parts(widths, gap)):
        if number:
            click.echo()
        if title:
            click.echo(styled(visible(title) + (" (continued)" if number else ""), bold=True))
        click.echo("\n".join(styled(line(row, part), bold=True) for row in heading_rows))
        click.echo(styled(line(["─" * each for each in widths], part), dim=True))
        click.echo("\n".join(line(row, part) for row in cells))


def echo_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print CSV. Floats get ten significant digits, None and NaN are empty, and text stays text in a spreadsheet."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_csv_cell, headings))
    writer.writerows([_csv_cell(value) for value in row] for row in rows)


def echo_json(data: object) -> None:
    """Print JSON. NaN and infinity, which it lacks, become null."""
    click.echo(json.dumps(_finite(data), indent=2))


def echo_text(text: str, *, indent: str = "", err: bool = False) -> None:
    """Print a paragraph, wrapped to the terminal."""
    lines = textwrap.wrap(visible(text), width(), subsequent_indent=indent, break_on_hyphens=False)
    click.echo("\n".join(lines), err=err)


def echo_note(text: str) -> None:
    """Print a message on standard error. It is wrapped only for a terminal, so that in a log it stays on one line."""
    sys.stdout.flush()
    if sys.stderr.isatty():
        echo_text(f"Note: {text}", indent=" " * 6, err=True)
    else:
        click.echo(f"Note: {visible(text)}", err=True)


def _widths(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[int]:
    """The width of each column."""
    return [
        max(*map(len, heading.split("\n")), *(len(row[column]) for row in rows), 0)
        for column, heading in enumerate(headings)
    ]


def _parts(widths: list[int], gap: int) -> list[list[int]]:
    """The columns of each part into which a table must be cut to fit the terminal. Each part repeats the first."""
    parts, room, used = [[0]], width(), widths[0]
    for column, each in enumerate(widths[1:], 1):
        if used + gap + each > room and len(parts[-1]) > 1:
            parts.append([0])
            used = widths[0]
        parts[-1].append(column)
        used += gap + each
    return parts


def _csv_cell(value: object) -> str:
    if isinstance(value, float):
        return significant(value)
    if isinstance(value, str):
        if _FORMULA.match(value) and not _NUMBER.fullmatch(value):
            return f"'{visible(value)}"  # Without the quote, a spreadsheet would run it as a formula.
        return visible(value)
    return "" if value is None else str(value).lower()


def _finite(data: object) -> object:
    """The data with None for each NaN and infinity."""
    if isinstance(data, float):
        return data if math.isfinite(data) else None
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    return [_finite(value) for value in data] if isinstance(data, list | tuple) else data
