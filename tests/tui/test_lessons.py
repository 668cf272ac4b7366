from pathlib import Path

import pytest
from click.testing import CliRunner

from rpn.cli import main
from rpn.lessons import bundled_lessons, read_lesson
from rpn.listing.structure import KeyLine
from tests.tui.driving import LARGE, SMALL, keypad, piloted
from tui.panels.lesson import LessonControls

LESSON = """title: Sums
summary: Two of them.
model: HP-25

page: First [b]

Add.

    2 ENTER 3 + => 5.00

page: A rest

Nothing to press.

page: Second
show: registers

    STO 1 => R1 = 5
    [PRGM] x^2 [RUN]
"""


@pytest.fixture
def lesson():
    Path("sums.lesson").write_text(LESSON, encoding="utf-8")
    return read_lesson("sums.lesson")


async def assert_page_is_whole(user):
    await user.settle()
    assert not user.app.screen.query_one("#lesson").max_scroll_y, (
        f"page {user.session.guide.page_number + 1} is cut off"
    )


@pytest.mark.parametrize("name", bundled_lessons())
@piloted
async def test_a_bundled_lesson_runs_through_with_the_displays_that_it_quotes(name):
    lesson = read_lesson(name)
    async with keypad(lesson) as user:
        guide = user.session.guide
        for number, page in enumerate(lesson.pages):
            assert guide.page_number == number
            await assert_page_is_whole(user)
            for line in (part for part in page.parts if isinstance(part, KeyLine) and part.keys):
                guide.forward()
                while user.session.controller.busy:
                    user.session.controller.hurry()
                for quoted in (each for each in line.expectations if each.subject == "display"):
                    assert user.display.split() == quoted.value.split()
            if page.question:
                guide.forward()
                assert (guide.page_number, guide.page_done) == (number, False)
                for request in (guide.hint, guide.hint, guide.reveal):
                    request()
                    await assert_page_is_whole(user)
                guide.forward()
                while user.session.controller.busy:
                    user.session.controller.hurry()
            assert guide.page_done
            await assert_page_is_whole(user)
            assert (
                user.app.screen.query_one(LessonControls).draw().plain.endswith(f"{number + 1} of {len(lesson.pages)}")
            )
            guide.forward()
        assert guide.finished
        assert not user.session.unsaved
        while guide.page_number or user.session.debugger.presses:
            guide.back()
        assert user.state == lesson.listing.loaded().state


@piloted
async def test_a_long_page_is_whole_in_a_wide_but_short_terminal_and_keys_can_be_typed():
    async with keypad(read_lesson("stack"), (120, 30)) as user:
        await assert_page_is_whole(user)
        await user.pilot.resize_terminal(*SMALL)
        await user.paste("42 ENTER")
        assert ": 42 ENTER" in user.screen


@piloted
async def test_the_learner_can_press_the_keys_and_go_back(lesson):
    async with keypad(lesson) as user:
        assert "First [b]" in user.screen
        await user.press("2 enter")
        assert user.session.guide.next_key == "3"
        await user.press("3 plus")
        assert "✓ 2 ENTER 3 +" in user.screen
        await user.press("n")
        assert "Nothing to press." in user.screen
        await user.press("N N")
        assert (user.display, user.session.guide.next_key) == ("0.00", "2")


@piloted
async def test_keys_are_watched_one_at_a_time_and_a_quick_next_is_not_lost(lesson, monkeypatch):
    monkeypatch.setattr("tui.guide.KEY_SECONDS", 1000)
    async with keypad(lesson) as user:
        await user.press("n")
        assert user.display == "2."
        await user.press("n")
        assert (user.display, user.session.guide.page_number) == ("5.00", 1)


@piloted
async def test_after_a_wrong_key_next_gets_back_on_track(lesson):
    async with keypad(lesson) as user:
        await user.press("2 enter 9")
        assert "get back" in user.screen
        await user.press("n")
        assert user.display == "5.00"


@piloted
async def test_a_page_brings_its_panel_forward(lesson):
    async with keypad(lesson, LARGE) as user:
        await user.press("n n n n z")
        assert "* R1 5" in user.screen


@piloted
async def test_lessons_open_from_within_the_keypad():
    async with keypad() as user:
        await user.press("l down enter")
        assert user.session.guide.title == read_lesson("2").title


def test_learn_lists_the_lessons():
    listed = CliRunner().invoke(main, ["learn"]).stdout
    assert all(f"{name} " in listed and read_lesson(name).title in listed for name in bundled_lessons())


@pytest.mark.parametrize("arguments", ["tui", "tui mesnil-hp67", "tui --model 29c", "learn stack"])
def test_without_a_terminal_the_keypad_says_so(arguments):
    result = CliRunner().invoke(main, arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert "needs a terminal" in result.stderr


async def go_to_question(user, title):
    guide = user.session.lesson
    while guide.page.title != title:
        guide.reveal()
        guide.forward()
    await user.settle()


@piloted
async def test_no_key_gives_an_answer_away_and_a_hint_comes_first():
    async with keypad(read_lesson("stack")) as user:
        await go_to_question(user, "Your turn")
        await user.press("5 n n n equals_sign")
        assert ("Your turn" in user.screen, "✗ Not yet" in user.screen, "Hint" in user.screen) == (True, True, False)
        await user.press("W")
        assert ("Hint: Square" in user.screen, "12 x²" in user.screen) == (True, False)
        await user.press("W")
        assert "12 x²" in user.screen


@piloted
async def test_a_right_answer_is_told_at_once_and_the_lesson_goes_on_from_its_own_calculator():
    async with keypad(read_lesson("stack")) as user:
        await go_to_question(user, "Your first sum")
        await user.press("1 7 enter 5 minus 7 asterisk 4 slash")
        assert "✓ Right." in user.screen
        await user.press("n")
        assert (user.session.lesson.page.title, user.display) == ("Four levels", "25.00")


@piloted
async def test_a_program_is_checked_on_hidden_inputs():
    async with keypad(read_lesson("first-program")) as user:
        await go_to_question(user, "A program of your own")
        await user.press("p f c p equals_sign")
        assert "after 25 R/S" in user.screen
        await user.type("[PRGM] ENTER x^2 * 1 %")
        await user.press("equals_sign")
        assert "✓ Right." in user.screen


@piloted
async def test_a_page_names_the_computers_keys_and_shows_a_result_only_once_it_is_pressed():
    async with keypad(read_lesson("stack")) as user:
        await go_to_question(user, "Moving things about")
        assert ("v for R↓" in user.screen, "T = 3" in user.screen) == (True, False)


@pytest.mark.parametrize("size", [SMALL, LARGE])
@piloted
async def test_the_text_is_beside_its_picture_in_which_two_runs_converge(size):
    async with keypad(read_lesson("fading-errors"), size) as user:
        await go_to_question(user, "How close?")
        for shown in ("Divide the second answer", "6 22.248 13.738 0.62", "0 4389.7 4359.6 0.99"):
            assert shown in user.screen


@piloted
async def test_the_keys_can_be_had_back_from_under_a_picture():
    async with keypad(read_lesson("table-1")) as user:
        await go_to_question(user, "Newton's method")
        assert ("F − f/f′" in user.screen, "true root" in user.screen, "CLx" in user.screen) == (True, True, False)
        await user.press("K")
        assert "CLx" in user.screen


@piloted
async def test_the_picker_can_be_the_first_screen():
    async with keypad(pick_lesson=True) as user:
        await user.press("enter")
        assert user.session.lesson.title == "The stack"
