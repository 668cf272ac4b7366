"""Rows and cells that remember where in their file they stand, and the limits on a file's size."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from rpn.errors import RpnError

MOST_BYTES = 16_000_000
MOST_ROWS = 250_000
MOST_COLUMNS = 16_384  # as in a spreadsheet
MOST_CELLS = 3_000_000  # in the file, with any columns that go unread


class TableError(RpnError):
    """A file holds no table that can be read without guessing."""


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point whatever else the sheet has."""

    __slots__ = ()


class UnsavedFormula(str):
    """A formula with no value, since a script wrote it and no spreadsheet has worked it out."""

    __slots__ = ()


class Cell(NamedTuple):
    text: str
    line: int
    column: int  # from 0


class Row(NamedTuple):
    line: int
    cells: list[str]

    def at(self, column: int) -> Cell:
        return Cell(self.text(column), self.line, column)

    def text(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def with_text(self, column: int, text: str) -> Self:
        cells = self.cells + [""] * (column + 1 - len(self.cells))
        cells[column] = text
        return self._replace(cells=cells)

    @property
    def filled(self) -> list[int]:
        """The columns that hold something."""
        return [column for column, text in enumerate(self.cells) if text]


class Grid(NamedTuple):
    name: str  # for messages
    rows: list[Row]  # none of them empty
    separator: str  # " " for any run of blanks, and "" in a workbook
    sheet: str | None = None
    first_column: int = 0  # where in the file the rows start, if they have been cut to a range
    notes: tuple[str, ...] = ()  # what was assumed or left out before the table was read

    def place(self, where: Cell | Row) -> str:
        if isinstance(where, Row):
            return f"{'line' if self.separator else 'row'} {where.line}"
        if self.separator:
            return f"line {where.line}, column {self.first_column + where.column + 1}"
        return f"cell {self.address(where.line, where.column)}"

    def address(self, line: int, column: int) -> str:
        """A cell's name in a spreadsheet, such as `B7`."""
        letters, number = "", self.first_column + column + 1
        while number > 0:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{line}"

    def error(self, where: Cell | Row | None, cause: str) -> TableError:
        return TableError(f"{self.name}, {self.place(where)}: {cause}" if where else f"{self.name}: {cause}")


def gather(rows: Iterable[Row], name: str) -> list[Row]:
    """The rows that hold something. A file past the limits is refused as soon as it passes them."""
    kept, cells = [], 0
    for row in rows:
        cells += len(row.cells) + 1
        if any(row.cells):
            kept.append(row)
        check_extent(name, len(kept), cells, len(row.cells))
    return kept


def check_extent(name: str, rows: int, cells: int = 0, columns: int = 0) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise TableError(
            f"{name}: larger than the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
        )
