"""Making a session from a saved record, so that it goes on as if it had never been put down."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rpn.debugger.debugger import Moment
from rpn.errors import RpnError
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.machine import Machine
from rpn.plain_records import DamagedRecordError, require
from rpn.reading import parse_listing
from rpn.workspace.cohort_record import CohortRecord
from rpn.workspace.document import Document
from rpn.workspace.followers import debugger_for, symbols_of, tape_of
from rpn.workspace.lesson_guide import Attempt, LessonGuide, rehearsed
from rpn.workspace.panels import among
from rpn.workspace.record import (
    SavedDocument,
    SavedExample,
    SavedLesson,
    SavedLessonName,
    SavedMoment,
    Work,
    page_names,
    read_record,
    read_work,
)
from rpn.workspace.session import RunnerFactory, Session
from rpn.workspace.storage import Storage
from rpn.workspace.surroundings import Limits


class MissingLessonError(RpnError):
    """A record is of a lesson that cannot be had here."""


class Recovered(NamedTuple):
    """A record that has been read and checked."""

    start: Document | Lesson
    work: Work
    has_changed: bool = False  # Its listing's file has gone or has other steps, so the record's own text was taken.
    newer: Listing | None = None  # what that file holds now


def recovered(text: str, storage: Storage, limits: Limits, lesson: Lesson | None = None) -> Recovered:
    """Read a record, and the listing or the lesson that it is of. With `lesson`, the record must be of that one.

    This is the slow part of restoring, and it touches no workspace. Raises RpnError if the record cannot be used.
    """
    opened, work = read_record(text)
    if opened.lesson:
        require(not lesson or lesson.title == opened.lesson.title, "it is the record of another lesson")
        lesson = lesson or _lesson(opened.lesson, storage)
        rehearsed(lesson, limits)
        return Recovered(lesson, read_work(work, lesson.listing.model))
    require(not lesson, "it is the record of a listing, not of a lesson")
    assert opened.document
    document = _document(opened.document, storage)
    document.origin = opened.origin and _document(opened.origin, storage)
    has_changed = bool(opened.document.source) and not document.source
    newer = _current_version(opened.document, storage) if has_changed else None
    return Recovered(document, read_work(work, document.listing.model), has_changed, newer)


def restored(found: Recovered, storage: Storage, limits: Limits, runner_for: RunnerFactory) -> Session:
    """The session that the record was made of, with any run under way again."""
    work = found.work
    session = Session(found.start, storage, limits, runner_for, guided=work.example is not None)
    debugger, runner, run = session.debugger, session.runner, work.run
    debugger.start_from(_moment(work.now, session))
    debugger.earlier = replace(debugger.state.copy(), registers=list(work.earlier_registers))
    debugger.breakpoints, debugger.goal = set(work.breakpoints), run.goal
    debugger.pauses.extend(run.later_pauses)
    runner.speed, runner.pause, runner.shows_each_key = run.speed, run.pause, run.shows_each_key
    runner.queued.extend(run.queued)
    if session.lesson and work.lesson:
        _restore_lesson(session.lesson, work.lesson, session)
    if work.example:
        _restore_example(work.example, session)
    session.presses_saved, session.editor = work.presses_saved, work.editor
    session.take_as_followed()
    session.move_cursor(work.cursor)
    session.panels = among(work.panels, session.available_panels)
    runner.go_on_after(run.waiting_seconds)
    return session


def _lesson(saved: SavedLessonName, storage: Storage) -> Lesson:
    if source := storage.lesson_titled(saved.title):
        return storage.read_lesson(source)
    if not saved.text:
        raise MissingLessonError(f"The lesson '{saved.title}' is not offered here. Your work on it is kept.")
    return storage.lesson_in(saved.text.encode(errors="replace"), "lesson")


def _document(saved: SavedDocument, storage: Storage) -> Document:
    """The listing from its file if that still has the same steps, and otherwise from the record's own text."""
    try:
        listing = parse_listing(saved.text, saved.name, saved.model)
    except RpnError as error:
        raise DamagedRecordError(f"its listing cannot be read: {error}") from None
    current = _current_version(saved, storage)
    if current and current.model is listing.model and current.instructions == listing.instructions:
        return Document(current, storage)
    if saved.source and storage.has_folders and not listing.steps and not storage.exists(Path(saved.source)):
        return Document(replace(listing, path=Path(saved.source)), storage)  # The file is still to be made.
    return Document(listing, storage, never_saved=bool(listing.steps) and (saved.never_saved or bool(saved.source)))


def _current_version(saved: SavedDocument, storage: Storage) -> Listing | None:
    try:
        return storage.read_listing(saved.source, saved.model) if saved.source else None
    except RpnError:
        return None


def _moment(saved: SavedMoment, session: Session) -> Moment:
    machine = Machine(session.model)
    machine.state = saved.state
    debugger = debugger_for(session.opened.listing, machine, session.limits)
    debugger.halted, debugger.presses, debugger.steps = saved.halted, saved.presses, saved.steps
    symbols_of(debugger).restore(saved.symbols)
    tape_of(debugger).lines = saved.tape[-session.limits.tape_lines :]
    if saved.cohort and (cohort := debugger.follower(CohortRecord)):
        cohort.restore(saved.cohort)
    return debugger.moment()


def _restore_lesson(guide: LessonGuide, saved: SavedLesson, session: Session) -> None:
    numbers = {name: number for number, name in enumerate(page_names(guide))}
    is_marked = not guide.is_homework  # Homework has no worked keys to show, and no result.
    for each in saved.attempts:
        attempt = Attempt(
            each.hints,
            each.is_revealed and is_marked,
            each.is_right and is_marked,
            each.mistake,
            each.checked_at,
            each.draft and _moment(each.draft, session),
            each.answer,
        )
        if (number := numbers.get((True, each.question))) is not None:
            guide.attempts[number] = attempt
        elif attempt.draft or attempt.answer or attempt.is_right:
            guide.orphaned_attempts[each.question] = attempt
    number = numbers.get((saved.page_kind == "question", saved.page), saved.page_number)
    guide.take_up(number, saved.keys_pressed, was_on_track=saved.was_on_track)


def _restore_example(saved: SavedExample, session: Session) -> None:
    if example := session.opened_example:
        example.rehearse_the_rest()
        script = example.script
        script.position, script.on_track = min(saved.position, len(script.faces)), saved.on_track
        example.has_been_left = saved.has_been_left
