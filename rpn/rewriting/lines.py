"""Replacing some lines of a listing's text while the others keep every character, and checking the result."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from rpn.listing.editing import STEP_KEYS, columns_of_step_numbers, keys_with_moved_steps, value_with_moved_steps
from rpn.listing.header import is_header
from rpn.listing.sources import LINE_END, STEP_NAMES, line_end_of, split_comment, split_lines
from rpn.listing.structure import Listing, Span
from rpn.machine import Instruction
from rpn.reading import read_text

NewLines = dict[int, list[str]]  # what takes the place of each line that changes, by its number from 1

# A number that can be written as one word, and gives just its digits and point as steps.
PLAIN_NUMBER = re.compile(r"(?=.{1,10}$)(?:(?:0|[1-9][0-9]*)(?:\.[0-9]*)?|\.[0-9]+)")


class Rewritten(NamedTuple):
    text: str
    listing: Listing  # what it reads as


def with_lines(text: str, new_lines: Mapping[int, Sequence[str]]) -> str:
    """The text with some of its lines replaced, each by any number of others."""
    mark, usual_end = _byte_order_mark_of(text), line_end_of(text)
    parts = [*LINE_END.split(text.removeprefix(mark)), ""]  # each line, and then its line end
    originals, line_ends = parts[::2], parts[1::2]
    pieces = [mark]
    for number, (cleaned, original, end) in enumerate(zip(split_lines(text), originals, line_ends, strict=True), 1):
        # The new lines were made from ones without invisible characters. A line that is unchanged gets its own back.
        lines = [original if new_line == cleaned else new_line for new_line in new_lines.get(number, [cleaned])]
        if lines:
            pieces += [(end or usual_end).join(lines), end]
    return "".join(pieces)


def in_style_of(text: str, new_text: str) -> str:
    """A new text with the line ends and any byte-order mark of the text that it replaces."""
    return _byte_order_mark_of(text) + new_text.replace("\n", line_end_of(text))


def _byte_order_mark_of(text: str) -> str:
    return "\ufeff" if text.startswith("\ufeff") else ""


def _with_spans(line: str, replacements: Iterable[tuple[Span, str]]) -> str:
    """The line with new text in some of its spans."""
    for (start, end), text in sorted(replacements, reverse=True):
        line = line[:start] + text + line[end:]
    return line


def fitted(line: str, span: Span, text: str, *, is_right_aligned: bool = False) -> str:
    """The line with new text in a span. A wide gap beside it shrinks or grows, so that the columns stay in line."""
    before, after = line[: span[0]], line[span[1] :]
    growth = len(text) - (span[1] - span[0])
    if is_right_aligned:
        gap = len(before) - len(before.rstrip(" "))
        if gap >= 2:
            before = before[:-gap] + " " * max(gap - growth, 2)
    else:
        gap = len(after) - len(after.lstrip(" "))
        if gap >= 2 and after.strip():
            after = " " * max(gap - growth, 2) + after[gap:]
    return before + text + after


def has_prefix(written: str) -> bool:
    """Whether a step is written with its shift key, as `g x²` is."""
    return written.startswith(("f ", "g ", "h "))


def step_names_of(line: str) -> str:
    """The step names at the start of a line, with its indent and the blanks after them."""
    found = STEP_NAMES.match(split_comment(line)[0])
    return found[0] if found else ""


def read_back(text: str, listing: Listing, program: Sequence[Instruction]) -> Rewritten | None:
    """A rewritten text, if it reads as the listing with this program for its steps. Otherwise None.

    A standard listing must still be standard. The keys `model:` and `layout:` are added if they are needed for that.
    """
    with_model = with_header_key(text, "model", listing.model.name)
    with_layout = with_header_key(with_model, "layout", "numbered" if listing.is_numbered else "unnumbered")
    memory = (*program, *listing.model.empty_program[len(program) :])
    for attempt in (text, with_model, with_layout):
        reading = read_text(attempt, listing.name)
        again = None if reading.error else reading.listing
        if (
            again
            and (again.model, again.presets, len(again.tests)) == (listing.model, listing.presets, len(listing.tests))
            and again.loaded().state.program == memory
            and (again.is_standard or not listing.is_standard)
        ):
            return Rewritten(attempt, again)
    return None


def with_header_key(text: str, key: str, value: str) -> str:
    """The text with this header key set: on the line that has it, or else below the title and the model."""
    lines, entry = split_lines(text), f"{key}: {value}"
    key_lines = {line.partition(":")[0].strip().lower(): at for at, line in enumerate(lines, 1) if is_header(line)}
    if number := key_lines.get(key):
        _, comment = split_comment(lines[number - 1])
        return with_lines(text, {number: [f"{entry}  {comment}".rstrip()]})
    if above := key_lines.get("model") or key_lines.get("title"):
        return with_lines(text, {above: [lines[above - 1], entry]})
    if key_lines or not lines[0].strip():
        return with_lines(text, {1: [entry, lines[0]]})
    return with_lines(text, {1: [entry, "", lines[0]]})  # A new header gets a blank line below it.


def lines_with_moved_steps(listing: Listing, moved: Callable[[int, int], int]) -> NewLines:
    """The lines of the tests and `cohort-` keys, with the step numbers in them moved along with their steps.

    `moved` gives a step's new number, from its old one and the line that names it.
    """

    def keys_line(number: int) -> list[str]:
        code, comment = split_comment(listing.source[number - 1])
        return [keys_with_moved_steps(code, listing.model, lambda step: moved(step, number)) + comment]

    def values_line(number: int, spans: Sequence[Span], step_columns: Collection[int]) -> list[str]:
        """The line with the value in each span rewritten. Those whose indexes are in `step_columns` give a step."""
        line, changes = listing.source[number - 1], []
        for at, (start, end) in enumerate(spans):
            value = value_with_moved_steps(
                line[start:end], listing.model, lambda step: moved(step, number), is_step_number=at in step_columns
            )
            changes.append(((start, end), value))
        return [_with_spans(line, changes)]

    new_lines = {}
    for key, entry in listing.cohort.items():
        if key in STEP_KEYS:
            start = listing.source[entry.line - 1].find(entry.text)
            new_lines[entry.line] = values_line(entry.line, [(start, start + len(entry.text))], step_columns={0})
        else:
            new_lines[entry.line] = keys_line(entry.line)
    for test in listing.tests:
        new_lines |= {line.line: keys_line(line.line) for line in test.lines if line.keys}
        step_columns = columns_of_step_numbers(test, listing.model)
        rows = [row for row in test.table if row.cells]
        for row in rows[1:]:  # The first row names the columns.
            new_lines[row.line] = values_line(row.line, [cell.span for cell in row.cells], step_columns)
    return new_lines
