"""Equation 4 for the period in hand: its two roots, and Newton's tangents as the calculator follows them."""

from itertools import pairwise

from textual.content import Content

from rpn.fisheries.driving.record import CohortRecord, RecordedPeriod
from tui.chart import LEAST_CHART_ROWS, Chart
from tui.colours import BLUE, GOLD, GREEN, QUIET, RED
from tui.view import wrapped

_POINTS = 160
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FORMULA = "f(F) = rF − (rF + Z)·e^−Z"
_EXPLANATION = (
    "Here r is survivors per fish caught, and Z = F + M. The program seeks the F at which f is zero. "
    "Once it has stored r, the curve and each of its guesses are drawn here."
)


def equation_plot(record: CohortRecord, width: int, height: int) -> list[Content]:
    period = record.periods[-1] if record.periods else None
    if not (period and 1e-12 < period.r < 1e12 and 0 <= period.m < 50):  # otherwise there is no true root
        return [
            Content.styled(_FORMULA, f"bold {BLUE}"),
            Content(),
            *wrapped(Content.styled(_EXPLANATION, QUIET), width),
        ]
    from rpn.fisheries.reference.equation4 import roots  # numpy would delay the first frame

    absurd, true = roots(float(period.r), float(period.m))
    title = Content.assemble(("f(F)", f"bold {BLUE}"), (f"  for r = {period.r:.10g}", QUIET))
    key = Content.assemble((f"◆ absurd {absurd:z.4g}", RED), "  ", (f"◆ true root {true:.6g}", GREEN))
    caption = [*wrapped(key, width), *_guesses(period, width)]
    room = height - 1 - len(caption)
    chart = _chart(period, (absurd, true), width, room) if room >= LEAST_CHART_ROWS else []
    return [title, *chart, *caption]


def _name(count: int) -> str:
    return f"F{count}".translate(_SUBSCRIPTS)


def _guesses(period: RecordedPeriod, width: int) -> list[Content]:
    """The first guess and the latest, in two rows."""
    items = [f"{_name(count)}={float(f):.5g}" for count, f in enumerate(period.estimates, period.earlier_estimates)]
    skipped = ["…"] if period.earlier_estimates else []
    while True:
        text = " → ".join([*items[:1], *skipped, *items[1:]])
        rows = wrapped(Content.styled(text, GOLD), width)
        if len(rows) <= 2 or len(items) < 3:
            return rows
        items, skipped = [items[0], *items[2:]], ["…"]


def _chart(period: RecordedPeriod, roots: tuple[float, float], width: int, height: int) -> list[Content]:
    from rpn.fisheries.reference.equation4 import equation_4

    def curve(f: float) -> float:
        return float(equation_4(f, float(period.r), float(period.m)))

    (absurd, true), estimates = roots, [float(each) for each in period.estimates]
    span = max(true - absurd, 1e-9)
    near = [f for f in estimates if absurd - span / 2 < f < true + 2 * span]
    left, right = min(absurd, *near, true) - span / 8, max(true, *near, absurd) + span / 4
    points = [(f, curve(f)) for f in (left + (right - left) * count / _POINTS for count in range(_POINTS + 1))]
    low = min(-1e-12, *(height for _, height in points))
    chart = Chart(width, height, (left, right), (low, max(-0.9 * low, 0, *map(curve, near))), "F")
    chart.level(0)
    chart.line(points, BLUE)
    for f, following in pairwise(estimates):
        if f in near:
            chart.line([(f, 0), (f, curve(f)), (following, 0)], GOLD)
    chart.mark((absurd, 0), "◆", RED)
    chart.mark((true, 0), "◆", GREEN)
    chart.label((absurd, 0), "−M", f"bold {RED}")
    # Later guesses crowd together on the root, so only those with room of their own are named.
    for count, f in enumerate(estimates, period.earlier_estimates):
        if f in near and chart.mark((f, 0), "●", GOLD):
            chart.label((f, 0), _name(count), f"bold {GOLD}", above=curve(f) < 0)
    return chart.rows()
