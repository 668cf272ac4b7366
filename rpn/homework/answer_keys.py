"""Marking one student's file against a teacher's lesson, or against a teacher's listing with tests.

Marks come only from running the teacher's checks afresh, on the teacher's model of calculator.
"""

import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rpn.decoding import decodings
from rpn.errors import RpnError
from rpn.file_kinds import LESSON_SUFFIX, FileKind, kind_by_appearance, kind_by_signature
from rpn.files import read_bytes
from rpn.homework.hand_in import (
    MOST_BYTES,
    HandIn,
    HandInError,
    WrittenAnswer,
    calculator_of,
    is_hand_in,
    name_in,
    read_hand_in,
)
from rpn.homework.titles import title_meant, unscrambled
from rpn.lessons import Lesson, Question, read_lesson
from rpn.lessons.sources import bundled_homework, bundled_lessons
from rpn.listing import Listing, Problem
from rpn.listing.problems import Problems
from rpn.listing.sections import split_sections
from rpn.listing.structure import ListingTest, Reading
from rpn.listing.tables import all_cases
from rpn.machine import MAX_STEPS, UnknownKeyError
from rpn.machine.presets import Presets
from rpn.reading import content_of, read_file, read_listing
from rpn.testing.marking import MOST_STEPS, first_miss, mistake_in
from rpn.testing.report import cause_of
from rpn.testing.runner import Failure, run_test
from rpn.text import count, quoted

# For each line of a test, a student's program may take this many steps, or ten times the key's if that is more.
LEAST_STEP_BUDGET = 100_000
_MOST_SPARE_ANSWERS = 100  # A teacher may have taken some questions out of the lesson since it was set.
_NOT_LISTINGS = (FileKind.HAND_IN, FileKind.LESSON, FileKind.FIGURE, FileKind.SAVED_STATE)


class UnmarkableError(RpnError):
    """A student's file cannot be marked at all. The message does not name the file."""

    def __init__(self, cause: str, student: str = "") -> None:
        super().__init__(cause)
        self.student = student


class Marked(NamedTuple):
    student: str  # empty for a listing, which holds no name
    misses: tuple[str, ...]  # for each question or test, why it was missed; empty where it is right
    notes: tuple[str, ...] = ()  # what the teacher should know before trusting the score


def read_key(source: str) -> "LessonKey | ListingKey":
    """The key in a file, or the bundled one of this name. Raises RpnError if nothing could be marked with it."""
    is_bundled_lesson = not os.path.isfile(source) and source in bundled_lessons() | bundled_homework()  # noqa: PTH113
    if is_bundled_lesson or source.lower().endswith(LESSON_SUFFIX):
        return LessonKey(read_lesson(source))
    data, _, _ = content_of(source)
    kind = kind_by_signature(data) or kind_by_appearance(data, Path(source).suffix)
    if kind is FileKind.HAND_IN:
        raise RpnError(f"{source}: this is a hand-in; name your lesson first, and the hand-ins after it")
    if kind is FileKind.PAGE:
        raise RpnError(f"{source}: this is the students' page; name the lesson that it was made from, with its answers")
    return LessonKey(read_lesson(source)) if kind is FileKind.LESSON else ListingKey(read_listing(source))


class LessonKey:
    """Marks hand-ins. `titles` are those of the questions, and `doubts` say why the marks may be wrong for everyone."""

    def __init__(self, lesson: Lesson) -> None:
        self._lesson, self.path, self.warnings = lesson, lesson.path, lesson.warnings
        self._questions = [page.question for page in lesson.pages if page.question]
        self.titles = [page.title for page in lesson.pages if page.question]
        if not self._questions:
            raise RpnError(f"{lesson.name}: this lesson has no questions to mark")
        proof = lesson.as_listing(mistake_in)
        self.doubts = _doubts(proof, [test for test in proof.tests if run_test(proof, test)])

    def mark(self, path: Path) -> Marked:
        hand_in, lesson = self._hand_in(path), self._lesson
        if not self._is_for_this_lesson(hand_in):
            raise UnmarkableError(f"this is for another lesson, {quoted(hand_in.homework)}", hand_in.student)
        if hand_in.model_name != lesson.listing.model.name:
            raise UnmarkableError(f"this is for another calculator, {quoted(hand_in.model_name)}", hand_in.student)
        if len(hand_in.answers) > len(self.titles) + _MOST_SPARE_ANSWERS:
            raise UnmarkableError("this has far more answers than the lesson has questions", hand_in.student)
        # Of several questions with one title, the first in the hand-in is the first in the lesson, and so on.
        answers: dict[str | None, list[WrittenAnswer]] = defaultdict(list)
        for answer in hand_in.answers:
            answers[title_meant(answer.title.value, self.titles)].append(answer)
        notes = [f"it answers {quoted(each.title.value)}, which the lesson does not ask" for each in answers[None][:3]]
        misses = []
        for position, (title, question) in enumerate(zip(self.titles, self._questions, strict=True)):
            try:
                misses.append(self._miss(question, answers[title], title, position))
            except HandInError as error:
                misses.append(f"cannot be read: {error}")
                notes.append(f"its answer to {quoted(title)} {misses[-1]}")
        return Marked(hand_in.student, tuple(misses), tuple(notes))

    def _hand_in(self, path: Path) -> HandIn:
        """The hand-in in a file. If its encoding must be guessed, the one that gives the lesson's titles is taken."""
        data = _content(path)
        texts = (unscrambled(each.text.removeprefix("\ufeff")) for each in decodings(data, ""))
        likeliest = next(texts)
        kind = None if is_hand_in(likeliest) else kind_by_signature(data) or kind_by_appearance(data, path.suffix)
        if kind and kind is not FileKind.HAND_IN:
            raise UnmarkableError(f"this is {kind.value}, not a hand-in")
        try:
            first = read_hand_in(likeliest)
        except HandInError as error:
            raise UnmarkableError(str(error), name_in(likeliest)) from None
        if self._has_known_titles(first):
            return first
        for text in texts:
            with suppress(HandInError):
                if self._has_known_titles(hand_in := read_hand_in(text)):
                    return hand_in
        return first

    def _has_known_titles(self, hand_in: HandIn) -> bool:
        meant = (title_meant(each.title.value, self.titles) for each in hand_in.answers[: len(self.titles)])
        return self._is_for_this_lesson(hand_in) and None not in meant

    def _is_for_this_lesson(self, hand_in: HandIn) -> bool:
        return title_meant(hand_in.homework, [self._lesson.title]) is not None

    def _miss(self, question: Question, answers: Sequence[WrittenAnswer], title: str, position: int) -> str:
        """Why the question at this position is missed, given all the answers that have its title."""
        if len(answers) > self.titles.count(title):
            raise HandInError(f"line {answers[-1].title.number}: the question is answered more than once")
        repeat = self.titles[:position].count(title)
        if repeat >= len(answers):
            return "not in the hand-in"
        machine = calculator_of(answers[repeat], self._lesson.listing.model)
        if not machine:
            return "not answered"
        miss = first_miss(question, machine)
        return _reason(miss.keys, miss.failure, MOST_STEPS) if miss else ""


class ListingKey:
    """Marks students' listings. `titles` are those of the key's tests, with each row of a table as a test."""

    def __init__(self, listing: Listing) -> None:
        self._listing, self.path, self.warnings = listing, listing.path, listing.warnings
        self._tests = all_cases(listing)
        self.titles = [test.name or f"test {number}" for number, test in enumerate(self._tests, 1)]
        if not self._tests:
            raise RpnError(f"{listing.name}: this listing has no tests to mark with")
        trials = [_trial(listing, test) for test in self._tests]
        self._budgets = [min(max(LEAST_STEP_BUDGET, 10 * steps), MAX_STEPS) for _, steps in trials]
        failed = [test for test, (has_failed, _) in zip(self._tests, trials, strict=True) if has_failed]
        self.doubts = _doubts(listing, failed) if listing.steps else []  # A key may hold nothing but tests.

    def mark(self, path: Path) -> Marked:
        data = _content(path)
        kind = kind_by_signature(data) or kind_by_appearance(data, path.suffix)
        if kind and kind in _NOT_LISTINGS:
            raise UnmarkableError(f"this is {kind.value}, not a listing")
        own, notes = _program_in(read_file(path, self._listing.model.name))
        listing = self._with_program_of(own)
        misses = (self._miss(listing, test, budget) for test, budget in zip(self._tests, self._budgets, strict=True))
        return Marked("", tuple(misses), notes)

    def _with_program_of(self, own: Listing) -> Listing:
        """The key with a student's steps, step names and presets. The key's memory holds, whatever theirs claims."""
        model, steps = self._listing.model, own.working_steps
        if not steps:
            raise UnmarkableError("this listing has no steps")
        if len(steps) > model.steps:
            raise UnmarkableError(f"its {len(steps)} steps do not fit the {model.steps} of the key's {model.name}")
        for step in steps:
            if step.instruction.name not in model.instructions:
                raise UnmarkableError(f"line {step.line}: the key's {model.name} has no {step.instruction.text}")
        steps = tuple(replace(step, instruction=model.instructions[step.instruction.name]) for step in steps)
        return replace(self._listing, steps=steps, presets=_overlaid(self._listing.presets, own.presets))

    def _miss(self, listing: Listing, test: ListingTest, budget: int) -> str:
        try:
            failures = run_test(listing, test, budget)
        except UnknownKeyError:  # The key's tests can be pressed on the key, so only a step's name can be unknown.
            missing = [name for name in self._listing.step_names if name not in listing.step_names]
            used = [name for name in missing if any(name in line.keys.split() for line in test.lines)]
            return f"no step is named {' or '.join(map(quoted, used))}"
        return _reason(failures[0].line.keys, failures[0], budget) if failures else ""


def _content(path: Path) -> bytes:
    """A student's file. An empty one is refused, as are the wrappings in which students most often send a text."""
    data = read_bytes(path, MOST_BYTES)
    if not data.strip():
        raise UnmarkableError("this file is empty")
    if data.startswith(b"PK\x03\x04"):
        raise UnmarkableError("this is a zip archive or an office document; unpack it, or save it as plain text")
    if data.startswith(b"{\\rtf"):
        raise UnmarkableError("this is a rich-text (RTF) document; save it as plain text")
    return data


def _program_in(reading: Reading) -> tuple[Listing, tuple[str, ...]]:
    """A student's listing, and notes on it. Its own tests count for nothing, so mistakes in those do not either."""
    listing, error = reading.listing, reading.error
    if not (error and error.problems):
        listing = reading.whole()
        return listing, tuple(_placed(each) for each in listing.warnings[:1] if not each.is_note)
    mistakes = list(error.problems)
    if listing:
        places = split_sections(Problems("", listing.source)).tests
        mistakes = [each for each in mistakes if not any(each.line in place.own for place in places)]
        if not mistakes:
            return listing, (f"its own tests, which are ignored, have a mistake on {_placed(error.problems[0])}",)
    more = f" (and {count(len(mistakes) - 1, 'more mistake')})" if len(mistakes) > 1 else ""
    raise UnmarkableError(_placed(mistakes[0]) + more)


def _placed(problem: Problem) -> str:
    return f"line {problem.line}: {problem.cause}"


def _overlaid(key: Presets, own: Presets) -> Presets:
    """The key's presets, except where the student's listing has its own."""
    flags = key.flags if own.flags is None else own.flags
    return Presets(own.display or key.display, own.angle or key.angle, flags, (*key.registers, *own.registers))


def _trial(listing: Listing, test: ListingTest) -> tuple[bool, int]:
    """Whether the key fails its own test, and how many steps it runs in it."""
    steps = 0

    def count_step(*_: object) -> None:
        nonlocal steps
        steps += 1

    return bool(run_test(listing, test, watcher=count_step)), steps


def _doubts(key: Listing, failed: Sequence[ListingTest]) -> list[str]:
    if not failed:
        return []
    return [f"{key.name} fails its own test {quoted(failed[0].name)}, so marks may be wrong. `rpn test` shows why."]


def _reason(keys: str, failure: Failure, step_budget: int) -> str:
    cause = cause_of(failure, step_budget)
    return f"after {keys}: {cause}" if keys else cause
