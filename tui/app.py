"""The keypad app."""

import asyncio
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.events import Event, Key, Paste
from textual.message_pump import MessagePump
from textual.screen import Screen

from rpn.lessons import Lesson
from rpn.listing import Listing
from tui.colours import PROJECTOR, THEME, theme_for
from tui.screen import KeypadScreen
from tui.session import Appearance, Session
from tui.storage import DiskStorage, Storage


class KeypadApp(App[None]):
    TITLE = "rpn"
    CSS_PATH = Path(__file__).with_name("app.tcss")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+p", "command_palette", "More", show=False, priority=True, tooltip="Find any action"),
        Binding("ctrl+c", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(
        self,
        start: Listing | Lesson,
        storage: Storage | None = None,
        *,
        appearance: Appearance | None = None,
        steps_per_second: int | None = None,
        resume: bool = False,
        pick_lesson: bool = False,
    ) -> None:
        """By default it has the user's files, keeps no state, and runs programs as fast as it can.

        With `resume`, a calculator with continuous memory starts on the program that it was left with.
        """
        super().__init__()
        session = Session(start, storage or DiskStorage(), self, steps_per_second, appearance)
        self.keypad = KeypadScreen(session, resume=resume, pick_lesson=pick_lesson)
        for theme in (THEME, PROJECTOR):
            self.register_theme(theme)
        # Setting `theme` plainly would style every widget twice before the first frame.
        self.set_reactive(App.theme, theme_for(session.appearance.projector).name)
        self.stylesheet.set_variables(self.get_css_variables())
        self.when_ready: Callable[[], None] = lambda: None

    def on_ready(self) -> None:
        self.when_ready()

    async def on_event(self, event: Event) -> None:
        """Finish handling each key before taking the next. Otherwise what is typed right after Ctrl+O would be lost."""
        is_input = isinstance(event, Key | Paste) and not event.is_forwarded
        if is_input:
            await self.keypad.files.settled()
        await super().on_event(event)
        if is_input and (self.screen is not self.keypad or self.focused or isinstance(event, Paste)):
            await self._let_widgets_catch_up()
        if is_input and self.keypad.files.under_way:
            await self.keypad.files.settled()
            await self._let_widgets_catch_up()

    def get_default_screen(self) -> Screen[None]:
        return self.keypad

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        return self.keypad.commands() if screen is self.keypad else ()

    async def action_quit(self) -> None:
        self.keypad.files.leave()

    async def _let_widgets_catch_up(self) -> None:
        """Send a message up from the focus to the screen: once behind the key, and once behind what it posted."""
        for _ in range(2):
            for node in (self.focused or self.screen).ancestors_with_self:
                if node is not self:
                    await _message_handled(node)


async def _message_handled(node: MessagePump) -> None:
    """Wait until a widget has come to the end of its present messages, or has closed."""
    handled = asyncio.get_running_loop().create_future()
    if node.is_running and node.call_later(handled.set_result, None):
        await asyncio.wait([handled, node.task], timeout=1, return_when=asyncio.FIRST_COMPLETED)
