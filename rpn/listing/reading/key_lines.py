"""Reading test blocks and their lines: `keys => expectations`."""

import re
from collections.abc import Sequence
from decimal import Decimal

from lark import Token, Tree, UnexpectedInput

from rpn.listing.problems import Problems, quoted
from rpn.listing.reading import grammar
from rpn.listing.reading.header import register_address
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, Tolerance
from rpn.listing.unseen import without_joiners
from rpn.listing.values import NOTHING, UNKNOWN, as_number, is_display, with_step_numbers
from rpn.machine import UnknownKeyError
from rpn.machine.keystrokes import read_keys
from rpn.text import visible

_LEVELS = {"x": "x", "y": "y", "z": "z", "t": "t", "lastx": "last_x", "last_x": "last_x", "lstx": "last_x"}
_FORMS = "write a display such as 12.57 or Error, or a claim such as Y = 2, R3 = 1.5 ± 0.01 or shown = 1.00 | 2.00"


class _MistakeError(Exception):
    def __init__(self, message: str, token: Token) -> None:
        self.message, self.span = message, grammar.span(token)


def read_test(above: Sequence[int], block: range, listing: Listing, problems: Problems) -> ListingTest:
    source = listing.source
    title = grammar.tokens(grammar.parse(re.sub("^test:", "test ", source[block.start - 1]), "test_title"))
    name = visible(title.get("TEXT", ""))
    if "=>" in name:
        problems.error(block.start, "a test's keys and '=>' go on indented lines, below its name")
    lines = [
        read_key_line(source[number - 1], number, listing, problems)
        for number in block[1:]
        if source[number - 1].strip() and not problems.full
    ]
    notes = tuple(grammar.uncommented(source[number - 1].lstrip()) for number in above)
    return ListingTest(name, tuple(lines), block.start, grammar.uncommented(title.get("COMMENT", "")).strip(), notes)


def read_key_line(text: str, line: int, listing: Listing, problems: Problems) -> KeyLine:
    """One line of a test of this listing. Its mistakes go to `problems`."""
    try:
        tree = grammar.parse(text, "key_line")
    except UnexpectedInput as error:
        start = error.pos_in_stream or 0
        problems.error(line, f"this expectation cannot be read: {_FORMS}", start, start + 1)
        return KeyLine("", line=line)
    found = grammar.tokens(tree)
    keys = " ".join(without_joiners(found.get("KEYS", "")).split())
    try:
        read_keys(with_step_numbers(keys, listing), listing.model)
    except UnknownKeyError as error:
        at = re.search(rf"(?<!\S){re.escape(error.word)}(?!\S)", text)
        problems.error(line, str(error), *(at.span() if at else ()))
    claims = [child for child in tree.children if isinstance(child, Tree)]
    expectations = []
    for claim in claims:
        try:
            expectations.append(_expectation(claim, listing))
        except _MistakeError as mistake:
            problems.error(line, mistake.message, *mistake.span)
    if "ARROW" in found and not claims:
        end = grammar.span(found["ARROW"])[1]
        expectations.append(Expectation("display", UNKNOWN, span=(end, end)))
    if comma := re.search(r"=>[^#;]*?[0-9](,)[0-9]", text):
        problems.error(line, "write a decimal point here, and a blank after a comma between claims", *comma.span(1))
    return KeyLine(keys, tuple(expectations), grammar.uncommented(found.get("COMMENT", "")).strip(), line)


def _expectation(claim: Tree[Token], listing: Listing) -> Expectation:
    parts = [child for child in claim.children if isinstance(child, Token)]
    named = parts.pop(0) if parts[0].type == "SUBJECT" else None
    value, text = parts[0], " ".join(parts[0].split())
    tolerance = _tolerance(parts[1]) if parts[1:] else None
    label = visible(" ".join(named[:-1].split())) if named else ""
    subject = _subject(label, named, listing) if named else "x" if tolerance else "display"
    if subject == "shown" and tolerance:
        raise _MistakeError("paused displays are compared exactly, with no tolerance", parts[1])
    if text != UNKNOWN:
        if subject not in ("display", "shown"):
            if as_number(text) is None:
                raise _MistakeError(f"{quoted(text)} is not a number", value)
        elif not all(map(is_display, text.split("|") if named else [text])) and not (named and text == NOTHING):
            raise _MistakeError(f"no display reads {quoted(text)}: {_FORMS}", value)
    return Expectation(subject, text, label, tolerance, grammar.span(value))  # type: ignore[arg-type]


def _tolerance(token: Token) -> Tolerance:
    amount = as_number(token.removesuffix("%"))
    if amount is None or amount < Decimal(0):
        raise _MistakeError(f"{quoted(token)} is not a tolerance: write one such as 0.01, 1e-6 or 0.5%", token)
    return Tolerance(amount, token.endswith("%"))


def _subject(label: str, token: Token, listing: Listing) -> str | int:
    plain = label.lower().replace(" ", "")
    built_in = "shown" if plain == "shown" else _LEVELS.get(plain, register_address(plain, listing.model))
    names = {address: " ".join(name.split()) for address, name in listing.register_names.items()}
    named = [address for address, name in names.items() if name == label]
    if not named and built_in is None:
        named = [address for address, name in names.items() if name.lower() == label.lower()]
    if named and (len(named) > 1 or built_in not in (None, named[0])):
        choices = [listing.model.register_label(address) for address in named]
        choices += [f"{label.swapcase()} for the other"] if built_in is not None else []
        raise _MistakeError(f"{quoted(label)} has more than one meaning here: write {' or '.join(choices)}", token)
    if named:
        return named[0]
    if built_in is None:
        known = ", ".join(["X", "Y", "Z", "T", "LASTx", "shown", *names.values()])
        raise _MistakeError(f"{quoted(label)} is no register of the {listing.model.name}, nor one of {known}", token)
    return built_in
