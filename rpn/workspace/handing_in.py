"""The command that hands in homework."""

import re
from pathlib import Path

from rpn.file_kinds import FileKind
from rpn.machine import State
from rpn.text import count
from rpn.workspace.commands import command
from rpn.workspace.desk import Desk
from rpn.workspace.lesson_guide import LessonGuide, display_of
from rpn.workspace.surroundings import Question
from rpn.workspace.tasks import CANCEL, Task, ask, choose, confirm, inform


@command
def hand_in(desk: Desk) -> Task[None]:
    """Write the answers into one file, under the student's name. The homework stays open afterwards."""
    from rpn.homework.hand_in import hand_in_text  # Its package imports lark, which would delay the first frame.

    guide = desk.session.lesson
    if not (guide and guide.is_homework and any(page.question for page in guide.pages)):
        desk.tell("There is no homework here to hand in.")
        return
    desk.runner.skip_delays()
    desk.runner.stop()
    for number in range(len(guide.pages)):
        if work := guide.work_not_given(number):
            yield from _offer_work(guide, number, work)
    answers = [
        (page.title, each.answer) for page, each in zip(guide.pages, guide.attempts, strict=True) if page.question
    ]
    if unanswered := [title for title, answer in answers if not answer]:
        heading = f"{count(len(unanswered), 'question')} of {len(answers)} not answered"
        yield from confirm(heading, "\n".join(f"• {title}" for title in unanswered), "Hand in anyway")
    name = yield from _ask_name()
    path = Path(f"{_for_file_name(guide.lesson.title) or 'homework'}-{_for_file_name(name) or 'hand-in'}.txt")
    text = hand_in_text(guide.lesson.title, name, desk.session.model, answers)
    desk.storage.write(path, text.encode(errors="replace"), FileKind.HAND_IN)
    message = (
        f"Your answers are in the file {path}, among your downloads. Nothing has been sent: give that file to your "
        "teacher. If you change an answer, hand in again."
    )
    yield from inform("Now send the file", message)


def _offer_work(guide: LessonGuide, page_number: int, work: State) -> Task[None]:
    """Ask whether the calculator, as it was left at this question, is to be the answer."""
    title, attempt = guide.pages[page_number].title, guide.attempts[page_number]
    model = guide.lesson.listing.model
    message = f"At '{title}' you left the calculator showing {display_of(work, model)}"
    if attempt.answer:
        message += f". It showed {display_of(attempt.answer, model)} when you gave your answer."
        choices = ("Keep my answer", "Change my answer")
    else:
        message += ", but gave no answer."
        choices = ("Leave unanswered", "Give answer")
    if (yield from choose("Give this as your answer?", message, CANCEL, *choices)) == choices[1]:
        attempt.answer = work.copy()


def _ask_name() -> Task[str]:
    message = "What is your name, as your teacher knows it?"
    while not (name := (yield from ask(Question("text", "Hand in", message))).strip()):
        message = "Your teacher needs a name to give the marks to. What is yours?"
    return name


def _for_file_name(text: str) -> str:
    """The text's first words, in lower case and joined by hyphens, which any system takes in a file's name."""
    return "-".join(re.findall(r"[^\W_]+", text.lower()))[:30].rstrip("-")
