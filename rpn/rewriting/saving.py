"""Putting a program that was edited on the keypad back into its author's text."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from rpn.listing.editing import comment_after_change, moves_of, paired_steps, steps_to_list, with_program
from rpn.listing.printing import numbered_lines, standard_form
from rpn.listing.sources import split_comment, split_lines
from rpn.listing.structure import Listing, Step
from rpn.machine import Instruction
from rpn.reading import read_text
from rpn.rewriting.lines import (
    PLAIN_NUMBER,
    NewLines,
    fitted,
    has_prefix,
    in_style_of,
    lines_with_moved_steps,
    read_back,
    step_names_of,
    with_lines,
)

_NO_LINE = 0  # stands for the line of new steps in a file that had none


def text_with_program(text: str, listing: Listing, memory: Sequence[Instruction]) -> str:
    """A listing's text with this program memory for its steps. `listing` is what the text was read as.

    Only the lines whose steps have changed are rewritten, along with any step numbers that have moved. If the text's
    layout cannot take the change, as a page in columns cannot, the result is the listing's standard form.
    """
    program = tuple(steps_to_list(listing, memory))
    if _is_text_of(listing, text):
        for shares_lines in (True, False):  # Side by side, two steps can read as one: `FIX` and `2` on an HP-67.
            edited = with_lines(text, _Edit(listing, program, shares_lines=shares_lines).new_lines())
            if rewritten := read_back(edited, listing, program):
                return rewritten.text
    return in_style_of(text, standard_form(with_program(listing, memory)))


def _is_text_of(listing: Listing, text: str) -> bool:
    """Whether the listing is what the text says, and has not been carried over or ported to another model."""
    if split_lines(text) != listing.source:
        return False
    reading = read_text(text, listing.name)
    return reading.error is not None or reading.whole().model.name == listing.model.name


class _NewStep(NamedTuple):
    number: int
    instruction: Instruction
    old: Step | None  # the step that it is, or that it replaces; None if it was inserted


class _Edit:
    """The lines that turn a listing's steps into a new program."""

    def __init__(self, listing: Listing, program: tuple[Instruction, ...], *, shares_lines: bool) -> None:
        self._listing, self._shares_lines = listing, shares_lines
        pairs = paired_steps(listing.instructions, program)
        self._moves = moves_of(pairs)
        # An inserted step goes with the line before it, so that it stays above the next step's comments and name.
        self._by_line: dict[int, list[_NewStep]] = {step.line: [] for step in listing.steps}
        line = listing.steps[0].line if listing.steps else _NO_LINE
        for was, now in pairs:
            old = None if was is None else listing.steps[was]
            line = old.line if old else line
            if now is not None:
                self._by_line.setdefault(line, []).append(_NewStep(now + 1, program[now], old))
        # Each step name gets its new number. One on step 01 stays at the top, even if steps are inserted there.
        self._named = {name: 1 if at == 1 else self._moves[at] for name, at in listing.step_names.items()}
        if len(program) + 1 in self._named.values():  # A name needs a step below it, and memory holds filler there.
            self._by_line[line].append(_NewStep(len(program) + 1, listing.model.filler, None))
        spans = [step.number_span for step in listing.steps if step.number_span]
        self._number_width = min((end - start for start, end in spans), default=0)
        shifted = [listing.text_of(step) for step in listing.steps if step.instruction.shift]
        # New steps get their shift keys if the author's have them. With none to go by, only numbered steps do.
        self._uses_prefixes = any(map(has_prefix, shifted)) if shifted else listing.is_numbered

    def new_lines(self) -> NewLines:
        listing = self._listing
        if not listing.steps:
            return self._first_steps()
        new_lines = {}
        if listing.model.behaviour.inserts_steps:
            new_lines = lines_with_moved_steps(listing, lambda step, _line: self._moves.get(step, step))
        for line, group in groupby(listing.steps, lambda step: step.line):
            old, new = list(group), self._by_line[line]
            has_columns = old[-1].number_span or old[-1].codes_span
            new_lines[line] = self._lines_in_columns(old, new) if has_columns else self._plain_lines(old, new)
        return new_lines

    def _first_steps(self) -> NewLines:
        """The steps of a file that had none. They go above its tests."""
        listing = self._listing
        steps = tuple(Step(step.number, step.instruction) for step in self._by_line.get(_NO_LINE, []))
        lines = [line.rstrip() for line in numbered_lines(replace(listing, steps=steps))]
        if listing.tests:
            place = listing.tests[0].line - len(listing.tests[0].notes)
            return {place: [*lines, "", listing.source[place - 1]]}
        return {len(listing.source): [listing.source[-1], *lines, ""]}

    def _lines_in_columns(self, old: list[Step], new: list[_NewStep]) -> list[str]:
        """A line for each step, laid out as the old line with its number or keycodes was."""
        written = old[-1]  # Any steps before it fill a gap in the numbers, and have no text.
        gap = [step for step in new if step.old and not self._listing.text_of(step.old)]
        if len(gap) == len(old) - 1 and all(self._is_kept(step) for step in gap) and new[: len(gap)] == gap:
            new = new[len(gap) :]
        line = self._listing.source[written.line - 1]
        step_names = step_names_of(line)
        end = max(span[1] for span in (written.span, written.codes_span) if span)
        lines: list[str] = []
        for step in new:
            if step.old is written:
                own = _with_comment_for(step.instruction, written, line, end)
            else:
                own = line[:end] if written.comment else line
            if lines:  # Only the first of the new lines keeps the step names.
                own = re.sub(r"\S", " ", step_names) + own[len(step_names) :]
            lines.append(self._with_step(own, written, step))
        return lines or _step_names_alone(step_names)

    def _with_step(self, line: str, written: Step, step: _NewStep) -> str:
        """The line on which `written` stands, with another step's number, keycodes and spelling in their places."""
        changes = []  # each a span, its new text, and whether that text is aligned to the right
        if span := written.number_span:
            changes.append((span, str(step.number).zfill(self._number_width), True))
        if (span := written.codes_span) and step.instruction is not written.instruction:
            changes.append((span, " ".join(step.instruction.keycodes), True))
        if written.span != written.codes_span and not (step.old is written and self._is_kept(step)):
            changes.append((written.span, self._spelling(step), False))
        for span, text, is_right_aligned in sorted(changes, reverse=True):
            line = fitted(line, span, text, is_right_aligned=is_right_aligned)
        return line

    def _plain_lines(self, old: list[Step], new: list[_NewStep]) -> list[str]:
        """The old line with its new steps, and below it a line for each step that was inserted after its last."""
        line = self._listing.source[old[0].line - 1]
        step_names, indent = step_names_of(line), line[: len(line) - len(line.lstrip())]
        end_of_old = max((at for at, step in enumerate(new, 1) if step.old), default=0)
        in_place, inserted = self._words(new[:end_of_old], old), self._words(new[end_of_old:], old)
        if end_of_old == len(old) and all(map(self._is_kept, new[:end_of_old])):
            return [line, *(indent + word for word in inserted)]
        if not self._shares_lines:
            in_place, inserted = in_place[:1], in_place[1:] + inserted
        below = [indent + word for word in inserted]
        if not in_place:
            return _step_names_alone(step_names) + below
        span = (old[0].span[0], old[-1].span[1])
        if not any(map(_is_alike, new)):
            commented = next((step for step in old if step.comment), old[0])
            line = _with_comment_for(new[0].instruction, commented, line, span[1])
        return [fitted(line, span, " ".join(in_place)), *below]

    def _words(self, new: list[_NewStep], old: list[Step]) -> list[str]:
        """The steps as they are written on one line. Kept ones stay as spelled, and new digits join their number."""
        words: list[str] = []
        follows_new_step = False
        for span, group in groupby(new, lambda step: step.old.span if step.old else None):
            steps = list(group)
            first = steps[0].old
            is_kept = len(steps) == sum(step.span == span for step in old) and all(map(self._is_kept, steps))
            spellings = [self._listing.text_of(first)] if first and is_kept else map(self._spelling, steps)
            for word in spellings:
                if words and (follows_new_step or not is_kept) and PLAIN_NUMBER.fullmatch(words[-1] + word):
                    words[-1] += word
                else:
                    words.append(word)
            follows_new_step = not is_kept
        return words

    def _is_kept(self, step: _NewStep) -> bool:
        """Whether the old step's text still stands for this step. `GTO loop` follows `loop:` when that moves."""
        if step.old and step.old.target:
            return self._named[step.old.target] == _jump_target(step.instruction)
        return step.old is not None and step.old.instruction is step.instruction

    def _spelling(self, step: _NewStep) -> str:
        target = _jump_target(step.instruction)
        if name := next((name for name, number in self._named.items() if number == target), None):
            return f"GTO {name}"
        return step.instruction.keyed_text if self._uses_prefixes else step.instruction.text


def _jump_target(instruction: Instruction) -> int | None:
    return int(instruction.operand) if instruction.function == "GTO nn" else None


def _is_alike(step: _NewStep) -> bool:
    """Whether a step differs from the old one in its operand at most, so that the old comment still applies."""
    return step.old is not None and step.old.instruction.function == step.instruction.function


def _with_comment_for(new: Instruction, old: Step, line: str, end: int) -> str:
    """The line of an old step, with its comment as it must read beside the new one. The steps stop at `end`."""
    comment = comment_after_change(old, new)
    if comment == old.comment:
        return line
    before, marked = split_comment(line[end:])
    if old.comment in marked:
        return line[:end] + before + marked.replace(old.comment, comment, 1)
    return f"{line[:end]}  # {comment}"  # The comment had no mark, and without one its new words could read as steps.


def _step_names_alone(step_names: str) -> list[str]:
    """What is left of a line whose steps were all deleted."""
    return [step_names.rstrip()] if step_names.strip() else []
