import json

import pytest
from click.shell_completion import ShellComplete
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
        "seconds_run": 0.0,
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


@pytest.mark.parametrize(
    ("number", "display"), [("15000000000", "1.5000000 10"), ("0.00000000000125", "1.2500000-12"), ("1,5", "1.50")]
)
def test_a_number_keeps_its_size(number, display):
    assert rpn("keys", f"{number} ENTER").stdout == f"{display}\n"


@pytest.mark.parametrize("number", ["1e100", "1e-100", "1,500"])
def test_a_number_that_cannot_be_keyed_safely_is_refused(number):
    result = rpn("keys", number)
    assert (result.exit_code, number in result.stderr) == (2, True)


def test_an_error_is_told_with_its_step_and_cause_and_leaves_a_card_alone(tmp_path):
    (tmp_path / "a.rpn").write_text("model: HP-67\nLBL A\n1/x\nRTN")
    arguments = ("run", tmp_path / "a.rpn", "--write-card", tmp_path / "a.card", "--keys")
    assert rpn(*arguments, "2 STO 1 A").exit_code == 0
    card, result = (tmp_path / "a.card").read_text(), rpn(*arguments, "0 A", "--json")
    assert json.loads(result.stdout)["fault"] == {
        "message": "Error",
        "step": 2,
        "key": "1/x",
        "cause": "division by zero",
    }
    assert (json.loads(result.stdout)["steps_run"], (tmp_path / "a.card").read_text()) == (2, card)


def test_a_listing_can_come_from_standard_input_and_its_step_names_are_keys():
    text = "model: HP-25\nx^2\nGTO 00\nroot: sqrt"
    assert CliRunner().invoke(main, ["run", "-", "--keys", "9 GTO root R/S"], input=text).stdout == "3.00\n"


def test_the_shell_completes_bundled_names_and_models():
    completion = ShellComplete(main, {}, "rpn", "_RPN_COMPLETE")
    assert "gcd-hp25" in [each.value for each in completion.get_completions(["run"], "gc")]
    assert [each.value for each in completion.get_completions(["run", "--model"], "HP-6")] == ["HP-67"]


COUNTDOWN = "model: HP-25\n1\n-  # one \x1b[1mless\nx!=0\nGTO 01\nR/S\nsin\n"


def test_verbose_gives_the_real_calculators_time(tmp_path):
    (tmp_path / "down.rpn").write_text(COUNTDOWN)
    result = rpn("run", tmp_path / "down.rpn", "--keys", "100 ENTER R/S", "-v")
    assert "400 steps run, which would take a real HP-25 about 22." in result.stderr  # The microcode takes 22.4 s.


def test_a_profile_gives_each_steps_runs_and_seconds(tmp_path):
    (tmp_path / "down.rpn").write_text(COUNTDOWN)
    output = rpn("run", tmp_path / "down.rpn", "--keys", "100 ENTER R/S", "--profile").stdout
    _, *rows, total, display = output.splitlines()
    assert [int(row[17:26]) for row in rows] == [100, 100, 100, 99, 1, 0]
    assert float(rows[3].split()[4]) == pytest.approx(99 * 0.0518, rel=0.01)  # GTO 01 takes 51.8 ms.
    assert total.split()[:2] == ["total", "400"]
    assert float(total.split()[2]) == pytest.approx(22.356, rel=0.01)
    assert "# one" in rows[1]
    assert "\x1b" not in output
    assert display == "0.00"


def test_a_profile_stays_out_of_json_and_is_printed_for_an_endless_loop_too(tmp_path):
    (tmp_path / "down.rpn").write_text(COUNTDOWN)
    result = rpn("run", tmp_path / "down.rpn", "--keys", "2 ENTER R/S", "--profile", "--json")
    assert f"{json.loads(result.stdout)['seconds_run']:.2f}   100%" in result.stderr
    result = rpn("run", tmp_path / "down.rpn", "--keys", ".5 ENTER R/S", "--profile", "--max-steps", "40")
    assert result.stdout.splitlines()[-1].split()[:2] == ["total", "40"]


def test_run_warns_of_two_numbers_that_join():
    assert "'100' and '7' run together" in rpn("run", "gcd-hp25", "--keys", "100 7").stderr
