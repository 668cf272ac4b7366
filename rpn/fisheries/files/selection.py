"""Keeping only the cells of --range and the rows of --where."""

import re
from collections import defaultdict
from itertools import pairwise

from rpn.fisheries.files.cells import Grid, Row, TableError
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.labels import LONGEST_TITLE, axis_kind, fold
from rpn.fisheries.files.numbers import same_value
from rpn.text import quoted

_CELL = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})"


def within_range(grid: Grid, text: str) -> Grid:
    """The cells of a range such as `A2:K58`. In a text file, a row is a line."""
    found = re.fullmatch(f"{_CELL} ?: ?{_CELL}", text.strip().upper())
    if not found:
        raise TableError(f"--range: {quoted(text)} is not a range of cells such as A2:K58")
    left, right = sorted(map(_column_number, (found[1], found[3])))
    top, bottom = sorted(map(int, (found[2], found[4])))
    rows = [Row(row.line, row.cells[left : right + 1]) for row in grid.rows if top <= row.line <= bottom]
    if not any(row.filled for row in rows):
        raise grid.error(None, f"there is nothing in the cells {found[0]}")
    return grid._replace(rows=[row for row in rows if row.filled], first_column=left)


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def rows_where(grid: Grid, hints: Hints) -> tuple[Grid, list[str]]:
    """The rows that meet the conditions, and the conditions that were used: a second file may lack their columns.

    A row must have one of the values given for each column.
    """
    wanted = defaultdict(list)
    for condition in hints.where:
        name, equals, value = condition.partition("=")
        if not (equals and name.strip()):
            raise TableError(f"--where: {quoted(condition)} is not COLUMN=VALUE, such as area=North")
        wanted[name.strip()].append(value.strip())
    used = []
    for name, values in wanted.items():
        title = grid.rows[:LONGEST_TITLE]
        start = next((index for index, row in enumerate(title) if fold(name) in map(fold, row.cells)), None)
        if start is not None:
            grid = _rows_with(grid, start, name, values)
            used += [f"{name}={value}" for value in values]
        elif hints.is_main_file:
            header = next((row for row in title if any(map(axis_kind, row.cells))), title[0])
            headings = ", ".join(quoted(text) for text in header.cells[:20] if text)
            raise grid.error(header, f"--where: no column is headed {quoted(name)}; there are {headings}")
    return grid, used


def _rows_with(grid: Grid, start: int, name: str, values: list[str]) -> Grid:
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    if grid.separator and rows and all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows):
        header = header._replace(cells=["", *header.cells])  # R gives the rows' names no heading
    column = [fold(text) for text in header.cells].index(fold(name))
    kinds = [axis_kind(text) for text in header.cells]
    if "age" in kinds and "year" in kinds:
        rows = _filled_down(rows, kinds.index("year"))
    if not any(first.text(column) == second.text(column) != "" for first, second in pairwise(rows)):
        rows = _filled_down(rows, column)

    present = list(dict.fromkeys(row.text(column) for row in rows))
    for value in values:
        if not any(_matches(text, value) for text in present):
            found = ", ".join(quoted(text) for text in present[:20] if text)
            raise grid.error(header, f"--where: no row has {quoted(value)} under {quoted(name)}; there are {found}")
    chosen = {text for text in present if any(_matches(text, value) for value in values)}
    kept = [header, *(row for row in rows if row.text(column) in chosen)]
    if not kinds[column]:  # it can no longer be taken for the catch
        kept = [_with_cell(row, column, "") for row in kept]
    return grid._replace(rows=[*grid.rows[:start], *(row for row in kept if row.filled)])


def _matches(text: str, value: str) -> bool:
    return fold(text) == fold(value) or same_value(text, value)


def _filled_down(rows: list[Row], column: int) -> list[Row]:
    """Repeat each value down the empty cells below it. Merged cells and pivot tables give it only once."""
    filled = rows[:1]
    for row in rows[1:]:
        is_gap = not row.text(column) and len(row.filled) > 1
        filled.append(_with_cell(row, column, filled[-1].text(column)) if is_gap else row)
    return filled


def _with_cell(row: Row, column: int, text: str) -> Row:
    return row._replace(cells=[text if position == column else old for position, old in enumerate(row.cells)])
