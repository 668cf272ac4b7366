"""One key with its legends.

The last shift's legend is on the key's sloping front. The others are on the case: above the key where there is one,
and below it where there are two.
"""

from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len
from textual.color import Color
from textual.content import Content
from textual.style import Style

from rpn.machine.spec import Colour
from rpn.workspace.view.calculator import KeyView, Legend
from tui.drawing import BLANK, centred, clickable, padded

SHIFT = "shift"  # the entry in a style's metadata that says which of a key's legends this is

# The calculator's own colours stay the same under every theme.
BLUE, GOLD, INK, WHITE = "#74bdf2", "#f2b53c", "#111111", "#ffffff"
_CAPS: dict[Colour, str] = {
    "black": "#0e0e10",
    "white": "#eceae2",
    "tan": "#dcceac",
    "olive": "#7b7750",
    "gold": "#eeae2e",
    "blue": "#5aa7dc",
}
_LIGHT_OLIVE = "#cfcba0"  # the front of an olive key, where its legend is black
_FRONT_INKS = {"f": (GOLD, GOLD), "g": ("#bfe4ff", "#0b4a94"), "h": (INK, INK)}  # on a dark key, and on a light one
_CASE_INKS = {"f": GOLD, "g": BLUE}


class Look(NamedTuple):
    """All that can change about a key."""

    shift: str  # the shift key that is pending
    is_pending: bool  # Some sequence of keys is unfinished.
    is_wanted: bool  # This key would carry it on.
    is_suggested: bool  # The lesson or the example would press this key next.
    is_lit: bool  # It has just been pressed.


@lru_cache(maxsize=512)
def key_rows(key: KeyView, look: Look, width: int, height: int) -> list[Content]:
    """The key and its share of the case, whose last column is blank. A click anywhere in it presses the key."""
    rows = _key_and_legends(key, look, width - 1, height)
    rows += [BLANK] * (height - len(rows))
    return [clickable(padded(row, width), "key", key.face) for row in rows[:height]]


def _key_and_legends(key: KeyView, look: Look, width: int, height: int) -> list[Content]:
    plain, *on_case, on_front = key.legends
    has_legends_below = len(on_case) > 1
    colour = Color.parse(_CAPS[key.colour])
    if look.is_lit or look.shift == key.face:
        colour = colour.blend(Color.parse(WHITE), 0.7) if colour.brightness < 0.75 else Color.parse(GOLD)
    slope = colour.lighten(0.07) if colour.brightness < 0.2 else colour.darken(0.07)
    if has_legends_below and key.colour == "olive" and on_front.text:
        slope = Color.parse(_LIGHT_OLIVE)
    has_room_for_marks = height > 2 or cell_len(plain.text + on_front.text) + 2 < width
    top, blank = _top(key, look, colour, has_room_for_marks), _on(centred(BLANK, width), colour)
    front = _shifted(on_front, look, _FRONT_INKS[on_front.shift][slope.brightness > 0.5])
    if key.is_label:  # The card says what it does, so it only has its small letter beside it.
        return [_on(centred(top + " " + _shifted(on_case[0], look, GOLD), width), colour), *[blank] * (height - 2)]
    if height > 2:
        cap = [*[blank] * (height - 4), _on(centred(top, width), colour), _on(centred(front, width), slope)]
        # Half a row is added on the side away from the legends, which then stand nearest to their own key.
        if height > 3 and has_legends_below:
            cap.insert(0, Content.styled("▄" * width, colour.hex))
        elif height > 3:
            cap.append(Content.styled("▀" * width, slope.darken(0.08).hex))
    else:
        cap = [_on(_side_by_side(top, _on(front, slope) if has_legends_below else front, width), colour)]
    legends = centred(_case_legends(on_case, look), width)
    return [*cap, legends] if has_legends_below else [legends, *cap]


def _top(key: KeyView, look: Look, ground: Color, has_room_for_marks: bool) -> Content:
    text, ink = key.legends[0].text, INK if ground.brightness > 0.5 else WHITE
    if look.is_suggested:
        return Content.styled(f"▸{text}◂" if has_room_for_marks else text, f"bold reverse {ink}")
    if look.is_wanted and not look.shift:
        return Content.styled(text, f"bold underline {ink}")
    is_faded = look.is_pending and look.shift != key.face
    return Content.styled(text, f"{ink} 45%" if is_faded else f"bold {ink}")


def _case_legends(legends: list[Legend], look: Look) -> Content:
    legends = [each for each in legends if each.shift == look.shift] or [each for each in legends if each.text]
    if len(legends) == 2 and legends[1].text.startswith(legends[0].text):
        # HP printed sin⁻¹ and DSZ (i) with only the difference in blue.
        gold, blue = legends
        ending = blue._replace(text=blue.text.removeprefix(gold.text).strip())
        return _shifted(gold, look, GOLD) + _shifted(ending, look, BLUE)
    return Content(" ").join(_shifted(each, look, _CASE_INKS[each.shift]) for each in legends)


def _shifted(legend: Legend, look: Look, ink: str) -> Content:
    style = f"{ink} 35%" if look.is_pending else ink
    if look.shift == legend.shift:
        style = f"bold {INK} on {_CASE_INKS.get(legend.shift, WHITE)}"
    return Content.styled(legend.text, style).stylize(Style.from_meta({SHIFT: legend.shift}))


def _side_by_side(top: Content, front: Content, width: int) -> Content:
    if not front:
        return centred(top, width)
    if top.cell_length + front.cell_length >= width:
        front = BLANK.join(front.split(" "))
    spare = width - top.cell_length - front.cell_length
    margin = " " if spare >= 3 else ""
    return Content.assemble(margin, top, " " * (spare - 2 * len(margin)), front, margin)


def _on(content: Content, ground: Color) -> Content:
    return content.stylize_before(f"on {ground.hex}")
