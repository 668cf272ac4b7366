"""The keypad app."""

from collections import deque
from collections.abc import Iterable
from typing import ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.events import Event, Key, Paste
from textual.screen import Screen

from rpn.lessons import Lesson
from rpn.listing import Listing
from tui.actions import key_name
from tui.appearance import apply_appearance
from tui.screen import KeypadScreen
from tui.session import Session
from tui.storage import DiskStorage, Storage

_RETRY_SECONDS = 0.002


class KeypadApp(App[None]):
    TITLE = "rpn"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+p", "command_palette", "More", show=False, priority=True, tooltip="Find any action"),
        Binding("ctrl+c", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(
        self,
        start: Listing | Lesson,
        storage: Storage | None = None,
        *,
        steps_per_second: int | None = None,
        projector: bool = False,
        pick_lesson: bool = False,
    ) -> None:
        """By default it has the user's files, keeps no state, and runs programs as fast as it can."""
        super().__init__()
        session = Session(start, storage or DiskStorage(), self, steps_per_second)
        session.projector = projector
        self.keypad = KeypadScreen(session)
        apply_appearance(self, self.keypad, session)
        self._pick_lesson = pick_lesson
        self._typed_ahead: deque[Key | Paste] = deque()
        self._in_transit = False  # the last key may still be on its way through the widgets

    @property
    def caught_up(self) -> bool:
        """Every key so far has had its effect, and any dialog that it calls for is up or down."""
        return not self._typed_ahead and self._can_take_key

    async def on_event(self, event: Event) -> None:
        """Each key waits for the one before. Otherwise, what is typed quickly after Ctrl+O goes to the calculator."""
        if isinstance(event, Key | Paste) and not event.is_forwarded:
            self._typed_ahead.append(event)
            if len(self._typed_ahead) == 1:
                await self._deliver()
        else:
            await super().on_event(event)

    def on_mount(self) -> None:
        if self._pick_lesson:
            self.keypad.action_file("open_lesson")

    def get_default_screen(self) -> Screen[None]:
        return self.keypad

    def get_key_display(self, binding: Binding) -> str:
        return key_name(binding.key)

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        return self.keypad.commands() if screen is self.keypad else ()

    async def action_quit(self) -> None:
        self.keypad.files.leave()

    @property
    def _keys_act_at_once(self) -> bool:
        """On the keypad itself they do, through priority bindings."""
        return self.screen is self.keypad and not self.focused and not self.keypad.files.under_way

    @property
    def _can_take_key(self) -> bool:
        if self.screen is self.keypad and self.keypad.files.under_way:
            return False
        if self.keypad.session.debugger.running or (self._keys_act_at_once and not self._in_transit):
            return True
        path = (self.focused or self.screen).ancestors_with_self
        return self.screen.is_mounted and not any(node.message_queue_size for node in path)

    async def _deliver(self) -> None:
        while self._typed_ahead and self.is_running and self._can_take_key:
            event = self._typed_ahead.popleft()
            self._in_transit = isinstance(event, Paste) or not self._keys_act_at_once
            await super().on_event(event)
        if self._typed_ahead:
            self.set_timer(_RETRY_SECONDS, self._deliver)
