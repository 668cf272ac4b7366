"""One sheet of an .xlsx workbook as a grid."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import openpyxl

from rpn.fisheries.files.cells import Grid, Row, Stored, TableError, gather, quoted
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.numbers import looks_numeric

MOST_UNPACKED_BYTES = 24_000_000
_SHEET_NAMES = {
    "catch": r"^(?!.*weight).*(catch|canum)|^caa$|^cn$",
    "index": r"index|survey|cpue",
    "M": r"\bm\b|natmor|natural",
    "F": r"\bf\b|fishing mortality",
    "N": r"\bn\b|^(stock )?numbers$",
}


def read_sheet(data: bytes, name: str, hints: Hints, quantity: str) -> Grid:
    try:
        _check_archive(data, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no catches
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheet = _choose({sheet.title: sheet for sheet in book.worksheets}, name, hints, quantity)
            if len(book.worksheets) > 1:
                name = f"{name}, sheet {quoted(sheet.title)}"
            return Grid(name, gather(_rows(sheet), name), "")
    except TableError:
        raise
    except Exception as error:  # openpyxl has no error of its own for damage: anything can come out of it
        raise TableError(f"{name}: the workbook is damaged ({type(error).__name__}); save it again") from None


def _check_archive(data: bytes, name: str) -> None:
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if not any(re.search(r"workbook\d*\.xml$", member.filename) for member in members):
        raise TableError(f"{name}: an archive or an .ods file, not an .xlsx workbook; save the table as CSV or .xlsx")
    if sum(member.file_size for member in members if member.filename.endswith(".xml")) > MOST_UNPACKED_BYTES:
        raise TableError(f"{name}: larger than the limit of {MOST_UNPACKED_BYTES:,} bytes when unpacked")


def _choose(sheets: dict[str, Any], name: str, hints: Hints, quantity: str) -> Any:
    if (wanted := hints.sheet) is not None:
        found = [title for title in sheets if title.strip().casefold() == wanted.strip().casefold()]
        if not found:
            raise TableError(f"{name}: no sheet is called {wanted!r}; there are {', '.join(map(quoted, sheets))}")
        return sheets[found[0]]
    tables = [title for title, sheet in sheets.items() if _holds_numbers(sheet)] or [*sheets][:1]
    shown = [title for title in tables if sheets[title].sheet_state == "visible"] or tables
    named = _SHEET_NAMES.get(quantity, re.escape(quantity))
    likely = [title for title in shown if re.search(named, title, re.IGNORECASE)] or shown
    if len(likely) > 1:
        advice = hints.how_to_choose("sheet", quantity)
        raise TableError(f"{name}: the sheets {', '.join(map(quoted, likely))} all hold numbers; {advice}")
    return sheets[likely[0]]


def _holds_numbers(sheet: Any) -> bool:
    return sum(looks_numeric(cell) for row in islice(_rows(sheet), 100) for cell in row.cells) >= 4


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs write a wrong size, which would cut rows off
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        yield Row(line, [_text(value) for value in values])


def _text(value: object) -> str:
    if isinstance(value, float):
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value).strip()
