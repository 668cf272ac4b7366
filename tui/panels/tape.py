"""What -x-, STK, REG and SPACE have put out, with the latest at the bottom."""

from textual.containers import VerticalScroll
from textual.content import Content

from tui.colours import QUIET
from tui.view import View, lines


class PaperTape(View):
    _drawn_for: object = None

    def show(self) -> None:
        if self.session.tape != self._drawn_for:
            self._drawn_for = self.session.tape
            super().show()
            self.call_after_refresh(self.query_ancestor(VerticalScroll).scroll_end, animate=False)

    def draw(self) -> Content:
        return lines([Content.assemble(f"{text:>15} ", (label, QUIET)) for text, label in self.session.tape])
