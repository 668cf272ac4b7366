"""What is open in the app: a listing, the calculator that holds it, and perhaps a guide."""

from collections.abc import Callable

from textual.message_pump import MessagePump

from rpn.debugger import Debugger, Follower
from rpn.debugger.document import Document
from rpn.fisheries.record import CohortRecord
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.machine import Machine, Model, State
from rpn.machine.keystrokes import PRGM, RUN
from rpn.symbols import Symbols
from tui.fisheries.example import WHITING, example_pages
from tui.guide import Guide, lesson_pages
from tui.player import Player


def _debugger(listing: Listing, machine: Machine) -> Debugger:
    followers: list[Follower] = [Symbols(listing.model, listing.register_names, machine.state)]
    if CohortRecord.suits(listing):
        followers.append(CohortRecord(listing))
    return Debugger(machine, followers)


class Session:
    document: Document
    player: Player
    guide: Guide | None

    def __init__(self, start: Listing | Lesson, clock: MessagePump, changed: Callable[[str], None]) -> None:
        """`changed` is called after each change, with the face of the key that made it, if one did."""
        self._clock, self._changed = clock, changed
        self._followed = 0
        self.cursor = 1
        self._open(start)

    @property
    def debugger(self) -> Debugger:
        return self.player.debugger

    @property
    def model(self) -> Model:
        return self.debugger.machine.model

    @property
    def state(self) -> State:
        return self.debugger.state

    @property
    def lesson(self) -> Guide | None:
        """The guide, unless it is only the worked example."""
        return self.guide if self.guide and not self.guide.brief else None

    @property
    def lit(self) -> str:
        if pause := self.player.pause:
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
        old = self.player
        self._open(start)
        old.stop()
        self.player.set_speed(old.speed)

    def reload(self, listing: Listing) -> None:
        """Take in a new version of the listing, keeping the stack, the registers and the breakpoints."""
        if listing.model is not self.model:
            self.open(listing)
            return
        self.player.stop()
        old, machine = self.debugger, listing.loaded()
        program, machine.state = machine.state.program, self.state.copy()
        if program != old.state.program:
            machine.load(listing.instructions)
        self.player.debugger = _debugger(listing, machine)
        self.debugger.breakpoints = old.breakpoints
        self.debugger.halted = old.halted and program == old.state.program
        self.document, self.guide, self.presses_saved = Document(listing), None, 0
        self._update("")

    def saved(self, document: Document) -> None:
        self.document = document
        if self.guide and not self.guide.has_keyed(self.state.program):
            self.guide = None  # its keys were for another program
        self._update("")

    def reset(self) -> None:
        """A calculator just switched on, with the same program. Back undoes it."""
        listing = self.listing
        self.presses_saved = 0
        self.player.command(lambda: self.debugger.jump(_debugger(listing, listing.loaded()).moment()))

    def move_switch(self) -> None:
        self.player.press(RUN if self.state.editing else PRGM)

    def move_cursor(self, step: int) -> None:
        self.cursor = min(max(step, 1), self.last_listed_step)
        self._changed("")

    def toggle_breakpoint(self) -> None:
        self.debugger.breakpoints ^= {self.cursor}
        self._changed("")

    def _open(self, start: Listing | Lesson) -> None:
        listing = start.listing if isinstance(start, Lesson) else start
        document = Document(listing)
        guide: Guide | None = None
        player = Player(_debugger(listing, listing.loaded()), self._clock, self._update)
        if isinstance(start, Lesson):
            guide = Guide(start.title, lesson_pages(start), player)
        elif listing.cohort and document.bundled:
            guide = Guide(WHITING.title, example_pages(listing), player, brief=True)
            guide.skip_page()
        self.document, self.player, self.guide = document, player, guide
        self.presses_saved = 0  # the keys up to this one are in a test already
        self._follow()

    def _update(self, face: str) -> None:
        self._follow()
        self._changed(face)

    def _follow(self) -> None:
        if self.guide and not self.debugger.running:
            self.guide.follow()
        if self.current_step != self._followed:
            self._followed = self.current_step
            self.cursor = max(self.current_step, 1)
        self.cursor = min(self.cursor, self.last_listed_step)
