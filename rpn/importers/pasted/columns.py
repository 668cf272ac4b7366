"""Pages with more columns than usual: several columns of steps side by side, or a column of each step's byte in hex."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rpn.importers.memory import step_bytes
from rpn.importers.pasted.numbering import NumberedLine, split_step_number, without_sign
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import StepRow, agree_on_some_model, split_keycodes, without_separators
from rpn.listing.draft import Words
from rpn.listing.problems import Problems
from rpn.listing.vocabulary import meanings, recognisable
from rpn.machine import Model

_BYTE = re.compile(r"(?:0x|\$)?([0-9a-f]{2})h?", re.IGNORECASE)
_LONGEST_STEP = 12  # words, with keycodes and separators


def down_columns(steps: Sequence[NumberedLine]) -> Iterator[NumberedLine]:
    """The steps in order: each column from top to bottom, and then the column to its right."""
    start = 0
    for end in range(1, len(steps) + 1):
        if end == len(steps) or steps[end].value != steps[end - 1].value + 1:
            yield from _down(steps[start:end])
            start = end


def _down(column: Sequence[NumberedLine]) -> Iterator[NumberedLine]:
    """The steps of one block of lines, whose first numbers count up with no break."""
    has_columns = False
    while column:
        pairs = [_split_at(each, each.value + len(column)) for each in column]
        beside = [right for _, right in pairs if right]
        top_left, top_right = pairs[0]
        if not top_right or sum(right.is_readable for right in beside) * 2 <= len(beside):
            break
        if len(beside) <= 1 and _may_be_no_column(top_left, top_right, has_columns=has_columns):
            break
        yield from (left for left, _ in pairs)
        column, has_columns = beside, True
    yield from column


def _may_be_no_column(left: NumberedLine, right: NumberedLine, *, has_columns: bool) -> bool:
    """Whether a second number, on one line alone, may be the step's keycodes or a number to calculate with."""
    codes, names = split_keycodes(right.line.words)[0], read_phrase(left.words, most=1).names
    if names and agree_on_some_model(codes, names):
        return not has_columns
    return not (has_columns or right.is_styled or _is_set_apart(left.words, right.line.words))


def _split_at(each: NumberedLine, value: int) -> tuple[NumberedLine, NumberedLine | None]:
    """A line's first column, and what stands beside it if that starts with this step number."""
    # The number could also be an operand or a keycode, so we prefer a place that leaves a readable step on each side.
    # That works even if copying from a PDF or a web page has closed up the gap between the columns.
    splits = _splits(each, value, _LONGEST_STEP)
    sound = [(left, right) for left, right in splits if _is_sound(left, alone=True) and _is_sound(right.words)]
    anywhere = _splits(each, value, len(each.words))
    apart = ((left, right) for left, right in anywhere if _is_set_apart(left, right.line.words))
    left, right = sound[-1] if sound else next(apart, (each.words, None))
    return (replace(each, line=each.line._replace(comment=None), words=left), right) if right else (each, None)


def _splits(each: NumberedLine, value: int, reach: int) -> Iterator[tuple[Words, NumberedLine]]:
    """Each place within the first words where this step number stands, padded as the line's own is."""
    words, digits = each.words, f"{value:0{len(each.digits.text)}}"
    first = len(split_keycodes(words)[0]) + 1 if each.value else 0  # Step 00 has no name.
    for at in range(first, min(reach, len(words) - 1)):
        if digits not in words[at].text:
            continue
        right = split_step_number(each.line._replace(words=words[at:]))
        if right and right.digits.text == digits:
            right = without_sign(right, each.mark)
            if split_keycodes(right.words)[1]:  # With no name after it, the number is the left step's keycode.
                yield words[:at], right


def _is_set_apart(left: Words, right: Words) -> bool:
    return right[0].gap or bool(left and left[-1].text == "|")


def _is_sound(words: Words, *, alone: bool = False) -> bool:
    """Whether they start with a name that fits its keycodes, or are empty. If `alone`, nothing else may follow."""
    codes, rest = split_keycodes(words)
    names, rest, _ = read_phrase(rest, most=1)
    if alone:
        if not codes:  # They may come after the name.
            codes, rest = split_keycodes(rest)
        if without_separators(rest):
            return False
    return not words or (bool(names) and (not codes or agree_on_some_model(codes, names)))


def take_byte_column(rows: Sequence[StepRow], problems: Problems) -> bool:
    """If the rows start with their steps' bytes, take those off, and return True. A wrong byte is reported."""
    with_bytes = [row for row in rows if len(row.words) > 1 and _BYTE.fullmatch(row.words[0].text)]
    if len(with_bytes) * 2 <= len(rows) or all(row.words[0].text.isdigit() for row in with_bytes):
        return False
    misfits_by_model = ([row for row in with_bytes if not _byte_fits(row, model)] for model in recognisable())
    misfits = min(misfits_by_model, key=len)
    if len(misfits) * 2 >= len(with_bytes):
        return False
    for row in misfits:
        problems.error(row.line.number, "this byte, in hex, is not that of the name beside it", *row.words[0].span)
    for row in with_bytes:
        row.words = without_separators(row.words[1:])
    return True


def _byte_fits(row: StepRow, model: Model) -> bool:
    byte = _BYTE.fullmatch(row.words[0].text)
    rest = without_separators(row.words[1:])
    names = read_phrase(split_keycodes(rest)[1], most=1).names
    return bool(byte and names and step_bytes(model).get(int(byte[1], 16)) in meanings(names[0].text, model))
