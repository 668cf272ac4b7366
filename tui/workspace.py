"""The calculator and its panels."""

from textual.containers import Horizontal

from tui.calculator.case import Case
from tui.session import Session
from tui.workbench import Workbench


class Workspace(Horizontal):
    def __init__(self, session: Session) -> None:
        self._case, self._workbench = Case(session), Workbench(session)
        super().__init__(self._case, self._workbench)
        self.flash, self.reveal_listing = self._case.flash, self._workbench.reveal_listing
        self.choose, self.cycle = self._workbench.choose, self._workbench.cycle
        self.scroll_panel, self.toggle_zoom = self._workbench.scroll_panel, self._workbench.toggle_zoom

    def show(self) -> None:
        if self._workbench.is_mounted:
            self._case.show()
            self._workbench.show()

    def toggle_keypad(self) -> None:
        self._case.display = not self._case.display
