"""From the catches that a user names, and the choices that go with them, to the checked inputs of each run."""

import os
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from rpn.files import FileError
from rpn.fisheries.analysis.narrowing import Part, RateFitter, choose_part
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
    match_by_label,
)


class Stock(NamedTuple):
    """The catches as they were read, with the bundled example that they come from, if any."""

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
    """Everything that the runs need, checked and fitted to the part of the catches that is used."""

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
    # Path.is_file would raise an error for a name that is too long.
    example = None if os.path.isfile(source) else EXAMPLES.get(source)  # noqa: PTH113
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
    fitter = RateFitter(
        part, has_plus_group(part.catches, choices.plus_group, choices.alpha), choices.lists_follow_catches
    )

    default_m, default_f = (example.m, example.terminal_f) if example else (None, None)
    m_values = _alternatives(M, COMPARED_M.flag, choices.m, choices.compare_m, default_m)
    f_values = _alternatives(TERMINAL_F, COMPARED_F.flag, choices.terminal_f, choices.compare_f, default_f)
    if len(m_values) * len(f_values) > MOST_RUNS:
        raise AssumptionError(
            f"--compare-m and --compare-f make {len(m_values) * len(f_values)} runs; the limit is {MOST_RUNS}"
        )
    m_values, f_values = [fitter.fit(M, m) for m in m_values], [fitter.fit(TERMINAL_F, f) for f in f_values]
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
        Assumptions(m, terminal_f, oldest_f, choices.complete, plus_group, choices.alpha, selectivity)
        for m, terminal_f in product(m_values, f_values)
    )
    title = choices.title or (example.title if example else stock.catches.name)
    truth = _truth(stock, part) if choices.truth else None
    return Inputs(title, part, runs, choices.fbar, weights, maturity, truth, (*fitter.notes_on_part(), *fitter.notes))


def _alternatives(
    quantity: Quantity, flag: str, given: Rate | None, compared: Rate | None, default: float | None
) -> list[Rate]:
    """The values of M or of the terminal F to run: the one that is given, and then any others that `flag` lists."""
    if compared is None:
        rate = default if given is None else given
        if rate is None:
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
    f, n = (match_by_label(read_table(path, Hints(), quantity), part.whole) for quantity in ("F", "N"))
    return part.of_stock(Estimates(f, n))
