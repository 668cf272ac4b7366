"""What students are given of a teacher's lesson."""

import pytest

from rpn.homework import give_aways, without_answers
from rpn.lessons import LessonError, bundled_lessons, read_lesson
from rpn.lessons.parser import parse_lesson

LISTING = """\
title: Twice
model: HP-25
initial-R1: 2  # SECRET 1
R1: k, the factor  # SECRET 2

# SECRET 3

# SECRET 4
top:
RCL 1  # SECRET 5
×
GTO 00
# SECRET 6

test SECRET 7
    4321 R/S  => 8642.00
"""
LESSON = """\
# SECRET 8
title: Doubling # 2
  format: 2  # SECRET 9
listing: twice.rpn  # SECRET 10

page: Start
show: registers  # SECRET 11
One line,
# SECRET 12
and the next.
    3 GTO top R/S  => 6.00  ; SECRET 13
    // SECRET 14

question: A number
Double 4321.
hint: Use the program.
ANSWER:
    4321 R/S  => 8642.00  # SECRET 15

    # SECRET 16
hint: Press R/S.

question: A program
Halve it.
hint: Divide.
check:
    7777 R/S  => 3888.50
answer:
    [PRGM] 2 ÷ GTO 00 [RUN]
page: End
Done.
"""


def lesson_from(folder, text):
    (folder / "twice.rpn").write_text(LISTING, encoding="utf-8")
    (folder / "doubling.lesson").write_text(text, encoding="utf-8")
    return read_lesson(folder / "doubling.lesson")


def test_nothing_secret_is_left_in_the_lesson_or_its_listing(tmp_path):
    given = without_answers(lesson_from(tmp_path, LESSON))
    everything = repr([given, given.source, given.listing.source, given.listing.as_written])
    for secret in ("SECRET", "8642", "7777", "3888", "[PRGM]"):
        assert secret not in everything
    assert given.listing.path is None


def test_the_text_the_hints_and_the_program_stay(tmp_path):
    lesson = lesson_from(tmp_path, LESSON)
    given = without_answers(lesson)
    assert given.title == "Doubling # 2"
    assert [page.title for page in given.pages] == ["Start", "A number", "A program", "End"]
    assert given.pages[0].parts[0] == "One line, and the next."
    assert given.pages[0].key_lines[0].keys == "3 GTO 01 R/S"
    assert given.pages[1].question.hints == ("Use the program.", "Press R/S.")
    assert given.listing.loaded().state == lesson.listing.loaded().state
    assert given.listing.registers[1].text == "k, the factor"


@pytest.mark.parametrize("name", ["own", *bundled_lessons()])
def test_the_source_reads_back_as_the_same_lesson(name, tmp_path):
    lesson = lesson_from(tmp_path, LESSON) if name == "own" else read_lesson(name)
    given = without_answers(lesson)
    assert parse_lesson(given.source, given.name, given.path, is_homework=True) == given
    assert without_answers(given) == given
    assert [page.title for page in given.pages] == [page.title for page in lesson.pages]


def test_answer_is_plain_text_in_a_lesson_of_the_first_format(tmp_path):
    lesson = lesson_from(tmp_path, "title: Old\nmodel: HP-25\npage: One\nanswer: this is prose\n")
    assert without_answers(lesson) == lesson
    assert "no questions" in give_aways(lesson)[0].message


def test_the_teacher_is_told_of_a_page_that_shows_an_answer(tmp_path):
    assert give_aways(lesson_from(tmp_path, LESSON)) == []
    (warning,) = give_aways(lesson_from(tmp_path, LESSON.replace("Done.", "So there were 8,642 fish.")))
    assert warning.cause == "this page shows students 8642, which is a right answer to 'A number'"
    assert LESSON.splitlines()[warning.line - 1] == "page: End"


def test_questions_that_would_be_shown_with_their_answers_are_refused(tmp_path):
    text = "title: T\nmodel: HP-25\npage: P\nText.\nQuestion: Q\nhint: H\nAnswer:\n    2 ln  => 0.69\n"
    with pytest.raises(LessonError, match=r"doubling.lesson:5:1: .* add 'format: 2'"):
        without_answers(lesson_from(tmp_path, text))
    with pytest.raises(LessonError, match=r"doubling.lesson:3:1: for questions, add 'format: 2'"):
        lesson_from(tmp_path, text.replace("page: P\nText.\n", ""))
