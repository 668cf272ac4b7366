"""`rpn`, `rpn tui` and `rpn learn`, as far as the first frame."""

import subprocess
import sys

import pytest
from click.testing import CliRunner

from rpn.cli import learn, main
from tests.tui.driving import piloted
from tui.app import KeypadApp


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Runs a command with these keys in place of a terminal, and gives the view with which it ends."""
    monkeypatch.setattr("rpn.cli.tui.has_terminal", lambda: True)
    monkeypatch.setattr(learn, "has_terminal", lambda: True)
    monkeypatch.setattr("rpn.cli.tui._state_folder", lambda: tmp_path / "state")
    monkeypatch.setattr("rpn.cli.tui._collect_only_new_garbage", lambda: None)

    def run(arguments, keys=""):
        views = []

        @piloted
        async def play(app):
            async with app.run_test() as pilot:
                await pilot.press(*keys.split())
                views.append(app.workspace.view())

        monkeypatch.setattr(KeypadApp, "run", play)
        result = CliRunner().invoke(main, arguments.split(), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return views[0]

    return run


def steps(view):
    return [row.text for row in view.program if not row.is_empty]


@pytest.mark.parametrize(("arguments", "model"), [("", "HP-25"), ("--model HP-67", "HP-67")])
def test_blank_is_an_empty_calculator_of_the_model(start, arguments, model):
    view = start(f"tui --blank {arguments}")
    assert (view.keyboard.model, steps(view), view.example, view.calculator.display) == (model, [], None, "0.00")


def test_blank_does_not_bring_back_an_hp29cs_program(start):
    kept = steps(start("tui factors-hp29c", "7 s 1"))
    assert steps(start("tui --blank --model HP-29C")) == []
    assert steps(start("tui --model HP-29C")) == kept != []


def test_blank_is_refused_with_a_listing():
    result = CliRunner().invoke(main, ["tui", "--blank", "mesnil"])
    assert (result.exit_code, "takes no LISTING" in result.output) == (2, True)


def test_a_name_that_is_not_there_yet_is_a_blank_calculator_that_saves_to_it(start, tmp_path):
    start("tui new --model HP-67", "p 7 p ctrl+s")
    assert "HP-67" in (tmp_path / "new.rpn").read_text()


def test_learn_starts_on_the_list_of_lessons(start):
    assert start("learn", "down enter").status.title == "A first program"


def test_learn_prints_the_list_where_there_is_no_terminal():
    assert "1  stack          The stack" in CliRunner().invoke(main, ["learn"]).output


@pytest.mark.parametrize("arguments", [["tui"], ["learn", "stack"]])
def test_without_a_terminal_the_keypad_says_so(arguments):
    result = CliRunner().invoke(main, arguments)
    assert (result.exit_code, "needs a terminal" in result.output) == (2, True)


def test_slow_imports_wait_until_after_the_first_frame():
    code = "import sys, rpn.cli.tui, tui.app; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "tui.screen" in imported
    assert not {"numpy", "lark", "filelock", "tui.dialogs"} & set(imported)
