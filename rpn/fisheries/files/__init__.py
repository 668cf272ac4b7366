"""Reading catches, and other numbers by year and age, from files as people save them.

A file becomes a grid of text (grid, workbook); one layout's reader finds the values and their labels in it (lowestoft,
wide, columns); and those are read and checked in one place (numbers, table).
"""

from pathlib import Path

from rpn.fisheries.files.cells import Grid, Row, TableError
from rpn.fisheries.files.columns import heads_columns, read_bare_columns, read_columns
from rpn.fisheries.files.grid import read_grid
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.labels import fold, is_remark, read_label
from rpn.fisheries.files.lowestoft import read_lowestoft
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.table import Layout, Table, assemble
from rpn.fisheries.files.wide import heads_table, read_wide

__all__ = ["Hints", "Table", "TableError", "read_table"]

_LONGEST_TITLE = 100  # rows
_NO_HINTS = Hints()


def read_table(path: Path, hints: Hints = _NO_HINTS, quantity: str = "catch") -> Table:
    """The file's values, none of them negative. `quantity` names them in messages, and their column among several."""
    grid = read_grid(path, hints, quantity)
    if not grid.rows:
        raise grid.error(None, "there is nothing in it")
    layout = read_lowestoft(grid, quantity) or _labelled_layout(grid, hints, quantity)
    return assemble(grid, layout, hints, quantity)


def _labelled_layout(grid: Grid, hints: Hints, quantity: str) -> Layout:
    """Go down past the title to the first row that holds headings or data."""
    for start, row in enumerate(grid.rows[:_LONGEST_TITLE]):
        below = grid.rows[start + 1 : start + 4]
        chosen = hints.column is not None and fold(hints.column) in map(fold, row.cells)
        if heads_table(row, below) and not chosen:
            if hints.column is not None:
                raise grid.error(row, f"no column is headed {hints.column!r}")
            return read_wide(grid, start, hints)
        if heads_columns(row) and _leads_to_numbers(grid, start):
            return read_columns(grid, start, hints, quantity)
        first, *rest = (text for text in row.cells if text)
        if read_label(first) and any(looks_numeric(text) or is_missing(text) for text in rest[:1]):
            if layout := read_bare_columns(grid, start):
                return layout
            raise grid.error(row, "the numbers start here, and no row above names their ages, years or columns")
    raise grid.error(
        None,
        f"found no table: expected columns such as age,{quantity} or year,age,{quantity}, "
        "a table of years by ages, or the Lowestoft format",
    )


def _leads_to_numbers(grid: Grid, start: int) -> bool:
    """Whether data come next, or after a row of units. If headings come first, this row was part of the title."""
    header = grid.rows[start]
    for index, row in enumerate(grid.rows[start + 1 : start + 4], start + 1):
        # Between blanks, each word of a title is a cell.
        misfit = len(row.cells) != len(header.cells) if grid.separator == " " else len(row.filled) > len(header.filled)
        if heads_columns(row) or (misfit and heads_table(row, grid.rows[index + 1 : index + 2])):
            return False
        if any(map(looks_numeric, row.cells)) and not _is_prose(row, header):
            return True
    return len(grid.rows) <= start + 1 or any(map(read_label, grid.rows[start + 1].cells))


def _is_prose(row: Row, headings: Row) -> bool:
    """Whether a row with a number in it is more of the title, as "Source: ICES, 2021" is."""
    wordy = 2 * sum(map(looks_numeric, row.cells)) < len(row.filled)
    return is_remark(row.cells[row.filled[0]]) or (wordy and len(row.cells) != len(headings.cells))
