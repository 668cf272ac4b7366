"""The widget for any of the pictures of a cohort."""

from collections.abc import Callable

from textual.content import Content

from rpn.fisheries.driving.record import CohortRecord
from tui.fisheries.cohort import cohort_table
from tui.fisheries.plot import equation_plot
from tui.fisheries.runs import runs_compared
from tui.session import Session
from tui.view import View, lines

# Each draws a record in so many columns and rows.
_DRAWERS: dict[str, Callable[[CohortRecord, int, int], list[Content]]] = {
    "equation": equation_plot,
    "cohort": cohort_table,
    "runs": runs_compared,
}


class Picture(View):
    def __init__(self, session: Session, kind: str) -> None:
        super().__init__(session)
        self.kind = kind
        self._drawn_for: object = None
        self._picture = Content()

    def draw(self) -> Content:
        record = self.session.record
        if not (record and self.size.width):
            return Content()
        needed = (self.kind, record.runs, record.periods, self.size)
        if needed != self._drawn_for:
            self._drawn_for, self._picture = needed, lines(_DRAWERS[self.kind](record, *self.size))
        return self._picture
