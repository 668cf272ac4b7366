from decimal import Decimal
from pathlib import Path

import pytest

from rpn.comparing.cases import cases_of_keys, read_variable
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
    assert (result.exit_code, result.stdout.splitlines()[0]) == (0, "X is the same in 101 cases.")
    old, new = (line.split() for line in result.stdout.splitlines()[-2:])
    assert (old[:5], new[:5]) == (["old.rpn", "HP-25", "2", "3.0", "3"], ["new.rpn", "HP-25", "1", "2.0", "2"])
    assert float(old[5]) > 0


def test_a_difference_gives_the_simplest_input_first():
    result = compare("ENTER ×", "ENTER ABS ×", *RANGE)
    assert result.exit_code == 1
    assert result.stdout.startswith("x = -1: after -1 R/S, old.rpn gives 1 and new.rpn gives -1\n")
    assert "Different in 50 of 101 cases, comparing X." in result.stdout


def test_without_keys_the_old_tests_give_them_and_each_follows_its_own_names():
    old = "R/S\nmain: ENTER ×\ntest\n  {n} GTO main R/S => ?\n  | n |\n  | 3 |\n  | -2 |"
    assert compare(old, "main: x²").stdout.startswith("X is the same in 2 cases.")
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


@pytest.mark.parametrize(
    ("old", "claim", "new", "named", "difference"),
    [
        ("ENTER", "Y = 2", "ABS", "Y", "gives Y = 2 and new.rpn gives Y = 0"),
        ("ENTER", "2.00\n  => y = 2", "ABS", "Y", "gives Y = 2 and new.rpn gives Y = 0"),
        ("STO 1", "R1 = 2", "STO 2", "R1", "gives R1 = 2 and new.rpn gives R1 = 0"),
        ("R1: n\nSTO 1", "n = 2", "R2: n\nSTO 1", "n", "gives n = 2 and new.rpn gives n = 0"),
        ("ABS", "LASTx = 2", "NOP", "LASTx", "gives LASTx = 2 and new.rpn gives LASTx = 0"),
        ("PAUSE", "shown = 2.00", "NOP", "the paused displays", "shown = 2.00 and new.rpn gives shown = nothing"),
    ],
)
def test_what_a_test_names_is_compared_too(old, claim, new, named, difference):
    old = f"{old}\ntest\n  2 R/S => {claim}"
    result = compare(old, new)
    assert (result.exit_code, difference in result.stdout) == (1, True)
    assert f"Different in 1 of 1 case, comparing X and {named}." in result.stdout
    verdict = compare(old, old).stdout.splitlines()[0]
    assert verdict.startswith("X is the same in 1 case, and so ")
    assert verdict.endswith(f" {named} where the tests ask.")


def test_a_register_is_followed_by_its_name():
    assert compare("R1: n\nSTO 1\ntest\n  2 R/S => n = 2", "R2: n\nSTO 2").exit_code == 0


def test_the_verdict_names_the_options():
    verdict = compare("ABS", "ABS", "--keys", "2 R/S", "--all", "--within", "1e-9").stdout.splitlines()[0]
    assert verdict == "The stack and the registers are the same within 1e-9 in 1 case."


def test_within_is_suggested_only_where_it_would_end_the_difference():
    cube, power = "ENTER ENTER × × R/S ABS", "ENTER 3 y^x R/S CHS"  # 8 and 8.000000002, and then with opposite signs
    assert "add --within 1e-9" in compare(cube, power, "--keys", "2 R/S").stderr
    result = compare(cube, power, "--keys", "2 R/S", "--keys", "R/S")
    assert ("gives -8.000000002" in result.stdout, "--within" in result.stderr) == (True, False)


TO_PORT = """\
model: HP-25
ENTER ×
GTO 00
sum: Σ+
test from the top
    GTO 00 3 R/S => 9.00
    f PRGM FIX 4 2 R/S => 4.0000
test from a name
    5 GTO sum R/S => R7 = 5
    RCL 7 => 5.00
test jumps in a table
    4 {go} R/S => {x}
    | go      | x     |
    | GTO 00  | 16.00 |
    | GTO sum | 1.00  |
test half an instruction in a table
    FIX {n} 3 R/S => X = 9
    | n |
    | 1 |
    | 5 |
"""


@pytest.mark.parametrize("model", ["HP-67", "HP-29C"])
def test_a_program_is_the_same_as_its_port_and_not_as_a_spoiled_one(model):
    Path("a.rpn").write_text(TO_PORT, encoding="utf-8")
    port = rpn("port", "a.rpn", "--to", model).stdout
    result = compare(TO_PORT, port)
    assert (result.exit_code, result.stdout.startswith("X is the same in 6 cases, and so is R7")) == (0, True)
    assert "took the keys of new.rpn's test" in result.stderr
    assert compare(TO_PORT, port.replace("\ntest", "\ninitial-R0: 1\ntest", 1), "--all").exit_code == 1


@pytest.mark.parametrize(
    ("new_test", "status"),
    [("test t\n  3 A => ?", 0), ("test t\n  4 A => ?", 2), ("test t\n  3 A ABS => ?", 2), ("test u\n  3 A => ?", 2)],
)
def test_another_models_test_is_used_only_if_it_puts_the_same_problem(new_test, status):
    old = "x²\ntest t\n  GTO 00 3 R/S => 9.00\ntest plain\n  2 R/S => 4.00"
    result = compare(old, f"model: HP-67\nLBL A x² RTN\n{new_test}")
    assert result.exit_code == status
    if status:
        assert "test t cannot be compared: 'GTO 00' does not mean the same on the HP-25 and the HP-67" in result.stderr
        assert result.stdout.startswith("X is the same in 1 case. 1 case could not be compared.")


@pytest.mark.parametrize(
    ("old", "new", "keys"),
    [
        ("x²", "model: HP-67\nx²", "GTO 00"),
        ("x²", "model: HP-67\nx²", "FIX 4"),
        ("x²", "model: HP-67\nx²", "f 9"),
        ("model: HP-67\nx²", "x²", "FIX 4"),
        ("Σ+", "model: HP-29C\nΣ+", "RCL 7"),
        ("model: HP-29C\nx²", "model: HP-67\nx²", "ISZ"),
    ],
)
def test_typed_keys_that_mean_two_things_are_refused(old, new, keys):
    result = compare(old, new, "--keys", f"{keys} 2 R/S")
    assert (result.exit_code, f"'{keys}' does not mean the same" in result.stderr) == (2, True)


def test_a_register_that_the_new_model_lacks_is_not_passed_over():
    result = compare("model: HP-67\nSTO 9\ntest t\n  2 R/S => R9 = 2", "ABS")
    assert (result.exit_code, "the HP-25 has no register R9" in result.stderr) == (2, True)


def values(*ranges, most=30):
    variables = [read_variable(text) for text in ranges]
    keys = " ".join(f"{{{variable.name}}}" for variable in variables)
    return [tuple(map(Decimal, case.presses[0].old_keys.split())) for case in cases_of_keys([keys], variables, most)]


def test_a_few_cases_are_all_tried():
    assert sorted(values("x=1..3", "y=.5,2")) == [(x, y) for x in (1, 2, 3) for y in (Decimal("0.5"), 2)]


def test_many_cases_give_the_ends_and_the_same_sample_each_time():
    sample = values("n=-1000..1e6", "x=0.0..1")
    assert sample == values("n=-1000..1e6", "x=0.0..1")
    assert len(set(sample)) == 30
    assert {(-1000, 0), (-1000, 1), (10**6, 0), (10**6, 1), (0, 0)} <= set(sample)
    assert all(n == int(n) and -1000 <= n <= 10**6 and 0 <= x <= 1 for n, x in sample)
    assert sum(x != int(x) for _, x in sample) > 20
