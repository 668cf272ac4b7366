"""What a listing holds once it has been read. Places do not count when two listings are compared."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from rpn.listing.problems import ListingError, Problem, Problems
from rpn.machine import Instruction, Machine, Model, find_model
from rpn.machine.presets import Presets

Span = tuple[int, int]  # where some text starts and ends within its line
Notes = tuple[str, ...]  # whole-line comments and prose, without their marks
Subject = Literal["display", "shown", "x", "y", "z", "t", "last_x"] | int  # An int is a register's address.

UNREADABLE = "?"  # the name of a step that could not be read

_JUMP = re.compile(r"(?<!\S)(?P<gto>GTO\s+)(?P<target>\S+)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Field:
    """The value of a header key."""

    text: str
    line: int = field(default=0, compare=False)
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Step:
    number: int
    instruction: Instruction
    comment: str = ""
    line: int = field(default=0, compare=False)
    notes: Notes = ()  # the lines above it
    names: tuple[str, ...] = ()  # such as `loop`, by which GTO can reach it
    target: str = ""  # the `loop` of a step that was written as `GTO loop`
    # This is where its instruction stands in its line. The digits of a number all have the span of the whole number.
    span: Span = field(default=(0, 0), compare=False)
    number_span: Span | None = field(default=None, compare=False)  # of its line's step number
    codes_span: Span | None = field(default=None, compare=False)  # of its line's keycodes

    @property
    def is_unreadable(self) -> bool:
        """Whether it only holds the place of a step that could not be read, in a listing that has mistakes."""
        return self.instruction.name == UNREADABLE


class Tolerance(NamedTuple):
    amount: Decimal
    percent: bool = False

    def __str__(self) -> str:
        return f"± {self.amount:g}{'%' if self.percent else ''}"


@dataclass(frozen=True, slots=True)
class Expectation:
    """One claim after `=>`, such as `12.57` or `Y = 2`."""

    subject: Subject
    value: str  # as written; "?" while it waits to be filled in
    label: str = ""  # the subject as written; empty for a bare value
    tolerance: Tolerance | None = None
    line: int = field(default=0, compare=False)  # on which the value is written; 0 if it is made up from a table
    span: Span = field(default=(0, 0), compare=False)  # of the value within that line

    def __str__(self) -> str:
        claim = f"{self.label} = {self.value}" if self.label else self.value
        return f"{claim} {self.tolerance}" if self.tolerance else claim


@dataclass(frozen=True, slots=True)
class KeyLine:
    """One line of a test. It may have only keys, only expectations or only a comment."""

    keys: str
    expectations: tuple[Expectation, ...] = ()
    comment: str = ""
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class TableCell:
    text: str
    span: Span = field(default=(0, 0), compare=False)


@dataclass(frozen=True, slots=True)
class TableRow:
    """One line of a test's table. With no cells, it is a comment."""

    cells: tuple[TableCell, ...]
    comment: str = ""
    line: int = field(default=0, compare=False)


class Marking(NamedTuple):
    """How a lesson would mark a calculator on which a test's first lines have been pressed."""

    lines: int  # how many of them
    mistake_on: Callable[[Machine], str]  # It gives an empty text for a right answer.


@dataclass(frozen=True, slots=True)
class ListingTest:
    """A test as it is written. `tables.cases_of` gives what there is to run."""

    name: str
    lines: tuple[KeyLine, ...]
    line: int = field(default=0, compare=False)
    comment: str = ""
    notes: Notes = ()
    table: tuple[TableRow, ...] = ()  # the names of its columns first
    must_fail: bool = False  # It proves that a lesson's question is not answered by doing nothing.
    lead_in: int = 0  # how many of its first lines are the keys of a lesson's earlier pages, which expect nothing
    marking: Marking | None = field(default=None, compare=False)  # for a lesson's worked answer


@dataclass(frozen=True)
class Listing:
    """A program for one calculator, with its header, comments and tests."""

    model: Model
    steps: tuple[Step, ...] = ()
    title: str = ""
    registers: Mapping[int, Field] = field(default_factory=dict)  # by address: a name, and perhaps a description
    cohort: Mapping[str, Field] = field(default_factory=dict)  # the `cohort-…` keys, without that prefix
    tests: tuple[ListingTest, ...] = ()
    introduction: Notes = ()
    afterword: Notes = ()  # after the last step
    name: str = field(default="<listing>", compare=False)  # for messages
    path: Path | None = field(default=None, compare=False)
    source: tuple[str, ...] = field(default=(), compare=False, repr=False)  # the lines that it was read from
    warnings: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    presets: Presets = field(default_factory=Presets)
    preset_comments: Mapping[str, str] = field(default_factory=dict)  # by header key
    captions: Mapping[str, str] = field(default_factory=dict)  # by label: A to E, and a to e
    as_written: tuple[str, ...] = field(default=(), compare=False, repr=False)  # `source` with its invisible characters
    is_numbered: bool = field(default=False, compare=False)  # Its source gives step numbers.
    is_standard: bool = field(default=False, compare=False)  # Its source needed no importer.
    # The records of the magnetic card that it was read from. They hold digits that no other field has a use for.
    card_sides: tuple[tuple[str, ...], ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        # Readings are cached and shared, so their mappings must be read-only.
        for mapping in ("registers", "cohort", "preset_comments", "captions"):
            object.__setattr__(self, mapping, MappingProxyType(dict(getattr(self, mapping))))

    def __reduce__(self) -> tuple[type["Listing"], tuple[object, ...]]:
        """Take the listing apart for pickle and copy, which cannot take a read-only mapping."""
        values = [getattr(self, each.name) for each in fields(self)]
        return Listing, tuple(dict(value) if isinstance(value, Mapping) else value for value in values)

    @cached_property
    def instructions(self) -> tuple[Instruction, ...]:
        return tuple(step.instruction for step in self.steps)

    @property
    def register_names(self) -> dict[int, str]:
        return {address: short_name(entry.text) for address, entry in self.registers.items()}

    @cached_property
    def step_names(self) -> Mapping[str, int]:
        return MappingProxyType({name: step.number for step in self.steps for name in step.names})

    @property
    def working_steps(self) -> tuple[Step, ...]:
        """The steps without the filler that a printed card lists to the end of memory."""
        end, filler = len(self.steps), self.model.filler
        while end and self.steps[end - 1].instruction is filler:
            end -= 1
        # One or two at the end were probably keyed in, so the first of them counts as the program's own stop.
        return self.steps[: end + 1] if len(self.steps) - end <= 2 else self.steps[:end]

    @property
    def memory_note(self) -> str:
        """A reminder that the steps need more memory than the real calculator has. Empty if they fit."""
        real, length = find_model(self.model.name), len(self.working_steps)
        if length <= real.steps:
            return ""
        return f"{length} steps will not fit a real {real.name}, which holds {real.steps}"

    def text_of(self, step: Step) -> str:
        """A step's instruction as its author wrote it. Empty for a step that is in no text, such as one from a card."""
        return self.source[step.line - 1][slice(*step.span)] if 0 < step.line <= len(self.source) else ""

    def with_step_numbers(self, keys: str) -> str:
        """The keys, with `GTO loop` as `GTO 03`."""
        names = self.step_names
        if not names:
            return keys

        def numbered(jump: re.Match[str]) -> str:
            return f"{jump['gto']}{names[jump['target']]:02}" if jump["target"] in names else jump[0]

        return _JUMP.sub(numbered, keys)

    def loaded(self) -> Machine:
        """A calculator just switched on, with this program in its memory."""
        machine = Machine(self.model)
        machine.load(self.instructions)
        self.presets.apply(machine.state)
        return machine

    def problems(self) -> Problems:
        """A place to gather further mistakes in this listing."""
        return Problems(self.name, self.source, self.as_written)


@dataclass(frozen=True, slots=True)
class Reading:
    """What came of reading a text. While there is an `error`, the listing is fit to be shown but not to be run."""

    listing: Listing | None  # as much as could be read; None if the text is no listing at all
    error: ListingError | None = None
    steps_are_in_place: bool = True  # Each step has its true number, whatever else is wrong.

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The mistakes and the warnings, in the order of their lines."""
        problems = list(self.listing.warnings if self.listing else ())
        if error := self.error:
            problems += error.problems or [error.place or Problem("", 1, 1, str(error))]
        return tuple(sorted(problems))

    def whole(self) -> Listing:
        """The listing, if it has no mistakes. Raises ListingError if it has."""
        if self.error:
            # A reading can be cached, and raising one error again and again would lengthen its traceback.
            raise self.error.with_traceback(None)
        assert self.listing
        return self.listing


def short_name(text: str) -> str:
    """A register's name without its description: the `F` of `F, fishing mortality` or `F (fishing mortality)`."""
    depth = 0
    for position, character in enumerate(text):
        if not depth and text.startswith((", ", ": ", "  ", "\t", " (", " — "), position):
            return text[:position]
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
    return text
