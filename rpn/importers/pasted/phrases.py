"""Finding where each instruction on a line starts and ends. No model is known yet, so any model's name counts."""

import re
from typing import NamedTuple

from rpn.listing.draft import Name, Word, Words, texts
from rpn.listing.vocabulary import STEP_NAME, every_model, spellings_of, squash
from rpn.machine.model import SHIFTS
from rpn.machine.number_keys import read_number

_PREFIX_APART = re.compile(r". [A-Za-z]{2}|[a-z][A-Z]{2}")  # `g RAD` and `gRAD` are not GRAD.
_LONGEST_NAME = 6  # words
_TAKE_AN_OPERAND = ("fix", "sci", "eng")  # `FIX 4` is one name, although FIX stands alone on the HP-67.


class Phrase(NamedTuple):
    """The instructions that some words start with, and the words after them."""

    names: list[Name]
    rest: Words
    cut_short: bool = False  # Reading stopped at the limit, and more may follow.

    @property
    def is_whole(self) -> bool:
        """Whether nothing but a comment follows the instructions."""
        return bool(self.names) and (self.cut_short or not self.rest or starts_comment(self.rest[0]))


def is_name(text: str) -> bool:
    """Whether any model has an instruction of this name."""
    return squash(text) in spellings_of(every_model())


def starts_comment(word: Word) -> bool:
    return word.gap or word.text in ("|", ":") or (word.text[0] in "([" and word.text.lower() != "(i)")


def read_phrase(words: Words, most: int) -> Phrase:
    """Read up to `most` instructions from the words. A line that can be read as one name is read so."""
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
            # Among other steps, `10 x` is a number and a step, so the shortest reading that leaves steps is taken.
            name = next(each for each in found if each is name or _comes_apart(name, each))
        if name.text in ("e", "E") and names and names[-1].number and len(ahead) > 1 and read_number(ahead[1].text):
            name = name._replace(text="EEX")  # Between two numbers, as in `1 e 3`, it is not the HP-67's label.
        names.append(name)
        at += len(name.words)
    return Phrase(names, words[at:])


def also_reads_as_several(name: Name) -> bool:
    """Whether the words of one name are also several steps, as `10 x` is."""
    return any(_comes_apart(name, first) for first in _names_at(name.words)[:-1])


def _comes_apart(name: Name, first: Name) -> bool:
    """Whether a name is also its first part followed by further instructions."""
    rest = texts(name.words[len(first.words) :])
    return squash(first.text) not in _TAKE_AN_OPERAND and all(word != "(i)" and _known(word) for word in rest)


def _known(text: str) -> bool:
    return is_name(text) or bool(read_number(text))


def _names_at(words: Words) -> list[Name]:
    """Each reading of the first few words, the shortest first."""
    found: list[Name] = []
    text = ""
    for length, word in enumerate(words[:_LONGEST_NAME], 1):
        if found and word.gap and word.text[0].isdigit():
            break
        follows_blank = length > 1 and words[length - 2].end < word.start
        text += f" {word.text}" if follows_blank else word.text
        prefix, after = text[0].lower(), text[1:].lstrip()
        prefixed = prefix in SHIFTS and is_name(after)
        is_known = is_name(text) or (length == 1 and read_number(text))
        if is_known and not (prefixed and _PREFIX_APART.match(text)):
            name = Name(text, "", words[:length])
        elif prefixed:
            name = Name(after, prefix, words[:length])
        elif length == 2 and words[0].text.lower() == "gto" and STEP_NAME.fullmatch(word.text):
            name = Name(text, "", words[:length])
        else:
            continue
        # A gap usually starts a comment. A name goes on across one only if it then takes in the whole of the next cell.
        crosses_gap = found and any(each.gap for each in name.words[len(found[-1].words) :])
        ends_cell = length == len(words) or starts_comment(words[length])
        if not crosses_gap or (ends_cell and not _comes_apart(name, found[-1])):
            found.append(name)
    return found


def split_step_name(words: Words) -> tuple[Word | None, Words]:
    """The step's own name, such as `loop:`, if the words start with one, and the words after it."""
    if (
        len(words) > 1
        and words[1].text == ":"
        and words[0].end == words[1].start
        and STEP_NAME.fullmatch(words[0].text)
    ):
        return words[0], words[2:]
    return None, words
