"""The Lowestoft (ICES) format: a title, four lines of whole numbers, then values with no labels.

Catch in numbers      any number of title lines
1 2                   sex, and the index of the quantity
1985 2016             first and last year
1 6                   first and last age
1                     format code
686 1245 907 …        a row for each year
"""

import re
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.grid import Cell, Grid, Hints, Row
from rpn.fisheries.files.labels import is_remark, is_statistic
from rpn.fisheries.files.names import in_words, quantity_described
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.table import LabelledCells, Table, check_size, counted_axis
from rpn.fisheries.files.values import assemble
from rpn.text import quoted

# The format's "index" is a number that says which quantity a file holds. These mark each one, the usual one first.
_INDICES = {
    "catch": (2, 22, 25),
    "total": (1, 21, 24),
    "weight": (3, 4, 23, 26),
    "M": (5,),
    "maturity": (6,),
    "timing": (7, 8),
    "F": (12, 11, 13, 27),
    "N": (28,),
}
# For each format code: whether the file has a value for each year, and whether it has one for each age.
_FORMAT_CODES = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}
_MOST_TITLE_LINES = 30
_PLUS_GROUP = re.compile(r"(?<!no )(?<!without )(?<!not a )plus[ -]?group|\+ ?gp\b", re.IGNORECASE)


class _Header(NamedTuple):
    start: int  # the row that gives the first and last year
    index_of_quantity: int | None
    years: list[int]  # the first and the last, as with the ages
    ages: list[int]
    code: int  # one of _FORMAT_CODES


def is_lowestoft(grid: Grid) -> bool:
    return _find_header(grid.rows) is not None


def read_lowestoft(grid: Grid, hints: Hints, quantity: str) -> Table | None:
    """The file's table, or None if it does not have this format's header."""
    if not (header := _find_header(grid.rows)):
        return None
    title = " ".join(cell for row in grid.rows[: header.start] for cell in row.cells)
    table = assemble(grid, _labelled_cells(grid, header, title, quantity), hints, quantity)
    return replace(table, notes=(*_check_quantity(grid, header, title, table.values, quantity), *table.notes))


def _check_quantity(grid: Grid, header: _Header, title: str, values: Floats, wanted: str) -> list[str]:
    """Refuse the file if two of its index, title and values say that it holds something else. Note it if one does.

    The index alone is weak evidence: SAM writes 2 in every file, and FLCore has numbers of its own.
    """
    if wanted == "index":  # The format has no number for survey indices, so there is nothing to check.
        return []
    index = header.index_of_quantity
    by_index = next((name for name, indices in _INDICES.items() if index in indices), wanted)
    by_title = quantity_described(title)
    doubts = {}  # each piece of evidence in words, with the quantity that it points to
    if by_index != wanted:
        doubts[f"the index {index} marks {in_words(by_index)}"] = by_index
    if by_title not in ("", "index", wanted):
        doubts[f"the title says {in_words(by_title)}"] = by_title
    if not doubts:
        return []
    evidence = list(doubts)
    looks_otherwise = not _could_be(wanted, values) and any(_could_be(other, values) for other in doubts.values())
    if looks_otherwise and by_title != wanted:
        evidence.append(f"the values do not look like {in_words(wanted)}")
    # A file of rates is often made from a copy of the catches, and then keeps both their title and their index.
    is_copy_of_catches = {*doubts.values()} == {"catch"} and wanted in ("M", "F") and _could_be(wanted, values)
    if len(evidence) == 1 or is_copy_of_catches:
        return [f"The file is read as {in_words(wanted)}, although {' and '.join(evidence)}."]
    advice = "change the title" if by_index == wanted else f"change the index to {_INDICES[wanted][0]}"
    cause = f"{' and '.join(evidence)}; if the file does hold {in_words(wanted)}, {advice}"
    raise grid.error(grid.rows[header.start - 1], cause)


def _could_be(quantity: str, values: Floats) -> bool:
    """Whether the values have roughly the size, and the trend with age, that this quantity has."""
    by_age = np.ma.masked_invalid(values).mean(axis=0).compressed()
    largest, steps = by_age.max(initial=0), np.diff(by_age)
    rises = bool(len(steps)) and by_age[-1] > by_age[0] and (steps >= 0).mean() > 0.75
    is_level = not steps.any()
    could_be = {
        "catch": largest > 10 and not rises and len(by_age) > 1,
        "N": largest > 10 and not rises,
        "total": largest > 10 and is_level,
        "weight": rises or is_level,
        "M": largest <= 10 and not rises,
        "maturity": largest <= 1 and (rises or is_level),
        "timing": largest <= 1,
        "F": largest <= 10,
    }
    return bool(could_be[quantity])


def _labelled_cells(grid: Grid, header: _Header, title: str, quantity: str) -> LabelledCells:
    years_row, ages_row, code_row = grid.rows[header.start : header.start + 3]
    (first_year, _), (_, last_age) = header.years, header.ages
    for row, (first, last), kind in (years_row, header.years, "year"), (ages_row, header.ages, "age"):
        if last < first:
            raise grid.error(row, f"the last {kind}, {last}, is before the first, {first}")
    if header.code not in _FORMAT_CODES:
        raise grid.error(code_row, f"the format code is {header.code}, and must be 1, 2, 3 or 5")
    years, ages = counted_axis(grid, header.years, "year"), counted_axis(grid, header.ages, "age")
    height, width = len(years.names), len(ages.names)
    check_size(grid, height, width)

    by_year, by_age = _FORMAT_CODES[header.code]
    if quantity == "catch" and not by_age and width > 1:
        raise grid.error(code_row, f"the format code {header.code} gives no catches by age")
    notes = [] if by_year else ["The file gives one row of values, which is used for every year."]
    rows = _value_rows(grid, header.start + 3, height if by_year else 1, quantity, notes)
    rows = [_split_at_blanks(row, width) for row in rows] if by_age else rows
    cells = _values(grid, rows, first_year, width if by_age else 1, notes)
    plus = bool(_PLUS_GROUP.search(title) or re.search(rf"\b{last_age}\+", title))
    if plus:
        notes.append(f"The title speaks of a plus group, so age {last_age} is taken as one.")
    return LabelledCells(
        [cells[year if by_year else 0][age if by_age else 0] for year in range(height) for age in range(width)],
        ages._replace(positions=[*range(width)] * height, plus=plus),
        years._replace(positions=[year for year in range(height) for _ in range(width)]),
        minus_one_is_missing=True,
        notes=notes,
    )


def _find_header(rows: list[Row]) -> _Header | None:
    """Find the four lines of whole numbers by their shape, as the title above them can have any length."""
    lines = [_whole_numbers(row) for row in rows[: _MOST_TITLE_LINES + 4]]
    for start in range(len(lines) - 2):
        years, ages, code = lines[start : start + 3]
        if (len(years), len(ages), len(code)) != (2, 2, 1):
            continue
        sex_and_index = lines[start - 1] if start else []
        index = sex_and_index[1] if len(sex_and_index) == 2 else None
        # A list of age and catch has the same shape where a catch is missing, but its first numbers count up or down.
        counts_on = abs(ages[0] - years[0]) == 1 and code[0] - ages[0] == ages[0] - years[0]
        has_likely_labels = min(years) >= 1000 > max(ages)
        has_index_and_code = index is not None and code[0] in _FORMAT_CODES
        if not counts_on and (has_likely_labels or has_index_and_code):
            return _Header(start, index, years, ages, code[0])
    return None


def _whole_numbers(row: Row) -> list[int]:
    """The whole numbers that make up a line, apart from any remark after them."""
    tokens = " ".join(row.cells[:50]).split()
    numbers = list(takewhile(looks_numeric, tokens))
    whole = [re.fullmatch(r"([0-9]{1,9})(?:[.,]0*)?", number) for number in numbers]
    return [int(match[1]) for match in whole if match] if all(whole) else []


def _value_rows(grid: Grid, start: int, count: int, quantity: str, notes: list[str]) -> list[Row]:
    """The rows of values, which must be as many as the header calls for."""
    rows = [row for row in grid.rows[start:] if _holds_values(row)]
    are_all_the_same = len({" ".join(row.cells).strip() for row in rows}) == 1
    if len(rows) > count and quantity != "catch" and are_all_the_same:
        notes.append(f"The header calls for {count} of the {len(rows)} rows, all the same; the rest are left out.")
        return rows[:count]
    if len(rows) != count:
        raise grid.error(
            rows[count] if len(rows) > count else None,
            f"the header calls for {count} rows of values, one to a line, and there are {len(rows)}",
        )
    return rows


def _split_at_blanks(row: Row, width: int) -> Row:
    """Split a row at blanks too if it is short of values, since some files mix tabs and blanks."""
    parts = " ".join(row.cells).split()
    return row._replace(cells=parts) if len(row.filled) < width <= len(parts) else row


def _holds_values(row: Row) -> bool:
    """Whether a line holds values, and is not a line of units, a footer or a row of totals."""
    texts = [text for text in row.cells if text]
    if all(map(looks_numeric, texts[0].split())) or is_missing(texts[0]):
        return True
    is_mostly_numbers = 2 * sum(map(looks_numeric, texts)) > len(texts)
    return is_mostly_numbers and not (is_statistic(texts[0]) or is_remark(texts[0]))


def _values(grid: Grid, rows: list[Row], first_year: int, width: int, notes: list[str]) -> list[list[Cell]]:
    """The cells of each row that hold its values, without any year before them or anything after them."""
    first = min(row.filled[0] for row in grid.rows)  # A sheet may leave its first columns empty.
    start_with_years = all(
        row.text(first) == str(year) and len(row.cells) > first + 1 for year, row in enumerate(rows, first_year)
    )
    # In a single row, the first value could equal the year by chance, so there must also be a cell to spare.
    if start_with_years and (len(rows) > 1 or len(rows[0].filled) > width):
        first += 1
    for row in rows:
        if grid.separator and len(row.cells) < first + width:
            raise grid.error(row, f"{len(row.cells) - first} values for {width} ages")
    # Text after the values is a remark. Numbers there are a further column only if every row has them.
    longer = [row for row in rows if looks_numeric(row.text(first + width))]
    if longer and len(longer) < len(rows):
        extra = longer[0].at(first + width)
        raise grid.error(extra, f"{quoted(extra.text)} is one value more than the header's {width} ages")
    if longer:
        notes.append(f"The rows have more values than the header's {width} ages; the rest are left out.")
    return [[row.at(first + age) for age in range(width)] for row in rows]
