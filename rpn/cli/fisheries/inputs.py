"""Reading users' files, or the bundled examples, into the arrays that the methods take."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from rpn.files import bundled_folder
from rpn.fisheries.analysis.inputs import read_example
from rpn.fisheries.arrays import Floats
from rpn.fisheries.examples import EXAMPLES
from rpn.fisheries.files import Hints, Table, TableError, read_table
from rpn.fisheries.limits import Range
from rpn.fisheries.methods.mid_year import mid_year_numbers, seasonal_numbers
from rpn.fisheries.plan import Assumptions, make_plan
from rpn.fisheries.rates import TERMINAL_F, AssumptionError, M, Rate
from rpn.fisheries.reference.stock import rebuild
from rpn.text import visible

_F = TERMINAL_F._replace(flag="--f", allowed=Range(0, 100))
BLUEFIN_M, BLUEFIN_FINAL_N = 0.14, 13_324  # Hiramatsu's, for the example `bluefin-shares`


class StockAtAge(NamedTuple):
    """Numbers at the start of each year, with F and M in the same shape."""

    n: Table
    f: Floats
    m: Floats

    def within_year(self, t: float, season: Sequence[float] | None) -> list[tuple[object, ...]]:
        """For each cell that is listed: year, age, N, F, M, White's five formulae, and the season's true numbers."""
        table, given = self.n, (self.n.values, self.f, self.m)
        true = np.full(table.values.shape, np.nan) if season is None else seasonal_numbers(*given, t, season)
        numbers = np.stack([*given, *mid_year_numbers(*given, t), true], axis=-1)
        return [
            (table.year(row, column), table.age(column), *numbers[row, column].tolist())
            for row, column in np.argwhere(table.listed)
        ]


def example(name: str) -> Path:
    """The path of a bundled table for the methods."""
    return bundled_folder() / "methods" / f"{name}.csv"


def read_stock_at_age(path: Path, hints: Hints, f: str | None, m: str) -> StockAtAge:
    """The file's numbers, with an F and an M for each. Unless F is given, it is in the file's column `f`."""
    n = read_table(path, hints, "N")
    _say_what_was_read(n)
    if f is not None:
        rate = _F.read(f, hints)
    else:
        try:
            rate = read_table(path, hints._replace(column="f"), "F")
        except TableError as error:
            raise AssumptionError(f"{error}; F comes from a column headed f, or from --f") from None
        if np.array_equal(rate.values, n.values, equal_nan=True):
            raise AssumptionError(f"{n.name}: there is only one quantity in it; give F with --f")
    return _with_rates(n, rate, M.read(m, hints))


def whiting_stock() -> tuple[StockAtAge, str]:
    """The cohort that `rpn cohort whiting` rebuilds, and its title."""
    whiting = EXAMPLES["whiting"]
    plan = make_plan(read_example(whiting, Hints()), Assumptions(whiting.m, whiting.terminal_f))
    f, n = rebuild(plan)
    return StockAtAge(replace(plan.catches, values=n), f, plan.m), f"{whiting.title}, with M = {whiting.m:g}"


def one_stock(n: float, f: str, m: str) -> StockAtAge:
    """A stock of one cell, from the flags."""
    table = Table("--n", years=(), ages=(), values=np.full((1, 1), n), listed=np.full((1, 1), True), one_cohort=True)
    return _with_rates(table, _F.read(f), M.read(m))


def _with_rates(n: Table, f: Rate, m: Rate) -> StockAtAge:
    stock = StockAtAge(n, _F.per_cell(f, n), M.per_cell(m, n))
    for quantity, values in (_F, stock.f), (M, stock.m):
        quantity.check(values, np.isfinite(n.values), n)
    return stock


def read_years_by_ages(path: Path, hints: Hints, quantity: str = "catch") -> Table:
    table = read_table(path, hints, quantity)
    if table.one_cohort or len(table.ages) < 2:
        raise TableError(f"{table.name}: this method needs a table of years by ages, with at least two ages")
    if not path.is_relative_to(bundled_folder()):
        _say_what_was_read(table)
    return table


def _say_what_was_read(table: Table) -> None:
    click.echo(visible(f"Read {table.extent()}, total {table.total:.10g}."), err=True)


def match_index(catches: Table, index: Table) -> tuple[Floats, Floats, list[str]]:
    """The two tables as Gray's fit takes them, matched by their labels, and notes on what that leaves out."""
    notes = []
    catch, abundance = catches.values.copy(), index.values.copy()
    for table, values in (catches, catch), (index, abundance):
        if table.plus_group:
            values[:, -1] = np.nan
            notes.append(f"{table.name}: age {table.ages[-1]} is a plus group, not a cohort, and is left out.")

    def positions(kind: str, wanted: tuple[int | str, ...], held: tuple[int | str, ...]) -> list[int]:
        """Where the index has each of the catch's labels, and the one after the last; −1 where it has none."""
        found = [held.index(label) if label in held else -1 for label in wanted]
        if max(found) < 0:
            raise TableError(
                f"{index.name}: its {kind} ({held[0]} to {held[-1]}) are not among those of "
                f"{catches.name} ({wanted[0]} to {wanted[-1]})"
            )
        after_last = found[-1] + 1 if found[-1] >= 0 else -1
        return [*found, after_last]

    rows, columns = positions("years", catches.years, index.years), positions("ages", catches.ages, index.ages)
    # A row and a column of NaN are added at the end, which is where the position −1 leads.
    matched = np.pad(abundance, (0, 1), constant_values=np.nan)[np.ix_(rows, columns)]
    if unused := np.sum(~((catch > 0) & (matched[:-1, :-1] > 0))):
        notes.append(f"{unused} of {catch.size} cells lack a catch or an index above zero, and are left out.")
    return catch, matched, notes
