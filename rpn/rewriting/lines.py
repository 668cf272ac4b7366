"""Replacing some lines of a text, while every other line keeps its characters and its line end."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from rpn.listing.editing import STEP_KEYS, jump_pattern, keys_with_moved_steps, moved_digits
from rpn.listing.header import is_header
from rpn.listing.sources import LINE_END, line_end_of, split_comment, split_lines
from rpn.listing.structure import Listing, ListingTest, Span
from rpn.listing.tables import PLACEHOLDER

NewLines = dict[int, list[str]]  # what takes the place of each line that changes, by its number from 1

BYTE_ORDER_MARK = "\ufeff"


def with_lines(text: str, new_lines: Mapping[int, Sequence[str]]) -> str:
    """The text with some of its lines replaced, each by any number of others."""
    mark, usual_end = (BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""), line_end_of(text)
    parts = [*LINE_END.split(text.removeprefix(mark)), ""]  # each line, and then its line end
    pieces = [mark]
    for number, (seen, line, end) in enumerate(zip(split_lines(text), parts[::2], parts[1::2], strict=True), 1):
        lines = [line if each == seen else each for each in new_lines.get(number, [seen])]
        if lines:
            pieces += [(end or usual_end).join(lines), end]
    return "".join(pieces)


def in_style_of(text: str, new_text: str) -> str:
    """A new text with the line ends and any byte-order mark of the text that it replaces."""
    return (BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else "") + new_text.replace("\n", line_end_of(text))


def with_spans(line: str, replacements: Iterable[tuple[Span, str]]) -> str:
    """The line with new text in some of its spans."""
    for (start, end), text in sorted(replacements, reverse=True):
        line = line[:start] + text + line[end:]
    return line


def with_header_key(text: str, key: str, value: str) -> str:
    """The text with this header key set: on the line that has it, or else below the title and the model."""
    lines, entry = split_lines(text), f"{key}: {value}"
    keys = {line.partition(":")[0].strip().lower(): at for at, line in enumerate(lines, 1) if is_header(line)}
    if key in keys:
        comment = split_comment(lines[keys[key] - 1])[1]
        return with_lines(text, {keys[key]: [f"{entry}  {comment}".rstrip()]})
    if above := keys.get("model") or keys.get("title"):
        return with_lines(text, {above: [lines[above - 1], entry]})
    return with_lines(text, {1: [entry, lines[0]] if keys or not lines[0].strip() else [entry, "", lines[0]]})


def lines_with_moved_steps(listing: Listing, moved: Callable[[int, int], int]) -> NewLines:
    """The lines of the tests and `cohort-` keys, with the step numbers in them moved along with their steps.

    `moved` gives a step's new number, from its old one and the line that names it.
    """

    def keys_line(number: int) -> list[str]:
        code, comment = split_comment(listing.source[number - 1])
        return [keys_with_moved_steps(code, listing.model, lambda step: moved(step, number)) + comment]

    def numbers_line(number: int, spans: Iterable[Span]) -> list[str]:
        line = listing.source[number - 1]
        numbers = [span for span in spans if re.fullmatch("[0-9]{1,3}", line[slice(*span)])]
        return [
            with_spans(line, [(at, moved_digits(line[slice(*at)], lambda step: moved(step, number))) for at in numbers])
        ]

    new_lines = {}
    for key, entry in listing.cohort.items():
        if key in STEP_KEYS:
            start = listing.source[entry.line - 1].find(entry.text)
            new_lines[entry.line] = numbers_line(entry.line, [(start, start + len(entry.text))])
        else:
            new_lines[entry.line] = keys_line(entry.line)
    for test in listing.tests:
        new_lines |= {line.line: keys_line(line.line) for line in test.lines if line.keys}
        columns = _columns_of_step_numbers(test, listing)
        for row in (row for row in test.table if row.cells):
            is_keys = re.search(jump_pattern(listing.model), " ".join(cell.text for cell in row.cells))
            new_lines[row.line] = (
                keys_line(row.line) if is_keys else numbers_line(row.line, [row.cells[at].span for at in columns])
            )
    return new_lines


def _columns_of_step_numbers(test: ListingTest, listing: Listing) -> list[int]:
    """The columns of a test's table that its keys use as in `GTO {start}`."""
    pattern = jump_pattern(listing.model) + PLACEHOLDER.pattern
    names = {jump[2] for line in test.lines for jump in re.finditer(pattern, line.keys)}
    heading = next((row.cells for row in test.table if row.cells), ())
    return [at for at, cell in enumerate(heading) if cell.text in names]
