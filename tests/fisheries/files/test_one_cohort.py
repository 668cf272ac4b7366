import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.fisheries.files import TableError
from tests.fisheries.files.helpers import read


@pytest.mark.parametrize(
    "text",
    [
        "age,catch\n0,599\n1,860\n2,1071\n",
        "0,599\n1,860\n2,1071",
        "0 599\n1 860\n2 1071\n",
        "catch,age\n1071,2\n860,1\n599,0\n",
        "Year,1974\nAge (years),Catch (millions),Mean weight\n0,599,0.1\n1,860,0.2\n2,1071,0.3\nTotal,2530,\n",
        "age,catch\n(years),(millions)\n0,599\n1,860\n2,1071\n",
        "Ikäryhmä;Saalis\n0;599\n1;860\n2;1 071,0\n",
        "age\t# caught\nAge 0\t599\nAge 1\t860\nAge 2\t1071\n",
        ",age,catch\n0,0,599\n1,1,860\n2,2,1071\n",
        "age,0,1,2\ncatch,599,860,1071\n",
    ],
)
def test_reads_ages_and_catches(tmp_path, text):
    table = read(tmp_path, text)
    assert (table.one_cohort, table.years, table.ages) == (True, (), (0, 1, 2))
    assert table.values.tolist() == [[599, 860, 1071]]


def test_a_cohort_may_be_given_with_its_years(tmp_path):
    table = read(tmp_path, "year,age,catch\n1974,0,599\n1975,1,860\n")
    assert (table.one_cohort, table.values.tolist(), table.cell_name(0, 1)) == (True, [[599, 860]], "1975 age 1")


def test_a_cohort_may_be_given_by_year_alone(tmp_path):
    table = read(tmp_path, "year,catch\n1974,599\n1975,860\n")
    assert (table.one_cohort, table.years, table.age(1), table.cell_name(0, 1)) == (True, (1974, 1975), None, "1975")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("month,catch\n11,5\n12,6\n1,7\n", (11, 12, 1)),
        ("month,catch\n1,7\n12,6\n11,5\n", (11, 12, 1)),
        ("Month,Catch\nNovember,5\nDec.,6\nJan,7\n", ("November", "Dec.", "Jan")),
        ("date,catch\n2021-01-01,7\n2020-11-01,5\n2020-12-01,6\n", ("2020-11-01", "2020-12-01", "2021-01-01")),
        ("year,month,catch\n1977,1,7\n1976,11,5\n1976,12,6\n", ("1976-11", "1976-12", "1977-01")),
        ("mois;captures\nnovembre;5\ndécembre;6\njanvier;7\n", ("novembre", "décembre", "janvier")),
    ],
)
def test_months_run_on_through_the_new_year(tmp_path, text, names):
    table = read(tmp_path, text)
    assert (table.one_cohort, table.ages, table.values.tolist()) == (True, names, [[5, 6, 7]])


@pytest.mark.parametrize(
    "text",
    [
        "age,catch\n0,5\n1,6\n2,\n3,8\n",
        "0 5\n1 6\n2\n3 8\n",
        "age,catch\n0,5\n1,6\n3,8\n",
        "month,catch\nNov,5\nDec,6\nFeb,8\n",
    ],
)
def test_an_empty_or_absent_period_is_missing(tmp_path, text):
    np.testing.assert_array_equal(read(tmp_path, text).values, [[5, 6, np.nan, 8]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,catch\n1,599\n2,1,071\n", "line 3: 3 cells where the headings call for 2"),
        ("age,catch\n1,599,5\n2,860,5\n3,1071,5\n", "line 2: 3 cells where the headings call for 2"),
        ("0,many\n1,860\n2,1071\n", "line 1, column 2: 'many' is not a number"),
        ("age,catch\n0,many\n1,few\n", "line 2, column 2: 'many' is not a number"),
        ("age,catch\n0,5\n1,6\n1,7\n", r"line 4, column 2: a second catch for age 1 \(the first is at line 3"),
        ("age,catch\n0,5\n1.5,6\n", "line 3, column 1: the age cannot be read: '1.5' is not a whole number"),
        ("age,catch\n#DIV/0!,5\n1,6\n", "line 2, column 1: the age cannot be read"),
    ],
)
def test_refuses_with_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(TableError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize("total", ["Sum", "Summe", "Somme", "Tot.", "Totaal", "All seasons", "Grand Total"])
def test_a_summer_is_not_a_sum(tmp_path, total):
    table = read(tmp_path, f"period,catch\nspring,5\nsummer,6\nSommer,7\n{total},18\n")
    assert (table.ages, table.values.tolist()) == (("spring", "summer", "Sommer"), [[5, 6, 7]])


def test_a_remark_with_a_number_is_no_second_row_of_a_cohort_across_the_page(tmp_path):
    assert read(tmp_path, "Age 1 2 3\nCatch 5 6 7\nSource: table 4\n").values.tolist() == [[5, 6, 7]]


CELLS = st.sampled_from(
    [
        *("", "", "0", "1", "1", "2", "2", "3", "2001", "2002", "99"),
        *("3+", "+gp", "1,5", "1.234", "-1", "NA", '"', "#"),
        *("age", "year", "month", "cohort", "catch", "Total", "Jan", "2001-02", "x"),
    ]
)


@settings(max_examples=400)
@given(rows=st.lists(st.lists(CELLS, max_size=5), max_size=7), separator=st.sampled_from(",;\t "))
def test_any_grid_gives_a_table_or_a_message(tmp_path_factory, rows, separator):
    with contextlib.suppress(TableError):
        table = read(tmp_path_factory.getbasetemp(), "\n".join(map(separator.join, rows)))
        assert table.listed.any()
        assert not (table.values < 0).any()
