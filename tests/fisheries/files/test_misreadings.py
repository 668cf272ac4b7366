"""Files that would be misread in silence by a reader that took them at their first look. `|` ends a line."""

import io
import zipfile

import pytest

from rpn.fisheries.files import TableError
from tests.fisheries.files.helpers import assert_clean, read, workbook
from tests.fisheries.files.test_workbook import TABLE

STOCK = ((2001, 2002), (1, 2), [[10, 20], [30, 40]])


def table_of(tmp_path, lines, **hints):
    return read(tmp_path, lines.replace("|", "\n"), **hints)


SAME = {
    "a range of R's table": ('"1","2","3"|"2001",10,20,5|"2002",30,40,9', {"cell_range": "A1:C3"}),
    "the same between blanks": ('"1" "2" "3"|"2001" 10 20 5|"2002" 30 40 9|"2003" 1 2 3', {"cell_range": "A1:C3"}),
    "the same by age": ('Cod|"2001","2002","2003"|"1",10,30,5|"2",20,40,9', {"cell_range": "A2:C4"}),
    "R's row names and --where": ('"area" "1" "2"|"2001" "N" 10 20|"2002" "N" 30 40', {"where": ["area=N"]}),
    "merged areas": ("area,year,1,2|S,2001,1,2|,2002,3,4|N,2001,10,20|,2002,30,40", {"where": ["area=N"]}),
    "a stray blank area": ("area,year,1,2|N,2001,10,20|N,2002,30,40|,2003,3,9|S,2001,1,7", {"where": ["area=N"]}),
    "merged years": ("Year,Quarter,1,2|2001,1,9,18|,2,1,2|2002,1,27,36|,2,3,4", {"sum_repeats": True}),
    "seasons under a letter": ("Year,Q,1,2|2001,1,9,18|2001,2,1,2|2002,1,27,36|2002,2,3,4", {"sum_repeats": True}),
    "landings and discards": (
        "year,part,1,2|2001,landings,9,18|2001,discards,1,2|2002,landings,27,36|2002,discards,3,4",
        {"sum_repeats": True},
    ),
    "rows of statistics": ("Year,1,2|2001,10,20|2002,30,40|St. dev.,1,2|Median,3,4|5-yr avg,2,3", {}),
    "dates": ("Date,1,2|31/12/2001,10,20|31/12/2002,30,40", {}),
    "dates across": ("Age,2001-07-01,2002-07-01|1,10,30|2,20,40", {}),
    "a year in the corner": ("2024,1,2|2001,10,20|2002,30,40", {}),
    "a month that is always 0": ("year,month,age,catch|2001,0,1,10|2001,0,2,20|2002,0,1,30|2002,0,2,40", {}),
}


@pytest.mark.parametrize(("lines", "hints"), SAME.values(), ids=SAME)
def test_each_catch_keeps_its_year_and_age(tmp_path, lines, hints):
    table = table_of(tmp_path, lines, **hints)
    assert (table.years, table.ages, table.values.tolist()) == STOCK


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("type", ("catch", "weight")),
        ("unit", ("thousands", "t")),
        ("what", ("canum", "weca")),
        ("type", ("observed", "predicted")),
        ("kind", ("catch", "landings")),
        ("species", ("cod", "haddock")),
        ("iter", ("1", "2")),
    ],
    ids=str,
)
def test_unlike_rows_are_added_up_only_if_where_names_each(tmp_path, heading, names):
    lines = f"age,{heading},value|" + "|".join(f"{age},{name},{age}0" for age in (1, 2) for name in names)
    with pytest.raises(TableError, match=f"cannot be added up.*--where '{heading}={names[0]}'"):
        table_of(tmp_path, lines, sum_repeats=True)
    both = table_of(tmp_path, lines, sum_repeats=True, where=[f"{heading}={name}" for name in names])
    assert both.values.tolist() == [[20, 40]]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("year,ssb,catch|1990,900,100|1991,800,120", "a stock's yearly totals"),
        ("Year,1990,1991,1992|Catch,100,120,140|SSB,1000,1200,1300", "needs the numbers by age"),
        ("year,age,catch|1990,Total,100|1991,Total,120", "needs the numbers by age"),
        ("slot,age,data|stock.n,1,500|stock.n,2,300", "line 2, column 1: this says stock numbers"),
        ("year,age|2001,1|2002,2|2003,3", "no column for the catch"),
        (",1,2|,10,20|,30,40", "the rows have no years or ages"),
        ("Year,NA,2,3|2001,5,10,20|2002,6,30,40", "line 1, column 2: the age cannot be read"),
        ("Year,O,1,2|2001,5,10,20|2002,6,30,40", "line 1, column 2: the age cannot be read"),
        ("Age,2004/05,2005/06,2006/06,2007/08|1,1,2,3,4|2,3,4,5,6", "column 4: .* is not a season"),
    ],
)
def test_what_is_not_catches_by_age_is_refused(tmp_path, lines, cause):
    with pytest.raises(TableError, match=cause):
        table_of(tmp_path, lines)


@pytest.mark.parametrize(
    ("lines", "hints", "note"),
    [
        ("area,age,catch|N,1,10|,2,5|S,1,1|,2,2", {"where": ["area=N"]}, "taken to repeat the one above"),
        ("area,age,catch|N,1,10|N,2,5|,3,9|S,1,7", {"where": ["area=N"]}, "under 'area' is blank: line 4"),
        ("area,age,catch|N,1,10|N,2,5|N.,3,9", {"where": ["area=N"]}, "under 'area' is 'N.': line 4"),
        ("age,catch|1,10|2,5|1,10|2,5", {"sum_repeats": True}, "exact copies"),
        ("age,sex,catch|1,M,10|2,M,5|1,F,9|2,F,4", {"sum_repeats": True}, "differ under 'sex': 'M', 'F'"),
    ],
)
def test_a_guess_is_noted(tmp_path, lines, hints, note):
    assert note in " ".join(table_of(tmp_path, lines, **hints).notes)


def test_a_strict_open_xml_workbook_is_read(tmp_path):
    usual, strict = zipfile.ZipFile(io.BytesIO(workbook(Catch=TABLE))), io.BytesIO()
    with zipfile.ZipFile(strict, "w") as archive:
        for name in usual.namelist():
            content = usual.read(name)
            for part, tail in (b"spreadsheetml", b"main"), (b"officeDocument", b"relationships"):
                old = b"http://schemas.openxmlformats.org/%s/2006/%s" % (part, tail)
                content = content.replace(old, b"http://purl.oclc.org/ooxml/%s/%s" % (part, tail))
            archive.writestr(name, content)
    assert b"purl.oclc.org" in zipfile.ZipFile(strict).read("xl/workbook.xml")
    assert_clean(read(tmp_path, strict.getvalue()))
