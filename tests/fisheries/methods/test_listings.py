"""Each companion listing against its numpy function, on generated inputs."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import Calculator
from rpn.fisheries.driving.procedure import keyed
from rpn.fisheries.methods import plus_group_bias as hiramatsu
from rpn.fisheries.methods.mid_year import mid_year_numbers, seasonal_numbers
from rpn.fisheries.methods.natural_mortality import approximate_survival, fit_line
from rpn.fisheries.methods.plus_group import cohort_stages, plus_group_stages, solve_plus_group
from rpn.fisheries.methods.pope import pope_f, pope_table
from rpn.reading import read_listing
from tests.fisheries.methods.papers import fish, fish_plus_group, percent_error

quick = settings(max_examples=30)
numbers, m, f, alpha = st.floats(500, 1500), st.floats(0.05, 1), st.floats(0.05, 3), st.floats(0.5, 2)
fractions = st.integers(0, 1000).map(lambda thousandths: thousandths / 1000)
read = cache(read_listing)


class Keypad:
    """Calling it presses keys, with each {} replaced by a number, and returns X."""

    def __init__(self, name):
        self.calculator = Calculator.from_listing(read(name))

    def __call__(self, keys, *values):
        self.calculator.press(keys.format(*map(keyed, values)))
        return float(self.calculator.stack[0])

    @property
    def paused(self):
        return [float(display) for display in self.calculator.shown]


def close(expected, **tolerance):
    return pytest.approx(np.asarray(expected).tolist(), **{"rel": 1e-7} | tolerance)


@quick
@given(catches=st.lists(numbers, min_size=2, max_size=6), f=f, m=m)
def test_pope(catches, f, m):
    press = Keypad("pope-hp25")
    n = [press("{} STO 0 {} STO 1 {} GTO 19 R/S", m, f, catches[-1])]
    n += [press("{} R/S", catch) for catch in catches[-2::-1]]
    assert n[::-1] == close(pope_table(np.diag(catches), m, f).diagonal())
    assert press("RCL 1") == close(pope_f(catches[0], n[-2], m), abs=2e-9)


@quick
@given(n=numbers, f=f, m=m)
def test_restrepo_for_an_ordinary_cohort(n, f, m):
    catch, survivors = fish(n, f, m)
    stages = cohort_stages(catch, survivors, m)
    press = Keypad("restrepo-cohort-hp25")
    corrected = press("FIX 9 {} STO 0 {} STO 3 {} R/S", m, survivors, catch)
    assert [*press.paused, corrected] == close(stages[:2])
    assert press("R/S") == close(survivors * np.exp(stages.corrected + m))

    press = Keypad("restrepo-newton-hp25")
    assert press("FIX 9 1e-8 STO 5 {} STO 0 {} STO 1 {} STO 3 {} R/S", m, corrected, survivors, catch) == close(f)
    assert press.paused[:2] == close(stages[2:])
    assert press("R/S") == close(n)


@quick
@given(n_plus=numbers, n_younger=numbers, f=f, m=m, alpha=alpha)
def test_restrepo_for_a_plus_group(n_plus, n_younger, f, m, alpha):
    plus_catch, catch, survivors = fish_plus_group(n_plus, n_younger, f, m, alpha)
    stages = plus_group_stages(plus_catch, catch, survivors, m, alpha)
    press = Keypad("restrepo-plus-hp25")
    corrected = press("FIX 9 {} STO 0 {} STO 2 {} STO 3 {} ENTER {} R/S", m, alpha, survivors, catch, plus_catch)
    assert [*press.paused, corrected] == close(stages[:2])

    press = Keypad("restrepo-hp67")
    root = press("DSP 9 {} ENTER {} ENTER {} A {} ENTER {} B", m, alpha, survivors, catch, plus_catch)
    assert [*press.paused, root][:3] == close(stages[:3])
    assert [root, press("C"), press("D")] == close([f, n_younger, n_plus])
    year_before = solve_plus_group(plus_catch, catch, n_plus, m, alpha)
    assert [press("{} ENTER {} B", catch, plus_catch), press("C"), press("D")] == close(year_before)


@quick
@given(n=numbers, f=f, m=m, t=fractions, season=st.lists(fractions, min_size=12, max_size=12).filter(any))
def test_white(n, f, m, t, season):
    expected = close(mid_year_numbers(n, f, m, t))
    press = Keypad("white-hp25")
    press("{} STO 0 {} STO 1 {} STO 3 {}", m, f, n, t)
    assert [press("R/S") for _ in range(5)] == expected

    press = Keypad("white-hp67")
    press("{} STO 0 {} STO 1 {} STO 3 {} STO 2", m, f, n, t)
    assert [press(key) for key in "ABCDE"] == expected
    assert press(f"f A {'{} R/S ' * 12} f B", *season) == close(seasonal_numbers(n, f, m, t, season))


@quick
@given(z=st.floats(0.05, 5))
def test_grays_error(z):
    error = percent_error(approximate_survival(z), (1 - np.exp(-z)) / z)
    assert Keypad("gray-error-hp25")("{} R/S", z) == close(error, abs=1e-5)


@quick
@given(seed=st.integers(0, 1000), slope=st.sampled_from([-1, 0.5, 1.2]), cells=st.integers(4, 20))
def test_grays_regressions(seed, slope, cells):
    rng = np.random.default_rng(seed)
    x, index = np.linspace(0.1, 1, cells), rng.uniform(1e4, 1e7, cells)
    z = slope * x + rng.normal(0.2, 0.1, cells)
    gm, ordinary = (close(fit_line(x, z, regression), abs=1e-6) for regression in ("gm", "ordinary"))
    hp25, hp67 = Keypad("gray-line-hp25"), Keypad("gray-line-hp67")
    for cell in zip(x, index, index * np.exp(-z), strict=True):
        hp25("{} ENTER {} ENTER {} R/S", *cell)
        hp67("{} ENTER {} ENTER {} A", *cell)
    assert [hp25("GTO 10 R/S"), hp25("R/S")] == gm
    assert [hp25("RCL 1"), hp25("GTO 41 R/S")] == ordinary
    assert [hp67("B RCL 1"), hp67("RCL 0")] == gm
    assert [hp67("C RCL 1"), hp67("RCL 0")] == ordinary


@quick
@given(
    years=st.lists(st.tuples(st.floats(100, 300), st.floats(10, 100)), min_size=1, max_size=4),
    n=numbers,
    m=st.floats(0.1, 0.3),
    alpha=st.floats(0.8, 1.5),
)
def test_hiramatsus_years(years, n, m, alpha):
    hp25, hp67 = Keypad("hiramatsu-year-hp25"), Keypad("hiramatsu-hp67")
    hp25("FIX 9 {} STO 0 {} STO 3", m, n)
    hp67("DSP 9 {} ENTER {} ENTER {} A", m, alpha, n)
    for press, key, ratio_of_f in (hp25, "R/S", 1), (hp67, "B", alpha):
        survivors = n
        for plus_catch, catch in years:
            year = hiramatsu.split_by_catches(plus_catch, catch, survivors, m, ratio_of_f)
            ratio, survivors = hiramatsu.catch_ratio(plus_catch, catch), year.n_plus
            assert press(f"{{}} ENTER {{}} {key}", catch, plus_catch) == close(year.n_plus)
            assert press.paused == close([ratio] if hiramatsu.is_suspect(ratio, m) else [])
            assert press("x↔y") == close(year.n_younger)


@quick
@given(f=f, m=m, error=fractions.map(lambda share: share - 0.5), years=st.integers(0, 30))
def test_hiramatsus_bias(f, m, error, years):
    expected = close(percent_error(hiramatsu.bias_ratio(f, m, error, years), 1), abs=1e-6)
    assert Keypad("hiramatsu-bias-hp25")("{} STO 0 {} STO 1 {} STO 2 {} R/S", m, f, error, years) == expected
    assert Keypad("hiramatsu-hp67")("{} STO 0 {} ENTER {} ENTER {} C", m, f, error, years) == expected


@quick
@given(ratios=st.lists(fractions, min_size=1, max_size=10), n=numbers)
def test_hiramatsus_ages(ratios, n):
    expected = close(n * hiramatsu.implied_ages(ratios), abs=1e-6)
    for name, start, key, older in ("ages-hp25", "STO 3", "R/S", "RCL 3"), ("hp67", "A", "D", "RCL E"):
        press = Keypad(f"hiramatsu-{name}")
        press(f"{{}} {start}", n)
        assert [*(press(f"{{}} {key}", ratio) for ratio in reversed(ratios)), press(older)] == expected
