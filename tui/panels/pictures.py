"""The three pictures of a cohort: Newton's method at work, the table of results, and runs compared."""

from functools import lru_cache

from textual.content import Content

from rpn.workspace.view.plots import Checked, CohortTable, EquationPlot, RunsPlot
from tui.colours import BLUE, GOLD, GREEN, QUIET, RED
from tui.drawing import BLANK, Drawing, flowed, padded, wrapped
from tui.panels.chart import LEAST_CHART_ROWS, Chart

_RUN_INKS, _RUN_MARKS = (BLUE, GOLD, GREEN), "●■▲"
_WIDEST_NUMBER = 12  # ten digits, a leading zero and a point
_CHECK_KEY = "check: found without the calculator"


def _chart_height(room: int, width: int) -> int:
    """As many of these rows as a chart can use. One much taller than it is wide would be harder to read."""
    return max(min(room, width // 3 + 4), LEAST_CHART_ROWS)


@lru_cache(maxsize=8)
def equation_panel(plot: EquationPlot, width: int, height: int) -> Drawing:
    """The function whose zero the program seeks, with its two roots and the tangent from each guess to the next."""
    if not plot.curve:
        formula, note = Content.styled(plot.formula, f"bold {BLUE}"), Content.styled(plot.note, QUIET)
        return Drawing([*wrapped(formula, width), *wrapped(note, width)])
    title = Content.assemble(("f(F)", f"bold {BLUE}"), (f"  for r = {plot.r}", QUIET))
    absurd = Content.styled(f"◆ absurd {plot.absurd_root:z.4g}", RED)
    roots = flowed([absurd, Content.styled(f"◆ true root {plot.true_root:.6g}", GREEN)], width, "  ")
    caption = [*roots, *_guesses(plot, width)]
    return Drawing([title, *_newton_chart(plot, width, _chart_height(height - 1 - len(caption), width)), *caption])


def _guesses(plot: EquationPlot, width: int) -> list[Content]:
    """The first guess and as many of the latest as fit in two rows."""
    first, *later = (f"{guess.name}={guess.text}" for guess in plot.guesses)
    skipped: list[str] = []
    while True:
        items = [first, *(f"→ {each}" for each in (*skipped, *later))]
        rows = flowed((Content.styled(item, GOLD) for item in items), width)
        if len(rows) <= 2 or len(later) < 2:
            return rows
        skipped, later = ["…"], later[1:]


def _newton_chart(plot: EquationPlot, width: int, height: int) -> list[Content]:
    chart = Chart(width, height, plot.x_range, plot.y_range, "F")
    chart.level(0)
    chart.line(plot.curve, BLUE)
    for _, _, point, following in plot.guesses:
        if point and following is not None:
            chart.line([(point[0], 0), point, (following, 0)], GOLD)
    chart.mark((plot.absurd_root, 0), "◆", RED)
    chart.mark((plot.true_root, 0), "◆", GREEN)
    # Later guesses crowd together on the root. The latest is always named, and others only if they have room.
    *earlier, latest = plot.guesses
    for guess in (latest, *earlier):
        if guess.point and (chart.mark((guess.point[0], 0), "●", GOLD) or guess is latest):
            chart.label((guess.point[0], 0), guess.name, f"bold {GOLD}", above=guess.point[1] < 0)
    chart.label((plot.absurd_root, 0), "−M", f"bold {RED}")
    return chart.rows()


@lru_cache(maxsize=8)
def cohort_panel(table: CohortTable, width: int) -> Drawing:
    """Each F and N from the calculator, over those of the independent check. The focus is on the latest period."""
    if not table.rows:
        return Drawing(wrapped(Content.styled(table.note, QUIET), width))
    label_width = max(3, *(len(row.label) for row in table.rows))
    catch_width = max(5, *(len(row.catch) for row in table.rows))
    f_width = max(_WIDEST_NUMBER, *(len(text) for row in table.rows for text in (row.f.text, row.f.check)))

    def line(label: str, catch: str, f: Content, n: Content, style: str = "") -> list[Content]:
        head = Content.styled(f"{label:>{label_width}} {catch:>{catch_width}} ", style)
        return wrapped((head + padded(f, f_width) + " " + n).rstrip(), width)

    rows = line(table.heading, "catch", Content.styled("F", QUIET), Content.styled("N", QUIET), QUIET)
    for row in table.rows:
        start = len(rows)
        f, note = Content.styled(row.f.text, "bold"), Content.styled(row.f_note, f"italic {GOLD}")
        if note and f.cell_length + note.cell_length < f_width:
            f, note = f + " " + note, BLANK
        rows += line(row.label, row.catch, f, Content.styled(row.n.text, "bold"))
        has_check = row.f.check or row.n.check
        if has_check or note:
            rows += line("", "check" if has_check else "", note or _check(row.f), _check(row.n), QUIET)
    return Drawing([*rows, *wrapped(Content.styled(_CHECK_KEY, QUIET), width)], range(start, len(rows)))


def _check(result: Checked) -> Content:
    """The check's digits, with those that differ from the calculator's underlined."""
    same, different = result.check[: result.agreeing], result.check[result.agreeing :]
    return Content.assemble((same, GREEN), (different, f"{GOLD} underline"))


@lru_cache(maxsize=8)
def runs_panel(plot: RunsPlot, width: int, height: int) -> Drawing:
    """Runs through the same catches from different terminal Fs, together, so that they can be seen to converge."""
    if not plot.runs:
        return Drawing(wrapped(Content.styled(plot.note, QUIET), width))
    table = [line for row in _runs_table(plot) for line in wrapped(row, width)]
    chart = _runs_chart(plot, width, _chart_height(height - len(table) - 1, width))
    rows = [Content.styled("F in each run", "bold"), *chart, *table]
    return Drawing(rows, range(len(rows) - len(table), len(rows)))


def _runs_chart(plot: RunsPlot, width: int, height: int) -> list[Content]:
    curves = [list(enumerate(run.f)) for run in plot.runs]
    highest = max(1e-9, *(f for run in plot.runs for f in run.f))
    chart = Chart(width, height, (0, max(2, *map(len, curves)) - 0.3), (0, highest), "back")
    for curve, ink in zip(curves, _RUN_INKS, strict=False):
        chart.line(curve, ink)
    for curve, ink, mark in reversed(list(zip(curves, _RUN_INKS, _RUN_MARKS, strict=False))):
        for point in curve:
            chart.mark(point, mark, ink)
    return chart.rows()


def _runs_table(plot: RunsPlot) -> list[Content]:
    """N in each run, and the latest run's over the first's."""
    runs = list(zip(plot.runs, _RUN_INKS, _RUN_MARKS, strict=False))
    names = [(f"{f'N {mark} {run.terminal_f}':>9}", ink) for run, ink, mark in runs]
    rows = [Content.assemble((f"{plot.heading:>3}", QUIET), *names, (" ratio" if len(runs) > 1 else "", QUIET))]
    for back, (label, ratio) in enumerate(zip(plot.labels, plot.ratios, strict=True)):
        cells = [(f" {run.n[back]:8.5g}" if back < len(run.n) else " " * 9, ink) for run, ink, _ in runs]
        rows.append(Content.assemble(f"{label:>3}", *cells, (f" {ratio:>5}", "bold") if ratio else BLANK))
    return rows
