"""Mistakes in a listing, each with its place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rpn.errors import RpnError
from rpn.listing.sources import as_seen, seen_places
from rpn.text import visible

MOST_PROBLEMS = 250  # more than any memory has steps
_EXCERPT = 100  # characters of a long line that are shown
_WARNING = "warning: "


class Problem(NamedTuple):
    name: str  # of the file
    line: int  # from 1, as is the column
    column: int
    message: str
    source: str = ""  # the whole line
    width: int = 1  # of the offending text

    @property
    def severity(self) -> Literal["error", "warning"]:
        return "warning" if self.message.startswith(_WARNING) else "error"

    @property
    def cause(self) -> str:
        """The message without the word that gives its severity."""
        return self.message.removeprefix(_WARNING)

    @property
    def is_note(self) -> bool:
        """Whether it is about the file as a whole, such as how it was read, and not about one of its lines."""
        return not self.source

    def __str__(self) -> str:
        heading = visible(f"{self.name}:{self.line}:{self.column}: {self.message}")
        if not self.source.strip():
            return heading
        start = self.column - 1
        first = max(0, start - _EXCERPT // 2)
        shown = self.source[first : first + _EXCERPT].replace("\t", " ").rstrip()
        before, offending = as_seen(shown[: start - first]), as_seen(shown[start - first :][: self.width])
        return (
            f"{heading}\n    {visible(shown)}\n    {' ' * len(visible(before))}{'^' * (len(visible(offending)) or 1)}"
        )


class ListingError(RpnError):
    """A listing cannot be used. `problems` holds its mistakes, and is empty when it could not be read at all."""

    place: Problem | None = None  # for a file that could not be read at all, the place and the cause

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


def refusal(name: str, line: int, cause: str, column: int = 1) -> ListingError:
    """The error for a file that cannot be read as a listing at all."""
    error = ListingError(f"{name}:{line}:{column}: {cause}")
    error.place = Problem(name, line, column, cause)
    return error


def note(name: str, line: int, message: str) -> Problem:
    """A warning about a file as a whole."""
    return Problem(name, line, 1, _WARNING + message)


class Problems:
    """Gathers what is wrong with one file, so that all of it is reported at once."""

    def __init__(
        self, name: str, lines: Sequence[str], as_written: Sequence[str] = (), *, skips_hints: bool = False
    ) -> None:
        """`lines` are without their invisible characters. If they are also given `as_written`, columns count those."""
        self.name, self.lines, self.as_written = name, lines, as_written
        self.skips_hints = skips_hints  # Mistakes are only being counted, so slow hints can be left out.
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    @property
    def full(self) -> bool:
        """Whether there are as many mistakes as anyone would read, so that there is no need to look further."""
        return len(self.errors) >= MOST_PROBLEMS

    def fresh(self, *, skips_hints: bool = False) -> Problems:
        """An empty collection for the same file."""
        return Problems(self.name, self.lines, self.as_written, skips_hints=skips_hints or self.skips_hints)

    def take(self, other: Problems) -> None:
        """Add another collection's mistakes and warnings to these."""
        self.errors += other.errors
        self.warnings += other.warnings

    def error(self, line: int, message: str, start: int | None = None, end: int | None = None) -> None:
        """Report a mistake. `start` and `end` slice the offending text from its line; without them it is all of it."""
        if not self.full:
            self.errors.append(self._located(line, message, start, end))

    def error_at(self, line: int, message: str, text: str) -> None:
        """Report a mistake where `text` first stands in its line."""
        start = self.lines[line - 1].index(text)
        self.error(line, message, start, start + len(text))

    def warn(self, line: int, message: str, start: int | None = None, end: int | None = None) -> None:
        if len(self.warnings) < MOST_PROBLEMS:
            self.warnings.append(self._located(line, _WARNING + message, start, end))

    def as_error(self) -> ListingError | None:
        """One error for all the mistakes, in order; None if there are none."""
        problems = sorted(self.errors)
        more = [f"{self.name}: stopped looking after {len(problems)} mistakes"] if self.full else []
        return ListingError("\n".join([*map(str, problems), *more]), problems) if problems else None

    def raise_errors(self) -> None:
        if error := self.as_error():
            raise error

    def _located(self, line: int, message: str, start: int | None, end: int | None) -> Problem:
        source = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        if start is None:
            start = len(source) - len(source.lstrip())
        if not end:
            end = len(source)
        if source and self.as_written and (written := self.as_written[line - 1]) != source:
            # The message shows the line as written, so the columns must count its invisible characters too.
            places = [*seen_places(written), len(written)]
            start, last = places[min(start, len(source))], places[min(end - 1, len(source))]
            source, end = written, last + 1
        return Problem(self.name, line, start + 1, message, source, end - start)
