"""What the importers of emulators' files share: steps from bytes, numbers from digits, and the listing they make."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path

from rpn.listing.problems import note, refusal
from rpn.listing.structure import Listing, Step
from rpn.machine import Instruction, Model
from rpn.machine.number_keys import register_value
from rpn.machine.presets import Presets
from rpn.text import visible

NOTATIONS = {"22": "FIX", "00": "SCI", "40": "ENG"}  # as an HP-67 stores them
CAPTION_LABELS = "ABCDEabcde"  # in the order in which emulators keep a card's captions


@cache
def step_bytes(model: Model) -> Mapping[int, Instruction]:
    """The model's instructions by the byte in which it stores each. Empty for a model that has no table of them."""
    path = Path(__file__).with_name("step_bytes") / f"{model.name}.txt"
    table = {}
    for line in path.read_text(encoding="ascii").splitlines() if path.exists() else ():
        if line.startswith("#"):
            continue
        first, _, names = line.partition(": ")
        for byte, name in enumerate(names.split(", "), int(first, 16)):
            if name != "_":  # That marks a byte that is no instruction.
                table[byte] = model.instructions[name]
    return table


def steps_from_bytes(places: Iterable[tuple[int, int]], model: Model, name: str, advice: str = "") -> list[Step]:
    """A step for each line number and byte. A byte that no keys give is refused."""
    steps = []
    for number, (line, byte) in enumerate(places, 1):
        instruction = step_bytes(model).get(byte)
        if instruction is None:
            cause = f"step {model.step_number(number)} is the byte {byte:02X}, which is no step of the {model.name}"
            raise refusal(name, line, cause + advice)
        steps.append(Step(number, instruction, line=line))
    return steps


def number_from_digits(digits: str) -> Decimal:
    """The value of a sign, ten digits and an exponent in tens' complement. Raises ValueError if they are no number."""
    if not digits.isdigit() or digits[0] not in "09" or digits[11] not in "09":
        raise ValueError(f"{digits.upper()} is not a number")
    sign, mantissa, exponent = "-" if digits[0] == "9" else "", digits[1:11], int(digits[11:])
    if exponent >= 900:
        exponent -= 1000
    return register_value(f"{sign}{mantissa[0]}.{mantissa[1:]}e{exponent}")


def display_from_digits(digits: str) -> tuple[str, int]:
    """The notation and places that an HP-67 stores as three digits. Raises ValueError if they are none."""
    if not digits[0].isdigit() or digits[1:] not in NOTATIONS:
        raise ValueError(f"{digits.upper()} is no display format")
    return NOTATIONS[digits[1:]], int(digits[0])


def used_registers(values: Mapping[int, Decimal]) -> tuple[tuple[int, Decimal], ...]:
    """The registers that are not zero, as presets."""
    return tuple((address, value) for address, value in sorted(values.items()) if value)


def quoted_strings(text: str) -> list[str]:
    """The strings in which x11-calc keeps a card's label, each on one line: `'Start',' ',`. They can hold a `'`."""
    pieces = re.split(r"'\s*,\s*'", text.partition("'")[2].rpartition("'")[0])
    return [" ".join(visible(piece).split()) for piece in pieces]


def captions_by_label(captions: Iterable[str]) -> dict[str, str]:
    """The captions that are not empty, given in the order A to E and then a to e."""
    return {label: caption for label, caption in zip(CAPTION_LABELS, captions, strict=False) if caption}


def imported_listing(model: Model, steps: Sequence[Step], presets: Presets, name: str, description: str) -> Listing:
    """The listing, without the filler at the end of memory, and with a warning that says what the file was read as."""
    end = len(steps)
    while end and steps[end - 1].instruction is model.filler:
        end -= 1
    read_as = note(name, 1, f"read as {description}")
    return Listing(model, tuple(steps[:end]), presets=presets, name=name, warnings=(read_as,))
