"""From the catches that a user names, and the choices that go with them, to the checked inputs of each run."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rpn.files import FileError
from rpn.fisheries.analysis.narrowing import Part, choose_part
from rpn.fisheries.arrays import Estimates
from rpn.fisheries.examples import EXAMPLES, Example
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.limits import MOST_RUNS, MOST_VALUES_COMPARED
from rpn.fisheries.plan import Assumptions, has_plus_group
from rpn.fisheries.rates import (
    COMPARED_F,
    COMPARED_M,
    MATURITY,
    OLDEST_F,
    SELECTIVITY,
    TERMINAL_F,
    WEIGHT,
    AssumptionError,
    M,
    MeanOfYoungerAges,
    Quantity,
    Rate,
    looked_up,
)


class Stock(NamedTuple):
    catches: Table
    example: Example | None = None


@dataclass(frozen=True)
class Choices:
    """What the user gave with the catches. Each is the flag of that name, with any file already read."""

    m: Rate | None
    terminal_f: Rate | None
    oldest_f: Rate | MeanOfYoungerAges | None
    selectivity: Rate | None
    compare_f: Rate | None
    compare_m: Rate | None
    complete: bool
    plus_group: bool | None
    alpha: float | None
    years: str | None
    ages: str | None
    plus_age: str | None
    fbar: str | None
    weights: Rate | None
    maturity: Rate | None
    truth: bool
    title: str | None
    lists_follow_catches: bool = False  # a list is in the order of the array or DataFrame that holds the catches


@dataclass(frozen=True)
class Inputs:
    title: str
    part: Part
    runs: tuple[Assumptions, ...]
    fbar: str | None
    weights: Rate | None
    maturity: Rate | None
    truth: Estimates | None
    notes: tuple[str, ...]  # on the part, and on how the rates were matched to it

    @property
    def catches(self) -> Table:
        return self.part.catches


def open_stock(source: str, hints: Hints) -> Stock:
    """Read the catch file of this name or, if there is none, the bundled example."""
    example = None if os.path.isfile(source) else EXAMPLES.get(source)  # noqa: PTH113 (Path's raises on a long name)
    if example:
        return Stock(read_example(example, hints), example)
    if source.isalnum() and not os.path.lexists(source):
        raise FileError(f"{source}: no such file, and the bundled examples are {' and '.join(EXAMPLES)}")
    return Stock(read_table(Path(source), hints))


def read_example(example: Example, hints: Hints) -> Table:
    return replace(read_table(example.path, hints), name=f"the example {example.path.stem}")


def what_was_read(catches: Table) -> str:
    return f"Read {catches.extent()}, total catch {catches.total:.10g}."


def prepare(stock: Stock, choices: Choices) -> Inputs:
    """Choose the part of the catches, and fit every rate to it. Raises AssumptionError for what does not fit."""
    example = stock.example
    part = choose_part(stock.catches, choices.years, choices.ages, choices.plus_age)
    if choices.plus_age is not None and choices.plus_group is False and not part.catches.one_cohort:
        raise AssumptionError("--plus-age makes a plus group, and cannot go with --no-plus-group")
    fitter = _Fitter(
        part, has_plus_group(part.catches, choices.plus_group, choices.alpha), choices.lists_follow_catches
    )

    ms = _alternatives(M, COMPARED_M.flag, choices.m, choices.compare_m, example.m if example else None)
    default_f = example.terminal_f if example else None
    fs = _alternatives(TERMINAL_F, COMPARED_F.flag, choices.terminal_f, choices.compare_f, default_f)
    if len(ms) * len(fs) > MOST_RUNS:
        raise AssumptionError(f"--compare-m and --compare-f make {len(ms) * len(fs)} runs; the limit is {MOST_RUNS}")
    ms, fs = [fitter.fit(M, m) for m in ms], [fitter.fit(TERMINAL_F, f) for f in fs]
    oldest_f = choices.oldest_f
    if oldest_f is not None and not isinstance(oldest_f, MeanOfYoungerAges) and not part.catches.one_cohort:
        oldest_f = fitter.fit(OLDEST_F, oldest_f)
    selectivity, weights, maturity = (
        None if rate is None else fitter.fit(quantity, rate)
        for quantity, rate in (
            (SELECTIVITY, choices.selectivity),
            (WEIGHT, choices.weights),
            (MATURITY, choices.maturity),
        )
    )
    # Where --ages leaves out older ages, the last one is known to be a true age.
    is_true_age = part.leaves_out_older_ages and not fitter.has_plus_group
    plus_group = False if is_true_age else choices.plus_group
    runs = tuple(
        Assumptions(m, f, oldest_f, choices.complete, plus_group, choices.alpha, selectivity)
        for m, f in product(ms, fs)
    )
    title = choices.title or (example.title if example else stock.catches.name)
    truth = _truth(stock, part) if choices.truth else None
    return Inputs(title, part, runs, choices.fbar, weights, maturity, truth, (*fitter.notes_on_part(), *fitter.notes))


def _alternatives(
    quantity: Quantity, flag: str, given: Rate | None, compared: Rate | None, default: float | None
) -> list[Rate]:
    """The values of M or of the terminal F to run: the one that is given, and then any others that `flag` lists."""
    if compared is None:
        if (rate := default if given is None else given) is None:
            example = "for example --m 0.2 --terminal-f 0.5"
            raise AssumptionError(f"{quantity.flag} is needed, as catches alone cannot give it; {example}")
        return [rate]
    if isinstance(compared, Table):
        raise AssumptionError(f"{flag} takes a list of numbers, such as 0.2,0.5,1, and no file")
    listed = [compared] if isinstance(compared, float | int) else compared
    for value in listed:
        quantity._replace(flag=flag).check_value(value)
    others = [value for value in dict.fromkeys(listed) if value != given]
    rates: list[Rate] = [*others] if given is None else [given, *others]
    if not 1 < len(rates) <= MOST_VALUES_COMPARED:
        raise AssumptionError(
            f"{flag} needs from 2 to {MOST_VALUES_COMPARED} different values, with any {quantity.flag}"
        )
    return rates


def _truth(stock: Stock, part: Part) -> Estimates:
    """The true F and N in the part that is used."""
    if not (stock.example and stock.example.truth_file):
        raise AssumptionError("--truth: the true numbers are known only for the example simulated")
    path = stock.example.path.with_name(stock.example.truth_file)
    f, n = (looked_up(read_table(path, Hints(), quantity), part.whole) for quantity in ("F", "N"))
    return part.stock(Estimates(f, n))


class _Fitter:
    """Fits rates to the part of the catches that is used, and keeps notes of whatever that takes for granted."""

    def __init__(self, part: Part, has_plus_group: bool, lists_follow_catches: bool) -> None:
        self.has_plus_group = has_plus_group
        self.notes: list[str] = []
        self._part = part
        self._lists_follow_catches = lists_follow_catches
        self._averaged: list[str] = []  # the quantities of which a new plus group has a mean
        self._not_averaged: list[str] = []

    def fit(self, quantity: Quantity, rate: Rate) -> Rate:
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
