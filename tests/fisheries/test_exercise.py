"""A course's exercise on a stock that was run forwards, so that the true answer is known."""

import csv
import json
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from mpmath import exp, findroot, log

from rpn import RpnError
from rpn.fisheries import vpa
from rpn.fisheries.analysis.comparison import analyse
from rpn.fisheries.driving import stock
from rpn.fisheries.plan import Assumptions, make_plan
from rpn.fisheries.reference.stock import AgeClass, share_out
from tests.cli.test_keys_and_run import rpn
from tests.fisheries.helpers import catches, fished, listing, run

YEARS, AGES, M = range(2001, 2009), range(1, 6), 0.2
WEIGHTS, MATURITY = np.array([0.1, 0.5, 1, 2, 3]), np.array([0, 0, 0.5, 1, 1])
F = np.outer([0.3, 0.5, 0.4, 0.8, 0.9, 0.6, 0.7, 1], [0.2, 0.7, 1, 1.3, 1])  # the oldest has the mean of three
F[-1] = 0.4
N = np.full(F.shape, 500.0)
N[:, 0] = [900, 1500, 700, 2000, 1200, 800, 1700, 1000]
for year in range(1, len(F)):
    N[year, 1:] = N[year - 1, :-1] * np.exp(-F[year - 1, :-1] - M)
CATCH = fished(N, F, M)
FRAME = pd.DataFrame(CATCH, index=YEARS, columns=AGES)
FLAGS = ["--m", M, "--terminal-f", 0.4, "--oldest-f", "mean:3"]


@pytest.fixture
def path(tmp_path):
    FRAME.to_csv(tmp_path / "catch.csv")
    return tmp_path / "catch.csv"


@pytest.mark.parametrize("given", ["path", "array", "frame", "transposed", "long", "series", "year column"])
def test_the_function_recovers_the_stock_from_any_input(path, given):
    series = FRAME.rename_axis(index="year", columns="age").stack()
    source = {
        "path": path,
        "array": CATCH,
        "frame": FRAME,
        "transposed": FRAME.T,
        "long": series.reset_index(name="catch"),
        "series": series,
        "year column": FRAME.rename_axis("Year").reset_index(),
    }[given]
    labels = {"years": YEARS, "ages": AGES} if given == "array" else {}
    result = vpa(source, M, 0.4, oldest_f="mean:3", **labels)
    assert result.agrees
    pd.testing.assert_frame_equal(pd.DataFrame(result.catch, result.years, result.ages), FRAME, check_index_type=False)
    np.testing.assert_allclose([result.f, result.f_reference], [F, F], atol=1e-6)
    np.testing.assert_allclose(result.n, N, rtol=1e-6)


@pytest.mark.parametrize(
    "weights", [WEIGHTS, np.tile(WEIGHTS, (8, 1)), pd.Series(WEIGHTS, AGES), pd.DataFrame([WEIGHTS] * 8, YEARS, AGES)]
)
def test_the_summary_goes_straight_into_pandas(weights):
    result = vpa(FRAME, M, 0.4, oldest_f="mean:3", fbar=(2, 3), weights=weights, maturity=MATURITY)
    expected = [YEARS, N[:, 0], (F[:, 1] + F[:, 2]) / 2, N @ WEIGHTS, N @ (WEIGHTS * MATURITY)]
    np.testing.assert_allclose(pd.DataFrame(result.summary).T, expected, rtol=1e-6)


def test_the_summary_is_empty_where_an_input_is_not_given(path):
    lines = rpn("cohort", path, *FLAGS, "--summary", "--weights", "0.1,0.5,1,2,3", "--format", "csv").stdout.split()
    year, recruits, fbar, biomass, ssb = lines[1].split(",")
    assert (lines[0], year, fbar, ssb) == ("year,recruits,fbar,biomass,ssb", "2001", "", "")
    assert [float(recruits), float(biomass)] == pytest.approx([900, N[0] @ WEIGHTS])


def test_a_year_with_a_missing_catch_has_no_biomass_and_the_mean_goes_on():
    result = vpa(FRAME.mask(CATCH[3, 2] == FRAME), M, 0.4, oldest_f="mean:3", weights=WEIGHTS)
    assert np.isnan(result.summary["biomass"]).tolist() == [False, True, True, True, False, False, False, False]
    assert result.f[3, 4] == pytest.approx((F[3, 1] + F[3, 3]) / 2)
    assert any("over fewer ages" in note for note in result.notes)


def test_popes_run_averages_its_own_fs_and_starts_from_the_catch_equation():
    result = vpa(FRAME, M, 0.4, oldest_f="mean:3")
    f, n = result.f_pope[:-1], result.n_pope
    np.testing.assert_allclose(f[:, 4], f[:, 1:4].mean(axis=1))
    np.testing.assert_allclose(fished(n[:-1, 4], f[:, 4], M), CATCH[:-1, 4])
    np.testing.assert_allclose(n[:-1, :-1], n[1:, 1:] * np.exp(M) + CATCH[:-1, :-1] * np.exp(M / 2))


def test_popes_plus_group_is_taken_at_mid_year():
    n = vpa(FRAME, M, 0.4, alpha=1).n_pope
    pooled = n[1:, 4] * np.exp(M) + CATCH[:-1, 3:].sum(axis=1) * np.exp(M / 2)
    np.testing.assert_allclose(n[:-1, 3:].sum(axis=1), pooled)


def test_several_terminal_fs_converge_on_the_truth(path):
    result = rpn("cohort", path, "--m", M, "--oldest-f", "mean:3", "--compare-f", "0.2,0.4,1", "--format", "csv")
    rows = [row for row in csv.DictReader(result.stdout.splitlines()) if row["age"] == "3"]
    assert [(row["terminal_f"], row["f"]) for row in rows[7::8]] == [("0.2", "0.2"), ("0.4", "0.4"), ("1", "1")]
    assert [float(row["f"]) for row in rows[::8]] == pytest.approx([0.3] * 3, abs=0.003)


def test_json_says_what_was_read(path):
    read = json.loads(rpn("cohort", path, *FLAGS, "--format", "json").stdout)["read"]
    assert (read["cells"], read["years"], read["ages"]) == ("B2:F9", [2001, 2008], [1, 5])
    assert read["total_catch"] == pytest.approx(CATCH.sum())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--oldest-f", "mean:5"], "has only 4 below"),
        (["--oldest-f", "mean"], "as in mean:3"),
        (["--alpha", "1"], "cannot go with"),
        (["--fbar", "4-9"], "has the ages 1 to 5"),
        (["--maturity", "0.5,10,50,100,100"], "a proportion"),
        (["--compare-f", "0.4"], "from 2 to 8"),
        (["--figure", "a.gif"], ".png, .svg or .pdf"),
    ],
)
def test_what_does_not_fit_is_refused(path, flags, cause):
    result = rpn("cohort", path, *FLAGS, *flags)
    assert (result.exit_code, result.stdout, cause in result.stderr) == (2, "", True)


@pytest.mark.parametrize("bad", [[[1, 2], [3]], [[1, -2], [3, 4]], np.ones((2, 2, 2)), None, {"a": 1}])
def test_the_function_refuses_what_is_no_table(bad):
    with pytest.raises(RpnError, match="the catches"):
        vpa(bad, M, 0.4)


def test_the_figure_has_its_four_panels_and_takes_a_title_as_text(path):
    path = path.rename(path.with_name("$a_$.csv"))
    vpa(path, M, 0.4, fbar="2-4", weights=WEIGHTS, maturity=MATURITY, figure=path.with_suffix(".svg"))
    picture = path.with_suffix(".svg").read_text(encoding="utf-8")
    for words in (
        "$a_$.csv",
        "Recruits",
        "Fbar (ages 2–4)",
        "Spawning biomass",
        "Selectivity",
        "Agreed with the reference",
    ):
        assert words in picture


def test_a_figure_without_matplotlib_names_the_extra(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = rpn("cohort", "whiting", "--figure", tmp_path / "a.png")
    assert (result.exit_code, 'pip install ".[plot]"' in result.stderr) == (2, True)


def test_one_cohort_with_a_plus_group_is_told_how_to_rebuild_the_age_below():
    marked = vpa([90, 50, 30], M, 0.4, ages=[1, 2, "3+"])
    assert "--no-plus-group --complete" in marked.notes[-1]
    assert marked.f[1] == 0.4 != vpa([90, 50, 30], M, 0.4, ages=[1, 2, "3+"], plus_group=False, complete=True).f[1]


@pytest.mark.parametrize(("alpha", "survivors"), [(1.5, 850), (0.01, 1e7), (100, 1e-3)])
def test_the_references_plus_group_is_the_root_that_mpmath_finds(alpha, survivors):
    (f, _), _ = share_out((AgeClass(300, 0.2, 1), AgeClass(600, 0.3, alpha)), survivors)

    def excess(f):
        left = (
            catch * (own + m) / own / (exp(own + m) - 1) for catch, own, m in ((300, f, 0.2), (600, alpha * f, 0.3))
        )
        return log(sum(left) / survivors)

    assert f == pytest.approx(float(findroot(excess, (f / 2, f * 2), solver="anderson")), rel=1e-10)


@pytest.mark.parametrize("quantity", ["f", "n"])
@pytest.mark.parametrize("factor", [1.01, 0.99])
def test_a_fault_in_f_alone_or_in_n_alone_is_reported(quantity, factor):
    sound = run(CATCH)
    wrong = sound.periods[2, 1]._replace(**{quantity: getattr(sound.periods[2, 1], quantity) * factor})
    faulty = replace(sound, periods=sound.periods | {(2, 1): wrong})
    assert sound.agrees
    assert faulty.verdict.startswith("DISAGREED with the reference in 1 of 40 cells, first at 2003 age 1.")


def test_a_fault_in_the_plus_groups_solver_is_reported(monkeypatch):
    plan, solve = make_plan(catches(CATCH), Assumptions(M, 0.4, alpha=1.5)), stock.solve_plus_group
    sound = analyse(plan, listing("mesnil"))
    assert sound.agrees
    assert sound.verdict.endswith("The calculator solved 26 cells (5 from a guessed F); 14 were keyed in for it.")
    monkeypatch.setattr(stock, "solve_plus_group", lambda *given, **named: solve(*given, **named)._replace(f=0.5))
    assert not analyse(plan, listing("mesnil")).agrees
