"""The homework that comes with rpn, against a calculation that shares nothing with the calculator."""

from math import exp, expm1

import pytest

from rpn.homework import give_aways, without_answers
from rpn.lessons import bundled_lessons, read_lesson
from rpn.lessons.sources import bundled_homework
from rpn.workspace.disk_storage import DiskStorage
from tests.homework.helpers import row_for
from tests.lessons.test_bundled import rebuilt
from tests.workspace.driving import Browser

CATCHES = [42, 96, 235, 510]


def catch(n, f, m):
    return n * f / (f + m) * -expm1(-f - m)


def pope(survivors, caught, m):
    return survivors * exp(m) + caught * exp(m / 2)


def test_the_answers_are_true():
    fs, ns = rebuilt(CATCHES, 0.6)
    true = [
        *(5000 * exp(-0.65), catch(5000, 0.45, 0.2), ns[0], fs[1], ns[3]),
        *(rebuilt(CATCHES, 0.3)[1][3], rebuilt(CATCHES, 0.6, 0.3)[1][3]),
        *(catch(7400, 0.35, 0.2), catch(260, 1.1, 0.15), pope(830, 410, 0.2), pope(57, 9, 0.45)),
    ]
    questions = [page.question for page in read_lesson("cod").pages if page.question]
    claims = [line.expectations[0] for each in questions for line in each.checks or each.answer[-1:]]
    for claim, value in zip(claims, true, strict=True):
        assert float(claim.value) == pytest.approx(value, abs=float(claim.tolerance.amount) / 2)


def test_the_examples_in_the_text_are_true():
    text = " ".join(read_lesson("cod").source)
    assert f"1000 into about {catch(1000, 0.6, 0.2):.0f}." in text
    assert f"100 ENTER 50 should give about {pope(100, 50, 0.2):.1f}." in text


def test_it_is_offered_nowhere_and_gives_nothing_away():
    assert list(bundled_homework()) == ["cod"]
    assert [item.name for item in DiskStorage().lessons()] == list(bundled_lessons())
    assert "cod" not in bundled_lessons()
    assert give_aways(read_lesson("cod")) == []


def test_a_student_who_presses_the_worked_keys_gets_full_marks(tmp_path):
    lesson = read_lesson("cod")
    browser = Browser(without_answers(lesson), homework=True)
    student = browser.open(browser.handouts[0])
    for page in lesson.pages:
        student.do(*["next"] * len(page.key_lines))
        if page.question:
            student.type(" ".join(line.keys for line in page.question.answer)).do("check")
        student.do("next")
    student.do("hand_in").answer("Al")
    (content,) = browser.downloads.values()
    assert len(content) < 10_000
    (tmp_path / "cod.lesson").write_bytes(lesson.path.read_bytes())
    row = row_for(tmp_path / "cod.lesson", content)
    assert (row["score"], row["out_of"]) == (9, 9)
