"""What the user says of a file, where the file itself leaves doubt."""

from collections.abc import Sequence
from typing import NamedTuple, Self


class Hints(NamedTuple):
    sheet: str | None = None
    column: str | None = None
    decimal: str | None = None  # "point" or "comma"
    rows: str | None = None  # "years" or "ages"
    sum_repeats: bool = False
    prefix: str | None = "--"  # of the flags that choose this file's sheet and column, if it has any
    where: Sequence[str] = ()  # each is COLUMN=VALUE
    cell_range: str | None = None  # such as A2:K58
    missing: Sequence[str] = ()  # marks for a missing value

    @property
    def is_main_file(self) -> bool:
        return self.prefix == "--"

    def for_another_file(self, prefix: str | None = None, sheet: str | None = None, column: str | None = None) -> Self:
        """The hints for a command's second file.

        It is written in the same way, but has its own sheet, column and cells.
        """
        return self._replace(prefix=prefix, sheet=sheet, column=column, cell_range=None)

    def how_to_choose(self, part: str, quantity: str) -> str:
        """What to do when several parts of the file ("sheet" or "column") could hold the quantity."""
        return f"choose with {self.prefix}{part}" if self.prefix else f"name the right one {quantity}"
