"""The tables that `rpn cohort` prints for people."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import click
import numpy as np

from rpn.cli.output import echo_table, echo_text, fits, significant
from rpn.fisheries.analysis.comparison import Analysis, CellResult
from rpn.fisheries.analysis.notes import name_cells
from rpn.fisheries.analysis.study import Study
from rpn.fisheries.arrays import Floats
from rpn.fisheries.plan import Place

_STEPPED_IN_MARK, _DISAGREES_MARK = "*", "!"
_EMPTY = "-"
_MOST_INTERVENTIONS = 10
# Ever narrower layouts, of which the first that fits the terminal is used. Each gives the digits of the calculator's
# numbers, the digits of the reference's, and the gap between columns.
_LAYOUTS = [(10, 10, 2), (10, 8, 2), (10, 7, 2), (10, 7, 1), (10, 5, 1), (8, 5, 1), (6, 5, 1), (4, 4, 1)]
_F_DECIMALS = 3


def echo_cells(analysis: Analysis) -> None:
    """Print a line for each cell. Where room is short, the reference loses digits before the calculator does."""
    catches, cells = analysis.plan.catches, list(analysis.results())
    mark_of = _marks(analysis)
    label = _year_and_age("Year" if catches.years else "", catches.period.capitalize() if catches.ages else "")
    age_width = max(len(analysis.plan.age_label(column)) for column in range(catches.values.shape[1]))
    headings = [label, "Catch", f"{analysis.listing.model.name}\nF", f"{analysis.listing.model.name}\nN"]
    headings += ["numpy\nF", "numpy\nN", "Diff.", "Iter.", "Re-\nstarts"]

    def row(place: Place, cell: CellResult, digits: int, reference_digits: int) -> list[str]:
        _, column = place
        assumed = analysis.plan.is_assumed(place)
        age = analysis.plan.age_label(column).rjust(age_width) if catches.ages else ""
        return [
            _year_and_age(str(cell.year) if catches.years else "", age) + mark_of(place),
            "missing" if math.isnan(cell.catch) else _number(cell.catch, digits, as_given=True),
            _number(cell.f, digits, as_given=assumed),
            _number(cell.n, digits),
            _number(cell.f_reference, reference_digits, as_given=assumed),
            _number(cell.n_reference, reference_digits),
            _largest([cell.f_difference, cell.n_difference]),
            *("" if assumed or count is None else str(count) for count in (cell.iterations, cell.restarts)),
        ]

    for digits, reference_digits, gap in _LAYOUTS:
        rows = [row(place, cell, digits, reference_digits) for place, cell in cells]
        if fits(headings, rows, gap):
            break
    echo_table(headings, rows)


def echo_years_by_ages(analysis: Analysis) -> None:
    """Print a table of F, one of N, and each year's check against the reference."""
    f, n = analysis.calculator
    mark_of = _marks(analysis)
    _echo_matrix(
        analysis,
        "Fishing mortality, F",
        lambda row, column: _fixed(f[row, column], _F_DECIMALS) + mark_of((row, column)),
    )
    click.echo()
    decimals = [_decimals_for(column) for column in n.T]
    _echo_matrix(
        analysis, "Numbers as the year starts, N", lambda row, column: _fixed(n[row, column], decimals[column])
    )
    click.echo()
    _echo_check(analysis)


def echo_interventions(analysis: Analysis) -> None:
    """Print what the marks in the tables mean."""
    interventions = [*analysis.interventions.items()]
    if interventions or not analysis.agrees:
        click.echo()
    for what, places in interventions[:_MOST_INTERVENTIONS]:
        echo_text(f"{_STEPPED_IN_MARK} {name_cells(analysis.plan.catches, places)}: {what}", indent="  ")
    if more := sum(len(places) for _, places in interventions[_MOST_INTERVENTIONS:]):
        echo_text(f"{_STEPPED_IN_MARK} and {more:,} more, which --format csv lists")
    if not analysis.agrees:
        echo_text(f"{_DISAGREES_MARK} no answer, or further from the reference than the tolerance explains")


def echo_pope(analysis: Analysis) -> None:
    """Print how far Pope's approximation is from the exact answer."""
    error = analysis.difference_from_reference(analysis.pope)
    click.echo()
    if analysis.plan.catches.one_cohort:
        rows = [
            [
                str(cell.year) if cell.age is None else analysis.plan.age_label(column),
                *(_fixed(value, 4) for value in (cell.f_reference, cell.f_pope, error.f[row, column])),
                *(_number(value, 6) for value in (cell.n_reference, cell.n_pope)),
                _percent(error.n[row, column]),
            ]
            for (row, column), cell in analysis.results()
        ]
        label = analysis.plan.catches.period.capitalize() if analysis.plan.catches.ages else "Year"
        headings = [label, "Exact F", "Pope's F", "Error", "Exact N", "Pope's N", "Error"]
        echo_table(headings, rows, "Pope's approximation")
    else:
        _echo_matrix(analysis, "Pope's approximation: error in N", lambda row, column: _percent(error.n[row, column]))
    click.echo()
    f, n = error.largest()
    echo_text(f"Pope's approximation is off by up to {f:.2g} in F and {100 * n:.2g}% in N.")


def _year_and_age(year: str, age: str) -> str:
    return f"{year} {age}" if year and age else year or age


def _echo_check(analysis: Analysis) -> None:
    """Print each year's mean F and total N, from the calculator and from the reference."""
    calculator, reference = analysis.yearly(analysis.calculator), analysis.yearly(analysis.reference)
    iterations, restarts = analysis.yearly_effort.T
    decimals, model = _decimals_for(reference.n), analysis.listing.model.name
    rows = [
        [
            str(year),
            *(
                text
                for side in (calculator, reference)
                for text in (_fixed(side.f[row], 6), _fixed(side.n[row], decimals))
            ),
            _largest([*analysis.difference.f[row], *analysis.difference.n[row]]),
            str(iterations[row]) if analysis.procedure.estimate_step else "",
            str(restarts[row]),
        ]
        for row, year in enumerate(analysis.plan.catches.years)
    ]
    sides = [f"{side}\n{quantity}" for side in (model, "numpy") for quantity in ("mean F", "total N")]
    headings = ["Year", *sides, "Largest\ndiff.", "Iter.", "Re-\nstarts"]
    echo_table(headings, rows, "The cells rebuilt, beside the reference (--cells shows each one)")


def _echo_matrix(analysis: Analysis, title: str, text: Callable[[int, int], str]) -> None:
    """Print a table of years by ages. `text` gives what stands at each row and column."""
    years, columns = analysis.plan.catches.years, range(analysis.plan.catch.shape[1])
    rows = ([str(year), *(text(row, column) for column in columns)] for row, year in enumerate(years))
    echo_table(["Year", *(analysis.plan.age_label(column) for column in columns)], rows, title)


def _marks(analysis: Analysis) -> Callable[[Place], str]:
    """A function that gives a cell's mark. If any cell is marked, the others get a blank, to stay in line."""
    marks = {place: _STEPPED_IN_MARK for places in analysis.interventions.values() for place in places}
    for row, column in np.argwhere(analysis.disagrees).tolist():
        marks[row, column] = _DISAGREES_MARK
    return lambda place: marks.get(place, " " if marks else "")


def _number(value: float, digits: int, as_given: bool = False) -> str:
    """A number to so many significant digits. One that is `as_given` by the user gets no trailing zeros."""
    if math.isnan(value):
        return _EMPTY
    if 10 ** (digits - 1) <= value < 1e10:
        return f"{value:.0f}"
    return f"{value:.{digits}g}" if as_given else significant(value, digits)


def _fixed(value: float, decimals: int) -> str:
    if math.isnan(value):
        return _EMPTY
    return f"{value:z.{decimals}f}" if abs(value) < 1e12 else f"{value:.3e}"


def _percent(value: float) -> str:
    return _EMPTY if math.isnan(value) else f"{value:z.2%}"


def _decimals_for(values: Floats) -> int:
    """How many decimal places show three digits of the smallest value."""
    smallest = np.min(values, initial=100, where=values > 0)
    return min(2 - math.floor(math.log10(smallest)), 6)


def _largest(differences: Iterable[float]) -> str:
    known = [abs(difference) for difference in differences if not math.isnan(difference)]
    return f"{max(known):.0e}".replace("0e+00", "0") if known else ""


class _Series(NamedTuple):
    """One quantity by year or by age, for each run, with its true values if they are known."""

    title: str
    by_run: list[Floats]
    true: Floats | None = None

    def columns(self) -> list[list[str]]:
        """The text of each run's values and then of any true ones, all with the same decimals."""
        columns = self.by_run if self.true is None else [*self.by_run, self.true]
        decimals = _F_DECIMALS if self.title.startswith("F") else _decimals_for(np.array(columns))
        return [[_fixed(value, decimals) for value in column] for column in columns]


def echo_summary(study: Study) -> None:
    """Print one run, with a row for each year. Each true value stands to the right of its estimate."""
    headings, columns = ["Year"], [[*map(str, study.inputs.catches.years)]]
    for series in _yearly_series(study):
        headings += [series.title.replace(" ", "\n", 1)] + ([] if series.true is None else ["True"])
        columns += series.columns()
    echo_table(headings, zip(*columns, strict=True))


def echo_runs_together(study: Study) -> None:
    """Print a table for each quantity, with a column for each run and one for how far apart the runs are."""
    axis, labels = study.runs[0].plan.timeline()
    if study.summariser:
        every_series = _yearly_series(study)
        if "fbar" not in study.summariser.titles:
            true = study.runs[0].trend(study.inputs.truth).f if study.inputs.truth else None
            mean_f = [run.trend(run.calculator).f for run in study.runs]
            every_series.insert(0, _Series("F (mean of all ages)", mean_f, true))
    else:
        f, n = zip(*(run.calculator for run in study.runs), strict=True)
        every_series = [_Series("F", [*np.concatenate(f)]), _Series("N", [*np.concatenate(n)])]
    if len(study.compared) > 1:
        run_headings = [f"F {f}\nM {m}" for f, m in map(study.compared_values, study.runs)]
    else:
        run_headings = [value for run in study.runs for value in study.compared_values(run)]
    headings = [axis.capitalize(), *run_headings, *(["True"] if study.inputs.truth else []), "Spread"]
    for position, series in enumerate(every_series):
        if position:
            click.echo()
        rows = zip(map(str, labels), *series.columns(), _spread(series.by_run), strict=True)
        echo_table(headings, rows, f"{series.title}, by {' and '.join(study.compared)}")


def _yearly_series(study: Study) -> list[_Series]:
    """Each quantity of the summary that the inputs allow."""
    assert study.summariser
    by_run = [study.summary_columns(run) for run in study.runs]
    return [
        _Series(title, [columns[name] for columns in by_run], by_run[0].get(f"{name}_true"))
        for name, title in study.summariser.titles.items()
    ]


def _spread(by_run: list[Floats]) -> list[str]:
    """The range of the runs over their mean."""
    with np.errstate(all="ignore"):
        spread = np.ptp(by_run, axis=0) / np.mean(by_run, axis=0)
    return [f"{each:.1%}" if np.isfinite(each) else "-" for each in spread]
