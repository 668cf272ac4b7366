"""What the reader of a result should know of how it was reached: gaps, zeros, the plus group and the guesses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rpn.fisheries.files import Table
from rpn.fisheries.plan import NO_MEAN, Place, Plan, Role
from rpn.fisheries.rates import MeanOfYoungerAges
from rpn.text import count

_MOST_NAMED = 40  # the groups of neighbouring cells that one note names; CSV and JSON mark every cell


def cell_note(plan: Plan, place: Place, reached: bool) -> str:
    """Why a cell is empty, or where its F comes from. A cell that is rebuilt in the usual way has no note.

    `reached` says whether the calculator got as far back as this cell.
    """
    match int(plan.roles[place]):
        case Role.MISSING:
            return "missing catch"
        case Role.CUT_OFF:
            return "needs a missing catch"
        case Role.NO_CATCH_LEFT:
            return "no catch from here on"
        case _ if not reached:
            return "the calculator failed in a later period"
        case Role.BACK:
            return ""
    source = "terminal F"
    if plan.is_joined(place):
        source = "F from next year's plus group"
    elif plan.is_averaged(place):
        source = "mean F of younger ages"
    if plan.is_plus_group(place):
        return f"plus group; {source}"
    return source if plan.is_last(place) else f"{source}, at the last positive catch"


def plan_notes(plan: Plan) -> list[str]:
    catches = plan.catches
    notes = [*catches.notes, *_on_gaps(plan), *_on_zeros(plan), *_on_plus_group(plan), *_on_means(plan)]
    return notes + _on_cohorts(catches)


def _on_cohorts(catches: Table) -> list[str]:
    if catches.one_cohort:
        if catches.ages and catches.period == "age":
            return []
        period = catches.period if catches.ages else "year"
        return [
            f"With no ages, the catches are taken to follow one cohort from {period} to {period}. "
            "If they are a whole stock's totals, the results mean nothing: a stock needs its catches by age."
        ]
    if len(catches.years) == 1 or len(catches.ages) == 1:
        alone = "year" if len(catches.years) == 1 else "age"
        return [f"One {alone}'s catches follow no cohort, so every F is the terminal F that you guessed."]
    return ["The last few years mostly repeat the terminal F that you guessed; its error fades further back."]


def nothing_to_rebuild(plan: Plan) -> str:
    """The reason why no cell can be rebuilt."""
    missing = plan.roles == Role.MISSING
    if not missing.any():
        return "every catch is zero, so there is no cohort to rebuild"
    hint = "" if missing.all() else "; to start from an earlier period, leave the last out with --years or --ages"
    return f"nothing can be rebuilt without the missing catch of {_named(plan.catches, missing)}{hint}"


def _on_gaps(plan: Plan) -> list[str]:
    catches, cut_off = plan.catches, plan.roles == Role.CUT_OFF
    # A cell that the file does not list is a gap only if the period before it in its cohort is cut off.
    needed = np.zeros_like(cut_off)
    if catches.one_cohort:
        needed[:, 1:] = cut_off[:, :-1]
    else:
        needed[1:, 1:] = cut_off[:-1, :-1]
    missing = (plan.roles == Role.MISSING) & (catches.listed | needed)
    if not missing.any():
        return []
    note = f"Missing catch: {_named(catches, missing)}."
    if cut_off.any():
        pronoun = "it" if missing.sum() == 1 else "them"
        note += f" Left empty for want of {pronoun}: {count(int(cut_off.sum()), 'earlier cell')}."
    return [note]


def _on_zeros(plan: Plan) -> list[str]:
    after_last_catch = plan.roles == Role.NO_CATCH_LEFT
    if not after_last_catch.any():
        return []
    if plan.catches.one_cohort:
        return [
            f"No catch at {_named(plan.catches, after_last_catch)}, so the cohort starts at its last positive catch."
        ]
    return [
        f"Cohorts that end in zero catches start at their last positive catch, "
        f"which leaves {count(int(after_last_catch.sum()), 'cell')} empty."
    ]


def _on_plus_group(plan: Plan) -> list[str]:
    catches, alpha = plan.catches, plan.assumptions.alpha
    last = (catches.ages or catches.years)[-1]
    if not plan.plus_group:
        is_clear = catches.one_cohort or plan.assumptions.plus_group is False
        return [] if is_clear else [f"Age {last} is taken as a true age. If it is a plus group, add --plus-group."]
    if catches.one_cohort:
        below = catches.cell_name(0, plan.oldest_true_column)
        return [
            f"The plus group {last}+ takes the F of the age below it, and its N from its own catch, so {below} is not "
            "rebuilt from it. To rebuild it, with no fish left after the plus group, add --no-plus-group --complete."
        ]
    if alpha is None:
        return [f"The plus group {last}+ takes the F of the age below it, and its N from its own catch."]
    notes = [f"The plus group {last}+ is followed back by Restrepo and Legault's equation, with alpha = {alpha:g}."]
    # Of the years before the last in which the two oldest classes start a cohort, these are the ones not joined.
    not_joined = (plan.roles[:-1, -2:] == Role.START).any(axis=1).sum() - len(plan.joined_rows)
    if not_joined:
        years = count(not_joined, "year")
        notes.append(f"In {years} before one with no plus-group catch, it starts from the terminal F.")
    return notes


def _on_means(plan: Plan) -> list[str]:
    rule, oldest = plan.assumptions.oldest_f, plan.oldest_true_column
    if not isinstance(rule, MeanOfYoungerAges):
        return []
    rows = range(len(plan.catch) - 1)
    without = [row for row in rows if plan.mean_row[row, oldest] == NO_MEAN]
    fewer = [row for row in rows if row not in without and len(plan.columns_to_average(row)) < rule.ages]
    notes = []
    if fewer:
        notes.append(f"The mean F is over fewer ages, as some have no F, for {_at_age(plan, fewer, oldest)}.")
    if without:
        notes.append(f"With no younger F above zero, the terminal F serves for {_at_age(plan, without, oldest)}.")
    return notes


def _at_age(plan: Plan, rows: list[int], column: int) -> str:
    return name_cells(plan.catches, [(row, column) for row in rows])


def _named(catches: Table, cells: NDArray[np.bool_]) -> str:
    return name_cells(catches, np.argwhere(cells).tolist())


def name_cells(catches: Table, places: Sequence[Sequence[int]]) -> str:
    """Cells in order, with neighbours run together: "1978 age 0 to 8, 1997 age 13"."""
    stretches: list[tuple[int, int, int]] = []  # the row, first column and last column of each group of neighbours
    for row, column in places:
        first = column
        if stretches:
            previous_row, _, previous_column = stretches[-1]
            if (row, column) == (previous_row, previous_column + 1):
                _, first, _ = stretches.pop()
        stretches.append((row, first, column))
    names = []
    for row, first, last in stretches[:_MOST_NAMED]:
        name = catches.cell_name(row, first)
        if last > first:
            name += f" to {catches.age(last) if catches.ages else catches.year(row, last)}"
        names.append(name)
    unnamed = sum(last + 1 - first for _, first, last in stretches[_MOST_NAMED:])
    return ", ".join(names) + (f" and {unnamed:,} more" if unnamed else "")
