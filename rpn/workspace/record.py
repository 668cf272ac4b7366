"""A workspace as one versioned JSON record, and the checks on one that is read back.

The record has two parts. "open" says which listing or lesson is open, and so which model the rest is for. "work" holds
all that has been done with it, except the history of steps to take back. `restoring.py` makes a session from them.
"""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple

from rpn.debugger import Pause
from rpn.debugger.debugger import Goal, Moment
from rpn.debugger.symbols.formula import Formula, RegisterValue
from rpn.debugger.symbols.tracker import LEVELS, Symbols, SymbolsSnapshot
from rpn.debugger.tape import Tape, TapeLine
from rpn.machine import Model, State
from rpn.machine.keystrokes import CONTROLS
from rpn.plain_records import Between, Count, FreeText, from_plain, read_versioned, require, to_plain
from rpn.saved_calculator import checked_state, is_possible_entry, without_filler
from rpn.workspace.cohort_record import MOST_EARLIER_RUNS, MOST_ESTIMATES, MOST_PERIODS, CohortRecord, CohortSnapshot
from rpn.workspace.document import Document
from rpn.workspace.lesson_guide import LessonGuide, PageName
from rpn.workspace.panels import Panels
from rpn.workspace.runner import Speed
from rpn.workspace.session import EditorText, Session
from rpn.workspace.surroundings import Appearance

VERSION_KEY, VERSION = "rpn workspace", 1
_LONGEST_FORMULA = 1000  # characters: many times what the calculator's own formulas reach


class SavedDocument(NamedTuple):
    name: FreeText
    source: FreeText  # where the storage can read it again; empty if it has no file
    text: FreeText  # its text at the time, in case that file has changed or gone
    model: str | None  # the model to read the text for, if that does not say
    never_saved: bool


class SavedLessonName(NamedTuple):
    title: str
    text: FreeText  # only for a lesson that the storage does not have, such as an uploaded one


class Opened(NamedTuple):
    """What is open: a listing or a lesson."""

    document: SavedDocument | None
    origin: SavedDocument | None  # the listing that the document was ported from
    lesson: SavedLessonName | None


class SavedMoment(NamedTuple):
    """The calculator at one moment, with its formulas, its tape and the points of its plots."""

    state: State
    halted: bool
    presses: Count
    steps: Count
    symbols: SymbolsSnapshot
    tape: tuple[TapeLine, ...]
    cohort: CohortSnapshot | None


class SavedRun(NamedTuple):
    """What the calculator will do by itself as time passes."""

    speed: Speed
    pause: Pause | None
    later_pauses: tuple[Pause, ...]
    queued: tuple[tuple[str, ...], ...]
    shows_each_key: bool
    waiting_seconds: Annotated[float, Between(0, 60)]
    goal: Goal | None


class SavedAttempt(NamedTuple):
    question: PageName
    hints: Count
    is_revealed: bool
    is_right: bool
    mistake: FreeText
    checked_at: int
    draft: SavedMoment | None
    answer: State | None


class SavedLesson(NamedTuple):
    page: PageName
    page_kind: Literal["page", "question"]
    page_number: Count  # This is used only if the page's title has changed.
    keys_pressed: Count  # how many of that page's keys have been pressed
    was_on_track: bool
    attempts: tuple[SavedAttempt, ...]


class SavedExample(NamedTuple):
    position: Count
    on_track: bool
    has_been_left: bool


class Work(NamedTuple):
    """All that has been done with what is open."""

    now: SavedMoment
    earlier_registers: tuple[Decimal, ...]  # their values before the latest key, to mark those that it changed
    breakpoints: frozenset[Count]
    cursor: Count
    presses_saved: Count
    run: SavedRun
    lesson: SavedLesson | None
    example: SavedExample | None
    panels: Panels
    editor: EditorText | None
    appearance: Appearance


def record_text(session: Session, appearance: Appearance) -> str:
    """The record of this session."""
    parts = {"open": to_plain(_opened(session)), "work": to_plain(_work(session, appearance))}
    return json.dumps({VERSION_KEY: VERSION, **parts}, separators=(",", ":"))


def read_record(text: str) -> tuple[Opened, object]:
    """What a record says is open, and its work for `read_work`. Raises DamagedRecordError or NewerRecordError."""
    parts = read_versioned(text, VERSION_KEY, VERSION)
    require(parts.keys() == {"open", "work"}, "it should have the parts 'open' and 'work'")
    opened = from_plain(Opened, parts["open"], place="open")
    require((opened.document is None) != (opened.lesson is None), "open should name either a listing or a lesson")
    return opened, parts["work"]


def read_work(plain: object, model: Model) -> Work:
    """A record's work, with every field checked against this model. Raises DamagedRecordError."""
    work = from_plain(Work, plain, model, "work")
    require(len(work.earlier_registers) == len(model.spec.registers), "work.earlier_registers has the wrong length")
    require(all(1 <= step <= model.steps for step in work.breakpoints), "work.breakpoints has a step outside memory")
    _check_run(work.run, model)
    if lesson := work.lesson:
        attempts = tuple(
            each._replace(
                draft=each.draft and _checked_moment(each.draft, model, f"work.lesson.attempts[{at}].draft"),
                answer=each.answer and checked_state(each.answer, model, f"work.lesson.attempts[{at}].answer"),
            )
            for at, each in enumerate(lesson.attempts)
        )
        work = work._replace(lesson=lesson._replace(attempts=attempts))
    return work._replace(now=_checked_moment(work.now, model, "work.now"))


def page_names(guide: LessonGuide) -> list[tuple[bool, PageName]]:
    """For each page of the lesson, whether it is a question, and its name."""
    seen: dict[tuple[bool, str], int] = {}
    names = []
    for page in guide.pages:
        key = (page.question is not None, page.title)
        names.append((key[0], PageName(page.title, seen.get(key, 0))))
        seen[key] = seen.get(key, 0) + 1
    return names


def _opened(session: Session) -> Opened:
    if guide := session.lesson:
        storage, lesson = session.storage, guide.lesson
        is_at_hand = storage.has_folders or storage.lesson_titled(lesson.title)
        return Opened(None, None, SavedLessonName(lesson.title, "" if is_at_hand else "\n".join(lesson.source)))
    document = session.opened
    return Opened(_saved_document(document), _saved_document(document.origin) if document.origin else None, None)


def _saved_document(document: Document) -> SavedDocument:
    text, _, model = document.written
    name = document.listing.name if document.own_file else document.name
    return SavedDocument(name, document.source, text, model, document.never_saved)


def _work(session: Session, appearance: Appearance) -> Work:
    debugger, runner, example = session.debugger, session.runner, session.opened_example
    run = SavedRun(
        runner.speed,
        runner.pause,
        tuple(debugger.pauses),
        tuple(runner.queued),
        runner.shows_each_key,
        runner.waiting_seconds,
        debugger.goal,
    )
    return Work(
        _saved_moment(debugger.moment(), session.model),
        tuple(debugger.earlier.registers),
        frozenset(debugger.breakpoints),
        session.cursor,
        session.presses_saved,
        run,
        _saved_lesson(session.lesson, session.model) if session.lesson else None,
        SavedExample(example.script.position, example.script.on_track, example.has_been_left) if example else None,
        session.panels,
        session.editor,
        appearance,
    )


def _saved_moment(moment: Moment, model: Model) -> SavedMoment:
    symbols, tape, *cohorts = moment.followers
    assert isinstance(symbols, Symbols)
    assert isinstance(tape, Tape)
    cohort = next((each.snapshot() for each in cohorts if isinstance(each, CohortRecord)), None)
    state = without_filler(moment.state, model)
    return SavedMoment(state, moment.halted, moment.presses, moment.steps, symbols.snapshot(), tape.lines, cohort)


def _saved_lesson(guide: LessonGuide, model: Model) -> SavedLesson:
    names = page_names(guide)
    asked = {name: each for (is_question, name), each in zip(names, guide.attempts, strict=True) if is_question}
    attempts = tuple(
        SavedAttempt(
            name,
            each.hints,
            each.is_revealed,
            each.is_right,
            each.mistake,
            each.checked_at,
            each.draft and _saved_moment(each.draft, model),
            each.answer and without_filler(each.answer, model),
        )
        for name, each in (asked | guide.orphaned_attempts).items()
    )
    is_question, name = names[guide.page_number]
    pressed = max(guide.script.position - guide.page_start, 0)
    kind: Literal["page", "question"] = "question" if is_question else "page"
    return SavedLesson(name, kind, guide.page_number, pressed, guide.script.on_track, attempts)


def _check_run(run: SavedRun, model: Model) -> None:
    pauses: Sequence[Pause] = (*run.later_pauses, run.pause) if run.pause else run.later_pauses
    functions = {"PAUSE", "-x-", "STK", "REG"} & model.spec.timing.functions.keys()
    require(all(each.function in functions and len(each.display) < 30 for each in pauses), "work.run has a wrong pause")
    keys = CONTROLS | model.keys.keys()
    require(all(faces and keys.issuperset(faces) for faces in run.queued), f"work.run.queued has no {model.name} key")


def _checked_moment(moment: SavedMoment, model: Model, place: str) -> SavedMoment:
    symbols, registers = moment.symbols, len(model.spec.registers)
    are_symbols_whole = (
        len(symbols.levels) == LEVELS
        and len(symbols.registers) == len(symbols.versions) == registers
        and is_possible_entry(symbols.entry)
        and all(_is_whole_formula(formula, registers) for formula in symbols.levels)
    )
    require(are_symbols_whole, f"{place}.symbols does not fit an {model.name}")
    if cohort := moment.cohort:
        runs = (cohort.periods, *(each.periods for each in cohort.earlier))
        is_in_bounds = (
            len(cohort.earlier) <= MOST_EARLIER_RUNS
            and all(len(periods) <= MOST_PERIODS for periods in runs)
            and all(1 <= len(each.estimates) <= MOST_ESTIMATES for periods in runs for each in periods)
        )
        require(is_in_bounds, f"{place}.cohort has too many periods, or a period with no estimates or too many")
    return moment._replace(state=checked_state(moment.state, model, f"{place}.state"))


def _is_whole_formula(formula: Formula, registers: int) -> bool:
    """Whether its stated length is true, which is all that keeps later formulas short, and its registers exist."""
    are_known = all(0 <= part.address < registers for part in formula.parts if isinstance(part, RegisterValue))
    return are_known and 0 < formula.length == len(formula.text(lambda part: part.name)) <= _LONGEST_FORMULA
