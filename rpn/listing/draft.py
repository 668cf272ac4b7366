"""A listing as it is written, before its names are looked up on a calculator.

The grammar reads a program's lines into a draft, and the importer reads any that the grammar cannot.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rpn.listing.problems import Problems
from rpn.listing.structure import Field
from rpn.machine.number_keys import WrittenNumber, read_number


class Word(NamedTuple):
    text: str
    start: int  # within its line
    gap: bool = False  # A tab or two blanks come before it.

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end


Words = Sequence[Word]


def texts(words: Words) -> tuple[str, ...]:
    return tuple(word.text for word in words)


class Name(NamedTuple):
    """An instruction's name or a number, as written. A name that the author gives to a step is a `StepName`."""

    text: str  # without its prefix
    prefix: str
    words: Words
    is_keystrokes: bool = False  # The text is keys to press in PRGM mode, such as `f SST B`.

    @property
    def span(self) -> tuple[int, int]:
        return self.words[0].start, self.words[-1].end

    @property
    def number(self) -> WrittenNumber | None:
        return None if self.prefix or self.is_keystrokes else read_number(self.text)

    @property
    def written(self) -> str:
        return f"{self.prefix} {self.text}".lstrip()


@dataclass
class StepLine:
    """A line that holds steps, or one column of such a line."""

    line: int
    names: list[Name]  # of its instructions
    number: Word | None = None  # its step number
    codes: Words = ()  # its keycodes
    comment: str = ""
    possible_codes: Words = ()  # a comment such as `31`, which is checked as a keycode if the model has that one
    unknown: Words = ()  # words that are no key of any model


class StepName(NamedTuple):
    """A name that the author gives to a step, such as `again:`, and the step that it stands before."""

    word: Word
    line: int
    position: int  # in the draft's `steps`, or just past their end if no step follows
    comment: str = ""
    stands_alone: bool = False  # It has a line to itself, so it may be a heading such as `Registers:`.


class PlaceOfTest(NamedTuple):
    """The numbers of a test's lines."""

    above: Sequence[int]  # the comments above its title
    own: range  # its title, and the lines below


class EndMark(NamedTuple):
    """A numbered `END` below the last step."""

    line: int
    number: Word


@dataclass
class Draft:
    problems: Problems  # those that have been found so far
    fields: dict[str, Field]  # the header, by key
    model: Field | None  # from the header, or from a line such as `HP-67`
    program_lines: Sequence[int]  # every line that is neither header nor test
    steps: list[StepLine]
    step_names: list[StepName]
    tests: list[PlaceOfTest]
    end: EndMark | None = None
    layout_note: str = ""  # what the importer guessed; empty if the grammar read every step

    @property
    def source(self) -> Sequence[str]:
        """The file's lines."""
        return self.problems.lines

    @property
    def is_numbered(self) -> bool:
        return bool(self.steps) and self.steps[0].number is not None
