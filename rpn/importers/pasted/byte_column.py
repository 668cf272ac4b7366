"""A column of each step's byte in hexadecimal, as emulators print it between the step number and the name."""

import re
from collections.abc import Sequence

from rpn.importers.memory import step_bytes
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import StepRow, split_keycodes, without_separators
from rpn.listing.problems import Problems
from rpn.listing.vocabulary import meanings, recognisable
from rpn.machine import Model

_BYTE = re.compile(r"(?:0x|\$)?([0-9a-f]{2})h?", re.IGNORECASE)


def take_byte_column(rows: Sequence[StepRow], problems: Problems) -> bool:
    """Take the bytes off the rows, if they start with bytes, and report each that is not its name's."""
    with_bytes = [row for row in rows if len(row.words) > 1 and _BYTE.fullmatch(row.words[0].text)]
    if len(with_bytes) * 2 <= len(rows) or all(row.words[0].text.isdigit() for row in with_bytes):
        return False
    misfits = min(([row for row in with_bytes if not _fits(row, model)] for model in recognisable()), key=len)
    if len(misfits) * 2 >= len(with_bytes):
        return False
    for row in misfits:
        problems.error(row.line.number, "this byte, in hex, is not that of the name beside it", *row.words[0].span)
    for row in with_bytes:
        row.words = without_separators(row.words[1:])
    return True


def _fits(row: StepRow, model: Model) -> bool:
    byte = _BYTE.fullmatch(row.words[0].text)
    rest = without_separators(row.words[1:])
    names = read_phrase(split_keycodes(rest)[1], 1).names
    return bool(byte and names and step_bytes(model).get(int(byte[1], 16)) in meanings(names[0].text, model))
