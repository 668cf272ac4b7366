"""Numbers as people write them. The decimal mark is settled for a whole file, never cell by cell."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rpn.fisheries.files.cells import Cell, Grid, Stored, UnsavedFormula
from rpn.text import quoted

DECIMAL_MARKS = {"point": ".", "comma": ","}
UNSAVED_FORMULA = "this formula has no saved value; open the workbook in a spreadsheet, and save it again"
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#nv", "nan", "<na>", "null", "none", "-", "--", "–", "—", ".", "..", "?"}
_GROUPING = str.maketrans("", "", " '’.,")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '’{other}])(?:[0-9]{{2,3}}(?P=gap))*[0-9]{{3}}"
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{mark}]?[0-9])(?P<whole>{whole})(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]+)?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain(text: str) -> str:
    """The text with ordinary digits, blanks and minus signs, and without the mark that keeps it text in a sheet."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")).removeprefix("'")


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def looks_numeric(text: str) -> bool:
    if isinstance(text, UnsavedFormula):
        return True  # so that it is refused where a number is wanted, and never passed over
    text = plain(text)
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())


def same_value(text: str, other: str) -> bool:
    """Whether both are plain numbers, and the same: `-1` and `-1.00`."""
    numbers = [plain(each).replace(",", ".") for each in (text, other)]
    is_plain = all(re.fullmatch(r"[-+]?(0|[1-9][0-9]*)(\.0{1,2}|\.0{4,})?|-[0-9]+\.[0-9]*", each) for each in numbers)
    return is_plain and float(numbers[0]) == float(numbers[1])


class NumberReader:
    """Reads a grid's cells with the decimal mark that `decimal` names, or else the one that `cells` give away."""

    def __init__(self, grid: Grid, cells: Iterable[Cell], decimal: str | None = None) -> None:
        self._grid = grid
        self._witness: Cell | None = None
        self._mark = DECIMAL_MARKS[decimal] if decimal else self._settle(cells)

    def __call__(self, cell: Cell) -> float:
        """The cell's value, or NaN if it is empty or marked as missing."""
        if isinstance(cell.text, Stored):
            return float(cell.text)
        if isinstance(cell.text, UnsavedFormula):
            raise self._grid.error(cell, UNSAVED_FORMULA)
        if number := _PATTERNS[self._mark].fullmatch(plain(cell.text)):
            whole = number["whole"].translate(_GROUPING)
            return float(f"{number['sign']}{whole}.{number['part'] or 0}{number['power'] or ''}")
        if is_missing(cell.text):
            return math.nan
        cause = f"{quoted(cell.text)} is not a number"
        if looks_numeric(cell.text):
            cause += f" with a decimal {'point' if self._mark == '.' else 'comma'}"
            if self._witness:
                cause += f", which {quoted(self._witness.text)} ({self._grid.place(self._witness)}) shows to be in use"
        elif not re.search("[0-9]", cell.text):
            cause += "; if it marks a missing value, name it with --missing"
        raise self._grid.error(cell, cause)

    def _settle(self, cells: Iterable[Cell]) -> str:
        doubtful: dict[str, Cell] = {}  # by the mark in it: 1.234 and 1,234 can be read either way
        small = ungrouped = False  # whole numbers without a mark, below and above a thousand
        for cell in cells:
            text = plain(cell.text)
            if text.isdigit():
                small, ungrouped = small or len(text) <= 3, ungrouped or len(text) > 3
            elif ("." in text or "," in text) and not isinstance(cell.text, Stored):
                fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
                if len(fits) == 1:
                    self._witness = cell
                    return fits[0]
                if fits:
                    doubtful.setdefault("." if "." in text else ",", cell)
        separator = self._grid.separator
        # Where commas separate the cells, the point is the decimal mark. So it is, too, in 1.234 unless the file
        # has a continental look: semicolons, or bare whole numbers that all stop short of a thousand.
        continental = not ungrouped and (small or separator == ";")
        if not doubtful or separator == "," or ("," not in doubtful and not continental):
            return "."
        cell = doubtful.get(",") or doubtful["."]
        raise self._grid.error(
            cell,
            f"{quoted(cell.text)} could be {cell.text.translate(_GROUPING)} or a number with three decimals; "
            "name the file's decimal mark with --decimal point or --decimal comma",
        )
