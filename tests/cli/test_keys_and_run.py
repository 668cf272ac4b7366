import json

import pytest
from click.testing import CliRunner

from rpn.cli import main


def rpn(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


@pytest.mark.parametrize("keys", [["2 ENTER -3 +"], ["2", "ENTER", "-3", "+"], ["-1.0e0"]])
def test_keys_prints_the_display(keys):
    result = rpn("keys", *keys, "ENTER")
    assert (result.exit_code, result.stdout) == (0, "-1.00\n")


def test_json_holds_every_digit_as_strings():
    result = rpn("keys", "2 STO 1 3 y^x PAUSE 1e-12", "--json")
    assert json.loads(result.stdout) == {
        "model": "HP-25",
        "display": "1.       -12",
        "stack": ["1e-12", "8.000000002", "0", "0"],
        "last_x": "3",
        "registers": ["0", "2", "0", "0", "0", "0", "0", "0"],
        "shown": ["8.00"],
        "steps_run": 0,
        "fault": None,
    }


@pytest.mark.parametrize(("keys", "display"), [("0 1/x", "Error"), ("9e99 STO 1 STO + 1", "OF")])
def test_an_error_on_the_display_exits_1(keys, display):
    result = rpn("keys", keys)
    assert (result.exit_code, result.stdout) == (1, f"{display}\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["keys", "N!"], "the HP-25 has no key 'N!'"),
        (["keys", "\x1b[2J"], "\\x1b[2J"),
        (["keys", "1", "--model", "HP-41"], "unknown model"),
        (["keys", "1", "--jsno"], "No such option"),
        (["keys", "[PRGM] GTO 01 [RUN] R/S GTO 01 R/S", "--max-steps", "9"], "still running after 9 steps"),
        (["run", "no-such-listing"], "no-such-listing"),
    ],
)
def test_unusable_input_exits_2_with_its_cause(arguments, message):
    result = rpn(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.fixture
def circle(tmp_path):
    path = tmp_path / "circle.rpn"
    path.write_text("model: HP-25\nR0: radius\nSTO 0\nx^2\npi\n*\nGTO 00\n")
    return path


def test_run_loads_and_presses(circle):
    assert rpn("run", circle, "--keys", "2 R/S").stdout == "12.57\n"


def test_the_trace_has_step_key_stack_and_formula_on_each_line(circle):
    lines = [line.split() for line in rpn("run", circle, "--keys", "2 R/S", "--trace").stdout.splitlines()]
    assert lines[-4:] == [
        ["03", "π", "3.141592654", "4", "0", "0", "π"],
        ["04", "×", "12.56637062", "0", "0", "0", "radius²·π"],
        ["05", "GTO", "00", "12.56637062", "0", "0", "0", "radius²·π"],
        ["12.57"],
    ]


def test_a_trace_leaves_json_alone_on_standard_output(circle):
    result = rpn("run", circle, "--keys", "2 R/S", "--trace", "--json")
    assert json.loads(result.stdout)["display"] == "12.57"
    assert "radius²" in result.stderr


@pytest.mark.parametrize(("saving", "second"), [("W/DATA\n", "20.00\n"), ("", "110.00\n")])
def test_a_card_is_written_at_w_data_or_else_at_the_end(tmp_path, saving, second):
    listing, card = tmp_path / "count.rpn", tmp_path / "count.card"
    listing.write_text(f"model: HP-67\nLBL A\nSTO + 0\n{saving}1\n0\nSTO * 0\nRCL 0\nRTN\n")
    assert rpn("run", listing, "--keys", "1 A", "--write-card", card).stdout == "10.00\n"
    assert rpn("run", listing, "--keys", "1 A", "--read-card", card, "--write-card", card).stdout == second
