"""Mistakes in a listing, each with its place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.text import visible

MOST_PROBLEMS = 250  # more than any memory has steps
_EXCERPT = 100  # characters of a long line that are shown


class Problem(NamedTuple):
    name: str
    line: int  # from 1, as is the column
    column: int
    message: str
    source: str = ""  # the whole line
    width: int = 1  # of the offending text

    def __str__(self) -> str:
        heading = visible(f"{self.name}:{self.line}:{self.column}: {self.message}")
        if not self.source.strip():
            return heading
        start = self.column - 1
        first = max(0, start - _EXCERPT // 2)
        shown = self.source[first : first + _EXCERPT].replace("\t", " ").rstrip()
        before, offending = shown[: start - first], shown[start - first :][: self.width]
        return (
            f"{heading}\n    {visible(shown)}\n    {' ' * len(visible(before))}{'^' * (len(visible(offending)) or 1)}"
        )


class ListingError(RpnError):
    """A listing cannot be used. `problems` holds its mistakes, and is empty when it could not be read at all."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


class Problems:
    """Gathers what is wrong with one file, so that all of it is reported at once."""

    def __init__(self, name: str, lines: Sequence[str], *, only_counted: bool = False) -> None:
        self.name, self.lines = name, lines
        self.only_counted = only_counted  # nobody will read the messages
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    @property
    def full(self) -> bool:
        """Whether there are as many mistakes as anyone would read, so that there is no need to look further."""
        return len(self.errors) >= MOST_PROBLEMS

    def fresh(self, *, only_counted: bool = False) -> Problems:
        """An empty collection for the same file."""
        return Problems(self.name, self.lines, only_counted=only_counted or self.only_counted)

    def take(self, other: Problems) -> None:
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
            self.warnings.append(self._located(line, f"warning: {message}", start, end))

    def note(self, line: int, message: str) -> None:
        """Give a warning of one line, about the file as a whole."""
        self.warnings.append(Problem(self.name, line, 1, f"warning: {message}"))

    def report(self) -> tuple[str, list[Problem]]:
        """The message for all the mistakes, and the mistakes in order."""
        problems = sorted(self.errors)
        more = [f"{self.name}: stopped looking after {len(problems)} mistakes"] if self.full else []
        return "\n".join([*map(str, problems), *more]), problems

    def raise_errors(self) -> None:
        if self.errors:
            raise ListingError(*self.report())

    def _located(self, line: int, message: str, start: int | None, end: int | None) -> Problem:
        source = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        if start is None:
            start = len(source) - len(source.lstrip())
        return Problem(self.name, line, start + 1, message, source, (end or len(source)) - start)
