"""Using part of the catches (--years, --ages, --plus-age), and fitting each list or table of rates to that part."""

import math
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

_LABEL = r"([0-9]{1,4})(?:/[0-9]{2,4})?"  # a season goes by its first year
_RANGE = re.compile(rf"\s*{_LABEL}(?:\s*(?:[-–:]|\.\.)\s*{_LABEL})?\+?\s*")


@dataclass(frozen=True)
class Part:
    """The catches as they were read, and which of their rows and columns are used."""

    whole: Table
    rows: range
    columns: range
    plus_column: int | None  # the columns from this one on are added up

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

    @cached_property
    def catches(self) -> Table:
        """The table that is analysed."""
        whole, kept = self.whole, self.kept_columns
        if self.is_whole:
            return whole
        years = kept if whole.one_cohort else self.rows
        return Table(
            f"the chosen part of {whole.name}",
            whole.years[years.start : years.stop],
            whole.ages[kept.start : kept.stop],
            self._added_up(whole.values),
            self._added_up(whole.listed.astype(float)) > 0,
            whole.one_cohort,
            self.plus_column is not None or (whole.plus_group and not self.leaves_out_older_ages),
            whole.period,
            whole.notes,
        )

    def stock(self, whole: Estimates) -> Estimates:
        """This part of a stock. A new plus group has the F that leaves as many survivors as its ages do together."""
        n = self._added_up(whole.n)
        return Estimates(np.log(n / self._added_up(whole.n * np.exp(-whole.f))), n)

    def list_by_label(
        self, quantity: Quantity, values: Sequence[float], last_optional: bool, order: Sequence[int] = ()
    ) -> Floats:
        """A list's value for each age (or year) of the whole table, and NaN where it has none.

        The list can be for the part or for the whole, and its length says which. It runs from the first age to the
        last, unless `order` gives the order that the catches came in.
        """
        by_year = quantity.listed_by == "year"
        size = self.whole.values.shape[0 if by_year else 1]
        spans = [self.rows, range(size)] if by_year else [self.kept_columns, range(size), self.columns]
        if last_optional:
            spans += [span[:-1] for span in spans]
        # The first span of the list's length wins. Within it, try the catches' own order and then the ascending one.
        for span in spans:
            for places in ([place for place in order if place in span], list(span)):
                if len(places) == len(values) > 0:
                    by_label = np.full(size, np.nan)
                    by_label[places] = values
                    return by_label
        raise quantity.wrong_length(values, self.whole, used=len(spans[0]))

    def cut(self, quantity: Quantity, by_label: Floats, last_optional: bool) -> list[float]:
        """The values of `list_by_label` that the part needs. A new plus group has that of its youngest age."""
        span = self.rows if quantity.listed_by == "year" else self.kept_columns
        values: list[float] = by_label[span.start : span.stop].tolist()
        return values[:-1] if last_optional and len(values) > 2 and np.isnan(values[-1]) else values

    def with_group_mean(self, quantity: Quantity, rate: Rate) -> Table | None:
        """Weights or maturity, with their catch-weighted mean in the new plus group.

        None if no value is given for the group's older ages. The value at its youngest age then stands for them all.
        """
        if self.plus_column is None or self.whole.one_cohort or isinstance(rate, float | int):
            return None
        values = quantity.spread(rate, self.whole)
        if np.isnan(values[:, self.plus_column + 1 : self.columns.stop]).all():
            return None
        quantity.check(values, ~np.isnan(values), self.whole)
        if isinstance(rate, Table) and rate.plus_group and rate.ages[-1] in self.whole.ages:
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
    first, last = int(found[1]), int(found[2] or found[1])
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
            mean = self._with_group_mean(quantity, rate)
            self.notes += self._notes_on_plus_groups(quantity, rate, is_averaged=mean is not None)
            return mean or rate
        quantity.check_list(rate)
        if len(rate) == 1:
            return rate
        last_optional = quantity.last_optional and (self.has_plus_group or quantity.listed_by == "year")
        by_label = self._part.list_by_label(quantity, rate, last_optional, self._order_of_list(quantity))
        return self._with_group_mean(quantity, by_label.tolist()) or self._part.cut(quantity, by_label, last_optional)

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
        if self._lists_follow_catches and (arrangement.down or self._part.whole.one_cohort):
            self.notes.append(f"The list for {quantity.flag} is taken in the catches' own order, and not from {first}.")
            return order
        self.notes.append(f"The list for {quantity.flag} is taken to start at {first}, although the catches do not.")
        return ()

    def _with_group_mean(self, quantity: Quantity, rate: Rate) -> Table | None:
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
        if rate.plus_group and rate.ages[-1] in (ages[:-1] if self.has_plus_group else ages):
            yield f"Age {rate.ages[-1]} takes the {quantity.symbol} of the plus group {rate.ages[-1]}+ in {rate.name}."
        oldest = part.whole.ages[part.columns[-1]]
        is_plus_group = (
            part.whole.plus_group and not part.leaves_out_older_ages if is_new_group else self.has_plus_group
        )
        if is_plus_group and oldest in rate.ages[:-1]:
            older = rate.values[:, rate.ages.index(oldest) :]
            if not math.isclose(np.nansum(abs(np.diff(older))), 0):
                yield (
                    f"The plus group {oldest}+ takes the {quantity.symbol} of age {oldest} alone, although {rate.name} "
                    f"goes on to age {rate.ages[-1]}. Give the whole group's {quantity.symbol} as that of age {oldest}."
                )
