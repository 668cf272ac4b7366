"""The case, with its display, mode switch, card window and rows of keys, as large as the terminal allows."""

from functools import lru_cache
from typing import NamedTuple

from textual.content import Content

from rpn.workspace.view import View
from rpn.workspace.view.calculator import CalculatorView, Card, KeyView
from tui.calculator.figures import thick_figures, thin_figures
from tui.calculator.key import GOLD, WHITE, Look, key_rows
from tui.drawing import BLANK, centred, clickable, one_line, padded, spread

NARROW, USUAL, WIDE = 41, 45, 65  # columns of the case. The narrow one has no edges.
SMALL_DISPLAY, _LARGE_DISPLAY = 5, 7  # rows, with the display's edges
_LARGE_FROM, _LARGE_ON_PROJECTOR_FROM = 46, 30  # rows of the case
_LEAST_KEY_ROWS, _MOST_KEY_ROWS = 2, 6
_TEXT, _NAMEPLATE, _DISPLAY_GROUND = "#e4e2dc", "#c4b492", "#260604"
_BODY_AND_EDGE = {"HP-25": ("#2e2a26", "#c4b492"), "HP-29C": ("#33312f", "#b39a5c"), "HP-67": ("#2b2f24", "#8f9484")}
RED, DIMMER_RED = "#ff4034", "#d9362c"


class Lights(NamedTuple):
    """What is lit at this instant."""

    faces: frozenset[str] = frozenset()  # the keys that have just been pressed
    display_ink: str = RED


def case_rows(view: View, lights: Lights, width: int, height: int) -> list[Content]:
    inner = width - (1 if width == NARROW else 5)
    is_large = height >= (_LARGE_ON_PROJECTOR_FROM if view.appearance.projector else _LARGE_FROM)
    rows = display_rows(view, lights, inner - 1, _LARGE_DISPLAY if is_large else SMALL_DISPLAY)
    rows.append(spread(_switch(view.calculator), _plain_x(view.calculator), inner - 1))
    rows += _keys(view, lights, inner, height - len(rows))
    if (spare := height - len(rows)) > 0:
        nameplate = centred(Content.styled(f"rpn  ·  {view.keyboard.model}", f"bold {_NAMEPLATE}"), inner)
        rows += [*[BLANK] * ((spare - 1) // 2), nameplate, *[BLANK] * (spare // 2)]
    body, edge = _BODY_AND_EDGE.get(view.keyboard.model, _BODY_AND_EDGE["HP-25"])
    left, right = (Content(" "), BLANK) if width == NARROW else (Content.styled(each, edge) for each in ("█  ", " █"))
    return [(left + padded(row, inner) + right).stylize_before(f"{_TEXT} on {body}") for row in rows]


def display_rows(view: View, lights: Lights, width: int, height: int) -> list[Content]:
    """The large figures, between two half rows of their ground."""
    lit, inside, is_projector = view.calculator.lit, height - 2, view.appearance.projector
    ink, ground = ("#000000", WHITE) if is_projector else (lights.display_ink, _DISPLAY_GROUND)
    figures = thick_figures(lit, width, inside) if is_projector or inside >= 5 else thin_figures(lit, width)
    margin = [""] * ((inside - len(figures)) // 2)
    return [
        Content.styled("▄" * width, ground),
        *(Content.styled(row.ljust(width), f"{ink} on {ground}") for row in (*margin, *figures, *margin)),
        Content.styled("▀" * width, ground),
    ]


def _switch(calculator: CalculatorView) -> Content:
    is_editing, on, off = calculator.is_editing, f"bold {GOLD}", f"{_TEXT} 70%"
    switch = Content.assemble(
        ("PRGM ", on if is_editing else off),
        ("██──" if is_editing else "──██", "on #0c0c0c"),
        (" RUN", off if is_editing else on),
    )
    return clickable(switch, "mode")


def _plain_x(calculator: CalculatorView) -> Content:
    x = Content.assemble(("X ", f"{_TEXT} 70%"), (calculator.x, "bold"))
    return Content.assemble((calculator.message, "bold"), "  ", clickable(x, "copy"))


def _keys(view: View, lights: Lights, width: int, height: int) -> list[Content]:
    """The card window and the rows of keys, with the height shared out among them."""
    calculator, keyboard = view.calculator, list(view.keyboard.rows)
    room = height - sum(any(key.clears for key in keys) for keys in keyboard)

    def drawn(keys: tuple[KeyView, ...], key_height: int) -> list[Content]:
        looks = tuple(
            Look(
                calculator.shift,
                calculator.is_pending,
                key.face in calculator.wanted,
                key.face == calculator.suggested,
                key.face in lights.faces,
            )
            for key in keys
        )
        return _row_of_keys(keys, looks, width, key_height)

    rows = []
    if calculator.card:
        card_height, label_height = (3, 2) if room >= 5 + 3 * (len(keyboard) - 1) else (2, 1)
        rows = [*_card_window(calculator.card, width - 1, card_height), *drawn(keyboard.pop(0), label_height)]
    key_height = min(max((room - len(rows)) // len(keyboard), _LEAST_KEY_ROWS), _MOST_KEY_ROWS)
    for keys in keyboard:
        if any(key.clears for key in keys):
            rows.append(Content.styled(f"    ┌{' CLEAR '.center(width - 9, '─')}┐", GOLD))
        rows += drawn(keys, key_height)
    return rows


@lru_cache(maxsize=128)
def _row_of_keys(keys: tuple[KeyView, ...], looks: tuple[Look, ...], width: int, height: int) -> list[Content]:
    shares = [2 if key.face == "ENTER" else 1 for key in keys]
    drawn = [
        key_rows(key, look, width * share // sum(shares), height)
        for key, look, share in zip(keys, looks, shares, strict=True)
    ]
    return [BLANK.join(parts) for parts in zip(*drawn, strict=True)]


def _card_window(card: Card, width: int, height: int) -> list[Content]:
    """The captions over A to E, and the title if there is a row for it. "How to use it" has any that are too long."""
    cell = (width + 2) // len(card.captions) - 1

    def shortened(text: str, style: str, most: int) -> Content:
        return Content.styled(one_line(text), style).truncate(most, ellipsis=True)

    def row(captions: tuple[str, ...], style: str) -> Content:
        return Content(" ").join(centred(shortened(text, style, cell), cell) for text in captions)

    rows = [
        shortened(card.title, "italic", width),
        row(card.shifted_captions, GOLD),
        row(card.captions, f"bold {WHITE}"),
    ]
    if height < len(rows):
        del rows[0 if any(card.shifted_captions) else 1]
    return [padded(each, width).stylize_before("on #101010") for each in rows]
