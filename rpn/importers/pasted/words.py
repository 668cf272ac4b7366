"""A pasted line as words, and the runs of words that are keycodes."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from rpn.listing.draft import Name, Word, Words

SEPARATORS = frozenset(':|{}",')
# `#` needs a blank before it, which leaves `x#y` free.
COMMENT_START = re.compile(r"(?<!\S)#|;|//")
_CELL = re.compile(r"\S+(?: \S+)*")  # a tab or two blanks end a cell
_WORD = re.compile(r'[(\[]*[^\s:|{}",(\[]+|[(\[]+|\S')
_KEYCODE = re.compile(r"[-−–]?[0-9]{2}(?:[-−–][0-9]{2})?")  # an HP-97's may have a dash
_DOTTED = re.compile(r"\.[0-9]")


class Line(NamedTuple):
    number: int
    words: Words
    comment: Word | None = None  # with its mark


@dataclass
class StepRow:
    """A line, or one column of it, while it is being read as a step."""

    line: Line
    words: Words  # those not yet accounted for; in the end, an unmarked comment or a mistake
    number: Word | None = None
    codes: Words = ()
    step_name: Word | None = None
    names: list[Name] = field(default_factory=list)
    possible_codes: Words = ()  # a comment such as `31`: it counts if the model has that keycode
    unreadable: bool = False


def read_line(text: str, number: int) -> Line:
    mark = COMMENT_START.search(text)
    cells = _CELL.finditer(text, 0, mark.start() if mark else len(text))
    words = [word for cell in cells for word in split_words(cell[0], cell.start())]
    return Line(number, words, Word(text[mark.start() :], mark.start()) if mark else None)


def split_words(cell: str, start: int) -> list[Word]:
    return [Word(found[0], start + found.start(), not found.start()) for found in _WORD.finditer(cell)]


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
