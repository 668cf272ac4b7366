"""Keys, clicks and pastes reach the workspace, all of them and in order."""

import random
from pathlib import Path

import pytest

from rpn.machine import MODEL_NAMES
from rpn.workspace.actions import ACTIONS, KEYBOARD
from rpn.workspace.disk_storage import DiskStorage
from tests.tui.driving import ENDLESS, LARGE, SMALL, click_events, key_events, keypad, piloted


def record_commands(user):
    sent = []
    user.app.workspace.send = lambda *command: sent.append(command)
    return sent


@piloted
async def test_a_newcomers_first_keys_find_r():
    async with keypad() as user:
        await user.press("n right right right")
        assert "0.8899223708 r" in user.screen


@pytest.mark.parametrize("size", [SMALL, LARGE])
@pytest.mark.parametrize("model", MODEL_NAMES)
@piloted
async def test_every_key_works_by_mouse_and_from_the_keyboard(model, size):
    async with keypad(model, size) as user:
        sent, places = record_commands(user), user.places_of_keys()
        faces = [key.face for row in user.view.keyboard.rows for key in row]
        await user.send(*click_events(*(places[face][end] for end in (0, -1) for face in faces)))
        await user.press(" ".join(KEYBOARD[face][0] for face in faces))
        assert sent == [("key", face) for face in faces * 3]


@piloted
async def test_every_action_of_the_workspace_has_its_key_and_is_in_the_palette():
    async with keypad() as user:
        sent = record_commands(user)
        actions = [action for action in ACTIONS.values() if not action.is_screens]
        await user.press(" ".join(action.keys[0] for action in actions))
        assert sent == [(action.name,) for action in actions]
        titles = {command.title for command in user.app.get_system_commands(user.app.screen)}
        assert titles >= {action.label for action in ACTIONS.values()}


@piloted
async def test_clicks_that_arrive_together_are_pressed_in_order():
    async with keypad("HP-25") as user:
        places = user.places_of_keys()
        for keys, display in (("2 5 ENTER 2 *", "50.00"), ("1 0 0 1", "1001."), ("CLX 7 7 7", "777.")):
            await user.send(*click_events(*(places[face][0] for face in keys.split())))
            assert user.display == display


@piloted
async def test_a_mixture_of_keys_and_clicks_keeps_its_order():
    chance = random.Random(1)
    presses = [(chance.choice([*"0123456789+*fg", "ENTER", "STO"]), chance.random() < 0.5) for _ in range(200)]
    async with keypad("HP-25") as user:
        sent, places = record_commands(user), user.places_of_keys()
        events = (
            click_events(places[face][0]) if is_clicked else key_events(KEYBOARD[face][0])
            for face, is_clicked in presses
        )
        await user.send(*(event for each in events for event in each))
        assert sent == [("key", face) for face, _ in presses]


@piloted
async def test_keys_that_arrive_together_reach_the_dialogs_that_they_open():
    async with keypad("HP-25") as user:
        await user.press("7 7 7 ctrl+j : l n enter 2 enter escape *")
        assert user.display == "13.31"
        await user.press("? q m right enter ctrl+o g c d enter 1 2 enter 8 space")
        assert (user.view.status.name, user.display) == ("gcd-hp25", "4.00")


@piloted
async def test_clicks_work_the_switch_the_offers_the_tabs_and_the_program():
    async with keypad() as user:
        await user.click_on("presses the keys")
        await user.wait()
        assert "N = 22.25 million" in user.screen
        await user.click_on("Prgm")
        await user.click_on("STO 2")
        assert (user.view.marks.cursor, user.view.marks.breakpoints) == (2, set())
        await user.click_on("01 ÷")
        assert "●▶01" in user.screen
        await user.click_on("RUN")
        assert user.view.calculator.is_editing
        assert "X 22.25" in user.screen


@pytest.mark.parametrize("way_out", ["button", "corner"])
@piloted
async def test_every_dialog_can_be_closed_by_mouse(way_out):
    async with keypad("HP-25") as user:
        await user.press("p 7 p")
        for key, button in {"?": "Close", "T": "Close"}.items() | {(key, "Cancel") for key in "lSq"}:
            await user.press(key)
            assert not user.is_at_keypad
            await user.click_on(button if way_out == "button" else "✕")
            assert user.is_at_keypad
            assert user.app.workspace.is_settled


@piloted
async def test_every_dialog_can_be_confirmed_by_mouse():
    async with keypad("HP-25") as user:
        await user.press("p 7 p")
        await user.click_on("Lessons")
        await user.click_on("first-program")
        await user.click_on("Save  ")
        await user.click_on("OK")
        await user.wait()
        assert "7" in Path("program.rpn").read_text().split()
        assert user.view.status.title == "A first program"
        await user.press("ctrl+o p r o g r a m")
        await user.click_on("Open  ")
        assert user.view.status.name == "program.rpn"
        await user.click_on("Quit")
        assert user.app.return_code == 0


@piloted
async def test_the_picker_goes_into_folders_and_takes_a_path():
    Path("work").mkdir()
    Path("work/square.rpn").write_text("model: HP-25\n01 x^2\n")
    Path("work/root.rpn").write_text("model: HP-25\n01 sqrt\n")
    async with keypad("HP-25") as user:
        await user.press("ctrl+o w o r k / enter down enter 9 space")
        assert user.display == "81.00"
        await user.press("ctrl+o")
        await user.paste("work/root")
        await user.paste(".rpn")
        await user.press("enter 9 space")
        assert user.display == "3.00"


@piloted
async def test_a_question_at_the_start_is_asked_and_answered(tmp_path):
    async with keypad("lesson stack", storage=DiskStorage(tmp_path / "state")) as user:
        await user.press("n " * 6)
        page = user.view.lesson.page_number
    async with keypad("lesson stack", storage=DiskStorage(tmp_path / "state")) as user:
        assert "Go on with this lesson?" in user.screen
        await user.press("enter")
        assert page > 1
        assert f"{page} of " in user.screen


@piloted
async def test_the_palette_carries_out_an_action_that_asks_a_question():
    async with keypad("HP-25") as user:
        await user.press("ctrl+p l e s s o n s")
        while "Open a lesson (l)" not in user.screen:
            await user.pilot.pause(0.05)
        await user.press("enter")
        while "first-program" not in user.screen:
            await user.pilot.pause(0.05)
        await user.press("enter")
        assert user.view.status.title == "The stack"


@piloted
async def test_the_key_under_the_mouse_is_explained_on_the_bottom_line_and_nothing_is_covered():
    async with keypad("HP-25") as user:
        before = user.rows
        await user.point_at(user.place_of("x↔y"))
        assert user.rows[:-1] == before[:-1]
        assert user.rows[-1].split()[-2:] == ["Type", "x"]
        await user.point_at(user.place_of("sin⁻¹"))
        assert user.rows[-1].split()[-3:] == ["Type", "g", "4"]
        await user.point_at((70, 10))
        assert user.rows == before


@piloted
async def test_x_is_copied_with_all_its_digits():
    async with keypad("HP-25") as user:
        await user.press("2 enter 3 / y")
        assert user.app.clipboard == "0.6666666667"
        assert "Copied 0.6666666667" in user.screen
        await user.wait(7)
        assert "Copied" not in user.screen


@piloted
async def test_the_command_line_completes_remembers_and_refuses():
    async with keypad("HP-25") as user:
        await user.press(": 1 6 space s q tab enter")
        assert user.display == "4.00"
        await user.press("up home 8 enter")
        assert user.display == "28.57"
        await user.paste("2 [/] sinn")
        await user.press("enter up")
        assert user.display == "28.57"
        assert "has no key '[/]'" in user.text_of("notices")
        assert user.rows[-1].strip() == "2 [/] sinn"
        await user.send(*click_events(user.places_of_keys()["7"][0]), *key_events("8"))
        assert user.display == "78."
        assert "q Quit" in user.rows[-1]


@piloted
async def test_a_paste_is_taken_whole_and_as_text():
    async with keypad("HP-25") as user:
        await user.paste("2 ENTER\n3\t+")
        await user.press("enter :")
        assert user.display == "5.00"
        await user.paste("\x1b[2J")
        await user.paste("1 " * 5000)
        assert user.rows[-1].strip() == "\\x1b[2J"
        await user.paste(ENDLESS)
        assert "02 STO + 0" in user.screen
        assert not user.app.focused
