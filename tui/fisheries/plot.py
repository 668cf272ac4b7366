"""Equation 4 for the period in hand: its two roots, and Newton's tangents as the calculator follows them."""

from itertools import pairwise

import numpy as np
from textual.app import ComposeResult
from textual.color import Color
from textual.containers import Vertical
from textual.content import Content
from textual_plotext import PlotextPlot

from rpn.fisheries.driving.record import RecordedPeriod
from rpn.fisheries.reference.equation4 import equation_4, roots
from tui.session import Session
from tui.view import View, lines

BLUE = "#74bdf2"
GOLD = "#f2b53c"
GREEN = "#8fd18b"
QUIET = "#959ca8"
RED = "#ff6b5e"
RULE = "#4a5160"
SURFACE = "#1c1f25"
_GROUND = Color.parse(SURFACE).rgb
_POINTS = 160
_EXPLANATION = (
    "f(F) = rF − (rF + Z)·e^−Z",
    "",
    "Here r is survivors per fish caught, and Z = F + M. The program seeks the F at which f is zero. "
    "Once it has stored r, the curve and each of its guesses are drawn here.",
)


def _period(session: Session) -> RecordedPeriod | None:
    """The latest period, if its equation has a true root."""
    period = session.record.periods[-1] if session.record and session.record.periods else None
    return period if period and 1e-12 < period.r < 1e12 and 0 <= period.m < 50 else None


class _Curve(PlotextPlot):
    ALLOW_SELECT = False

    def draw(self, period: RecordedPeriod, rows: int) -> None:
        r, m, estimates = float(period.r), float(period.m), [float(each) for each in period.estimates]
        absurd, true = roots(r, m)
        span = max(true - absurd, 1e-9)
        near = [f for f in estimates if absurd - span / 2 < f < true + 2 * span]
        left, right = min(absurd, *near, true) - span / 8, max(true, *near, absurd) + span / 4
        xs = np.linspace(left, right, _POINTS)
        ys = equation_4(xs, r, m)
        low = float(ys.min())
        high = max(-0.9 * low, *(float(equation_4(f, r, m)) for f in near), 1e-12)

        plt = self.plt
        plt.clear_figure()
        plt.frame(False)
        plt.xlim(left, right)
        plt.ylim(low, high)
        plt.xticks([])
        plt.yticks([])
        plt.plot([left, right], [0, 0], marker="─", color=Color.parse(RULE).rgb)
        self._line(xs[ys <= high].tolist(), ys[ys <= high].tolist(), BLUE)
        for f, following in pairwise(estimates):
            if f in near:
                height = float(equation_4(f, r, m))
                end = min(max(following, left), right)
                rest = height * (following - end) / (following - f) if following != f else 0
                self._line([f, f, end], [0, height, rest], GOLD)
        above = min((high - low) / max(rows - 1, 1), high)
        for root, name, colour in ((absurd, "−M", RED), (true, "F", GREEN)):
            plt.scatter([root], [0], marker="◆", color=Color.parse(colour).rgb)
            plt.text(name, root, above, color=Color.parse(colour).rgb, background=_GROUND, style="bold")
        # Later guesses crowd together on the root, so only those with room of their own are numbered.
        taken = [absurd, true]
        for count, f in enumerate(estimates, period.earlier_estimates):
            if f in near and all(abs(f - other) > (right - left) / max(self.size.width, 30) for other in taken):
                taken.append(f)
                plt.scatter([f], [0], marker=str(count)[-1], color=Color.parse(GOLD).rgb, style="bold")
        self.refresh()

    def _line(self, xs: list[float], ys: list[float], colour: str) -> None:
        self.plt.plot(xs, ys, marker="braille", color=Color.parse(colour).rgb)


class _Caption(View):
    def draw(self) -> Content:
        period, width = _period(self.session), max(self.size.width, 8)
        if not period:
            formula, *rest = _EXPLANATION
            paragraphs = [Content.styled(formula, f"bold {BLUE}"), *(Content.styled(each, QUIET) for each in rest)]
            return lines(lines(paragraphs).wrap(width))
        absurd, true = roots(float(period.r), float(period.m))
        guesses = ["…"] * bool(period.earlier_estimates) + [f"{float(each):.5g}" for each in period.estimates]
        key = Content.assemble((f"◆ absurd {absurd + 0:.4g}", RED), "  ", (f"◆ true root {true:.6g}", GREEN))
        return lines([*key.wrap(width), *Content.styled(" → ".join(guesses), GOLD).wrap(width)])


class EquationPlot(Vertical):
    BORDER_TITLE = "Equation 4"

    def __init__(self, session: Session) -> None:
        super().__init__(id="equation", classes="panel")
        self.session = session
        self._curve = _Curve()
        self._drawn: object = None

    def compose(self) -> ComposeResult:
        yield self._curve
        yield _Caption(self.session)

    def on_resize(self) -> None:
        self.show()

    def show(self) -> None:
        period = _period(self.session)
        self._curve.display = bool(period)
        self.border_subtitle = f"r = {float(period.r):.4g}" if period else ""
        if period and self.size.width and (period, self.size) != self._drawn:
            self._drawn = (period, self.size)
            self._curve.draw(period, self.size.height - 3)
