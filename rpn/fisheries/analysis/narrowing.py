"""Using part of the catches (--years, --ages, --plus-age), and fitting each list or table of rates to that part."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.files import Table
from rpn.fisheries.files.labels import season
from rpn.fisheries.files.table import Name
from rpn.fisheries.rates import MATURITY, WEIGHT, AssumptionError, Quantity, Rate
from rpn.text import quoted

_SEASON_END = r"(?:/[0-9]{2,4})?"  # A season such as 1995/96 goes by its first year.
# This matches one year or age, or a range of them such as 2-4, 2:4 or 2..4+.
_RANGE = re.compile(
    rf"\s*(?P<first>[0-9]{{1,4}}){_SEASON_END}(?:\s*(?:[-–:]|\.\.)\s*(?P<last>[0-9]{{1,4}}){_SEASON_END})?\+?\s*"
)


@dataclass(frozen=True)
class Part:
    """The catches as they were read, and which of their rows and columns are used."""

    whole: Table
    rows: range
    columns: range
    plus_column: int | None  # With --plus-age, the columns from this one on are added up into a new plus group.

    @property
    def is_whole(self) -> bool:
        return (len(self.rows), len(self.columns)) == self.whole.values.shape and self.plus_column is None

    @property
    def kept_columns(self) -> range:
        """The columns that remain, of which the last stands for any that are added to it."""
        return self.columns if self.plus_column is None else range(self.columns.start, self.plus_column + 1)

    @property
    def leaves_out_older_ages(self) -> bool:
        return self.columns.stop < len(self.whole.values[0])

    @property
    def keeps_own_plus_group(self) -> bool:
        """Whether the file marks a plus group, and --ages has not left it out."""
        return self.whole.plus_group and not self.leaves_out_older_ages

    @cached_property
    def catches(self) -> Table:
        """The table that is analysed."""
        whole, kept = self.whole, self.kept_columns
        if self.is_whole:
            return whole
        years = kept if whole.one_cohort else self.rows  # One cohort has a year for each column.
        return Table(
            name=f"the chosen part of {whole.name}",
            years=whole.years[years.start : years.stop],
            ages=whole.ages[kept.start : kept.stop],
            values=self._added_up(whole.values),
            listed=self._added_up(whole.listed.astype(float)) > 0,
            one_cohort=whole.one_cohort,
            plus_group=self.plus_column is not None or self.keeps_own_plus_group,
            period=whole.period,
            notes=whole.notes,
        )

    def of_stock(self, whole: Estimates) -> Estimates:
        """This part of a stock. A new plus group has the F that leaves as many survivors as its ages do together."""
        n = self._added_up(whole.n)
        return Estimates(np.log(n / self._added_up(whole.n * np.exp(-whole.f))), n)

    def list_by_label(
        self, quantity: Quantity, values: Sequence[float], last_optional: bool, order: Sequence[int] = ()
    ) -> Floats:
        """A list's value for each age (or year) of the whole table, and NaN where it has none.

        The list can be for the part or for the whole, and its length says which. It runs from the first age to the
        last, unless `order` gives the order that the catches came in. With `last_optional` it can be one value short.
        """
        by_year = quantity.listed_by == "year"
        size = self.whole.values.shape[0 if by_year else 1]
        spans = [self.rows, range(size)] if by_year else [self.kept_columns, range(size), self.columns]
        if last_optional:
            spans += [span[:-1] for span in spans]
        # The first span of the list's length wins. Within it, try the catches' own order and then the ascending one.
        for span in spans:
            for positions in ([position for position in order if position in span], list(span)):
                if positions and len(positions) == len(values):
                    by_label = np.full(size, np.nan)
                    by_label[positions] = values
                    return by_label
        raise quantity.wrong_length(values, self.whole, used=len(spans[0]))

    def cut(self, quantity: Quantity, by_label: Floats, last_optional: bool) -> list[float]:
        """The values of `list_by_label` that the part needs. A new plus group has that of its youngest age."""
        span = self.rows if quantity.listed_by == "year" else self.kept_columns
        values: list[float] = by_label[span.start : span.stop].tolist()
        # A list that was one value short stays so, unless it would then be a single value, which stands for all.
        was_one_short = last_optional and np.isnan(values[-1])
        return values[:-1] if was_one_short and len(values) > 2 else values

    def with_group_mean(self, quantity: Quantity, rate: Rate) -> Table | None:
        """Weights or maturity, with their catch-weighted mean in the new plus group.

        None if no value is given for the group's older ages. The value at its youngest age then stands for them all.
        """
        if self.plus_column is None or self.whole.one_cohort or isinstance(rate, float | int):
            return None
        values = quantity.per_cell(rate, self.whole)
        if np.isnan(values[:, self.plus_column + 1 : self.columns.stop]).all():
            return None
        quantity.check(values, ~np.isnan(values), self.whole)
        if isinstance(rate, Table) and rate.plus_group and rate.ages[-1] in self.whole.ages:
            # The file of rates has a plus group of its own, whose value holds for every older age of the catches.
            last = self.whole.ages.index(rate.ages[-1])
            values[:, last:] = values[:, [last]]
        group = np.s_[self.rows.start : self.rows.stop, self.plus_column : self.columns.stop]
        # A year with no catch in the group, or a missing one, gets the plain mean.
        catch = self.whole.values[group]
        shares = np.where(catch.sum(axis=1, keepdims=True) > 0, catch, 1.0)
        means = np.where(shares > 0, values[group] * shares, 0).sum(axis=1) / shares.sum(axis=1)
        younger = values[self.rows.start : self.rows.stop, self.columns.start : self.plus_column]
        return replace(self.catches, values=np.column_stack([younger, means]))

    def _added_up(self, values: Floats) -> Floats:
        """This part of a table of the whole stock, with the ages of any new plus group added together."""
        values = values[self.rows.start : self.rows.stop, self.columns.start : self.columns.stop]
        younger = len(self.kept_columns) - 1
        return np.column_stack([values[:, :younger], values[:, younger:].sum(axis=1)])


def choose_part(whole: Table, years: str | None, ages: str | None, plus_age: str | None) -> Part:
    """The part that the three flags choose. The plus group takes in only the ages that --ages keeps."""
    rows, columns = (range(size) for size in whole.values.shape)
    if ages is not None:
        columns = label_range("--ages", ages, whole, "age")
    if years is not None:
        chosen = label_range("--years", years, whole, "year")
        if whole.one_cohort:
            columns = range(max(columns.start, chosen.start), min(columns.stop, chosen.stop))
        else:
            rows = chosen
    if not columns:
        raise AssumptionError(f"--years and --ages: the cohort in {whole.name} is not of those ages in those years")
    if plus_age is None:
        return Part(whole, rows, columns, None)
    if not re.fullmatch(r"\s*[0-9]{1,4}\+?\s*", plus_age):
        raise AssumptionError(f"--plus-age: {quoted(plus_age)} is not an age such as 7")
    plus_column = label_range("--plus-age", plus_age, whole, "age").start
    if plus_column not in columns[1:]:
        youngest, oldest = whole.ages[columns[0]], whole.ages[columns[-1]]
        raise AssumptionError(
            f"--plus-age: must be above the youngest age, {youngest}, and at most the oldest, {oldest}"
        )
    return Part(whole, rows, columns, plus_column)


def label_range(flag: str, text: str, table: Table, kind: str) -> range:
    """Where among a table's years or ages a range such as `2-4` lies. `kind` is "year" or "age"."""
    names = table.years if kind == "year" else table.ages
    example = "1990-2005" if kind == "year" else "2-4"
    if not (found := _RANGE.fullmatch(text)):
        raise AssumptionError(f"{flag}: {quoted(text)} is not a range of {kind}s such as {example}")
    if not names:
        raise AssumptionError(f"{flag}: {table.name} has no {kind}s")
    numbers = [_number(name) for name in names]
    first, last = int(found["first"]), int(found["last"] or found["first"])
    if first not in numbers or last not in numbers:
        raise AssumptionError(f"{flag}: {table.name} has the {kind}s {names[0]} to {names[-1]}, not {text.strip()}")
    if numbers.index(first) > numbers.index(last):
        raise AssumptionError(f"{flag}: {quoted(text)} runs backwards; write it as {last}-{first}")
    return range(numbers.index(first), numbers.index(last) + 1)


def _number(name: Name) -> int | None:
    return name if isinstance(name, int) else season(name)


class RateFitter:
    """Fits rates to the part of the catches that is used, and keeps notes of whatever that takes for granted."""

    def __init__(self, part: Part, has_plus_group: bool, lists_follow_catches: bool) -> None:
        self.has_plus_group = has_plus_group
        self.notes: list[str] = []
        self._part = part
        self._lists_follow_catches = lists_follow_catches
        self._averaged: list[str] = []  # the quantities of which a new plus group has a mean
        self._not_averaged: list[str] = []  # and those for which it has its youngest age's value

    def fit(self, quantity: Quantity, rate: Rate) -> Rate:
        """The rate for the part. A list is cut down to it. A table is left whole, as it is matched by label later."""
        if isinstance(rate, float | int):
            return rate
        if isinstance(rate, Table):
            sentences = [f"Took {quantity.name} from {rate.extent()}.", *rate.notes]
            if len(rate.years) == 1 and rate.ages and len(self._part.catches.years) > 1:
                sentences.append("Its one year is used for every year.")
            self.notes.append(" ".join(sentences))
            mean = self._average_and_record(quantity, rate)
            self.notes += self._notes_on_plus_groups(quantity, rate, is_averaged=mean is not None)
            return mean or rate
        quantity.check_list(rate)
        if len(rate) == 1:
            return rate
        last_optional = quantity.last_optional and (self.has_plus_group or quantity.listed_by == "year")
        by_label = self._part.list_by_label(quantity, rate, last_optional, self._order_of_list(quantity))
        mean = self._average_and_record(quantity, by_label.tolist())
        return mean or self._part.cut(quantity, by_label, last_optional)

    def notes_on_part(self) -> Iterator[str]:
        """Notes on what was used and on any new plus group. Call this after every rate has been fitted."""
        part, catches = self._part, self._part.catches
        if not part.is_whole:
            yield f"Used {catches.spans()}, total catch {catches.total:.10g}."
        if part.plus_column is not None:
            age, oldest = catches.ages[-1], part.whole.ages[part.columns[-1]]
            note = f"The plus group {age}+ holds the catches of ages {age} to {oldest}. Its M is that of age {age}."
            if self._averaged:
                note += f" For {' and '.join(self._averaged)} it has the catch-weighted mean over those ages."
            if self._not_averaged:
                note += f" For {' and '.join(self._not_averaged)} it has the value given for age {age}."
            yield note
        if self.has_plus_group and part.leaves_out_older_ages:
            yield "The plus group lacks the older ages that --ages leaves out. To add them in, use --plus-age alone."

    def _order_of_list(self, quantity: Quantity) -> Sequence[int]:
        """The order of the years or ages that a list is taken to follow; empty if it is from first to last."""
        arrangement = self._part.whole.arrangement
        order = arrangement.rows if quantity.listed_by == "year" else arrangement.columns
        if list(order) == sorted(order):
            return ()
        first = "the earliest year" if quantity.listed_by == "year" else "the youngest age"
        if self._lists_follow_catches and self._part.whole.has_own_order:
            self.notes.append(f"The list for {quantity.flag} is taken in the catches' own order, and not from {first}.")
            return order
        self.notes.append(f"The list for {quantity.flag} is taken to start at {first}, although the catches do not.")
        return ()

    def _average_and_record(self, quantity: Quantity, rate: Rate) -> Table | None:
        """Try `Part.with_group_mean` on weights or maturity, and record for the notes whether it gave a mean."""
        if quantity not in (WEIGHT, MATURITY):
            return None
        mean = self._part.with_group_mean(quantity, rate)
        (self._averaged if mean else self._not_averaged).append(quantity.symbol)
        return mean

    def _notes_on_plus_groups(self, quantity: Quantity, rate: Table, is_averaged: bool) -> Iterator[str]:
        """Say so if a file of rates and the catches do not have their plus groups at the same age."""
        part, ages = self._part, self._part.catches.ages
        is_new_group = part.plus_column is not None
        if not rate.ages or not ages or (is_new_group and not is_averaged):
            return
        true_ages = ages[:-1] if self.has_plus_group else ages
        if rate.plus_group and rate.ages[-1] in true_ages:
            yield f"Age {rate.ages[-1]} takes the {quantity.symbol} of the plus group {rate.ages[-1]}+ in {rate.name}."
        oldest = part.whole.ages[part.columns[-1]]
        oldest_is_plus_group = part.keeps_own_plus_group if is_new_group else self.has_plus_group
        if oldest_is_plus_group and oldest in rate.ages[:-1]:
            older = rate.values[:, rate.ages.index(oldest) :]
            varies_with_age = np.nansum(abs(np.diff(older))) > 0
            if varies_with_age:
                yield (
                    f"The plus group {oldest}+ takes the {quantity.symbol} of age {oldest} alone, although {rate.name} "
                    f"goes on to age {rate.ages[-1]}. Give the whole group's {quantity.symbol} as that of age {oldest}."
                )
