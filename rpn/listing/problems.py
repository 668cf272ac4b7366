"""Mistakes in a listing, each with its place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rpn.errors import RpnError
from rpn.text import visible

if TYPE_CHECKING:
    from rpn.listing.structure import Listing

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

    def __init__(self, message: str, problems: Iterable[Problem] = (), draft: Listing | None = None) -> None:
        super().__init__(message)
        self.problems = tuple(problems)
        self.draft = draft  # as much as could be read, for `check` to look further


class Problems:
    """Gathers what is wrong with one file, so that all of it is reported at once."""

    def __init__(self, name: str, lines: Sequence[str]) -> None:
        self.name, self.lines = name, lines
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    @property
    def full(self) -> bool:
        """Nobody reads more, so there is no need to look further."""
        return len(self.errors) >= MOST_PROBLEMS

    def fresh(self) -> Problems:
        return Problems(self.name, self.lines)

    def take(self, other: Problems) -> None:
        self.errors += other.errors
        self.warnings += other.warnings

    def error(self, line: int, message: str, start: int | None = None, end: int | None = None) -> None:
        """`start` and `end` slice the offending text from its line; without them it is the whole line."""
        if not self.full:
            self.errors.append(self._located(line, message, start, end))

    def error_at(self, line: int, message: str, text: str) -> None:
        """The offending text is where `text` first stands in its line."""
        start = self.lines[line - 1].index(text)
        self.error(line, message, start, start + len(text))

    def warn(self, line: int, message: str, start: int | None = None, end: int | None = None) -> None:
        if len(self.warnings) < MOST_PROBLEMS:
            self.warnings.append(self._located(line, f"warning: {message}", start, end))

    def raise_errors(self, draft: Listing | None = None) -> None:
        if self.errors:
            problems = sorted(self.errors)
            more = [f"{self.name}: stopped looking after {len(problems)} mistakes"] if self.full else []
            raise ListingError("\n".join([*map(str, problems), *more]), problems, draft)

    def _located(self, line: int, message: str, start: int | None, end: int | None) -> Problem:
        source = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        if start is None:
            start = len(source) - len(source.lstrip())
        return Problem(self.name, line, start + 1, message, source, (end or len(source)) - start)


def quoted(text: str) -> str:
    """Someone's text, short enough for a message."""
    return f"'{text}'" if len(text) <= 40 else f"'{text[:39]}…'"
