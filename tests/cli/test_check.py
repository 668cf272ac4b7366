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
