"""From a draft to a Listing: settle the model, and then read the header, the steps and the tests on it."""

import re
from dataclasses import replace
from pathlib import Path

from rpn.listing.draft import Draft
from rpn.listing.header import read_header
from rpn.listing.key_lines import read_test
from rpn.listing.keycodes import choose_keycodes
from rpn.listing.problems import ListingError, Problems, note, refusal
from rpn.listing.program import Program, read_program
from rpn.listing.structure import Reading
from rpn.machine import Model, ModelError, find_model
from rpn.machine.models import is_printing_twin, recognisable_models, registration


def build(draft: Draft, model_name: str | None = None, path: Path | None = None) -> Reading:
    """The listing on this model; with none, on the one that it names, or else the only one that its keys fit."""
    problems = draft.problems.fresh()
    problems.take(draft.problems)
    if not (draft.steps or draft.tests or draft.model or problems.errors):
        return Reading(None, refusal(problems.name, 1, "has no steps"))
    model, *equally_likely = _possible_models(draft, model_name, problems)
    stated_models = filter(None, [model_name, draft.model.text if draft.model else None])
    program = _program(draft, model, problems, twin_is_named=any(map(is_printing_twin, stated_models)))
    header = read_header(draft.fields, model, problems)
    listing = replace(
        header,
        steps=program.steps,
        introduction=(*header.introduction, *program.introduction),
        afterword=program.afterword,
        name=problems.name,
        path=path,
        source=tuple(problems.lines),
        as_written=tuple(problems.as_written),
        is_numbered=draft.is_numbered,
        is_standard=not draft.layout_note,
    )
    has_sound_steps = not problems.errors
    tests = tuple(read_test(lines, listing, problems) for lines in draft.tests)
    error = _which_model(draft, [model, *equally_likely], problems, has_sound_steps) if equally_likely else None
    error = error or problems.as_error()
    notes = [note(problems.name, draft.steps[0].line, draft.layout_note)] if draft.layout_note and not error else []
    listing = replace(listing, tests=tests, warnings=tuple(sorted([*problems.warnings, *notes])))
    return Reading(listing, error, program.is_in_place)


def _program(draft: Draft, model: Model, problems: Problems, *, twin_is_named: bool = False) -> Program:
    keycodes = choose_keycodes(draft.steps, model, twin_is_named=twin_is_named)
    first_with_codes = next((line for line in draft.steps if line.codes), None)
    if first_with_codes and not keycodes.codes:
        message = f"this {keycodes.owner} listing is read by its names, as an {model.name}'s; its keycodes go unchecked"
        problems.warnings.append(note(problems.name, first_with_codes.line, message))
    return read_program(draft, model, keycodes, problems)


def _possible_models(draft: Draft, name: str | None, problems: Problems) -> list[Model]:
    """The model that the user or the header names, or else each of those on which the draft has the fewest mistakes."""
    if name:
        return [_sized_model(draft, name, problems)]
    if draft.model:
        try:
            return [_sized_model(draft, draft.model.text, problems)]
        except ModelError as error:
            problems.error(draft.model.line, str(error))
    mistakes = {}
    for candidate in recognisable_models():
        trial = problems.fresh(skips_hints=True)
        model = _sized_model(draft, candidate.name, trial)
        read_header(draft.fields, model, trial)
        _program(draft, model, trial)
        mistakes[model] = len(trial.errors)
    best, *others = (model for model, count in mistakes.items() if count == min(mistakes.values()))
    if draft.model:  # Its name is unknown, which has been reported, so there is no need to ask which model is meant.
        others = []
    return [_sized_model(draft, best.name, problems), *others]


def _sized_model(draft: Draft, name: str, problems: Problems) -> Model:
    """The model of this name, with the memory that the header asks for unless the header is about another model."""
    model, steps = find_model(name), draft.fields.get("steps")
    declared = registration(draft.model.text) if draft.model else None
    if not steps or declared not in (None, registration(name)):
        return model
    if not re.fullmatch("[0-9]{1,4}", steps.text):
        problems.error(steps.line, "'steps' is the size of program memory, a whole number such as 99")
    else:
        try:
            return find_model(name, int(steps.text))
        except ModelError as error:
            problems.error(steps.line, str(error))
    return find_model(name, model.spec.most_steps)  # With all the memory, the one mistake leads to no others.


def _which_model(draft: Draft, models: list[Model], problems: Problems, has_sound_steps: bool) -> ListingError | None:
    """Ask which model is meant. If the steps are sound, this is the whole error; otherwise it joins their mistakes."""
    line = draft.steps[0].line if draft.steps else 1
    names = [model.name for model in models]
    fit = "These keys fit" if has_sound_steps else "The steps come equally near to"
    choice = f"the {', the '.join(names[:-1])} and the {names[-1]}"
    message = f"which calculator? {fit} {choice}: add 'model: {names[0]}', or use --model"
    if has_sound_steps:
        return refusal(problems.name, line, message)
    problems.error(line, message)
    return None
