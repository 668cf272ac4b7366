"""What the user gives for each cell, such as M or a weight: one number, a list by age or by year, or a file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rpn.errors import RpnError
from rpn.fisheries.arrays import Floats, Mask
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.files.table import Name
from rpn.fisheries.limits import M_RANGE, SELECTIVITY_RANGE, TERMINAL_F_RANGE, WEIGHT_RANGE, Range
from rpn.text import count, quoted

Rate = float | Sequence[float] | Table
_DECIMAL_COMMA = re.compile(r"\b0,[0-9]*[1-9]")


class AssumptionError(RpnError):
    """What the user assumes makes no sense, or does not fit the catches."""


@dataclass(frozen=True)
class MeanOfYoungerAges:
    """The oldest true age takes that year's mean F of this many ages below it."""

    ages: int


class Quantity(NamedTuple):
    """Something that the user gives for each cell, with what messages call it and the values that make sense."""

    flag: str
    name: str  # as a note speaks of it
    symbol: str  # also the heading of its column in a file
    allowed: Range
    listed_by: str = "age"  # or "year"
    nature: str = "a rate per period"  # completes "M is …" in the message for a value out of range
    last_optional: bool = False  # A list may leave out the plus group, or the last year if it goes by year.

    def read(self, text: str, hints: Hints | None = None) -> Rate:
        """Read this quantity's flag as a number, a list or a file. `hints` are those of the catch file."""
        try:
            numbers = [float(part) for part in re.split(r"\s*[,;\s]\s*", text.strip())]
        except ValueError:
            if not text.strip() or not _exists(Path(text)):
                message = f"{self.flag}: {quoted(text)} is not a number, a list of numbers or a file"
                raise AssumptionError(message) from None
            return read_table(Path(text), (hints or Hints()).for_another_file(), self.symbol)
        if _DECIMAL_COMMA.search(text) and "." not in text and not self._may_start_at_zero(numbers):
            raise AssumptionError(f"{self.flag}: {quoted(text)} would be a list; write decimals with a point")
        return numbers if len(numbers) > 1 else numbers[0]

    def _may_start_at_zero(self, numbers: list[float]) -> bool:
        """Whether this is a list of maturity such as 0,0,1,1, in which `0,1` is two numbers and not 0.1."""
        return self.symbol == "maturity" and len(numbers) > 2 and numbers == sorted(numbers) and numbers[-1] == 1

    def per_cell(self, rate: Rate, catches: Table, last_optional: bool = False) -> Floats:
        """A value for each cell, or NaN where the user gave none. With `last_optional` a list can be one short."""
        if isinstance(rate, Table):
            return match_by_label(rate, catches)
        listed = np.atleast_1d(np.asarray(rate, dtype=float))
        by_year = self.listed_by == "year"
        size = catches.values.shape[0 if by_year else 1]
        lengths = (1, size, size - 1) if last_optional else (1, size)
        if not len(listed) or len(listed) not in lengths:
            raise self.wrong_length(listed.tolist(), catches)
        self.check_list(listed.tolist())
        if 1 < len(listed) < size:
            listed = np.append(listed, np.nan)
        return np.broadcast_to(listed[:, np.newaxis] if by_year else listed, catches.values.shape).copy()

    def wrong_length(self, values: Sequence[float], catches: Table, used: int | None = None) -> AssumptionError:
        """The error for a list that does not fit the catches. `used` is how many of their years or ages are in use."""
        by_year = self.listed_by == "year"
        size, what = (len(catches.values), "year") if by_year else (catches.values.shape[1], catches.period)
        or_used = "" if used in (None, size) else f", or for each of the {used} that are used"
        hint = " (write decimals with a point)" if all(float(value).is_integer() for value in values) else ""
        return AssumptionError(
            f"{self.flag}: {len(values)} values, but {catches.name} has {count(size, what)}; "
            f"give one value, or one for each {what}{or_used}{hint}"
        )

    def check_list(self, values: Sequence[float]) -> None:
        """Refuse a value that is out of range. A NaN among several is a gap, which `check` refuses if it is needed."""
        for position, value in enumerate(values, 1):
            if len(values) == 1:
                self.check_value(value)
            elif not math.isnan(value):
                self.check_value(value, f", value {position}")

    def check(self, values: Floats, needed: Mask, catches: Table) -> None:
        """Refuse the first needed value that is absent or out of range."""
        unusable = np.argwhere(needed & ~((values >= self.allowed.least) & (values <= self.allowed.most)))
        if not len(unusable):
            return
        row, column = unusable[0]
        if math.isnan(values[row, column]):
            raise AssumptionError(f"{self.flag}: no {self.symbol} is given for {catches.cell_name(row, column)}")
        self.check_value(values[row, column], f", {catches.cell_name(row, column)}")

    def check_value(self, value: float, place: str = "") -> None:
        if not self.allowed.includes(value):
            raise AssumptionError(
                f"{self.flag}{place}: {self.symbol} is {self.nature} and must be "
                f"from {self.allowed.least:g} to {self.allowed.most:g}, not {value:g}"
            )


M = Quantity("--m", name="M", symbol="M", allowed=M_RANGE)
TERMINAL_F = Quantity("--terminal-f", name="the terminal F", symbol="F", allowed=TERMINAL_F_RANGE, last_optional=True)
OLDEST_F = TERMINAL_F._replace(flag="--oldest-f", name="the oldest F", listed_by="year")
SELECTIVITY = Quantity(
    "--selectivity",
    name="selectivity",
    symbol="selectivity",
    allowed=SELECTIVITY_RANGE,
    nature="a share of F",
    last_optional=True,
)
WEIGHT = Quantity("--weights", name="weights", symbol="weight", allowed=WEIGHT_RANGE, nature="that of one fish")
MATURITY = Quantity("--maturity", name="maturity", symbol="maturity", allowed=Range(0, 1), nature="a proportion")
COMPARED_F = TERMINAL_F._replace(flag="--compare-f")
COMPARED_M = M._replace(flag="--compare-m")


def read_oldest_f(text: str, hints: Hints | None = None) -> Rate | MeanOfYoungerAges:
    """The value of --oldest-f, which can also be `mean:3`."""
    if not re.match(r"(?i)\s*mean\b", text) or _exists(Path(text)):
        return OLDEST_F.read(text, hints)
    if not (found := re.fullmatch(r"(?i)\s*mean\s*:\s*([1-9][0-9]{0,3})\s*", text)):
        raise AssumptionError(f"--oldest-f: {quoted(text)} needs the number of ages to average, as in mean:3")
    return MeanOfYoungerAges(int(found[1]))


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # A long list with a mistake in it can be too long to be a file's name.
        return False


def match_by_label(given: Table, catches: Table) -> Floats:
    """A rate for each cell of the catches, matched by year and age, or NaN where there is none.

    Rates that are given by age alone are used for every year, and those given by year alone for every age.
    """
    by_age = bool(given.ages)
    # A single row of ages goes by age alone, even if it names its year or, as one cohort does, a year for each age.
    is_one_row_of_ages = by_age and len(given.values) == 1
    by_year = bool(given.years) and not is_one_row_of_ages

    def key(table: Table, row: int, column: int) -> tuple[Name | None, Name | None]:
        return table.year(row, column) if by_year else None, table.age(column) if by_age else None

    values = {key(given, *place): value for place, value in np.ndenumerate(given.values)}
    found = [values.get(key(catches, *place), np.nan) for place in np.ndindex(catches.values.shape)]
    return np.reshape(found, catches.values.shape)
