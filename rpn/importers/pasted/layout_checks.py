"""Reporting the lines of pasted text whose reading may not be what the writer meant."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import pairwise

from rpn.importers.pasted.bracketed_keys import is_bracketed_key
from rpn.importers.pasted.layout import Layout
from rpn.importers.pasted.numbering import holds_steps, split_step_number
from rpn.importers.pasted.phrases import Phrase, also_reads_as_several, read_phrase
from rpn.importers.pasted.words import MARKUP_SIGNS, Line, StepRow, cannot_be_a_number, without_separators
from rpn.listing.draft import Words
from rpn.listing.header import FIXED_KEYS
from rpn.listing.numbering import RENUMBER
from rpn.listing.problems import Problems
from rpn.listing.sections import has_arrow, refuse_arrow
from rpn.listing.vocabulary import squash
from rpn.text import quoted

# A short word with a digit, or letters that look like digits; but not `R1` or `HP-25`.
_MISTYPED_NUMBER = re.compile(r"(?![Rr]\.?[0-9]|HP)\S{0,3}[0-9]\S{0,3}|\W?[OolI]{1,3}\W?")
_IF_UNNUMBERED = "If the other lines start with numbers to key in, add 'layout: unnumbered'"
_EXAMPLE = re.compile(r"\b(example|e\.g|usage|try)", re.IGNORECASE)
_LONGEST_EXAMPLE = 3  # lines
_KEPT_AS_NOTE = "these keys have no step number, and are kept as a note"
_UNNUMBERED = "this instruction has no step number: give it one, or make it a comment with #"


def check_prose(layout: Layout, problems: Problems, *, is_authors_own: bool) -> None:
    """Report lines that are kept as notes, but may be meant as steps, tests or header keys."""
    rows = layout.rows
    first, last = min(row.line.number for row in rows), max(row.line.number for row in rows)
    prose = {line.number: problems.lines[line.number - 1] for line in layout.prose}
    first_number = split_step_number(rows[0].line)
    advice = f". {RENUMBER}" if is_authors_own else ""
    if first_number and not first_number.is_styled:  # The numbers could be ones to key in, and then no line needs one.
        advice = f". {_IF_UNNUMBERED}"
    # Keys that a sentence or a heading separates from the steps belong to an example or to instructions.
    sentences = [line.number for line in layout.prose if _is_sentence(line)]
    above = max((number for number in sentences if number < first), default=0)
    below = min((number for number in sentences if number > last), default=len(problems.lines))
    for line in layout.prose:
        text = prose[line.number]
        if has_arrow(text):
            refuse_arrow(line.number, problems)
        elif key := _near_header_key(text):
            problems.warn(line.number, f"this is kept as a note; for the header, write '{key}:'")
        elif not layout.numbered:
            if read_phrase(line.words, most=3).is_whole:
                problems.warn(line.number, "these keys are outside the code fence, and are kept as a note")
        elif (line.number < first and _is_step_zero(text)) or _is_decoration(line, prose):
            continue
        elif above <= line.number <= below:
            _check_unnumbered_line(line, first, last, advice, problems)
        elif _is_only_keys(line):
            problems.warn(line.number, _KEPT_AS_NOTE)
    if layout.numbered:
        _check_last_steps(rows, sentences, problems)


def _is_sentence(line: Line) -> bool:
    words = without_separators(line.words)
    return bool(words) and words[0].text.isalpha() and not read_phrase(words, most=1).names


def _is_only_keys(line: Line) -> bool:
    phrase = read_phrase(line.words, most=3)
    return phrase.is_whole and not phrase.rest


def _check_last_steps(rows: Sequence[StepRow], sentences: Sequence[int], problems: Problems) -> None:
    """Warn of a last few steps below an example's heading, whose keys may only happen to carry on the count."""
    for above, row in list(pairwise(rows))[-_LONGEST_EXAMPLE:]:
        between = (problems.lines[number - 1] for number in sentences if above.line.number < number < row.line.number)
        if row.number and not (row.codes or row.number.text.startswith("0")) and any(map(_EXAMPLE.search, between)):
            problems.warn(row.line.number, f"this is read as step {row.number.text}: make an example a comment with #")


def _is_step_zero(text: str) -> bool:
    """Whether this is the top of memory, which some listings print above step 01."""
    return text.lstrip().startswith("00")


def _near_header_key(text: str) -> str:
    """The header key that a line in lower case, such as `angle mode: RAD`, nearly starts with; or else empty."""
    found = re.match(r"([a-z][a-z _-]{3,15}):", text)
    if not found or found[1] in FIXED_KEYS:
        return ""
    return next(iter(get_close_matches(found[1], FIXED_KEYS, n=1, cutoff=0.8)), "")


def _is_decoration(line: Line, prose: dict[int, str]) -> bool:
    """Whether a line only looks like a step: a heading such as `**LBL A**`, or the stars at the edge of a box."""
    text = prose[line.number]
    if line.words and not line.words[0].text[0].isdigit() and text[: line.words[0].start].endswith(tuple(MARKUP_SIGNS)):
        return True
    adjoining = (prose.get(line.number + offset, "").lstrip() for offset in (-1, 1))
    return not text.strip("* \t") and any(other.startswith("*") for other in adjoining)


def _check_unnumbered_line(line: Line, first: int, last: int, advice: str, problems: Problems) -> None:
    """Check a line with no step number, in a file whose numbered steps run from line `first` to line `last`."""
    phrase = read_phrase(line.words, most=3)
    is_heading = bool(phrase.rest) and phrase.rest[0].text == ":"  # such as `*LBL B:`
    if is_heading and not line.words[0].text[0].isdigit():
        return
    if not first < line.number < last:
        _check_outside(line, phrase, advice, problems, follows_last_step=line.number == last + 1)
    elif phrase.is_whole and not is_heading:
        problems.error(line.number, _UNNUMBERED + advice)


def _check_outside(line: Line, phrase: Phrase, advice: str, problems: Problems, *, follows_last_step: bool) -> None:
    """Check a line above or below all the steps, where no gap in their numbers would show that a step is lost."""
    words = without_separators(line.words)
    has_number = bool(words and _MISTYPED_NUMBER.fullmatch(words[0].text))
    looks_like_step = has_number and holds_steps(without_separators(words[1:]))
    is_one_key = phrase.is_whole and len(phrase.names) == 1 and not phrase.names[0].number
    if is_one_key and not phrase.rest:
        problems.error(line.number, _UNNUMBERED + advice)
    elif looks_like_step and follows_last_step:
        message = "this step's number is mistyped or out of order: mend it, or make the line a comment with #"
        problems.error(line.number, message, words[0].start, words[0].end)
    elif phrase.is_whole and (not phrase.rest or (is_one_key and follows_last_step)):
        problems.warn(line.number, _KEPT_AS_NOTE)
    elif looks_like_step or (has_number and follows_last_step):
        problems.warn(line.number, "this is kept as a note; if it is a step, its number is mistyped or out of order")


def check_rows(rows: Sequence[StepRow], numbered: bool, problems: Problems) -> None:
    """Report steps that are empty, or that have a second reading."""
    for row in rows:
        if not (row.names or row.codes or row.unreadable):
            problems.error(row.line.number, "this step is empty: fill it in, or take it out and renumber")
        if row.names and row.line.comment and not row.words:
            spelled = squash(row.names[-1].text + row.line.comment.text).removesuffix("?")
            if spelled in ("x#y", "x#0") and row.names[-1].text in "xX":
                problems.error(row.line.number, f"this could be × with a comment, or a test: write × or {spelled}")
        if not (numbered or row.codes or row.unreadable or row.parsed):
            _check_plain_row(row, problems)
    if not numbered:
        _check_for_numbers_as_keycodes(rows, problems)
        if sum(bool(row.codes) for row in rows) * 2 > len(rows):
            for row in (row for row in rows if len(row.names) > 2 and not row.codes):
                problems.warn(row.line.number, "this line is read as several steps with no keycodes, unlike the others")
    elif rows:
        if len(rows) > 2 and [row for row in rows if len(row.names) > 1] == [rows[-1]]:
            # On any other line, the next step number would show a mistake.
            problems.warn(rows[-1].line.number, "this line is read as several steps, unlike those above it")
        _check_for_a_lost_column(rows, problems)


def _check_plain_row(row: StepRow, problems: Problems) -> None:
    line = row.line.number
    if len(row.names) == 1 and not row.names[0].is_keystrokes and also_reads_as_several(row.names[0]):
        problems.warn(line, f"{quoted(row.names[0].text)} is read as one step: if it is more, give each a line")
    if _are_keys(row.words):
        problems.warn(line, "these keys are read as a comment: put one blank between steps", row.words[0].start)
    elif row.words and all(is_bracketed_key(word) and not word.text[1:-1].isalnum() for word in row.words[:8]):
        problems.warn(line, "these keys are read as a comment: take their brackets off", row.words[0].start)


def _check_for_numbers_as_keycodes(rows: Sequence[StepRow], problems: Problems) -> None:
    """Warn where every keycode could also be a number to key in, as in `51 +`."""
    coded = [row for row in rows if row.names and (row.codes or row.possible_codes)]
    if coded and coded[0].codes and not any(cannot_be_a_number(row.codes or row.possible_codes) for row in coded):
        code, name = coded[0].codes[0], coded[0].names[0].written
        message = f"{code.text} is read as the keycode of {name}: if it is a number, give it a line of its own"
        problems.warn(coded[0].line.number, message, *code.span)


def _check_for_a_lost_column(rows: Sequence[StepRow], problems: Problems) -> None:
    """Warn of a comment that holds the number after the last step's, and then a step."""
    last = rows[-1].number
    assert last
    following = f"{int(last.text) + 1:0{len(last.text)}}"
    for row in rows[:3]:  # A second column would start near the top.
        for at, word in enumerate(row.words[:20]):
            if word.text.strip(".-") == following and holds_steps(without_separators(row.words[at + 1 :])):
                message = f"this is read as a comment: if it is step {following}, give each step a line"
                problems.warn(row.line.number, message, word.start)
                return


def _are_keys(words: Words) -> bool:
    """Whether an unmarked comment, or what follows its brackets, is nothing but instructions."""
    has_brackets = bool(words) and words[0].text[0] in "(["
    if has_brackets:
        after_brackets = next((at + 1 for at, word in enumerate(words) if word.text[-1] in ")]"), len(words))
        words = words[after_brackets:]
    phrase = read_phrase([word._replace(gap=False) for word in words[:20] if word.text != "|"], most=8)
    return phrase.is_whole and (phrase.cut_short or not phrase.rest or has_brackets)
