"""The red LEDs, and the line under them with the mode switch and X in plain text."""

from textual.content import Content
from textual.events import MouseDown

from rpn.machine.number_format import number_text
from tui.colours import GOLD, TEXT
from tui.view import View, lines

_CHARACTERS = "0123456789ErodOFC"
_ROWS = (
    "┏━┓  ╻  ╺━┓ ╺━┓ ╻ ╻ ┏━╸ ┏━╸ ╺━┓ ┏━┓ ┏━┓ ┏━╸           ╻ ┏━┓ ┏━╸ ┏━╸",
    "┃ ┃  ┃  ┏━┛ ╺━┫ ┗━┫ ┗━┓ ┣━┓   ┃ ┣━┫ ┗━┫ ┣━╸ ┏━╸ ┏━┓ ┏━┫ ┃ ┃ ┣━╸ ┃  ",
    "┗━┛  ╹  ┗━╸ ╺━┛   ╹ ╺━┛ ┗━┛   ╹ ┗━┛ ╺━┛ ┗━╸ ╹   ┗━┛ ┗━┛ ┗━┛ ╹   ┗━╸",
)
_GLYPHS = {each: tuple(row[4 * at : 4 * at + 3] for row in _ROWS) for at, each in enumerate(_CHARACTERS)}
_GLYPHS["."] = (" ", " ", "▪")
_MINUS = {3: "╺━╸", 2: "╺╸", 1: "━"}


def segments(lit: str, width: int) -> list[str]:
    """Three rows of seven-segment figures. Blanks and minus signs give up their width when the figures need it."""
    for sign, gap in ((2, 3), (2, 2), (1, 2), (int(lit.startswith("-")), 2), (1, 1)):
        glyphs = [_glyph(each, gap if at else sign) for at, each in enumerate(lit.rstrip())]
        rows = ["".join(glyph[row] for glyph in glyphs) for row in range(3)]
        if len(rows[0]) <= width:
            break
    return rows


def _glyph(character: str, width: int) -> tuple[str, ...]:
    blank = " " * width
    middle = _MINUS[width] if character == "-" else character.strip().center(width)
    return _GLYPHS.get(character) or (blank, middle, blank)


class Leds(View):
    def draw(self) -> Content:
        return lines([Content(row) for row in segments(self.session.lit, self.size.width)])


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
            x = number_text(state.x, state.notation, state.places, session.model.design).strip()
            return Content.assemble((state.message, "bold"), ("  X ", f"{TEXT} 70%"), (x, "bold"))
        return Content.assemble(("X ", f"{TEXT} 70%"), (shown, "bold"))
