"""Finding where each instruction on a line starts and ends. No model is known yet, so any model's name counts."""

import re
from typing import NamedTuple

from rpn.listing.reading.vocabulary import all_spellings, squash
from rpn.listing.reading.words import Word, Words, texts
from rpn.machine.model import SHIFTS

NUMBER = re.compile(r"[-−]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-−+]?[0-9]+)?")
STEP_NAME = re.compile(r"[^\W\d][\w-]*")
_PREFIX_APART = re.compile(r". [A-Za-z]{2}|[a-z][A-Z]{2}")  # `g RAD` and `gRAD` are not GRAD
_LONGEST_NAME = 6  # words
_TAKE_AN_OPERAND = ("fix", "sci", "eng")  # though they stand alone on the HP-67


class Name(NamedTuple):
    """An instruction or a number, as written."""

    text: str  # without its prefix
    prefix: str
    words: Words

    @property
    def span(self) -> tuple[int, int]:
        return self.words[0].start, self.words[-1].end

    @property
    def is_number(self) -> bool:
        return not self.prefix and bool(NUMBER.fullmatch(self.text))

    @property
    def written(self) -> str:
        return f"{self.prefix} {self.text}".lstrip()


class Phrase(NamedTuple):
    names: list[Name]
    rest: Words
    cut_short: bool = False  # more would have been read

    @property
    def whole(self) -> bool:
        """Nothing follows the instructions but a comment."""
        return bool(self.names) and (self.cut_short or not self.rest or starts_comment(self.rest[0]))


def starts_comment(word: Word) -> bool:
    return word.gap or word.text in ("|", ":") or (word.text[0] in "([" and word.text.lower() != "(i)")


def read_phrase(words: Words, most: int) -> Phrase:
    """Up to `most` instructions. A line that can be read as one name is read so."""
    names: list[Name] = []
    at = 0
    while at < len(words) and not (names and starts_comment(words[at])):
        if len(names) == most:
            return Phrase(names, words[at:], cut_short=True)
        ahead = words[at : at + _LONGEST_NAME + 1]
        found = _names_at(ahead)
        if not found:
            break
        name = found[-1]
        alone = not names and (len(name.words) == len(ahead) or starts_comment(ahead[len(name.words)]))
        if most > 1 and not alone:
            name = next(each for each in found if each is name or comes_apart(name, each))
        if name.text in ("e", "E") and names and names[-1].is_number and ahead[1:] and NUMBER.fullmatch(ahead[1].text):
            name = name._replace(text="EEX")
        names.append(name)
        at += len(name.words)
    return Phrase(names, words[at:])


def also_reads_as_several(name: Name) -> bool:
    """As `10 x` does."""
    return any(comes_apart(name, first) for first in _names_at(name.words)[:-1])


def comes_apart(name: Name, first: Name) -> bool:
    """Whether a name is also its first part followed by further instructions."""
    rest = texts(name.words[len(first.words) :])
    return squash(first.text) not in _TAKE_AN_OPERAND and all(word != "(i)" and _known(word) for word in rest)


def _known(text: str) -> bool:
    return squash(text) in all_spellings() or bool(NUMBER.fullmatch(text))


def _names_at(words: Words) -> list[Name]:
    """Each reading of the first few words, the shortest first."""
    found: list[Name] = []
    text = ""
    for length, word in enumerate(words[:_LONGEST_NAME], 1):
        if found and word.gap and word.text[0].isdigit():
            break
        text += f" {word.text}" if length > 1 and words[length - 2].end < word.start else word.text
        prefix, after = text[0].lower(), text[1:].lstrip()
        prefixed = prefix in SHIFTS and squash(after) in all_spellings()
        whole = squash(text) in all_spellings() or (length == 1 and NUMBER.fullmatch(text))
        if whole and not (prefixed and _PREFIX_APART.match(text)):
            name = Name(text, "", words[:length])
        elif prefixed:
            name = Name(after, prefix, words[:length])
        elif length == 2 and words[0].text.lower() == "gto" and STEP_NAME.fullmatch(word.text):
            name = Name(text, "", words[:length])
        else:
            continue
        # A finished instruction goes on across a gap only if that takes in the whole of the next cell.
        crosses = found and any(each.gap for each in name.words[len(found[-1].words) :])
        if not crosses or (
            (length == len(words) or starts_comment(words[length])) and not comes_apart(name, found[-1])
        ):
            found.append(name)
    return found


def split_step_name(words: Words) -> tuple[Word | None, Words]:
    """`loop:` from the start of a step."""
    if words[1:] and words[1].text == ":" and words[0].end == words[1].start and STEP_NAME.fullmatch(words[0].text):
        return words[0], words[2:]
    return None, words
