"""A text file as a grid, whatever its encoding and separator. Nothing here knows what the cells mean."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from rpn.decoding import DecodingError, decode
from rpn.fisheries.files.grid import MOST_COLUMNS, Grid, Row, TableError, check_extent, filled_rows
from rpn.fisheries.files.labels import read_label
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.other_data import refuse_other_formats

_SEPARATORS = "\t;|,"
_SAMPLE_LINES, _SAMPLE_WIDTH = 100, 400  # So many lines, and so many characters of each, settle the separator.
# A spreadsheet's #N/A, #DIV/0! and ##### are cells, not comments.
_COMMENT = re.compile(r"(?:^|(?<=\s))#(?!##+(?:$|[\t,;])|N/A|NV\b|[A-Z/0]+[!?]).*")
_TWO_NUMBERS = re.compile(r"[^a-zA-Z]*[0-9][\s,;|]+[-0-9][^a-zA-Z]*")
# One cell between blanks: text in quotation marks, a label such as `Age 3`, or a word with any unit in brackets.
_WORD = re.compile(r'"([^"]*)"|((?i:age) [0-9]+\+?(?=\s{2}|\s+\D|$)|[^ \t]+(?:(?<=[^\W\d]) \([^()]{1,40}\))?)')
_SEVERAL_WORDS = re.compile(r'["(]|[Aa][Gg][Ee] |[^ -~\t\n]')  # signs that a cell may hold a blank


def read_text(data: bytes, name: str) -> Grid:
    """The rows of text that is separated by tabs, semicolons, bars, commas or blanks."""
    try:
        # Digits are the same in every code page, so a wrong guess can garble a title but never a catch.
        text = decode(data, name).text
    except DecodingError as error:
        raise TableError(str(error)) from None
    # Joined files have byte-order marks inside, pasted ones have zero-width spaces, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise TableError(f"{name}: neither text nor an .xlsx workbook")
    refuse_other_formats(text, name)
    check_extent(name, max(text.count("\n"), text.count("\r")))
    sample = [line[:_SAMPLE_WIDTH] for line in islice(filter(str.strip, _lines(text)), _SAMPLE_LINES)]
    separator = _separator(sample)
    rows = _split_at_blanks(_lines(text)) if separator == " " else _split(_lines(text), separator, name)
    return Grid(name, filled_rows(rows, name), separator)


def _lines(text: str) -> Iterator[str]:
    """The text's lines, without their comments."""
    for line in io.StringIO(text, newline=None):
        # Only a line of numbers can end in a comment: a heading may well read "# caught".
        may_have_comment = "#" in line and line.lstrip()[0] in "#-.0123456789" and '"' not in line.partition("#")[0]
        yield _COMMENT.sub("", line) if may_have_comment else line


def _separator(lines: list[str]) -> str:
    """Choose the separator from a sample of the lines. A blank stands for any run of blanks.

    Each candidate is tried in turn. It is taken if the cells that it splits cleanly are at least as many as those that
    still hold several numbers.
    """
    for separator in _SEPARATORS:
        clean_cells = unsplit_cells = 0
        for line in lines:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
            # A cell such as "1 234" is one number with a blank between its thousands, unless it starts the row.
            judged = cells[:1] + [cell for cell in cells[1:] if not looks_numeric(cell)]
            if any(map(_holds_several, judged)):
                unsplit_cells += max(len(cells), len(line.split()))
            elif len(cells) > 1 and any(map(looks_numeric, cells)):
                clean_cells += len(cells)
        if clean_cells >= max(unsplit_cells, 1):
            return separator
    # None of those gave numbers. Blanks separate the cells if one follows a digit anywhere.
    if any(re.search("[0-9] ", line) for line in lines):
        return " "
    # Otherwise take one that every line has, so that the error can name the cell at fault.
    return next((each for each in _SEPARATORS if all(each in line for line in lines)), " ")


def _holds_several(cell: str) -> bool:
    """Whether this cell holds several labels or numbers, which shows that the separator is wrong."""
    if _TWO_NUMBERS.fullmatch(cell):
        return True
    parts = cell.split()
    are_all_data = all(looks_numeric(part) or is_missing(part) or read_label(part) for part in parts)
    return len(parts) > 1 and are_all_data and not read_label(cell)


def _split(lines: Iterable[str], separator: str, name: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quoted heading may span two lines, but a cell that swallows whole rows has lost its closing mark.
            if reader.line_num > line and any(cell.count("\n") > 1 and separator in cell for cell in cells):
                raise TableError(f"{name}, line {line}: a quotation mark is not closed")
            yield Row(line, [*map(str.strip, cells)])
            line = reader.line_num + 1
    except csv.Error:
        raise TableError(f"{name}, line {line}: a cell is too long; is a quotation mark not closed?") from None


def _split_at_blanks(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        cells = line.split(maxsplit=MOST_COLUMNS)  # A line with more cells is refused later, so stop here.
        if len(cells) <= MOST_COLUMNS and _SEVERAL_WORDS.search(line):
            cells = [in_quotes or bare for in_quotes, bare in _WORD.findall(line.strip())]
        yield Row(number, cells)
