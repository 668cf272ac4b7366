"""What a listing holds once it has been read. Places do not count when two listings are compared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from rpn.listing.problems import Problem, Problems
from rpn.machine import Instruction, Machine, Model
from rpn.machine.presets import Presets

Notes = tuple[str, ...]  # whole-line comments and prose, without their marks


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
    names: tuple[str, ...] = ()  # by which GTO can reach it
    target: str = ""  # the name by which this GTO was written
    span: tuple[int, int] = field(default=(0, 0), compare=False)  # within its line


class Tolerance(NamedTuple):
    amount: Decimal
    percent: bool = False

    def __str__(self) -> str:
        return f"± {self.amount:g}{'%' * self.percent}"


@dataclass(frozen=True, slots=True)
class Expectation:
    """One claim after `=>`."""

    subject: Literal["display", "shown", "x", "y", "z", "t", "last_x"] | int  # a register's address
    value: str  # as written; "?" while it waits to be filled in
    label: str = ""  # the subject as written; empty for a bare value
    tolerance: Tolerance | None = None
    span: tuple[int, int] = field(default=(0, 0), compare=False)  # of the value within its line

    def __str__(self) -> str:
        return " ".join(filter(None, (self.label and f"{self.label} =", self.value, str(self.tolerance or ""))))


@dataclass(frozen=True, slots=True)
class KeyLine:
    """One line of a test. It may have only keys, only expectations or only a comment."""

    keys: str
    expectations: tuple[Expectation, ...] = ()
    comment: str = ""
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class ListingTest:
    name: str
    lines: tuple[KeyLine, ...]
    line: int = field(default=0, compare=False)
    comment: str = ""
    notes: Notes = ()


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
    presets: Presets = field(default_factory=Presets)
    captions: Mapping[str, str] = field(default_factory=dict)  # by label: A to E, and a to e
    name: str = field(default="<listing>", compare=False)  # for messages
    path: Path | None = field(default=None, compare=False)
    source: tuple[str, ...] = field(default=(), compare=False, repr=False)  # the lines that it was read from
    warnings: tuple[Problem, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        # One listing is handed to everyone who reads the same text.
        for mapping in ("registers", "cohort", "captions"):
            object.__setattr__(self, mapping, MappingProxyType(dict(getattr(self, mapping))))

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
        return self.steps[: end + 1] if len(self.steps) - end <= 2 else self.steps[:end]

    def loaded(self) -> Machine:
        """A calculator just switched on, with this program in its memory."""
        machine = Machine(self.model)
        machine.load(self.instructions)
        self.presets.apply(machine.state)
        return machine

    def problems(self) -> Problems:
        """A place to gather further mistakes in this listing."""
        return Problems(self.name, self.source)


def short_name(text: str) -> str:
    """The start of `F, fishing mortality` or `r (the ratio)`."""
    depth = 0
    for position, character in enumerate(text):
        if not depth and text.startswith((", ", ": ", "  ", "\t", " (", " — "), position):
            return text[:position]
        depth += (character == "(") - (character == ")")
    return text
