"""Writing what the calculator showed into a file's expectations, and changing no other byte."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rpn.file_kinds import FileKind
from rpn.files import read_bytes, write_atomically
from rpn.lessons.sources import MOST_BYTES as MOST_LESSON_BYTES
from rpn.listing.problems import ListingError
from rpn.listing.sources import LINE_END, MOST_BYTES, seen_places, text_with_lines
from rpn.listing.structure import Expectation, Listing
from rpn.listing.tables import all_cases
from rpn.listing.values import UNKNOWN, as_number
from rpn.testing.runner import Outcome
from rpn.testing.suites import is_lesson

Place = tuple[int, tuple[int, int]]  # the line on which a value is written, and its span there


class Edit(NamedTuple):
    line: int
    old: Expectation
    new: str


def update(listing: Listing, outcomes: Iterable[Outcome]) -> list[Edit]:
    """Write the actual values into the file, and return the edits."""
    edits = _edits(listing, outcomes)
    if edits:
        _write(listing, edits.values())
    return list(edits.values())


def _place(expectation: Expectation) -> Place:
    return expectation.line, expectation.span


def _edits(listing: Listing, outcomes: Iterable[Outcome]) -> dict[Place, Edit]:
    """The edit at each place. A value that several tests share, as a table's rows can, changes only if all agree."""
    key_lines = [line for test in all_cases(listing) for line in test.lines[test.lead_in :]]
    uses = Counter(_place(each) for line in key_lines for each in line.expectations)
    table_lines = {row.line for test in listing.tests for row in test.table}
    wanted = defaultdict(list)
    for outcome in outcomes:
        for failure in outcome.failures:
            expectation, actual = failure.expectation, failure.actual
            if not expectation or not expectation.line:  # There is no value, or no one place where it is written.
                continue
            would_split_cell = "|" in actual and expectation.line in table_lines
            if _may_replace(expectation, actual) and not would_split_cell:
                wanted[_place(expectation)].append(Edit(expectation.line, expectation, actual))
    return {
        place: edits[0]
        for place, edits in wanted.items()
        if len(edits) == uses[place] and len({edit.new for edit in edits}) == 1
    }


def _may_replace(expectation: Expectation, actual: str) -> bool:
    """Whether to write this value. A value with a tolerance comes from elsewhere, so only its `?` is replaced."""
    if not expectation.tolerance:
        return True
    return expectation.value == UNKNOWN and as_number(actual) is not None


def _write(listing: Listing, edits: Iterable[Edit]) -> None:
    if not listing.path or not listing.path.is_file():
        raise ListingError(f"{listing.name}: is not an ordinary file, so it was not updated")
    kind, limit = (FileKind.LESSON, MOST_LESSON_BYTES) if is_lesson(listing.path) else (FileKind.LISTING, MOST_BYTES)
    decoded = text_with_lines(read_bytes(listing.path, limit), listing.source, listing.name)
    if not decoded:
        raise ListingError(f"{listing.name}: changed while its tests ran, so it was not updated")
    text, encoding = decoded
    by_line = defaultdict(list)
    for edit in edits:
        by_line[edit.line].append((edit.old.span, edit.new))
    parts = LINE_END.split(text)  # each line, then its line end
    for line, replacements in by_line.items():
        index = 2 * (line - 1)
        parts[index] = _edited(parts[index], replacements)
    data = "".join(parts).encode(encoding)
    if len(data) > limit:
        raise ListingError(f"{listing.name}: would grow past the limit of {limit:,} bytes, so it was not updated")
    write_atomically(listing.path, data, kind, was_read=True)


def _edited(line: str, replacements: list[tuple[tuple[int, int], str]]) -> str:
    """The line with a new value in each span. The spans do not count the line's invisible characters."""
    places = seen_places(line)
    pieces, copied_up_to = [], 0
    for (start, end), value in sorted(replacements):
        if start == end:  # Nothing stands after the arrow yet.
            first = last = places[start - 1] + 1
            value = f" {value}"
        else:
            first, last = places[start], places[end - 1] + 1
        pieces += [line[copied_up_to:first], value]
        copied_up_to = last
    return "".join(pieces) + line[copied_up_to:]
