"""Noticing that a sheet holds more than one table, side by side or one below another, and saying where each is."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn.fisheries.files.grid import Grid, Hints, Row
from rpn.fisheries.files.labels import OLDEST_AGE, axis_kind, is_plus_group, read_label
from rpn.fisheries.files.numbers import looks_numeric
from rpn.text import quoted

_MOST_SUGGESTED = 6


class Columns(NamedTuple):
    """A table's first and last column."""

    left: int
    right: int


def check_one_wide_table(grid: Grid, start: int, label_column: int, hints: Hints) -> None:
    """Refuse further tables of years by ages beside or below the one that row `start` heads."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    later = [
        index
        for index, (row, below) in enumerate(pairwise(rows), start + 1)
        if read_label(below.text(label_column)) and _heads_another(row, header, label_column)
    ]
    labels = [row.text(label_column) for row in rows if read_label(row.text(label_column))]
    is_page_break = all(grid.rows[index].cells == header.cells for index in later) and len(set(labels)) == len(labels)
    starts = [start] if is_page_break else [start, *later]
    tables = [(index, columns) for index in starts for columns in _runs_of_labels(grid.rows[index])]
    _refuse_several(grid, tables, starts, hints)


def check_one_list(grid: Grid, start: int, hints: Hints) -> None:
    """Refuse further lists beside or below the one whose columns row `start` names."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    axes = [(column, kind) for column, text in enumerate(header.cells) if (kind := axis_kind(text))]
    first, kind = axes[0]
    # Another list starts where the same heading comes again, after an empty column and with other labels.
    beside = [
        column
        for column, other in axes[1:]
        if other == kind and any(row.text(column) != row.text(first) for row in rows) and not header.text(column - 1)
    ]
    # An empty column stands between two lists, so each ends two columns before the next starts.
    lefts, rights = [header.filled[0], *beside], [*(column - 2 for column in beside), header.filled[-1]]
    spans = list(map(Columns, lefts, rights))
    headings = {header.text(column) for column, _ in axes}
    later = [
        index
        for index, row in enumerate(rows, start + 1)
        if row.text(first) in headings and row.cells != header.cells and len(row.filled) > 1
    ]
    _refuse_several(grid, [(index, span) for index in (start, *later) for span in spans], [start, *later], hints)


def _heads_another(row: Row, header: Row, label_column: int) -> bool:
    """Whether a row with no label of its own holds a run of years, or the ages that the header has."""
    if read_label(row.text(label_column)):
        return row.cells == header.cells
    numbers, in_header = _label_numbers(row, label_column), _label_numbers(header, label_column)
    if len(numbers) < 2 or not in_header:
        return False
    counts_up = all(later - earlier == 1 for earlier, later in pairwise(numbers[: min(len(in_header), 4)]))
    starts_at_like_age = abs(numbers[0] - in_header[0]) <= 1
    both_are_years = min(numbers[0], in_header[0]) > OLDEST_AGE
    return counts_up and (starts_at_like_age or both_are_years)


def _label_numbers(row: Row, label_column: int) -> list[int]:
    return [label.number for text in row.cells[label_column + 1 : label_column + 12] if (label := read_label(text))]


def _runs_of_labels(header: Row) -> list[Columns]:
    """The columns of each table that this row heads, starting with the column that labels the table's rows.

    A new table starts after a gap, if the ages or years start again there.
    """
    runs: list[Columns] = []
    numbers_in_run: set[int] = set()
    for column, text in enumerate(header.cells):
        label = read_label(text)
        if not (label or is_plus_group(text)):
            continue
        after_gap = bool(runs) and runs[-1].right < column - 1
        starts_again = label is not None and label.number in numbers_in_run
        if not runs or (after_gap and (starts_again or axis_kind(header.text(column - 1)))):
            runs.append(Columns(max(column - 1, 0), column))
            numbers_in_run = set()
        runs[-1] = runs[-1]._replace(right=column)
        if label:
            numbers_in_run.add(label.number)
    return runs


def _refuse_several(grid: Grid, tables: Sequence[tuple[int, Columns]], starts: Sequence[int], hints: Hints) -> None:
    """Refuse two or more tables. Each is given by the row of its headings, one of `starts`, and by its columns."""
    if len(tables) < 2:
        return
    ends = dict(pairwise([*starts, len(grid.rows)]))
    found = ", ".join(_described(grid, start, ends[start], columns) for start, columns in tables[:_MOST_SUGGESTED])
    advice = "choose one with --range" if hints.is_main_file else "save the right one by itself"
    second_start, _ = tables[1]
    raise grid.error(grid.rows[second_start], f"there are several tables; {advice}: {found}")


def _described(grid: Grid, start: int, end: int, columns: Columns) -> str:
    """A table's range of cells for a message, with any name that stands in its corner or above it."""
    left, right = columns
    body = [row for row in grid.rows[start + 1 : end] if any(map(looks_numeric, row.cells[left + 1 : right + 1]))]
    header = grid.rows[start]
    cells = f"{grid.address(header.line, left)}:{grid.address((body or [header])[-1].line, right)}"
    above = grid.rows[start - 1].text(left) if start else ""
    names = [text for text in (header.text(left), above) if text and not axis_kind(text) and not read_label(text)]
    return f"{cells} ({quoted(names[0])})" if names else cells
