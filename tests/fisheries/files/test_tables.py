"""A table of years by ages gives the same catches however it was saved, or says what is in doubt."""

import codecs
import re

import numpy as np
import pytest

from rpn.errors import RpnError
from rpn.fisheries.files import TableError
from tests.fisheries.files.helpers import AGES, CLEAN, VALUES, YEARS, assert_clean, read

BODY = CLEAN.partition("\n")[2]
LONG = [(year, age, VALUES[row][column]) for row, year in enumerate(YEARS) for column, age in enumerate(AGES)]


def long_form(heading, line):
    return heading + "\n" + "".join(line.format(year=y, age=a, catch=c, born=y - a) + "\n" for y, a, c in LONG)


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned blanks": CLEAN.replace(",", "    "),
    "blanks after commas": CLEAN.replace(",", ", "),
    "bars": CLEAN.replace(",", "|"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "blanks and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("1200.5", '"1200,5"').replace("12750.75", '"12750,75"'),
    "commas between thousands": CLEAN.replace("3400", '"3,400"').replace("12750", '"12,750').replace(".75", '.75"'),
    "points between thousands": CLEAN.replace(",", ";").replace(".", ",").replace("3400", "3.400"),
    "thin blanks between thousands": CLEAN.replace("3400", "3\u202f400").replace("12750", "12 750"),
    "apostrophes between thousands": CLEAN.replace("3400", "3'400"),
    "exponents": CLEAN.replace("3400", "3.4E+03").replace("2002", "2.002E+03"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "titles and empty rows": "Cod, 2001 to 2003,,,\nM,0.2,,,\n,,,,\n\n" + CLEAN.replace("\n", "\n,,,,\n"),
    "a title above tabs": "Cod 2001 2003\n" + CLEAN.replace(",", "\t"),
    "a title about ages above blanks": "Catch at age, 2001-2003\n" + CLEAN.replace(",", "  ").replace("year", "y/a"),
    "a title and a source above blanks": "Cod at age 1 to 4\nSource: ICES, 2021\n" + CLEAN.replace(",", "  "),
    "blanks, worded ages and decimal commas": long_form("Year Age Catch", "{year} Age{age} {catch}").replace(".", ","),
    "blanks and a unit in brackets": long_form("Year  Age  Catch (in thousands)", "{year}  {age}  {catch}"),
    **{
        f"no-break spaces in {page}": CLEAN.replace("3400", "3\xa0400").encode(page)
        for page in ("cp1252", "mac_roman", "cp850")
    },
    "a separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "comments": "# catches\n" + CLEAN.replace("78\n", "78  # revised\n"),
    "a footnote": CLEAN + "Source: the 2004 report\nNote:,2003,is provisional\n",
    "a row of totals": CLEAN + "Total,3680.5,19050.75,1620,169\n",
    "other sums under the totals": CLEAN + "TOTALNUM,3680.5,19050.75,1620,169\nTONSLAND,1,2,3,4\n",
    "a title that starts with a year": "2004 assessment, M 0.2\nCatch at age\n" + CLEAN.replace(",", " "),
    "both axes named in the corner": CLEAN.replace("year", "Year\\Age"),
    "an unlabelled row of totals": CLEAN + ",3680.5,19050.75,1620,169\n",
    "a column of totals": "year,1,2,3,4,Total\n" + BODY.replace("\n", ",9999\n"),
    "totals before the ages": "year,Total,1,2,3,4\n" + re.sub(r"(?m)^(\d+)", r"\1,9999", BODY),
    "repeated headings": CLEAN.replace("2003", "year,1,2,3,4\n2003"),
    "headings with words": "Year,Age 1,Age 2,age_3,AGE4\n" + BODY,
    "headings with words between blanks": "Year  Age 1  Age 2  Age 3  Age 4\n" + BODY.replace(",", "  "),
    "units in the headings": "Year,1 (000s),2 (000s),3 (000s),4 (000s)\n" + BODY.replace("2003", "2003 (prov.)"),
    "two rows of headings": "Year,Age group,,,\n,1,2,3,4\n" + BODY,
    "the axes named apart, by pandas": "age,1,2,3,4\nyear,,,,\n" + BODY,
    "no corner cell, from R": '"age 1","age 2","age 3","age 4"\n' + BODY,
    "numbered rows, from R": '"","Year","X1","X2","X3","X4"\n' + re.sub(r"(?m)^200(\d)", r'"\1",200\1', BODY),
    "an empty corner": ",1,2,3,4\n" + BODY,
    "an empty first column": re.sub(r"(?m)^(?=.)", ",", CLEAN),
    "the years last": re.sub(r"(?m)^(\w+),(.*)$", r"\2,\1", CLEAN),
    "newest year first": "year,1,2,3,4\n" + "\n".join(reversed(BODY.split())),
    "ages down, under a wrong corner": "Year,2001,2002,2003\n"
    + "".join(f"{age},{','.join(map(str, row))}\n" for age, row in zip(AGES, np.transpose(VALUES), strict=True)),
    "long form": long_form("year,age,catch", "{year},{age},{catch}"),
    "long form with no headings": long_form("", "{year},{age},{catch}"),
    "long form among other columns": long_form("age,year,unit,caaw,caan", "{age},{year},unique,0.5,{catch}"),
    "long form beside a weight": long_form("Year,Age,Catch weight,Catch (000s)", "{year},{age},2,{catch}"),
    "long form from FLR": long_form("age,year,season,iter,data", "{age},{year},all,1,{catch}"),
    "long form in French": long_form("Année;Âge;Captures", "{year};{age};{catch}").replace(".", ","),
    "long form with each year given once": re.sub(
        r"(?m)^\d+(?=,[234],)", "", long_form("year,age,n", "{year},{age},{catch}")
    ),
    "long form by year class": long_form("cohort,age,catch", "{born},{age},{catch}"),
    "long form with numbered rows": "year age catch\n"
    + "".join(f"{number} {y} {a} {c}\n" for number, (y, a, c) in enumerate(LONG, 1)),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_gives_the_clean_files_catches(tmp_path, text):
    assert_clean(read(tmp_path, text))


@pytest.mark.parametrize(
    ("encoding", "mark", "title"),
    [
        ("utf-8", codecs.BOM_UTF8, "Morue, mer du Nord"),
        ("utf-16-le", codecs.BOM_UTF16_LE, "Þorskur"),
        ("utf-16-be", b"", "Þorskur"),
        ("utf-32-le", codecs.BOM_UTF32_LE, "Þorskur"),
        ("cp1252", b"", "Captures à l'âge, Île d'Yeu"),
        ("cp1251", b"", "Уловы трески по возрастам"),
        ("cp932", b"", "マイワシ太平洋系群の漁獲尾数"),
    ],
)
def test_reads_any_usual_encoding(tmp_path, encoding, mark, title):
    assert_clean(read(tmp_path, mark + f"{title}\n{CLEAN}".encode(encoding)))


def test_reads_accented_headings_and_hard_blanks_in_a_code_page(tmp_path):
    text = long_form("Année;Âge;Captures", "{year};{age};{catch}").replace("3400", "3\xa0400")
    assert_clean(read(tmp_path, text.encode("cp1252")))


@pytest.mark.parametrize("label", ["4+", "Age 4+", "4 +", "+gp", "4plus", "≥4", "4 and older", "X4."])
def test_knows_a_plus_group(tmp_path, label):
    table = read(tmp_path, CLEAN.replace(",4\n", f",{label}\n"))
    assert_clean(table)
    assert table.plus_group


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "#N/A", "-"])
def test_a_gap_is_missing_and_not_zero(tmp_path, gap):
    table = read(tmp_path, CLEAN.replace("610", gap))
    assert np.argwhere(np.isnan(table.values)).tolist() == [[1, 2]]
    assert table.listed.all()


def test_a_skipped_year_is_missing_and_not_closed_up(tmp_path):
    table = read(tmp_path, CLEAN.replace("2003", "2004"))
    assert table.years == (2001, 2002, 2003, 2004)
    assert table.listed.any(axis=1).tolist() == [True, True, False, True]


@pytest.mark.parametrize(
    ("labels", "years"),
    [
        (("1999/00", "2000/01", "2001/02"), ("1999/00", "2000/01", "2001/02")),
        (("2001-02", "2002-03", "2003-04"), ("2001-02", "2002-03", "2003-04")),
        (("2001-11", "2001-12", "2002-01"), ("2001-11", "2001-12", "2002-01")),
        (("98", "99", "00"), (98, 99, 0)),
        (("1", "2", "3"), (1, 2, 3)),
    ],
)
def test_rows_may_be_seasons_months_or_short_years(tmp_path, labels, years):
    rows = [label + line[4:] for label, line in zip(labels, BODY.split(), strict=True)]
    table = read(tmp_path, "\n".join(["year,1,2,3,4", *rows]))
    assert (table.years, table.values.tolist()) == (years, VALUES)


def test_a_table_by_year_class_is_set_out_by_year(tmp_path):
    table = read(tmp_path, "Year class,1,2\n2000,10,20\n2001,30,40\n")
    assert table.years == (2001, 2002, 2003)
    np.testing.assert_array_equal(table.values, [[10, np.nan], [30, 20], [np.nan, 40]])


REFUSED = {
    "line 3, column 4: the catch for 2002 age 3 is negative: -610": CLEAN.replace("610", "-610"),
    "is negative: -1; leave the cell empty": CLEAN.replace("610", "-1"),
    "line 3, column 4: '6l0' is not a number": CLEAN.replace("610", "6l0"),
    "'inf' is not a number": CLEAN.replace("610", "inf"),
    "'#DIV/0!' is not a number": CLEAN.replace(",", "\t").replace("610", "#DIV/0!"),
    "'####' is not a number": CLEAN.replace(",", "\t").replace("610", "####"),
    "past the limit of 1e+30": CLEAN.replace("610", "1e999"),
    "past the limit of 1e-99": CLEAN.replace("610", "1e-200"),
    "'61,5' is not a number with a decimal point, which '1200.5' (line 2, column 2)": CLEAN.replace("610", '"61,5"'),
    "line 3, column 1: the year cannot be read: '20O2'": CLEAN.replace("2002", "20O2"),
    "line 2, column 1: the year cannot be read: '#REF!'": CLEAN.replace("2001", "#REF!"),
    "line 1, column 2: the age cannot be read: '0-1'": CLEAN.replace("year,1", "year,0-1"),
    "the years jump from '2002' to '2030'": CLEAN.replace("2003", "2030"),
    "the plus group '3+' is not the oldest age": CLEAN.replace(",3,", ",3+,"),
    "line 3: 4 cells where the headings call for 5": CLEAN.replace(",610", ""),
    "line 2: 6 cells where the headings call for 5; a number with a comma": CLEAN.replace("3400", "3,400"),
    "line 3: a quotation mark is not closed": CLEAN.replace("2002,", '2002,"') + "2004,1,2,3,4\n",
    "line 1: the numbers start here, and no row above": BODY,
    "the year class 'Jan' is not a year": "cohort,age,catch\nJan,1,5\nJan,2,4\n",
    "months or seasons by year": "month,1977,1978\n1,10,20\n2,30,40\n",
    "there is nothing in it": "\n \n",
    "no rows of numbers follow": "year,1,2,3\n",
    "found no table": "Dear colleague,\nhere are the catches.\n",
    "neither text nor an .xlsx workbook": b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)),
    "an old (.xls)": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "UTF-16-LE text, but is damaged": CLEAN.encode("utf-16")[:-1],
}


@pytest.mark.parametrize(("message", "content"), REFUSED.items(), ids=range(len(REFUSED)))
def test_refuses_with_the_place_and_the_cause(tmp_path, message, content):
    with pytest.raises(TableError, match=rf"catch\.txt.*{re.escape(message)}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("text", "flag", "hints", "values"),
    [
        ("age;catch\n0;599\n1;1.071\n", "--decimal", {"decimal": "comma"}, [[599, 1071]]),
        ("age;catch\n0;599\n1;1.071\n", "--decimal", {"decimal": "point"}, [[599, 1.071]]),
        ("age\tcatch\n0\t599\n1\t1,071\n", "--decimal", {"decimal": "point"}, [[599, 1071]]),
        (",1,2\n1,10,20\n2,30,40\n", "--rows", {"rows": "years"}, [[10, 20], [30, 40]]),
        (",1,2\n1,10,20\n2,30,40\n", "--rows", {"rows": "ages"}, [[10, 30], [20, 40]]),
        ("age,trawl,seine\n0,1,2\n1,3,4\n", "--column", {"column": "Seine"}, [[2, 4]]),
        ("month,1977,1978\n1,10,20\n2,30,40\n", "--column", {"column": "1978"}, [[20, 40]]),
        ("year,age,area,catch\n2001,1,N,5\n2001,1,S,7\n", "--sum-repeats", {"sum_repeats": True}, [[12]]),
    ],
)
def test_what_is_in_doubt_is_settled_by_the_flag_that_the_message_names(tmp_path, text, flag, hints, values):
    with pytest.raises(TableError, match=flag):
        read(tmp_path, text)
    assert read(tmp_path, text, **hints).values.tolist() == values


def test_says_what_it_left_out(tmp_path):
    table = read(tmp_path, "year,1,2,3,4,Tonnes\n" + BODY.replace("\n", ",9\n") + "Sum,1,2,3,4,5\n")
    assert "'Tonnes'" in table.notes[0]
    assert "line 5" in table.notes[1]


def test_says_that_it_left_out_numbers_with_no_heading(tmp_path):
    table = read(tmp_path, CLEAN.replace("\n", ",\n").replace("91,", "91,7"))
    assert table.notes == ("Left out, as no heading is above them: the numbers from line 3, column 6 on.",)


def stock(years, ages):
    return ",".join(["year", *map(str, range(ages))]) + "".join(f"\n{1000 + y}" + ",5" * ages for y in range(years))


def test_reads_a_thousand_years_by_a_hundred_ages(tmp_path):
    assert read(tmp_path, stock(1000, 100)).values.sum() == 500_000


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: stock(2001, 2), "2,000 years"),
        (lambda: stock(2001, 300), "2,000 years"),
        (lambda: "age,catch\n" + "".join(f"{age},x\n" for age in range(2001)), "2,000 ages"),
        (lambda: "1 " * 20_000, "16,384 columns"),
        (lambda: stock(2000, 101), "200,000 values"),
        (lambda: "age,catch\n0,1\n" + ("," * 10_000 + "\n") * 300, "3,000,000 cells"),
        (lambda: "age,catch\n" + "0,1\n" * 250_000, "250,000 rows"),
        (lambda: " " * 16_000_001, "16,000,000 bytes"),
    ],
)
def test_refuses_what_is_past_a_limit(tmp_path, make, limit):
    with pytest.raises(RpnError, match=limit):
        read(tmp_path, make())


def test_points_that_may_mark_thousands_between_commas_get_a_note(tmp_path):
    text = "year,1,2\n2001,1.250,640\n2002,2.345,6.789\n"
    note = "'1.250' is read with a decimal point. If it means 1250, use --decimal comma."
    assert (read(tmp_path, text).values[0].tolist(), read(tmp_path, text).notes) == ([1.25, 640], (note,))
    assert read(tmp_path, text, decimal="comma").values[0].tolist() == [1250, 640]
    for settled in (read(tmp_path, text, decimal="point"), read(tmp_path, text.replace("640", "640.5"))):
        assert settled.notes == ()


def test_semicolons_alone_put_a_point_before_three_digits_in_doubt(tmp_path):
    text = "year;1;2\n2001;1.234;5.678\n2002;2.345;6.789\n"
    with pytest.raises(TableError, match=r"'1\.234' could be 1234 or a number with three decimals"):
        read(tmp_path, text)
    assert read(tmp_path, text, decimal="comma").values[0].tolist() == [1234, 5678]
    assert read(tmp_path, text.replace(";", "\t")).values[0].tolist() == [1.234, 5.678]
