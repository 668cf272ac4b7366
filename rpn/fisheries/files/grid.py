"""What every step of reading is given: a file as a grid of text cells, and the user's hints about it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from rpn.errors import RpnError

MOST_BYTES = 16_000_000
MOST_ROWS = 250_000
MOST_COLUMNS = 16_384  # as in a spreadsheet
MOST_CELLS = 3_000_000  # in the file, with any columns that go unread


class TableError(RpnError):
    """A file holds no table that can be read without guessing."""


class StoredNumber(str):
    """The text of a number that a workbook stores as a number. Its point is a decimal point, whatever the locale."""

    __slots__ = ()


class UnsavedFormula(str):
    """A formula with no value, since a script wrote it and no spreadsheet has worked it out."""

    __slots__ = ()


class Cell(NamedTuple):
    """A cell's text, with its place in the file for messages."""

    text: str
    line: int
    column: int  # from 0


class Row(NamedTuple):
    """The texts of one row's cells, with its line in the file."""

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
    """A file's cells as text, before anything is known of what they mean."""

    name: str  # for messages
    rows: list[Row]  # none of them empty
    separator: str  # " " for any run of blanks, and "" in a workbook
    sheet: str | None = None
    first_column: int = 0  # where in the file the rows start, if they have been cut to a range
    notes: tuple[str, ...] = ()  # what was assumed or left out before the table was read

    def place(self, where: Cell | Row) -> str:
        """Where a cell or a row is, in the words of a text editor or of a spreadsheet."""
        if isinstance(where, Row):
            return f"{'line' if self.separator else 'row'} {where.line}"
        if self.separator:
            return f"line {where.line}, column {self.first_column + where.column + 1}"
        return f"cell {self.address(where.line, where.column)}"

    def places(self, rows: Sequence[Row]) -> str:
        """Where some rows are, such as "line 5 and 2 more"."""
        return self.place(rows[0]) + (f" and {len(rows) - 1:,} more" if len(rows) > 1 else "")

    def address(self, line: int, column: int) -> str:
        """A cell's name in a spreadsheet, such as `B7`."""
        letters, number = "", self.first_column + column + 1
        while number > 0:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{line}"

    def error(self, where: Cell | Row | None, cause: str) -> TableError:
        """The error to raise for a cell, for a row or, with None, for the whole file."""
        return TableError(f"{self.name}, {self.place(where)}: {cause}" if where else f"{self.name}: {cause}")


def filled_rows(rows: Iterable[Row], name: str) -> list[Row]:
    """The rows that hold something. A file past the limits is refused as soon as it passes them."""
    kept, cells = [], 0
    for row in rows:
        cells += len(row.cells) + 1  # The extra one makes even empty rows count towards the limit.
        if any(row.cells):
            kept.append(row)
        check_extent(name, rows=len(kept), cells=cells, columns=len(row.cells))
    return kept


def check_extent(name: str, rows: int, cells: int = 0, columns: int = 0) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise TableError(
            f"{name}: larger than the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
        )


class Hints(NamedTuple):
    """What the user says of a file that could be read in more than one way. Most fields are flags of that name."""

    sheet: str | None = None
    column: str | None = None
    decimal: str | None = None  # "point" or "comma"
    rows: str | None = None  # "years" or "ages"
    sum_repeats: bool = False
    prefix: str | None = "--"  # how this file's flags start, as in --sheet or --index-sheet; None if it has no flags
    where: Sequence[str] = ()  # each is COLUMN=VALUE
    cell_range: str | None = None  # such as A2:K58
    missing: Sequence[str] = ()  # marks for a missing value

    @property
    def is_main_file(self) -> bool:
        """Whether this is the file that the command is run on, and not a second one such as a file of rates."""
        return self.prefix == "--"

    def for_another_file(self, prefix: str | None = None, sheet: str | None = None, column: str | None = None) -> Self:
        """The hints for a command's second file, such as a file of rates.

        That file is taken to have the same decimal mark and marks for gaps, but its own sheet, column and cells.
        """
        return self._replace(prefix=prefix, sheet=sheet, column=column, cell_range=None)

    def how_to_choose(self, part: str, quantity: str) -> str:
        """What to do when several parts of the file ("sheet" or "column") could hold the quantity."""
        return f"choose with {self.prefix}{part}" if self.prefix else f"name the right one {quantity}"
