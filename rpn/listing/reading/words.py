"""A program line as words, and the runs of words that are keycodes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lark import Token

from rpn.listing.reading import grammar

SEPARATORS = frozenset(':|{}",')
_WORD = re.compile(r'[(\[]*[^\s:|{}",(\[]+|[(\[]+|\S')
_KEYCODE = re.compile(r"-?[0-9]{2}(?:-[0-9]{2})?")  # an HP-97's may have a dash
_DOTTED = re.compile(r"\.[0-9]")


class Word(NamedTuple):
    text: str
    start: int
    gap: bool = False  # a tab or two blanks come before it

    @property
    def end(self) -> int:
        return self.start + len(self.text)


Words = Sequence[Word]


class Line(NamedTuple):
    number: int
    words: Words
    comment: Word | None = None  # with its mark


def read_line(text: str, number: int) -> Line:
    words: list[Word] = []
    comment = None
    for token in grammar.parse(text, "program_line").children:
        assert isinstance(token, Token)
        start = token.start_pos or 0
        if token.type == "COMMENT":
            comment = Word(str(token), start)
        else:
            words += split_words(token, start)
    return Line(number, words, comment)


def split_words(cell: str, start: int) -> list[Word]:
    return [Word(found[0], start + found.start(), not found.start()) for found in _WORD.finditer(cell)]


def without_separators(words: Words) -> Words:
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


def texts(words: Words) -> tuple[str, ...]:
    return tuple(word.text for word in words)


def cannot_be_a_number(codes: Words) -> bool:
    """Nobody writes a number as `07` or as `23 00`."""
    return len(codes) > 1 or codes[0].text.startswith("0")
