"""Keeping only the cells of --range and the rows of --where."""

import re
from collections import defaultdict

from rpn.fisheries.files.grid import Grid, Hints, Row, TableError
from rpn.fisheries.files.labels import (
    MOST_TITLE_ROWS,
    are_consecutive,
    axis_kind,
    fold,
    label_numbers,
    read_label,
    words,
)
from rpn.fisheries.files.names import in_words, names_unlike_quantities, quantity_described
from rpn.fisheries.files.numbers import looks_numeric, same_value
from rpn.fisheries.files.rows import check_lengths
from rpn.fisheries.files.tidying import with_headings_aligned, with_labels_filled_down
from rpn.text import quoted

_CELL = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})"  # a column's letters and a row's number
_MOST_NOTES = 3  # on rows that --where leaves out


def chosen_cells(grid: Grid, hints: Hints, quantity: str) -> tuple[Grid, list[str]]:
    """The part of the grid that the user chose, put in order, and the conditions of --where that applied to it."""
    # The headings are aligned first, since a cut would hide that they are one short.
    grid = with_headings_aligned(grid)
    if hints.cell_range is not None:
        # They are aligned again after it, since other cells beside the table can hide that too.
        grid = with_headings_aligned(_within_range(grid, hints.cell_range))
    wanted = _conditions(hints)
    return _rows_where(with_labels_filled_down(grid, wanted), wanted, hints, quantity)


def _within_range(grid: Grid, text: str) -> Grid:
    """The cells of a range such as `A2:K58`. In a text file, a row is a line."""
    found = re.fullmatch(f"{_CELL} ?: ?{_CELL}", text.strip().upper())
    if not found:
        raise TableError(f"--range: {quoted(text)} is not a range of cells such as A2:K58")
    from_column, from_row, to_column, to_row = found.groups()
    left, right = sorted(map(_column_number, (from_column, to_column)))
    top, bottom = sorted(map(int, (from_row, to_row)))
    whole_rows = [row for row in grid.rows if top <= row.line <= bottom]
    _check_rows_that_are_cut(grid, whole_rows, left, right)
    rows = [Row(row.line, row.cells[left : right + 1]) for row in whole_rows]
    if not any(row.filled for row in rows):
        raise grid.error(None, f"there is nothing in the cells {found[0]}")
    return grid._replace(rows=[row for row in rows if row.filled], first_column=left)


def _check_rows_that_are_cut(grid: Grid, rows: list[Row], left: int, right: int) -> None:
    """If a range ends among a table's ages or years, refuse any row of the wrong length, as the cut would hide it."""
    for index, header in enumerate(rows[:MOST_TITLE_ROWS]):
        if are_consecutive(label_numbers(header.cells[left + 1 : right + 2])) and read_label(header.text(right + 1)):
            last = right + 1
            while read_label(header.text(last + 1)):
                last += 1
            body = [row for row in rows[index + 1 :] if any(map(looks_numeric, row.cells[left + 1 : right + 1]))]
            check_lengths(grid, body, least=last + 1, most=len(header.cells))
            return


def _column_number(letters: str) -> int:
    """The column that a spreadsheet calls by these letters, counted from 0."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _conditions(hints: Hints) -> dict[str, list[str]]:
    """The values that --where allows, by the heading of their column."""
    wanted = defaultdict(list)
    for condition in hints.where:
        name, equals, value = condition.partition("=")
        if not (equals and name.strip()):
            raise TableError(f"--where: {quoted(condition)} is not COLUMN=VALUE, such as area=North")
        wanted[name.strip()].append(value.strip())
    return wanted


def _rows_where(grid: Grid, wanted: dict[str, list[str]], hints: Hints, quantity: str) -> tuple[Grid, list[str]]:
    """The rows that have one of the wanted values in each column, and the conditions that were used.

    The same conditions apply to a command's other files, such as one of rates, which need not have those columns.
    """
    used = []
    for name, values in wanted.items():
        top = grid.rows[:MOST_TITLE_ROWS]
        start = next((index for index, row in enumerate(top) if fold(name) in map(fold, row.cells)), None)
        if start is not None:
            column = [fold(text) for text in top[start].cells].index(fold(name))
            if not hints.is_main_file:
                values = _values_for_another_file(grid, start, column, values, quantity)
            grid = _rows_with(grid, start, column, values)
            used += [f"{name}={value}" for value in values]
        elif hints.is_main_file:
            header = next((row for row in top if any(map(axis_kind, row.cells))), top[0])
            headings = ", ".join(quoted(text) for text in header.cells[:20] if text)
            raise grid.error(header, f"--where: no column is headed {quoted(name)}; there are {headings}")
    return grid, used


def _values_for_another_file(grid: Grid, start: int, column: int, values: list[str], quantity: str) -> list[str]:
    """The values that --where keeps in a file of rates.

    They are usually the user's own, such as an area. But `--where slot=catch.n` picks a quantity, and a file of M then
    needs the rows that say `m`.
    """
    header = grid.rows[start]
    present = list(dict.fromkeys(row.text(column) for row in grid.rows[start + 1 :]))[:100]
    if not names_unlike_quantities("", [*values, *present]):
        return values
    named = [text for text in present if quantity_described(text) == quantity]
    if len(named) != 1:
        cause = f"no single name under {quoted(header.cells[column])} says {in_words(quantity)}"
        raise grid.error(header, f"{cause}; save those rows as a file of their own")
    return named


def _rows_with(grid: Grid, start: int, column: int, values: list[str]) -> Grid:
    """Keep the rows below the headings in row `start` that have one of the values in this column."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    name = quoted(header.cells[column])
    present = list(dict.fromkeys(row.text(column) for row in rows))
    for value in values:
        if not any(_matches(text, value) for text in present):
            found = ", ".join(quoted(text) for text in present[:20] if text)
            instead = f"there are {found}" if found else "that column is empty"
            raise grid.error(header, f"--where: no row has {quoted(value)} under {name}; {instead}")
    chosen = {text for text in present if any(_matches(text, value) for value in values)}
    # A row that is blank here, or differs only in its punctuation, may have been meant as one of the chosen.
    spellings = [words(value) for value in values]
    doubtful = [text for text in present if text not in chosen and (not text or words(text) in spellings)]
    for text in doubtful[:_MOST_NOTES]:
        if left_out := [row for row in rows if row.text(column) == text and any(map(looks_numeric, row.cells))]:
            reason = f"the cell under {name} is {quoted(text) if text else 'blank'}"
            grid = grid._replace(notes=(*grid.notes, f"Left out by --where, as {reason}: {grid.places(left_out)}."))
    kept = [header, *(row for row in rows if row.text(column) in chosen)]
    if not axis_kind(header.cells[column]):
        # Empty the column, so that it cannot be mistaken for the catch or stop --sum-repeats.
        kept = [row.with_text(column, "") for row in kept]
    return grid._replace(rows=[*grid.rows[:start], *(row for row in kept if row.filled)])


def _matches(text: str, value: str) -> bool:
    return fold(text) == fold(value) or same_value(text, value)
