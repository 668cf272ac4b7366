"""Mistakes that show without running: jumps that lead nowhere, steps that nothing reaches, calls nested too deep."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rpn.checking.flow import END, Paths, reachable
from rpn.listing.models import jumps_by_number
from rpn.listing.problems import ListingError, Problem
from rpn.listing.structure import Listing
from rpn.machine import Flow
from rpn.reading import read_listing
from rpn.testing.report import runs, step_ranges
from rpn.text import count

_JUMP_OR_LABEL = re.compile("lbl|label|go?to|gsb|gosub", re.IGNORECASE)
_Finding = tuple[int, str]  # a step, and what is wrong with it


class Verdict(NamedTuple):
    mistakes: tuple[Problem, ...]
    warnings: tuple[Problem, ...] = ()
    summary: str = ""


def check_file(source: str | Path, model: str | None = None) -> Verdict:
    """What stops a file from loading counts as a mistake, unless it is no listing at all: that raises."""
    try:
        listing = read_listing(source, model)
    except ListingError as error:
        if not error.problems:
            raise
        return Verdict(tuple(sorted((*error.problems, *_further(error)))))
    if not listing.steps:
        raise ListingError(f"{source}: has no steps")
    return Verdict(
        check(listing), listing.warnings, f"{count(len(listing.steps), 'step')} for the {listing.model.name}"
    )


def _further(error: ListingError) -> tuple[Problem, ...]:
    """The flow of a listing that did not load, as long as no step that was lost bears on it."""
    if not error.draft or any(_JUMP_OR_LABEL.search(problem.source) for problem in error.problems):
        return ()
    return check(error.draft)


def check(listing: Listing) -> tuple[Problem, ...]:
    paths, problems = Paths(listing), listing.problems()
    for number, message in (*_lost_jumps(paths), *_unreachable(paths), *_deep_calls(paths)):
        step = listing.steps[number - 1]
        problems.error(step.line, message, *step.span)
    return tuple(sorted(problems.errors))


def _lost_jumps(paths: Paths) -> Iterator[_Finding]:
    for number, each in enumerate(paths.program, 1):
        if each.flow not in (Flow.JUMP, Flow.CALL) or each.indirect:
            continue
        if paths.target(number) is None:
            yield number, f"{each.text} has nowhere to go: there is no LBL {each.operand}"
        elif each.function == "GTO nn" and int(each.operand) > len(paths.program):
            last = paths.listing.model.step_number(len(paths.program))
            yield number, f"{each.text} jumps past the end: the last step is {last}"


def _unreachable(paths: Paths) -> Iterator[_Finding]:
    listing = paths.listing
    reached = reachable(paths.entries(), paths.onward)
    if any(each.indirect and each.flow in (Flow.JUMP, Flow.CALL) for each in paths.program):
        return  # a negative index jumps back by any number of steps
    filler = listing.model.empty_program[0]
    remedy = "name it (`start:`) or go there in a test" if jumps_by_number(listing.model) else "give it a label"
    for first, last in runs(step.number for step in listing.steps if step.number not in reached):
        if any(each is not filler for each in paths.program[first - 1 : last]):
            steps = step_ranges(range(first, last + 1), listing.model)
            yield first, f"unreachable: nothing leads to {steps}. If the user starts there, {remedy}"


def _deep_calls(paths: Paths) -> Iterator[_Finding]:
    """Each call that can be one level too deep. A start from the keyboard takes no level."""
    model = paths.listing.model

    @cache
    def calls_from(start: int) -> list[tuple[int, int]]:
        steps = sorted(reachable([start], paths.within_routine) - {END})
        return [(at, to) for at in steps if paths.program[at - 1].flow is Flow.CALL and (to := paths.target(at))]

    chains: dict[int, tuple[int, ...]] = dict.fromkeys(sorted(paths.entries()), ())  # to each routine, one way there
    for _ in range(model.design.subroutine_depth):
        chains = {to: (*chain, at) for start, chain in chains.items() for at, to in calls_from(start)}
    for at, chain in {at: chain for start, chain in chains.items() for at, _ in calls_from(start)}.items():
        route = " → ".join(f"{paths.program[step - 1].text} at {model.step_number(step)}" for step in (*chain, at))
        yield at, f"subroutines nested too deep: the {model.name} returns from {len(chain)} levels, not from {route}"
