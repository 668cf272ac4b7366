"""What is open in the app: a listing, the calculator that holds it, and perhaps a guide."""

from collections.abc import Callable

from textual.message_pump import MessagePump

from rpn.debugger import Debugger, Follower
from rpn.debugger.tape import Tape, TapeLine
from rpn.fisheries.driving.record import CohortRecord
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.machine import Machine, Model, State
from rpn.machine.keystrokes import PRGM, RUN
from rpn.symbols import Symbols
from tui.document import Document
from tui.fisheries.example import Example
from tui.guide import Guide
from tui.run_controller import RunController
from tui.storage import Storage


def _debugger(listing: Listing, machine: Machine) -> Debugger:
    followers: list[Follower] = [Symbols(listing.model, listing.register_names, machine.state), Tape(listing.model)]
    if CohortRecord.suits(listing):
        followers.append(CohortRecord(listing))
    return Debugger(machine, followers)


class Session:
    document: Document
    controller: RunController
    lesson: Guide | None
    example: Example | None

    def __init__(
        self, start: Listing | Lesson, storage: Storage, clock: MessagePump, steps_per_second: int | None = None
    ) -> None:
        self.storage, self._clock, self._steps_per_second = storage, clock, steps_per_second
        # Called after each change, with the face of the key that made it, if one did.
        self.on_change: Callable[[str], None] = lambda _face: None
        self.projector = self.keypad_hidden = False
        self._followed = 0
        self.cursor = 1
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
    def guide(self) -> Guide | Example | None:
        """Whichever of the two tells the user what to press."""
        return self.lesson or self.example

    @property
    def tape(self) -> tuple[TapeLine, ...]:
        tape = self.debugger.follower(Tape)
        assert tape
        return tape.lines

    @property
    def lit(self) -> str:
        if pause := self.controller.pause:
            return pause.display if pause.display.startswith("-") else f" {pause.display}"
        return self.debugger.machine.lit

    @property
    def formulas(self) -> tuple[str, ...]:
        symbols = self.debugger.follower(Symbols)
        assert symbols
        return symbols.formulas(self.state)

    @property
    def record(self) -> CohortRecord | None:
        return self.debugger.follower(CohortRecord)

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
        """The listing goes one step into empty memory, or as far as the calculator has."""
        return min(max(len(self.listing.steps) + 1, self.current_step), self.model.steps)

    @property
    def unsaved(self) -> bool:
        """A lesson's own keys are no work of the learner's."""
        program = self.state.program
        return self.document.differs(program) and not (self.guide and self.guide.has_keyed(program))

    def open(self, start: Listing | Lesson) -> None:
        """Start on another listing or a lesson. If it cannot be used, nothing has changed."""
        old = self.controller
        self._open(start)
        old.stop()
        self.controller.set_speed(old.speed)

    def reload(self, listing: Listing) -> None:
        """Take in a new version of the listing, keeping the stack, the registers and the breakpoints."""
        if listing.model is not self.model:
            self.open(listing)
            return
        self.controller.stop()
        old, machine = self.debugger, listing.loaded()
        program, machine.state = machine.state.program, self.state.copy()
        if program != old.state.program:
            machine.load(listing.instructions)
        self.controller.debugger = _debugger(listing, machine)
        self.debugger.breakpoints = old.breakpoints
        self.debugger.halted = old.halted and program == old.state.program
        self.document, self.presses_saved = Document(listing, self.storage), 0
        self.lesson = self.example = None
        self._update("")

    def saved(self, document: Document) -> None:
        self.document = document
        if self.guide and not self.guide.has_keyed(self.state.program):
            self.lesson = self.example = None  # its keys were for another program
        self._update("")

    def reset(self) -> None:
        """A calculator just switched on, with the same program. Back undoes it."""
        listing = self.listing
        self.presses_saved = 0
        self.controller.command(lambda: self.debugger.jump(_debugger(listing, listing.loaded()).moment()))

    def move_switch(self) -> None:
        self.controller.press(RUN if self.state.editing else PRGM)

    def move_cursor(self, step: int) -> None:
        self.cursor = min(max(step, 1), self.last_listed_step)
        self.on_change("")

    def toggle_breakpoint(self) -> None:
        self.debugger.breakpoints ^= {self.cursor}
        self.on_change("")

    def _open(self, start: Listing | Lesson) -> None:
        listing = start.listing if isinstance(start, Lesson) else start
        document = Document(listing, self.storage)
        debugger = _debugger(listing, listing.loaded())
        controller = RunController(debugger, self._clock, self._update, self._steps_per_second)
        lesson = Guide(start, controller) if isinstance(start, Lesson) else None
        example = Example(listing, controller) if not lesson and listing.cohort and document.bundled else None
        self.document, self.controller, self.lesson, self.example = document, controller, lesson, example
        self.presses_saved = 0  # the keys up to this one are in a test already
        self._follow()

    def _update(self, face: str) -> None:
        self._follow()
        self.on_change(face)

    def _follow(self) -> None:
        if self.guide and not self.debugger.running:
            self.guide.follow()
        if self.current_step != self._followed:
            self._followed = self.current_step
            self.cursor = max(self.current_step, 1)
        self.cursor = min(self.cursor, self.last_listed_step)
