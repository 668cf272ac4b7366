"""What a lesson holds once it has been read."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from rpn.listing import Listing, ListingError
from rpn.listing.structure import KeyLine, ListingTest

COHORT_PANELS = ("equation", "cohort")
PANELS = ("listing", "registers", *COHORT_PANELS)


class LessonError(ListingError):
    """A lesson cannot be used."""


@dataclass(frozen=True, slots=True)
class Page:
    title: str
    parts: tuple[str | KeyLine, ...]  # paragraphs and lines of keys, in reading order
    panel: str = ""  # the one that the page talks about
    line: int = field(default=0, compare=False)

    @property
    def key_lines(self) -> tuple[KeyLine, ...]:
        return tuple(part for part in self.parts if isinstance(part, KeyLine))


@dataclass(frozen=True)
class Lesson:
    """Pages that share one calculator, which starts as just switched on with `listing` loaded."""

    title: str
    summary: str
    listing: Listing  # has no steps where the lesson names only a model
    pages: tuple[Page, ...]
    name: str = field(compare=False)  # for messages
    path: Path = field(compare=False)
    source: tuple[str, ...] = field(compare=False, repr=False)

    def as_listing(self) -> Listing:
        """The program, with this lesson's file as its source and all its keys as one test, if it quotes a display."""
        lines = tuple(line for page in self.pages for line in page.key_lines)
        test = ListingTest(self.title, lines, self.pages[0].line)
        tests = (test,) if any(line.expectations for line in lines) else ()
        return replace(self.listing, tests=tests, name=self.name, path=self.path, source=self.source, warnings=())
