"""The HP-67's magnetic cards, as the Teenix and x11-calc emulators keep them: one file for each side.

A side is 34 records of seven hexadecimal digits: a header, 16 registers in two halves each, and a checksum. The
header's digits give what the side holds, whether it is the only side, the flags, the angle mode and the display format.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePath
from typing import NamedTuple

from rpn.arithmetic.common import AngleMode
from rpn.decoding import DecodingError, decode
from rpn.file_kinds import TEENIX_MASK, FileKind, kind_by_signature
from rpn.importers import memory
from rpn.listing.problems import ListingError, refusal
from rpn.listing.structure import Listing
from rpn.machine import find_model
from rpn.machine.presets import Presets
from rpn.text import quoted, visible

RECORDS, RECORD_DIGITS = 34, 7
ANGLES: tuple[AngleMode, ...] = ("DEG", "RAD", "GRD")  # by the header's fourth digit
# What a side holds, by the header's first digit.
PRIMARY, SECONDARY, FIRST_STEPS, LAST_STEPS = "1", "2", "3", "4"
# The indirect address of each of a data side's registers; None for those of no use.
ADDRESSES = {PRIMARY: [*range(25, 19, -1), *range(9, -1, -1)], SECONDARY: [*[None] * 6, *range(19, 9, -1)]}
SIDE_MARKS = {FileKind.TEENIX_CARD: "_", FileKind.X11_CARD: "-"}  # what stands before the 1 or 2 in a side's name
TEENIX_LEADER = 21  # digits of no use before the records

_OTHER_SIDE = {PRIMARY: SECONDARY, SECONDARY: PRIMARY, FIRST_STEPS: LAST_STEPS, LAST_STEPS: FIRST_STEPS}
_TEENIX_TEXT_LINES = 5
_TEENIX_MODEL_LINE, _TEENIX_TITLE_LINE = 2, 4  # among those, counting from 0
_TEENIX_DIGITS = TEENIX_LEADER + (RECORDS + 1) * RECORD_DIGITS  # The checksum comes twice.


class _Side(NamedTuple):
    name: str  # of its file
    kind: FileKind
    records: list[str]
    title: str = ""
    captions: tuple[str, ...] = ()

    @property
    def content(self) -> str:
        """What it holds: PRIMARY, SECONDARY, FIRST_STEPS or LAST_STEPS, unless it is blank or damaged."""
        return self.records[0][0]

    @property
    def is_only_side(self) -> bool:
        return self.records[0][1] == "1" and self.content in (PRIMARY, FIRST_STEPS)

    @property
    def registers(self) -> list[str]:
        """The 14 digits of each register on the side."""
        return [high + low for high, low in zip(self.records[1:-1:2], self.records[2:-1:2], strict=True)]

    @property
    def format_name(self) -> str:
        """The kind of file without its article, such as `Teenix card`."""
        return self.kind.value.partition(" ")[2]

    def refusal(self, cause: str) -> ListingError:
        return refusal(self.name, 1, f"this {self.format_name} {cause}")


def checksum(records: list[str]) -> str:
    """The last record of a side, given all those before it."""
    return f"{sum(int(record, 16) for record in records) % 16**RECORD_DIGITS:0{RECORD_DIGITS}x}"


def read_card(data: bytes, name: str, file_beside: Callable[[str], bytes | None]) -> Listing:
    """The card that this side belongs to. `file_beside` gives the content of another file in its folder, by name."""
    sides = [_read_side(data, name)]
    if not sides[0].is_only_side:
        sides = sorted([*sides, _other_side(sides[0], file_beside)], key=lambda side: side.content)
    model, first = find_model("HP-67"), sides[0]
    description = first.kind.value
    if len(sides) > 1:
        description += f", from {' and '.join(side.name for side in sides)}"
    if first.content == PRIMARY:
        values = {address: value for side in sides for address, value in _values(side).items()}
        steps, presets = [], Presets(registers=memory.used_registers(values))
        description += ", with registers and no steps"
    else:
        registers = [register for side in sides for register in side.registers]
        # A card has no lines, so each step is placed on line 1.
        places = [(1, byte) for register in registers for byte in reversed(bytes.fromhex(register))]
        steps, presets = memory.steps_from_bytes(places, model, name), _modes(first)
    listing = memory.imported_listing(model, steps, presets, name, description)
    captions, records = memory.captions_by_label(first.captions), tuple(tuple(side.records) for side in sides)
    return replace(listing, title=first.title, captions=captions, card_sides=records)


def _read_side(data: bytes, name: str) -> _Side:
    side = _teenix_side(data, name) if kind_by_signature(data) is FileKind.TEENIX_CARD else _x11_side(data, name)
    if checksum(side.records[:-1]) != side.records[-1]:
        raise side.refusal("is damaged: its checksum is wrong")
    if side.content not in _OTHER_SIDE:
        raise side.refusal("is blank, or holds neither steps nor registers")
    return side


def _teenix_side(data: bytes, name: str) -> _Side:
    """Unmasked, the file is five lines of text and then the digits, lowest first, in decimal or as one hex string."""
    side = _Side(name, FileKind.TEENIX_CARD, [])
    lines = [line.decode("cp1252", "replace") for line in bytes(byte ^ TEENIX_MASK for byte in data).splitlines()]
    if len(lines) >= _TEENIX_TEXT_LINES and lines[_TEENIX_MODEL_LINE].strip() not in ("67", "97"):
        raise side.refusal(f"is for the model {quoted(lines[_TEENIX_MODEL_LINE])}, not the HP-67")
    words = " ".join(lines[_TEENIX_TEXT_LINES:]).split()
    hex_digits = {str(number): f"{number:x}" for number in range(16)} if len(words) == _TEENIX_DIGITS else {}
    digits = "".join(hex_digits.get(word, word) for word in words).lower()
    if not re.fullmatch(f"[0-9a-f]{{{_TEENIX_DIGITS}}}", digits):
        raise side.refusal(f"is damaged or cut short: a side has {_TEENIX_DIGITS} digits")
    starts = range(TEENIX_LEADER, len(digits), RECORD_DIGITS)
    *records, checksum_again = (digits[start : start + RECORD_DIGITS][::-1] for start in starts)
    if checksum_again != records[-1]:
        raise side.refusal("is damaged: its checksum is wrong")
    return side._replace(records=records, title=" ".join(visible(lines[_TEENIX_TITLE_LINE]).split()))


def _x11_side(data: bytes, name: str) -> _Side:
    """The file is the records, highest digit first, after any colours and captions."""
    side = _Side(name, FileKind.X11_CARD, [])
    try:
        text = decode(data, name).text.lstrip("\ufeff")
    except DecodingError as error:
        raise ListingError(str(error)) from None
    label, _, rest = text.rpartition("'")
    records = [word for word in rest.lower().replace(",", " ").split() if not word.startswith("#")]
    if len(records) != RECORDS or not all(re.fullmatch(f"[0-9a-f]{{{RECORD_DIGITS}}}", each) for each in records):
        raise side.refusal(f"is damaged or cut short: a side has {RECORDS} records of {RECORD_DIGITS} digits")
    return side._replace(records=records, captions=tuple(memory.quoted_strings(f"{label}'")))


def _other_side(side: _Side, file_beside: Callable[[str], bytes | None]) -> _Side:
    """The side in the file whose name has 2 for this one's 1, or 1 for its 2.

    That digit usually ends the name, but in the files of HP's program collections a title follows it.
    """
    wanted, mark = _OTHER_SIDE[side.content], SIDE_MARKS[side.kind]
    own, other, which = ("1", "2", "second") if wanted > side.content else ("2", "1", "first")
    path = PurePath(side.name)

    def missing(cause: str) -> ListingError:
        return refusal(side.name, 1, f"the {which} side of this {side.format_name} is missing: {cause}")

    places = [found.end() for found in re.finditer(f"[-_]{own}(?![0-9])", path.stem)]
    if not places:
        raise missing(f"the two must be in one folder, with {mark}1 and {mark}2 in their names")
    paths = [path.with_stem(f"{path.stem[: end - 1]}{other}{path.stem[end:]}") for end in reversed(places)]
    for beside in paths:
        if (data := file_beside(beside.name)) is not None:
            found = _read_side(data, str(beside)) if kind_by_signature(data) is side.kind else None
            if not found or found.content != wanted:
                raise missing(f"{beside.name} is not that side")
            return found
    raise missing(f"there is no file {paths[0].name} beside it")


def _modes(side: _Side) -> Presets:
    header = side.records[0]
    flags, angle = int(header[2], 16), int(header[3], 16)
    try:
        display = memory.display_from_digits(header[4:])
        if angle >= len(ANGLES):
            raise ValueError(f"{angle:X} is no angle mode")
    except ValueError as error:
        raise side.refusal(f"has a damaged header: {error}") from None
    return Presets(display, ANGLES[angle], frozenset(flag for flag in range(4) if flags & (8 >> flag)))


def _values(side: _Side) -> dict[int, Decimal]:
    pairs = zip(ADDRESSES[side.content], side.registers, strict=True)
    try:
        return {address: memory.number_from_digits(digits) for address, digits in pairs if address is not None}
    except ValueError as error:
        raise side.refusal(f"has a damaged register: {error}") from None
