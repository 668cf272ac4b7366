"""A pasted line as words, and the runs of words that are keycodes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rpn.listing.draft import Name, StepLine, Word, Words
from rpn.listing.keycodes import own_keycodes, twin_keycodes
from rpn.listing.sources import split_comment
from rpn.listing.vocabulary import meanings, recognisable

SEPARATORS = frozenset(':|{}",')
MARKUP_SIGNS = "`*"
# This finds Markdown's code and bold.
_MARKUP = re.compile(r"(?<![\w`*])(`|\*\*)(?P<text>(?!\*\*)[^\s`][^`]{0,80}?)(?<!\s)\1(?![\w`*])")
_HIDDEN = "\0"  # It stands in for a sign of markup, so that the words keep their places.
_CELL = re.compile(r"\S+(?: \S+)*")  # A tab or two blanks end a cell.
_WORD = re.compile(r'[(\[]*[^\0\s:|{}",(\[]+|[(\[]+|[^\0\s]')
_KEYCODE = re.compile(r"[-−–]?[0-9]{2}(?:[-−–][0-9]{2})?")  # An HP-97's keycodes may have a dash.
_DOTTED = re.compile(r"\.[0-9]")  # the last keycode of an HP-29C's `STO .3`


class Line(NamedTuple):
    number: int
    words: Words
    comment: Word | None = None  # with its mark


@dataclass
class StepRow:
    """A line, or one column of it, while it is being read as a step."""

    line: Line
    words: Words  # those not yet accounted for; in the end, an unmarked comment or a mistake
    number: Word | None = None  # its step number
    codes: Words = ()  # its keycodes
    step_name: Word | None = None  # the `loop` of `loop:`
    names: list[Name] = field(default_factory=list)  # of its instructions
    possible_codes: Words = ()  # a comment such as `31`, which is checked as a keycode if the model has that one
    unreadable: bool = False
    parsed: StepLine | None = None  # the grammar's reading of the line, if the layout agrees with it


def read_line(text: str, number: int) -> Line:
    """A line as words, without any Markdown round them, and its marked comment."""
    code, comment = split_comment(text)
    code = _MARKUP.sub(lambda found: found["text"].center(len(found[0]), _HIDDEN), code)
    words = [word for cell in _CELL.finditer(code) for word in split_words(cell[0], cell.start())]
    return Line(number, words, Word(comment, len(code)) if comment else None)


def split_words(cell: str, start: int) -> list[Word]:
    """The words of a cell that starts at this column. The first has a gap before it."""
    return [Word(found[0], start + found.start(), gap=at == 0) for at, found in enumerate(_WORD.finditer(cell))]


def cells_of(words: Words) -> list[Words]:
    """The words in the groups that gaps and bars make, without the bars."""
    cells: list[list[Word]] = [[]]
    for word in words:
        if word.gap or word.text == "|":
            cells.append([])
        if word.text != "|":
            cells[-1].append(word)
    return [cell for cell in cells if cell]


def without_separators(words: Words) -> Words:
    """The words from the first that is no separator."""
    return words[next((at for at, word in enumerate(words) if word.text not in SEPARATORS), len(words)) :]


def split_keycodes(words: Words) -> tuple[Words, Words]:
    """The keycodes that these words start with, if any, and the words after them."""
    codes: list[Word] = []
    end = 0
    for at, word in enumerate(words):
        if _KEYCODE.fullmatch(word.text) or (codes and _DOTTED.fullmatch(word.text)):
            codes.append(word)
            end = at + 1
        elif word.text not in SEPARATORS or (codes and word.text != ","):
            break
    return codes, without_separators(words[end:]) if codes else words


def cannot_be_a_number(codes: Words) -> bool:
    """Whether these must be keycodes: nobody writes a number as `07` or as `23 00`."""
    return len(codes) > 1 or any(word.text.startswith("0") for word in codes)


def agree_on_some_model(codes: Words, names: Sequence[Name]) -> bool:
    """Whether these are the keycodes of the first name or, with no name, of any instruction."""
    for model in recognisable():
        tables = [own_keycodes(model)]
        # A printing model's keycodes count only where they could not just as well be a number.
        if cannot_be_a_number(codes) and (twin := twin_keycodes(model)):
            tables.append(twin)
        for table in tables:
            coded = table.find(codes)
            if coded and (not names or coded in meanings(names[0].text, model)):
                return True
    return False
