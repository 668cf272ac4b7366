"""Arrays and pandas' tables as grids, so that they are read and checked as a file would be. pandas is not imported."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.cells import Grid, Row, Stored, TableError, gather
from rpn.fisheries.files.labels import axis_kind


def is_pandas(value: object) -> bool:
    return hasattr(value, "reset_index") and hasattr(value, "to_numpy")


def grid_of_pandas(table: Any, name: str, quantity: str, listed_by: str = "age") -> Grid:
    """A DataFrame with its index, unless that only numbers the rows; or a Series, with its index as `listed_by`."""
    if table.ndim == 1:
        names = [each or listed_by for each in table.index.names]
        table = table.rename(quantity).rename_axis(names)
    elif table.columns.nlevels > 1:
        raise TableError(f"{name}: its columns have several levels; keep the level of the ages alone")
    has_own_labels = table.ndim == 2 and any(axis_kind(str(heading)) for heading in table.columns)
    levels = [] if has_own_labels and table.index.names == [None] else list(table.index.names)
    frame = table if table.ndim == 2 else table.to_frame()
    rows: list[Sequence[object]] = [[*levels, *frame.columns]]
    for label, values in zip(frame.index, frame.to_numpy(dtype=object), strict=True):
        labels = label if len(levels) > 1 else [label]
        rows.append([*labels, *values] if levels else [*values])
    return _grid(rows, name)


def grid_of_array(values: Any, name: str, years: Iterable[object] | None, ages: Iterable[object] | None) -> Grid:
    """Years by ages, or one cohort by age. Labels that are not given count from 0."""
    try:
        array: Floats = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise TableError(f"{name}: expected a path, a DataFrame, or numbers in rows of one length") from None
    if array.ndim not in (1, 2) or not array.size:
        raise TableError(f"{name}: expected one cohort, or a table of years by ages, and not the shape {array.shape}")
    ages = _labels(ages, array.shape[-1], "ages", name)
    if array.ndim == 1:
        return _grid([["age", "values"], *zip(ages, array.tolist(), strict=True)], name)
    by_year = zip(_labels(years, len(array), "years", name), array.tolist(), strict=True)
    return _grid([["year", *ages], *([year, *row] for year, row in by_year)], name)


def _labels(given: Iterable[object] | None, size: int, kind: str, name: str) -> list[object]:
    labels = list(range(size) if given is None else given)
    if len(labels) != size:
        raise TableError(f"{name}: has {size} {kind}, and {kind}= gives {len(labels)}")
    return labels


def _grid(rows: Iterable[Sequence[object]], name: str) -> Grid:
    return Grid(name, gather((Row(line, [*map(_text, row)]) for line, row in enumerate(rows, 1)), name), "")


def _text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return "NA" if math.isnan(value) else Stored(repr(float(value)).removesuffix(".0"))
    return "" if value is None else str(value).strip()
