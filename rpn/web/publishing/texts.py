"""What a published page offers, as texts that the page's own Python reads again."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rpn.files import is_bundled
from rpn.lessons import Lesson
from rpn.lessons.parser import parse_lesson
from rpn.listing import Listing
from rpn.plain_records import FreeText
from rpn.reading import bundled_listings, parse_listing, read_listing
from rpn.web.bridge import Offering
from rpn.workspace.browser_storage import Handout
from rpn.workspace.document import as_written


class ListingText(NamedTuple):
    name: FreeText
    bundled_name: str  # If the listing comes with rpn, this is its name, and there is no text.
    text: FreeText
    model: str | None  # the model to read the text for, if that does not say


class HandoutText(NamedTuple):
    """A listing, or a lesson with the listing that it loads."""

    listing: ListingText
    lesson_name: FreeText = ""
    lesson_lines: tuple[FreeText, ...] = ()


class OfferingText(NamedTuple):
    handouts: tuple[HandoutText, ...]
    start: ListingText | None  # None to start on the first handout
    homework: bool
    projector: bool


def as_text(offering: Offering) -> OfferingText:
    start = None if offering.handouts else _handout_text(offering.start).listing
    return OfferingText(tuple(map(_handout_text, offering.handouts)), start, offering.homework, offering.projector)


def from_text(text: OfferingText) -> Offering:
    handouts = tuple(_handout(each, is_homework=text.homework) for each in text.handouts)
    return Offering(_listing(text.start) if text.start else handouts[0], handouts, text.homework, text.projector)


def _handout_text(handout: Handout) -> HandoutText:
    if isinstance(handout, Lesson):
        return HandoutText(_listing_text(handout.listing), handout.name, handout.source)
    return HandoutText(_listing_text(handout))


def _listing_text(listing: Listing) -> ListingText:
    if listing.path and is_bundled(listing.path):
        return ListingText(listing.name, listing.path.stem, "", listing.model.name)
    text, _, model = as_written(listing)
    return ListingText(listing.name, "", text, model)


def _handout(text: HandoutText, *, is_homework: bool) -> Handout:
    name = text.lesson_name
    if not name:
        return _listing(text.listing)
    return parse_lesson(
        text.lesson_lines, name, Path(name), lambda _name, _model: _listing(text.listing), is_homework=is_homework
    )


def _listing(text: ListingText) -> Listing:
    if text.bundled_name:
        return replace(read_listing(bundled_listings()[text.bundled_name], text.model), name=text.name, warnings=())
    return replace(parse_listing(text.text, text.name, text.model), warnings=())  # The teacher has seen them.
