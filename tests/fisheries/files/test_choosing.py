"""Which sheet, column, cells and rows are read: by a name only where it is plain, and otherwise as the user says."""

import re

import numpy as np
import pytest

from rpn.fisheries.files import Hints, TableError, read_table
from tests.fisheries.files.helpers import CLEAN, assert_clean, read, workbook
from tests.fisheries.files.test_workbook import TABLE


def listed(*headings):
    rows = [["age", *headings], *([age, *(10 * age + column for column in range(len(headings)))] for age in (1, 2))]
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "headings",
    [
        ("Catch (t)", "Catch (000s)"),
        ("catch_kg", "CatchNumbers"),
        ("catch rate", "catch"),
        ("bycatch", "Total catch"),
        ("weight", "numbers"),
        ("weight", "n"),
        ("n", "catch"),
    ],
)
def test_a_column_that_is_plainly_the_catch_is_taken_and_named(tmp_path, headings):
    table = read(tmp_path, listed(*headings))
    assert (table.values.tolist(), table.origin) == ([[11, 21]], (None, headings[1], "C2:C3", ()))


@pytest.mark.parametrize(
    "headings",
    [
        ("A", "B", "C"),
        ("27.4.b", "27.4.c"),
        ("numbers", "catch"),
        ("landings", "discards"),
        ("catch per hour", "hauls"),
        ("weight", "maturity"),
        ("Catch (tonnes)",),
        ("mean weight",),
    ],
)
def test_any_other_column_is_asked_for(tmp_path, headings):
    with pytest.raises(TableError, match="--column"):
        read(tmp_path, listed(*headings))
    assert read(tmp_path, listed(*headings), column=headings[0]).values.tolist() == [[10, 20]]


@pytest.mark.parametrize("titles", [("bycatch", "laa"), ("Catch (kg)", "Other"), ("Catch", "Numbers"), ("CatchWt",)])
def test_a_sheet_is_not_taken_for_a_fragment_or_a_weight(tmp_path, titles):
    with pytest.raises(TableError, match="--sheet"):
        read(tmp_path, workbook(**dict.fromkeys(titles, TABLE)))


@pytest.mark.parametrize("title", ["Cod catch", "CatchAtAge", "canum_2004"])
def test_a_sheet_named_for_the_catch_is_taken(tmp_path, title):
    assert read(tmp_path, workbook(**{"Catch weights": TABLE, title: TABLE})).origin.sheet == title


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        (CLEAN + "\nDiscards\n" + CLEAN.replace("year", "d"), "A1:E4, A7:E10 ('d')"),
        (CLEAN + CLEAN, "A1:E4, A5:E8"),
        (re.sub(r"(?m)^.+", r"\g<0>,,\g<0>", CLEAN), "A1:E4, G1:K4"),
        ("age,catch\n1,5\n2,6\nage,weight\n1,.1\n2,.2\n", "A1:B3, A4:B6"),
        ("age,effort,,age,catch\n1,5,,3,7\n2,6,,4,8\n", "A1:B3, D1:E3"),
    ],
)
def test_several_tables_are_never_added_up_and_their_cells_are_suggested(tmp_path, text, ranges):
    with pytest.raises(TableError, match=f"--range: {re.escape(ranges)}"):
        read(tmp_path, text, sum_repeats=True)


def test_a_range_reads_its_cells_and_reports_their_true_places(tmp_path):
    text = "9,9\n" + re.sub(r"(?m)^.+", r"7,7,\g<0>,5", CLEAN) + "1,1,1,1,1,1,1\n"
    assert_clean(read(tmp_path, text, cell_range="$c$2:g5"))
    assert read(tmp_path, text, cell_range="C2:G5").origin.cells == "D3:G5"
    with pytest.raises(TableError, match="line 4, column 6: '6l0'"):
        read(tmp_path, text.replace("610", "6l0"), cell_range="C2:G5")


FLEETS = "year,fleet,age,catch\n2001,a,1,1\n,a,2,2\n,b,1,10\n,b,2,20\n,c,1,100\n,c,2,200\n"


@pytest.mark.parametrize(("where", "values"), [(["Fleet=B"], [[10, 20]]), (["fleet=a", "fleet=c"], [[101, 202]])])
def test_where_chooses_rows(tmp_path, where, values):
    assert read(tmp_path, FLEETS, where=where, sum_repeats=True).values.tolist() == values


@pytest.mark.parametrize(
    ("hints", "cause"),
    [
        ({"where": ["fleet=d"]}, "there are 'a', 'b', 'c'"),
        ({"where": ["gear=a"]}, "no column is headed 'gear'"),
        ({"where": ["fleet"]}, "not COLUMN=VALUE"),
        ({"cell_range": "A2"}, "not a range"),
        ({"cell_range": "X1:Z9"}, "nothing in the cells"),
    ],
)
def test_a_choice_that_does_not_fit_is_refused(tmp_path, hints, cause):
    with pytest.raises(TableError, match=cause):
        read(tmp_path, FLEETS, **hints)


def test_totals_are_left_out_of_a_sum_but_a_column_of_all_is_not(tmp_path):
    assert read(tmp_path, FLEETS.replace(",c,", ",All,"), sum_repeats=True).values.tolist() == [[11, 22]]
    assert read(tmp_path, "age,area,catch\n1,all,1\n1,all,2\n2,all,4\n", sum_repeats=True).values.tolist() == [[3, 4]]


def test_a_total_of_an_unknown_name_is_noted(tmp_path):
    table = read(tmp_path, FLEETS.replace("100", "11").replace(",200\n", ",22\n"), sum_repeats=True)
    assert "always the sum of the rest" in table.notes[-1]


@pytest.mark.parametrize(("cell", "mark"), [("-1.0", "-1"), ("9999", "9999"), ("x", "X")])
def test_a_mark_for_a_missing_value(tmp_path, cell, mark):
    assert np.argwhere(np.isnan(read(tmp_path, CLEAN.replace("610", cell), missing=[mark]).values)).tolist() == [[1, 2]]


def test_rates_that_repeat_are_never_added_up(tmp_path):
    (tmp_path / "a.csv").write_text("age,fleet,M\n1,a,0.3\n1,b,0.3\n2,a,0.2\n")
    assert read_table(tmp_path / "a.csv", Hints(sum_repeats=True), "M").values.tolist() == [[0.3, 0.2]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,length,catch\n2001,20,5\n2001,21,6\n2002,20,7\n", "length classes"),
        ("Length,2001,2002\n20,5,6\n21,7,8\n", "length classes"),
        ("Year,20cm,21cm\n2001,5,6\n2002,7,8\n", "length classes"),
        ("Year,Q1,Q2,Q3,Q4\n2001,5,6,7,8\n2002,7,8,9,9\n", "--column"),
        ("# ASAP VERSION 3.0\n# Number of Years\n3\n", "ASAP"),
        ("Surveys\n101\nIBTS\n2001 2003\n1 1 0 0.25\n1 2\n1 5 6\n", "tuning"),
        ("Weights,1,2\n2001,.1,.2\n2002,.1,.2\n", "says weight"),
    ],
)
def test_other_data_are_refused_by_name(tmp_path, text, cause):
    with pytest.raises(TableError, match=cause):
        read(tmp_path, text)


def test_a_length_beside_the_ages_is_just_another_column(tmp_path):
    assert read(tmp_path, listed("length", "catch")).values.tolist() == [[11, 21]]
