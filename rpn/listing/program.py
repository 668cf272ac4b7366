"""A draft's program on one model: its steps with their step names, comments and notes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rpn.listing import hints
from rpn.listing.assembly import Assembly
from rpn.listing.draft import Draft, Name, StepName
from rpn.listing.header import is_header
from rpn.listing.keycodes import Keycodes
from rpn.listing.problems import Problems
from rpn.listing.sources import is_comment, uncommented
from rpn.listing.structure import Notes, Step
from rpn.listing.vocabulary import meanings, named_jump, squash, vocabulary
from rpn.machine import Model
from rpn.text import quoted, visible
from rpn.typed_keys import run_together


class Program(NamedTuple):
    introduction: Notes
    steps: tuple[Step, ...]
    afterword: Notes
    is_in_place: bool  # Each step has its true number, whatever else is wrong.


def read_program(draft: Draft, model: Model, keycodes: Keycodes, problems: Problems) -> Program:
    """The draft's steps on this model. Mistakes go to `problems`."""
    step_names = _usable_step_names(draft, model, problems)
    targets = dict.fromkeys((name.word.text for name in step_names), 0)
    if step_names:  # A trial run, in which each jump to a name goes to step 00, finds the named steps' numbers.
        trial = Assembly(draft, model, keycodes, targets, problems.fresh(skips_hints=True))
        targets = {name.word.text: trial.first_step_numbers[name.position] for name in step_names}
    assembly = Assembly(draft, model, keycodes, targets, problems)
    steps = assembly.steps
    _check_case(draft, model, problems)
    _check_adjoining_numbers(draft, problems)
    if len(steps) > model.steps:
        first_too_many = steps[model.steps]
        problems.error(first_too_many.line, hints.too_many_steps(model, len(steps)), *first_too_many.span)

    introduction, notes, afterword = _notes(draft, step_names)
    for position, (line, number) in enumerate(zip(draft.steps, assembly.first_step_numbers, strict=True)):
        own_names = tuple(name.word.text for name in step_names if name.position == position)
        above = notes.pop(line.line, ())  # On a page in columns, only the line's first step gets them.
        if line.comment or above or own_names:
            steps[number - 1] = replace(steps[number - 1], comment=line.comment, notes=above, names=own_names)
    last_number = draft.steps[-1].number if draft.steps else None
    last_number_is_true = not last_number or int(last_number.text) == assembly.first_step_numbers[-1]
    return Program(introduction, tuple(steps), afterword, is_in_place=len(steps) <= model.steps and last_number_is_true)


def _usable_step_names(draft: Draft, model: Model, problems: Problems) -> list[StepName]:
    """The step names that can be used. Each of the others is reported as a mistake.

    One that may be a heading, such as `Registers:`, is kept as a note instead, provided that no GTO goes to it.
    """
    if not draft.step_names:
        return []
    jumped_to = {named_jump(instruction) for _, instruction in _written_instructions(draft)}
    usable: dict[str, StepName] = {}
    for name in draft.step_names:
        text = name.word.text
        if not model.jumps_by_number:
            mistake = f"the {model.name} marks a place with LBL; only an HP-25's steps can be named"
        elif is_header(f"{text}:"):
            mistake = f"{quoted(text)} is a header key, and cannot name a step"
        elif name.position == len(draft.steps):
            mistake = f"no step follows the name {quoted(text)}"
        elif text in usable:
            mistake = f"the name {quoted(text)} is already given on line {usable[text].line}"
        else:
            usable[text] = name
            continue
        if not _may_be_heading(name, draft, model) or (text in jumped_to and model.jumps_by_number):
            problems.error(name.line, mistake, *name.word.span)
    return list(usable.values())


def _may_be_heading(name: StepName, draft: Draft, model: Model) -> bool:
    """Whether an unusable step name may be a heading. In an unnumbered file, `A:` or `RTN:` may be a mistyped step."""
    text = name.word.text
    is_plain_word = not model.jumps_by_number and len(text) > 1 and not meanings(text, model)
    return name.stands_alone and (draft.is_numbered or is_plain_word)


def _written_instructions(draft: Draft) -> list[tuple[int, Name]]:
    """Each instruction and number as it is written, with the number of its line."""
    return [(line.line, instruction) for line in draft.steps for instruction in line.names]


def _check_case(draft: Draft, model: Model, problems: Problems) -> None:
    """Warn of a program in lower case throughout, which has lost the difference between LBL A and LBL a."""
    instructions = _written_instructions(draft)
    if any(written.text != written.text.lower() for _, written in instructions):
        return
    known = vocabulary(model)
    for line, written in instructions:
        spelled = squash(written.text)
        lower, upper = known.get(spelled), known.get(spelled[:-1] + spelled[-1].upper())
        if lower and upper and lower != upper:
            message = f"the whole program is in lower case, and {quoted(written.text)} is read as {lower[0].text}"
            problems.warn(line, f"{message}, not {upper[0].text}", *written.span)
            return


def _check_adjoining_numbers(draft: Draft, problems: Problems) -> None:
    """Warn of two numbers in a row, other than single digits, which are plainly the keys of one."""
    for (_, first), (line, second) in pairwise(_written_instructions(draft)):
        if len(first.text + second.text) > 2 and first.number and second.number:
            problems.warn(line, run_together(first.text, second.text), *second.span)


def _notes(draft: Draft, step_names: Sequence[StepName]) -> tuple[Notes, dict[int, Notes], Notes]:
    """The introduction, the notes above each line of steps, and the afterword."""
    step_lines = {line.line for line in draft.steps}
    name_comments = {name.line: name.comment for name in step_names}
    above: dict[int, list[str | None]] = {}
    waiting: list[str | None] = []  # None stands for a blank line.
    for number in draft.program_lines:
        text = draft.source[number - 1].strip()
        if number in step_lines:
            above[number], waiting = waiting, []
        elif number in name_comments:
            waiting += filter(None, [name_comments[number]])
        elif is_comment(text):
            waiting.append(uncommented(text))
        else:
            waiting.append(visible(text) or None)
    if not above:
        return _paragraphs(waiting), {}, ()
    # Of the lines above the first step, those below the last blank line are its notes. The rest are the introduction.
    opening = above[min(above)]
    cut = max((position for position, note in enumerate(opening) if note is None), default=0)
    above[min(above)] = opening[cut:]
    return _paragraphs(opening[:cut]), {line: _paragraphs(notes) for line, notes in above.items()}, _paragraphs(waiting)


def _paragraphs(lines: Sequence[str | None]) -> Notes:
    """The notes, with one empty note for the blank lines between two of them."""
    notes: list[str] = []
    after_blank = False
    for line in lines:
        if line is not None:
            notes += ["", line] if after_blank and notes else [line]
        after_blank = line is None
    return tuple(notes)
