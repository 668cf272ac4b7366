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

from rpn.fisheries.files.grid import Grid, Hints, Row, StoredNumber, TableError, UnsavedFormula, filled_rows
from rpn.fisheries.files.names import in_words, named_for, other_quantity
from rpn.fisheries.files.numbers import looks_numeric
from rpn.text import quoted

MOST_UNPACKED_BYTES = 24_000_000
# A cell that ends with its formula, or with an empty value.
_FORMULA_ALONE = re.compile(
    rb"(</(\w+:)?f>|<(\w+:)?f\b[^>]*/>)\s*(<(\w+:)?v\s*/>|<(\w+:)?v></(\w+:)?v>)?\s*</(\w+:)?c>"
)
# Excel's "Strict Open XML" is the usual format under other namespaces, which openpyxl does not know.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
_WORKBOOK = re.compile(r"workbook\d*\.xml$")
_XML = (".xml", ".rels")


def read_sheet(data: bytes, name: str, hints: Hints, quantity: str) -> Grid:
    """The cells of the sheet that the hints name, or else of the one that holds the quantity."""
    try:
        _check_archive(data, name)
        data = _as_transitional(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions, which do not matter here.
            book = _open(data, values=True)
            sheet = _choose({sheet.title: sheet for sheet in book.worksheets}, name, hints, quantity)
            if len(book.worksheets) > 1:
                name = f"{name}, sheet {quoted(sheet.title)}"
            rows = _rows(sheet)
            if _may_lack_values(data):
                rows = _with_unsaved_formulas(sheet, _open(data, values=False)[sheet.title])
            return Grid(name, filled_rows(rows, name), separator="", sheet=sheet.title)
    except TableError:
        raise
    except Exception as error:  # openpyxl can raise any kind of exception for a damaged file.
        raise TableError(f"{name}: the workbook is damaged ({type(error).__name__}); save it again") from None


def _as_transitional(data: bytes) -> bytes:
    """The workbook in the usual, "transitional" format, if it was saved as Strict Open XML."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not any(_STRICT in archive.read(name) for name in archive.namelist() if _WORKBOOK.search(name)):
        return data
    with zipfile.ZipFile(converted := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            if name.endswith(_XML):
                content = archive.read(name)
                for strict, usual in _USUAL_NAMESPACES.items():
                    content = content.replace(strict, usual)
                copy.writestr(name, content)
    return converted.getvalue()


def _open(data: bytes, *, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _may_lack_values(data: bytes) -> bool:
    """Whether any formula seems to have no saved value. This quick search spares most sheets a second reading."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    sheets = (name for name in archive.namelist() if "worksheets/" in name and name.endswith(".xml"))
    return any(_FORMULA_ALONE.search(archive.read(name)) for name in sheets)


def _with_unsaved_formulas(values: Any, formulas: Any) -> Iterator[Row]:
    """The sheet's rows, with each formula that has no value marked. The arguments are two readings of one sheet."""
    values.reset_dimensions()
    for row, written in zip(values.iter_rows(), _rows(formulas), strict=True):
        # A formula whose result is empty text has no value either, but its type is not "n" for number.
        cells = [
            UnsavedFormula(formula) if formula and cell.value is None and cell.data_type == "n" else _text(cell.value)
            for cell, formula in zip(row, written.cells, strict=True)
        ]
        yield Row(written.line, cells)


def _check_archive(data: bytes, name: str) -> None:
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if not any(_WORKBOOK.search(member.filename) for member in members):
        raise TableError(f"{name}: an archive or an .ods file, not an .xlsx workbook; save the table as CSV or .xlsx")
    if sum(member.file_size for member in members if member.filename.endswith(_XML)) > MOST_UNPACKED_BYTES:
        raise TableError(f"{name}: larger than the limit of {MOST_UNPACKED_BYTES:,} bytes when unpacked")


def _choose(sheets: dict[str, Any], name: str, hints: Hints, quantity: str) -> Any:
    if (wanted := hints.sheet) is not None:
        found = [title for title in sheets if title.strip().casefold() == wanted.strip().casefold()]
        if not found:
            raise TableError(f"{name}: no sheet is called {quoted(wanted)}; there are {', '.join(map(quoted, sheets))}")
        return sheets[found[0]]
    # Each step narrows the choice, unless it would leave no sheet at all.
    tables = [title for title, sheet in sheets.items() if _holds_numbers(sheet)] or [*sheets][:1]
    shown = [title for title in tables if sheets[title].sheet_state == "visible"] or tables
    likely = named_for({title: title for title in shown}, quantity, are_sheets=True) or shown
    advice = hints.how_to_choose("sheet", quantity)
    if len(likely) > 1:
        raise TableError(f"{name}: the sheets {', '.join(map(quoted, likely))} all hold numbers; {advice}")
    if other := other_quantity(likely[0], quantity):
        cause = f"the name of the sheet {quoted(likely[0])} says {other}, not {in_words(quantity)}"
        raise TableError(f"{name}: {cause}; to read it all the same, {advice}")
    return sheets[likely[0]]


def _holds_numbers(sheet: Any) -> bool:
    """Whether a sheet has the four numbers of the smallest table: two ages and their catches."""
    return sum(looks_numeric(cell) for row in islice(_rows(sheet), 100) for cell in row.cells) >= 4


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs write a wrong size, which would cut rows off.
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        yield Row(line, [_text(value) for value in values])


def _text(value: object) -> str:
    if isinstance(value, float):
        return StoredNumber(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value).strip()
