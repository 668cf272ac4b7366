"""Reading a test: its title, its lines of `keys => expectations`, and any table below them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lark import Token, UnexpectedInput

from rpn.listing import grammar
from rpn.listing.draft import PlaceOfTest
from rpn.listing.expectations import FORMS, check_value, read_expectation, swallowed_claim
from rpn.listing.problems import Problems
from rpn.listing.sources import is_comment, split_comment, uncommented, without_joiners
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, TableCell, TableRow
from rpn.listing.tables import PLACEHOLDER, cases_of
from rpn.listing.values import UNKNOWN
from rpn.machine import UnknownKeyError
from rpn.machine.keystrokes import read_keys
from rpn.text import count, quoted, visible


def read_test(place: PlaceOfTest, listing: Listing, problems: Problems) -> ListingTest:
    source, first = listing.source, place.own.start
    title = grammar.parse_line(source[first - 1], "test_title")
    name = visible(grammar.tokens(title).get("TEXT", ""))
    if "=>" in name:
        problems.error(first, "a test's keys and '=>' go on indented lines, below its name")
    errors = len(problems.errors)
    lines: list[KeyLine] = []
    table: list[TableRow] = []
    for number in place.own[1:]:
        if problems.full or not source[number - 1].strip():
            continue
        item = _read_line(source[number - 1], number, listing, problems)
        if isinstance(item, TableRow):
            table.append(item)
        elif not table:
            lines.append(item)
        elif item.keys or item.expectations:
            problems.error(number, "a test's table comes last: move this line above it")
        else:
            table.append(TableRow((), item.comment, number))
    notes = tuple(uncommented(source[number - 1].lstrip()) for number in place.above)
    test = ListingTest(name, tuple(lines), first, grammar.comment_of(title), notes, _without_rules(table))
    if test.table:
        _check_table(test, problems)
    if not test.table or len(problems.errors) == errors:
        for case in cases_of(test):
            for line in case.lines:
                _check_line(line, listing, problems)
    return test


def read_key_line(text: str, number: int, listing: Listing, problems: Problems) -> KeyLine:
    """One line of keys and expectations for this listing, outside any test. Its mistakes go to `problems`."""
    line = _read_line(text, number, listing, problems)
    if isinstance(line, TableRow):
        problems.error(number, "a table belongs in a listing's test")
        return KeyLine("", line=number)
    _check_line(line, listing, problems)
    return line


def _read_line(text: str, number: int, listing: Listing, problems: Problems) -> KeyLine | TableRow:
    if is_comment(text):
        return KeyLine("", (), uncommented(text.lstrip()).strip(), number)
    try:
        node = grammar.parse_line(text, "test_line")
    except UnexpectedInput as error:
        start = error.pos_in_stream or 0
        problems.error(number, f"this expectation cannot be read: {FORMS}", start, start + 1)
        return KeyLine("", line=number)
    if node.data == "table_row":
        cells = [token for token in node.children if isinstance(token, Token) and token.type == "CELL"]
        if empty := re.search(r"\|\s*\|", split_comment(text)[0]):
            problems.error(number, "this cell is empty: give it a value, or ? for --update to fill in", *empty.span())
        row = tuple(TableCell(visible(" ".join(cell.split())), grammar.span(cell)) for cell in cells)
        return TableRow(row, grammar.comment_of(node), number)

    found, claims = grammar.tokens(node), grammar.branches(node)
    expectations = [each for claim in claims if (each := read_expectation(claim, number, listing, problems))]
    if "ARROW" in found and not claims:
        end = grammar.span(found["ARROW"])[1]
        expectations.append(Expectation("display", UNKNOWN, line=number, span=(end, end)))
    if comma := re.search(r"=>[^#;]*?[0-9](,)[0-9]", text):
        problems.error(number, "write a decimal point here, and a blank after a comma between claims", *comma.span(1))
    comment = grammar.comment_of(node)
    if claim := swallowed_claim(comment, listing):
        message = f"{quoted(claim)} is in a comment, so it is not checked; a comma separates expectations"
        problems.warn(number, message, grammar.span(found["COMMENT"])[0])
    return KeyLine(" ".join(without_joiners(found.get("KEYS", "")).split()), tuple(expectations), comment, number)


def _check_line(line: KeyLine, listing: Listing, problems: Problems) -> None:
    """Report keys that the model lacks, and values that nothing can have."""
    try:
        read_keys(listing.with_step_numbers(line.keys), listing.model)
    except UnknownKeyError as error:
        message = str(error)
        if PLACEHOLDER.search(error.word):
            message = f"{quoted(error.word)} needs a table below the keys, with a column of that name"
        place = re.search(rf"(?<!\S){re.escape(error.word)}(?!\S)", problems.lines[line.line - 1])
        problems.error(line.line, message, *(place.span() if place else ()))
    for expectation in line.expectations:
        if mistake := check_value(expectation):
            problems.error(expectation.line or line.line, mistake, *(expectation.span if expectation.line else ()))


def _without_rules(table: Sequence[TableRow]) -> tuple[TableRow, ...]:
    """The rows without any such as `|---|---|`, but with their comments."""
    rows = []
    for row in table:
        if not (row.cells and all(re.fullmatch(":?-{2,}:?", cell.text) for cell in row.cells)):
            rows.append(row)
        elif row.comment:
            rows.append(replace(row, cells=()))
    return tuple(rows)


def _check_table(test: ListingTest, problems: Problems) -> None:
    """Report a table that does not fit its placeholders. An unused column would be results that nothing checks."""
    heading, *rows = [row for row in test.table if row.cells] or test.table[:1]
    names = [cell.text for cell in heading.cells]
    used = set()
    for line in test.lines:
        for name in PLACEHOLDER.findall(" ".join([line.keys, *(each.value for each in line.expectations)])):
            used.add(name)
            if name not in names:
                problems.error(line.line, f"the table has no column {quoted(name)}; its first row names the columns")
    for position, cell in enumerate(heading.cells):
        if cell.text in names[:position]:
            problems.error(heading.line, f"two columns are named {quoted(cell.text)}", *cell.span)
        elif cell.text not in used:
            problems.error(heading.line, f"nothing uses this column: write {{{cell.text}}} in a line above", *cell.span)
    if not rows:
        problems.error(heading.line, "this table has no rows below the names of its columns")
    for row in rows:
        if len(row.cells) != len(names):
            values, columns = count(len(row.cells), "value"), count(len(names), "column")
            problems.error(row.line, f"this row has {values}, and the table has {columns}")
