"""The points and figures of the three pictures of a cohort. Every number in them is finite."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rpn.machine.number_format import exact_text
from rpn.workspace.cohort_check import checked_periods
from rpn.workspace.cohort_record import LastPeriod, RecordedCohort, RecordedPeriod
from rpn.workspace.example_guide import example_ages
from rpn.workspace.solver import equation_4, fishing_mortality

Point = tuple[float, float]
_CURVE_POINTS = 120
_CACHED = 256  # pictures, which is more than one for each student of a large class
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FORMULA = "f(F) = rF − (rF + Z)·e^−Z"
_NO_EQUATION = (
    "Here r is survivors per fish caught, and Z = F + M. The program seeks the F at which f is zero. "
    "Once it has stored r, the curve and each of its guesses are drawn here."
)
_NO_COHORT = "Each period's F and N will appear here as the calculator finds them, with those of an independent check."
_NO_RUNS = "Rebuild a cohort twice, from different terminal Fs, and the runs will be drawn here together."


class Guess(NamedTuple):
    """An estimate of F. Its tangent runs from the curve above or below it to the next estimate."""

    name: str  # F₀, F₁, …
    text: str
    point: Point | None  # on the curve; None if it is far outside the plot
    following: float | None  # where its tangent lands


class EquationPlot(NamedTuple):
    """The function whose zero the program seeks, for the period in hand."""

    formula: str
    note: str  # to be shown in place of a plot, while there is no curve
    r: str = ""
    x_range: Point = (0, 1)
    y_range: Point = (0, 1)
    curve: tuple[Point, ...] = ()
    absurd_root: float = 0  # −M, which solves the equation and means nothing
    true_root: float = 0
    guesses: tuple[Guess, ...] = ()


class Checked(NamedTuple):
    """A result of the calculator beside the independent solver's. Each has ten digits, or is empty."""

    text: str
    check: str
    agreeing: int  # how many characters the two start with in common
    value: float | None


class CohortRow(NamedTuple):
    label: str
    catch: str
    f: Checked
    n: Checked
    f_note: str  # "assumed", "starting guess" or "still moving", if F is not the program's answer and has no check


class CohortTable(NamedTuple):
    heading: str  # what the rows' labels are: age, or t
    rows: tuple[CohortRow, ...]  # the last period first, as they are found
    note: str  # to be shown while there are no rows


class Run(NamedTuple):
    terminal_f: str
    f: tuple[float, ...]  # from the last period back
    n: tuple[float, ...]


class RunsPlot(NamedTuple):
    heading: str
    labels: tuple[str, ...]
    runs: tuple[Run, ...]
    ratios: tuple[str, ...]  # for each label, the latest run's N over the first's; empty where one has none
    note: str  # to be shown while there are no runs


@lru_cache(maxsize=_CACHED)
def equation_of(period: RecordedPeriod | None) -> EquationPlot:
    if not (period and 1e-12 < period.r < 1e12 and 0 <= period.m < 50):  # Otherwise there is no true root.
        return EquationPlot(_FORMULA, _NO_EQUATION)
    r, m, estimates = float(period.r), float(period.m), [float(each) for each in period.estimates]
    absurd, true = 0.0 - m, fishing_mortality(1, r, m)
    span = max(true - absurd, 1e-9)
    near = {f: equation_4(f, r, m) for f in estimates if absurd - span / 2 < f < true + 2 * span}
    left, right = min(absurd, *near, true) - span / 8, max(true, *near, absurd) + span / 4
    along = (left + (right - left) * count / _CURVE_POINTS for count in range(_CURVE_POINTS + 1))
    curve = tuple((_rounded(f), _rounded(equation_4(f, r, m))) for f in along)
    low = min(-1e-12, *(height for _, height in curve))
    guesses = tuple(
        Guess(
            f"F{at + period.earlier_estimates}".translate(_SUBSCRIPTS),
            f"{f:.7g}",
            (f, near[f]) if f in near else None,
            estimates[at + 1] if at + 1 < len(estimates) else None,
        )
        for at, f in enumerate(estimates)
    )
    y_range = (low, max(-0.9 * low, 0, *near.values()))
    return EquationPlot(_FORMULA, "", exact_text(period.r), (left, right), y_range, curve, absurd, true, guesses)


def _rounded(value: float) -> float:
    """The value with no more digits than a plot can show, since a page is sent each of them."""
    return float(f"{value:.6g}")


@lru_cache(maxsize=_CACHED)
def cohort_of(last: LastPeriod | None, periods: tuple[RecordedPeriod, ...]) -> CohortTable:
    checked = list(checked_periods(last, periods))
    heading, labels = _labels([row.catch for row in checked])
    notes = [*(["assumed"] if last else []), *map(_f_note, periods)]
    rows = []
    for label, row, note in zip(labels, checked, notes, strict=True):
        f = _checked(row.f, math.nan if note else row.f_reference)
        if note == "assumed":
            f = f._replace(text=exact_text(row.f))
        if row.catch is None:  # N was simply keyed in, so F had no part in it.
            f, note = _checked(None, math.nan), ""
        n = _checked(row.n, math.nan if row.n is None else row.n_reference)
        rows.append(CohortRow(label, "" if row.catch is None else exact_text(row.catch), f, n, note))
    return CohortTable(heading, tuple(rows), "" if rows else _NO_COHORT)


def _f_note(period: RecordedPeriod) -> str:
    if period.is_solved:
        return ""
    return "starting guess" if len(period.estimates) == 1 else "still moving"


def _checked(value: Decimal | None, reference: float) -> Checked:
    text = "" if value is None else f"{float(value):#.10g}"
    check = f"{reference:#.10g}" if math.isfinite(reference) else ""
    agreeing = next((at for at, digit in enumerate(check) if digit != text[at : at + 1]), len(check))
    return Checked(text, check, agreeing, None if value is None else float(value))


@lru_cache(maxsize=_CACHED)
def runs_of(cohorts: tuple[RecordedCohort, ...]) -> RunsPlot:
    if not cohorts:
        return RunsPlot("", (), (), (), _NO_RUNS)
    runs = tuple(map(_run, cohorts))
    longest = max(cohorts, key=lambda each: len(each.periods))
    last_catch = longest.last.typed[-1] if longest.last.typed else None
    heading, labels = _labels([last_catch, *(each.catch for each in longest.periods)])
    labels = labels[: max(len(run.n) for run in runs)]
    pairs = zip(runs[0].n, runs[-1].n, strict=False) if len(runs) > 1 else ()
    ratios = [f"{latest / first:.2f}" if first else "" for first, latest in pairs]
    return RunsPlot(heading, tuple(labels), runs, (*ratios, *[""] * (len(labels) - len(ratios))), "")


def _run(cohort: RecordedCohort) -> Run:
    finished = [(each.estimates[-1], each.n) for each in cohort.periods if each.n is not None]
    points = [(cohort.last.f, cohort.last.n), *finished]
    return Run(f"{cohort.last.f:.3g}", tuple(float(f) for f, _ in points), tuple(float(n) for _, n in points))


def _labels(catches: Sequence[Decimal | None]) -> tuple[str, list[str]]:
    """A heading, and a label for each period from the last: its age, if that is known."""
    if ages := example_ages(catches):
        return "age", ages
    return "t", [f"T−{back}" if back else "T" for back in range(len(catches))]
