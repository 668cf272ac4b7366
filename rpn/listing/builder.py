"""From a draft to a Listing: settle the model, and then read the header, the steps and the tests on it."""

import re
from dataclasses import replace
from pathlib import Path

from rpn.listing.draft import Draft
from rpn.listing.header import read_header
from rpn.listing.key_lines import read_test
from rpn.listing.keycodes import choose_keycodes
from rpn.listing.problems import ListingError, Problems
from rpn.listing.program import Program, read_program
from rpn.listing.structure import Listing
from rpn.machine import Model, ModelError, find_model
from rpn.machine.models import is_printing_twin, recognisable_models, registration


class PartlyReadError(ListingError):
    """A listing has mistakes, but its steps are in their places. `check` can look further in `partial`."""

    partial: Listing


def build(draft: Draft, model_name: str | None = None, path: Path | None = None) -> Listing:
    """The listing on this model; with none, on the one that it names, or else the only one that its keys fit."""
    problems = draft.problems.fresh()
    problems.take(draft.problems)
    if not (draft.steps or draft.tests or draft.model or problems.errors):
        raise ListingError(f"{problems.name}:1:1: has no steps")
    named = [model_name] if model_name else []
    named += [draft.model.text] if draft.model else []
    model = _sized_model(draft, named[0], problems) if named else _only_model_that_fits(draft, problems)

    program = _program(draft, model, problems, twin_is_named=any(map(is_printing_twin, named)))
    header = read_header(draft.fields, model, problems)
    listing = replace(
        header,
        steps=program.steps,
        introduction=(*header.introduction, *program.introduction),
        afterword=program.afterword,
        name=problems.name,
        path=path,
        source=tuple(problems.lines),
    )
    tests = tuple(read_test(lines, listing, problems) for lines in draft.tests)
    if draft.layout_note and not problems.errors:
        problems.note(draft.steps[0].line, draft.layout_note)
    listing = replace(listing, tests=tests, warnings=tuple(sorted(problems.warnings)))
    if problems.errors and program.is_in_place:
        error = PartlyReadError(*problems.report())
        error.partial = listing
        raise error
    problems.raise_errors()
    return listing


def _program(draft: Draft, model: Model, problems: Problems, *, twin_is_named: bool = False) -> Program:
    keycodes = choose_keycodes(draft.steps, model, twin_is_named=twin_is_named)
    coded = next((line for line in draft.steps if line.codes), None)
    if coded and not keycodes.codes:
        message = f"this {keycodes.owner} listing is read by its names, as an {model.name}'s; its keycodes go unchecked"
        problems.warn(coded.line, message, coded.codes[0].start, coded.codes[-1].end)
    return read_program(draft, model, keycodes, problems)


def _sized_model(draft: Draft, name: str, problems: Problems) -> Model:
    """The model of this name, with the memory that the header asks for if the header is about that model."""
    declared, steps = draft.model, draft.fields.get("steps")
    try:
        model = find_model(name)
    except ModelError as error:
        if not declared or declared.text != name:
            raise
        problems.error(declared.line, str(error))
        raise ListingError(*problems.report()) from None
    if not steps or (declared and registration(declared.text) != registration(name)):
        return model
    if not re.fullmatch("[0-9]{1,4}", steps.text):
        problems.error(steps.line, "'steps' is the size of program memory, a whole number such as 99")
        return model
    try:
        return find_model(name, int(steps.text))
    except ModelError as error:
        problems.error(steps.line, str(error))
        return model


def _only_model_that_fits(draft: Draft, problems: Problems) -> Model:
    """The model on which the draft has the fewest mistakes. It is a mistake if there are several."""
    mistakes = {}
    for candidate in recognisable_models():
        trial = problems.fresh(only_counted=True)
        model = _sized_model(draft, candidate.name, trial)
        read_header(draft.fields, model, trial)
        _program(draft, model, trial)
        mistakes[model.name] = len(trial.errors)
    best = [name for name, count in mistakes.items() if count == min(mistakes.values())]
    if len(best) > 1:
        line = draft.steps[0].line if draft.steps else 1
        fit = "The steps come equally near to" if mistakes[best[0]] else "These keys fit"
        models = f"the {', the '.join(best[:-1])} and the {best[-1]}"
        message = f"which calculator? {fit} {models}: add 'model: {best[0]}', or use --model"
        if not mistakes[best[0]] and not problems.errors:
            raise ListingError(f"{problems.name}:{line}:1: {message}")
        problems.error(line, message)
    return _sized_model(draft, best[0], problems)
