"""The keypad app."""

from collections.abc import Iterable
from typing import ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from rpn.lessons import Lesson
from rpn.listing import Listing
from tui.actions import key_name
from tui.colours import THEME
from tui.screen import KeypadScreen


class KeypadApp(App[None]):
    TITLE = "rpn"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+p", "command_palette", "More", show=False, priority=True, tooltip="Find any action"),
        Binding("ctrl+c", "quit", "Quit", show=False),
    ]

    def __init__(self, start: Listing | Lesson) -> None:
        super().__init__()
        self.register_theme(THEME)
        self.theme = THEME.name
        self.keypad = KeypadScreen(start)

    def get_default_screen(self) -> Screen[None]:
        return self.keypad

    def get_key_display(self, binding: Binding) -> str:
        return key_name(binding.key)

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        return self.keypad.commands() if screen is self.keypad else ()

    async def action_quit(self) -> None:
        self.keypad.errands.leave()
