"""The bottom line: the commonest keys that there is room for."""

from textual.content import Content

from tui.actions import ACTIONS, key_name
from tui.colours import GOLD
from tui.view import View, clickable

_WHILE_TYPING = {"Enter": "Press", "Tab": "Complete", "↑": "Earlier", "↓": "Later", "Esc": "Keypad"}
_ROOMY = 100  # columns


class Footer(View):
    def draw(self) -> Content:
        width = self.app.size.width
        if self.screen.focused:
            items = [_item(key, label) for key, label in _WHILE_TYPING.items()]
        else:
            shown = [action for action in ACTIONS.values() if 0 < action.footer <= width]
            shown = [action for action in shown if action.name != "next" or self.session.guide]
            items = [clickable(_item(key_name(action.keys), action.label), action.name) for action in shown]
        more = clickable(_item("^p", "More"), "app.command_palette")
        return Content("  " if width >= _ROOMY else " ").join([*items, more])


def _item(key: str, label: str) -> Content:
    return Content.assemble((key, f"bold {GOLD}"), f" {label}")
