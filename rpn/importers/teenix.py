"""The Teenix emulator's HP-67 cards: one file for each side, with the digits that a magnetic card holds.

A side is 34 records of seven hexadecimal digits: a header, 16 registers in two halves each, and a checksum.
"""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from rpn.arithmetic.common import AngleMode
from rpn.file_kinds import TEENIX_MASK, FileKind, kind_by_signature
from rpn.files import read_bytes
from rpn.importers import memory
from rpn.listing.problems import ListingError
from rpn.listing.sources import MOST_BYTES
from rpn.listing.structure import Listing
from rpn.machine import find_model
from rpn.machine.presets import Presets
from rpn.text import quoted, visible

_TEXT_LINES, _LEADER, _RECORDS, _RECORD_DIGITS = 5, 21, 34, 7
_ALL_DIGITS = _LEADER + (_RECORDS + 1) * _RECORD_DIGITS  # the checksum comes twice
_ANGLES: dict[str, AngleMode] = {"0": "DEG", "1": "RAD", "2": "GRD"}
# By the header's first digit.
_PRIMARY, _SECONDARY, _FIRST_STEPS, _LAST_STEPS = "1", "2", "3", "4"
_OTHER_SIDE = {_PRIMARY: _SECONDARY, _SECONDARY: _PRIMARY, _FIRST_STEPS: _LAST_STEPS, _LAST_STEPS: _FIRST_STEPS}
# The indirect address of each of a data side's registers; None for those of no use.
_ADDRESSES = {_PRIMARY: [*range(25, 19, -1), *range(9, -1, -1)], _SECONDARY: [*[None] * 6, *range(19, 9, -1)]}


class _Side(NamedTuple):
    name: str  # of its file
    title: str
    header: str
    registers: list[str]

    @property
    def holds(self) -> str:
        return self.header[0]


def read_card(data: bytes, name: str, path: Path | None) -> Listing:
    """The card that this side belongs to. Any other side is read from the file beside it."""
    sides = [_read_side(data, name)]
    if sides[0].header[1] != "1" or sides[0].holds in (_SECONDARY, _LAST_STEPS):
        sides = sorted([*sides, _other_side(sides[0], path)], key=lambda side: side.holds)
    model, first = find_model("HP-67"), sides[0]
    if first.holds == _PRIMARY:
        values = {address: value for side in sides for address, value in _values(side).items()}
        presets = Presets(registers=memory.used_registers(values))
        listing = memory.imported_listing(model, [], presets, name, "a Teenix data card, which has no steps")
    else:
        registers = [register for side in sides for register in side.registers]
        places = [(1, byte) for register in registers for byte in reversed(bytes.fromhex(register))]
        steps = memory.steps_from_bytes(places, model, name)
        description = (
            f"a Teenix card, from {' and '.join(side.name for side in sides)}" if len(sides) > 1 else "a Teenix card"
        )
        listing = memory.imported_listing(model, steps, _modes(first), name, description)
    return replace(listing, title=first.title)


def _read_side(data: bytes, name: str) -> _Side:
    lines = [line.decode("cp1252", "replace") for line in bytes(byte ^ TEENIX_MASK for byte in data).splitlines()]
    numbers = " ".join(lines[_TEXT_LINES:]).split()
    if len(lines) >= _TEXT_LINES and lines[2].strip() not in ("67", "97"):
        raise ListingError(f"{name}:3:1: this Teenix card is for the model {quoted(lines[2])}, not the HP-67")
    if len(numbers) != _ALL_DIGITS or not set(numbers) <= set(map(str, range(16))):
        raise ListingError(f"{name}:1:1: this Teenix card is damaged or cut short: a side has {_ALL_DIGITS} digits")
    digits = "".join(f"{int(number):x}" for number in numbers[_LEADER:])
    records = [digits[start : start + _RECORD_DIGITS][::-1] for start in range(0, len(digits), _RECORD_DIGITS)]
    header, *contents = records[: _RECORDS - 1]
    total = sum(int(record, 16) for record in (header, *contents)) % 16**_RECORD_DIGITS
    if any(int(checksum, 16) != total for checksum in records[_RECORDS - 1 :]):
        raise ListingError(f"{name}:1:1: this Teenix card is damaged: its checksum is wrong")
    if header[0] not in _OTHER_SIDE:
        raise ListingError(f"{name}:1:1: this Teenix card is blank, or holds neither steps nor registers")
    registers = [high + low for high, low in zip(contents[::2], contents[1::2], strict=True)]
    return _Side(name, " ".join(visible(lines[4]).split()), header, registers)


def _other_side(side: _Side, path: Path | None) -> _Side:
    wanted = _OTHER_SIDE[side.holds]
    own_end, other_end, which = ("_1", "_2", "second") if wanted > side.holds else ("_2", "_1", "first")
    missing = f"{side.name}:1:1: the {which} side of this Teenix card is missing"
    if not path or not path.stem.endswith(own_end):
        raise ListingError(f"{missing}: the two sides must be in one folder, with names that end in _1 and _2")
    beside = path.with_stem(path.stem.removesuffix(own_end) + other_end)
    if not beside.is_file():
        raise ListingError(f"{missing}: there is no file {beside.name} beside it")
    data = read_bytes(beside, MOST_BYTES)
    other = _read_side(data, str(beside)) if kind_by_signature(data) is FileKind.TEENIX_CARD else None
    if not other or other.holds != wanted:
        raise ListingError(f"{missing}: {beside.name} is not that side")
    return other


def _modes(side: _Side) -> Presets:
    flags, angle = int(side.header[2], 16), side.header[3]
    try:
        display = memory.display_from_digits(side.header[4:])
        if angle not in _ANGLES:
            raise ValueError(f"{angle.upper()} is no angle mode")
    except ValueError as error:
        raise ListingError(f"{side.name}:1:1: this Teenix card's header is damaged: {error}") from None
    return Presets(display, _ANGLES[angle], frozenset(flag for flag in range(4) if flags & (8 >> flag)))


def _values(side: _Side) -> dict[int, Decimal]:
    pairs = zip(_ADDRESSES[side.holds], side.registers, strict=True)
    try:
        return {address: memory.number_from_digits(digits) for address, digits in pairs if address is not None}
    except ValueError as error:
        raise ListingError(f"{side.name}:1:1: in a register of this Teenix card, {error}") from None
