import re

import pytest

from tests.cli.test_keys_and_run import rpn


def test_a_sound_listing_exits_0():
    result = rpn("check", "mesnil")
    assert (result.exit_code, result.stdout) == (0, "mesnil: 72 steps for the HP-25, no mistakes found\n")


@pytest.mark.parametrize(
    ("text", "words"),
    [("GTO 1", "there is no LBL 1"), ("x>=y", "the nearest is x>y"), ("+\n" * 99, "too many steps")],
)
def test_a_mistake_exits_1(tmp_path, text, words):
    (tmp_path / "a.rpn").write_text(text)
    result = rpn("check", tmp_path, "mesnil-hp29c", "--model", "HP-29C")
    assert result.exit_code == 1
    assert words in result.stdout
    assert "no mistakes found" in result.stdout


def test_mistakes_of_flow_are_reported_with_mistakes_of_typing(tmp_path):
    (tmp_path / "a.rpn").write_text("model: HP-67\n01 LBL A\n02 x>=y\n03 +\n04 GSB 1\n05 RTN\n06 +")
    result = rpn("check", tmp_path / "a.rpn")
    assert re.findall(r"a\.rpn:(\d+)", result.stdout) == ["3", "5"]
    assert re.findall(r"a\.rpn:(\d+)", result.stderr) == ["7"]


def test_what_is_no_listing_exits_2(tmp_path):
    assert rpn("check", tmp_path).exit_code == rpn("check", "mesnil", tmp_path / "missing.rpn").exit_code == 2


@pytest.mark.parametrize(
    ("steps", "is_doubtful"),
    [("STO 0 2 3 +", True), ("STO 0\n2\n3\n+", False), ("STO 0\nGTO 0 3\nRCL 0 2 +", False), ("STO 0 23 +", False)],
)
def test_digits_side_by_side_draw_a_warning_that_only_check_gives(tmp_path, steps, is_doubtful):
    path = tmp_path / "a.rpn"
    path.write_text(f"model: HP-25\n{steps}\ntest\n  R/S => Y = 0")
    result = rpn("check", "--strict", path)
    assert (result.exit_code, "is ENTER missing" in result.stderr) == (is_doubtful, is_doubtful)
    assert rpn("check", path).exit_code == rpn("test", "--strict", path).exit_code == 0


def test_a_word_in_a_comment_hides_no_missing_label(tmp_path):
    (tmp_path / "a.rpn").write_text("model: HP-67\n001 LBL A\n002 SQRTT  # label it\n003 +\n004 GSB 1")
    assert "there is no LBL 1" in rpn("check", tmp_path / "a.rpn").stdout


def test_a_program_too_long_for_the_real_calculator_is_noted_without_failing():
    result = rpn("check", "--strict", "mesnil")
    assert (result.exit_code, result.stderr) == (
        0,
        "mesnil: note: 72 steps will not fit a real HP-25, which holds 49\n",
    )
