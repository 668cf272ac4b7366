"""The cohort so far: each F and N from the calculator, over the numpy reference's."""

import math

from textual.containers import VerticalScroll
from textual.content import Content

from rpn.fisheries.analysis.record_check import checked_periods
from rpn.machine.number_format import exact_text
from tui.colours import GOLD, GREEN, QUIET
from tui.fisheries.example import example_ages
from tui.view import View, lines

_WIDTH = 12  # of ten digits, a leading zero and a point
_EMPTY = "Each period's F and N will appear here as the calculator finds them, over those of an independent solver."


def _digits(value: float) -> str:
    if math.isnan(value):
        return ""
    text = f"{value:#.10g}"
    return text if len(text) <= _WIDTH else f"{value:.{_WIDTH - 7}e}" if "e" in text else text[:_WIDTH]


def _against(reference: float, own: str) -> Content:
    """The reference's digits, with those that differ from the calculator's marked."""
    text = _digits(reference)
    shared = next((at for at, digit in enumerate(text) if digit != own[at : at + 1]), len(text))
    marked = Content.assemble((text[:shared], GREEN), (text[shared:], f"{GOLD} underline" if own else QUIET))
    return marked.pad_right(_WIDTH - len(text))


class CohortTable(View):
    _seen: object = None

    def show(self) -> None:
        record = self.session.record
        seen = (record and (record.last, record.periods), self.size.width)
        if seen != self._seen:
            self._seen = seen
            super().show()
            self.call_after_refresh(self.query_ancestor(VerticalScroll).scroll_end, animate=False)

    def draw(self) -> Content:
        table = list(checked_periods(self.session.record)) if self.session.record else []
        if not table:
            return lines(Content.styled(_EMPTY, QUIET).wrap(max(self.size.width, 8)))
        ages = example_ages([row.catch for row in table])
        labels = ages or [f"T−{back}" if back else "T" for back in range(len(table))]
        catches = ["" if row.catch is None else exact_text(row.catch) for row in table]
        gap = " " * (1 + (self.size.width > 44))
        label_width, catch_width = max(3, *map(len, labels)), max(5, *map(len, catches))
        head = f"{'age' if ages else 't':>{label_width}}{gap}{'catch':>{catch_width}}{gap}"
        drawn = [Content.styled(f"{head}{'F':{_WIDTH}}{gap}N", QUIET)]
        for label, catch, row in zip(labels, catches, table, strict=True):
            assumed = math.isnan(row.f_reference)
            f = "" if row.catch is None else exact_text(row.f) if assumed else _digits(float(row.f))
            n = "" if row.n is None else _digits(float(row.n))
            start = f"{label:>{label_width}}{gap}{catch:>{catch_width}}{gap}"
            drawn.append(Content.assemble(start, (f"{f:{_WIDTH}}{gap}{n}", "bold")))
            if row.catch is None:  # N was simply keyed in
                continue
            references = (_against(row.f_reference, f), gap, _against(row.n_reference, n).rstrip())
            drawn.append(Content.assemble((f"numpy{gap}".rjust(len(head)), QUIET), *references))
        return lines(drawn)
