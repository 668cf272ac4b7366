"""Settling one layout for the whole file: which lines are steps, and where their numbers and keycodes stand."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rpn.importers.pasted import scanned
from rpn.importers.pasted.bracketed_keys import take_bracketed_keys
from rpn.importers.pasted.bullets import without_bullets
from rpn.importers.pasted.columns import down_columns, take_byte_column
from rpn.importers.pasted.numbering import (
    NumberedLine,
    choose_steps,
    counts_up,
    find_numbers,
    with_numbers_first,
    without_examples,
)
from rpn.importers.pasted.phrases import Phrase, is_name, read_phrase, split_step_name, starts_comment
from rpn.importers.pasted.words import (
    Line,
    StepRow,
    agree_on_some_model,
    cannot_be_a_number,
    split_keycodes,
    split_words,
)
from rpn.listing.draft import Name, Word, Words, texts
from rpn.listing.parser import Parsed
from rpn.listing.problems import Problems
from rpn.listing.sources import MOST_KEYS
from rpn.listing.vocabulary import squash


@dataclass
class Layout:
    numbered: bool
    rows: list[StepRow]  # the steps, in order
    prose: list[Line]  # all the other lines
    has_bullets: bool
    has_bytes: bool  # A column gives each step's byte in hex.


def settle(lines: Sequence[Line], parsed: Parsed, fenced: Collection[int], problems: Problems) -> Layout:
    """Find the file's layout, and read its lines by it. `fenced` has the lines within code fences.

    The lines that the grammar has read count towards the layout, and keep that reading if they agree with it.
    """
    unbulleted = without_bullets(lines, problems)
    steps = _numbered_steps(unbulleted, parsed)
    if steps:
        rows = [StepRow(each.line, each.words, each.digits) for each in steps]
        scanned.refuse_letters_in_numbers(rows, problems)
    else:
        rows = [StepRow(line, line.words) for line in unbulleted if line.number in fenced or not fenced]
    numbered, taken = bool(steps), {row.line.number for row in rows}
    if parsed.stated_layout == "numbered" and rows and not numbered:
        problems.error(rows[0].line.number, "the header says 'layout: numbered', but no line starts with a step number")
    _refuse_two_layouts(rows, numbered, problems)
    prose = [line for line in unbulleted if line.number not in taken]
    has_bytes = take_byte_column(rows, problems)
    layout = Layout(numbered, rows, prose, has_bullets=unbulleted != lines, has_bytes=has_bytes)
    _take_leading_keycodes(rows, numbered)
    # A slip in the author's own file is reported, where the same in scanned text would be mended.
    is_our_layout = numbered == parsed.is_numbered and not (prose or layout.has_bullets or layout.has_bytes)
    is_scanned = not (parsed.is_authors_own and is_our_layout)
    for row in rows:
        row.step_name, row.words = split_step_name(row.words)
        if is_scanned:
            scanned.mend_name(row, problems)
    take_bracketed_keys(rows)
    _take_names([row for row in rows if not row.names], numbered, problems)
    _keep_parsed_lines(rows, parsed)
    return layout


def _numbered_steps(lines: Sequence[Line], parsed: Parsed) -> list[NumberedLine]:
    """The steps in order, if the file numbers them."""
    if parsed.stated_layout == "unnumbered":
        return []
    found = find_numbers(scanned.with_digits_in_numbers(lines))
    is_settled = parsed.stated_layout == "numbered" and any(each.words for each in found)
    if not is_settled and not counts_up(found, lines):
        reordered = with_numbers_first(lines) if parsed.unread else lines
        if reordered == lines:
            return []
        found = find_numbers(reordered)
        if not counts_up(found, reordered):
            return []
    return without_examples(list(down_columns(choose_steps(found))), lines)


def _keep_parsed_lines(rows: Sequence[StepRow], parsed: Parsed) -> None:
    """Give each row the grammar's reading of its line, if both take the same words for its number and its keycodes."""
    by_line = {step.line: step for step in parsed.draft.steps}
    for row in rows:
        step = by_line.get(row.line.number)
        if step and _places(step.number, step.codes, step.names) == _places(row.number, row.codes, row.names):
            row.parsed, row.names, row.unreadable = step, step.names, False
            row.words = row.possible_codes = ()


def _places(number: Word | None, codes: Words, names: Sequence[Name]) -> list[int | None]:
    """Where a step's number, its keycodes and its first name start."""
    return [number.start if number else None, *(word.start for word in codes), names[0].span[0] if names else None]


def _refuse_two_layouts(rows: Sequence[StepRow], numbered: bool, problems: Problems) -> None:
    """Refuse a file of nothing but two-digit groups, one to a column, which can be read in more than one way."""
    for row in rows:
        groups, rest = split_keycodes(row.line.words)
        if rest or len(groups) != len(row.line.words) or len(groups) != (2 if numbered else 1):
            return
    groups = [word for row in rows for word in row.line.words]
    if groups and all(agree_on_some_model([word], []) for word in groups):
        start = ", ".join(" ".join(texts(row.words)) for row in rows[:3])
        readings = (
            f"step numbers, each with one keycode ({start})"
            if numbered
            else f"numbers, to be keyed digit by digit ({start})",
            f"keycodes alone ({', '.join(texts(groups[:4]))})",
        )
        problems.error(rows[0].line.number, f"two layouts fit: {readings[0]}, or {readings[1]}. Add the keys' names")


def _take_leading_keycodes(rows: Sequence[StepRow], numbered: bool) -> None:
    """Move the two-digit groups at the start of each row out of its words, if they are keycodes."""
    splits = [_split_leading(row.words) for row in rows]
    named = [(codes, rest) for codes, rest in splits if rest and squash(rest[0].text) != "end"]
    claims = [(codes, read_phrase(split_step_name(rest)[1], most=1).names) for codes, rest in named if codes]
    if named:
        are_codes = _are_keycodes(claims, len(named), numbered)
    elif numbered and len(rows) > 1:
        are_codes = True  # Read as numbers to key in, they would make a program with no operations.
    else:
        are_codes = any(codes and cannot_be_a_number(codes) for codes, _ in splits) or all(
            agree_on_some_model(codes, []) for codes, _ in splits if codes
        )
    for row, (codes, rest) in zip(rows, splits, strict=True):
        if codes and (are_codes or cannot_be_a_number(codes)):
            row.codes, row.words = codes, rest


def _split_leading(words: Words) -> tuple[Words, Words]:
    codes, rest = split_keycodes(words)
    if codes and rest and codes[-1].text == "10" and is_name("".join(texts([codes[-1], *rest[:2]]))):
        return codes[:-1], [codes[-1], *rest]  # The 10 starts the name `10 ^ x`.
    return codes, rest


def _are_keycodes(claims: Sequence[tuple[Words, list[Name]]], named_lines: int, numbered: bool) -> bool:
    """Whether two-digit groups in one position are keycodes, given the names that they stand beside.

    Each of the `claims` is one line's groups and names. `named_lines` counts the lines with names, groups or not.
    """
    if any(names and cannot_be_a_number(codes) for codes, names in claims):
        return True
    on_most_lines = len(claims) * 2 > named_lines
    agree = any(names and agree_on_some_model(codes, names) for codes, names in claims)
    return (on_most_lines or agree) if numbered else (on_most_lines and agree)


def _take_names(rows: Sequence[StepRow], numbered: bool, problems: Problems) -> None:
    """Move each row's names, and any keycodes after them, out of its words."""
    first_phrases = _with_bracketed_keycodes([read_phrase(row.words, most=1) for row in rows])
    trailing = [
        () if row.codes or not first.names else _trailing_keycodes(row, first.rest)
        for row, first in zip(rows, first_phrases, strict=True)
    ]
    claims = [(codes, first.names) for codes, first in zip(trailing, first_phrases, strict=True) if codes]
    are_codes = _are_keycodes(claims, len(rows), numbered)
    room = MOST_KEYS
    for row, first, codes in zip(rows, first_phrases, trailing, strict=True):
        if codes and are_codes:
            row.names, row.codes, row.words = first.names, codes, split_keycodes(first.rest)[1]
            if not first.rest:
                row.line = row.line._replace(comment=None)
        elif row.words:
            phrase = read_phrase(row.words, room + 1)
            row.names, row.words, row.unreadable = phrase.names, phrase.rest, not phrase.is_whole
            if len(phrase.names) == 1:
                row.possible_codes = codes
        if not row.unreadable:
            room -= _rough_step_count(row)
        if room < 0:
            only_error = problems.fresh()  # The other mistakes in such a text are not worth listing.
            only_error.error(
                row.line.number, f"too many steps: more than {MOST_KEYS:,}, where the largest memory holds 224"
            )
            only_error.raise_errors()


def _rough_step_count(row: StepRow) -> int:
    if not row.names:
        return len(row.codes) // 3  # No step has more than three keycodes.
    return sum(len(name.text) if name.number else 1 for name in row.names)


def _with_bracketed_keycodes(phrases: list[Phrase]) -> list[Phrase]:
    """Take the brackets off keycodes, as in `STO 0 (23 00)`, if any of them fit their name.

    If none do, the brackets hold something else, such as the target's step number in `GTO 1 [07]`.
    """
    inside = [_bracketed_keycodes(phrase.rest) if phrase.names else () for phrase in phrases]
    pairs = list(zip(inside, phrases, strict=True))
    if not any(codes and agree_on_some_model(codes, phrase.names) for codes, phrase in pairs):
        return phrases
    return [phrase._replace(rest=codes or phrase.rest) for codes, phrase in pairs]


def _bracketed_keycodes(words: Words) -> Words:
    """The keycodes in a comment such as `(23 00)`. Empty if the comment holds anything else."""
    if not (words and words[0].text[0] in "([" and words[-1].text[-1] in ")]"):
        return ()
    bare = [Word(text, word.start + word.text.index(text)) for word in words if (text := word.text.strip("()[]"))]
    codes, rest = split_keycodes(bare)
    return () if rest else codes


def _trailing_keycodes(row: StepRow, rest: Words) -> Words:
    """Keycodes after the name, or a comment made only of keycodes."""
    if not rest and (comment := row.line.comment):
        text = comment.text.lstrip("#;/")
        codes, after = split_keycodes(split_words(text[:40], comment.end - len(text)))
        return () if after or text[40:].strip() else codes
    codes, after = split_keycodes(rest)
    if not codes:
        return ()
    stand_apart = not after or starts_comment(after[0]) or after[0].start > codes[-1].end + 1
    return codes if stand_apart else ()
