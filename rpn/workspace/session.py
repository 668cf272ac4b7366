"""What is open in a workspace: a listing, the calculator that holds it, and perhaps a lesson or the example."""

from collections.abc import Callable
from typing import Literal, NamedTuple, cast

from rpn.debugger import Debugger
from rpn.lessons import Lesson
from rpn.listing import Listing, Problem
from rpn.listing.editing import moved_steps
from rpn.machine import Model, State
from rpn.plain_records import Count, FreeText
from rpn.workspace.cohort_record import CohortRecord
from rpn.workspace.document import Document, Program
from rpn.workspace.example_guide import ExampleGuide
from rpn.workspace.followers import debugger_for, symbols_of, tape_of
from rpn.workspace.lesson_guide import LessonGuide
from rpn.workspace.panels import Facts, PanelName, first_panels, in_front, updated
from rpn.workspace.runner import Runner
from rpn.workspace.storage import Storage
from rpn.workspace.surroundings import Limits

RunnerFactory = Callable[[Debugger], Runner]


class Remark(NamedTuple):
    """A mistake, a warning or a test's result, at a line of the listing's text."""

    line: Count
    text: FreeText
    kind: Literal["error", "warning", "failed", "passed"]


class EditorText(NamedTuple):
    """What was last typed in the editor."""

    text: FreeText
    remarks: tuple[Remark, ...]
    program: Program  # what the calculator held once the text had been read

    @property
    def has_errors(self) -> bool:
        return any(remark.kind == "error" for remark in self.remarks)


class Session:
    """One listing or lesson on one calculator. Opening another makes a new session."""

    def __init__(
        self,
        start: Document | Lesson,
        storage: Storage,
        limits: Limits,
        runner_for: RunnerFactory,
        *,
        guided: bool = True,
    ) -> None:
        """With `guided`, a bundled listing that rebuilds cohorts gets the example."""
        is_lesson = isinstance(start, Lesson)
        self.opened = Document(start.listing, storage, is_copy=True) if isinstance(start, Lesson) else start
        listing = self.opened.listing
        self.storage, self.limits = storage, limits
        self.runner = runner_for(debugger_for(listing, listing.loaded(), limits))
        self.lesson: LessonGuide | None = None
        self.opened_example: ExampleGuide | None = None
        if isinstance(start, Lesson):
            self.lesson = LessonGuide(start, self.runner, limits, is_homework=storage.is_homework(start))
        if guided and listing.cohort and self.opened.bundled and not is_lesson:
            self.opened_example = ExampleGuide(listing, self.runner)
        self.warnings: tuple[Problem, ...] = start.warnings if isinstance(start, Lesson) else listing.warnings
        self.editor: EditorText | None = None
        self.presses_saved = 0  # the keys up to this one are in a test already
        self.cursor = max(self.current_step, 1)
        self._blank = Document(Listing(listing.model), storage)
        self._untouched = (self.debugger, self.debugger.presses)
        self._followed_listing, self._followed_step = self.listing, self.current_step
        self._facts = self._present_facts()
        self.panels = first_panels(self._facts)
        self.runner.moved = self.follow

    @property
    def debugger(self) -> Debugger:
        return self.runner.debugger

    @property
    def model(self) -> Model:
        return self.debugger.machine.model

    @property
    def state(self) -> State:
        return self.debugger.state

    @property
    def document(self) -> Document:
        """The listing that was opened; or, once its program has been cleared, a blank one."""
        return self.opened if self.state.from_listing else self._blank

    @property
    def listing(self) -> Listing:
        """The document's listing, with whatever has been keyed into it."""
        return self.document.with_program(self.state.program)

    @property
    def example(self) -> ExampleGuide | None:
        return self.opened_example if self.state.from_listing else None

    @property
    def guide(self) -> LessonGuide | ExampleGuide | None:
        """The lesson or the example, whichever is telling the user what to press."""
        return self.lesson or self.example

    @property
    def cohort(self) -> CohortRecord | None:
        return self.debugger.follower(CohortRecord) if self.state.from_listing else None

    @property
    def current_step(self) -> int:
        """In PRGM mode the step on display, and otherwise the one that runs next."""
        return self.state.step if self.state.editing else self.state.next_step

    @property
    def last_listed_step(self) -> int:
        """The last step to list: one into empty memory, or as far as the calculator has gone."""
        return min(max(len(self.listing.steps) + 1, self.current_step), self.model.steps)

    @property
    def has_unsaved_steps(self) -> bool:
        """Whether there are steps that are in no file. Those at a lesson's question are kept as its draft."""
        if self.lesson:
            return self.lesson.has_own_steps and not self.lesson.page.question
        return self.document.differs(self.state.program) or self.document.never_saved

    @property
    def has_faulty_text(self) -> bool:
        """Whether the editor holds text with mistakes, which is therefore nowhere else."""
        return self.editor is not None and self.editor.has_errors

    @property
    def changes_continuous_memory(self) -> bool:
        """Whether this calculator has continuous memory, and has been used for more than a lesson or the example."""
        is_guided = self.lesson or (self.example and not self.example.has_been_left)
        is_touched = (self.debugger, self.debugger.presses) != self._untouched
        return bool(self.model.spec.continuous_registers and is_touched and not is_guided)

    @property
    def available_panels(self) -> tuple[PanelName, ...]:
        return self._facts.available

    def choose_panel(self, name: PanelName) -> None:
        """Bring forward a panel that the user has asked for."""
        if name in self.available_panels:
            self.panels = in_front(self.panels, name)._replace(is_chosen=True)

    def bring_forward(self, name: PanelName) -> None:
        """Bring forward a panel in which something has happened. Unlike a chosen one, it may give way to news."""
        self.panels = in_front(self.panels, name)

    def move_cursor(self, step: int) -> None:
        self.cursor = min(max(step, 1), self.last_listed_step)

    def load(self, document: Document, *, as_card: bool = False) -> None:
        """Take in another listing for the same calculator, and keep the stack and the registers.

        It is a new version of the open one, whose breakpoints follow their steps, unless it comes as a program card.
        In a lesson, only its steps are taken.
        """
        self.runner.stop()
        listing = document.listing
        if self.lesson:
            steps = tuple(self.model.instructions[each.name] for each in listing.instructions)
            if (*steps, *self.model.empty_program[len(steps) :]) != self.state.program:
                self.runner.command(lambda: self.debugger.amend(lambda machine: machine.load(steps)))
            return
        old, machine = self.debugger, listing.loaded()
        program, machine.state = machine.state.program, self.state.copy()
        if as_card:
            machine.read_program_card(listing.instructions, listing.presets)
        elif program != old.state.program or not old.state.from_listing:
            machine.load(listing.instructions)
        self.runner.debugger = debugger_for(listing, machine, self.limits)
        if not as_card:
            moves = moved_steps(self._followed_listing.instructions, listing.instructions)
            self.debugger.breakpoints = {moves.get(step, step) for step in old.breakpoints}
            self.debugger.halted = old.halted and program == old.state.program
        self.opened, self.opened_example, self.editor = document, None, None
        self.warnings, self.presses_saved, self._followed_listing = listing.warnings, 0, listing
        self.follow()

    def saved(self, document: Document) -> None:
        """Note that the program has been written as this document."""
        if self.lesson:
            self.lesson.saved_program = self.state.program
            return
        if self.document.differs(self.state.program) or not self.state.from_listing:
            self.opened_example = None  # its keys were for another program
        self.opened, self.state.from_listing = document, True
        if not self.has_faulty_text:
            self.editor = None

    def reset(self) -> None:
        """Give a calculator that has just been switched on, with the same program. Stepping back undoes it."""
        self.presses_saved = 0
        if self.lesson:
            self.runner.command(self.lesson.reset)
            return
        listing, machine = self.listing, self.listing.loaded()
        machine.state.from_listing = self.state.from_listing
        self.runner.command(lambda: self.debugger.jump(debugger_for(listing, machine, self.limits).moment()))

    def take_as_untouched(self) -> None:
        """Leave continuous memory as it is until the calculator is next used."""
        self._untouched = (self.debugger, self.debugger.presses)

    def take_as_followed(self) -> None:
        """Take the calculator's present state as the one that `follow` last saw."""
        self._followed_listing, self._followed_step = self.listing, self.current_step
        self._facts = self._present_facts()

    def follow(self) -> None:
        """Bring all that depends on the calculator up to date with it."""
        if not self.state.from_listing:
            symbols_of(self.debugger).forget_names(self.state)
        if self.guide and not self.debugger.running:
            self.guide.follow()
        if self.editor and self.editor.program != self.state.program and not self.editor.has_errors:
            self.editor = None  # Steps have been keyed in, so its text is out of date.
        listing, facts = self._followed_listing, self._facts
        if listing is not self.listing and self.debugger.breakpoints and self.model.behaviour.inserts_steps:
            moves = moved_steps(listing.instructions, self.listing.instructions)
            self.debugger.breakpoints = {moves.get(step, step) for step in self.debugger.breakpoints}
        self.move_cursor(self.cursor if self.current_step == self._followed_step else self.current_step)
        self.take_as_followed()
        self.panels = updated(self.panels, facts, self._facts)

    def _present_facts(self) -> Facts:
        lesson, cohort, tape = self.lesson, self.cohort, tape_of(self.debugger).lines
        discussed = cast(PanelName, lesson.page.panel) if lesson and lesson.page.panel else None
        available: list[PanelName] = ["lesson", "listing", "registers"] if lesson else ["listing", "registers"]
        contents: dict[PanelName, object] = {"tape": tape}
        if cohort:
            available += ["equation", "cohort"]
            if len(cohort.runs) > 1 or discussed == "runs":
                available.append("runs")
            contents["equation"] = cohort.periods[-1].estimates if cohort.periods else ()
            contents["cohort"] = (cohort.last, cohort.periods) if cohort.last or cohort.periods else ()
        if not lesson and (self.document.usage_notes or self.document.listing.captions):
            available.append("instructions")
        if tape:
            available.append("tape")
        page = lesson.page_number if lesson else None
        return Facts(tuple(available), page, discussed, self.state.editing, self.debugger.halted, contents)
