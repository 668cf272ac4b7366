from decimal import Decimal
from pathlib import Path

import pytest

from rpn.comparing import cases_of_keys, read_variable
from tests.cli.test_keys_and_run import rpn

RANGE = ["--keys", "{x} R/S", "--vary", "x=-50..50"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def compare(old, new, *options):
    for name, steps in (("old.rpn", old), ("new.rpn", new)):
        Path(name).write_text(steps if "model" in steps else f"model: HP-25\n{steps}", encoding="utf-8")
    return rpn("compare", "old.rpn", "new.rpn", *options)


def test_a_shorter_program_is_shown_with_its_steps_and_time():
    result = compare("ENTER ×", "x²", *RANGE)
    assert (result.exit_code, result.stdout.splitlines()[0]) == (0, "The same in 101 cases.")
    old, new = (line.split() for line in result.stdout.splitlines()[-2:])
    assert (old[:5], new[:5]) == (["old.rpn", "HP-25", "2", "3.0", "3"], ["new.rpn", "HP-25", "1", "2.0", "2"])
    assert float(old[5]) > 0


def test_a_difference_gives_the_simplest_input_first():
    result = compare("ENTER ×", "ENTER ABS ×", *RANGE)
    assert result.exit_code == 1
    assert result.stdout.startswith("x = -1: after -1 R/S, old.rpn gives 1 and new.rpn gives -1\n")
    assert "Different in 50 of 101 cases." in result.stdout


def test_without_keys_the_old_tests_give_them_and_each_follows_its_own_names():
    old = "R/S\nmain: ENTER ×\ntest\n  {n} GTO main R/S => ?\n  | n |\n  | 3 |\n  | -2 |"
    assert compare(old, "main: x²").stdout.startswith("The same in 2 cases.")
    assert compare(old, "main: ENTER ABS ×").stdout.startswith("test (n = -2): after -2 GTO main R/S, old.rpn gives 4")


@pytest.mark.parametrize(
    ("old", "new", "options", "difference"),
    [
        ("√x", "ENTER .5 y^x", ["--keys", "-4 R/S"], ""),
        ("1/x", "ABS", ["--keys", "0 R/S"], "gives Error and new.rpn gives 0"),
        ("ENTER ENTER × ×", "ENTER 3 y^x", ["--keys", "2 R/S"], "gives 8 and new.rpn gives 8.000000002"),
        ("ENTER ENTER × ×", "ENTER 3 y^x", ["--keys", "2 R/S", "--within", "1e-9"], ""),
        ("ENTER ENTER × ×", "ENTER 3 y^x", ["--keys", "2 R/S", "--within", "1e-8%"], "gives 8 and"),
        ("STO 1", "STO 2", ["--keys", "2 R/S"], ""),
        ("STO 1", "STO 2", ["--keys", "2 R/S", "--all"], "gives R1 = 2 and new.rpn gives R1 = 0"),
        ("ENTER", "ABS", ["--keys", "2 R/S", "--all"], "gives Y = 2 and new.rpn gives Y = 0"),
        ("ABS R/S CHS", "ABS R/S ABS", ["--keys", "2 R/S", "--keys", "R/S", "--keys", "CLx"], "after R/S, old.rpn"),
        ("ABS", "NOP GTO 01", ["--keys", "2 R/S", "--max-steps", "99"], "new.rpn is still running after 99 steps"),
        ("x²", "model: HP-67\nx²", ["--keys", "2 R/S", "--all"], ""),
    ],
)
def test_what_counts_as_a_difference(old, new, options, difference):
    result = compare(old, new, *options)
    assert result.exit_code == bool(difference)
    assert difference in result.stdout


@pytest.mark.parametrize(
    ("new", "keys", "warning"),
    [("ABS", "2", "is R/S missing"), ("ABS", "2 3 R/S", "is ENTER missing"), ("PAUSE", "2 R/S", "different displays")],
)
def test_a_comparison_that_may_prove_less_than_it_seems_is_warned_of(new, keys, warning):
    assert warning in compare("ABS", new, "--keys", keys).stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "has no tests"),
        (["--vary", "x=1..2"], "--vary needs keys"),
        (["--keys", "{x} R/S"], "add --vary x="),
        (["--keys", "R/S", "--vary", "x=1..2"], "no {x} to vary"),
        (["--keys", "{x} R/S", "--vary", "x=1..", "--vary", "x=1"], "write a range"),
        (["--keys", "{x} R/S", "--vary", "x=1..1e100"], "no calculator holds"),
        (["--keys", "2 FOO"], "cannot take the keys"),
        (["--keys", "R/S", "--within", "-1"], "not a proportion"),
    ],
)
def test_unusable_options_exit_2(options, cause):
    result = compare("+", "+", *options)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def values(*ranges, most=30):
    variables = [read_variable(text) for text in ranges]
    keys = " ".join(f"{{{variable.name}}}" for variable in variables)
    return [tuple(map(Decimal, case.lines[0].split())) for case in cases_of_keys([keys], variables, most)]


def test_a_few_cases_are_all_tried():
    assert sorted(values("x=1..3", "y=.5,2")) == [(x, y) for x in (1, 2, 3) for y in (Decimal("0.5"), 2)]


def test_many_cases_give_the_ends_and_the_same_sample_each_time():
    sample = values("n=-1000..1e6", "x=0.0..1")
    assert sample == values("n=-1000..1e6", "x=0.0..1")
    assert len(set(sample)) == 30
    assert {(-1000, 0), (-1000, 1), (10**6, 0), (10**6, 1), (0, 0)} <= set(sample)
    assert all(n == int(n) and -1000 <= n <= 10**6 and 0 <= x <= 1 for n, x in sample)
    assert sum(x != int(x) for _, x in sample) > 20
