"""The keypad app, which takes every key and click in one queue, and finishes with each before it takes the next.

textual would hand each to a widget. Every widget has a queue of its own, so clicks that arrived together would be
handled in any order, and what was typed straight after Ctrl+O would miss the dialog.

The dialogs and the command line are imported when they are first needed, since they would delay the first frame.
"""

import asyncio
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.errors import NoWidget
from textual.events import Event, InputEvent, Key, MouseDown, MouseEvent, MouseMove, MouseUp, Paste
from textual.message_pump import MessagePump
from textual.screen import Screen
from textual.widget import Widget

from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.workspace.actions import ACTIONS, KEYBOARD, key_name
from rpn.workspace.disk_storage import DiskStorage
from rpn.workspace.runner import SPEEDS
from rpn.workspace.surroundings import Appearance, Clock, Question
from tui.calculator.key import SHIFT
from tui.colours import PROJECTOR, THEME, theme_for
from tui.drawing import COMMAND
from tui.screen import KeypadScreen

Command = tuple[str, ...]
_COMMANDS: dict[str, Command] = {
    **{key: (action.name,) for action in ACTIONS.values() for key in action.keys},
    **{key: ("key", face) for face, keys in KEYBOARD.items() for key in keys},
    "ctrl+j": ("key", "ENTER"),  # This is how Enter arrives if it was typed while the app was starting.
}
_POLL_SECONDS, _MOST_POLLS = 0.005, 50


class KeypadApp(App[None]):
    TITLE = "rpn"
    CSS_PATH = Path(__file__).with_name("app.tcss")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+p", "command_palette", "Find any action", show=False, priority=True),
        Binding("ctrl+c", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(
        self,
        start: Listing | Lesson,
        storage: DiskStorage | None = None,
        *,
        appearance: Appearance | None = None,
        resume: bool = False,
        pick_lesson: bool = False,
        clock: Clock | None = None,
    ) -> None:
        """By default it keeps no state, and runs in real time. `resume` and `pick_lesson` are `Workspace.begin`'s."""
        super().__init__()
        self._storage, appearance = storage or DiskStorage(), appearance or Appearance()
        self.keypad = KeypadScreen(start, self._storage, appearance, clock)
        self.workspace = self.keypad.workspace
        self.when_ready: Callable[[], None] = lambda: None
        self._begin = partial(self.workspace.begin, resume=resume, pick_lesson=pick_lesson)
        self._question: Question | None = None  # whose dialog is open
        for theme in (THEME, PROJECTOR):
            self.register_theme(theme)
        # Setting `theme` plainly would style every widget twice before the first frame.
        self.set_reactive(App.theme, theme_for(appearance.projector).name)
        self.stylesheet.set_variables(self.get_css_variables())

    def get_default_screen(self) -> Screen[None]:
        return self.keypad

    def on_mount(self) -> None:
        self._begin()
        self.keypad.draw()

    def on_ready(self) -> None:
        self.when_ready()

    async def on_event(self, event: Event) -> None:
        if not isinstance(event, InputEvent | Paste) or event.is_forwarded:
            await super().on_event(event)
            return
        await self._show_question()
        if self.screen is self.keypad and (command := self._command_for(event)):
            await self.do(*command)
            return
        widget = self._widget_under(event) if isinstance(event, MouseUp) else self.focused
        await super().on_event(event)
        if isinstance(event, Key | Paste | MouseUp):
            await _let_catch_up(widget or self.screen)
            await self._show_question()

    async def on_keypad_screen_question_changed(self) -> None:
        await self._show_question()

    async def do(self, command: str, *arguments: str) -> None:
        """Carry out any command, and open the dialog that it leads to."""
        was_settled = self.workspace.is_settled
        self.keypad.set_focus(None)
        if command == "type":
            from tui.command_line import CommandLine

            await CommandLine.open_on(self.keypad)
        elif command in ("help", "terms"):
            from tui.dialogs.reference import keys_dialog, terms_dialog

            await self.push_screen((keys_dialog if command == "help" else terms_dialog)(self.workspace.view()))
        else:
            self.keypad.do(command, *arguments)
        # A command may have to wait a moment for a program that has just started, and only then ask its question.
        for _ in range(_MOST_POLLS if was_settled else 0):
            if self.workspace.is_settled or self.workspace.question:
                break
            await asyncio.sleep(_POLL_SECONDS)
        await self._show_question()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for action in ACTIONS.values():
            explanation = f"{action.help} ({key_name(action.keys[0])})"
            yield SystemCommand(action.label, explanation, partial(self.do, action.name))
        for speed in SPEEDS:
            yield SystemCommand(f"Speed: {speed}", f"Run programs at {speed} speed", partial(self.do, "speed", speed))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "command_palette" or self.screen is self.keypad

    async def action_quit(self) -> None:
        self.workspace.send("quit")

    def _command_for(self, event: InputEvent | Paste) -> Command | None:
        """The command that this input gives on the keypad's own screen. Without one, it is left to textual."""
        if isinstance(event, MouseEvent):
            meta = self.keypad.get_style_at(*event.screen_offset).meta
            command: Command | None = meta.get(COMMAND)
            if isinstance(event, MouseMove):
                self.keypad.point_at((command[1], meta.get(SHIFT, "")) if command and command[0] == "key" else None)
            if not isinstance(event, MouseDown):
                return None
            if self._widget_under(event) is not self.focused:
                self.keypad.set_focus(None)  # A click anywhere else leaves the command line.
            return command
        self.keypad.point_at(None)
        if self.focused:
            return None
        if isinstance(event, Paste):
            return ("paste", event.text)
        return _COMMANDS.get(event.key) or _COMMANDS.get(event.character or "") if isinstance(event, Key) else None

    def _widget_under(self, event: MouseEvent) -> Widget | None:
        try:
            return self.get_widget_at(*event.screen_offset)[0]
        except NoWidget:
            return None

    async def _show_question(self) -> None:
        """Close the dialog of a question that has gone, and open one for the question that the workspace has now."""
        while self.workspace.question is not self._question:
            from tui.dialogs.picker import Picker
            from tui.dialogs.questions import Choice, Prompt

            if self._question:
                self._question = None
                await self.pop_screen()
            elif question := self.workspace.question:
                self._question = question
                if question.kind == "pick":
                    await self.push_screen(Picker(question, self.workspace.send, self._storage))
                else:
                    await self.push_screen(
                        (Choice if question.kind == "choice" else Prompt)(question, self.workspace.send)
                    )
                await _let_catch_up(self.screen)


async def _let_catch_up(widget: Widget) -> None:
    """Send a message up from this widget to its screen: once behind the input, and once behind what that posted."""
    nodes = [node for node in widget.ancestors_with_self if isinstance(node, Widget)]
    for node in nodes * 2:
        await _message_handled(node)


async def _message_handled(node: MessagePump) -> None:
    """Wait until a widget has come to the end of its present messages, or has closed."""
    handled = asyncio.get_running_loop().create_future()
    if node.is_running and node.call_later(handled.set_result, None):
        await asyncio.wait([handled, node.task], timeout=1, return_when=asyncio.FIRST_COMPLETED)
