"""Tidying a listing's text, as `rpn format` does, without losing a step, a comment or a doubt."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Literal

from rpn.checking.check import check_digits
from rpn.listing.printing import aligned_lines, numbered_lines, padded, standard_form, step_text
from rpn.listing.problems import ListingError, Problem
from rpn.listing.sources import split_comment
from rpn.listing.structure import Listing, Step
from rpn.machine.number_keys import read_number
from rpn.rewriting.lines import (
    PLAIN_NUMBER,
    NewLines,
    Rewritten,
    fitted,
    has_prefix,
    in_style_of,
    read_back,
    step_names_of,
    with_header_key,
    with_lines,
)
from rpn.text import count

Layout = Literal["numbered", "unnumbered"]


def formatted(text: str, listing: Listing, layout: Layout | None = None) -> str:
    """The tidied text of a listing, in this layout or else in its own. `listing` is what the text was read as.

    A standard text keeps its lines where they are, and any other text is printed afresh. Raises ListingError if a doubt
    would be lost, or if the result would not read back the same.
    """
    if layout == "numbered" or not listing.is_standard:
        text, listing = checked_rewrite(in_style_of(text, standard_form(listing)), listing, is_numbered=True)
    is_numbered = listing.is_numbered and layout != "unnumbered"
    new_lines = {number: [line.rstrip()] for number, line in enumerate(listing.source, 1)}
    if is_numbered:
        new_lines |= numbered_step_lines(listing)
    elif listing.is_numbered:
        new_lines |= _unnumbered_step_lines(listing)
    else:
        new_lines |= _respelled_step_lines(listing)
    new_lines |= _test_lines(listing)
    last_lines = new_lines[len(listing.source)]
    if any(last_lines):  # A text that ends with a line end has an empty last line.
        last_lines.append("")
    text = with_lines(text, new_lines)
    states_layout = any(re.match(r"(?i)\s*layout\s*:", line) for line in listing.source)
    if states_layout and listing.is_numbered and not is_numbered:
        text = with_header_key(text, "layout", "unnumbered")
    return checked_rewrite(text, listing, is_numbered=is_numbered).text


def checked_rewrite(text: str, listing: Listing, *, is_numbered: bool) -> Rewritten:
    """A listing's new text, once it is known to be standard and to give the same steps and the same doubts."""
    again = read_back(text, replace(listing, is_standard=True, is_numbered=is_numbered), listing.instructions)
    if not again or again.listing.instructions != listing.instructions:
        raise ListingError(f"{listing.name}: its standard form would not read back the same, so it was not rewritten")
    doubts = _doubts(listing)
    lost_causes = Counter(doubt.cause for doubt in doubts) - Counter(doubt.cause for doubt in _doubts(again.listing))
    if lost := [doubt for doubt in doubts if doubt.cause in lost_causes]:
        reason = (
            f"{listing.name}: was left as it is, since formatting would hide {count(len(lost), 'doubt')}. "
            "Mend the file, or if the reading is right, take it from `rpn list`"
        )
        raise ListingError("\n".join([*map(str, lost), reason]), lost)
    return again


def _doubts(listing: Listing) -> list[Problem]:
    """The warnings about how a listing's lines were read, including those that only `rpn check` gives."""
    problems = listing.problems()
    check_digits(listing, problems)
    return [warning for warning in (*listing.warnings, *problems.warnings) if not warning.is_note]


def numbered_step_lines(listing: Listing) -> NewLines:
    """The lines of the steps, with numbers, keycodes and usual names. A line of several steps becomes several."""
    new_lines: NewLines = {}
    for step, line in zip(listing.steps, numbered_lines(listing), strict=True):
        if step.line in new_lines:
            new_lines[step.line].append(line.rstrip())
        elif listing.text_of(step):  # The steps that fill a gap in the numbers have no line.
            new_lines[step.line] = [_with_names_and_comment(line, step, listing)]
    return new_lines


def _unnumbered_step_lines(listing: Listing) -> NewLines:
    """The lines of numbered steps, with names alone. The digits of a number come together on its first line."""
    words = list(_words_and_their_steps(listing))
    width = max(len(word) for word, _ in words)
    new_lines: NewLines = {step.line: [] for step in listing.steps}
    for word, step in words:
        text = padded(word, width)
        new_lines[step.line].append(_with_names_and_comment(text, step, listing) if listing.text_of(step) else word)
    return new_lines


def _words_and_their_steps(listing: Listing) -> Iterator[tuple[str, Step]]:
    """Each step's name, but one word for a number, with the step at which the word starts."""
    for _, group in groupby(listing.steps, lambda step: step.instruction.text in tuple("0123456789.")):
        steps = list(group)
        number = "".join(step.instruction.text for step in steps)
        if PLAIN_NUMBER.fullmatch(number) and _can_share_a_line(steps, listing):
            yield number, steps[0]
        else:
            yield from ((step_text(step), step) for step in steps)


def _can_share_a_line(steps: Sequence[Step], listing: Listing) -> bool:
    """Whether nothing stands between these steps, and only the first has a comment or a name."""
    return all(
        step.line == before.line + 1 and not step.names and not split_comment(listing.source[step.line - 1])[1]
        for before, step in pairwise(steps)
    )


def _with_names_and_comment(text: str, step: Step, listing: Listing) -> str:
    """A step's new text, between the step names and the comment that its old line had."""
    line = listing.source[step.line - 1]
    names, comment = step_names_of(line).split(), split_comment(line)[1]
    if step.comment and step.comment not in comment:  # It had no mark.
        comment = f"# {step.comment}"
    return f"{' '.join([*names, text])}  {comment}".rstrip()


def _respelled_step_lines(listing: Listing) -> NewLines:
    """The lines of unnumbered steps, each step by its usual name. Numbers, prefixes and indents stay as written."""
    new_lines = {}
    for number, group in groupby(listing.steps, lambda step: step.line):
        steps = list(group)
        span = steps[0].span[0], steps[-1].span[1]
        new_lines[number] = [fitted(listing.source[number - 1], span, " ".join(_respelled(steps, listing))).rstrip()]
    return new_lines


def _respelled(steps: Iterable[Step], listing: Listing) -> Iterator[str]:
    for _, (step, *_) in groupby(steps, lambda step: step.span):  # The steps of one number share a span.
        written = listing.text_of(step)
        if read_number(written):
            yield written
        elif step.target or has_prefix(written):
            yield step_text(step)
        else:
            yield step.instruction.text


def _test_lines(listing: Listing) -> NewLines:
    """The tests' lines of keys and their tables' rows, with arrows and bars in line."""
    return {
        item.line: [f"    {text}  {split_comment(listing.source[item.line - 1])[1]}".rstrip()]
        for test in listing.tests
        for item, text in aligned_lines(test)
        if text
    }
