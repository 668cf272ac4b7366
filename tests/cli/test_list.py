import json
import os
import subprocess
import sys

import pytest

from rpn.listing.keying import keyed_instructions
from rpn.machine import find_model
from rpn.reading import read_listing
from tests.cli.test_keys_and_run import rpn


def test_json_has_the_model_and_each_steps_keycodes():
    listed = json.loads(rpn("list", "mesnil", "--json").stdout)
    assert (listed["model"], len(listed["steps"])) == ("HP-25", 72)
    assert listed["steps"][0] == {"step": 1, "keycodes": "71", "text": "÷"}
    assert listed["steps"][51]["keycodes"] == "23 61 03"


def test_its_output_lists_as_itself(tmp_path):
    (tmp_path / "a.rpn").write_text(text := rpn("list", "mesnil-hp67").stdout, encoding="utf-8")
    assert rpn("list", tmp_path / "a.rpn").stdout == text


def test_with_no_argument_it_shows_the_bundled_listings():
    assert ["mesnil", "HP-25", "72"] in [line.split()[:3] for line in rpn("list").stdout.splitlines()]
    assert {row["model"] for row in json.loads(rpn("list", "--json", "--model", "67").stdout)} == {"HP-67"}


def test_warnings_go_to_standard_error_and_escape_codes_are_spelled_out(tmp_path):
    (tmp_path / "a.txt").write_text("001 21 11 LBL A ; \x1b[31m[red]\n002 24 RTN")
    result = rpn("list", tmp_path / "a.txt")
    assert "001  31 25 11  f LBL A  # \\x1b[31m[red]\n" in result.stdout
    assert "read as numbered steps" in result.stderr


def test_a_bad_listing_exits_2(tmp_path):
    (tmp_path / "a.txt").write_text("SQRTT")
    result = rpn("list", tmp_path / "a.txt", "--model", "HP-25")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "a.txt:1:1: " in result.stderr


@pytest.mark.parametrize(("model", "encoding"), [("HP-25", "ascii"), ("HP-29C", "cp1252"), ("HP-67", "ascii")])
def test_what_a_plain_console_shows_reads_back(tmp_path, model, encoding):
    functions = {each.text[:5]: each for each in find_model(model).instructions.values() if not each.text.isascii()}
    steps = "\n".join(each.name for each in functions.values())
    keys = " ".join(each.keyed_text for each in functions.values())
    (tmp_path / "a.rpn").write_text(f"model: {model}\n{steps}\ntest\n  {keys} => 1 ± 2", encoding="utf-8")
    command = [sys.executable, "-c", "from rpn.cli import main; main()", "list", tmp_path / "a.rpn"]
    shown = subprocess.run(command, env={**os.environ, "PYTHONIOENCODING": encoding}, capture_output=True, check=True)
    (tmp_path / "b.rpn").write_bytes(shown.stdout)
    before, after = read_listing(tmp_path / "a.rpn"), read_listing(tmp_path / "b.rpn")
    assert after.instructions == before.instructions
    assert after.tests[0].lines[0].expectations == before.tests[0].lines[0].expectations
    assert keyed_instructions(after) == keyed_instructions(before)
