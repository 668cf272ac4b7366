"""Tests with a table: one set of lines with placeholders, run once for each row."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, TableCell

PLACEHOLDER = re.compile(r"\{(?P<name>[^{}]+)\}")


def all_cases(listing: Listing) -> list[ListingTest]:
    """The tests to run: each as it is written, but one with a table once for each row."""
    return [case for test in listing.tests for case in cases_of(test)]


def cases_of(test: ListingTest) -> Iterator[ListingTest]:
    """A test for each row of its table, or the test itself if it has none. Failures are then reported at the row."""
    if not test.table:
        yield test
        return
    heading, *rows = (row for row in test.table if row.cells)
    inputs = input_columns(test)
    for row in rows:
        cells = {name.text: cell for name, cell in zip(heading.cells, row.cells, strict=False)}
        given = ", ".join(f"{name} = {cell.text}" for name, cell in cells.items() if name in inputs)
        lines = tuple(_filled_line(line, cells, inputs, row.line) for line in test.lines)
        yield replace(test, name=f"{test.name} ({given})".lstrip(), lines=lines, table=())


def input_columns(test: ListingTest) -> set[str]:
    """The columns that stand for keys."""
    return {name for line in test.lines for name in PLACEHOLDER.findall(line.keys)}


def _filled_line(line: KeyLine, cells: Mapping[str, TableCell], inputs: set[str], row_line: int) -> KeyLine:
    expectations = tuple(_filled_expectation(each, cells, inputs, row_line) for each in line.expectations)
    return replace(line, keys=_filled(line.keys, cells), expectations=expectations, line=row_line)


def _filled_expectation(
    expectation: Expectation, cells: Mapping[str, TableCell], inputs: set[str], line: int
) -> Expectation:
    """The expectation with its row's values.

    If its value is one cell that is used for nothing else, it takes that cell's place, so that `--update` writes there.
    """
    names = PLACEHOLDER.findall(expectation.value)
    if not names:
        return expectation
    filled = replace(expectation, value=_filled(expectation.value, cells), line=0)  # No one line has that value.
    if PLACEHOLDER.fullmatch(expectation.value) and names[0] in cells and names[0] not in inputs:
        return replace(filled, line=line, span=cells[names[0]].span)
    return filled


def _filled(text: str, cells: Mapping[str, TableCell]) -> str:
    return PLACEHOLDER.sub(lambda found: cells[found["name"]].text if found["name"] in cells else found[0], text)
