"""The calculator beside its panels. Each action in the table is a method here, which passes the work on."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult, SystemCommand
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.events import Key, MouseDown, Paste, ScreenResume
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Static

from tui.actions import ACTIONS, bindings, key_name, strokes_for
from tui.calculator.case import Case
from tui.colours import theme_for
from tui.command_line import CommandLine
from tui.dialogs.help import Help
from tui.file_commands import FileCommands
from tui.panels.footer import Footer
from tui.pasting import is_listing
from tui.run_controller import SPEEDS
from tui.session import Session
from tui.side_panels import SidePanels

WATCH_SECONDS = 0.5
AUTOSAVE_SECONDS = 0.15
LEAST_WIDTH, LEAST_HEIGHT = 80, 24


class KeypadScreen(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [*bindings()]

    def __init__(self, session: Session, *, resume: bool = False, pick_lesson: bool = False) -> None:
        super().__init__()
        self.session = session
        self.files = FileCommands(self, session)
        self._case, self._panels = Case(session), SidePanels(session)
        self._case.display = not session.appearance.keypad_hidden
        self._resume, self._pick_lesson = resume, pick_lesson
        self._autosave_timer: Timer | None = None
        self._footer = Footer(session)
        self._has_been_shown = False

    def compose(self) -> ComposeResult:
        yield Horizontal(self._case, self._panels)
        yield self._footer
        yield Static(f"Enlarge the terminal to {LEAST_WIDTH}×{LEAST_HEIGHT}. q quits.", id="cramped")

    def on_mount(self) -> None:
        session = self.session
        if session.storage.has_folders:
            self.set_interval(WATCH_SECONDS, self.files.watch_file)
        if session.document.is_new_file:
            self.files.tell(f"{session.document.name} is a new file. Ctrl+S saves it, and m changes the calculator.")
        self.files.tell_warnings()
        self.files.autosave.restore_memory(with_program=self._resume)
        session.on_change = self._changed
        if self._pick_lesson:
            self.action_file("open_lesson")
        elif session.storage.state_folder and not session.lesson:
            self.action_file("offer_back")

    def on_screen_resume(self, event: ScreenResume) -> None:
        if not self._has_been_shown:
            event.refresh_styles = False  # every widget has only just been styled
        self._has_been_shown = True

    def on_unmount(self) -> None:
        self.files.autosave.save()
        self.files.autosave.close()

    def on_resize(self) -> None:
        self.set_class(self.size.width < LEAST_WIDTH or self.size.height < LEAST_HEIGHT, "cramped")
        self._case.fit()

    def on_descendant_focus(self) -> None:
        self._footer.show()

    def on_descendant_blur(self) -> None:
        self._footer.show()

    def on_key(self, event: Key) -> None:
        """Stop a running program, even on a key that has no meaning."""
        if self.session.debugger.running and not self.focused:
            self.session.controller.stop()

    def on_mouse_down(self, event: MouseDown) -> None:
        """Leave the command line on a click elsewhere."""
        if event.screen_y < self.size.height - 1 and event.widget is not self.focused:
            self.set_focus(None)

    def on_paste(self, event: Paste) -> None:
        self.action_type()
        line = self.query_one(CommandLine)
        line.paste(f" {event.text}" if line.value and not is_listing(event.text) else event.text)

    def on_command_line_listing_pasted(self, event: CommandLine.ListingPasted) -> None:
        self.set_focus(None)
        self.files.start(partial(self.files.open_pasted, event.text))

    def on_side_panels_picture_moved(self, event: SidePanels.PictureMoved) -> None:
        self._case.show_picture(event.picture)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Disable the actions while the command line is in use, so that it gets the keys."""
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
        if not self._panels.is_mounted:
            return
        if face:
            self._case.flash(face)
            return
        self._case.show()
        self._panels.show()
        self._footer.show()
        if count := self.session.controller.take_unpressed():
            self.files.tell(f"Halted with {count} of the keys not yet pressed.", "warning")
        if self.session.storage.state_folder and not self._autosave_timer:
            self._autosave_timer = self.set_timer(AUTOSAVE_SECONDS, self._autosave)

    def _autosave(self) -> None:
        self._autosave_timer = None
        self.files.autosave.save()

    def action_key(self, face: str) -> None:
        session = self.session
        strokes = strokes_for(face, session.model)
        if session.debugger.running and not session.controller.takes_keys:
            session.controller.stop()
        elif strokes:
            for each in strokes[0].after(session.state.pending):
                session.press(each)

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
        self._panels.reveal_listing()
        self.session.run(self.session.debugger.step)

    def action_step_over(self) -> None:
        self._panels.reveal_listing()
        self.session.run(partial(self.session.debugger.step, over=True))

    def action_back(self) -> None:
        self.session.controller.command(self.session.debugger.back)

    def action_run(self) -> None:
        self.session.run(self.session.debugger.resume)

    def action_stop(self) -> None:
        self.session.controller.stop()

    def action_cursor(self, change: int) -> None:
        self._panels.reveal_listing()
        self.session.move_cursor(self.session.cursor + change)

    def action_breakpoint(self) -> None:
        self._panels.reveal_listing()
        self.session.toggle_breakpoint()

    def action_run_to_cursor(self) -> None:
        self.session.run(partial(self.session.debugger.run_to, self.session.cursor))

    def action_speed(self) -> None:
        self.session.controller.set_speed(SPEEDS[SPEEDS.index(self.session.controller.speed) - 1])

    def action_reset(self) -> None:
        self.session.reset()

    def action_file(self, name: str) -> None:
        self.files.start(getattr(self.files, name))

    def action_panel(self, change: int) -> None:
        self._panels.cycle(change)

    def action_choose_panel(self, panel: str) -> None:
        self._panels.choose(panel)

    def action_scroll_panel(self, direction: int) -> None:
        self._panels.scroll_panel(direction)

    def action_zoom(self) -> None:
        self._panels.toggle_zoom()

    def action_projector(self) -> None:
        self.session.appearance.projector = not self.session.appearance.projector
        self.app.theme = theme_for(self.session.appearance.projector).name
        self._case.fit()
        self._changed("")

    def action_hide_keypad(self) -> None:
        """Hide or show the keypad. Where a lesson's picture covers the keys, uncover them."""
        if not self._panels.uncover_keys():
            self.session.appearance.keypad_hidden = not self.session.appearance.keypad_hidden
            self._case.display = not self.session.appearance.keypad_hidden
        self._changed("")

    def action_help(self) -> None:
        self.app.push_screen(Help(self.session.model))
