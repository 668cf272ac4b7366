"""A file as rows of text cells, whatever its encoding and separator. Nothing here knows what the cells mean."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from rpn.decoding import DecodingError, decode
from rpn.files import read_bytes
from rpn.fisheries.files.cells import MOST_BYTES, MOST_COLUMNS, Grid, Row, TableError, check_extent, gather
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.labels import read_label
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.other_data import refuse_other_formats

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}
_SEPARATORS = "\t;|,"
_SAMPLE, _SAMPLE_WIDTH = 100, 400  # the lines, and the characters of each, that settle the separator
# A spreadsheet's #N/A, #DIV/0! and ##### are cells, not comments.
_COMMENT = re.compile(r"(?:^|(?<=\s))#(?!##+(?:$|[\t,;])|N/A|NV\b|[A-Z/0]+[!?]).*")
_TWO_NUMBERS = re.compile(r"[^a-zA-Z]*[0-9][\s,;|]+[-0-9][^a-zA-Z]*")
_WORD = re.compile(r'"([^"]*)"|((?i:age) [0-9]+\+?(?=\s{2}|\s+\D|$)|[^ \t]+(?:(?<=[^\W\d]) \([^()]{1,40}\))?)')
_SEVERAL_WORDS = re.compile(r'["(]|[Aa][Gg][Ee] |[^ -~\t\n]')  # without these, any blank ends a cell


def read_grid(path: Path, hints: Hints, quantity: str) -> Grid:
    """The rows of a workbook's sheet, or of text separated by tabs, semicolons, bars, commas or blanks."""
    data = read_bytes(path, MOST_BYTES)
    if data.startswith(b"PK\x03\x04"):
        from rpn.fisheries.files.workbook import read_sheet

        return read_sheet(data, str(path), hints, quantity)
    if hints.sheet is not None:
        raise TableError(f"{path}: not a workbook, so {hints.prefix}sheet does not apply")
    for mark, kind in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise TableError(f"{path}: this is {kind}; save the table as CSV or .xlsx")
    return _split_text(_decode(data, str(path)), str(path))


def _split_text(text: str, name: str) -> Grid:
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise TableError(f"{name}: neither text nor an .xlsx workbook")
    refuse_other_formats(text, name)
    check_extent(name, max(text.count("\n"), text.count("\r")))
    separator = _separator([line[:_SAMPLE_WIDTH] for line in islice(filter(str.strip, _lines(text)), _SAMPLE)])
    rows = _split_at_blanks(_lines(text)) if separator == " " else _split(_lines(text), separator, name)
    return Grid(name, gather(rows, name), separator)


def _decode(data: bytes, name: str) -> str:
    """The text. Numbers are the same in every code page, so a wrong guess can garble a title but never a catch."""
    try:
        return decode(data, name).text
    except DecodingError as error:
        raise TableError(str(error)) from None


def _lines(text: str) -> Iterator[str]:
    for line in io.StringIO(text, newline=None):
        # Only a line of numbers can end in a comment: a heading may well read "# caught".
        commented = "#" in line and line.lstrip()[0] in "#-.0123456789" and '"' not in line.partition("#")[0]
        yield _COMMENT.sub("", line) if commented else line


def _separator(lines: list[str]) -> str:
    """The first separator that sets as many numbers apart as it leaves joined to one another."""
    for separator in _SEPARATORS:
        freed = joined = 0
        for line in lines:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
            # "1 234" is a catch with its thousands marked, but no row starts with one.
            if any(_holds_several(cell) and not (at and looks_numeric(cell)) for at, cell in enumerate(cells)):
                joined += max(len(cells), len(line.split()))
            elif len(cells) > 1 and any(map(looks_numeric, cells)):
                freed += len(cells)
        if freed >= max(joined, 1):
            return separator
    # With no numbers to go by, take one that every line has, so that the message can name the cell at fault.
    wordy = not any(re.search("[0-9] ", line) for line in lines)
    return next((each for each in _SEPARATORS if wordy and all(each in line for line in lines)), " ")


def _holds_several(cell: str) -> bool:
    """Whether this is a run of labels and numbers, and not one of them or a title."""
    if _TWO_NUMBERS.fullmatch(cell):
        return True
    parts = cell.split()
    data = all(looks_numeric(part) or is_missing(part) or read_label(part) for part in parts)
    return len(parts) > 1 and data and not read_label(cell)


def _split(lines: Iterable[str], separator: str, name: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(cell.count("\n") > 1 and separator in cell for cell in cells):
                raise TableError(f"{name}, line {line}: a quotation mark is not closed")
            yield Row(line, [*map(str.strip, cells)])
            line = reader.line_num + 1
    except csv.Error:
        raise TableError(f"{name}, line {line}: a cell is too long; is a quotation mark not closed?") from None


def _split_at_blanks(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        cells = line.split(maxsplit=MOST_COLUMNS)  # a line with more is refused whatever they are
        if len(cells) <= MOST_COLUMNS and _SEVERAL_WORDS.search(line):
            cells = [in_quotes or bare for in_quotes, bare in _WORD.findall(line.strip())]
        yield Row(number, cells)
