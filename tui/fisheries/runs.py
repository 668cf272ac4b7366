"""Runs through the same catches from different terminal Fs, together, so that they can be seen to converge."""

from textual.content import Content

from rpn.fisheries.driving.record import CohortRecord, RecordedCohort
from tui.chart import LEAST_CHART_ROWS, Chart
from tui.colours import BLUE, GOLD, GREEN, QUIET
from tui.fisheries.cohort import period_labels
from tui.view import wrapped

_INKS = (BLUE, GOLD, GREEN)
_MARKS = "●■▲"
_EMPTY = "Rebuild a cohort twice, from different terminal Fs, and the runs will be drawn here together."


def runs_compared(record: CohortRecord, width: int, height: int) -> list[Content]:
    runs = record.runs
    if not runs:
        return wrapped(Content.styled(_EMPTY, QUIET), width)
    table = _table(runs)
    room = height - len(table) - 1
    if room < LEAST_CHART_ROWS:
        heading, *rows = table
        return [heading, *rows[-max(height - 1, 1) :]]
    return [Content.styled("F in each run", "bold"), *_chart(runs, width, room), *table]


def _finished(run: RecordedCohort) -> list[tuple[float, float]]:
    """F and N, from the last period back."""
    earlier = [(float(each.estimates[-1]), float(each.n)) for each in run.periods if each.n is not None]
    return [(float(run.last.f), float(run.last.n)), *earlier]


def _chart(runs: list[RecordedCohort], width: int, height: int) -> list[Content]:
    curves = [[(back, f) for back, (f, _) in enumerate(_finished(run))] for run in runs]
    highest = max(1e-9, *(f for curve in curves for _, f in curve))
    chart = Chart(width, height, (0, max(2, *map(len, curves)) - 0.3), (0, highest), "back")
    for curve, ink in zip(curves, _INKS, strict=False):
        chart.line(curve, ink)
    for curve, ink, mark in reversed(list(zip(curves, _INKS, _MARKS, strict=False))):
        for point in curve:
            chart.mark(point, mark, ink)
    return chart.rows()


def _table(runs: list[RecordedCohort]) -> list[Content]:
    """N in each run, and the latest run's over the first's."""
    longest = max(runs, key=lambda run: len(run.periods))
    catches = [longest.last.typed[-1] if longest.last.typed else None, *(each.catch for each in longest.periods)]
    heading, labels = period_labels(catches)
    sizes = [[n for _, n in _finished(run)] for run in runs]
    names = [(f"{f'N {mark} {run.last.f:.3g}':>9}", ink) for run, ink, mark in zip(runs, _INKS, _MARKS, strict=False)]
    rows = [Content.assemble((f"{heading:>4}", QUIET), *names, ("  ratio" if len(runs) > 1 else "", QUIET))]
    for back, label in enumerate(labels[: max(map(len, sizes))]):
        cells = [(f"{n[back]:9.5g}" if back < len(n) else " " * 9, ink) for n, ink in zip(sizes, _INKS, strict=False)]
        has_both = len(runs) > 1 and back < min(len(sizes[0]), len(sizes[-1])) and sizes[0][back]
        ratio = f"{sizes[-1][back] / sizes[0][back]:7.2f}" if has_both else ""
        rows.append(Content.assemble(f"{label:>4}", *cells, (ratio, "bold")))
    return rows
