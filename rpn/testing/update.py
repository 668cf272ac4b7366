"""Writing what the calculator showed into a file's expectations, and changing no other byte."""

from collections.abc import Iterable

from rpn.files import read_bytes, write_atomically
from rpn.listing.problems import ListingError
from rpn.listing.sources import LINE_END, MOST_BYTES, decode, split_lines
from rpn.listing.structure import Listing
from rpn.listing.unseen import seen_places
from rpn.listing.values import UNKNOWN, as_number
from rpn.testing.runner import Failure


def can_update(failure: Failure) -> bool:
    """A value with a tolerance comes from somewhere else than the calculator, and is not the calculator's to change."""
    expectation = failure.expectation
    if not expectation or not expectation.tolerance:
        return bool(expectation)
    return expectation.value == UNKNOWN and as_number(failure.actual) is not None


def update_file(listing: Listing, failures: Iterable[Failure]) -> None:
    assert listing.path
    text, encoding = decode(read_bytes(listing.path, MOST_BYTES), listing.name)
    if split_lines(text) != listing.source:
        raise ListingError(f"{listing.name}: changed while its tests ran, so it was not updated")
    parts = LINE_END.split(text)
    edits = [
        (failure.line.line, failure.expectation.span, failure.actual) for failure in failures if failure.expectation
    ]
    for line, (start, end), actual in sorted(edits, reverse=True):
        old = parts[2 * line - 2]
        places = seen_places(old)
        first, last = (places[start], places[end - 1] + 1) if start < end else (places[start - 1] + 1,) * 2
        parts[2 * line - 2] = f"{old[:first]}{' ' * (start == end)}{actual}{old[last:]}"
    write_atomically(listing.path, "".join(parts).encode(encoding))
