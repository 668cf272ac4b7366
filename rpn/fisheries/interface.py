"""`vpa`: from Python, what `rpn cohort` does."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.analysis.inputs import Stock, open_stock, reading, required
from rpn.fisheries.analysis.study import Inputs, Study, run_study
from rpn.fisheries.arrays import Floats
from rpn.fisheries.figure import check_figure, save_figure
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.files.in_memory import grid_of_array, grid_of_pandas, is_pandas
from rpn.fisheries.files.reader import table_in
from rpn.fisheries.limits import TOLERANCE
from rpn.fisheries.plan import Assumptions
from rpn.fisheries.rates import (
    MATURITY,
    OLDEST_F,
    TERMINAL_F,
    WEIGHT,
    AssumptionError,
    M,
    Quantity,
    Rate,
    read_oldest_f,
)
from rpn.reading import read_listing


@dataclass(frozen=True)
class VPAResult:
    """The tables are years by ages; for one cohort they have a value for each age. NaN is a cell with no answer."""

    years: NDArray[Any]
    ages: NDArray[Any]
    catch: Floats
    f: Floats  # the calculator's, as is n
    n: Floats
    f_reference: Floats
    n_reference: Floats
    f_pope: Floats
    n_pope: Floats
    summary: dict[str, NDArray[Any]]  # year, recruits, fbar, biomass and ssb; empty for one cohort
    agrees: bool
    verdict: str
    notes: tuple[str, ...]  # the first says what was read


def vpa(
    catches: Any,
    m: Any = None,
    terminal_f: Any = None,
    *,
    oldest_f: Any = None,
    plus_group: bool | None = None,
    alpha: float | None = None,
    complete: bool = False,
    fbar: str | tuple[int, int] | None = None,
    weights: Any = None,
    maturity: Any = None,
    figure: str | PathLike[str] | None = None,
    years: Iterable[object] | None = None,
    ages: Iterable[object] | None = None,
    program: str | PathLike[str] = "mesnil",
    tolerance: float = TOLERANCE,
    sheet: str | None = None,
    column: str | None = None,
    cell_range: str | None = None,
    where: Mapping[str, object] | None = None,
    missing: object = None,
    rows: str | None = None,
    decimal: str | None = None,
    sum_repeats: bool = False,
) -> VPAResult:
    """Rebuild cohorts from their catches on the calculator, and check them against the reference.

    `catches` is a path, an example's name, a DataFrame or an array. An array is years by ages, or one cohort, and
    `years` and `ages` label it. The rates, weights and maturity are each a number, a list, an array of the catches'
    shape, a DataFrame, a Series or a path. The other arguments are the flags of `rpn cohort`. Raises RpnError.
    """
    for name, value, choices in (("rows", rows, ("years", "ages")), ("decimal", decimal, ("point", "comma"))):
        if value not in (None, *choices):
            raise AssumptionError(f"{name}= is {choices[0]!r} or {choices[1]!r}, not {value!r}")
    conditions = [f"{name}={value}" for name, value in (where or {}).items()]
    marks = [] if missing is None else [str(missing)]
    hints = Hints(sheet, column, decimal, rows, sum_repeats, where=conditions, cell_range=cell_range, missing=marks)
    if figure is not None:
        check_figure(Path(figure))
    stock = _stock(catches, hints, years, ages, needs_ages=fbar is not None)

    def rate(quantity: Quantity, value: Any) -> Rate | None:
        return None if value is None else _rate(quantity, value, stock.catches, hints)

    assumptions = Assumptions(
        required(M, rate(M, m), stock.m),
        required(TERMINAL_F, rate(TERMINAL_F, terminal_f), stock.terminal_f),
        read_oldest_f(oldest_f, hints) if isinstance(oldest_f, str) else rate(OLDEST_F, oldest_f),
        complete,
        plus_group,
        alpha,
    )
    inputs = Inputs(
        stock.title,
        stock.catches,
        assumptions,
        fbar=_age_range(fbar),
        weights=rate(WEIGHT, weights),
        maturity=rate(MATURITY, maturity),
    )
    study = run_study(inputs, read_listing(program), tolerance)
    if figure is not None:
        save_figure(study, Path(figure))
    return _result(study)


def _stock(
    catches: Any, hints: Hints, years: Iterable[object] | None, ages: Iterable[object] | None, *, needs_ages: bool
) -> Stock:
    is_path = isinstance(catches, str | PathLike)
    if (is_path or is_pandas(catches)) and not (years is None and ages is None):
        raise AssumptionError("years= and ages= label an array; a file or a DataFrame has labels of its own")
    if is_path:
        return open_stock(fspath(catches), hints)
    if is_pandas(catches):
        return Stock("Catches", table_in(grid_of_pandas(catches, "the catches", "catch"), hints, "catch"))
    if needs_ages and ages is None:
        raise AssumptionError("fbar= names ages, so give the array's with ages=")
    grid = grid_of_array(catches, "the catches", years, ages)
    return Stock("Catches", table_in(grid, hints._replace(rows="years"), "catch"))


def _rate(quantity: Quantity, value: Any, catches: Table, hints: Hints) -> Rate:
    name, hints_for_file = f"the values for {quantity.flag}", hints.for_another_file()
    if isinstance(value, str):
        return quantity.read(value, hints)
    if isinstance(value, PathLike):
        return read_table(Path(value), hints_for_file, quantity.symbol)
    if is_pandas(value):
        grid = grid_of_pandas(value, name, quantity.symbol, quantity.listed_by)
        return table_in(grid, hints_for_file, quantity.symbol)
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise AssumptionError(f"{name}: expected numbers, a DataFrame or a path") from None
    if array.ndim < 2:
        return float(array) if array.ndim == 0 else [float(each) for each in array]
    if array.shape != catches.values.shape:
        raise AssumptionError(f"{name}: have the shape {array.shape}, and the catches {catches.values.shape}")
    return replace(catches, name=name, values=array, notes=())


def _age_range(fbar: str | Sequence[int] | int | None) -> str | None:
    if isinstance(fbar, tuple | list) and len(fbar) == 2:
        return f"{fbar[0]}-{fbar[1]}"
    return None if fbar is None else str(fbar)


def _result(study: Study) -> VPAResult:
    (run,), catches = study.runs, study.inputs.catches
    years, summary = np.array(catches.years), {}
    if study.summariser:
        summary = {"year": years, **study.summariser.of(run.calculator)._asdict()}
    tables = [catches.values, *run.calculator, *run.reference, *run.pope]
    catch, f, n, f_reference, n_reference, f_pope, n_pope = (each[0] if catches.one_cohort else each for each in tables)
    notes = (reading(catches), *study.notes())
    return VPAResult(
        years,
        np.array(catches.ages),
        catch,
        f,
        n,
        f_reference,
        n_reference,
        f_pope,
        n_pope,
        {name: values.copy() for name, values in summary.items()},
        run.agrees,
        run.verdict,
        notes,
    )
