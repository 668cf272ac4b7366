"""The order of years and ages, in a file, an array or a DataFrame, never changes a result."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.fisheries import vpa

FORMS = ("wide file", "turned file", "long file", "frame", "turned frame", "long frame", "array", "turned array")
RANGES = {"catches": (10, 900), "m": (0.1, 0.6), "weights": (0.1, 3), "maturity": (0.1, 1)}


@st.composite
def stocks(draw):
    """Tables of catches and rates in which every cell differs, and options that go by the labels."""
    years, ages = range(2001, 2001 + draw(st.integers(3, 5))), range(1, 1 + draw(st.integers(3, 5)))
    random = np.random.default_rng(draw(st.integers(0, 999)))
    tables = {
        name: pd.DataFrame(random.uniform(*ends, (len(years), len(ages))).round(2), years, ages)
        for name, ends in RANGES.items()
    }
    lists = {
        "selectivity": pd.Series(random.uniform(0.2, 1, len(ages)), ages),
        "oldest_f": pd.Series(random.uniform(0.2, 1, len(years)), years),
    }
    options = draw(st.sampled_from([{}, {"plus_age": 3}, {"use_years": (2002, 2003)}, {"use_ages": (2, 3)}]))
    return tables, lists, options | {"terminal_f": 0.5, "fbar": (2, 3)}


def written(table, form, path):
    """The table in one of the forms that `vpa` takes."""
    if form.startswith("turned"):
        table = table.T
    elif form.startswith("long"):
        table = table.rename_axis(index="year", columns="age").stack().reset_index(name="data")
    if form.endswith("file"):
        table.to_csv(path, index=not form.startswith("long"))
        return path
    return table.to_numpy() if form.endswith("array") else table


def assert_same(one, other):
    for name in "years", "ages", "catch", "f", "n":
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name))
    pd.testing.assert_frame_equal(pd.DataFrame(one.summary), pd.DataFrame(other.summary))


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=12)
@given(stock=stocks(), data=st.data())
def test_a_stock_gives_the_same_result_in_any_order(form, stock, data):
    tables, lists, options = stock
    expected = vpa(**tables, **lists, **options)

    def any_order():
        return [data.draw(st.permutations([*labels])) for labels in tables["catches"].axes]

    years, ages = any_order()
    with tempfile.TemporaryDirectory() as folder:
        arguments = {"catches": written(tables["catches"].loc[years, ages], form, Path(folder, "catches.csv"))}
        # A rate that has labels may come in any form and order. One that has none must lie as the catches do.
        can_follow = not form.endswith("file") and not form.startswith("long")
        for name in "m", "weights", "maturity":
            if can_follow and data.draw(st.booleans()):
                arguments[name] = written(tables[name].loc[years, ages], form.replace("frame", "array"), None)
            else:
                own_form = data.draw(st.sampled_from(FORMS[:6]))
                arguments[name] = written(tables[name].loc[tuple(any_order())], own_form, Path(folder, f"{name}.csv"))
        for name, order in ("selectivity", ages), ("oldest_f", years):
            arguments[name] = lists[name][order].tolist() if can_follow else lists[name][::-1]
        if form.endswith("array"):
            arguments |= {"years": years, "ages": ages, "rows": "ages" if form == "turned array" else None}
        assert_same(vpa(**arguments, **options), expected)


@settings(max_examples=20)
@given(st.permutations(range(5)), st.sampled_from(["ages", "years", "series"]))
def test_one_cohort_gives_the_same_result_in_any_order(order, form):
    catch, m = np.array([860, 1071, 269, 69, 25]), np.array([0.6, 0.4, 0.3, 0.25, 0.2])
    if form == "series":
        result = vpa(pd.Series(catch[order], order), m[order], 0.5)
    else:
        result = vpa(catch[order], m[order], 0.5, **{form: np.add(order, 2001 if form == "years" else 1)})
    np.testing.assert_array_equal(result.n, vpa(catch, m, 0.5).n)


def test_a_list_beside_a_file_starts_at_the_youngest_age_and_says_so(tmp_path):
    (tmp_path / "catch.csv").write_text("age,catch\n3,8\n2,25\n1,69\n")
    result = vpa(tmp_path / "catch.csv", [0.4, 0.3, 0.2], 0.5)
    np.testing.assert_array_equal(result.n, vpa([69, 25, 8], [0.4, 0.3, 0.2], 0.5).n)
    assert "The list for --m is taken to start at the youngest age" in result.notes[1]
