"""Numbers as people write them. The decimal mark is settled for a whole file, never cell by cell."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rpn.fisheries.files.grid import Cell, Grid, StoredNumber, UnsavedFormula
from rpn.text import quoted

DECIMAL_MARKS = {"point": ".", "comma": ","}
UNSAVED_FORMULA_MESSAGE = "this formula has no saved value; open the workbook in a spreadsheet, and save it again"
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#nv", "nan", "<na>", "null", "none", "-", "--", "–", "—", ".", "..", "?"}
_WITHOUT_GROUPING = str.maketrans("", "", " '’.,")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    """A number with this decimal mark. The other mark, a blank or an apostrophe may stand between its thousands."""
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '’{other}])(?:[0-9]{{2,3}}(?P=gap))*[0-9]{{3}}"
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{mark}]?[0-9])(?P<whole>{whole})(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]+)?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain(text: str) -> str:
    """The text with ordinary digits, blanks and minus signs, and without a spreadsheet's leading apostrophe."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")).removeprefix("'")


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def looks_numeric(text: str) -> bool:
    if isinstance(text, UnsavedFormula):
        return True  # Counting it as a number means that it is refused later, and not passed over as a remark.
    text = plain(text)
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())


def same_value(text: str, other: str) -> bool:
    """Whether both are plain numbers, and the same: `-1` and `-1.00`."""
    numbers = [plain(each).replace(",", ".") for each in (text, other)]
    # `1.000` and `1,000` are not plain, since they may be a thousand.
    is_plain = all(re.fullmatch(r"[-+]?(0|[1-9][0-9]*)(\.0{1,2}|\.0{4,})?|-[0-9]+\.[0-9]*", each) for each in numbers)
    return is_plain and float(numbers[0]) == float(numbers[1])


class NumberReader:
    """Reads a grid's cells with the decimal mark that `decimal` names, or else the one that `cells` give away."""

    def __init__(self, grid: Grid, cells: Iterable[Cell], decimal: str | None = None) -> None:
        self._grid = grid
        self._deciding_cell: Cell | None = None
        self.doubt = ""  # a note for the user, if the decimal mark that was taken may be the wrong one
        self._mark = DECIMAL_MARKS[decimal] if decimal else self._settle(cells)

    def __call__(self, cell: Cell) -> float:
        """The cell's value, or NaN if it is empty or marked as missing."""
        if isinstance(cell.text, StoredNumber):
            return float(cell.text)
        if isinstance(cell.text, UnsavedFormula):
            raise self._grid.error(cell, UNSAVED_FORMULA_MESSAGE)
        if number := _PATTERNS[self._mark].fullmatch(plain(cell.text)):
            whole = number["whole"].translate(_WITHOUT_GROUPING)
            return float(f"{number['sign']}{whole}.{number['part'] or 0}{number['power'] or ''}")
        if is_missing(cell.text):
            return math.nan
        cause = f"{quoted(cell.text)} is not a number"
        if looks_numeric(cell.text):
            cause += f" with a decimal {'point' if self._mark == '.' else 'comma'}"
            if other := self._deciding_cell:
                cause += f", which {quoted(other.text)} ({self._grid.place(other)}) shows to be in use"
        elif not re.search("[0-9]", cell.text):
            cause += "; if it marks a missing value, name it with --missing"
        raise self._grid.error(cell, cause)

    def _settle(self, cells: Iterable[Cell]) -> str:
        """The decimal mark. The first cell that can be read in only one way decides it."""
        doubtful: dict[str, Cell] = {}  # for each mark, the first cell like 1.234 or 1,234, which reads either way
        has_small_integer = has_ungrouped_thousand = False  # whether there is a cell like 123, and one like 1234
        for cell in cells:
            text = plain(cell.text)
            if text.isdigit():
                has_small_integer |= len(text) <= 3
                has_ungrouped_thousand |= len(text) > 3
            elif ("." in text or "," in text) and not isinstance(cell.text, StoredNumber):
                possible_marks = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
                if len(possible_marks) == 1:
                    self._deciding_cell = cell
                    return possible_marks[0]
                if possible_marks:
                    doubtful.setdefault("." if "." in text else ",", cell)
        separator = self._grid.separator
        # If commas separate the cells, the decimal mark is the point. Elsewhere 1.234 is a decimal too, unless the
        # point may mark thousands: no plain number reaches a thousand, and the file has smaller ones or semicolons.
        may_mark_thousands = not has_ungrouped_thousand and (has_small_integer or separator == ";")
        if separator == "," and may_mark_thousands and list(doubtful) == ["."]:
            text = doubtful["."].text
            self.doubt = (
                f"{quoted(text)} is read with a decimal point. "
                f"If it means {text.translate(_WITHOUT_GROUPING)}, use --decimal comma."
            )
        if not doubtful or separator == "," or ("," not in doubtful and not may_mark_thousands):
            return "."
        cell = doubtful.get(",") or doubtful["."]
        raise self._grid.error(
            cell,
            f"{quoted(cell.text)} could be {cell.text.translate(_WITHOUT_GROUPING)} or a number with three decimals; "
            "name the file's decimal mark with --decimal point or --decimal comma",
        )
