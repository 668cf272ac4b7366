"""One key with its legends.

The last shift's legend is on the key's sloping front. The others are on the case: above the key where there is one,
below it where there are two.
"""

from typing import NamedTuple

from rich.cells import cell_len
from textual.color import Color
from textual.content import Content
from textual.events import MouseDown
from textual.timer import Timer
from textual.widget import Widget

from rpn.machine import Model
from rpn.machine.catalogue import CATALOGUE
from rpn.machine.spec import Key
from tui.actions import KEYBOARD, key_name
from tui.calculator.inks import BLUE, CAPS, GOLD, INK, LIGHT_OLIVE, LIT
from tui.session import Session
from tui.view import centred, lines

# Each shift's colour on a dark ground, and on a light one.
SHIFT_INKS = {"f": (GOLD, GOLD), "g": ("#bfe4ff", "#0b4a94"), "h": (INK, INK)}
BODY_INKS = {"f": GOLD, "g": BLUE}
LIT_SECONDS = 0.18


class Look(NamedTuple):
    """All that can change about a key."""

    shift: str = ""  # the shift key that is pending
    wanted: bool = False  # it would carry on the pending sequence
    waiting: bool = False  # some sequence is pending
    suggested: bool = False  # the guide's next key


class KeyButton(Widget):
    ALLOW_SELECT = False

    def __init__(self, session: Session, key: Key) -> None:
        super().__init__(id=f"key-{key.code}", classes="double" if key.face == "ENTER" else "")
        self.session, self.key, self.model = session, key, session.model
        self.look = Look()
        self.lit = False
        self._fading: Timer | None = None
        self.tooltip = _description(key, self.model)

    def on_mouse_down(self, _: MouseDown) -> None:
        self.session.press(self.key.face)

    def flash(self) -> None:
        if self._fading:
            self._fading.stop()
        self._fading = self.set_timer(LIT_SECONDS, lambda: self._light(False))
        self._light(True)

    def show(self, look: Look) -> None:
        if look != self.look:
            self.look = look
            self.refresh()

    def render(self) -> Content:
        width, height = self.size.width - 1, self.size.height
        below = len(self.model.shifts) > 2
        colour = Color.parse(CAPS[self.key.colour])
        held = self.look.shift == self.key.face
        if self.lit or held:
            colour = colour.blend(Color.parse(LIT), 0.7) if colour.brightness < 0.75 else Color.parse(GOLD)
        slope = colour.lighten(0.07) if colour.brightness < 0.2 else colour.darken(0.07)
        if below and self.key.colour == "olive" and self.model.legend(self.key, self.model.shifts[-1]):
            slope = Color.parse(LIGHT_OLIVE)
        top, front = self._top(colour), self._front(slope)
        if self.key.face in self.model.spec.defaults:  # the card says what it does
            return lines(self._label_key(top, colour, width, height))
        if height > 2:
            cap = [_on(centred(top, width), colour), _on(centred(front, width), slope)]
            if height > 4:
                cap = [_on(centred(Content(), width), colour)] * (height - 4) + cap
            # Half a row more, on the side away from the legends, which then stand nearest to their own key.
            if height > 3 and below:
                cap.insert(0, Content.styled("▄" * width, colour.hex))
            elif height > 3:
                cap.append(Content.styled("▀" * width, slope.darken(0.08).hex))
        else:
            cap = [_on(_side_by_side(top, _on(front, slope) if below else front, width), colour)]
        case = centred(self._on_case(), width)
        return lines([*cap, case] if below else [case, *cap])

    def _label_key(self, top: Content, colour: Color, width: int, height: int) -> list[Content]:
        """One of A to E, with its small letter beside it."""
        small = self._shifted(self.model.legend(self.key, "f"), "f", GOLD)
        blank = _on(centred(Content(), width), colour)
        return [_on(centred(Content(" ").join([top, small]), width), colour), *[blank] * (height - 2)]

    def _light(self, lit: bool) -> None:
        self.lit = lit
        self.refresh()

    def _top(self, ground: Color) -> Content:
        look, text = self.look, self.model.legend(self.key)
        ink = INK if ground.brightness > 0.5 else LIT
        if look.suggested:
            room = self.size.height > 2 or cell_len(text + self._front(ground).plain) + 3 < self.size.width
            return Content.styled(f"▸{text}◂" if room else text, f"bold reverse {ink}")
        if look.waiting and look.wanted and not look.shift:
            return Content.styled(text, f"bold underline {ink}")
        faded = look.waiting and look.shift != self.key.face
        return Content.styled(text, f"{ink} 45%" if faded else f"bold {ink}")

    def _front(self, ground: Color) -> Content:
        shift = self.model.shifts[-1]
        on_dark, on_light = SHIFT_INKS[shift]
        ink = on_light if ground.brightness > 0.5 else on_dark
        return self._shifted(self.model.legend(self.key, shift), shift, ink)

    def _on_case(self) -> Content:
        legends = {shift: self.model.legend(self.key, shift) for shift in self.model.shifts[:-1]}
        if self.look.shift in legends:
            legends = {self.look.shift: legends[self.look.shift]}
        elif legends["f"] and legends.get("g", "").startswith(legends["f"]):
            # As HP printed them: sin⁻¹ and DSZ (i), with only the difference in blue.
            ending = legends["g"].removeprefix(legends["f"]).strip()
            return self._shifted(legends["f"], "f", GOLD) + self._shifted(ending, "g", BLUE)
        return Content(" ").join(
            self._shifted(text, shift, BODY_INKS[shift]) for shift, text in legends.items() if text
        )

    def _shifted(self, text: str, shift: str, ink: str) -> Content:
        if self.look.shift == shift and text:
            return Content.styled(text, f"bold {INK} on {BODY_INKS.get(shift, LIT)}")
        return Content.styled(text, f"{ink} 35%" if self.look.waiting else ink)


def _side_by_side(top: Content, front: Content, width: int) -> Content:
    if not front:
        return centred(top, width)
    if top.cell_length + front.cell_length >= width:
        front = Content("").join(front.split(" "))
    spare = width - top.cell_length - front.cell_length
    margin = " " if spare >= 3 else ""
    return Content.assemble(margin, top, " " * (spare - 2 * len(margin)), front, margin)


def _on(content: Content, ground: Color) -> Content:
    return content.stylize_before(f"on {ground.hex}")


def _description(key: Key, model: Model) -> Content:
    rows = []
    for shift in ("", *model.shifts):
        if function := key.function(shift):
            meaning = CATALOGUE.get(function)
            name = f"{shift} {meaning.text if meaning else function}".strip()
            rows.append(Content.assemble((name, "bold"), f"  {meaning.summary}" if meaning else ""))
    return lines([*rows, Content.styled(f"Keyboard: {key_name(KEYBOARD[key.face])}", GOLD)])
