"""Recognising files that fisheries scientists have, but that hold no catches at age that rpn can read."""

import re

from rpn.fisheries.files.grid import Grid, Row, TableError
from rpn.fisheries.files.labels import axis_kind, fold, read_label
from rpn.fisheries.files.names import name_words
from rpn.fisheries.files.numbers import looks_numeric

_COPY_ADVICE = "copy the catches at age into a table of years by ages"
_NEXT_LINE = r"[ \t,;]*\r?\n\s*"
# A pattern for the start of each kind of file, and what the message calls it.
_FORMATS = {
    r"(?i)\W*VPA/ADAPT\b": f"an input file of NOAA's VPA/ADAPT; {_COPY_ADVICE}",
    r"(?i)\W*ASAP\b.{0,40}\b(version|v ?[0-9])": f"an input file of NOAA's ASAP; {_COPY_ADVICE}",
    rf".*\n\s*[0-9]{_NEXT_LINE}(\S+\.[A-Za-z]\w{{1,3}}\b.*\n\s*){{3}}": (
        "a Lowestoft index file, which lists a stock's other files; the catches in numbers are in the second of them"
    ),
    rf".*\n\s*1[0-9]{{2}}{_NEXT_LINE}.*\n\s*[0-9]{{4}}[ \t]+[0-9]{{4}}{_NEXT_LINE}([0-9.]+[ \t]+){{3}}[0-9.]+": (
        "a Lowestoft tuning file, which holds survey indices and no catches"
    ),
}
_LENGTH = {"length", "lengths", "len", "size", "longueur", "taille", "talla", "lengde", "lange", "lngt", "tl", "fl"}
_LENGTH_FILLERS = {"class", "classes", "group", "bin", "mid", "midpoint", "lower", "total", "fork", "cm", "mm", "year"}
_LENGTH_LABEL = re.compile(r"[0-9.,–-]+ ?[cm]m\+?|(l|len|length)[ _.]?[0-9]+")


def refuse_other_formats(text: str, name: str) -> None:
    for pattern, what in _FORMATS.items():
        if re.match(pattern, text[:2000]):
            raise TableError(f"{name}: this is {what}")


def refuse_length_classes(grid: Grid, row: Row, below: list[Row]) -> None:
    """Refuse a row of headings that sorts the fish by length, and not by age."""
    if "age" in map(axis_kind, row.cells[:50]) or len(row.filled) < 2 or not below:
        return
    has_length_labels = sum(bool(_LENGTH_LABEL.fullmatch(fold(text))) for text in row.cells[:50]) > 1
    if has_length_labels or any(_counts_by_length(row, column, below) for column in row.filled[:50]):
        raise grid.error(row, "these are length classes; rpn analyses catches by age, and does not analyse lengths")


def _counts_by_length(row: Row, column: int, below: list[Row]) -> bool:
    """Whether this column holds length classes by which the catch is counted."""
    words = set(name_words(row.cells[column]))
    if not (words & _LENGTH or words in ({"cm"}, {"mm"})) or words - _LENGTH - _LENGTH_FILLERS:
        return False
    if not all(re.search("[0-9]", each.text(column)) for each in below[:2]):
        return False
    time_columns = [position for position, text in enumerate(row.cells[:50]) if axis_kind(text) and position != column]
    if not time_columns:
        # A title line such as `Size, 12` has one number after the word. Headings have words or a run of labels.
        return not looks_numeric(row.text(column + 1)) or read_label(row.text(column + 2)) is not None
    # If each year or month has one row and a length of its own, that is its mean length, which does no harm.
    return any(_has_repeats(below, position) for position in (*time_columns, column))


def _has_repeats(rows: list[Row], column: int) -> bool:
    return len({row.text(column) for row in rows}) < len(rows)
