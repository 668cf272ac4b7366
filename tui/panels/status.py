"""The top line: which listing is open, and what the calculator is doing."""

from textual.content import Content

from rpn.machine.state import CARD
from tui.colours import GOLD, GREEN, QUIET, RED
from tui.text_field import one_line
from tui.view import View, clickable


class Status(View):
    def draw(self) -> Content:
        session = self.session
        speed = clickable(Content.styled(f"{session.controller.speed.name} speed", QUIET), "speed")
        right = Content.assemble(self._doing(), (" · ", QUIET), speed)
        unsaved = Content.styled(" (unsaved)" if session.unsaved else "", GOLD)
        room = self.width - right.cell_length - unsaved.cell_length - 1
        document, lesson = session.document, session.lesson
        title = Content(one_line(lesson.title if lesson else document.listing.title))
        if not lesson and not 0 < title.cell_length <= room:
            title = Content(one_line(document.name))
        title = title.truncate(max(room, 1), ellipsis=True)
        return Content.assemble(title.stylize("bold"), unsaved, " " * (room + 1 - title.cell_length), right)

    def _doing(self) -> tuple[str, str]:
        session, debugger = self.session, self.session.debugger
        step = session.model.step_number(session.current_step)
        if session.state.message == CARD:
            return "^w writes a card", f"bold {GOLD}"
        if session.controller.pause:
            return "keys work" if session.controller.takes_keys else "pausing", f"bold {GREEN}"
        if debugger.running:
            return "running", f"bold {GREEN}"
        if debugger.halted:
            return (f"break at {step}", f"bold {RED}") if debugger.at_breakpoint else (f"halted at {step}", GOLD)
        return "PRGM" if session.state.editing else "ready", QUIET
