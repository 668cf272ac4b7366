"""What a lesson holds once it has been read, and the tests that prove it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from pathlib import Path

from rpn.listing import Listing, ListingError, Problem
from rpn.listing.structure import Expectation, KeyLine, ListingTest, Marking, Tolerance
from rpn.listing.values import as_number
from rpn.machine import Machine, Model

COHORT_PANELS = ("equation", "cohort", "runs")
PANELS = ("listing", "registers", *COHORT_PANELS)

ListingReader = Callable[[str, str | None], Listing]
"""Gives the listing that a lesson names, on a model or on its own. Raises RpnError if it cannot."""


class LessonError(ListingError):
    """A lesson cannot be used."""


@dataclass(frozen=True, slots=True)
class Question:
    """What a page that asks a question has besides its text. In the homework that students get, it has only hints."""

    hints: tuple[str, ...]
    answer: tuple[KeyLine, ...]  # the worked keys
    checks: tuple[KeyLine, ...] = ()  # hidden tests, where the question asks for a program

    def marking_lines(self, model: Model) -> tuple[KeyLine, ...]:
        """What is pressed and expected, on a copy of the learner's calculator, to mark their answer."""
        lines = self.runnable_checks(model) or (replace(self.answer[-1], keys=""),)
        return tuple(replace(line, expectations=tuple(map(_by_value, line.expectations))) for line in lines)

    def runnable_checks(self, model: Model) -> tuple[KeyLine, ...]:
        """The checks, each with keys before it that go to the top of the program in RUN mode."""
        to_top = "[RUN] GTO 00" if model.jumps_by_number else "[RUN] RTN"
        return tuple(replace(line, keys=f"{to_top} {line.keys}") if line.keys else line for line in self.checks)


Marker = Callable[[Question, Machine], str]  # It says what is wrong with the answer on a calculator, if anything is.


def _by_value(expectation: Expectation) -> Expectation:
    """Turn a quoted display into the claim that X rounds to it, since the learner's display may have other places."""
    # A number on the display always has a point. Without one, `01 31` is a step and its keycode in PRGM mode.
    number = as_number(expectation.value) if expectation.subject == "display" and "." in expectation.value else None
    if number is None:
        return replace(expectation, line=0)
    half_unit = Decimal((0, (5,), int(number.as_tuple().exponent) - 1))
    return Expectation("x", expectation.value, tolerance=Tolerance(half_unit))


@dataclass(frozen=True, slots=True)
class Page:
    """One page. After a question the calculator is put back, so that later pages do not depend on the learner's way."""

    title: str
    parts: tuple[str | KeyLine, ...]  # paragraphs and lines of keys, in reading order
    panel: str = ""  # the name of the panel that the page talks about, if any
    line: int = field(default=0, compare=False)
    question: Question | None = None

    @property
    def key_lines(self) -> tuple[KeyLine, ...]:
        return tuple(part for part in self.parts if isinstance(part, KeyLine))


@dataclass(frozen=True)
class Lesson:
    """Pages that share one calculator, which starts as just switched on with `listing` loaded."""

    title: str
    summary: str
    listing: Listing  # It has no steps if the lesson names only a model.
    pages: tuple[Page, ...]
    name: str = field(compare=False)  # for messages
    path: Path = field(compare=False)
    source: tuple[str, ...] = field(compare=False, repr=False)
    warnings: tuple[Problem, ...] = field(default=(), compare=False)

    def __hash__(self) -> int:
        return hash(self.title)  # A listing holds mappings, which cannot be hashed.

    def as_listing(self, mistake_in: Marker | None = None) -> Listing:
        """The program, with this lesson's file as its source, and tests of its quoted displays and its questions.

        With `mistake_in`, each worked answer must also be marked right by it.
        """
        tests = tuple(self._tests(mistake_in))
        return replace(
            self.listing,
            tests=tests,
            name=self.name,
            path=self.path,
            source=self.source,
            as_written=(),
            warnings=self.warnings,
        )

    def _tests(self, mistake_in: Marker | None) -> Iterator[ListingTest]:
        """One test of all the quoted displays, and two for each question: its worked answer, and no answer at all."""
        lines = tuple(line for page in self.pages for line in page.key_lines)
        if any(line.expectations for line in lines):
            yield ListingTest(self.title, lines, self.pages[0].line)
        model = self.listing.model
        before: list[KeyLine] = []  # the keys of the pages so far, without their expectations
        for page in self.pages:
            if question := page.question:
                answered = (*before, *question.answer)
                marking = Marking(len(answered), partial(mistake_in, question)) if mistake_in else None
                worked = (*answered, *question.runnable_checks(model))
                yield ListingTest(
                    f"{page.title}: the worked answer", worked, page.line, lead_in=len(before), marking=marking
                )
                untouched = (*before, *question.marking_lines(model))
                yield ListingTest(
                    f"{page.title}: an untouched calculator", untouched, page.line, must_fail=True, lead_in=len(before)
                )
            before += [replace(line, expectations=(), line=0) for line in page.key_lines]
