import re

import numpy as np
import pytest

from rpn.fisheries.files import TableError, read_table
from tests.fisheries.files.helpers import assert_clean, read

HEADER = "Catch in numbers\n1 2\n2001 2003\n1 4\n1\n"
ROWS = "1200.5 3400 560 78\n980 12750.75 610 91\n1500 2900 450 0\n"
FILE = HEADER + ROWS

SAME = {
    "plain": FILE,
    "a title of two lines": "Cod; 2001, revised 2004\n" + FILE,
    "no title": FILE.partition("\n")[2],
    "another sex and index": FILE.replace("1 2\n", "3 25\n"),
    "comments": FILE.replace("2003\n", "2003 # years\n").replace("91\n", "91 #2002\n#' stop()\n\n"),
    "remarks after the header": FILE.replace("1 4\n", "1 4   first and last age\n"),
    "from a spreadsheet": HEADER.replace(" ", "\t").replace("\n", "\t\t\r\n") + ROWS.replace(" ", "\t"),
    "tabs above blanks": HEADER.replace(" ", "\t") + ROWS,
    "commas": FILE.replace(" ", ","),
    "decimal commas": FILE.replace(".", ","),
    "a line of units and commas between thousands": HEADER + "in numbers\n" + ROWS.replace("12750", "12,750"),
    "a leading year": HEADER + "".join(f"{year} {row}\n" for year, row in enumerate(ROWS.splitlines(), 2001)),
    "a footer": FILE + "Updated in May 2004\n",
    "an extra column": HEADER + ROWS.replace("\n", " 7\n"),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_gives_the_clean_files_catches(tmp_path, text):
    assert_clean(read(tmp_path, text))


def test_says_when_it_drops_a_column(tmp_path):
    assert "more values than the header's 4 ages" in read(tmp_path, SAME["an extra column"]).notes[0]


@pytest.mark.parametrize("gap", ["-1", "NA"])
def test_minus_one_is_missing(tmp_path, gap):
    assert np.argwhere(np.isnan(read(tmp_path, FILE.replace("610", gap)).values)).tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("title", "plus"), [("Ages 1-4+", True), ("4 is a plus group", True), ("No plus group", False), ("Cod", False)]
)
def test_the_title_may_name_a_plus_group(tmp_path, title, plus):
    assert read(tmp_path, f"{title}\n{FILE}").plus_group is plus


@pytest.mark.parametrize(
    ("code", "rows", "values"),
    [
        (2, ".4 .3 .2 .1", [[0.4, 0.3, 0.2, 0.1]] * 3),
        (3, ".2", [[0.2] * 4] * 3),
        (5, ".1\n.2\n.3", [[0.1] * 4, [0.2] * 4, [0.3] * 4]),
    ],
)
def test_other_format_codes_spread_their_values(tmp_path, code, rows, values):
    path = tmp_path / "nm.dat"
    path.write_text(f"Natural mortality\n1 5\n2001 2003\n1 4\n{code}\n{rows}\n")
    assert read_table(path, quantity="M").values.tolist() == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FILE.replace("\n1\n", "\n4\n"), "line 5: the format code is 4"),
        (FILE.replace("\n1\n", "\n5\n"), "line 5: the format code 5 gives no catches by age"),
        (FILE.replace("2001 2003", "2003 2001"), "line 3: the last year, 2001, is before the first"),
        (FILE.replace("2003", "2004"), "calls for 4 rows of values, one to a line, and there are 3"),
        (FILE + "1 2 3 4\n", "line 9: the header calls for 3 rows of values, one to a line, and there are 4"),
        (FILE.replace(" 610", ""), "line 7: 3 values for 4 ages"),
        (FILE.replace("610", "6 10"), "line 7, column 5: '91' is one value more"),
        (FILE.replace("980", "98O"), "line 7, column 1: '98O' is not a number"),
        (FILE.replace("610", "-2"), "line 7, column 3: the catch for 2002 age 3 is negative"),
        (FILE.replace("2003", "999999"), "past the limit of 2,000 years"),
    ],
)
def test_refuses_with_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(TableError, match=re.escape(message)):
        read(tmp_path, text)


def read_as(tmp_path, quantity, title, index, row):
    path = tmp_path / "values.dat"
    path.write_text(f"{title}\n1 {index}\n2001 2002\n1 4\n1\n{row}\n{row}\n")
    return read_table(path, quantity=quantity)


WEIGHTS, MORTALITIES, NUMBERS = ".2 .5 1.1 1.9", ".4 .3 .2 .2", "900 400 150 30"


@pytest.mark.parametrize(
    ("quantity", "title", "index", "row"),
    [
        ("weight", "sw", 2, WEIGHTS),  # SAM writes 2 in every file
        ("maturity", "Cod", 2, "0 .3 .8 1"),
        ("N", "Cod", 13, NUMBERS),  # as FLCore writes it
        ("catch", "Catch in numbers", 3, NUMBERS),
        ("M", "Catch in numbers", 2, MORTALITIES),  # made from a copy of the catches
    ],
)
def test_a_file_whose_index_is_wrong_is_taken_with_a_note(tmp_path, quantity, title, index, row):
    table = read_as(tmp_path, quantity, title, index, row)
    assert table.values[1].tolist() == [*map(float, row.split())]
    assert f"although the index {index} marks" in table.notes[0]


@pytest.mark.parametrize(
    ("quantity", "title", "index", "row", "cause"),
    [
        ("catch", "Stock weights", 3, NUMBERS, "the index 3 marks weight and the title says weight"),
        ("catch", "Cod", 3, WEIGHTS, "the values do not look like catches in numbers; .* change the index to 2"),
        ("catch", "sw", 2, WEIGHTS, "the title says weight and the values .* change the title"),
        ("weight", "Cod", 2, NUMBERS, "the index 2 marks catches in numbers and the values"),
        ("M", "Maturity ogive", 6, "0 .3 .8 1", "the title says maturity"),
    ],
)
def test_a_file_is_refused_if_two_things_say_that_it_holds_something_else(tmp_path, quantity, title, index, row, cause):
    with pytest.raises(TableError, match=cause):
        read_as(tmp_path, quantity, title, index, row)
