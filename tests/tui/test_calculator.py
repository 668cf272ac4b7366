import pytest

from rpn.listing import Listing
from rpn.machine import MODEL_NAMES, find_model
from tests.tui.driving import LARGE, SMALL, keypad, piloted
from tui.actions import ACTIONS, KEYBOARD
from tui.calculator.figures import thin_figures
from tui.calculator.key import KeyButton
from tui.command_line import completion


def empty(model):
    return Listing(find_model(model))


@piloted
async def test_digits_enter_and_signs_work_from_the_first_moment():
    async with keypad() as user:
        await user.press("1 2 enter 3 plus 4 asterisk 5 minus 2 slash")
        assert "X 27.50" in user.screen
        await user.press("2 ctrl+j 3 plus")  # typed while the app was still starting
        assert user.display == "5.00"


@piloted
async def test_keys_that_arrive_together_are_all_pressed_in_order():
    async with keypad(empty("HP-25")) as user:
        await user.press("7 7 7 enter colon l n enter 2 enter escape asterisk")
        assert user.display == "13.31"
        await user.press("question_mark q m right enter ctrl+o g c d enter 1 2 enter 8 space")
        assert (user.session.document.name, user.display) == ("gcd-hp25", "4.00")


@piloted
async def test_quick_clicks_all_count_and_the_key_lights(monkeypatch):
    monkeypatch.setattr("tui.calculator.key.LIT_SECONDS", 1000)
    async with keypad(empty("HP-25")) as user:
        await user.pilot.click("#key-07", times=3)
        assert user.display == "777."
        assert [button.key.face for button in user.app.screen.query(KeyButton) if button.lit] == ["7"]


@pytest.mark.parametrize("model", MODEL_NAMES)
@piloted
async def test_every_key_works_by_mouse_and_from_the_keyboard(model):
    async with keypad(empty(model)) as user:
        pressed = []
        user.session.press = pressed.append
        faces = list(user.session.model.keys)
        await user.click(" ".join(faces))
        await user.press(" ".join(KEYBOARD[face].partition(",")[0] for face in faces))
        assert pressed == faces * 2


def test_no_key_of_the_computer_has_two_meanings():
    keys = ",".join([*KEYBOARD.values(), *(action.keys for action in ACTIONS.values())]).split(",")
    assert len(keys) == len(set(keys))


@piloted
async def test_a_function_with_no_key_of_its_own_is_pressed_with_its_shift():
    async with keypad(empty("HP-67")) as user:
        await user.press("1 enter 2 x")
        assert user.state.stack[:2] == (1, 2)


@pytest.mark.parametrize("size", [SMALL, LARGE])
@pytest.mark.parametrize("model", MODEL_NAMES)
@piloted
async def test_every_legend_is_on_the_screen_whole(model, size):
    async with keypad(empty(model), size) as user:
        table = user.session.model
        for button in user.app.screen.query(KeyButton):
            rows = button.render().split("\n")
            assert max(row.cell_length for row in rows) <= button.size.width
            assert button.region.bottom < size[1]
            drawn = "".join(row.plain for row in rows).replace(" ", "")
            for shift in ("", *table.shifts):
                assert table.legend(button.key, shift).replace(" ", "") in drawn
        assert "q Quit" in user.screen


@piloted
async def test_a_pending_prefix_highlights_its_own_legends():
    async with keypad(empty("HP-25")) as user:
        for shift, legend in (("f", "ln"), ("g", "eˣ")):
            await user.press(shift)
            drawn = user.app.screen.query_one("#key-07").render()
            assert [drawn.plain[span.start : span.end] for span in drawn.spans if "bold" in str(span.style)] == [legend]


@piloted
async def test_the_switch_shows_keycodes_and_x_stays_in_view():
    async with keypad("model: HP-25\n01 x^2\n") as user:
        await user.press("4 2")
        await user.pilot.click("ModeSwitch")
        await user.press("right")
        assert user.display.split() == ["01", "15", "02"]
        assert "X 42.00" in user.screen


@pytest.mark.parametrize("lit", ["-1.234567891-12", " 224    35 71 02", " Error", "-1234567890.", " Crd"])
def test_the_longest_displays_fit_the_window(lit):
    assert all(len(row) <= 39 for row in thin_figures(lit, 39))


def test_figures_are_drawn_in_seven_segments():
    assert thin_figures("-4.2", 39) == ["  ╻ ╻ ╺━┓", "╺╸┗━┫ ┏━┛", "    ╹▪┗━╸"]


@piloted
async def test_the_command_line_completes_remembers_and_refuses():
    async with keypad(empty("HP-25")) as user:
        await user.press("colon 1 6 space s q tab enter")
        assert user.display == "4.00"
        await user.press("up home 8 enter")
        assert user.display == "28.57"
        await user.write("2 [/] sinn")
        assert user.display == "28.57"
        assert "has no key '[/]'" in user.notices[-1]
        assert user.app.focused.value == ""
        await user.press("up")
        assert user.app.focused.value == "2 [/] sinn"


@piloted
async def test_every_line_of_a_paste_goes_to_the_command_line_as_text():
    async with keypad(empty("HP-25")) as user:
        await user.paste("2 ENTER\n3")
        await user.press("escape")
        await user.paste("+\t4")
        await user.paste(" *\r\n1 -\r\n")
        await user.press("enter")
        assert user.display == "19.00"
        await user.paste("\x1b[2J")
        await user.paste("1 " * 5000)
        assert user.app.focused.value == "\\x1b[2J"
        assert user.notices == ["Nothing was pasted: a line holds at most 10,000 characters."]


@piloted
async def test_a_terminal_that_is_too_small_is_told_so_and_still_calculates():
    async with keypad(size=(60, 18)) as user:
        assert "Enlarge the terminal to 80×24" in user.screen
        await user.pilot.resize_terminal(10, 3)
        await user.press("n n tab tab 2 enter 3 plus")
        await user.pilot.resize_terminal(*SMALL)
        await user.settle()
        assert "X 5.00" in user.screen
        assert "Enlarge" not in user.screen


@pytest.mark.parametrize(
    ("typed", "completed"), [("2 EN", "2 ENG"), ("pa", "pause"), ("[P", "[PRGM]"), ("12", None), ("sin", None)]
)
def test_completion_offers_the_shortest_name(typed, completed):
    assert completion(typed, find_model("HP-25")) == completed
