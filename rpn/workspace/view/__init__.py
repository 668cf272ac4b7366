"""The view: all that a screen may show of a workspace, as plain records that compare equal while nothing changes.

Users' own text in it has had its control characters spelled out, but may still look like markup.
"""

from typing import NamedTuple

from rpn.debugger.tape import TapeLine
from rpn.workspace.followers import tape_of
from rpn.workspace.panels import TITLES, PanelName
from rpn.workspace.session import Remark, Session
from rpn.workspace.surroundings import Appearance
from rpn.workspace.view.calculator import CalculatorView, Keyboard, Status, calculator_of, keyboard_of, status_of
from rpn.workspace.view.guides import ExampleView, HandoutPage, LessonView, example_of, handout_of, lesson_of
from rpn.workspace.view.plots import CohortTable, EquationPlot, RunsPlot, cohort_of, equation_of, runs_of
from rpn.workspace.view.program import (
    Instructions,
    Level,
    Marks,
    ProgramRow,
    Registers,
    instructions_of,
    marks_of,
    program_of,
    registers_of,
    stack_of,
)
from rpn.workspace.view.terms import TermGroup, terms_of


class Tab(NamedTuple):
    name: PanelName
    title: str
    has_news: bool


class PanelsView(NamedTuple):
    """The panels that there are, and which to show where there is no room for all."""

    tabs: tuple[Tab, ...]
    current: PanelName  # for a screen with room for one
    beside_lesson: PanelName  # the latest that is not the lesson's page
    lower: PanelName  # the latest of the pictures and notes; not among the tabs if there is none


class EditorView(NamedTuple):
    text: str  # exactly as the user typed it, control characters and all
    remarks: tuple[Remark, ...]


class View(NamedTuple):
    keyboard: Keyboard
    calculator: CalculatorView
    status: Status
    program: tuple[ProgramRow, ...]
    marks: Marks
    stack: tuple[Level, ...]
    registers: Registers
    tape: tuple[TapeLine, ...]
    instructions: Instructions
    example: ExampleView | None
    lesson: LessonView | None
    handout: tuple[HandoutPage, ...]  # the whole lesson, for printing
    equation: EquationPlot | None  # These three are None unless the listing rebuilds cohorts.
    cohort: CohortTable | None
    runs: RunsPlot | None
    panels: PanelsView
    terms: tuple[TermGroup, ...]
    editor: EditorView | None  # None until the command `open_editor`, and again once keyed steps have outdated it
    appearance: Appearance
    idle_actions: frozenset[str]  # those that have nothing to act on here, and that a menu can leave out


def view_of(session: Session, appearance: Appearance, *, is_working: bool) -> View:
    """The present view. `is_working` says that a command is busy with something long, such as running tests."""
    record, panels, editor = session.cohort, session.panels, session.editor
    tabs = tuple(Tab(name, TITLES[name], name in panels.news) for name in session.available_panels)
    return View(
        keyboard_of(session.model),
        calculator_of(session),
        status_of(session, is_working=is_working),
        program_of(session),
        marks_of(session),
        stack_of(session),
        registers_of(session),
        tape_of(session.debugger).lines,
        instructions_of(session.document),
        example_of(session),
        lesson_of(session),
        handout_of(session.lesson.lesson) if session.lesson else (),
        equation_of(record.periods[-1] if record.periods else None) if record else None,
        cohort_of(record.last, record.periods) if record else None,
        runs_of(tuple(record.runs)) if record else None,
        PanelsView(tabs, panels.current, panels.beside_lesson, panels.lower),
        terms_of(session.document, has_plots=record is not None),
        editor and EditorView(editor.text, editor.remarks),
        appearance,
        _idle_actions(session),
    )


def _idle_actions(session: Session) -> frozenset[str]:
    lesson = session.lesson
    needs = {
        ("next", "previous"): session.guide,
        ("iterate",): session.listing.cohort,
        ("hint", "check"): lesson and lesson.page.question,
        ("reveal",): lesson and lesson.page.question and not lesson.is_homework,
        ("read_card", "write_card"): session.model.has_card_reader,
    }
    return frozenset(name for names, need in needs.items() if not need for name in names)
