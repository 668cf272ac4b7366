"""A table of years by ages, or of one cohort, and the axes along which any layout labels its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.arrays import Floats
from rpn.fisheries.files.grid import Cell, Grid, UnsavedFormula
from rpn.fisheries.files.labels import PERIODS_PER_YEAR, Label, is_plus_group, read_label, read_labels, season
from rpn.fisheries.files.numbers import UNSAVED_FORMULA_MESSAGE
from rpn.text import quoted

MOST_PERIODS = 2_000  # years, or ages
MOST_VALUES = 200_000
_CENTURY = 100

Name = int | str  # a year or an age as it is shown: text for a month or a season


class Origin(NamedTuple):
    """Where in its file a table's values stand."""

    sheet: str | None = None
    column: str | None = None
    cells: str = ""  # such as B2:K58
    where: tuple[str, ...] = ()


class Arrangement(NamedTuple):
    """How the source had set out a table's values, before its years and ages were sorted."""

    rows: tuple[int, ...] = ()  # the table's rows, in the order in which the source has them
    columns: tuple[int, ...] = ()
    rows_are: str = ""  # "years" or "ages" for a table of one by the other, and empty for any other layout


@dataclass(frozen=True)
class Table:
    """Values by year and age, both ascending and with no label skipped."""

    name: str
    years: tuple[Name, ...]  # one for each row; one cohort has one for each column, or none
    ages: tuple[Name, ...]  # one for each column; a cohort that is listed by year has none
    values: Floats  # NaN where missing; one cohort is a single row
    listed: NDArray[np.bool_]  # the cells that the file has, even if they are empty
    one_cohort: bool = False
    plus_group: bool = False  # whether the file marks its last age as a plus group
    period: str = "age"  # what `ages` count: a cohort may go by month
    notes: tuple[str, ...] = ()  # how the file was read, where that is not obvious
    origin: Origin = Origin()  # noqa: RUF009 (it is a tuple)
    arrangement: Arrangement = Arrangement()  # noqa: RUF009

    @property
    def total(self) -> float:
        return float(np.nansum(self.values))

    @property
    def has_own_order(self) -> bool:
        """Whether the source had each year and age once, so that rates can follow its order. A long list has not."""
        return bool(self.arrangement.rows_are) or self.one_cohort

    def timeline(self) -> tuple[str, tuple[Name, ...]]:
        """What a series runs along, such as "year" or "age", and its labels. One cohort goes by age if it has ages."""
        if self.one_cohort and self.ages:
            return self.period, self.ages
        return "year", self.years

    def extent(self) -> str:
        """The part of the file that was read, and its years and ages, in words."""
        sheet, column, cells, where = self.origin
        parts = [self.name]
        if sheet is not None and not self.name.endswith(quoted(sheet)):
            parts.append(f"sheet {quoted(sheet)}")
        if column:
            parts.append(f"column {quoted(column)}")
        if cells:
            parts.append(f"cells {cells}" + (f" where {' and '.join(where)}" if where else ""))
        return f"{', '.join(parts)}: {self.spans()}"

    def spans(self) -> str:
        """The years and ages in words, such as "years 2001 to 2010, ages 1 to 6+"."""
        spans = [f"years {self.years[0]} to {self.years[-1]}"] if self.years else []
        if self.ages:
            spans.append(f"{self.period}s {self.ages[0]} to {self.ages[-1]}{'+' if self.plus_group else ''}")
        return ", ".join(spans)

    def year(self, row: int, column: int) -> Name | None:
        return self.years[column if self.one_cohort else row] if self.years else None

    def age(self, column: int) -> Name | None:
        return self.ages[column] if self.ages else None

    def cell_name(self, row: int, column: int) -> str:
        """A cell in words, such as "1978 age 3"."""
        year, age = self.year(row, column), self.age(column)
        return " ".join(([] if year is None else [str(year)]) + ([] if age is None else [f"{self.period} {age}"]))


class Axis(NamedTuple):
    """The years or the ages of a table."""

    names: tuple[Name, ...]  # from first to last, with none skipped
    positions: list[int]  # where each of the file's labels stands among the names
    plus: bool = False  # whether the last is a plus group


@dataclass
class LabelledCells:
    """What a layout's reader finds: the cells that hold values, and for each its year and its age."""

    cells: list[Cell]
    ages: Axis
    years: Axis | None = None  # None for one cohort
    period: str = "age"
    minus_one_is_missing: bool = False
    notes: list[str] = field(default_factory=list)
    column: str | None = None  # its heading, where the values are in one
    rows_are: str = ""  # as in `Arrangement`


def counted_axis(grid: Grid, numbers: Sequence[int], kind: str) -> Axis:
    """The axis that runs from the least of these numbers to the greatest. Too long an axis is refused."""
    first, last = min(numbers), max(numbers)
    if last - first >= MOST_PERIODS:
        raise grid.error(None, f"the {kind}s run from {first} to {last}, past the limit of {MOST_PERIODS:,} {kind}s")
    return Axis(tuple(range(first, last + 1)), [number - first for number in numbers])


def read_axis(grid: Grid, headings: Sequence[Cell], kind: str) -> Axis:
    """Put headings in order. `kind` is what they count: "age", "year", "month" and so on."""
    labels = _labels(grid, headings, kind)
    numbers = written = [label.number for label in labels]
    if any(label.kind == "month" for label in labels):
        kind = "month"
    has_two_digit_years = kind == "year" and (min(numbers), max(numbers)) == (0, 99) and len(set(numbers)) < _CENTURY
    if kind in PERIODS_PER_YEAR and max(numbers) <= PERIODS_PER_YEAR[kind]:
        numbers = _unwrapped(numbers, PERIODS_PER_YEAR[kind])
    elif has_two_digit_years:  # They run from 99 into 00.
        numbers = _unwrapped(numbers, _CENTURY)
    axis = counted_axis(grid, numbers, kind)
    check_density(grid, headings, numbers, kind)
    names = list(axis.names)
    are_dated = max(numbers) > MOST_PERIODS  # A month that has a year is counted from the year 0.
    if kind in PERIODS_PER_YEAR and (numbers != written or are_dated):
        # The months were counted on past 12. Name them by their place in the year, in case the file skips some.
        names = [(int(name) - 1) % PERIODS_PER_YEAR[kind] + 1 for name in names]
    for heading, label, position in zip(headings, labels, axis.positions, strict=True):
        if label.plus and position != len(names) - 1:
            raise grid.error(heading, f"the plus group {quoted(heading.text)} is not the oldest age")
        as_written = season(heading.text) is not None or (label.kind == "month" and not heading.text.isdigit())
        names[position] = heading.text if as_written else label.number
    return Axis(tuple(names), axis.positions, any(label.plus for label in labels))


def by_year_class(grid: Grid, classes: Axis, ages: Axis) -> Axis:
    """The years in which year classes reach these ages."""
    if not (born := re.match("[0-9]{1,4}", str(classes.names[0]))):
        raise grid.error(None, f"the year class {quoted(str(classes.names[0]))} is not a year")
    first_year = int(born[0]) + (ages.names[0] if isinstance(ages.names[0], int) else 0)
    positions = zip(classes.positions, ages.positions, strict=True)
    return counted_axis(grid, [first_year + year_class + age for year_class, age in positions], "year")


def check_size(grid: Grid, years: int, ages: int) -> None:
    if years * ages > MOST_VALUES:
        raise grid.error(None, f"a table of {years:,} by {ages:,} is past the limit of {MOST_VALUES:,} values")


def check_labels(grid: Grid, axes: dict[str, set[str]]) -> None:
    """Refuse a table that has too many labels, before any time is spent on reading its values."""
    counts = []
    for kind, texts in axes.items():
        numbers = {label.number for text in islice(texts, 2 * MOST_PERIODS) if (label := read_label(text))}
        if len(numbers) > MOST_PERIODS:
            raise grid.error(None, f"past the limit of {MOST_PERIODS:,} {kind}s")
        counts.append(len(numbers))
    if len(counts) == 2:
        check_size(grid, *counts)


def _labels(grid: Grid, headings: Sequence[Cell], kind: str) -> list[Label]:
    """Read every heading, or refuse the first that cannot be read. A bare `+gp` is one above the oldest age."""
    for heading in headings:
        if isinstance(heading.text, UnsavedFormula):
            raise grid.error(heading, UNSAVED_FORMULA_MESSAGE)
    labels = read_labels([heading.text for heading in headings])
    oldest = max((label.number for label in labels if label), default=0)
    for heading, label in zip(headings, labels, strict=True):
        if not label and not (kind == "age" and is_plus_group(heading.text)):
            expected = "a season such as 1995/96" if any(season(each.text) for each in headings) else "a whole number"
            found = f"{quoted(heading.text)} is not {expected}" if heading.text else "the cell is empty"
            advice = "; rpn needs the numbers by age" if kind == "age" and not any(labels) else ""
            raise grid.error(heading, f"the {kind} cannot be read: {found}{advice}")
    return [label or Label(oldest + 1, "age", plus=True) for label in labels]


def check_density(grid: Grid, headings: Sequence[Cell], numbers: list[int], kind: str) -> None:
    """Refuse labels that skip most of their range, since one is then mistyped, or they are not labels at all."""
    present = sorted(set(numbers))
    if present[-1] - present[0] > 2 * len(present):
        earlier, later = (headings[numbers.index(end)] for end in _widest_gap(present))
        raise grid.error(later, f"the {kind}s jump from {quoted(earlier.text)} to {quoted(later.text)}")


def _widest_gap(ascending: list[int]) -> tuple[int, int]:
    """The two neighbours that lie furthest apart."""
    return max(pairwise(ascending), key=lambda pair: pair[1] - pair[0])


def _unwrapped(numbers: list[int], cycle: int) -> list[int]:
    """Count on where months run through a new year, or two-digit years through a new century: 11, 12, 1 is 11, 12, 13.

    Months keep the file's order if they follow one another, or if one comes up twice. Any other series is taken to
    start after its widest gap, so that its order in the file does not matter.
    """
    steps = [(later - earlier) % cycle for earlier, later in pairwise(numbers)]
    backwards = steps.count(cycle - 1) > steps.count(1)
    if backwards:
        steps = [step - cycle if step else 0 for step in steps]
    comes_round = len(set(numbers)) < len(numbers)
    if cycle != _CENTURY and (comes_round or all(abs(step) <= 2 for step in steps)):
        return list(accumulate(steps, initial=numbers[0]))
    present = sorted(set(numbers))
    _, first = _widest_gap([present[-1] - cycle, *present])
    return [number if number >= first else number + cycle for number in numbers]
