"""Selectivity, the truth, part of the catches, several runs, and the arguments and result of `vpa`."""

import csv
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from rpn import RpnError
from rpn.fisheries import vpa
from rpn.fisheries.examples import EXAMPLES
from tests.cli.test_keys_and_run import rpn
from tests.fisheries.helpers import fished

CATCH = np.array([[100, 400, 300, 120, 40], [120, 380, 310, 100, 50], [90, 420, 280, 130, 30], [110, 350, 330, 90, 45]])
STOCK = pd.DataFrame(CATCH, range(2001, 2005), range(1, 6))
M = [0.5, 0.4, 0.3, 0.2, 0.1]
TRUE_SELECTIVITY = [0.1, 0.5, 0.9, 1, 1]


def said(result):
    return " ".join(result.notes)


def test_the_bundled_truth_follows_its_cohorts_and_gives_the_bundled_catches():
    example = EXAMPLES["simulated"]
    truth = pd.read_csv(example.path.with_name(example.truth_file), comment="#")
    f, n = (truth[name].to_numpy().reshape(10, 6) for name in "fn")
    survivors = (n * np.exp(-f - 0.2))[:-1]
    assert_allclose(n[1:, 1:], np.column_stack([survivors[:, :4], survivors[:, 4:].sum(axis=1)]), rtol=1e-6)
    assert_array_equal(fished(n, f, 0.2).round(), pd.read_csv(example.path, comment="#", index_col=0))


def test_one_terminal_f_for_every_age_shows_a_false_collapse_and_the_note_mends_it():
    trapped = vpa("simulated", oldest_f="mean:2", truth=True)
    assert trapped.summary["recruits"][-1] == pytest.approx(354 / fished(1, 0.5, 0.2))
    assert trapped.summary["recruits_true"][-1] == 8000
    assert "age 1 an F that is 100%" in trapped.notes[-1]
    mended = vpa("simulated", oldest_f="mean:2", selectivity=trapped.notes[-1].partition("--selectivity ")[2])
    assert mended.n[-1, 0] == pytest.approx(8000, rel=0.02)
    assert "--selectivity" not in said(mended)


def test_the_true_guesses_give_the_true_stock():
    summary = vpa("simulated", selectivity=TRUE_SELECTIVITY, alpha=1, fbar="3-5", weights=1, truth=True).summary
    for name in "recruits", "fbar", "biomass":
        assert_allclose(summary[name], summary[f"{name}_true"], rtol=2e-3)


def test_a_guess_that_is_far_too_low_is_noted_too():
    assert "far too large" in said(vpa("simulated", oldest_f="mean:2", selectivity=[0.1, 0.1, 0.9, 1, 1]))


def test_selectivity_multiplies_each_terminal_f():
    result = vpa(STOCK, 0.2, selectivity=[0.1, 0.5, 1, 1, 0.8], compare_f=[0.5, 1])
    assert_allclose([run.f[-1] for run in result.runs], [[0.05, 0.25, 0.5, 0.5, 0.4], [0.1, 0.5, 1, 1, 0.8]])


@pytest.mark.parametrize("m", [M, M[1:4], pd.Series(M, range(1, 6))], ids=["all ages", "those used", "by label"])
def test_part_of_the_catches_gives_what_a_table_of_that_part_would(m):
    part = vpa(STOCK, m, 0.5, use_years="2002-2004", use_ages=(2, 4), oldest_f=[0.1, 0.2, 0.3, 0.4])
    assert_array_equal(part.n, vpa(STOCK.loc[2002:, 2:4], M[1:4], 0.5, oldest_f=[0.2, 0.3, 0.4]).n)
    assert f"Used years 2002 to 2004, ages 2 to 4, total catch {CATCH[1:, 1:4].sum()}." in part.notes


def test_a_new_plus_group_has_its_youngest_ages_m_and_catch_weighted_means():
    weights, maturity = np.array([0.1, 0.4, 1, 2, 3]), np.array([0, 0.2, 0.5, 0.8, 1])
    result = vpa(STOCK, M, 0.5, plus_age=4, weights=weights, maturity=maturity)
    n = vpa(np.column_stack([CATCH[:, :3], CATCH[:, 3:].sum(axis=1)]), M[:4], 0.5, plus_group=True).n
    shares = CATCH[:, 3:] / CATCH[:, 3:].sum(axis=1, keepdims=True)
    group = n[:, 3] * (shares @ weights[3:])
    assert_array_equal(result.n, n)
    assert_allclose(result.summary["biomass"], n[:, :3] @ weights[:3] + group)
    assert_allclose(result.summary["ssb"], n[:, :3] @ (weights * maturity)[:3] + group * (shares @ maturity[3:]))
    assert "Its M is that of age 4. For weight and maturity it has the catch-weighted mean" in said(result)


def test_each_compared_m_is_a_run_of_its_own_under_one_verdict():
    result = vpa(STOCK, terminal_f=0.5, compare_m=[0.1, 0.3])
    assert [run.label for run in result.runs] == ["M 0.1", "M 0.3"]
    assert_array_equal(result.runs[1].n, vpa(STOCK, 0.3, 0.5).n)
    printed = rpn(
        "cohort", "simulated", "--compare-m", "0.1,0.3", "--compare-f", "0.2,1", "--title", "[b]Dab\x1b"
    ).output
    assert (printed.count("Agreed with the reference"), "[b]Dab\\x1b" in printed) == (1, True)


def test_csv_says_which_run_each_row_is_from():
    lines = rpn("cohort", "whiting", "--compare-m", "0.1,0.2", "--format", "csv").stdout.splitlines()
    rows = [row for row in csv.DictReader(lines) if row["age"] == "6"]
    assert {row["m"]: float(row["n"]) for row in rows} == pytest.approx(
        {str(m): 8 / fished(1, 0.5, m) for m in (0.1, 0.2)}
    )


def test_the_figure_marks_the_plus_group_and_draws_the_truth_and_popes_approximation(tmp_path):
    vpa("simulated", truth=True, pope=True, title="Dab", figure=tmp_path / "a.svg")
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert [words for words in (">6+<", ">Dab<", "the truth", "Pope's error") if words not in picture] == []


def test_marks_and_masks_are_gaps_and_rows_can_be_ages():
    marked = CATCH.astype(float)
    marked[0, 0], marked[1, 0] = 999, -1
    expected = vpa(np.where(marked == CATCH, CATCH, np.nan), 0.2, 0.5).n
    assert_array_equal(vpa(marked, 0.2, 0.5, missing=[999, -1]).n, expected)
    assert_array_equal(vpa(np.ma.masked_where(marked != CATCH, marked).T, 0.2, 0.5, rows="ages").n, expected)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"m": np.ma.masked_equal(M, 0.3)}, "no M is given for 2001 age 3"),
        ({"m": [0.2, 0.2, 9, 0.2, 0.2], "missing": 9}, "no M is given for 2001 age 3"),
        ({"m": pd.Series(M), "plus_age": 4}, "only numbers its rows"),
        ({"m": {1: 0.2}}, "expected numbers"),
        ({"m": M[:2], "use_ages": "2-4"}, "or for each of the 3 that are used"),
        ({"tolerance": "fine"}, "tolerance= is a number"),
        ({"complete": "False"}, "True or False"),
        ({"where": "a=b"}, "no column is headed 'a'"),
        ({"sheet": 1}, "the catches are not one"),
        ({"years": (2002, 2003)}, "give use_years="),
        ({"use_years": [2001, 2002, 2004]}, "is not a range of years"),
        ({"use_years": "1990-2003"}, "has the years 2001 to 2004"),
        ({"use_ages": "4-2"}, "runs backwards"),
        ({"plus_age": 1}, "above the youngest age"),
        ({"plus_age": 4, "plus_group": False}, "cannot go with"),
        ({"selectivity": [0, 1, 1, 1, 1]}, "--selectivity, value 1"),
        ({"compare_f": [0.1, 0.2, 0.3], "compare_m": [0.1, 0.3]}, "12 runs; the limit is 9"),
        ({"truth": True}, "only for the example simulated"),
    ],
)
def test_an_argument_that_does_not_fit_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(RpnError, match=cause):
        vpa(STOCK, **{"m": 0.2, "terminal_f": 0.5} | arguments)


def test_a_number_may_be_text_and_none_is_the_default():
    assert_array_equal(vpa(STOCK, 0.2, 0.5, alpha="1", tolerance=None).n, vpa(STOCK, 0.2, 0.5, alpha=1).n)


def test_a_result_prints_as_a_short_table_however_long_the_series():
    result = vpa(np.tile(CATCH, (15, 1)), 0.2, 0.5, years=range(1951, 2011), title="<b>$Dab$")
    lines = repr(result).splitlines()
    assert (lines[0], lines[1].split(), len(lines) < 25) == ("<b>$Dab$", ["year", "recruits", "mean", "f"], True)
    assert lines[13].split() == ["2010", f"{110 / fished(1, 0.5, 0.2):.0f}", "0.500"]
    assert "<caption>&lt;b&gt;$Dab$</caption>" in result._repr_html_()


def test_the_examples_load_without_numpy():
    code = "import sys, rpn.fisheries.examples; print({'numpy', 'rich', 'click'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
