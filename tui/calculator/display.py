"""The red LEDs, and the line under them with the mode switch and X in plain text."""

from textual.content import Content
from textual.events import MouseDown

from rpn.machine.number_format import number_text
from tui.calculator.figures import thick_figures, thin_figures
from tui.calculator.inks import GOLD, TEXT
from tui.view import View, lines


class Leds(View):
    def draw(self) -> Content:
        lit, (width, height) = self.session.lit, self.size
        is_thick = self.session.appearance.projector or height >= 5
        self.set_class(self.session.appearance.projector, "projector")
        return lines(
            [Content(row) for row in (thick_figures(lit, width, height) if is_thick else thin_figures(lit, width))]
        )


class ModeSwitch(View):
    def draw(self) -> Content:
        editing = self.session.state.editing
        on, off = f"bold {GOLD}", f"{TEXT} 70%"
        return Content.assemble(
            ("PRGM ", on if editing else off),
            ("██──" if editing else "──██", f"{TEXT} on #0c0c0c"),
            (" RUN", off if editing else on),
        )

    def on_mouse_down(self, _: MouseDown) -> None:
        self.session.move_switch()


class PlainX(View):
    def draw(self) -> Content:
        session, state = self.session, self.session.state
        shown = session.lit.strip()
        if state.editing or state.message or session.controller.pause:
            x = number_text(state.x, state.notation, state.places, session.model.spec).strip()
            return Content.assemble((state.message, "bold"), ("  X ", f"{TEXT} 70%"), (x, "bold"))
        return Content.assemble(("X ", f"{TEXT} 70%"), (shown, "bold"))
