"""The tables that `rpn cohort` prints for people."""

import math
from collections.abc import Callable, Iterable

import click
import numpy as np

from rpn.cli.output import echo_table, echo_text, fits, significant
from rpn.fisheries.analysis.comparison import Analysis, CellResult
from rpn.fisheries.analysis.notes import name_cells
from rpn.fisheries.arrays import Floats
from rpn.fisheries.plan import Place

_STEPPED_IN, _DISAGREES = "*", "!"
_EMPTY = "-"
_MOST_INTERVENTIONS = 10
# The calculator's digits, the reference's, and the gap between columns: the first that fits is used.
_SQUEEZES = [(10, 10, 2), (10, 8, 2), (10, 7, 2), (10, 7, 1), (10, 5, 1), (8, 5, 1), (6, 5, 1), (4, 4, 1)]


def echo_cells(analysis: Analysis) -> None:
    """Print a line for each cell. Where room is short, the reference loses digits before the calculator does."""
    catches, cells = analysis.plan.catches, list(analysis.results())
    marks = _marks(analysis)
    label = _joined("Year" if catches.years else "", catches.period.capitalize() if catches.ages else "")
    age_width = max(len(analysis.plan.age_label(column)) for column in range(catches.values.shape[1]))
    headings = [label, "Catch", f"{analysis.listing.model.name}\nF", f"{analysis.listing.model.name}\nN"]
    headings += ["numpy\nF", "numpy\nN", "Diff.", "Iter.", "Re-\nstarts"]

    def row(place: Place, cell: CellResult, own: int, digits: int) -> list[str]:
        assumed = analysis.plan.is_assumed(place)
        age = analysis.plan.age_label(place[1]).rjust(age_width) if catches.ages else ""
        return [
            _joined(str(cell.year) if catches.years else "", age) + marks(place),
            "missing" if math.isnan(cell.catch) else _number(cell.catch, own, as_given=True),
            _number(cell.f, own, assumed),
            _number(cell.n, own),
            _number(cell.f_reference, digits, assumed),
            _number(cell.n_reference, digits),
            _largest([cell.f_difference, cell.n_difference]),
            *("" if assumed or count is None else str(count) for count in (cell.iterations, cell.restarts)),
        ]

    for own, digits, gap in _SQUEEZES:
        rows = [row(*cell, own, digits) for cell in cells]
        if fits(headings, rows, gap):
            break
    echo_table(headings, rows)


def echo_years_by_ages(analysis: Analysis) -> None:
    f, n = analysis.calculator
    marks = _marks(analysis)
    _echo_matrix(analysis, "Fishing mortality, F", lambda place: fixed(f[place], 3) + marks(place))
    click.echo()
    decimals = [decimals_for(column) for column in n.T]
    _echo_matrix(analysis, "Numbers as the year starts, N", lambda place: fixed(n[place], decimals[place[1]]))
    click.echo()
    _echo_check(analysis)


def echo_interventions(analysis: Analysis) -> None:
    """Print what the marks in the tables mean."""
    interventions = [*analysis.interventions.items()]
    if interventions or not analysis.agrees:
        click.echo()
    for what, places in interventions[:_MOST_INTERVENTIONS]:
        echo_text(f"{_STEPPED_IN} {name_cells(analysis.plan.catches, places)}: {what}", indent="  ")
    if more := sum(len(places) for _, places in interventions[_MOST_INTERVENTIONS:]):
        echo_text(f"{_STEPPED_IN} and {more:,} more, which --format csv lists")
    if not analysis.agrees:
        echo_text(f"{_DISAGREES} no answer, or further from the reference than the tolerance explains")


def echo_pope(analysis: Analysis) -> None:
    pope, error = analysis.pope, analysis.difference_from_reference(analysis.pope)
    click.echo()
    if analysis.plan.catches.one_cohort:
        rows = [
            [
                str(cell.year) if cell.age is None else analysis.plan.age_label(place[1]),
                *(fixed(value, 4) for value in (cell.f_reference, pope.f[place], error.f[place])),
                *(_number(value, 6) for value in (cell.n_reference, pope.n[place])),
                _percent(error.n[place]),
            ]
            for place, cell in analysis.results()
        ]
        label = analysis.plan.catches.period.capitalize() if analysis.plan.catches.ages else "Year"
        headings = [label, "Exact F", "Pope's F", "Error", "Exact N", "Pope's N", "Error"]
        echo_table(headings, rows, "Pope's approximation")
    else:
        _echo_matrix(analysis, "Pope's approximation: error in N", lambda place: _percent(error.n[place]))
    click.echo()
    f, n = error.largest()
    echo_text(f"Pope's approximation is off by up to {f:.2g} in F and {100 * n:.2g}% in N.")


def _joined(year: str, age: str) -> str:
    return f"{year} {age}" if year and age else year or age


def _echo_check(analysis: Analysis) -> None:
    ours, theirs = analysis.yearly(analysis.calculator), analysis.yearly(analysis.reference)
    counts = analysis.yearly_effort
    decimals, model = decimals_for(theirs.n), analysis.listing.model.name
    rows = [
        [
            str(year),
            *(text for side in (ours, theirs) for text in (fixed(side.f[row], 6), fixed(side.n[row], decimals))),
            _largest([*analysis.difference.f[row], *analysis.difference.n[row]]),
            str(counts[row, 0]) if analysis.procedure.estimate_step else "",
            str(counts[row, 1]),
        ]
        for row, year in enumerate(analysis.plan.catches.years)
    ]
    sides = [f"{side}\n{quantity}" for side in (model, "numpy") for quantity in ("mean F", "total N")]
    headings = ["Year", *sides, "Largest\ndiff.", "Iter.", "Re-\nstarts"]
    echo_table(headings, rows, "The cells rebuilt, beside the reference (--cells shows each one)")


def _echo_matrix(analysis: Analysis, title: str, text: Callable[[Place], str]) -> None:
    years, columns = analysis.plan.catches.years, range(analysis.plan.catch.shape[1])
    rows = ([str(year), *(text((row, column)) for column in columns)] for row, year in enumerate(years))
    echo_table(["Year", *(analysis.plan.age_label(column) for column in columns)], rows, title)


def _marks(analysis: Analysis) -> Callable[[Place], str]:
    """A cell's mark, or a blank that keeps it in line with the marked cells of its table."""
    marks = {place: _STEPPED_IN for places in analysis.interventions.values() for place in places}
    for row, column in np.argwhere(analysis.disagrees).tolist():
        marks[row, column] = _DISAGREES
    return lambda place: marks.get(place, " " if marks else "")


def _number(value: float, digits: int, as_given: bool = False) -> str:
    if math.isnan(value):
        return _EMPTY
    if 10 ** (digits - 1) <= value < 1e10:
        return f"{value:.0f}"
    return f"{value:.{digits}g}" if as_given else significant(value, digits)


def fixed(value: float, decimals: int) -> str:
    if math.isnan(value):
        return _EMPTY
    return f"{value:z.{decimals}f}" if abs(value) < 1e12 else f"{value:.3e}"


def _percent(value: float) -> str:
    return _EMPTY if math.isnan(value) else f"{value:z.2%}"


def decimals_for(values: Floats) -> int:
    """How many decimal places show three digits of the smallest value."""
    smallest = np.min(values, initial=100, where=values > 0)
    return min(2 - math.floor(math.log10(smallest)), 6)


def _largest(differences: Iterable[float]) -> str:
    known = [abs(difference) for difference in differences if not math.isnan(difference)]
    return f"{max(known):.0e}".replace("0e+00", "0") if known else ""
