"""Taking a lesson, and coming back to it."""

from itertools import permutations
from pathlib import Path

import pytest

from rpn.lessons import bundled_lessons, read_lesson
from tests.workspace.driving import SQUARE, Browser, User

SUMS = """title: Sums
format: 2
model: HP-25

page: First
Add.
    2 ENTER 3 + => 5.00

page: A rest
Nothing to press.

question: Seven
Make seven.
hint: Add 2.
answer:
    2 + => 7.00

question: Cube
Write a program that cubes.
hint: Square, and multiply.
answer:
    [PRGM] ENTER x^2 * [RUN]
check:
    2 R/S => 8.00
    3 R/S => 27.00

page: Last
show: registers
    STO 1 => R1 = 5
"""
SEVEN_STEPS = "[PRGM] 1 + 2 * 3 - ABS"


def sums(text=SUMS):
    Path("sums.lesson").write_text(text, encoding="utf-8")
    return read_lesson("sums.lesson")


@pytest.mark.parametrize("name", bundled_lessons())
def test_a_bundled_lesson_runs_through_with_the_displays_that_it_quotes(name):
    lesson = read_lesson(name)
    user = User(lesson)
    for number, page in enumerate(lesson.pages, 1):
        assert user.view.lesson.page_number == number
        for line in (each for each in page.key_lines if each.keys):
            user.do("next")
            for quoted in (each for each in line.expectations if each.subject == "display"):
                assert user.display.split() == quoted.value.split()
        if page.question:
            assert user.do("next").view.lesson.marking.kind == "wrong"
            assert user.do("reveal reveal next").view.lesson.marking.text == "That is how."
        user.do("next")
    assert (user.view.lesson.onward[0].action, user.question) == ("open_lesson", None)
    for _ in range(150):
        user.do("previous")
    assert (user.view.lesson.page_number, user.view.lesson.back, user.display) == (1, None, "0.00")


def test_the_learner_can_press_the_keys_and_go_back():
    user = User(sums()).click("2 ENTER")
    assert (user.view.calculator.suggested, user.view.lesson.parts[1].keys.result) == ("3", "")
    assert user.click("3 +").view.lesson.parts[1].keys[2:] == ("done", "5.00")
    assert user.do("next").view.lesson.title == "A rest"
    assert (user.do("previous previous").display, user.view.calculator.suggested) == ("0.00", "2")


def test_keys_are_watched_one_at_a_time_and_a_quick_next_is_not_lost():
    user = User(sums()).send("next")
    assert user.display == "2."
    assert (user.send("next").display, user.view.lesson.page_number) == ("5.00", 2)


def test_after_a_wrong_key_next_gets_back_on_track():
    user = User(sums()).click("2 ENTER 9")
    assert (user.view.lesson.marking.kind, user.view.lesson.onward[0].text) == ("wrong", "put it right")
    assert user.do("next").display == "5.00"


def test_any_page_can_be_reached_from_any_other():
    user = User(sums())
    for start, end in permutations(range(1, 6), 2):
        assert user.do(("page", str(start)), ("page", str(end))).view.lesson.page_number == end


def test_a_page_brings_its_panel_beside_it():
    panels = User(sums()).turn_to("Last").view.panels
    assert (panels.current, panels.beside_lesson) == ("lesson", "registers")


def test_no_key_gives_an_answer_away_and_a_hint_comes_first():
    user = User(sums()).turn_to("Seven").do("next next next")
    lesson = user.view.lesson
    assert (lesson.title, lesson.marking.kind, lesson.hints, lesson.worked) == ("Seven", "wrong", (), ())
    assert (len(user.do("reveal").view.lesson.hints), user.view.lesson.worked) == (1, ())
    assert user.do("reveal").view.lesson.worked[0].text == "2 +"


def test_a_right_answer_is_told_at_once_and_the_lesson_goes_on_from_its_own_calculator():
    user = User(sums()).turn_to("Seven").click("1 + 1 +")
    assert user.view.lesson.marking == ("right", "Right.")
    assert (user.do("next").view.lesson.title, user.display) == ("Cube", "5.00")


def test_a_program_is_checked_on_hidden_inputs():
    user = User(sums()).turn_to("Cube").type("[PRGM] ENTER 4 *").do("check")
    assert user.view.lesson.marking.text == "Not yet: given the keys 3 R/S, your program shows 12.00."
    assert user.type("f PRGM ENTER ENTER * *").do("check").view.lesson.marking.kind == "right"


def test_a_second_try_is_not_added_to_the_digits_of_the_first():
    user = User(sums()).turn_to("Seven").click("8").do("check").click("7").do("check")
    assert (user.display, user.view.lesson.marking.kind) == ("7.00", "right")


def test_a_program_that_starts_with_a_digit_is_told_why_it_overflows():
    user = User(sums()).turn_to("Cube").type("[PRGM] 99 y^x").do("check")
    assert "too large. Its first digits join the number" in user.view.lesson.marking.text


def test_an_endless_program_is_marked_in_slices_which_stop_ends():
    user = User(sums()).turn_to("Cube").type("[PRGM] GTO 01").send("check")
    assert user.view.status.doing == "working"
    assert (user.send("stop").view.status.doing, user.view.lesson.marking) == ("PRGM", None)
    assert "does not stop" in user.do("check").view.lesson.marking.text


def test_steps_keyed_at_a_question_are_there_after_rereading_the_page_before():
    user = User(sums()).turn_to("Seven").click("2 +").do("next").type(SEVEN_STEPS)
    assert (user.do("previous").steps, user.question) == ([], None)
    assert len(user.do("next").steps) == 7


def test_the_worked_keys_ask_before_they_replace_the_learners_steps():
    user = User(sums()).turn_to("Cube").type(SEVEN_STEPS).do("reveal reveal next")
    assert len(user.answer("Cancel").steps) == 7
    assert user.do("next").answer("Replace").steps == ["ENTER", "g x²", "×"]


def test_the_lessons_own_keys_ask_before_they_replace_the_learners_steps():
    user = User(sums()).type(SEVEN_STEPS).do("next")
    assert len(user.answer("Cancel").steps) == 7
    assert user.do("next").answer("Drop them").display == "5.00"


def test_reset_keeps_the_lesson_and_the_learners_steps():
    user = User(sums()).turn_to("Cube").type(f"9 STO 2 {SEVEN_STEPS}").do("reset")
    assert (user.view.lesson.title, len(user.steps), user.display) == ("Cube", 7, "5.00")


def test_a_pasted_listing_can_be_the_answer_and_does_not_end_the_lesson_unasked():
    user = User(sums()).turn_to("Cube").do(("paste", "01 ENTER\n02 x^2\n03 *\n"))
    assert user.question.answers == ("Cancel", "Use its steps", "Leave the lesson")
    assert user.answer("Use its steps").do("check").view.lesson.marking.kind == "right"
    assert user.do(("paste", "model: HP-67\nN!\n")).question.answers == ("Cancel", "Leave the lesson")


def test_leaving_asks_first_where_the_lesson_cannot_be_kept():
    user = User(sums()).turn_to("Cube").type(SEVEN_STEPS).do("quit")
    assert (user.question.heading, user.has_quit) == ("Leave the lesson?", False)


@pytest.mark.parametrize("leave", [lambda user: user.do("quit"), User.crash])
def test_a_lesson_is_offered_back_where_it_was_left(disk, leave):
    first = User(sums(), disk).turn_to("Seven").click("2 +").do("next").type(SEVEN_STEPS).do("hint")
    view = first.view
    leave(first)
    second = User(sums(), disk)
    assert "page 4, 'Cube'" in second.question.message
    assert second.answer("Go on").view == view
    assert second.do("quit").farewell.startswith("Your work on the lesson is kept.")
    assert User(sums(), disk).answer("Start again").do("quit").view.lesson.page_number == 1
    assert User(sums(), disk).question is None


def test_backing_out_of_the_offer_loses_nothing(disk):
    User(sums(), disk).turn_to("Cube").do("quit")
    User(sums(), disk).do("quit")
    assert User(sums(), disk).do("cancel").view.lesson.title == "Cube"


def test_a_lesson_is_kept_while_something_else_is_open(disk):
    user = User("lesson stack", disk).turn_to("Registers").do("new").answer("HP-67")
    assert [item.title.endswith("(begun)") for item in user.do("open_lesson").question.items[:2]] == [True, False]
    assert user.answer("bundled:stack", "Go on").view.lesson.title == "Registers"


def test_correcting_a_lessons_text_orphans_no_work(disk):
    User(sums(), disk).turn_to("Seven").click("2 +").do("next").type(SEVEN_STEPS).do("quit")
    corrected = SUMS.replace("page: A rest", "page: New\nMore text.\n    0 + => 5.00\n\npage: A pause")
    user = User(sums(corrected.replace("that cubes", "for x³")), disk).answer("Go on")
    lesson = user.view.lesson
    assert (lesson.title, lesson.page_number, len(user.steps)) == ("Cube", 5, 7)
    assert lesson.contents[3] == ("Seven", "done")


def test_work_on_a_question_that_has_lost_its_title_is_told_of_and_comes_back_with_the_title(disk):
    User(sums(), disk).turn_to("Cube").type(SEVEN_STEPS).turn_to("First").do("quit")
    user = User(sums(SUMS.replace("question: Cube", "question: x³")), disk).answer("Go on")
    assert "no longer asks 'Cube'" in user.notices[0]
    user.do("next quit")
    user = User(sums(), disk).answer("Go on")
    assert (list(user.notices), len(user.turn_to("Cube").steps)) == ([], 7)


def test_a_learner_who_only_followed_the_keys_gets_the_corrected_ones(disk):
    User(sums(), disk).do("next quit")
    corrected = sums(SUMS.replace("2 ENTER 3 + => 5.00", "1 ENTER 4 + => 5.00"))
    assert User(corrected, disk).answer("Go on").view.stack[-1].value == "4"


def test_an_uploaded_lesson_comes_back_after_a_reload():
    browser = Browser()
    first = browser.open().upload("mine.lesson", SUMS.encode()).turn_to("Cube").type(SEVEN_STEPS)
    first.crash()
    assert browser.open().view == first.view


def test_an_uploaded_lesson_can_load_no_file(square):
    lesson = f"title: A\nlisting: {square.absolute()}\npage: B\nText.\n"
    assert "is not among the listings" in Browser().open().upload("a.lesson", lesson.encode()).question.message
    assert square.read_text(encoding="utf-8") == SQUARE


def test_a_lesson_that_is_no_longer_offered_keeps_its_record():
    browser = Browser(sums())
    browser.open().do("open_lesson").answer("handout:sums.lesson").turn_to("Cube").crash()
    without = Browser(records=browser.records)
    user = without.open()
    user.crash()
    assert (user.view.lesson, "not offered here" in user.notices[0]) == (None, True)
    assert without.records["lesson:Sums"] == browser.records["lesson:Sums"]


def test_the_picker_can_be_the_first_question():
    user = User("HP-25", begin={"pick_lesson": True})
    assert [item.title for item in user.question.items] == [read_lesson(name).title for name in bundled_lessons()]


def test_a_handout_has_every_page_and_no_answer():
    handout = User(sums()).view.handout
    assert [page.title for page in handout] == ["First", "A rest", "Seven", "Cube", "Last"]
    assert not any(part.keys for page in handout if page.is_question for part in page.parts)
