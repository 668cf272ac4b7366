"""Where the rules give a reading that the writer may not have meant, saying so."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rpn.listing.problems import Problems, quoted
from rpn.listing.reading.layout import Layout, Row
from rpn.listing.reading.numbering import holds_steps
from rpn.listing.reading.phrases import Phrase, also_reads_as_several, read_phrase
from rpn.listing.reading.vocabulary import squash, vocabulary
from rpn.listing.reading.words import Line, Words, without_separators
from rpn.listing.structure import Step
from rpn.machine import Model

# A short word with a digit, or letters that look like digits; but not `R1` or `HP-25`.
_MISTYPED_NUMBER = re.compile(r"(?![Rr]\.?[0-9]|HP)\S{0,3}[0-9]\S{0,3}|\W?[OolI]{1,3}\W?")
_UNNUMBERED = "this instruction has no step number: give it one, or make it a comment with #"


def check_prose(line: Line, first: int, last: int, problems: Problems) -> None:
    """A line with no step number, in a file whose numbered steps run from line `first` to line `last`."""
    phrase = read_phrase(line.words, 3)
    heading = bool(phrase.rest) and phrase.rest[0].text == ":"  # such as `*LBL B:`
    if heading and not line.words[0].text[0].isdigit():
        return
    if not first < line.number < last:
        _check_outside(line, phrase, line.number == last + 1, problems)
    elif phrase.whole and not heading:
        problems.error(line.number, _UNNUMBERED)


def _check_outside(line: Line, phrase: Phrase, next_in_turn: bool, problems: Problems) -> None:
    """Among the steps, a gap in their numbers gives a lost step away. After the last, nothing else would."""
    words = without_separators(line.words)
    numbered = bool(words and _MISTYPED_NUMBER.fullmatch(words[0].text))
    a_step = numbered and holds_steps(without_separators(words[1:]))
    one_key = phrase.whole and len(phrase.names) == 1 and not phrase.names[0].is_number
    if one_key and not phrase.rest:
        problems.error(line.number, _UNNUMBERED)
    elif a_step and next_in_turn:
        message = "this step's number is mistyped or out of order: mend it, or make the line a comment with #"
        problems.error(line.number, message, words[0].start, words[0].end)
    elif phrase.whole and (not phrase.rest or (one_key and next_in_turn)):
        problems.warn(line.number, "these keys have no step number, and are kept as a note")
    elif a_step or (numbered and next_in_turn):
        problems.warn(line.number, "this is kept as a note; if it is a step, its number is mistyped or out of order")


def check_rows(layout: Layout, problems: Problems) -> None:
    for row in layout.rows:
        line = row.line.number
        if not (row.names or row.codes or row.unreadable):
            problems.error(line, "this step is empty: fill it in, or take it out and renumber")
        if row.names and row.line.comment and not row.words:
            spelled = squash(row.names[-1].text + row.line.comment.text).removesuffix("?")
            if spelled in ("x#y", "x#0") and row.names[-1].text in "xX":
                problems.error(line, f"this could be × with a comment, or a test: write × or {spelled}")
        if layout.numbered or row.codes or row.unreadable:
            continue
        if len(row.names) == 1 and also_reads_as_several(row.names[0]):
            problems.warn(line, f"{quoted(row.names[0].text)} is read as one step: if it is more, give each a line")
        if _are_keys(row.words):
            problems.warn(line, "these keys are read as a comment: put one blank between steps", row.words[0].start)
    if layout.numbered and len(layout.rows) > 2 and [row for row in layout.rows if row.names[1:]] == layout.rows[-1:]:
        # On any other line, the next step number would show a mistake.
        problems.warn(layout.rows[-1].line.number, "this line is read as several steps, unlike those above it")
    if layout.numbered and layout.rows:
        _check_for_a_lost_column(layout.rows, problems)
    names = [(row, name) for row in layout.rows for name in row.names]
    for (_, first), (row, second) in pairwise(names):
        if first.is_number and second.is_number and len(first.text + second.text) > 2:
            message = f"{quoted(first.text)} and {quoted(second.text)} run together as one number: is ENTER missing?"
            problems.warn(row.line.number, message, *second.span)


def _check_for_a_lost_column(rows: Sequence[Row], problems: Problems) -> None:
    """A comment that holds the number after the last step's, and then a step."""
    last = rows[-1].number
    assert last
    following = f"{int(last.text) + 1:0{len(last.text)}}"
    for row in rows[:3]:  # a column starts at the top
        for at, word in enumerate(row.words[:20]):
            if word.text.strip(".-") == following and holds_steps(without_separators(row.words[at + 1 :])):
                message = f"this is read as a comment: if it is step {following}, give each step a line"
                problems.warn(row.line.number, message, word.start)
                return


def _are_keys(words: Words) -> bool:
    """Whether an unmarked comment, or what follows its brackets, is nothing but instructions."""
    if words and words[0].text[0] in "([":
        words = words[next((at + 1 for at, word in enumerate(words) if word.text[-1] in ")]"), len(words)) :]
    phrase = read_phrase([word._replace(gap=False) for word in words[:20] if word.text != "|"], 8)
    return phrase.whole and (phrase.cut_short or not phrase.rest)


def check_case(rows: Sequence[Row], model: Model, problems: Problems) -> None:
    """A file in lower case throughout has lost the difference between LBL A and LBL a."""
    names = [(row, name) for row in rows for name in row.names]
    if any(name.text != name.text.lower() for _, name in names):
        return
    known = vocabulary(model)
    for row, name in names:
        spelled = squash(name.text)
        lower, upper = known.get(spelled), known.get(spelled[:-1] + spelled[-1].upper())
        if lower and upper and lower != upper:
            message = f"the whole program is in lower case, and {quoted(name.text)} is read as {lower[0].text}"
            problems.warn(row.line.number, f"{message}, not {upper[0].text}", *name.span)
            return


def check_numbers(
    rows: Sequence[Row], by_row: Sequence[Sequence[Step]], end: Row | None, model: Model, problems: Problems
) -> None:
    """Each step number against the one before it. That of an END shows whether the last step is lost."""
    jumps = (step.instruction for steps in by_row for step in steps if not step.target)
    farthest = max((int(each.operand) for each in jumps if each.function == "GTO nn"), default=0)
    expected, by_lines, before = 1, 0, None
    for row, steps in zip(rows, by_row, strict=True):
        assert row.number
        value, place = int(row.number.text), (row.number.start, row.number.end)
        if value == by_lines != expected:
            cause = "the number before this takes several steps" if before else "a calculator's steps count from 1"
            message = f"{cause}, so this is step {model.step_number(steps[0].number)}"
            if farthest >= max(value, 1):
                problems.error(row.line.number, f"{message}, and it is not clear where the jumps go: renumber", *place)
            else:
                problems.warn(row.line.number, message, *place)
        elif value not in (expected, steps[0].number) and not (before and before.unreadable and value > expected):
            cause = ", since the step before this is read as several" if before and before.names[1:] else ""
            problems.error(row.line.number, _out_of_order(value, expected, model) + cause * (value < expected), *place)
        one_number = len(row.names) == 1 and row.names[0].is_number
        expected, by_lines, before = value + len(steps), value + 1 if one_number else -1, row
    if end and end.number and before and not before.unreadable and (value := int(end.number.text)) > expected:
        problems.error(end.line.number, _out_of_order(value, expected, model), end.number.start, end.number.end)


def _out_of_order(value: int, expected: int, model: Model) -> str:
    number = model.step_number
    if value < expected:
        return f"step {number(value)} is repeated or out of order: step {number(expected)} comes next"
    if value == expected + 1:
        return f"step {number(expected)} is missing before step {number(value)}"
    return f"steps {number(expected)} to {number(value - 1)} are missing before step {number(value)}"
