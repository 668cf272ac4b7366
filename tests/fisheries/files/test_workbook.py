import datetime
import io
import zipfile

import pytest

from rpn.fisheries.files import TableError
from rpn.fisheries.files.workbook import MOST_UNPACKED_BYTES
from tests.fisheries.files.helpers import AGES, CLEAN, VALUES, YEARS, assert_clean, read, workbook

TABLE = [["Year", *AGES], *([year, *row] for year, row in zip(YEARS, VALUES, strict=True))]


def archive(name, content):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr(name, content)
    return data.getvalue()


def test_finds_a_table_below_a_title_and_away_from_the_margin(tmp_path):
    rows = [["Cod"], [], *([None, *row] for row in TABLE), [None, "Total", "=SUM(C4:C6)"]]
    assert_clean(read(tmp_path, workbook(Notes=[["Read me"]], Data=rows)))


def test_numbers_keep_their_value_beside_text_with_decimal_commas(tmp_path):
    data = workbook(A=[["age", "catch"], [0, 1.234], [1, "5,5"], [2.0, 7]])
    assert read(tmp_path, data).values.tolist() == [[1.234, 5.5, 7]]


def test_dates_are_months(tmp_path):
    data = workbook(A=[["month", "catch"], [datetime.date(1976, 12, 1), 5], [datetime.date(1977, 1, 1), 6]])
    assert read(tmp_path, data).ages == ("1976-12-01", "1977-01-01")


def test_takes_the_sheet_named_for_catches(tmp_path):
    assert_clean(read(tmp_path, workbook(Weights=TABLE[:2], Catch=TABLE)))


def test_asks_which_sheet_when_several_could_be_meant(tmp_path):
    data = workbook(Haddock=TABLE[:2], Cod=TABLE)
    with pytest.raises(TableError, match="'Haddock', 'Cod' all hold numbers; choose with --sheet"):
        read(tmp_path, data)
    assert_clean(read(tmp_path, data, sheet="cod"))
    with pytest.raises(TableError, match="no sheet is called 'Hake'; there are 'Haddock', 'Cod'"):
        read(tmp_path, data, sheet="Hake")


def test_only_a_workbook_has_sheets(tmp_path):
    with pytest.raises(TableError, match="--sheet does not apply"):
        read(tmp_path, CLEAN, sheet="Cod")


def test_names_a_bad_cell_as_the_spreadsheet_does(tmp_path):
    with pytest.raises(TableError, match="cell B3: 'lots' is not a number"):
        read(tmp_path, workbook(A=[["age", "catch"], [0, 5], [1, "lots"]]))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: workbook(A=TABLE)[:-100], "the workbook is damaged"),
        (lambda: archive("content.xml", "<office/>"), "not an .xlsx workbook"),
        (lambda: archive("xl/workbook.xml", " " * (MOST_UNPACKED_BYTES + 1)), "bytes when unpacked"),
    ],
)
def test_refuses_what_it_cannot_open(tmp_path, make, message):
    with pytest.raises(TableError, match=message):
        read(tmp_path, make())
