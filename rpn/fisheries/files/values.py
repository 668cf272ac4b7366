"""Reading and checking the values in any layout's cells, and putting them together as a table."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from rpn.fisheries.files.grid import Cell, Grid, Hints
from rpn.fisheries.files.numbers import NumberReader, same_value
from rpn.fisheries.files.table import Arrangement, LabelledCells, Origin, Table, check_size
from rpn.fisheries.limits import FISH_COUNT_RANGE

_SUMMABLE = ("catch", "N", "index")  # what --sum-repeats can add up, unlike rates, weights and maturity
_MOST_PARTS_KEPT = 20  # of each sum, to see whether one of them is a total


def assemble(grid: Grid, found: LabelledCells, hints: Hints, quantity: str) -> Table:
    """Read each cell's number into its place. Refuse one that is out of range, or a second one for the same place."""
    table = _empty_table(grid, found)
    marks = [*hints.missing, "-1"] if found.minus_one_is_missing else hints.missing
    cells = [cell._replace(text="") if _is_marked(cell.text, marks) else cell for cell in found.cells]
    read_number = NumberReader(grid, cells, hints.decimal)
    rows = found.years.positions if found.years else [0] * len(cells)
    first_cell_at: dict[tuple[int, int], Cell] = {}
    summed_parts: dict[tuple[int, int], list[float]] = {}  # the values that have been added up in each place
    for cell, place in zip(cells, zip(rows, found.ages.positions, strict=True), strict=True):
        value = read_number(cell)
        if value and not math.isnan(value) and not FISH_COUNT_RANGE.includes(value):
            raise grid.error(cell, f"the {quantity} for {table.cell_name(*place)} is {_out_of_range(value, cell.text)}")
        if place not in first_cell_at:
            first_cell_at[place] = cell
            table.values[place], table.listed[place] = abs(value), True  # abs turns −0 into 0.
        elif hints.sum_repeats and quantity in _SUMMABLE:
            parts = summed_parts.setdefault(place, [table.values[place]])
            parts.append(value)
            del parts[:-_MOST_PARTS_KEPT]
            table.values[place] += value
        elif quantity in _SUMMABLE or value != table.values[place]:  # Only an equal rate may come twice.
            first = grid.place(first_cell_at[place])
            cause = f"a second {quantity} for {table.cell_name(*place)} (the first is at {first})"
            raise grid.error(cell, f"{cause}; {_about_repeats(hints, quantity)}")
    if read_number.doubt:
        table = replace(table, notes=(*table.notes, read_number.doubt))
    if _seem_to_hold_totals(summed_parts.values()):
        note = "One of the rows added up is always the sum of the rest. If it is a total, choose with --where."
        table = replace(table, notes=(*table.notes, note))
    return _simplest(table)


def _empty_table(grid: Grid, found: LabelledCells) -> Table:
    years, ages = found.years, found.ages
    shape = len(years.names) if years else 1, len(ages.names)
    check_size(grid, *shape)
    lines, columns = [cell.line for cell in found.cells], [cell.column for cell in found.cells]
    cells = f"{grid.address(min(lines), min(columns))}:{grid.address(max(lines), max(columns))}"
    return Table(
        grid.name,
        years.names if years else (),
        ages.names,
        np.full(shape, np.nan),
        np.zeros(shape, dtype=bool),
        one_cohort=years is None,
        plus_group=ages.plus,
        period=found.period,
        notes=(*grid.notes, *found.notes),
        origin=Origin(grid.sheet, found.column, cells),
        arrangement=Arrangement(
            tuple(dict.fromkeys(years.positions)) if years else (0,),
            tuple(dict.fromkeys(ages.positions)),
            found.rows_are,
        ),
    )


def _is_marked(text: str, marks: Iterable[str]) -> bool:
    return any(text.casefold() == mark.casefold() or same_value(text, mark) for mark in marks)


def _out_of_range(value: float, text: str) -> str:
    """The end of a message that begins like "the catch for 1978 age 3 is"."""
    if value > 0:
        least, most = FISH_COUNT_RANGE
        return f"past the limit of {most if value > most else least:g}: {text[:40]}"
    if value in (-1, -9, -99, -999, -9999):
        return f"negative: {text[:40]}; leave the cell empty if it is missing, or add --missing {value:g}"
    return f"negative: {text[:40]}"


def _about_repeats(hints: Hints, quantity: str) -> str:
    if quantity not in _SUMMABLE:
        return "keep one, or choose rows with --where COLUMN=VALUE"
    advice = "if they are seasons, areas or fleets, add them up with --sum-repeats or choose with --where COLUMN=VALUE"
    return f"{advice}; if they are separate tables, choose with --range" if hints.is_main_file else advice


def _seem_to_hold_totals(summed_parts: Iterable[list[float]]) -> bool:
    """Whether, wherever three or more rows were added up, the largest was the sum of the others."""
    groups = [values for values in summed_parts if len(values) > 2 and sum(values) > 0]
    return len(groups) > 1 and all(math.isclose(2 * max(values), sum(values), rel_tol=1e-3) for values in groups)


def _simplest(table: Table) -> Table:
    """The table as one cohort, if it is listed by year alone or if its cells lie on one diagonal."""
    if table.period == "year":
        return replace(table, years=table.ages, ages=(), period="age")
    if table.one_cohort or len(table.years) < 2 or not np.array_equal(table.listed, np.eye(*table.listed.shape)):
        return table
    values = np.diagonal(table.values)[np.newaxis].copy()
    return replace(table, values=values, listed=np.ones(values.shape, dtype=bool), one_cohort=True)
