"""Reading a test: its title, its lines of `keys => expectations`, and any table below them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lark import Token, UnexpectedInput

from rpn.listing import grammar
from rpn.listing.draft import PlaceOfTest
from rpn.listing.header import register_address
from rpn.listing.problems import Problems
from rpn.listing.sources import is_comment, split_comment, uncommented, without_joiners
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, Subject, TableCell, TableRow, Tolerance
from rpn.listing.tables import PLACEHOLDER, cases_of
from rpn.listing.values import NOTHING, UNKNOWN, as_number, is_display
from rpn.machine import UnknownKeyError
from rpn.machine.keystrokes import read_keys
from rpn.text import count, quoted, visible

_FORMS = "write a display such as 12.57 or Error, or a claim such as Y = 2, R3 = 1.5 ± 0.01 or shown = 1.00 | 2.00"
_BUILT_IN: dict[str, Subject] = {"x": "x", "y": "y", "z": "z", "t": "t", "shown": "shown"}
_BUILT_IN |= {"lastx": "last_x", "last_x": "last_x", "lstx": "last_x"}
_LONGEST_CLAIM = 200  # characters of a comment in which a claim is looked for
_DECIMAL_COMMA = re.compile("(?<=[0-9]),(?=[0-9])")
_CLAIM_IN_COMMENT = re.compile(r"(?P<label>[^=,]+?)\s*=\s*[-−–+]?[0-9.?][-−–0-9.eE| ]*?(?=\s*(?:$|[,;#±]|//|\+/?-))")


class _MistakeError(Exception):
    """A claim cannot be read. The arguments are the message and the offending token."""


def read_test(place: PlaceOfTest, listing: Listing, problems: Problems) -> ListingTest:
    source, first = listing.source, place.own.start
    title = grammar.parse_line(source[first - 1], "test_title")
    name = visible(grammar.tokens(title).get("TEXT", ""))
    if "=>" in name:
        problems.error(first, "a test's keys and '=>' go on indented lines, below its name")
    errors_before = len(problems.errors)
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
    if not test.table or len(problems.errors) == errors_before:  # A faulty table cannot be filled in.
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
    """One line below a test's title. After a mistake, it is as much of the line as could be read."""
    if is_comment(text):
        return KeyLine("", (), uncommented(text.lstrip()).strip(), number)
    try:
        node = grammar.parse_line(text, "test_line")
    except UnexpectedInput as error:
        start = error.pos_in_stream or 0
        problems.error(number, f"this expectation cannot be read: {_FORMS}", start, start + 1)
        return KeyLine("", line=number)
    if node.data == "table_row":
        cells = [token for token in node.children if isinstance(token, Token) and token.type == "CELL"]
        if empty := re.search(r"\|\s*\|", split_comment(text)[0]):
            problems.error(number, "this cell is empty: give it a value, or ? for --update to fill in", *empty.span())
        row = tuple(TableCell(visible(" ".join(cell.split())), grammar.span(cell)) for cell in cells)
        return TableRow(row, grammar.comment_of(node), number)

    found, claims = grammar.tokens(node), grammar.branches(node)
    expectations = [each for claim in claims if (each := _read_expectation(claim, number, listing, problems))]
    if "ARROW" in found and not claims:
        end = grammar.span(found["ARROW"])[1]
        expectations.append(Expectation("display", UNKNOWN, line=number, span=(end, end)))
    if "ARROW" in found and (comma := _DECIMAL_COMMA.search(split_comment(text)[0], grammar.span(found["ARROW"])[1])):
        problems.error(number, "write a decimal point here, and a blank after a comma between claims", *comma.span())
    comment = grammar.comment_of(node)
    if claim := _swallowed_claim(comment, listing):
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
        if mistake := _why_impossible(expectation):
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
    """Report a table that does not fit its placeholders. An unused column is a mistake, since nothing checks it."""
    heading, *rows = [row for row in test.table if row.cells] or test.table[:1]
    names = {cell.text: cell for cell in reversed(heading.cells)}  # each with the first cell that has it
    used = set()
    for line in test.lines:
        for name in PLACEHOLDER.findall(" ".join([line.keys, *(each.value for each in line.expectations)])):
            used.add(name)
            if name not in names:
                problems.error(line.line, f"the table has no column {quoted(name)}; its first row names the columns")
    for cell in heading.cells:
        if names[cell.text] is not cell:
            problems.error(heading.line, f"two columns are named {quoted(cell.text)}", *cell.span)
        elif cell.text not in used:
            problems.error(heading.line, f"nothing uses this column: write {{{cell.text}}} in a line above", *cell.span)
    if not rows:
        problems.error(heading.line, "this table has no rows below the names of its columns")
    for row in rows:
        if len(row.cells) != len(heading.cells):
            values, columns = count(len(row.cells), "value"), count(len(heading.cells), "column")
            problems.error(row.line, f"this row has {values}, and the table has {columns}")


def _read_expectation(claim: grammar.Node, line: int, listing: Listing, problems: Problems) -> Expectation | None:
    """The expectation, or None after a mistake has gone to `problems`. Its value is not checked yet."""
    subject_token = grammar.tokens(claim).get("SUBJECT")  # It ends with the `=`.
    value, *margin = (token for token in claim.children if isinstance(token, Token) and token.type == "VALUE")
    label = visible(" ".join(subject_token[:-1].split())) if subject_token else ""
    try:
        tolerance = _tolerance(margin[0]) if margin else None
        subject: Subject = "x" if tolerance else "display"
        if subject_token:
            subject = _subject(label, subject_token, listing)
        if subject == "shown" and tolerance:
            raise _MistakeError("paused displays are compared exactly, with no tolerance", margin[0])
    except _MistakeError as mistake:
        message, token = mistake.args
        problems.error(line, message, *grammar.span(token))
        return None
    return Expectation(subject, " ".join(value.split()), label, tolerance, line, grammar.span(value))


def _why_impossible(expectation: Expectation) -> str:
    """Why the subject can never have this value; empty if it can."""
    text = expectation.value
    if text == UNKNOWN or (expectation.subject == "shown" and text == NOTHING):
        return ""
    if expectation.subject not in ("display", "shown"):
        return f"{quoted(text)} is not a number" if as_number(text) is None else ""
    displays = text.split("|") if expectation.subject == "shown" else [text]
    return "" if all(map(is_display, displays)) else f"no display reads {quoted(text)}: {_FORMS}"


def _swallowed_claim(comment: str, listing: Listing) -> str:
    """The part of a comment on a test's line that reads as an expectation; empty if none does."""
    if "=>" in comment:
        return comment[comment.index("=>") :]
    found = _CLAIM_IN_COMMENT.match(" ".join(comment.split())[:_LONGEST_CLAIM])
    if not found:
        return ""
    label = found["label"]
    is_subject = _built_in(label, listing) is not None or _named_registers(label.lower(), listing, any_case=True)
    return found[0] if is_subject else ""


def _tolerance(token: Token) -> Tolerance:
    amount = as_number(token.removesuffix("%"))
    if amount is None or amount < 0:
        raise _MistakeError(f"{quoted(token)} is not a tolerance: write one such as 0.01, 1e-6 or 0.5%", token)
    return Tolerance(amount, token.endswith("%"))


def _subject(label: str, token: Token, listing: Listing) -> Subject:
    """What a label stands for: a register by the header's name for it, or a level or a register by its own."""
    built_in, named = _built_in(label, listing), _named_registers(label, listing)
    if not named and built_in is None:
        named = _named_registers(label.lower(), listing, any_case=True)
    if named and (len(named) > 1 or built_in not in (None, named[0])):
        choices = [listing.model.register_label(address) for address in named]
        choices += [f"{label.swapcase()} for the other"] if built_in is not None else []
        raise _MistakeError(f"{quoted(label)} has more than one meaning here: write {' or '.join(choices)}", token)
    if named:
        return named[0]
    if built_in is None:
        known = ", ".join(["X", "Y", "Z", "T", "LASTx", "shown", *listing.register_names.values()])
        raise _MistakeError(f"{quoted(label)} is no register of the {listing.model.name}, nor one of {known}", token)
    return built_in


def _built_in(label: str, listing: Listing) -> Subject | None:
    """What a label such as `Y` or `R3` stands for, whatever the header says."""
    plain = label.lower().replace(" ", "")
    return _BUILT_IN.get(plain) or register_address(plain, listing.model)


def _named_registers(label: str, listing: Listing, *, any_case: bool = False) -> list[int]:
    """The addresses of the registers that the header gives this name. With `any_case`, give it in lower case."""
    names = {address: " ".join(name.split()) for address, name in listing.register_names.items()}
    return [address for address, name in names.items() if (name.lower() if any_case else name) == label]
