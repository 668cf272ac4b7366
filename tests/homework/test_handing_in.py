"""The workspace's command `hand_in`."""

import pytest

from rpn.homework import without_answers
from rpn.lessons import read_lesson
from tests.homework.helpers import row_for
from tests.workspace.driving import Browser, User

PROGRAM = "[PRGM] RCL 0 + CHS e^x [RUN]"


@pytest.fixture
def browser(key):
    return Browser(without_answers(read_lesson(key)), homework=True)


def sitting(browser):
    return browser.open(browser.handouts[0])


def reasons(key, browser):
    (content,) = browser.downloads.values()
    return row_for(key, content)["reasons"]


def test_answers_from_two_sittings_are_handed_in_under_a_name(key, browser):
    sitting(browser).type("2 ln").do("check", "next", "next").crash()
    student = sitting(browser).do("next").type(PROGRAM).do("check")
    assert student.view.lesson.onward[0].action == "hand_in"
    student.do("hand_in").answer("  ")
    assert "needs a name" in student.question.message
    student.answer("../Zoë  O'Neil\n")
    assert "mortalité-première-zoë-o-neil.txt" in student.question.message
    assert row_for(key, browser.downloads["mortalité-première-zoë-o-neil.txt"])["name"] == "../Zoë O'Neil"
    assert reasons(key, browser) == [None, None]


def test_a_student_is_told_when_their_program_is_part_of_the_answer(browser):
    student = sitting(browser).type("2 ln").do("check")
    assert student.view.lesson.marking.text == "Answer given: 0.69"
    student.do(("page", "3")).type(PROGRAM).do("check")
    assert student.view.lesson.marking.text == "Answer given: 0.20 and your program"


def test_work_that_was_not_given_is_offered_from_any_page(key, browser):
    student = sitting(browser).type("2 ln").do(("page", "3")).answer("Give it later").type(PROGRAM).do("hand_in")
    assert student.question.message == "At 'Half of e^−Z' you left the calculator showing 0.69, but gave no answer."
    student.answer("Give answer", "Give answer", "Al")
    assert reasons(key, browser) == [None, None]


@pytest.mark.parametrize(("choice", "is_right"), [("Keep my answer", True), ("Change my answer", False)])
def test_an_answer_is_changed_only_with_consent(key, browser, choice, is_right):
    student = sitting(browser).type("2 ln").do("check").type("5 +").do("hand_in")
    assert "showing 5.69. It showed 0.69" in student.question.message
    student.answer(choice, "Hand in anyway", "Al")
    assert (reasons(key, browser)[0] is None) == is_right


def test_unanswered_questions_are_named_and_backing_out_writes_nothing(browser):
    student = sitting(browser).do("hand_in")
    assert student.question.heading == "2 questions of 2 not answered"
    assert student.question.message == "• Half of e^−Z\n• A program"
    student.answer("Cancel").do("hand_in").answer("Hand in anyway").do("cancel")
    assert not student.question
    assert browser.downloads == {}


@pytest.mark.parametrize("start", ["mesnil", "lesson stack"])
def test_only_homework_is_handed_in(start):
    assert User(start).do("hand_in").notices == ["There is no homework here to hand in."]
