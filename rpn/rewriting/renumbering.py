"""Numbering a file again after its author has added lines without numbers, or deleted or moved some.

The old numbers and keycodes are blanked out, and what is left is read as an unnumbered listing. Each old number is
then known by the line that it stood on, and jumps follow it there.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rpn.importers.pasted.reader import read_pasted
from rpn.listing.builder import build
from rpn.listing.editing import keys_with_moved_steps
from rpn.listing.keycodes import own_keycodes
from rpn.listing.parser import parse
from rpn.listing.problems import Problem, Problems
from rpn.listing.sections import Sections, split_sections
from rpn.listing.sources import lines_as_written, split_comment, split_lines
from rpn.listing.structure import Listing, Span, Step
from rpn.listing.tables import all_cases
from rpn.listing.vocabulary import meanings, recognisable
from rpn.reading import read_text
from rpn.rewriting.formatting import checked_rewrite, numbered_step_lines
from rpn.rewriting.lines import lines_with_moved_steps, step_names_of, with_lines
from rpn.text import quoted

_CODES = r"(?P<codes>[0-9]{2}(?: [0-9]{2}| \.[0-9])*)"
_NUMBERED = re.compile(rf"(?P<number>[0-9]{{1,3}})[ \t]+(?:{_CODES}[ \t]+)?(?=\S)")
_CODES_ALONE = re.compile(rf"{_CODES}(?:[ \t]{{2,}}|\t)(?=\S)")
_AMBIGUOUS = "a step's number, or a number to key in? On a new line, leave the step's number out, and indent the line"


class _LineStart(NamedTuple):
    """The step number and keycodes that a line starts with. It may have only one of them."""

    span: Span
    digits: str
    codes: tuple[str, ...]

    @property
    def is_plainly_numbered(self) -> bool:
        """Whether the digits cannot be a number to key in, since they are padded or have keycodes after them."""
        return self.digits[:-1].startswith("0") or _are_keycodes(self.codes)


def renumbered(text: str, name: str, model: str | None = None) -> tuple[str, list[Problem]]:
    """A numbered text with its numbers and keycodes worked out again, and any warnings about that.

    An unnumbered text is returned as it is. `model` is for a text that names none. Raises ListingError.
    """
    problems = Problems(name, split_lines(text), lines_as_written(text))
    sections = split_sections(problems)
    starts = _line_starts(sections, problems)
    if not starts:
        return text, []
    if any(start.codes for start in starts.values()) and (by_keycodes := read_text(text, name).listing):
        model = model or by_keycodes.model.name
    listing = _read_without(starts, sections, problems, model)

    problems = listing.problems()
    moves = _Moves(listing, starts, problems)
    steps = tuple(moves.with_moved_jump(_by_keycodes(step, starts, listing, problems)) for step in listing.steps)
    listing = replace(listing, steps=steps)
    new_lines = numbered_step_lines(listing) | lines_with_moved_steps(listing, moves.moved)
    problems.raise_errors()
    rewritten = checked_rewrite(with_lines(text, new_lines), listing, is_numbered=True)
    _check_tables(listing, rewritten.listing, moves, problems)
    problems.raise_errors()
    return rewritten.text, problems.warnings


def _line_starts(sections: Sections, problems: Problems) -> dict[int, _LineStart]:
    """The old number and keycodes of each line that has any. Empty if the file is not numbered."""
    found = {line: start for line in sections.program if (start := _line_start(problems.lines[line - 1], _NUMBERED))}
    certain = [start for start in found.values() if start.is_plainly_numbered]
    layout = parse(problems.fresh(), sections).stated_layout
    if not found or layout == "unnumbered" or not (certain or layout):
        return {}
    margin = min(start.span[0] for start in certain or found.values())
    width = min((len(start.digits) for start in certain if start.digits.startswith("0")), default=None)

    numbered = {}
    codes_alone = {}  # A line that was copied from another may have kept its keycodes, without its number.
    for line, start in found.items():
        text = problems.lines[line - 1]
        is_indented = start.span[0] > margin + 1 and not step_names_of(text).strip()
        if is_indented and (codes := _line_start(text, _CODES_ALONE)) and _are_keycodes(codes.codes):
            codes_alone[line] = codes
        elif start.is_plainly_numbered or (not is_indented and width in (None, len(start.digits))):
            numbered[line] = start
    _refuse_ambiguous_numbers(numbered, problems)
    return numbered | codes_alone


def _line_start(line: str, pattern: re.Pattern[str]) -> _LineStart | None:
    found = pattern.match(split_comment(line)[0], len(step_names_of(line)))
    if not found:
        return None
    return _LineStart(found.span(), found.groupdict().get("number", ""), tuple((found["codes"] or "").split()))


def _are_keycodes(codes: tuple[str, ...]) -> bool:
    return any(codes in own_keycodes(model).instructions for model in recognisable())


def _refuse_ambiguous_numbers(starts: Mapping[int, _LineStart], problems: Problems) -> None:
    """Refuse a line such as `32 +`, unless 32 fits among the step numbers round it or fills a gap in them."""
    numbers = [int(start.digits) for start in starts.values()]
    counts, highest = Counter(numbers), max(numbers)
    for at, (line, start) in enumerate(starts.items()):
        number, neighbours = numbers[at], [*numbers[max(at - 1, 0) : at], *numbers[at + 1 : at + 2]]
        carries_on = number - 1 in neighbours[:1] or number + 1 in neighbours[-1:]
        is_last_after_a_deletion = at == len(numbers) - 1 and counts[number - 2] > 0
        fills_a_gap = counts[number] == 1 and (number < highest or is_last_after_a_deletion)
        if not (start.is_plainly_numbered or carries_on or fills_a_gap):
            problems.error(line, _AMBIGUOUS, start.span[0], start.span[0] + len(start.digits))
    problems.raise_errors()


def _read_without(
    starts: Mapping[int, _LineStart], sections: Sections, problems: Problems, model: str | None
) -> Listing:
    """The listing as it reads with blanks in place of its old numbers and keycodes. Raises ListingError."""
    lines = list(problems.lines)
    for line, old in starts.items():
        start, end = old.span
        lines[line - 1] = lines[line - 1][:start] + " " * (end - start) + lines[line - 1][end:]
    blanked = Problems(problems.name, lines, problems.as_written)
    blanked.take(problems)
    parsed = parse(blanked, sections, layout="unnumbered")
    draft = parsed.draft if parsed.is_certain else read_pasted(parsed)
    return build(draft, None if draft.model else model).whole()


def _by_keycodes(step: Step, starts: Mapping[int, _LineStart], listing: Listing, problems: Problems) -> Step:
    """The step as its old keycodes have it, if its name can mean that. Otherwise the name counts, with a warning."""
    codes = starts[step.line].codes if step.line in starts else ()
    instruction = step.instruction
    starts_its_line = step.number == 1 or listing.steps[step.number - 2].line != step.line
    if codes in ((), instruction.keycodes) or instruction.function == "GTO nn" or not starts_its_line:
        return step
    coded = own_keycodes(listing.model).instructions.get(codes)
    if coded and coded in meanings(listing.text_of(step), listing.model):
        return replace(step, instruction=coded)
    message = f"the keycodes {' '.join(codes)} are not those of {instruction.text}, and give way to the name"
    problems.warn(step.line, message, *step.span)
    return step


class _Moves:
    """Where each old step number has gone. A jump that cannot follow its step is reported to `problems`."""

    def __init__(self, listing: Listing, starts: Mapping[int, _LineStart], problems: Problems) -> None:
        self._model, self._problems = listing.model, problems
        first_step_on = {step.line: step for step in reversed(listing.steps)}
        self._steps = defaultdict[int, list[Step]](list)  # A line that was copied has its number twice.
        for line, start in starts.items():
            if start.digits and line in first_step_on:
                self._steps[int(start.digits)].append(first_step_on[line])

    def with_moved_jump(self, step: Step) -> Step:
        if step.instruction.function != "GTO nn" or step.target:
            return step
        number = self.moved(int(step.instruction.operand), step.line, step.span)
        return replace(step, instruction=self._model.instructions[f"GTO {number:02}"])

    def moved(self, number: int, line: int, span: Sequence[int] = ()) -> int:
        """The new number of the step that had this one. `line` and `span` place the jump to it, for any message.

        Step 00 is the top of memory, and stays.
        """
        steps, old = self._steps[number], self._model.step_number(number)
        if number == 0:
            return 0
        if len(steps) == 1:
            return steps[0].number
        jump = f"GTO {old}" if self._model.jumps_by_number else f"GTO . {old}"
        if steps:
            message = (
                f"{jump} could go to line {steps[0].line} or line {steps[1].line}: take the number off the new one"
            )
        else:
            message = f"{jump} goes to a step that is no longer there: give it the old number of the step to go to"
        self._problems.error(line, message, *span)
        return number


def _check_tables(old: Listing, new: Listing, moves: _Moves, problems: Problems) -> None:
    """Warn of a table's row whose keys have not followed their steps, as where `GTO 0{n}` puts a number together."""
    for old_case, new_case in zip(all_cases(old), all_cases(new), strict=True):
        for before, after in zip(old_case.lines, new_case.lines, strict=True):
            wanted = keys_with_moved_steps(before.keys, old.model, partial(moves.moved, line=before.line))
            if after.keys != wanted:
                message = f"this row now presses {quoted(after.keys)}: mend it, so that it presses {quoted(wanted)}"
                problems.warn(before.line, message)
