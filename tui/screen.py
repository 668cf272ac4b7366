"""The calculator beside its panels. Each action in the table is a method here, which passes the work on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult, SystemCommand
from textual.binding import ActiveBinding, BindingType
from textual.events import Key, MouseDown, Paste
from textual.screen import Screen
from textual.widgets import Footer, Static

from tui.actions import ACTIONS, bindings, key_name, strokes_for
from tui.appearance import apply_appearance
from tui.command_line import CommandLine
from tui.dialogs.help import Help
from tui.file_commands import FileCommands
from tui.run_controller import SPEEDS
from tui.session import Session
from tui.workspace import Workspace

WATCH_SECONDS = 0.5
LEAST_WIDTH, LEAST_HEIGHT = 80, 24


class KeypadScreen(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [*bindings()]
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (90, "roomy")]  # noqa: RUF012 (textual's own declaration)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.on_change = self._changed
        self.files = FileCommands(self, session)
        self._workspace = Workspace(session)

    def compose(self) -> ComposeResult:
        yield self._workspace
        yield Footer(compact=True)
        yield Static(f"Enlarge the terminal to {LEAST_WIDTH}×{LEAST_HEIGHT}. q quits.", id="cramped")

    def on_mount(self) -> None:
        if self.session.storage.has_folders:
            self.set_interval(WATCH_SECONDS, self.files.watch_file)
        self.files.tell_warnings()

    def on_resize(self) -> None:
        self.set_class(self.size.width < LEAST_WIDTH or self.size.height < LEAST_HEIGHT, "cramped")
        self.refresh_bindings()

    def on_key(self, event: Key) -> None:
        """A key with no meaning still stops a program."""
        if self.session.debugger.running and not self.focused:
            self.session.controller.stop()

    def on_mouse_down(self, event: MouseDown) -> None:
        """A click elsewhere leaves the command line."""
        if event.screen_y < self.size.height - 1 and event.widget is not self.focused:
            self.set_focus(None)

    def on_paste(self, event: Paste) -> None:
        self.action_type()
        line = self.query_one(CommandLine)
        line.paste(f" {event.text}" if line.value else event.text)

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        """The footer shows as many as it has room for."""
        active = super().active_bindings
        for action in ACTIONS.values():
            for key in action.keys.split(","):
                if (each := active.get(key)) and each.node is self:
                    del active[key]  # so that they come in the table's order
                    active[key] = each._replace(
                        binding=replace(each.binding, show=0 < action.footer <= self.size.width)
                    )
        return active

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """While the command line is in use, the keys are its own."""
        return not self.focused or action == "choose_panel"

    def commands(self) -> Iterator[SystemCommand]:
        for action in ACTIONS.values():
            yield SystemCommand(
                action.label, f"{action.help} ({key_name(action.keys)})", partial(self._do, action.name)
            )
        for speed in SPEEDS:
            change = partial(self.session.controller.set_speed, speed)
            yield SystemCommand(f"Speed: {speed.name}", f"Run programs at {speed.name} speed", change)

    async def _do(self, action: str) -> None:
        self.set_focus(None)
        await self.app.run_action(action, self)

    def _changed(self, face: str) -> None:
        if not self._workspace.is_mounted:
            return
        if face:
            self._workspace.flash(face)
            return
        self._workspace.show()
        if count := self.session.controller.take_unpressed():
            self.files.tell(f"Halted with {count} of the keys not yet pressed.", "warning")

    def action_key(self, face: str) -> None:
        strokes, controller = strokes_for(face, self.session.model), self.session.controller
        if self.session.debugger.running:
            controller.stop()
        elif strokes:
            for each in strokes[0].after(self.session.state.pending):
                controller.press(each)

    def action_mode(self) -> None:
        self.session.move_switch()

    def action_type(self) -> None:
        self.set_focus(self.query_one(CommandLine))

    def action_next(self) -> None:
        self.files.turn_guide(forward=True)

    def action_previous(self) -> None:
        self.files.turn_guide(forward=False)

    def action_hint(self) -> None:
        if self.session.lesson:
            self.session.lesson.hint()

    def action_check(self) -> None:
        if self.session.lesson:
            self.session.lesson.check()

    def action_reveal(self) -> None:
        if self.session.lesson:
            self.session.lesson.reveal()

    def action_step(self) -> None:
        self._workspace.reveal_listing()
        self.session.controller.command(self.session.debugger.step)

    def action_step_over(self) -> None:
        self._workspace.reveal_listing()
        self.session.controller.command(partial(self.session.debugger.step, over=True))

    def action_back(self) -> None:
        self.session.controller.command(self.session.debugger.back)

    def action_run(self) -> None:
        self.session.controller.command(self.session.debugger.resume)

    def action_stop(self) -> None:
        self.session.controller.stop()

    def action_cursor(self, change: int) -> None:
        self._workspace.reveal_listing()
        self.session.move_cursor(self.session.cursor + change)

    def action_breakpoint(self) -> None:
        self._workspace.reveal_listing()
        self.session.toggle_breakpoint()

    def action_run_to_cursor(self) -> None:
        self.session.controller.command(partial(self.session.debugger.run_to, self.session.cursor))

    def action_speed(self) -> None:
        self.session.controller.set_speed(SPEEDS[SPEEDS.index(self.session.controller.speed) - 1])

    def action_reset(self) -> None:
        self.session.reset()

    def action_file(self, name: str) -> None:
        self.files.start(getattr(self.files, name))

    def action_panel(self, change: int) -> None:
        self._workspace.cycle(change)

    def action_choose_panel(self, panel: str) -> None:
        self._workspace.choose(panel)

    def action_scroll_panel(self, direction: int) -> None:
        self._workspace.scroll_panel(direction)

    def action_zoom(self) -> None:
        self._workspace.toggle_zoom()

    def action_projector(self) -> None:
        self.session.projector = not self.session.projector
        apply_appearance(self.app, self, self.session)
        self._changed("")

    def action_hide_keypad(self) -> None:
        self.session.keypad_hidden = not self.session.keypad_hidden
        apply_appearance(self.app, self, self.session)
        self._changed("")

    def action_help(self) -> None:
        self.app.push_screen(Help(self.session.model))
