import csv
import json
import math
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from rpn.cli import main
from tests.fisheries.files.helpers import workbook
from tests.fisheries.helpers import PROGRAMS, WHITING_F, WHITING_N, table_1_with

RATES = "--m 0.2 --terminal-f 0.5"
STOCK = "year,1,2,3\n2001,69,25,8\n2002,70,24,9\n2003,71,23,10\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    Path("stock.csv").write_text(STOCK)


def cohort(arguments, status=0, charset="utf-8", **files):
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")
    result = CliRunner(charset=charset).invoke(main, ["cohort", *arguments.split()], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def rows(arguments, status=0, **files):
    return list(csv.DictReader(cohort(f"{arguments} --format csv", status, **files).stdout.splitlines()))


def column(name, found):
    return [row[name] for row in found]


def test_whiting_gives_the_answer_key_to_ten_digits():
    found = rows("whiting")
    assert list(found[0])[:8] == ["year", "age", "catch", "f", "n", "f_reference", "n_reference", "operator"]
    assert (column("f", found), column("n", found)) == (WHITING_F, WHITING_N)
    assert column("age", found) == [*"0123456"]
    assert column("year", found) == column("operator", found) == [""] * 7


def test_the_table_has_the_calculators_digits_and_a_verdict():
    result = cohort("whiting")
    assert all(number in result.stdout for number in WHITING_F + WHITING_N)
    assert result.stdout.splitlines()[-1].startswith("Agreed with the reference in 7 cells")
    assert result.stderr == "Read the example whiting, column 'catch', cells B4:B10: ages 0 to 6, total catch 2901.\n"


@pytest.mark.parametrize(
    "arguments", ["whiting --pope --plot", "simulated --pope --plot", "simulated --cells", f"wide {RATES}"]
)
def test_tables_fit_80_columns(arguments):
    wide = "year," + ",".join(map(str, range(20))) + "".join(f"\n{2000 + y}" + ",123456789" * 20 for y in range(2))
    assert max(map(len, cohort(arguments, wide=wide).stdout.splitlines())) <= 80


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_listing_runs_the_simulated_stock_back_to_its_true_f(program):
    found = rows(f"simulated --alpha 1 --terminal-f .05,.25,.45,.5,.5 --program {program}")
    true_f = [0.3, 0.35, 0.45, 0.55, 0.7, 0.85, 0.9, 0.8, 0.65, 0.5]
    assert [float(row["f"]) for row in found if row["age"] == "5"] == pytest.approx(true_f, abs=0.01)


def test_a_wrong_listing_exits_1_and_shows_its_own_numbers():
    wrong = table_1_with("50  +", "50  −")
    five = rows("whiting --program wrong", 1, wrong=wrong)[5]
    assert float(five["n"]) == pytest.approx(22.24805927 * math.exp(0.6949048158 - 0.2))
    assert (float(five["n_reference"]), five["agrees"]) == (pytest.approx(54.44328931), "false")
    assert re.search(r"5! .*DISAGREED with the reference in 6 of 7", cohort("whiting --program wrong", 1).stdout, re.S)


@pytest.mark.parametrize("step", ["54  GTO 00", "71  STO 3", "72  GTO 00"])
def test_a_listing_that_stops_in_the_wrong_place_is_not_saved_by_a_better_start(step):
    found = rows("whiting --program wrong", 1, wrong=table_1_with(step, f"{step[:2]}  R/S"))
    assert "does not leave the calculator ready" in "".join(column("operator", found))
    assert (found[0]["f"], found[0]["n"], found[0]["agrees"]) == ("", "", "false")


def test_the_operators_help_is_marked():
    found = rows(f"c {RATES}", c="age,catch\n0,100\n1,0\n2,8\n")
    assert [bool(text) for text in column("operator", found)] == [False, True, False]
    assert re.search(r" 1\* .*\* age 1: zero catch", cohort(f"c {RATES}").stdout, re.S)


def test_the_same_help_is_told_once_and_an_empty_cell_has_another_sign_in_ascii():
    table = cohort(f"c {RATES}", charset="ascii", c="age,catch\n0,100\n1,0\n2,0\n3,8\n4,0\n").stdout
    assert "* age 1 to 2: zero catch" in table
    assert table.count("*") == 3


def test_a_missing_catch_is_named_and_left_empty():
    found = rows(f"c {RATES}", c="age,catch\n3,269\n4,\n5,25\n6,8\n")
    assert column("n", found) == ["", "", *WHITING_N[5:]]
    assert column("n_reference", found)[:2] == ["", ""]
    assert column("note", found) == ["needs a missing catch", "missing catch", "", "terminal F"]
    assert "Missing catch: age 4." in cohort(f"c {RATES}").stderr


def test_an_absent_row_is_named_but_adds_no_row():
    result = cohort(f"c {RATES} --format csv", c="year,age,catch\n2001,1,5\n2001,2,5\n2002,1,5\n")
    assert len(result.stdout.splitlines()) == 4
    assert "Missing catch: 2002 age 2." in result.stderr


def test_a_plus_group_comes_from_the_label_or_the_flag():
    labelled = rows(f"c {RATES}", c=STOCK.replace(",3\n", ",3+\n"))
    assert labelled == rows(f"stock.csv {RATES} --plus-group")
    assert column("f", labelled)[1:3] == ["0.5", "0.5"]
    assert rows(f"c {RATES} --no-plus-group") == rows(f"stock.csv {RATES}") != labelled
    assert "add --plus-group" in cohort(f"stock.csv {RATES}").stderr


@pytest.mark.parametrize(
    "text",
    [
        "age,M\n1,0.4\n2,0.3\n3,0.2\n4,0.1\n",
        "age,weight,m\n3,9,0.2\n2,8,0.3\n1,7,0.4\n",
        "year,1,2,3\n" + "".join(f"{year},0.4,0.3,0.2\n" for year in range(2000, 2005)),
        "M\n1 5\n2001 2003\n1 3\n2\n0.4 0.3 0.2\n",
    ],
)
def test_rates_in_a_file_are_matched_by_their_labels(text):
    assert rows("stock.csv --m m --terminal-f 0.5", m=text) == rows("stock.csv --m .4,.3,.2 --terminal-f 0.5")


def test_one_workbook_can_hold_the_catches_and_the_rates():
    sheets = {"Catch": [0.69, 0.25, 0.08], "Natural mortality": [0.4, 0.3, 0.2], "Terminal F": [0.1, 0.2, 0.3]}
    tables = {title: [["age", "value"], *enumerate(values, 1)] for title, values in sheets.items()}
    Path("class.xlsx").write_bytes(workbook(**tables))
    expected = rows("c --m .4,.3,.2 --terminal-f .3", c="age,catch\n1,.69\n2,.25\n3,.08\n")
    assert rows("class.xlsx --m class.xlsx --terminal-f class.xlsx") == expected


def test_a_file_of_rates_is_not_pointed_to_the_flags_for_catches():
    result = cohort("stock.csv --m m --terminal-f .5", 2, m="age,low,high\n1,.1,.2\n2,.1,.2\n3,.1,.2\n")
    assert "could be in any of 'low', 'high'; name the right one M" in result.stderr


def test_a_cohort_with_no_last_catch_says_how_to_go_on():
    result = cohort(f"c {RATES}", 2, c="age,catch\n5,25\n6,8\n7,\n")
    assert "the missing catch of age 7; to start from an earlier period" in result.stderr


@pytest.mark.parametrize(
    ("flags", "last_year", "oldest_age"),
    [
        ("--terminal-f .1,.2,.3", ".1 .2 .3", ".3 .3 .3"),
        ("--terminal-f .1,.2,.3 --oldest-f .9", ".1 .2 .3", ".9 .9 .3"),
        ("--terminal-f .1,.2,.3 --oldest-f .8,.9", ".1 .2 .3", ".8 .9 .3"),
        ("--terminal-f .1 --oldest-f .7,.8,.9", ".1 .1 .9", ".7 .8 .9"),
        ("--terminal-f .1 --oldest-f f", ".1 .1 .1", ".7 .8 .1"),
    ],
)
def test_terminal_f_goes_by_age_and_by_year(flags, last_year, oldest_age):
    f = [text.lstrip("0") for text in column("f", rows(f"stock.csv --m .2 {flags}", f="year,F\n2001,.7\n2002,.8\n"))]
    assert (f[6:], f[2::3]) == (last_year.split(), oldest_age.split())


def test_periods_can_be_months():
    found = rows("c --m 0.2 --terminal-f 0.5", c="month,catch\nDec,25\nJan,8\n")
    assert (column("age", found), column("n", found)) == (["Dec", "Jan"], WHITING_N[5:])


def test_text_from_the_file_stays_text():
    text = "period,catch\n=1+1,69\n@x\x1b[2J,25\n[red]late,8\n"
    assert column("age", rows(f"c {RATES}", c=text)) == ["'=1+1", "'@x\\x1b[2J", "[red]late"]
    table = cohort(f"c {RATES} --plot").stdout
    assert "[red]late" in table
    assert "\x1b" not in table


def test_json_has_nulls_for_what_is_unknown():
    document = json.loads(cohort(f"c {RATES} --format json --pope --plot", c="age,catch\n4,NA\n5,25\n6,8\n").stdout)
    missing, five, _ = document["cells"]
    assert (document["agrees"], document["model"], missing["catch"], missing["n"]) == (True, "HP-25", None, None)
    assert (five["age"], five["f"], five["iterations"], five["m"]) == (5, 0.6949048158, 4, 0.2)
    assert five["n_pope"] == pytest.approx(22.24805927 * math.exp(0.2) + 25 * math.exp(0.1))


def test_a_plot_needs_no_unicode():
    output = cohort("whiting --plot", charset="cp1251").stdout
    assert "N by age" in output
    assert "\\u" not in output


@pytest.mark.parametrize("example", ["whiting", "simulated --no-plus-group"])
def test_reads_its_own_output(example):
    assert rows(f"own {RATES}", own=cohort(f"{example} --format csv").stdout) == rows(example)


def test_long_work_shows_its_progress_on_a_terminal_only(monkeypatch):
    monkeypatch.setattr("rpn.cli.cohort._CELLS_FOR_PROGRESS_BAR", 5)
    monkeypatch.setenv("TERM", "xterm")
    for terminal in "01":
        monkeypatch.setenv("TTY_COMPATIBLE", terminal)
        result = cohort("whiting")
        assert ("Pressing keys" in result.stderr, "Pressing keys" in result.stdout) == (terminal == "1", False)


def test_a_file_comes_before_the_example_of_its_name():
    assert len(rows(f"whiting {RATES}", whiting="age,catch\n5,25\n6,8\n")) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("stock.csv --terminal-f 0.5", "--m is needed"),
        ("stock.csv --m 0.2", "--terminal-f is needed"),
        ("whitting", "the bundled examples are whiting and simulated"),
        (f"absent.csv {RATES}", "absent.csv: cannot be read"),
        (f". {RATES}", ".: cannot be read"),
        ("whiting --m -0.2", "--m: M is a rate per period and must be from 0 to 10, not -0.2"),
        ("whiting --m nan", "not nan"),
        ("whiting --m 20", "not 20"),
        ("whiting --m lots", "--m: 'lots' is not a number, a list of numbers or a file"),
        ("whiting --m 0,2", "--m: '0,2' would be a list; write decimals with a point"),
        ("stock.csv --m 0,4;0,2;1 --terminal-f .5", "would be a list"),
        ("whiting --m 1,2", "has 7 ages; give one value, or one for each age (write decimals with a point)"),
        ("whiting --terminal-f 0", "--terminal-f: F is a rate per period and must be from 1e-06 to 20, not 0"),
        ("stock.csv --m .2 --terminal-f .1,inf,.3", "--terminal-f, value 2"),
        ("stock.csv --m gappy --terminal-f .5", "--m: no M is given for 2001 age 3"),
        ("stock.csv --m .2 --terminal-f .1,.2,.3 --oldest-f .7,.8,.9", "gives 2003 age 3 an F of 0.3, and --oldest-f"),
        ("whiting --oldest-f 0.3", "--oldest-f needs a table"),
        ("whiting --alpha 1", "--alpha needs a table"),
        ("simulated --alpha 0", "--alpha: the ratio"),
        ("simulated --alpha 1 --complete", "--complete says there are none"),
        ("simulated --alpha 1 --no-plus-group", "cannot go with --no-plus-group"),
        ("whiting --tolerance 0", "--tolerance: must be from 1e-99 to 0.1"),
        ("whiting --tolerance nan", "--tolerance: must be from 1e-99 to 0.1"),
        ("whiting --program plain", "it lacks cohort-start, cohort-f, cohort-n"),
    ],
)
def test_unusable_input_exits_2_with_the_cause(arguments, message):
    result = cohort(arguments, 2, gappy="age,M\n1,.2\n2,.2\n", plain="model: HP-25\n01 ENTER\n")
    assert message in result.stderr
    assert not result.stdout
