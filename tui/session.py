"""What is open in the app: a listing, the calculator that holds it, and perhaps a lesson or the example."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from textual.message_pump import MessagePump

from rpn.debugger import Debugger, Follower
from rpn.debugger.symbols import Symbols
from rpn.debugger.tape import Tape, TapeLine
from rpn.fisheries.driving.record import CohortRecord
from rpn.lessons import Lesson
from rpn.listing import Listing, Problem
from rpn.listing.editing import moved_steps
from rpn.machine import Machine, Model, State
from rpn.machine.keystrokes import PRGM, RUN
from tui.document import Document
from tui.example_guide import ExampleGuide
from tui.guide import Guide
from tui.run_controller import RunController
from tui.storage import Storage


@dataclass
class Appearance:
    projector: bool = False
    keypad_hidden: bool = False


def _debugger(listing: Listing, machine: Machine) -> Debugger:
    followers: list[Follower] = [Symbols(listing.model, listing.register_names, machine.state), Tape(listing.model)]
    if CohortRecord.suits(listing):
        followers.append(CohortRecord(listing))
    return Debugger(machine, followers)


class Session:
    controller: RunController
    lesson: Guide | None
    warnings: tuple[Problem, ...]  # from reading what is open
    _opened: Document
    _example: ExampleGuide | None
    _followed_listing: Listing

    def __init__(
        self,
        start: Listing | Lesson,
        storage: Storage,
        clock: MessagePump,
        steps_per_second: int | None = None,
        appearance: Appearance | None = None,
    ) -> None:
        self.storage, self._clock, self._steps_per_second = storage, clock, steps_per_second
        self.appearance = appearance or Appearance()
        # Called after each change, with the face of the key that made it, if one did.
        self.on_change: Callable[[str], None] = lambda _face: None
        self.cursor = 1
        self._followed_step = 0
        self._open(start)

    @property
    def debugger(self) -> Debugger:
        return self.controller.debugger

    @property
    def model(self) -> Model:
        return self.debugger.machine.model

    @property
    def state(self) -> State:
        return self.debugger.state

    @property
    def document(self) -> Document:
        """The listing that was opened; or, once its program has been cleared, a blank one."""
        return self._opened if self.state.from_listing else self._blank

    @property
    def example(self) -> ExampleGuide | None:
        return self._example if self.state.from_listing else None

    @property
    def guide(self) -> Guide | ExampleGuide | None:
        """The lesson or the example, whichever is telling the user what to press."""
        return self.lesson or self.example

    @property
    def tape(self) -> tuple[TapeLine, ...]:
        tape = self.debugger.follower(Tape)
        assert tape
        return tape.lines

    @property
    def lit(self) -> str:
        pause = self.controller.pause
        if pause and not self.state.paused:
            return pause.display if pause.display.startswith("-") else f" {pause.display}"
        return self.debugger.machine.lit

    @property
    def formulas(self) -> tuple[str, ...]:
        return self._symbols.formulas(self.state)

    @property
    def record(self) -> CohortRecord | None:
        return self.debugger.follower(CohortRecord) if self.state.from_listing else None

    @property
    def listing(self) -> Listing:
        """The document's listing, with whatever has been keyed into it."""
        return self.document.with_program(self.state.program)

    @property
    def current_step(self) -> int:
        """In PRGM mode the step on display, and otherwise the one that runs next."""
        return self.state.step if self.state.editing else self.state.next_step

    @property
    def last_listed_step(self) -> int:
        """The last step to list: one into empty memory, or as far as the calculator has gone."""
        return min(max(len(self.listing.steps) + 1, self.current_step), self.model.steps)

    @property
    def unsaved(self) -> bool:
        """Whether there are steps that would be lost. A lesson's own, and those that answer it, do not count."""
        program = self.state.program
        if self.lesson and self.lesson.has_keyed(program):
            return False
        return self.document.differs(program) or self.document.never_saved

    def open(self, start: Listing | Lesson | Document, program: Listing | None = None) -> None:
        """Start on another listing or a lesson. `program` has steps that were keyed into it in an earlier run."""
        old = self.controller
        self._open(start, program)
        old.stop()
        self.controller.set_speed(old.speed)

    def reload(self, listing: Listing, *, as_card: bool = False) -> None:
        """Take in a new version of the listing, or a program card, keeping the stack and the registers."""
        if listing.model is not self.model:
            self.open(listing)
            return
        self.controller.stop()
        old, machine = self.debugger, listing.loaded()
        program, machine.state = machine.state.program, self.state.copy()
        if as_card:
            machine.read_program_card(listing.instructions, listing.presets)
        elif program != old.state.program or not old.state.from_listing:
            machine.load(listing.instructions)
        self.controller.debugger = _debugger(listing, machine)
        if not as_card:
            moves = moved_steps(self._followed_listing.instructions, listing.instructions)
            self.debugger.breakpoints = {moves.get(step, step) for step in old.breakpoints}
            self.debugger.halted = old.halted and program == old.state.program
        self._opened, self.presses_saved = Document(listing, self.storage), 0
        self.lesson, self._example, self._followed_listing = None, None, listing
        self.warnings = listing.warnings
        self._update("")

    def saved(self, document: Document) -> None:
        if self.document.differs(self.state.program) or not self.state.from_listing:
            self._example = None  # its keys were for another program
        if not self.lesson:
            self._opened, self.state.from_listing = document, True
        elif not self.lesson.has_keyed(self.state.program):
            self._opened, self.state.from_listing, self.lesson = document, True, None
        self._update("")

    def reset(self) -> None:
        """A calculator just switched on, with the same program. Back undoes it."""
        listing, machine = self.listing, self.listing.loaded()
        machine.state.from_listing = self.state.from_listing
        self.presses_saved = 0
        self.controller.command(lambda: self.debugger.jump(_debugger(listing, machine).moment()))

    def press(self, face: str) -> None:
        """Press a key. R/S or SST at the start of a stage of the example first presses that stage's keys."""
        if face in ("R/S", "SST") and self.example and self.example.is_ready_to_run and not self.controller.busy:
            if face == "R/S":
                self.run(self.debugger.resume)
                return
            self.example.press_pending_keys()
        self.controller.press(face)

    def run(self, start: Callable[[], None]) -> None:
        """Step or run the program from the debugger, after any keys that the example has pending."""
        if self.example:
            self.controller.hurry()
        example = self.example if not self.controller.busy else None

        def pending_keys_first() -> None:
            if example:
                example.press_pending_keys()
            start()

        self.controller.command(pending_keys_first)

    def move_switch(self) -> None:
        self.controller.press(RUN if self.state.editing else PRGM)

    def move_cursor(self, step: int) -> None:
        self.cursor = min(max(step, 1), self.last_listed_step)
        self.on_change("")

    def toggle_breakpoint(self) -> None:
        self.debugger.breakpoints ^= {self.cursor}
        self.on_change("")

    @property
    def _symbols(self) -> Symbols:
        symbols = self.debugger.follower(Symbols)
        assert symbols
        return symbols

    def _open(self, start: Listing | Lesson | Document, program: Listing | None = None) -> None:
        """Load a listing or a lesson. If it cannot be used, this raises RpnError and has changed nothing."""
        listing = start if isinstance(start, Listing) else start.listing
        document = start if isinstance(start, Document) else Document(listing, self.storage)
        machine = replace(listing, steps=program.steps).loaded() if program else listing.loaded()
        controller = RunController(_debugger(listing, machine), self._clock, self._update, self._steps_per_second)
        lesson = Guide(start, controller) if isinstance(start, Lesson) else None
        has_example = listing.cohort and document.bundled and not (lesson or document.differs(machine.state.program))
        self._example = ExampleGuide(listing, controller) if has_example else None
        self._opened, self._blank = document, Document(Listing(listing.model), self.storage)
        self.controller, self.lesson = controller, lesson
        self.warnings = start.warnings if isinstance(start, Lesson) else listing.warnings
        self.presses_saved = 0  # the keys up to this one are in a test already
        self._followed_listing = self.listing
        self._follow()

    def _update(self, face: str) -> None:
        self._follow()
        self.on_change(face)

    def _follow(self) -> None:
        """Bring all that depends on the calculator up to date with it."""
        if not self.state.from_listing:
            self._symbols.forget_names(self.state)
        if self.guide and not self.debugger.running:
            self.guide.follow()
        before, self._followed_listing = self._followed_listing, self.listing
        if before is not self.listing and self.debugger.breakpoints and self.model.behaviour.inserts_steps:
            moves = moved_steps(before.instructions, self.listing.instructions)
            self.debugger.breakpoints = {moves.get(step, step) for step in self.debugger.breakpoints}
        if self.current_step != self._followed_step:
            self._followed_step = self.current_step
            self.cursor = max(self.current_step, 1)
        self.cursor = min(self.cursor, self.last_listed_step)
