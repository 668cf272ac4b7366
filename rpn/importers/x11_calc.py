"""Memory dumps of the x11-calc simulator: one register a line, as 14 digits from the highest, such as `09,00,…`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rpn.importers import memory
from rpn.listing.problems import refusal
from rpn.listing.structure import Listing
from rpn.machine import find_model
from rpn.machine.presets import Presets
from rpn.text import count

_REGISTER = re.compile(r"(?:0[0-9a-f],){13}0[0-9a-f],?", re.IGNORECASE)
_LABEL = re.compile(r"(?:[\s,]|#?[0-9a-fx]+,)*+(?:#[0-9a-fx]+|'.*',?)?", re.IGNORECASE)
_HP67_LINES = 64
_OTHER_MODEL = "; the dump is damaged, or is of another model with as many registers"


class _MemoryMap(NamedTuple):
    """The lines of a dump, counted from 0, on which a model keeps each thing."""

    model: str
    program: range
    right_to_left: bool  # the order of the steps within a register
    registers: Sequence[int]  # by indirect address
    modes: int | None = None  # the display format and the flags


_HP67 = _MemoryMap(
    "HP-67",
    program=range(47, 15, -1),
    right_to_left=True,
    registers=[*range(10), *range(48, 58), *range(10, 16)],
    modes=62,
)
# Nothing in a dump names its model, so we tell the model from the number of lines.
_BY_LINE_COUNT: Mapping[int, _MemoryMap] = {
    16: _MemoryMap("HP-25", program=range(9, 16), right_to_left=False, registers=range(8)),
    48: _MemoryMap("HP-29C", program=range(45, 31, -1), right_to_left=True, registers=range(30)),
    _HP67_LINES: _HP67,
    72: _HP67,
}


def read_dump(source: Sequence[str], name: str) -> Listing:
    """The program, the registers and, from an HP-67, the display format, the flags and the label of its card."""
    # A newer dump of an HP-67 ends with the card's colours, and then its title and captions in quotes.
    end = next((at for at, line in enumerate(source) if "#" in line or "'" in line), len(source))
    if sum(1 for line in source[:end] if line.strip()) < _HP67_LINES:
        end = len(source)
    label = "".join(source[end:]).strip()
    if label and not _LABEL.fullmatch(label):
        raise refusal(name, end + 1, "an x11-calc dump ends with colours, and then a title and captions in quotes")
    title, *captions = memory.quoted_strings(label)
    lines, registers = _registers(source[:end], name)
    if len(registers) not in _BY_LINE_COUNT:
        sizes = "16 (HP-25), 48 (HP-29C), or 64 or 72 (HP-67)"
        raise refusal(name, 1, f"this x11-calc dump has {count(len(registers), 'line')}, and our models have {sizes}")
    memory_map = _BY_LINE_COUNT[len(registers)]
    model = find_model(memory_map.model)
    order = -1 if memory_map.right_to_left else 1
    places = [(lines[index], byte) for index in memory_map.program for byte in bytes.fromhex(registers[index])[::order]]
    steps = memory.steps_from_bytes(places, model, name, _OTHER_MODEL)

    values, display, flags = {}, None, None
    try:
        for address, index in enumerate(memory_map.registers):
            values[address] = memory.number_from_digits(registers[index])
        if memory_map.modes is not None:
            index = memory_map.modes
            display = memory.display_from_digits(registers[index][7:10])
            flags = frozenset(flag for flag, digit in enumerate(registers[index][10:]) if digit != "0")
    except ValueError as error:
        raise refusal(name, lines[index], f"{error}{_OTHER_MODEL}") from None
    presets = Presets(display, flags=flags, registers=memory.used_registers(values))
    description = f"an x11-calc dump of an {model.name}, which has {len(registers)} lines"
    listing = memory.imported_listing(model, steps, presets, name, description)
    return replace(listing, title=title, captions=memory.captions_by_label(captions))


def _registers(source: Sequence[str], name: str) -> tuple[list[int], list[str]]:
    """The number of each line that is not blank, and its 14 digits."""
    lines, registers = [], []
    for number, line in enumerate(source, 1):
        text = "".join(line.split())
        if not text:
            continue
        if not _REGISTER.fullmatch(text):
            raise refusal(name, number, "a line of an x11-calc dump has 14 digits, each such as '09,'")
        lines.append(number)
        registers.append(text[1::3])  # Each digit stands between a 0 and a comma.
    return lines, registers
