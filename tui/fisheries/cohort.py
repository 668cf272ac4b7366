"""The cohort so far: each F and N from the calculator, over the numpy reference's."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from textual.containers import VerticalScroll
from textual.content import Content

from rpn.fisheries.reference import fishing_mortality, stock_size
from rpn.machine.display import exact_text
from tui.colours import GOLD, GREEN, QUIET
from tui.fisheries.example import example_ages
from tui.fisheries.record import CohortRecord, LastPeriod
from tui.view import View, lines

_SAME = 1e-7  # relative: well above the calculator's rounding, well below a different catch
_WIDTH = 12  # of ten digits, a leading zero and a point
_EMPTY = "Each period's F and N will appear here as the calculator finds them, over those of an independent solver."


class Row(NamedTuple):
    catch: Decimal | None
    f: Decimal
    n: Decimal | None
    f_reference: float
    n_reference: float


def rows(record: CohortRecord) -> Iterator[Row]:
    """From the last period backwards. The reference goes on from its own N, never from the calculator's."""
    survivors, found = math.nan, math.nan
    with np.errstate(all="ignore"):
        if record.last:
            row = _last_row(record.last)
            survivors, found = row.n_reference, float(record.last.n)
            yield row
        for period in record.periods:
            m, catch, given = float(period.m), float(period.catch), float(period.r * period.catch)
            if math.isnan(survivors) or not math.isclose(given, found, rel_tol=_SAME):  # a new N was keyed in
                survivors = given
            f = float(fishing_mortality(catch, survivors, m))
            survivors, found = float(survivors * np.exp(f + m)), float(period.n or "nan")
            yield Row(period.catch, period.estimates[-1], period.n, f, survivors)


def _last_row(last: LastPeriod) -> Row:
    """The catch is the number, of those keyed in, that gives this N for fishing either complete or incomplete."""
    for catch in reversed(last.typed):
        for complete in (False, True):
            n = float(stock_size(float(catch), float(last.f), float(last.m), complete))
            if math.isclose(n, last.n, rel_tol=_SAME):
                return Row(catch, last.f, last.n, math.nan, n)
    return Row(None, last.f, last.n, math.nan, math.nan)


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
        table = list(rows(self.session.record)) if self.session.record else []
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
