import csv
import io
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from rpn.cli import main
from tests.fisheries.methods.papers import GRAY_CATCH, GRAY_TABLE_1

pytestmark = pytest.mark.filterwarnings("error")
METHODS = ["approximate", "mid-year", "natural-mortality", "plus-group-bias", "plus-group-check"]


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rpn(arguments, status=0):
    result = CliRunner().invoke(main, arguments.split(), catch_exceptions=False, env={"COLUMNS": "80"})
    assert result.exit_code == status, result.output
    return result


def document(arguments):
    return json.loads(rpn(f"fisheries {arguments} --format json").stdout)


def column(arguments, name):
    return [row[name] for row in document(arguments)["rows"]]


def save(name, values, first_year=1990, ages=None):
    ages = ages or range(1, len(values[0]) + 1)
    rows = [["year", *ages], *([year, *row] for year, row in enumerate(values, first_year))]
    Path(name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


@pytest.mark.parametrize("method", METHODS)
def test_each_example_runs_cleanly_and_csv_and_json_agree(method):
    table = rpn(f"fisheries {method}")
    assert table.stderr == ""
    assert max(map(len, table.stdout.splitlines())) <= 80
    lines, rows = list(csv.DictReader(io.StringIO(rpn(f"fisheries {method} --format csv").stdout))), document(method)
    for line, row in zip(lines, rows["rows"], strict=True):
        assert list(line) == list(row)
        numbers = {name: value for name, value in row.items() if isinstance(value, float)}
        assert {name: float(line[name]) for name in numbers} == pytest.approx(numbers, rel=1e-9)


def test_the_stages_of_an_ordinary_cohort():
    assert column("approximate", "f") == pytest.approx([0.4906553, 0.4842821, 0.4868813, *[0.4868957] * 2], abs=1e-7)
    assert column("approximate", "n")[::4] == pytest.approx([997.511, 993.768], abs=1e-3)


def test_the_stages_of_a_plus_group():
    year = "approximate --catch 300 --plus-catch 600 --survivors 850 --m 0.2 --alpha 1.5"
    assert column(year, "f")[1:] == pytest.approx([0.5568464, 0.5081216, 0.5183795, 0.5185994, 0.5185995], abs=1e-7)
    hiramatsu, *_, newton, exact = column(year, "n_plus")
    assert [hiramatsu, newton, exact] == pytest.approx([1205.744, 1208.947, 1208.947], abs=1e-3)


@pytest.mark.parametrize("year", ["--catch 1e30 --survivors 1e-30 --m 10", "--catch 1e-30 --survivors 1e30 --m 0"])
@pytest.mark.parametrize("plus_group", ["", "--plus-catch 5 --alpha 100", "--plus-catch 1e30 --alpha 0.01"])
def test_far_outside_the_fitted_box_there_is_a_warning_and_still_a_root(year, plus_group):
    assert "may be poor here" in rpn(f"fisheries approximate {year} {plus_group}").stderr
    assert column(f"approximate {year} {plus_group}", "f")[-1] > 0


@pytest.mark.parametrize(("season", "true"), [("summer", 736.860), ("February", 597.928), ("1," * 11 + "1", 704.688)])
def test_mid_year_for_one_stock(season, true):
    (row,) = document(f"mid-year --n 1000 --f 0.5 --m 0.2 --season {season}")["rows"]
    assert list(row.values())[5:] == pytest.approx([904.837, 548.812, 704.688, 748.293, 719.164, true], abs=1e-3)


@pytest.mark.parametrize("example", ["whiting", "simulated"])
def test_mid_year_reads_what_cohort_prints(example):
    printed = rpn(f"cohort {example} --format csv").stdout
    Path("stock.csv").write_text(printed)
    catches = [float(row["catch"]) for row in csv.DictReader(io.StringIO(printed))]
    rows = document("mid-year stock.csv --m 0.2")["rows"]
    assert sorted(row["f"] * row["average"] for row in rows) == pytest.approx(sorted(catches), rel=1e-5)


def test_mid_year_takes_tables_of_n_and_f_and_leaves_gaps_empty():
    save("n.csv", [[1000, ""], [2000, 1000]])
    save("f.csv", [[0.5, ""], [0.5, 0]])
    found = column("mid-year n.csv --f f.csv --m 0.2,0 --t 0.25", "log_linear")
    assert found == pytest.approx([839.457, None, 1678.914, 1000], abs=1e-3)


def test_natural_mortality_offers_both_regressions():
    fits = document("natural-mortality")["fits"]
    assert {name: fit["m"] for name, fit in fits.items()} == pytest.approx(
        {"gm": 0.301567, "ordinary": 0.301579}, abs=1e-6
    )
    assert set(column("natural-mortality --regression ordinary", "regression")) == {"ordinary"}


def test_the_index_is_matched_to_the_catches_by_its_labels():
    save("catch.csv", GRAY_CATCH[2:-1, 1:-1], 1992, range(2, 9))
    save("index.csv", GRAY_TABLE_1)
    rows = document("natural-mortality catch.csv index.csv --regression gm")["rows"]
    assert (rows[0]["year"], rows[0]["age"], rows[0]["f"]) == (1992, 2, pytest.approx(0.06, rel=0.02))
    assert rows[0]["m"] == pytest.approx(0.3, abs=0.005)
    assert None not in [row["decline_residual"] for row in rows]  # the index's further year and age are used


def test_plus_groups_and_years_without_a_survey_are_left_out_and_named():
    save("catch.csv", GRAY_CATCH, ages=[*range(1, 9), "9+"])
    save("index.csv", GRAY_TABLE_1[2:], 1992)
    result = rpn("fisheries natural-mortality catch.csv index.csv")
    assert "age 9 is a plus group" in result.stderr
    assert "26 of 90 cells" in result.stderr
    assert "\n1991\n1992  0.59" in result.stdout


def test_a_fit_that_does_not_settle_exits_1(monkeypatch):
    monkeypatch.setattr("rpn.fisheries.methods.natural_mortality._MOST_ITERATIONS", 3)
    assert "GM regression: the estimates had not settled" in rpn("fisheries natural-mortality", 1).stderr


def test_plus_group_bias():
    assert column("plus-group-bias", "bias_percent")[-1] == pytest.approx(134.8, abs=0.05)
    assert "grows without limit" in rpn("fisheries plus-group-bias --f 0.14 --m 0.14 --error 0.2").stdout
    assert "ρ is negative" in rpn("fisheries plus-group-bias --f 8 --m 1 --error 10 --years 1000").stderr


def test_plus_group_check_gives_hiramatsus_table_3():
    rows = document("plus-group-check")["rows"]
    assert [(row["final_age"], row["n"]) for row in (rows[0], rows[1], rows[-1])] == [
        (age, pytest.approx(n, abs=1.5)) for age, n in [("30+", 883), (29, 127), (10, 2760)]
    ]
    assert "in 11 of 20 years" in rpn("fisheries plus-group-check").stdout


def test_plus_group_check_names_what_it_cannot_do():
    save("catch.csv", [[9, 1, 9], [9, 0, 0], [9, 3, 1]])
    assert column("plus-group-check catch.csv --m 0.2", "suspect") == [None, True, None, False]
    assert column("plus-group-check catch.csv --m 0.2 --final-n 100", "n") == [None, None, None, 75]
    notes = rpn("fisheries plus-group-check catch.csv --m 0.2").stderr
    assert "no R for 1991" in notes
    assert "its last age, 3, is taken as one" in notes


def test_compare_counts_the_failures_of_table_1_by_cause():
    found = document("compare mesnil catch-hp25")
    assert [row["failures"] > 0 for row in found["rows"]] == [True, False]
    assert "endless restart" in found["causes"]["mesnil"]


def test_compare_gives_the_time_of_a_period_on_the_real_calculator():
    (row,) = document("compare mesnil-hp25")["rows"]
    # On the microcode, a period of the whiting with four iterations takes 11.5 seconds.
    assert row["mean_seconds"] / row["mean_iterations"] == pytest.approx(11.5 / 4, rel=0.1)


@pytest.mark.parametrize("flags", ["", "--complete", "--m 0.8,0.4,0.3,0.2,0.2,0.2,0.2", "--tolerance 1e-9"])
def test_catch_hp25_runs_a_cohort_with_no_operator(flags):
    rows = list(csv.DictReader(io.StringIO(rpn(f"cohort whiting --program catch-hp25 --format csv {flags}").stdout)))
    assert [row["operator"] for row in rows] == [""] * 7
    assert [float(row["n"]) for row in rows] == pytest.approx([float(row["n_reference"]) for row in rows], rel=1e-8)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("approximate --catch 5", "Missing --survivors, --m"),
        ("approximate --alpha 2", "Missing --catch"),
        ("approximate --catch 5 --survivors 9 --m 0.2 --alpha 2", "Missing --plus-catch"),
        ("approximate --catch 0 --survivors 9 --m 0.2", "--catch"),
        ("approximate --catch 5 --survivors 9 --m nan", "not a valid number"),
        ("mid-year --n 5 --m 0.2", "--n, --f and --m"),
        ("mid-year table.csv --n 5", "not both"),
        ("mid-year --n 5 --f -1 --m 0.2", "--f: F is a rate"),
        ("mid-year --t 1.5", "--t"),
        ("mid-year --season 1,2,3", "12 monthly weights"),
        ("mid-year --season winter", "summer, february"),
        ("mid-year table.csv --m 0.2", "from --f"),
        ("mid-year cohort.csv --m 0.2", "from --f"),
        ("mid-year lowestoft.dat --m 0.2", "from --f"),
        ("mid-year table.csv --m 0.2 --f later.csv", "no F is given for 1990 age 1"),
        ("natural-mortality table.csv", "Missing INDEX"),
        ("natural-mortality table.csv absent.csv", "absent.csv: cannot be read"),
        ("natural-mortality table.csv later.csv", "later.csv: its years (2010 to 2011) are not among"),
        ("natural-mortality table.csv table.csv", "table.csv and table.csv: the index must follow"),
        ("natural-mortality table.csv two.csv", "choose with --index-column"),
        ("natural-mortality cohort.csv table.csv", "cohort.csv: this method needs a table"),
        ("plus-group-bias --error 0.1", "Missing --f, --m"),
        ("plus-group-check table.csv", "Missing --m"),
        ("compare white-hp25", "does not say how to run a cohort"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(arguments, cause):
    save("table.csv", [[10, 20], [30, 40]])
    save("later.csv", [[0.1, 0.2], [0.3, 0.4]], 2010)
    Path("cohort.csv").write_text("age,n\n1,30\n2,20\n")
    Path("two.csv").write_text("year,age,spring,autumn\n1990,1,30,20\n")
    Path("lowestoft.dat").write_text("Stock numbers\n1 28\n1990 1991\n1 2\n1\n10 20\n30 40\n")
    result = rpn(f"fisheries {arguments}", 2)
    assert cause in result.stderr
    assert result.stdout == ""
