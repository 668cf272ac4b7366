"""`vpa`: from Python, what `rpn cohort` does. This module turns its arguments into the command's choices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np

from rpn.fisheries import rates
from rpn.fisheries.analysis.inputs import Choices, Stock, open_stock, prepare
from rpn.fisheries.analysis.study import run_study
from rpn.fisheries.arrays import Floats
from rpn.fisheries.figure import check_figure, save_figure
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.files.in_memory import as_floats, grid_of_array, grid_of_pandas, is_pandas
from rpn.fisheries.files.numbers import same_value
from rpn.fisheries.files.reader import table_in
from rpn.fisheries.files.table import Origin
from rpn.fisheries.limits import DEFAULT_TOLERANCE
from rpn.fisheries.rates import AssumptionError, Quantity, Rate
from rpn.fisheries.result import VPAResult, result_of
from rpn.reading import read_listing
from rpn.text import quoted

_Span = str | int | Sequence[int]  # "2-4", 3, (2, 4) or range(2, 5)
_CATCHES = "the catches"


def vpa(
    catches: Any,
    m: Any = None,
    terminal_f: Any = None,
    *,
    oldest_f: Any = None,
    selectivity: Any = None,
    compare_f: Any = None,
    compare_m: Any = None,
    plus_group: bool | None = None,
    plus_age: int | None = None,
    alpha: float | None = None,
    complete: bool = False,
    use_years: _Span | None = None,
    use_ages: _Span | None = None,
    fbar: _Span | None = None,
    weights: Any = None,
    maturity: Any = None,
    truth: bool = False,
    title: str | None = None,
    figure: str | PathLike[str] | None = None,
    pope: bool = False,
    years: Iterable[object] | None = None,
    ages: Iterable[object] | None = None,
    program: str | PathLike[str] = "mesnil",
    tolerance: float | None = DEFAULT_TOLERANCE,
    sheet: str | None = None,
    column: str | int | None = None,
    cell_range: str | None = None,
    where: Mapping[str, object] | str | Iterable[str] | None = None,
    missing: object = None,
    rows: str | None = None,
    decimal: str | None = None,
    sum_repeats: bool = False,
) -> VPAResult:
    """Rebuild cohorts from their catches on the calculator, and check them against the reference.

    `catches` is a path, an example's name, a DataFrame or an array. An array is years by ages, or one cohort, and
    `years` and `ages` label it. The rates, weights and maturity are each a number, a list, an array of the catches'
    shape, a DataFrame, a Series or a path. Those that have labels are matched to the catches by them. A list or an
    array has none, so it is in the order of the array or DataFrame that holds the catches.

    The other arguments are the flags of `rpn cohort`, where `use_years`, `use_ages` and `cell_range` stand for --years,
    --ages and --range. `pope` adds Pope's approximation to the figure. Raises RpnError.
    """
    hints = Hints(
        sheet=_text(sheet),
        column=_text(column),
        decimal=_one_of("decimal", decimal, ("point", "comma")),
        rows=_one_of("rows", rows, ("years", "ages")),
        sum_repeats=_flag("sum_repeats", sum_repeats),
        where=_conditions(where),
        cell_range=_text(cell_range),
        missing=[] if missing is None else [str(mark) for mark in _as_list(missing)],
    )
    figure_path = None if figure is None else Path(_path("figure", figure))
    if figure_path:
        check_figure(figure_path)
    is_file = isinstance(catches, str | PathLike)
    if not (is_file or is_pandas(catches)):
        _check_labelled("years", years, use_years=use_years)
        _check_labelled("ages", ages, use_ages=use_ages, plus_age=plus_age, fbar=fbar)
    stock = _stock(catches, hints, years, ages)

    def rate(quantity: Quantity, value: Any) -> Rate | None:
        return None if value is None else _rate(quantity, value, stock.catches, hints, follows_catches=not is_file)

    choices = Choices(
        m=rate(rates.M, m),
        terminal_f=rate(rates.TERMINAL_F, terminal_f),
        oldest_f=rates.read_oldest_f(oldest_f, hints) if isinstance(oldest_f, str) else rate(rates.OLDEST_F, oldest_f),
        selectivity=rate(rates.SELECTIVITY, selectivity),
        compare_f=rate(rates.COMPARED_F, compare_f.tolist() if hasattr(compare_f, "tolist") else compare_f),
        compare_m=rate(rates.COMPARED_M, compare_m.tolist() if hasattr(compare_m, "tolist") else compare_m),
        complete=_flag("complete", complete),
        plus_group=None if plus_group is None else _flag("plus_group", plus_group),
        alpha=None if alpha is None else _number("alpha", alpha),
        years=_span(use_years),
        ages=_span(use_ages),
        plus_age=_span(plus_age),
        fbar=_span(fbar),
        weights=rate(rates.WEIGHT, weights),
        maturity=rate(rates.MATURITY, maturity),
        truth=_flag("truth", truth),
        title=_text(title) or (None if is_file else "Catches"),
        lists_follow_catches=not is_file,
    )
    tolerance = DEFAULT_TOLERANCE if tolerance is None else _number("tolerance", tolerance)
    pope = _flag("pope", pope)
    study = run_study(prepare(stock, choices), read_listing(_path("program", program)), tolerance)
    if figure_path:
        save_figure(study, figure_path, pope)
    return result_of(study)


def _stock(catches: Any, hints: Hints, years: Iterable[object] | None, ages: Iterable[object] | None) -> Stock:
    is_file = isinstance(catches, str | PathLike)
    if (is_file or is_pandas(catches)) and not (years is None and ages is None):
        raise AssumptionError(
            "years= and ages= label an array; a file or a DataFrame has labels of its own. "
            "To use only some years or ages, give use_years= or use_ages="
        )
    if is_file:
        return open_stock(fspath(catches), hints)
    if hints.sheet is not None or hints.cell_range is not None:
        raise AssumptionError("sheet= and cell_range= choose part of a file, and the catches are not one")
    if is_pandas(catches):
        return Stock(table_in(grid_of_pandas(catches, _CATCHES, "catch"), hints, "catch"))
    if hints.column is not None or hints.where:
        raise AssumptionError("column= and where= go by headings, and an array of catches has none")
    grid = grid_of_array(catches, _CATCHES, years, ages, hints.rows)
    table = table_in(grid, hints._replace(rows=hints.rows or "years"), "catch")
    if np.ndim(catches) == 1 and not table.one_cohort and table.values.size > 1:
        raise AssumptionError(
            f"{_CATCHES}: one row of numbers is one cohort, so its years= and ages= must keep in step"
        )
    return Stock(table)


def _rate(quantity: Quantity, value: Any, catches: Table, hints: Hints, follows_catches: bool) -> Rate:
    name, hints_for_file = f"the values for {quantity.flag}", hints.for_another_file()
    if isinstance(value, str):
        return quantity.read(value, hints)
    if isinstance(value, PathLike):
        return read_table(Path(value), hints_for_file, quantity.symbol)
    if is_pandas(value):
        _check_index(value, name, catches, quantity)
        grid = grid_of_pandas(value, name, quantity.symbol, quantity.listed_by)
        return replace(table_in(grid, hints_for_file, quantity.symbol), origin=Origin())
    try:
        array = as_floats(value)
    except (TypeError, ValueError):
        raise AssumptionError(f"{name}: expected numbers, a DataFrame or a path") from None
    if array.ndim == 0:
        return float(array)
    array = _with_gaps(array, hints.missing)
    if array.ndim == 1:
        return [float(each) for each in array]
    return _labelled_like_catches(array, name, catches, follows_catches)


def _check_index(table: Any, name: str, catches: Table, quantity: Quantity) -> None:
    """Refuse a Series whose index only counts its rows from 0, as it would be matched to ages that start elsewhere."""
    labels = catches.years if quantity.listed_by == "year" else catches.ages
    counts_rows = table.ndim == 1 and table.index.names == [None] and [*table.index] == [*range(len(labels))]
    if counts_rows and labels and labels[0] != 0:
        raise AssumptionError(
            f"{name}: the Series' index only numbers its rows; index it by {quantity.listed_by}, or give a list"
        )


def _with_gaps(array: Floats, marks: Sequence[str]) -> Floats:
    """The array with NaN for each value that `missing` names. Zero stays, as it is a usual maturity."""
    marked = [
        each for each in np.unique(array).tolist() if each != 0 and any(same_value(repr(each), mark) for mark in marks)
    ]
    return np.where(np.isin(array, marked), np.nan, array)


def _labelled_like_catches(array: Floats, name: str, catches: Table, follows_catches: bool) -> Table:
    """A table of rates from an array. If it follows the catches, its cells move as theirs did when they were sorted."""
    rates = replace(catches, name=name, values=array, notes=(), origin=Origin())
    rows, columns, rows_are = catches.arrangement
    if follows_catches and catches.has_own_order:
        is_ages_by_years = rows_are == "ages" and array.shape == (len(columns), len(rows))
        by_year = array.T if is_ages_by_years else array
        if by_year.shape == (len(rows), len(columns)):
            values = np.full(catches.values.shape, np.nan)
            values[np.ix_(rows, columns)] = by_year
            return replace(rates, values=values)
    if array.shape != catches.values.shape:
        raise AssumptionError(f"{name}: have the shape {array.shape}, and the catches {catches.values.shape}")
    if rows_are == "ages" or [*rows] != sorted(rows) or [*columns] != sorted(columns):
        note = "The array is taken to be years by ages, both ascending, although the catches are not."
        return replace(rates, notes=(note,))
    return rates


def _check_labelled(axis: str, labels: object, **arguments: object) -> None:
    """Refuse an argument that names the years or the ages of an array that was given none."""
    for name, value in arguments.items():
        if value is not None and labels is None:
            raise AssumptionError(f"{name}= names {axis}, so give the array's with {axis}=")


def _conditions(where: object) -> list[str]:
    """The conditions as --where takes them. In a mapping, a list of values allows any of them."""
    if isinstance(where, Mapping):
        return [f"{heading}={value}" for heading, values in where.items() for value in _as_list(values)]
    return [] if where is None else [str(condition) for condition in _as_list(where)]


def _span(value: object) -> str | None:
    """Years or ages as a flag takes them, from one of them, the first and the last, or all of them in order."""
    if value is None:
        return None
    listed = _as_list(value)
    if len(listed) == 1:
        return str(listed[0])
    is_consecutive = all(isinstance(each, Integral) for each in listed) and set(np.diff(listed)) == {1}
    if len(listed) == 2 or is_consecutive:
        return f"{listed[0]}-{listed[-1]}"
    return str(value)  # This is no range, and `label_range` will say so.


def _as_list(value: object) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _number(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise _refusal(name, "a number", value) from None


def _flag(name: str, value: object) -> bool:
    if value is not None and not (isinstance(value, Integral | np.bool_) and value in (0, 1)):
        raise _refusal(name, "True or False", value)
    return bool(value)


def _one_of(name: str, value: object, choices: tuple[str, str]) -> str | None:
    if value is None or (isinstance(value, str) and value in choices):
        return value
    raise _refusal(name, " or ".join(map(repr, choices)), value)


def _path(name: str, value: object) -> str:
    if not isinstance(value, str | PathLike):
        raise _refusal(name, "a path", value)
    return str(fspath(value))


def _refusal(name: str, expected: str, value: object) -> AssumptionError:
    return AssumptionError(f"{name}= is {expected}, not {quoted(str(value))}")
