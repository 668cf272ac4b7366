"""The two dialogs that explain: every key of the computer, and every term on the screen."""

from typing import ClassVar

from rich.cells import cell_len
from textual.binding import Binding, BindingType
from textual.content import Content

from rpn.workspace.actions import GROUPS, key_name
from rpn.workspace.view import View
from rpn.workspace.view.calculator import Keyboard
from tui.colours import BLUE, GOLD, QUIET
from tui.dialogs.questions import Dialog
from tui.drawing import BLANK, flowed, hanging, padded

_WIDTH = 73  # columns of text in a dialog
_WIDEST_TERM = 16


class Reference(Dialog):
    AUTO_FOCUS = "Button"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,question_mark,f1,T,q", "cancel", priority=True)]

    def __init__(self, heading: str, rows: list[Content]) -> None:
        super().__init__(f"{heading} · ↑ ↓ scroll", Content("\n").join(rows), ["Close"])

    def choose(self, label: str) -> None:
        self.action_cancel()

    def action_cancel(self) -> None:
        if self.is_active:
            self.dismiss()


def keys_dialog(view: View) -> Reference:
    rows = _calculator_keys(view.keyboard)
    for heading, actions in GROUPS.items():
        rows += [BLANK, Content.styled(heading, "bold")]
        rows += (row for action in actions for row in hanging(_key(action.keys[0]), Content(action.help), _WIDTH))
    return Reference("Keys", [*rows, _key("ctrl+p") + "Find any action by its name"])


def terms_dialog(view: View) -> Reference:
    rows: list[Content] = []
    for heading, terms in view.terms:
        column = min(max(cell_len(term.name) for term in terms), _WIDEST_TERM)
        rows += [BLANK, Content.styled(heading, "bold")]
        for term in terms:
            name = padded(Content.styled(term.name, f"bold {BLUE}"), column)
            rows += hanging(name + "  ", Content(term.meaning), _WIDTH)
    return Reference("Terms", rows[1:])


def _calculator_keys(keyboard: Keyboard) -> list[Content]:
    same = [each.face for each in keyboard.shortcuts if each.keys[0] == each.face]
    cells = (_key(each.keys[0]) + f"{each.legend:7}" for each in keyboard.shortcuts if each.face not in same)
    own = " ".join(face for face in same if not face.isdigit())
    return [
        Content.assemble((f"The {keyboard.model}", "bold"), (": click its keys, or use these", QUIET)),
        Content.assemble((f"  0–9 {own}", f"bold {GOLD}"), " press themselves"),
        *flowed(cells, _WIDTH, ""),
    ]


def _key(key: str) -> Content:
    return Content.styled(f"{key_name(key):>9} ", f"bold {GOLD}")
