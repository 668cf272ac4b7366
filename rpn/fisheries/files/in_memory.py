"""Arrays and DataFrames as grids, so that they are read and checked as a file would be. This does not need pandas."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.grid import Grid, Row, StoredNumber, TableError, filled_rows
from rpn.fisheries.files.labels import axis_kind, label_numbers
from rpn.text import count


def is_pandas(value: object) -> bool:
    return hasattr(value, "reset_index") and hasattr(value, "to_numpy")


def grid_of_pandas(table: Any, name: str, quantity: str, listed_by: str = "age") -> Grid:
    """A DataFrame or a Series as a grid.

    A DataFrame's index becomes the first column, unless it only numbers the rows. A Series' index is taken to hold
    ages or years, as `listed_by` says, unless it has a name of its own.
    """
    if table.ndim == 1:
        names = [each or listed_by for each in table.index.names]
        table = table.rename(quantity).rename_axis(names)
    elif table.columns.nlevels > 1:
        raise TableError(f"{name}: its columns have several levels; keep the level of the ages alone")
    has_own_labels = table.ndim == 2 and any(axis_kind(str(heading)) for heading in table.columns)
    index_only_numbers_rows = has_own_labels and table.index.names == [None]
    levels = [] if index_only_numbers_rows else list(table.index.names)
    frame = table if table.ndim == 2 else table.to_frame()
    rows: list[Sequence[object]] = [[*levels, *frame.columns]]
    for label, values in zip(frame.index, frame.to_numpy(dtype=object), strict=True):
        labels = label if len(levels) > 1 else [label]
        rows.append([*labels, *values] if levels else [*values])
    return _grid(rows, name)


def as_floats(values: Any) -> Floats:
    """The values as an array, with NaN for any that are masked. Raises TypeError or ValueError for anything else."""
    array: Floats = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    return array


def grid_of_array(
    values: Any, name: str, years: Iterable[object] | None, ages: Iterable[object] | None, rows: str | None = None
) -> Grid:
    """A table whose rows are years, unless `rows` is "ages"; or one cohort. Labels that are not given count from 0."""
    try:
        array = as_floats(values)
    except (TypeError, ValueError):
        raise TableError(f"{name}: expected a path, a DataFrame, or numbers in rows of one length") from None
    if array.ndim not in (1, 2) or not array.size:
        raise TableError(f"{name}: expected one cohort, or a table of years by ages, and not the shape {array.shape}")
    if array.ndim == 1:
        return _grid_of_cohort(array.tolist(), name, years, ages)
    given = {"year": years, "age": ages}
    down, across = ("age", "year") if rows == "ages" else ("year", "age")
    headings = _labels(given[across], array.shape[1], across, name)
    labelled = zip(_labels(given[down], len(array), down, name), array.tolist(), strict=True)
    return _grid([[down, *headings], *([label, *row] for label, row in labelled)], name)


def _grid_of_cohort(
    values: list[float], name: str, years: Iterable[object] | None, ages: Iterable[object] | None
) -> Grid:
    if years is None:
        return _grid([["age", "values"], *zip(_labels(ages, len(values), "age", name), values, strict=True)], name)
    years = _labels(years, len(values), "year", name)
    if ages is None:
        numbers = label_numbers([*map(_text, years)])
        if len(numbers) < len(years):
            raise TableError(f"{name}: years= holds something that is not a year")
        ages = [number - min(numbers) for number in numbers]
    ages = _labels(ages, len(values), "age", name)
    return _grid([["year", "age", "values"], *zip(years, ages, values, strict=True)], name)


def _labels(given: Iterable[object] | None, size: int, kind: str, name: str) -> list[object]:
    if given is not None and (isinstance(given, str) or not isinstance(given, Iterable)):
        raise TableError(f"{name}: {kind}s= must list a label for each {kind}; to use only some, give use_{kind}s=")
    labels = list(range(size) if given is None else given)
    if len(labels) != size:
        raise TableError(f"{name}: has {count(size, kind)}, and {kind}s= gives {len(labels)}")
    return labels


def _grid(rows: Iterable[Sequence[object]], name: str) -> Grid:
    return Grid(
        name, filled_rows((Row(line, [*map(_text, row)]) for line, row in enumerate(rows, 1)), name), separator=""
    )


def _text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return "NA" if math.isnan(value) else StoredNumber(repr(float(value)).removesuffix(".0"))
    return "" if value is None else str(value).strip()
