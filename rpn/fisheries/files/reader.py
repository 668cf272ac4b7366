"""From a file or a grid to a table: choosing its cells, finding its layout, and reading its values."""

from dataclasses import replace
from pathlib import Path

from rpn.files import read_bytes
from rpn.fisheries.files.columns import heads_columns, is_long_form, read_bare_columns, read_columns
from rpn.fisheries.files.grid import MOST_BYTES, Grid, Hints, Row, TableError
from rpn.fisheries.files.labels import MOST_TITLE_ROWS, fold, is_remark, read_label
from rpn.fisheries.files.lowestoft import is_lowestoft, read_lowestoft
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.other_data import refuse_length_classes
from rpn.fisheries.files.selection import chosen_cells
from rpn.fisheries.files.table import LabelledCells, Table
from rpn.fisheries.files.text import read_text
from rpn.fisheries.files.values import assemble
from rpn.fisheries.files.wide import heads_table, read_wide, with_plain_corner
from rpn.text import quoted

_NO_HINTS = Hints()
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}


def read_table(path: Path, hints: Hints = _NO_HINTS, quantity: str = "catch") -> Table:
    """Read a file's table. `quantity` is what to look for, such as "catch" or "M". Raises TableError."""
    return table_in(_read_grid(path, hints, quantity), hints, quantity)


def _read_grid(path: Path, hints: Hints, quantity: str) -> Grid:
    """The cells of a workbook's sheet or of a text file. The first bytes tell which it is."""
    data = read_bytes(path, MOST_BYTES)
    if data.startswith(b"PK\x03\x04"):  # An .xlsx workbook is a zip archive.
        # openpyxl takes a tenth of a second to import, and a text file does not need it.
        from rpn.fisheries.files.workbook import read_sheet

        return read_sheet(data, str(path), hints, quantity)
    if hints.sheet is not None:
        raise TableError(f"{path}: not a workbook, so {hints.prefix}sheet does not apply")
    for mark, kind in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise TableError(f"{path}: this is {kind}; save the table as CSV or .xlsx")
    return read_text(data, str(path))


def table_in(grid: Grid, hints: Hints, quantity: str) -> Table:
    """The table that a grid holds, be it from a file, an array or a DataFrame."""
    if not grid.rows:
        raise grid.error(None, "there is nothing in it")
    where: list[str] = []
    # A Lowestoft file has no headings to put in order, and rows of its values could be mistaken for some.
    if not is_lowestoft(grid) or hints.cell_range is not None or hints.where:
        grid, where = chosen_cells(grid, hints, quantity)
    table = read_lowestoft(grid, hints, quantity)
    if table is None:
        grid, found = _labelled_cells(grid, hints, quantity)
        table = assemble(grid, found, hints, quantity)
    return replace(table, origin=table.origin._replace(where=tuple(where)))


def _labelled_cells(grid: Grid, hints: Hints, quantity: str) -> tuple[Grid, LabelledCells]:
    """Find the first row of headings or data below any title, and read the layout that starts there.

    The grid is returned too, since a number in the table's corner is cleared from it.
    """
    for start in range(min(len(grid.rows), MOST_TITLE_ROWS)):
        grid = with_plain_corner(grid, start)
        row, below = grid.rows[start], grid.rows[start + 1 : start + 4]
        refuse_length_classes(grid, row, below)
        has_chosen_column = hints.column is not None and fold(hints.column) in map(fold, row.cells)
        if heads_table(row, below) and not has_chosen_column and not is_long_form(row, below):
            if hints.column is not None:
                raise grid.error(row, f"no column is headed {quoted(hints.column)}")
            return grid, read_wide(grid, start, hints, quantity)
        if heads_columns(row) and _leads_to_numbers(grid, start):
            return grid, read_columns(grid, start, hints, quantity)
        first, *rest = (text for text in row.cells if text)
        if rest and read_label(first) and (looks_numeric(rest[0]) or is_missing(rest[0])):
            if found := read_bare_columns(grid, start, hints, quantity):
                return grid, found
            cause = "the numbers start here, and no row above names their ages, years or columns"
            advice = "; if the table is elsewhere, give its cells with --range" if hints.is_main_file else ""
            raise grid.error(row, cause + advice)
    raise grid.error(
        None,
        f"found no table: expected columns such as age,{quantity} or year,age,{quantity}, "
        "a table of years by ages, or the Lowestoft format",
    )


def _leads_to_numbers(grid: Grid, start: int) -> bool:
    """Whether data follow row `start`, perhaps after a row of units. If headings follow, it was part of the title."""
    header = grid.rows[start]
    for index, row in enumerate(grid.rows[start + 1 : start + 4], start + 1):
        # If blanks separate the cells, each word of a title is a cell, so a title can be wider than its table.
        if grid.separator == " ":
            has_other_width = len(row.cells) != len(header.cells)
        else:
            has_other_width = len(row.filled) > len(header.filled)
        if heads_columns(row) or (has_other_width and heads_table(row, grid.rows[index + 1 : index + 2])):
            return False
        if any(map(looks_numeric, row.cells)) and not _is_prose(row, header):
            return True
    return len(grid.rows) <= start + 1 or any(map(read_label, grid.rows[start + 1].cells))


def _is_prose(row: Row, headings: Row) -> bool:
    """Whether a row with a number in it is more of the title, as "Source: ICES, 2021" is."""
    is_mostly_words = 2 * sum(map(looks_numeric, row.cells)) < len(row.filled)
    return is_remark(row.cells[row.filled[0]]) or (is_mostly_words and len(row.cells) != len(headings.cells))
