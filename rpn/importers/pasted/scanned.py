"""Characters that a scanner or a typist has taken for others that look alike, such as O for 0."""

import re
from collections.abc import Sequence

from rpn.importers.pasted.numbering import split_step_number, without_sign
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import Line, StepRow, split_keycodes, without_separators
from rpn.listing.draft import Word
from rpn.listing.hints import as_if_scanned
from rpn.listing.problems import Problems
from rpn.text import quoted

_NUMBER_WITH_LETTER = re.compile(r"\W?((?=\w*[0-9])(?=\w*[OolI])[0-9OolI]{2,3}|OO?[lI])(?!\w)")
_AS_DIGITS = str.maketrans("OolI", "0011")
_LONGEST_NAME = 4  # words


def with_digits_in_numbers(lines: Sequence[Line]) -> list[Line]:
    """The lines, with a step number such as `O3` changed to `03`.

    This keeps the line among the steps, so that `refuse_letters_in_numbers` can report it and not a missing step.
    """
    mended = []
    for line in lines:
        words = without_separators(line.words)
        if words and (found := _NUMBER_WITH_LETTER.match(words[0].text)):
            rest = words[0].text[found.end() :]  # perhaps a dot or a dash, and then the name
            first = words[0]._replace(text=found[0].translate(_AS_DIGITS) + rest)
            with_digits = line._replace(words=[first, *words[1:]])
            numbered = split_step_number(with_digits)
            if numbered and (numbered.is_readable or without_sign(numbered, rest[:1]).is_readable):
                line = with_digits
        mended.append(line)
    return mended


def refuse_letters_in_numbers(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report each step number that `with_digits_in_numbers` has changed."""
    for row in rows:
        if row.number and (written := _as_written(row, row.number, problems)) != row.number.text:
            message = f"the step number {quoted(written)} has a letter for a digit: write {row.number.text}"
            problems.error(row.line.number, message, *row.number.span)


def mend_name(row: StepRow, problems: Problems) -> None:
    """Mend a row's name if one look-alike spoils it, with a warning.

    `ST0` can only be STO. Other changes, such as `In` to ln, are made only where keycodes are there to check them.
    """
    if read_phrase(row.words, most=1).names:
        return
    for position, word in enumerate(row.words[:_LONGEST_NAME]):
        for guess in as_if_scanned(word.text):
            words = [*row.words[:position], word._replace(text=guess), *row.words[position + 1 :]]
            names, rest, _ = read_phrase(words, most=1)
            if not names or names[0].number or len(names[0].words) <= position:
                continue
            is_zero_for_o = "O" in guess and guess.replace("O", "0") == word.text
            if is_zero_for_o or row.codes or split_keycodes(rest)[0]:
                problems.warn(row.line.number, f"{quoted(word.text)} is read as {guess}", *word.span)
                row.words = words
                return


def _as_written(row: StepRow, word: Word, problems: Problems) -> str:
    return problems.lines[row.line.number - 1][word.start : word.end]
