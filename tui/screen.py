"""The calculator beside its panels. Each action in the table is a method here, which passes the work on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult, SystemCommand
from textual.binding import ActiveBinding, BindingType
from textual.containers import Horizontal
from textual.events import Key, MouseDown, Paste
from textual.screen import Screen
from textual.widgets import Footer, Static

from rpn.lessons import Lesson
from rpn.listing import Listing
from tui.actions import ACTIONS, bindings, key_name, strokes_for
from tui.calculator.case import Case
from tui.command_line import CommandLine
from tui.dialogs.help import Help
from tui.errands import Errands
from tui.player import SPEEDS
from tui.session import Session
from tui.workbench import Workbench

WATCH_SECONDS = 0.5
LEAST_WIDTH, LEAST_HEIGHT = 80, 24


class KeypadScreen(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [*bindings()]
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (90, "roomy")]  # noqa: RUF012 (textual's own declaration)

    def __init__(self, start: Listing | Lesson) -> None:
        super().__init__()
        self.session = Session(start, self, self._changed)
        self.errands = Errands(self, self.session)
        self._case, self._workbench = Case(self.session), Workbench(self.session)

    def compose(self) -> ComposeResult:
        yield Horizontal(self._case, self._workbench)
        yield Footer(compact=True)
        yield Static(f"Enlarge the terminal to {LEAST_WIDTH}×{LEAST_HEIGHT}. q quits.", id="cramped")

    def on_mount(self) -> None:
        self.set_interval(WATCH_SECONDS, self.errands.watch_file)
        self.errands.tell_warnings()

    def on_resize(self) -> None:
        self.set_class(self.size.width < LEAST_WIDTH or self.size.height < LEAST_HEIGHT, "cramped")
        self.refresh_bindings()

    def on_key(self, event: Key) -> None:
        """A key with no meaning still stops a program."""
        if self.session.debugger.running and not self.focused:
            self.session.player.stop()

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
            change = partial(self.session.player.set_speed, speed)
            yield SystemCommand(f"Speed: {speed.name}", f"Run programs at {speed.name} speed", change)

    async def _do(self, action: str) -> None:
        self.set_focus(None)
        await self.app.run_action(action, self)

    def _changed(self, face: str) -> None:
        if not self._workbench.is_mounted:
            return
        if face:
            self._case.flash(face)
            return
        self._case.show()
        self._workbench.show()
        if count := self.session.player.take_unpressed():
            self.errands.tell(f"Halted with {count} of the keys not yet pressed.", "warning")

    def action_key(self, face: str) -> None:
        strokes, player = strokes_for(face, self.session.model), self.session.player
        if self.session.debugger.running:
            player.stop()
        elif strokes:
            for each in strokes[0].after(self.session.state.pending):
                player.press(each)

    def action_mode(self) -> None:
        self.session.move_switch()

    def action_type(self) -> None:
        self.set_focus(self.query_one(CommandLine))

    def action_next(self) -> None:
        self.errands.turn_guide(forward=True)

    def action_previous(self) -> None:
        self.errands.turn_guide(forward=False)

    def action_step(self) -> None:
        self._workbench.reveal_listing()
        self.session.player.command(self.session.debugger.step)

    def action_step_over(self) -> None:
        self._workbench.reveal_listing()
        self.session.player.command(partial(self.session.debugger.step, over=True))

    def action_back(self) -> None:
        self.session.player.command(self.session.debugger.back)

    def action_run(self) -> None:
        self.session.player.command(self.session.debugger.resume)

    def action_stop(self) -> None:
        self.session.player.stop()

    def action_cursor(self, change: int) -> None:
        self._workbench.reveal_listing()
        self.session.move_cursor(self.session.cursor + change)

    def action_breakpoint(self) -> None:
        self._workbench.reveal_listing()
        self.session.toggle_breakpoint()

    def action_run_to_cursor(self) -> None:
        self.session.player.command(partial(self.session.debugger.run_to, self.session.cursor))

    def action_speed(self) -> None:
        self.session.player.set_speed(SPEEDS[SPEEDS.index(self.session.player.speed) - 1])

    def action_reset(self) -> None:
        self.session.reset()

    def action_errand(self, name: str) -> None:
        self.errands.start(getattr(self.errands, name))

    def action_panel(self, change: int) -> None:
        self._workbench.cycle(change)

    def action_choose_panel(self, panel: str) -> None:
        self._workbench.choose(panel)

    def action_scroll_panel(self, direction: int) -> None:
        self._workbench.scroll_panel(direction)

    def action_zoom(self) -> None:
        self._workbench.toggle_zoom()

    def action_help(self) -> None:
        self.app.push_screen(Help(self.session.model))
