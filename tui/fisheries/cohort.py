"""The cohort so far: each F and N from the calculator, over those of an independent check."""

import math
from collections.abc import Sequence
from decimal import Decimal

from textual.content import Content

from rpn.fisheries.driving.record import CohortRecord
from rpn.machine.number_format import exact_text
from tui.colours import GOLD, GREEN, QUIET
from tui.example_guide import example_ages
from tui.view import wrapped

_WIDEST = 12  # ten digits, a leading zero and a point
_EMPTY = "Each period's F and N will appear here as the calculator finds them, over those of an independent check."
_KEY = "check: solved without the calculator"


def period_labels(catches: Sequence[Decimal | None]) -> tuple[str, list[str]]:
    """A heading, and a label for each period from the last: its age, if that is known."""
    if ages := example_ages(catches):
        return "age", ages
    return "t", [f"T−{back}" if back else "T" for back in range(len(catches))]


def cohort_table(record: CohortRecord, width: int, height: int) -> list[Content]:
    """As many of the latest periods as fit, with fewer digits where the panel is narrow."""
    if not (record.last or record.periods):
        return wrapped(Content.styled(_EMPTY, QUIET), width)
    from rpn.fisheries.analysis.record_check import checked_periods  # numpy would delay the first frame

    table = list(checked_periods(record))
    heading, labels = period_labels([row.catch for row in table])
    catches = ["" if row.catch is None else exact_text(row.catch) for row in table]
    label_width, catch_width = max(3, *map(len, labels)), max(5, *map(len, catches))
    head = f"{heading:>{label_width}} {'catch':>{catch_width}} "
    size = min(max((width - len(head) - 1) // 2, 7), _WIDEST)
    rows = []
    for label, catch, row in zip(labels, catches, table, strict=True):
        is_assumed = math.isnan(row.f_reference)
        f = exact_text(row.f)[:size] if is_assumed and 1e-4 < row.f < 1e6 else _digits(float(row.f), size)
        f = "" if row.catch is None else f
        n = "" if row.n is None else _digits(float(row.n), size)
        rows.append(Content.assemble(f"{label:>{label_width}} {catch:>{catch_width}} ", (f"{f:{size}} {n}", "bold")))
        if row.catch is not None:  # or else N was simply keyed in
            checks = (_against(row.f_reference, f, size), " ", _against(row.n_reference, n, size).rstrip())
            rows.append(Content.assemble(("check ".rjust(len(head)), QUIET), *checks))
    key = [Content.styled(_KEY, QUIET)] if len(rows) + 1 < height and len(_KEY) <= width else []
    room = max(height - 1, 2) // 2 * 2
    return [Content.styled(f"{head}{'F':{size}} N", QUIET), *rows[-room:], *key]


def _digits(value: float, size: int) -> str:
    """The value with as many of its ten digits as fit."""
    if math.isnan(value):
        return ""
    texts = [f"{value:#.{digits}g}" for digits in range(10, 0, -1)]
    return next((text for text in texts if len(text) <= size), texts[-1])


def _against(reference: float, own: str, size: int) -> Content:
    """The check's digits, with those that differ from the calculator's marked."""
    text = _digits(reference, size)
    shared = next((at for at, digit in enumerate(text) if digit != own[at : at + 1]), len(text))
    marked = Content.assemble((text[:shared], GREEN), (text[shared:], f"{GOLD} underline" if own else QUIET))
    return marked.pad_right(max(size - len(text), 0))
