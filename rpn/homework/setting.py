"""Making a teacher's lesson fit to give to students, who can read everything that reaches their browsers."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from rpn.lessons import Lesson, LessonError, Page, Question
from rpn.lessons.parser import FIELDS_WITH_COMMENTS, QUESTION_AS_TEXT, field_of, parse_lesson, question_taken_as_text
from rpn.listing import Problem
from rpn.listing.problems import note
from rpn.listing.sources import split_comment
from rpn.listing.structure import KeyLine
from rpn.listing.values import as_number
from rpn.machine import Machine, Model
from rpn.testing.runner import unmet
from rpn.text import quoted

_NUMBER = re.compile(r"(?<![\w.])[-−]?(?:[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?|\.[0-9]+)")
_TELLING_DIGITS = 3  # A number with fewer significant digits often matches an answer by chance.


def without_answers(lesson: Lesson) -> Lesson:
    """The lesson with no worked answers, hidden checks or comments, in its pages or in its `source`. Hints stay.

    A listing of the teacher's own loses its tests and comments too, so give students the result's `listing`, and not
    the file. Reading the result's `source` with `is_homework=True` gives the same lesson.
    """
    has_questions = any(page.question for page in lesson.pages)
    if not has_questions and (number := question_taken_as_text(lesson.source)):
        raise LessonError(str(Problem(lesson.name, number, 1, QUESTION_AS_TEXT)))
    lines = tuple(_lines_for_students(lesson.source, has_questions=has_questions))
    return parse_lesson(lines, lesson.name, lesson.path, lambda _name, _model: lesson.listing, is_homework=True)


def _lines_for_students(lines: Sequence[str], *, has_questions: bool) -> Iterator[str]:
    """A lesson's lines without the secret ones. They leave no gap, whose length would hint at that of an answer."""
    is_secret = False
    for line in lines:
        key, _ = field_of(line, has_questions=has_questions)
        if key in ("answer", "check", "hint", "page", "question"):
            if key in ("answer", "check") and not is_secret:
                yield ""
            is_secret = key in ("answer", "check")
        if is_secret or line.lstrip().startswith("#"):
            continue
        if not line.strip():
            yield ""
        elif line[0].isspace() and not field_of(line.strip())[0]:
            # A line of keys that holds only a comment keeps its mark, since it may be all that its page has.
            yield split_comment(line)[0].rstrip() or "    ;"
        elif field_of(line.strip())[0] in FIELDS_WITH_COMMENTS:
            yield re.split(r"\s#", line)[0].rstrip()
        else:
            yield line


def give_aways(lesson: Lesson) -> list[Problem]:
    """Warnings for a teacher who sets this lesson as homework. `lesson` must still have its answers.

    Students see every page, so a page that shows a number which would be marked right gives that answer away.
    """
    asked = [(page.title, page.question) for page in lesson.pages if page.question]
    if not asked:
        return [note(lesson.name, 1, "this lesson has no questions, so there is nothing to hand in")]
    numbers = [(page, list(_numbers_on(page))) for page in lesson.pages]
    warnings = []
    for title, question in asked:
        for page, shown in numbers:
            if right := _first_right(shown, question, lesson.listing.model):
                message = f"this page shows students {right}, which is a right answer to {quoted(title)}"
                warnings.append(note(lesson.name, page.line, message))
    return warnings


def margins(lesson: Lesson) -> list[str]:
    """For each question that asks for a number, how near an answer must be. These give no answer away."""
    found = []
    for page in lesson.pages:
        if page.question and not page.question.checks:
            (line,) = page.question.marking_lines(lesson.listing.model)
            allowed = dict.fromkeys(str(each.tolerance or "exact") for each in line.expectations)
            found.append(f"{quoted(page.title)} {' and '.join(allowed)}")
    return found


def _numbers_on(page: Page) -> Iterator[Decimal]:
    """The numbers that a student can read on a page, apart from those with few digits."""
    texts = [page.title, *(page.question.hints if page.question else ())]
    for part in page.parts:
        texts += [part.keys, *(each.value for each in part.expectations)] if isinstance(part, KeyLine) else [part]
    for text in _NUMBER.findall(" ".join(texts)):
        number = as_number(text.replace(",", ""))
        if number and len(number.normalize().as_tuple().digits) >= _TELLING_DIGITS:
            yield number


def _first_right(numbers: list[Decimal], question: Question, model: Model) -> Decimal | None:
    """The first of these numbers that answers the question, if it asks for a number."""
    if question.checks:
        return None
    (line,), machine = question.marking_lines(model), Machine(model)
    for number in numbers:
        machine.state.x = number
        if not unmet(line, machine):
            return number
    return None
